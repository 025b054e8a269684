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
  this_year <- as.integer(format(Sys.Date(), "%Y"))
  if (is.null(rows[[".when"]])) {
    c("rises", "falls", "is")
  } else if (any(rows[[".time"]] >= this_year)) {
    paste("is projected to", c("rise", "fall", "be"))
  } else {
    c("rose", "fell", "was")
  }
}

fertility_title <- function(facts) {
  place <- if (has_places(facts)) {
    paste(with_commas(nrow(facts$latest)), facts$noun)
  } else {
    only_place(facts$measures, facts$places)
  }
  years <- if (!is.null(facts$measures[[".time"]])) time_span(facts$measures[[facts$dated]])
  if (is.null(c(place, years))) {
    return("Fertility by age of mother")
  }
  place <- if (!is.null(place)) paste(" in", place)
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
    ends <- latest[c(which.min(latest$tfr), which.max(latest$tfr)), ]
    below <- paste(sum(round(latest$tfr, 2L) < replacement_level), "of", nrow(latest))
    return(list(
      c(decimal(stats::median(latest$tfr)), "children per woman, the median"),
      c(decimal(ends$tfr[[1]]), paste("the lowest:", ends$.name[[1]])),
      c(decimal(ends$tfr[[2]]), paste("the highest:", ends$.name[[2]])),
      if (has_all_births(facts)) c(below, "below the replacement level of 2.1")
    ))
  }
  dated <- function(label) paste(c(label, when_phrase(facts, latest)), collapse = " ")
  before <- earlier_row(facts$measures)
  list(
    c(decimal(latest$tfr), dated("children per woman")),
    if (!is.null(latest[["tfr_lower"]])) c(interval_text(latest), "its 95% interval"),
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

interval_text <- function(row) {
  paste(decimal(row$tfr_lower), "to", decimal(row$tfr_upper))
}

# Of one place's rows, that which is nearest to ten years before the last. NULL if there is one.
earlier_row <- function(rows) {
  if (nrow(rows) > 1L) {
    before <- utils::head(rows, -1L)
    before[which.min(abs(before$.time - (max(rows$.time) - 10))), ]
  }
}

fertility_findings <- function(facts) {
  if (has_places(facts)) {
    c(range_findings(facts), if (!is.null(facts$time)) changes_finding(facts))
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
      if (!is.null(now[["tfr_lower"]])) paste0(" (95% interval: ", interval_text(now), ")")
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
  before <- earlier_row(series)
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
  youngest <- known[which.min(known$mean_age), ]
  # A rise is told from where it began.
  start <- if (youngest$.name == now$.name && !identical(youngest, now)) youngest else known[1L, ]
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
  first <- suppressWarnings(schedule_summary(rates[label_text(rates$order) == "1", ], per = 1))
  if (isTRUE(first$tfr > 0)) {
    sentence(
      "First births make up ", percent(first$tfr / now$tfr), " of fertility",
      if (!is.null(now[[".when"]])) paste0(" ", when_phrase(facts, now)),
      ", at a mean age of ", decimal(first$mean_age, 1L), " years"
    )
  }
}

range_findings <- function(facts) {
  latest <- facts$latest
  one_year <- !varies(latest, ".when")
  named <- function(measure, digits, unit = NULL) {
    ends <- latest[c(which.min(latest[[measure]]), which.max(latest[[measure]])), ]
    where <- paste0("(", ends$.name, if (!one_year) paste0(", ", ends$.when), ")")
    values <- decimal(ends[[measure]], digits)
    paste(c("from", values[[1]], unit, where[[1]], "to", values[[2]], where[[2]]), collapse = " ")
  }
  when <- if (one_year) when_phrase(facts, latest[1L, ]) else "in the latest year of each"
  below <- sum(round(latest$tfr, 2L) < replacement_level)
  c(
    paste(
      sentence(
        paste(c(when, level_name(facts)), collapse = ", "), " ranges ",
        named("tfr", 2L, "children per woman")
      ),
      sentence("The median is ", decimal(stats::median(latest$tfr)))
    ),
    if (has_all_births(facts)) {
      sentence(
        "Fertility is below the replacement level of 2.1 in ",
        if (below == 0L) "none" else if (below == nrow(latest)) "each" else with_commas(below),
        " of the ", with_commas(nrow(latest)), " ", facts$noun
      )
    },
    if (!is.null(latest[["tfr_lower"]])) chance_finding(facts),
    sentence("The mean age of mothers at a birth ranges ", named("mean_age", 1L, "years"))
  )
}

chance_finding <- function(facts) {
  latest <- facts$latest
  middle <- stats::median(latest$tfr)
  alike <- sum(latest$tfr_lower <= middle & latest$tfr_upper >= middle, na.rm = TRUE)
  if (alike > max(1L, nrow(latest) / 4)) {
    sentence(
      "The ranking is uncertain: for ", with_commas(alike), " of the ", facts$noun,
      ", the 95% interval includes the median"
    )
  }
}

changes_finding <- function(facts) {
  series <- split(facts$measures, factor(facts$measures$.name, facts$latest$.name))
  before <- do.call(rbind, lapply(unname(series), earlier_row))
  now <- facts$latest[match(before$.name, facts$latest$.name), ]
  change <- round(now$tfr, 2L) - round(before$tfr, 2L)
  largest <- function(what, at) {
    sentence(
      "The largest ", what, " is in ", now$.name[[at]], ", from ", decimal(before$tfr[[at]]), " (",
      before$.when[[at]], ") to ", decimal(now$tfr[[at]]), " (", now$.when[[at]], ")"
    )
  }
  same_years <- !varies(before, ".when") && !varies(now, ".when")
  since <- paste("From", before$.when[[1]], "to", now$.when[[1]])
  in_words <- function(count) if (count == 0L) "none" else with_commas(count)
  chance <- sum(is_within_chance(before, now))
  paste(collapse = " ", c(
    sentence(
      if (same_years) since else "Over the last ten years or so of each series", ", fertility ",
      tense(now)[[2]], " in ", in_words(sum(change < 0)), " of the ", facts$noun, " and ",
      tense(now)[[1]], " in ", in_words(sum(change > 0))
    ),
    if (any(change < 0)) largest("fall", which.min(change)),
    if (any(change > 0)) largest("rise", which.max(change)),
    if (chance > 0L) sentence("In ", chance, " of them the change could be due to chance")
  ))
}
