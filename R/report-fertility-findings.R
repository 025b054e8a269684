# The title, key figures and findings of a fertility report. `facts` is from fertility_facts().

# The total fertility that replaces a generation where mortality is low.
replacement_level <- 2.1

has_places <- function(facts) {
  nrow(facts$latest) > 1L
}

# Rates of one birth order, or of some ages, say nothing of replacement or of family size.
has_all_births <- function(facts) {
  facts$whole && length(facts$orders) != 1L
}

level_name <- function(facts) {
  paste0(
    if (facts$cohorts) "completed fertility" else "the total fertility rate",
    if (length(facts$orders) == 1L) paste(" of birth order", facts$orders),
    if (!facts$whole) paste(" at ages", age_span(facts$rates), "alone")
  )
}

# "in 2020", or "for women born in 1960", for each of the `rows`.
when_phrase <- function(facts, rows) {
  if (!is.null(rows[[".when"]])) paste(if (facts$cohorts) "for women born in" else "in", rows$.when)
}

# Years that are still to come are not reported as if they had passed.
tense <- function(rows) {
  # A cohort goes on having children for about 45 years.
  ahead <- if ("cohort" %in% names(rows) && !"year" %in% names(rows)) 44L else 0L
  this_year <- as.integer(format(Sys.Date(), "%Y"))
  if (is.null(rows[[".when"]])) {
    c("rises", "falls", "is")
  } else if (any(rows[[".time"]] + ahead >= this_year)) {
    paste("is projected to", c("rise", "fall", "be"))
  } else {
    c("rose", "fell", "was")
  }
}

fertility_title <- function(facts) {
  place <- title_place(facts$compared, facts$places, "in", nrow(facts$compared))
  years <- if (!is.null(facts$measures[[".time"]])) time_span(facts$measures[[facts$dated]])
  if (!nzchar(place) && is.null(years)) {
    return("Fertility by age of mother")
  }
  if (facts$cohorts) {
    paste0("Fertility of women born in ", years, place)
  } else {
    paste0("Fertility", place, if (!is.null(years)) paste0(", ", years))
  }
}

fertility_scope <- function(facts) {
  paste0("The level and timing of childbearing among women aged ", age_span(facts$rates), ".")
}

fertility_figures <- function(facts) {
  latest <- facts$latest
  if (has_places(facts)) {
    return(figures_of_places(facts))
  }
  dated <- function(label) paste(c(label, when_phrase(facts, latest)), collapse = " ")
  before <- if (!is.null(facts$time)) earlier_rows(facts$measures)
  list(
    c(decimal(latest$tfr), dated("children per woman")),
    if (has_interval(latest)) c(interval_text(latest), "its 95% interval"),
    if (!is.null(before)) {
      change <- round(latest$tfr, 2L) - round(before$tfr, 2L)
      c(paste0(if (change > 0) "+", decimal(change)), paste("the change since", before$.when))
    },
    if (!is.null(latest[["births"]])) c(headcount(latest$births), dated("births")),
    if (!is.na(latest$mean_age)) c(decimal(latest$mean_age, 1L), "years, the mean age of mothers"),
    if (!is.na(latest$p1)) c(percent(latest$p1), "of fertility is before age 25"),
    if (!is.na(latest$p3)) c(percent(latest$p3), "of fertility is from age 35 on")
  )
}

# A large country's interval is too narrow to show in two decimals.
has_interval <- function(rows) {
  !is.null(rows[["tfr_lower"]]) && any(decimal(rows$tfr_lower) != decimal(rows$tfr_upper))
}

interval_text <- function(rows) {
  paste(decimal(rows$tfr_lower), "to", decimal(rows$tfr_upper))
}

# For each place that has one, the earlier row that is nearest to ten years before its last.
earlier_rows <- function(rows) {
  gap <- stats::ave(rows$.time, rows$.name, FUN = max) - rows$.time
  before <- rows[gap > 0, ][order(abs(gap[gap > 0] - 10)), ]
  before[!duplicated(before$.name), ]
}

fertility_findings <- function(facts) {
  if (has_places(facts)) {
    findings_of_places(facts)
  } else {
    c(
      level_finding(facts), if (!is.null(facts$time)) trend_findings(facts),
      if (!is.na(facts$latest$mean_age)) timing_finding(facts), birth_order_finding(facts)
    )
  }
}

