# From the user's rates to the numbers that a fertility report is written from.

# What the sections need to know:
#   measures  a row for each usable schedule, in order of time, with its `name` and `when` added
#   latest    the rows of `measures` that are the last of each place
#   compared  those of `latest` that are not totals of others
#   keys      those of a schedule; `time` is the one that varies with time, and `places` the rest
#   whole     whether the rates cover all the ages of childbearing
#   level     the name of the object that shows total fertility best, with intervals if any
fertility_facts <- function(report) {
  objects <- report$objects
  check_rates_of_all_women(objects$rates)
  drop_names_of_years(report)
  has_draws <- take_medians(report)
  orders <- add_up_orders(report)
  whole <- leave_out_unusable(report)
  keys <- keys_before(objects$rates, "age")
  measures <- plain_table(run_code(report, "measures <- schedule_summary(rates)"))
  intervals <- if (has_draws) draw_intervals(report, orders) else count_intervals(report)
  if (!is.null(intervals)) {
    found <- setdiff(names(intervals), keys)
    measures[found] <- intervals[match_shared(measures[keys], intervals[keys]), found]
  }
  time <- time_key(measures, keys)
  dated <- time %||% utils::head(intersect(c("year", "cohort"), keys), 1L)
  places <- setdiff(keys, dated)
  measures$.name <- row_names_by(measures, places)
  measures$.when <- if (length(dated) > 0L) label_text(measures[[dated]])
  measures$.time <- if (length(dated) > 0L) time_values(measures[[dated]])
  if (!is.null(time)) {
    measures <- measures[order(match(measures$.name, measures$.name), measures$.time), ]
  }
  latest <- measures[!duplicated(measures$.name, fromLast = TRUE), ]
  note_what_is_unsaid(report, measures, time)
  list(
    measures = measures, latest = latest, compared = without_totals(report, latest),
    keys = keys, time = time, dated = dated, places = places, orders = orders, whole = whole,
    cohorts = identical(dated, "cohort"), noun = plural_noun(measures, places),
    level = if (is.null(intervals)) "measures" else if (has_draws) "spread" else "counts",
    rates = objects$rates, by_order = objects$by_order
  )
}

check_rates_of_all_women <- function(rates) {
  if (!"asfr" %in% names(rates)) {
    fertilis_abort("columns", c(
      "A report needs births per woman of each age ({.field asfr}), but {.arg x} has births per
       woman of each parity ({.field mx}).",
      i = "For those, use {.fn fertility_table_summary} and {.fn plot}."
    ))
  }
}

# A key such as "MW2015DHS" would make each year of a series a place of its own.
drop_names_of_years <- function(report) {
  rates <- report$objects$rates
  for (key in if (varies(rates, "year")) setdiff(keys_before(rates, "age"), "year")) {
    pairs <- vctrs::vec_unique(plain_table(rates)[c("year", key)])
    named <- unlist(Map(grepl, key_label(pairs$year), key_label(pairs[[key]]), fixed = TRUE))
    if (all(named) && !anyDuplicated(pairs$year)) {
      run_code(report, paste(column_code("rates", key), "<- NULL"))
    }
  }
}

note_what_is_unsaid <- function(report, measures, time) {
  if (!is.null(time) && is.numeric(measures[[time]]) &&
    all(diff(sort(unique(measures$.time))) == 5)) {
    add_data_note(report, "Where rates cover five years, the period is named by its first year.")
  }
  columns <- c(names(report$objects$rates), names(report$objects$by_order))
  if (is.null(measures[["tfr_lower"]]) && any(c("asfr_se", "asfr_lower") %in% columns)) {
    add_data_note(
      report, "The rates are estimates, so total fertility is uncertain too. It is shown without ",
      "an interval, because the intervals of single rates cannot be added up."
    )
  }
}

without_totals <- function(report, latest) {
  total <- is_total_name(latest$.name)
  if (!any(total) || sum(!total) < 2L) {
    return(latest)
  }
  add_data_note(
    report, "Totals are shown in the charts and tables, but are not counted or ranked in the ",
    "findings: ", paste(utils::head(latest$.name[total], 40L), collapse = "; "), "."
  )
  latest[!total, ]
}

take_medians <- function(report) {
  if ("prob" %in% names(report$objects$rates)) {
    check_has_median(report$objects$rates)
    run_code(report, "rates <- subset(rates, prob == 0.5, -prob)")
    add_data_note(
      report, "The rate at each age is the median of many draws. Total fertility has no interval, ",
      "because quantiles cannot be added up."
    )
  }
  if (!has_draws(report$objects$rates)) {
    return(FALSE)
  }
  run_code(report, "draws <- rates")
  run_code(report, "rates <- as_asfr(subset(draw_quantiles(draws, 0.5), select = -prob), per = 1)")
  add_method(
    report, "The data are many draws of each schedule. The rate shown at each age is their median.",
    "Total fertility is the median of the draws' totals, and its interval holds the middle 95%."
  )
  TRUE
}

