# The sections of a fertility report. `facts` is from fertility_facts().

# Code for the rows of `object` that are the latest of each place.
latest_of <- function(report, facts, object) {
  if (is.null(facts$time)) {
    return(object)
  }
  if (!varies(facts$latest, ".when")) {
    last <- as_code(as.vector(facts$latest[[facts$time]][[1]]))
    return(sprintf("subset(%s, %s == %s)", object, as_code(as.name(facts$time)), last))
  }
  if (is.null(report$objects$last_years)) {
    run_code(report, sprintf("in_order <- measures[order(measures[[%s]]), ]", as_code(facts$time)))
    run_code(report, sprintf(
      "last_years <- in_order[!duplicated(in_order[%s], fromLast = TRUE), %s]",
      as_code(facts$places), as_code(facts$keys)
    ))
  }
  sprintf("%1$s[vctrs::vec_in(%1$s[%2$s], last_years), ]", object, as_code(facts$keys))
}

# ", 2020" or ", latest year", to end a heading with.
latest_label <- function(facts) {
  when <- unique(facts$latest[[".when"]])
  if (length(when) > 0L) paste(",", if (length(when) > 1L) paste("latest", facts$dated) else when)
}

# The rows that a table shows: round years of one place, or the latest of many.
shown_rows <- function(facts) {
  measures <- facts$measures
  if (has_places(facts) || is.null(facts$time)) {
    in_name_order(measures, facts$places, which(!duplicated(measures$.name, fromLast = TRUE)))
  } else {
    which(measures$.time %in% round_years(measures$.time, 16L))
  }
}

# A chart over time has no line for a place with one year, so most places must have more.
has_trends <- function(facts) {
  names <- facts$measures$.name
  !is.null(facts$time) && 2L * length(unique(names[duplicated(names)])) >= nrow(facts$latest)
}

level_section <- function(report, facts) {
  add_method(report, if (facts$cohorts) {
    "Completed fertility is the sum of a cohort's rates over its ages: its children per woman."
  } else {
    paste(
      "The total fertility rate is the number of children that a woman would have if she lived",
      "through the age-specific rates of one period. It is not the family size of any real",
      "generation, and it dips while births are being postponed."
    )
  })
  name <- capitalised(sub("^the ", "", level_name(facts)))
  count <- nrow(facts$latest)
  words <- c(
    words_for(facts$measures, c("births", "tfr")),
    list(
      tfr_lower = worded("95% interval, from", digits = 2L),
      tfr_upper = worded("95% interval, to", digits = 2L)
    ),
    words_for(facts$measures, c("mean_age", "p1", "p3"))
  )
  report_section(
    report, "The level of fertility",
    if (has_trends(facts)) {
      level_chart(
        report, facts, paste0(name, ", ", time_span(facts$measures[[facts$time]])),
        facts$level, "y", facts$measures, if (facts$level == "spread") panels_height(count) else 3.4
      )
    },
    if (count > 1L) {
      level_chart(
        report, facts, paste0(name, " in each of the ", facts$noun, latest_label(facts)),
        latest_of(report, facts, if (count > most_ranked) "measures" else facts$level), "x",
        facts$latest, rows_height(count)
      )
    },
    report_table(
      report, "The level and timing of fertility", facts$measures, facts$keys, words,
      shown_rows(facts)
    )
  )
}

# Total fertility along the `axis` "x" or "y", with the replacement level if the `rows` cross it.
level_chart <- function(report, facts, title, object, axis, rows, height) {
  ranked <- axis == "x" && nrow(rows) <= most_ranked
  crossed <- has_all_births(facts) && vctrs::vec_unique_count(rows$tfr < replacement_level) > 1L
  line <- sprintf(
    " +\n  ggplot2::geom_%sline(%sintercept = %s, linetype = \"dashed\")",
    if (axis == "x") "v" else "h", axis, as_code(replacement_level)
  )
  code <- sprintf(
    "plot(%s, measures = \"tfr\"%s, %slab = \"Children per woman\")%s",
    object, if (ranked) ", type = \"dots\"" else "", axis, if (crossed) line else ""
  )
  report_chart(report, title, code, height, if (crossed) "Dashed: the replacement level.")
}