level_finding <- function(facts) {
  now <- facts$latest
  limits <- round(c(now[["tfr_lower"]] %||% now$tfr, now[["tfr_upper"]] %||% now$tfr), 2L)
  side <- if (limits[[2]] < replacement_level) {
    "That is below"
  } else if (limits[[1]] > replacement_level) {
    "That is above"
  } else if (limits[[1]] < limits[[2]]) {
    "The interval includes"
  } else {
    "That is"
  }
  paste(collapse = " ", c(
    sentence(
      paste(c(when_phrase(facts, now), level_name(facts)), collapse = ", "), " ", tense(now)[[3]],
      " ", decimal(now$tfr), " children per woman",
      if (has_interval(now)) paste0(" (95% interval: ", interval_text(now), ")")
    ),
    if (has_all_births(facts)) {
      paste(side, "2.1, the level at which a generation replaces itself where mortality is low.")
    }
  ))
}

measure_change <- function(facts, rows, measure, digits) {
  values <- rows[[measure]]
  when <- if (facts$cohorts) paste("in the cohort of", rows$.when) else when_phrase(facts, rows)
  change_phrase(values, decimal(values, digits), when, tense(rows))
}

is_within_chance <- function(first, last) {
  if (is.null(first[["tfr_se"]])) {
    return(rep(FALSE, nrow(first)))
  }
  margin <- stats::qnorm(0.975) * sqrt(first$tfr_se^2 + last$tfr_se^2)
  (abs(last$tfr - first$tfr) < margin) %in% TRUE
}

trend_findings <- function(facts) {
  series <- facts$measures
  now <- facts$latest
  before <- earlier_rows(series)
  ends <- series[c(which.max(series$tfr), which.min(series$tfr)), ]
  above <- which(round(series$tfr, 2L) >= replacement_level)
  crossed <- has_all_births(facts) && length(above) > 0L && max(above) < nrow(series) - 1L
  c(
    paste(collapse = " ", c(
      sentence("It ", measure_change(facts, rbind(before, now), "tfr", 2L)),
      if (is_within_chance(before, now)) "A change of this size could be due to chance."
    )),
    if (nrow(series) > 2L) {
      paste(collapse = " ", c(
        sentence(
          "Over the whole series, the highest value is ", decimal(ends$tfr[[1]]), " (",
          ends$.when[[1]], ") and the lowest is ", decimal(ends$tfr[[2]]),
          " (", ends$.when[[2]], ")"
        ),
        if (crossed) sentence("Every value after ", series$.when[[max(above)]], " is below 2.1")
      ))
    }
  )
}

timing_finding <- function(facts) {
  now <- facts$latest
  rates <- facts$rates[!is.na(match_shared(plain_table(facts$rates), now[facts$keys])), ]
  peak <- rates[which.max(rates$asfr), ]
  known <- facts$measures[!is.na(facts$measures$mean_age), ]
  ages <- round(known$mean_age, 1L)
  # A rise is told from where it began, if that was at least a year of age lower.
  start <- known[if (min(ages) <= round(now$mean_age, 1L) - 1) which.min(ages) else 1L, ]
  paste(
    sentence("The mean age of mothers at the birth of a child ", if (nrow(known) > 1L) {
      measure_change(facts, rbind(start, now), "mean_age", 1L)
    } else {
      paste(tense(now)[[3]], decimal(now$mean_age, 1L), "years")
    }),
    sentence(
      if (nrow(known) > 1L) paste0(when_phrase(facts, now), ", "), "fertility ", tense(now)[[3]],
      " highest at ", if (peak$width > 1) "ages " else "age ", age_group_text(peak), ", with ",
      decimal(1000 * peak$asfr, 0L), " births per 1,000 women"
    )
  )
}

age_group_text <- function(rates) {
  ifelse(rates$width > 1, paste(rates$age, "to", rates$age + rates$width - 1), paste(rates$age))
}

birth_order_finding <- function(facts) {
  if (length(facts$orders) < 2L || !"1" %in% facts$orders) {
    return(NULL)
  }
  now <- facts$latest
  rates <- facts$by_order[!is.na(match_shared(plain_table(facts$by_order), now[facts$keys])), ]
  first <- quietly(schedule_summary(rates[label_text(rates$order) == "1", ], per = 1))
  if (isTRUE(first$tfr > 0)) {
    sentence(
      "First births make up ", percent(first$tfr / now$tfr), " of fertility",
      if (!is.null(now[[".when"]])) paste0(" ", when_phrase(facts, now)),
      ", at a mean age of ", decimal(first$mean_age, 1L), " years"
    )
  }
}