# Makes `rates` those of all births, keeps the rest as `by_order`, and returns the orders' labels.
add_up_orders <- function(report) {
  rates <- report$objects$rates
  if (!"order" %in% names(rates)) {
    return(NULL)
  }
  name_missing_keys(report, "rates", keys_before(rates, "age"))
  total <- total_of_orders(rates)
  parts <- paste0("rates[rates$order != ", as_code(total), ", ]")
  run_code(report, paste("by_order <-", if (is.null(total)) "rates" else parts))
  fill_rare_births(report)
  # The sampling errors of a survey's orders do not add up, and its births are weighted.
  counted <- all(c("births", "exposure") %in% names(rates)) && !"asfr_se" %in% names(rates)
  cell <- c(setdiff(keys_before(rates, "age"), "order"), "age", "width", if (counted) "exposure")
  run_code(report, sprintf(
    "rates <- as_asfr(aggregate(by_order[%s], by_order[%s], sum), per = 1)",
    as_code(c(if (counted) "births", "asfr")), as_code(cell)
  ))
  orders <- unique(label_text(report$objects$by_order$order))
  if (length(orders) > 1L) {
    add_data_note(
      report, "The rates of birth orders ", in_a_list(orders), " were added up. The highest is ",
      "taken to include all later births."
    )
  }
  orders
}

# The order, such as "all" or 0, whose rates are those of the others together at every age, or NULL.
# It is not enough to be half of all fertility, as later births are where families are large.
total_of_orders <- function(rates) {
  order <- label_text(rates$order)
  asfr <- replace(rates$asfr, is.na(rates$asfr), 0)
  cell <- vctrs::vec_group_id(plain_table(rates)[c(setdiff(result_keys(rates), "order"), "age")])
  all_orders <- rowsum(asfr, cell)[cell]
  numbered <- grepl("^1$|^([2-9]|1[0-5])($|[^0-9])", unique(order))
  Find(function(candidate) {
    own <- order == candidate
    sum(abs(all_orders[own] - 2 * asfr[own])) < 0.02 * sum(asfr[own])
  }, if (length(numbered) > 2L) unique(order)[!numbered])
}

# Publishers leave out the rates of later births at ages when hardly any woman could have one.
fill_rare_births <- function(report) {
  rates <- report$objects$by_order
  missing <- is.na(rates$asfr)
  known_so_far <- stats::ave(!missing, series_labels(rates, result_keys(rates)), FUN = cumsum)
  too_early <- label_text(rates$order) != "1" & known_so_far == 0L & rates$age < 25
  rare <- missing & (rates$age < 15 | rates$age >= 45 | too_early)
  if (any(rare)) {
    rows <- if (all(rare == missing)) "is.na(by_order$asfr)" else as_code(which(rare))
    run_code(report, sprintf("by_order$asfr[%s] <- 0", rows))
    add_data_note(
      report, with_commas(sum(rare)), " missing rates were read as zero. All are at ages when ",
      "births of that order are very rare."
    )
  }
}

# A schedule that lacks ages, such as a young cohort's, would pass for one of low fertility.
leave_out_unusable <- function(report) {
  rates <- report$objects$rates
  keys <- keys_before(rates, "age")
  summary <- quietly(schedule_summary(rates))
  if (!any(summary$tfr > 0, na.rm = TRUE)) {
    fertilis_abort("empty", "Every schedule has a missing rate or no births.")
  }
  usable <- !is.na(summary$tfr) & (summary$tfr > 0 | "exposure" %in% names(rates))
  short <- quietly(asfr_blocks(rates))$short
  whole <- replace(usable, short, FALSE)
  if (any(whole)) {
    usable <- whole
  }
  if (!all(usable)) {
    kept <- if (identical(usable, (summary$tfr > 0) %in% TRUE)) {
      "which(schedules$tfr > 0)"
    } else {
      paste0("-", as_code(as.double(which(!usable))))
    }
    run_code(report, "schedules <- schedule_summary(rates)", noted = TRUE)
    run_code(report, sprintf("usable <- schedules[%s, %s, drop = FALSE]", kept, as_code(keys)))
    run_code(report, "rates <- rates[vctrs::vec_in(rates[names(usable)], usable), ]")
    varying <- Filter(function(key) varies(summary, key), keys)
    add_data_note(
      report, "Left out for a missing rate, missing ages or no births (", with_commas(sum(!usable)),
      " of ", with_commas(length(usable)), "): ",
      list_schedules(plain_table(summary)[!usable, ], varying), "."
    )
  }
  any(whole)
}

count_intervals <- function(report) {
  rates <- report$objects$rates
  if (!all(c("births", "exposure") %in% names(rates))) {
    return(NULL)
  }
  counts <- plain_table(run_code(report, "counts <- birth_summary(rates)"))
  from_survey <- "asfr_se" %in% names(rates)
  add_method(report, if (from_survey) {
    paste(
      "The rates come from a sample. The 95% confidence interval of total fertility uses the",
      "standard error at each age, and treats the errors at different ages as independent. It is",
      "too narrow if whole clusters of the sample have high or low fertility at every age."
    )
  } else {
    paste(
      "The 95% confidence intervals show how far chance alone could move a rate. They treat the",
      "births at each age as a Poisson count, and do not cover errors of registration."
    )
  })
  found <- c(if (!from_survey) "births", "tfr_se", "tfr_lower", "tfr_upper")
  counts[c(keys_before(counts, "births"), found)]
}

draw_intervals <- function(report, orders) {
  if (!is.null(orders)) {
    return(NULL)
  }
  code <- "spread <- draw_quantiles(schedule_summary(draws), c(0.025, 0.1, 0.5, 0.9, 0.975))"
  spread <- plain_table(run_code(report, code))
  at <- function(prob) spread[spread$prob == prob, ]
  middle <- at(0.5)[c(setdiff(keys_before(spread, "tfr"), "prob"), "tfr", "mean_age")]
  cbind(middle, tfr_lower = at(0.025)$tfr, tfr_upper = at(0.975)$tfr)
}