ages_section <- function(report, facts) {
  add_method(
    report, "An age-specific rate is the births in a year to women of that age, divided by their",
    "number. The mean age and the shares by age are computed from these rates, so they do not",
    "depend on how many women there are at each age."
  )
  one_series <- !is.null(facts$time) && !has_places(facts)
  shown <- latest_of(report, facts, "rates")
  title <- paste0("Fertility by age of mother", latest_label(facts))
  if (one_series) {
    times <- unique(facts$measures[[facts$time]])
    times <- times[unique(round(seq(1, length(times), length.out = 4L)))]
    key <- as_code(as.name(facts$time))
    shown <- sprintf("subset(rates, %s %%in%% %s)", key, as_code(as.vector(times)))
    title <- paste0("Fertility by age of mother, ", in_a_list(label_text(times)))
  }
  report_section(
    report, "The ages of mothers",
    report_chart(report, title, sprintf("plot(%s)", shown), 3.7),
    if (one_series && is_long_series(facts$rates)) {
      report_chart(report, paste("Fertility at every age and", facts$time), "plot(rates)", 3.9)
    },
    if (has_trends(facts)) {
      report_chart(
        report, "Mean age of mothers at the birth of a child",
        "plot(measures, measures = \"mean_age\", ylab = \"Years of age\")"
      )
    },
    rates_table(report, facts)
  )
}

# Five-year groups as columns, where the ages allow them. Otherwise a row for each age.
rates_table <- function(report, facts) {
  rates <- facts$rates
  title <- "Births per 1,000 women, by age"
  if (nrow(facts$measures) == 1L) {
    rates <- plain_table(rates)
    # The level of an interval that comes with the rates is not known.
    interval <- if ("asfr_lower" %in% names(rates)) "Interval" else "95% interval"
    rates[c("lower", "upper")] <- interval_of(rates, "asfr")
    rates$age <- age_group_text(rates)
    words <- list(
      asfr = age_measure_labels$asfr, lower = worded(paste0(interval, ", from"), 1000),
      upper = worded(paste0(interval, ", to"), 1000)
    )
    return(report_table(report, title, rates, "age", words))
  }
  if (all(rates$width == 1)) {
    rates <- run_code(report, "grouped <- group_ages(rates, 5)")
  }
  table <- facts$measures[facts$keys]
  rates <- plain_table(rates)[order(rates$age), ]
  groups <- factor(age_group_text(rates), unique(age_group_text(rates)))
  columns <- lapply(split(rates, groups), function(group) {
    group$asfr[match_shared(table, group[facts$keys])]
  })
  words <- lapply(rlang::set_names(names(columns)), worded, 1000)
  table <- vctrs::new_data_frame(c(table, columns))
  report_table(report, title, table, facts$keys, words, shown_rows(facts))
}

birth_order_section <- function(report, facts) {
  if (length(facts$orders) < 2L) {
    return(NULL)
  }
  orders <- run_code(report, "orders <- schedule_summary(by_order)")
  latest <- which(!is.na(match_shared(plain_table(orders), facts$latest[facts$keys])))
  over_time <- function(title, measure) {
    report_chart(report, title, sprintf("plot(orders, measures = \"%s\")", measure), 3.7)
  }
  report_section(
    report, "Birth order",
    paragraph("A birth of order 1 is a woman's first child, one of order 2 her second, and so on."),
    if (!has_places(facts)) {
      report_chart(
        report, paste0("Fertility by age and birth order", latest_label(facts)),
        sprintf("plot(%s)", latest_of(report, facts, "by_order")), 3.7
      )
    },
    if (!has_places(facts) && !is.null(facts$time)) {
      c(
        over_time("Births per woman of each order", "tfr"),
        over_time("Mean age of mothers at each birth", "mean_age"),
        tempo_chart(report, facts)
      )
    },
    report_table(
      report, "Fertility by birth order", orders, c(facts$keys, "order"),
      words_for(orders, c("tfr", "mean_age")), latest
    )
  )
}

# The adjustment needs the years on both sides of each year.
tempo_chart <- function(report, facts) {
  years <- facts$measures$.time
  if (facts$time != "year" || sum((years - 1) %in% years & (years + 1) %in% years) < 2L) {
    return(NULL)
  }
  add_method(
    report, "The adjustment for timing is that of Bongaarts and Feeney (1998). It estimates what",
    "total fertility would have been if the mean age at each birth order had not been changing."
  )
  report_chart(report, "Total fertility, adjusted for timing", "plot(tempo_adjust(by_order))", 3.7)
}
