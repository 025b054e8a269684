# Values that the file does not name must at least look like what was asked for.

check_plausible <- function(stack, job) {
  values <- stack$values[[1]]
  measure <- names(stack$values)[[1]]
  if (job$kind != "asfr" && !job$measure_stated) {
    check_not_fertility(stack, values, job)
  }
  if (job$kind == "asfr") {
    check_fertility(stack, values, measure, job)
  } else if (job$kind == "population" && is.null(job$scale) && !job$column_named) {
    check_not_shares(stack, values, job)
    check_not_deaths(stack, values, job)
  } else if (job$kind == "mortality") {
    check_mortality(stack, job)
  }
}

check_fertility <- function(stack, values, measure, job) {
  ages <- stack$ages[tabulate(stack$age, nrow(stack$ages)) > 0L, ]
  if (max(ages$lower) < 14 || min(ages$lower) > 50) {
    abort_file(
      job, "ages", "has only the ages {few(age_labels(ages))}, which are not those of mothers.",
      i = "If these are codes, replace them by the ages. {.arg age} names another column."
    )
  }
  if (measure == "asfr" && is.null(job$per)) {
    check_fertility_unit(stack, values, job)
    check_not_proportions(stack, values, job)
  }
}

# One or two schedules may add up to 1 by chance: in five-year groups that is a TFR of 5.
check_not_proportions <- function(stack, values, job) {
  sums <- if (!job$measure_stated && is.na(stack$per)) schedule_sums(values, stack)
  sums <- sums[which(sums > 0)]
  if (length(sums) == 0L || mean(abs(sums - 1) <= 0.003) < 0.9) {
    return(invisible())
  }
  problem <- "does not say what its values are, and they add up to 1 as proportions do."
  hints <- c(
    i = "If they are rates per woman, say {.code per = 1}.",
    i = "If they are proportions of births, multiply each by TFR / width."
  )
  if (length(sums) > 2L) {
    abort_file(job, "units", problem, hints)
  }
  fertilis_warn("units", c(paste("{.file {job$name}}", problem), hints))
}

check_fertility_unit <- function(stack, values, job) {
  peak <- largest(list(values))
  unit <- stack$per
  # Rates of a high birth order are small in any unit.
  by_order <- "order" %in% names(stack$keys)
  sums <- if (is.na(unit) || by_order) peak else schedule_sums(values, stack)
  if (any(sums > 0 & sums / unit < 0.004, na.rm = TRUE)) {
    abort_file(
      job, "units",
      "says that its rates are per {with_commas(unit)}, but some are far too small for that.",
      i = "Give their unit with {.arg per}: 1 if they are per woman."
    )
  }
  if (is.na(unit) && !job$measure_stated && looks_counted(stack, values, peak, job)) {
    abort_file(
      job, "units", "does not say what its values are, and they look like counts of births.",
      i = "If they are, say {.code measure = \"births\"} and give the women as {.arg exposure}.",
      i = "If they are rates, give their unit with {.arg per}."
    )
  }
}

looks_counted <- function(stack, values, peak, job) {
  summed <- abs(schedule_sums(values, stack) + stack$stated$unknown - stack$stated$total) < 0.5
  counted <- any(summed, job$counted, na.rm = TRUE)
  peak > 1000 || (peak > 1 && counted && all(values == round(values), na.rm = TRUE))
}

check_not_fertility <- function(stack, values, job) {
  ages <- stack$ages$lower[tabulate(stack$age, nrow(stack$ages)) > 0L]
  mothers <- min(ages) >= 10 && min(ages) <= 15 && max(ages) %in% 40:55
  if (mothers && largest(list(values)) < 500 && !"sex" %in% names(stack$keys)) {
    abort_file(
      job, "measure", "does not say what its values are, and they look like fertility rates.",
      i = "Use {.fn read_asfr}, or say what they are with {.arg measure}."
    )
  }
}

check_not_shares <- function(stack, values, job) {
  sums <- schedule_sums(values, stack)
  if (isTRUE(mean(abs(sums - 100) < 0.6, na.rm = TRUE) > 0.5) || largest(list(values)) < 1) {
    abort_file(
      job, "units", "has values that look like percentages, shares or rates, not counts of people.",
      i = "If they are counts, say how many persons one stands for with {.arg scale}."
    )
  }
}

# Deaths crowd into old age or infancy as no ordinary population does.
check_not_deaths <- function(stack, values, job) {
  if (job$measure_stated) {
    return(invisible())
  }
  named <- describe_labels(job$name)$says
  age <- stack$ages$lower[stack$age]
  aged <- function(from, to) sum(values[age >= from & age < to], na.rm = TRUE)
  crowded <- all(c(5, 30, 40, 60) %in% stack$ages$lower) &&
    (aged(60, Inf) > 4 * aged(5, 40) || aged(-Inf, 5) > 1.5 * aged(5, 30))
  if (!any(named[, c("population", "exposure")]) && (crowded || named[, "deaths"])) {
    abort_file(
      job, "measure", "does not say what its values are, and by
      {if (crowded) 'their ages' else 'its name'} they are counts of deaths.",
      i = "If they are people, say {.code measure = \"population\"}."
    )
  }
}

check_mortality <- function(stack, job) {
  if (!job$measure_stated) {
    check_like_rates(stack, job)
    add_note(job, "The values are not named, and were taken as death rates (`measure` overrides).")
  }
  young <- stack$ages$lower[stack$age] < frail_age
  limits <- c(mx = highest_death_rate, qx = 1)
  for (measure in intersect(names(limits), names(stack$values))) {
    peak <- largest(list(stack$values[[measure]][young]))
    usual <- if (peak > limits[[measure]]) {
      stats::median(stack$values[[measure]], na.rm = TRUE)
    } else {
      0
    }
    if (is.null(job$per) && usual > 0.5) {
      abort_file(
        job, "units", "has {.field {measure}} of up to {peak}, which cannot be per person.",
        i = "Give the unit with {.arg per}, such as {.code per = 1000}, or say what the values are
             with {.arg measure}."
      )
    }
  }
}

# Chances of dying end at exactly 1, and survivors begin at it. Death rates do neither.
check_like_rates <- function(stack, job) {
  values <- stack$values[[1]]
  for (last in c(TRUE, FALSE)) {
    if (all(values[!duplicated(stack$schedule, fromLast = last)] %in% 1)) {
      abort_file(
        job, "measure", "does not say what its values are, and they do not look like death rates.",
        i = "Say what they are with {.arg measure}: {.val mx}, {.val qx} or {.val lx}."
      )
    }
  }
}
