# Values that the file does not name are taken for what was asked, unless they plainly look like
# something else. Whether named values are possible is for the doors to judge.

check_doubts <- function(stack, layout) {
  values <- stack$values[[1]]
  if (is.null(c(layout$per, if (layout$what == "population") layout$scale))) {
    switch(layout$what,
      asfr = if (names(stack$values)[[1]] == "asfr") check_stated_unit(stack, values, layout),
      mortality = check_per_person(stack, layout),
      population = if (!names_measure(layout, FALSE)) check_not_shares(stack, values, layout)
    )
  }
  check_not_age_codes(stack, values, layout)
  check_blank_sex(stack, values, layout)
  if (names_measure(layout)) {
    return(stack)
  }
  if (layout$what %in% c("population", "mortality")) {
    check_not_fertility(stack, values, layout)
  }
  switch(layout$what,
    asfr = if (length(stack$per) == 0L) check_not_births(stack, values, layout),
    population = check_not_deaths(stack, values, layout),
    mortality = {
      check_not_chances(stack, values, layout)
      check_not_five_year_chances(stack, values, layout)
    },
    migration = check_net(values, layout)
  )
  noted(
    stack, layout$what %in% c("mortality", "migration"),
    "The values are not named, and were taken ",
    "as ", if (layout$what == "mortality") "death rates" else "net migrants",
    " (`measure` overrides)."
  )
}

doubt <- function(layout, class, looks, ...) {
  refuse(layout, class, paste0("does not say what its values are, and ", looks, "."), ...)
}

# Registries number their age groups from 1 to about 18, and may give the total the number 0.
check_not_age_codes <- function(stack, values, layout) {
  ages <- used_ages(stack)
  if (nrow(ages) < 5L || !all(is.na(ages$upper) & ages$lower <= 24) || !is.null(layout$labels)) {
    return(invisible())
  }
  first <- values[!duplicated(stack$schedule)]
  totalled <- isTRUE(all.equal(2 * sum(first), sum(values), tolerance = 0.001))
  grouped <- has_word(layout$columns$heading[role_at(layout, "age")], "age_code")
  if (totalled || all(any(grouped), diff(sort(ages$lower)) == 1, min(ages$lower) <= 1)) {
    signal <- if (totalled) fertilis_abort else fertilis_warn
    signal("age_label", c(
      "In {.file {layout$file}} the ages {min(ages$lower)} to {max(ages$lower)} look like the
       numbers of age groups{if (totalled) ', since the first is the sum of the others' else ''}.",
      i = "Say what each means with {.arg labels}, as in {.code c(\"0\" = \"total\",
           \"1\" = \"0-4\", \"2\" = \"5-9\")}."
    ))
  }
}

# Open data leave the sex empty for a total, or else where it is unknown.
check_blank_sex <- function(stack, values, layout) {
  blank <- layout$meanings$role == "sex" & !nzchar(layout$meanings$label)
  if ("total" %in% layout$meanings$sex[blank] && names(stack$values)[[1]] %in% count_measures) {
    sums <- tapply(values, stack$keys$sex[stack$schedule], sum, na.rm = TRUE)
    if (isTRUE(abs(sums["total"]) < abs(sum(sums[c("female", "male")])) / 2)) {
      fertilis_warn("sex", c(
        "In {.file {layout$file}} the rows with no sex were taken as both sexes, but they hold far
         less than the women and men together.",
        i = "If their sex is unknown, remove the rows whose {.field sex} is {.val total}."
      ))
    }
  }
}

# Rates of a high birth order are small in any unit.
check_stated_unit <- function(stack, rates, layout) {
  if (any(stack$per != 1)) {
    sums <- if ("order" %in% names(stack$keys)) largest(rates) else schedule_sums(rates, stack)
    if (any(sums > 0 & sums < 0.004, na.rm = TRUE)) {
      refuse(
        layout, "units", "says that its rates are per {with_commas(stack$per)}, but some are far
        too small for that.", i = "Give their unit with {.arg per}: 1 if they are per woman."
      )
    }
  }
}

check_per_person <- function(stack, layout) {
  young <- (stack$ages$lower < frail_age)[stack$age]
  for (measure in intersect(c("mx", "qx"), names(stack$values))) {
    values <- stack$values[[measure]]
    peak <- largest(values[young])
    if (peak > (if (measure == "qx") 1 else highest_death_rate) &&
          stats::median(values, TRUE) > 0.5) {
      refuse(
        layout, "units", "has {.field {measure}} of up to {peak}, which cannot be per person.",
        i = "Give the unit with {.arg per}, such as {.code per = 1000}, or say what the values are
             with {.arg measure}."
      )
    }
  }
}

