# The units that a file states. `per` and `scale` give, for each column, one unit or one a row.

largest <- function(values) {
  max(vapply(values, function(x) cpp_value_range(x, FALSE)$max, numeric(1)))
}

# Whether each entry of column `at` is one of `measures`.
holds_measure <- function(table, at, measures) {
  measure <- table$row_measure %||% table$series$measure[[at]]
  measure %in% measures & !identical(table$series$ages$kind[at], "tfr")
}

fertility_in_one_unit <- function(values, per, table, job) {
  rates <- lapply(seq_along(values), holds_measure, table = table, measures = c("asfr", "mx"))
  units <- unique(unlist(Map(function(unit, rate) unit[rep_len(rate, length(unit))], per, rates)))
  units <- units[!is.na(units)]
  if (length(units) > 1L && is.null(job$per)) {
    values <- Map(
      function(x, unit) x * units[[1]] / ifelse(is.na(unit), units[[1]], unit), values, per
    )
  }
  list(values = values, per = c(units, NA)[[1]])
}

counts_in_persons <- function(values, scale, table, job) {
  # The UN's bulk files count in thousands, and say so only on the page that they come from.
  if ("LocID" %in% table$names && all(grepl("^(Pop|Death|Births|ASFR)", table$series$name))) {
    scale <- list(1000)
  }
  counts <- c("population", "births", "deaths", "exposure")
  counted <- lapply(seq_along(values), holds_measure, table = table, measures = counts)
  units <- Map(unit_where, if (is.null(job$scale)) scale else list(job$scale), counted)
  stated <- setdiff(unlist(lapply(units, unique)), 1)
  if (length(stated) == 0L) {
    job$unit <- "as given (`scale = 1000` if they are thousands)"
    return(values)
  }
  unit <- if (identical(stated, 1000)) "thousands" else paste("units of", and_list(stated))
  job$unit <- paste0("in ", unit, ", converted to persons (`scale` overrides)")
  Map(`*`, values, units)
}

mortality_per_person <- function(values, per, table, job) {
  job$unit <- "per person"
  for (measure in intersect(c("mx", "qx"), c(table$series$measure, table$row_measure))) {
    rates <- lapply(seq_along(values), holds_measure, table = table, measures = measure)
    # A title's "per 100,000" may be the radix of the survivors, not the unit of the rates.
    own <- if (measure == "mx") as.list(table$series$per) else list(1)
    stated <- if (largest(Map(`[`, values, rates)) > 1) per else own
    units <- Map(unit_where, if (is.null(job$per)) stated else list(job$per), rates)
    if (largest(units) != 1) {
      values <- Map(`/`, values, units)
      job$unit <- paste0("per ", with_commas(largest(units)), ", converted to per person")
    }
  }
  list(values = values, per = NA)
}

# `unit` where it is stated and `applies`, and 1 elsewhere.
unit_where <- function(unit, applies) {
  ifelse(applies & !is.na(unit), unit, 1)
}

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
  }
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