check_not_shares <- function(stack, values, layout) {
  sums <- schedule_sums(values, stack)
  if (isTRUE(mean(abs(sums - 100) < 0.6, na.rm = TRUE) > 0.5) || largest(values) < 1) {
    refuse(
      layout, "units", "has values that look like percentages, shares or rates, not people.",
      i = "If they are counts, say how many persons one stands for with {.arg scale}."
    )
  }
}

check_not_births <- function(stack, values, layout) {
  peak <- largest(values)
  if (peak <= 1) {
    return(check_not_proportions(schedule_sums(values, stack), layout))
  }
  summed <- abs(schedule_sums(values, stack) + stack$stated$unknown - stack$stated$total) < 0.5
  if (peak > 1000 || (any(summed, layout$counted, na.rm = TRUE) &&
          all(values %% 1 %in% c(0, NA)))) {
    doubt(
      layout, "units", "they look like counts of births",
      i = "If they are, say {.code measure = \"births\"} and give the women as {.arg exposure}.",
      i = "If they are rates, give their unit with {.arg per}."
    )
  }
}

# One or two schedules may add up to 1 by chance: in five-year groups that is a TFR of 5.
check_not_proportions <- function(sums, layout) {
  sums <- sums[which(sums > 0)]
  if (length(sums) > 0L && mean(abs(sums - 1) <= 0.003) >= 0.9) {
    signal <- if (length(sums) > 2L) fertilis_abort else fertilis_warn
    signal("units", c(
      "{.file {layout$file}} does not say what its values are, and they add up to 1 as shares do.",
      i = "If they are rates per woman, say {.code per = 1}.",
      i = "If they are shares of all births, multiply each by TFR / width."
    ))
  }
}

check_not_fertility <- function(stack, values, layout) {
  ages <- range(used_ages(stack)$lower)
  if (ages[[1]] %in% 10:15 && ages[[2]] %in% 40:55 && largest(values) < 500 &&
        !"sex" %in% names(stack$keys)) {
    doubt(
      layout, "measure", "they look like fertility rates",
      i = "Use {.fn read_asfr}, or say what they are with {.arg measure}."
    )
  }
}

# Deaths crowd into old age or infancy as no ordinary population does.
check_not_deaths <- function(stack, values, layout) {
  named <- describe_labels(layout$file)$says
  age <- stack$ages$lower[stack$age]
  aged <- function(from, to) sum(values[age >= from & age < to], na.rm = TRUE)
  crowded <- all(c(5, 30, 40, 60) %in% stack$ages$lower) &&
    (aged(60, Inf) > 4 * aged(5, 40) || aged(-Inf, 5) > 1.5 * aged(5, 30))
  if (is.null(layout$scale) && !any(named[, c("population", "exposure")]) &&
        (crowded || named[, "deaths"])) {
    doubt(
      layout, "measure", paste("by", if (crowded) "their ages" else "its name", "they are deaths"),
      i = "If they are people, say {.code measure = \"population\"}."
    )
  }
}

# Chances of dying end at exactly 1, and survivors begin at it. Death rates do neither.
check_not_chances <- function(stack, values, layout) {
  ends <- function(last) all(values[!duplicated(stack$schedule, fromLast = last)] %in% 1)
  if (ends(TRUE) || ends(FALSE)) {
    doubt(
      layout, "measure", "they do not look like death rates",
      i = "Say what they are with {.arg measure}: {.val mx}, {.val qx} or {.val lx}."
    )
  }
}

# A chance of dying in five years is some four times the rate, but in infancy the two are alike.
# The line parts them in over 99% of the UN's life tables for 1950-2020.
check_not_five_year_chances <- function(stack, values, layout) {
  ages <- used_ages(stack)$lower
  at_age <- function(age) stats::median(values[stack$ages$lower[stack$age] %in% age], na.rm = TRUE)
  abridged <- all(c(0, 1, 80, 85) %in% ages) && !81 %in% ages
  if (abridged && isTRUE(at_age(80) > 0.16 + 2 * at_age(0))) {
    fertilis_warn("measure", c(
      "{.file {layout$file}} does not say what its values are. They were taken as death rates,
       but at ages 80-84 they look like chances of dying.",
      i = "Say which they are with {.arg measure}: {.val qx} or {.val mx}."
    ))
  }
}

check_net <- function(values, layout) {
  if (!any(values < 0, na.rm = TRUE)) {
    doubt(
      layout, "measure", "none is negative to show that they are net migrants",
      i = "Say what they are with {.arg measure}: {.val {migration_counts}}."
    )
  }
}
