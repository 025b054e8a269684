# The key figures and findings of a fertility report on several places or groups. `facts` is from
# fertility_facts().

# So few populations are each named. Their median would be taken for the rate of them all.
most_places_named <- 4L

figures_of_places <- function(facts) {
  latest <- facts$compared
  if (nrow(latest) <= most_places_named) {
    labels <- paste0("children per woman: ", dated_names(latest, TRUE))
    return(unname(Map(c, decimal(latest$tfr), labels)))
  }
  ends <- latest[c(which.min(latest$tfr), which.max(latest$tfr)), ]
  middle <- paste("children per woman, the median of the", facts$noun)
  below <- paste(with_commas(count_below_replacement(latest)), "of", with_commas(nrow(latest)))
  list(
    c(decimal(stats::median(latest$tfr)), middle),
    c(decimal(ends$tfr[[1]]), paste("the lowest:", ends$.name[[1]])),
    c(decimal(ends$tfr[[2]]), paste("the highest:", ends$.name[[2]])),
    if (has_all_births(facts)) c(below, "below the replacement level of 2.1")
  )
}

dated_names <- function(rows, dated) {
  if (dated && !is.null(rows[[".when"]])) paste0(rows$.name, ", ", rows$.when) else rows$.name
}

count_below_replacement <- function(rows) {
  sum(round(rows$tfr, 2L) < replacement_level)
}

findings_of_places <- function(facts) {
  latest <- facts$compared
  count <- nrow(latest)
  when <- when_phrase(facts, latest[1L, ])
  if (varies(latest, ".when")) {
    when <- paste("in the latest", facts$dated, "of each")
  }
  c(
    paste(collapse = " ", c(
      sentence(
        paste(c(when, level_name(facts)), collapse = ", "), " ",
        range_phrase(latest, "tfr", 2L, "children per woman")
      ),
      if (count > most_places_named) sentence("The median is ", decimal(stats::median(latest$tfr))),
      totals_finding(facts)
    )),
    if (has_all_births(facts)) {
      below <- count_below_replacement(latest)
      sentence(
        "Fertility is ", if (below > 0L) "below" else "at or above", " the replacement level of ",
        "2.1 in ", count_in_words(if (below > 0L) below else count, count), " of the ",
        with_commas(count), " ", facts$noun
      )
    },
    if (has_interval(latest)) chance_finding(facts),
    if (sum(!is.na(latest$mean_age)) > 1L) {
      sentence("The mean age of mothers at a birth ", range_phrase(latest, "mean_age", 1L, "years"))
    },
    if (!is.null(facts$time)) changes_finding(facts)
  )
}

range_phrase <- function(rows, measure, digits, unit) {
  ends <- rows[c(which.min(rows[[measure]]), which.max(rows[[measure]])), ]
  where <- paste0("(", dated_names(ends, varies(rows, ".when")), ")")
  values <- decimal(ends[[measure]], digits)
  if (values[[1]] == values[[2]]) {
    return(paste("is", values[[1]], unit, "in every case"))
  }
  paste("ranges from", values[[1]], unit, where[[1]], "to", values[[2]], where[[2]])
}

totals_finding <- function(facts) {
  totals <- facts$latest[!facts$latest$.name %in% facts$compared$.name, ]
  if (nrow(totals) %in% seq_len(most_places_named)) {
    names <- dated_names(totals, varies(facts$latest, ".when"))
    sentence("As a whole, it is ", in_a_list(paste0(decimal(totals$tfr), " (", names, ")")))
  }
}

chance_finding <- function(facts) {
  latest <- facts$compared
  if (nrow(latest) <= most_places_named) {
    intervals <- paste0(interval_text(latest), " (", latest$.name, ")")
    ends <- latest[c(which.min(latest$tfr), which.max(latest$tfr)), ]
    return(paste(collapse = " ", c(
      sentence("The 95% intervals of total fertility are ", in_a_list(intervals)),
      if (is_within_chance(ends[1L, ], ends[2L, ])) "The gap could be due to chance."
    )))
  }
  middle <- stats::median(latest$tfr)
  alike <- sum(latest$tfr_lower <= middle & latest$tfr_upper >= middle, na.rm = TRUE)
  if (alike > nrow(latest) / 4) {
    sentence(
      "The ranking is uncertain: for ", with_commas(alike), " of the ", facts$noun,
      ", the 95% interval includes the median"
    )
  }
}

changes_finding <- function(facts) {
  before <- earlier_rows(facts$measures[facts$measures$.name %in% facts$compared$.name, ])
  if (nrow(before) == 0L) {
    return(NULL)
  }
  now <- facts$compared[match(before$.name, facts$compared$.name), ]
  change <- round(now$tfr, 2L) - round(before$tfr, 2L)
  largest <- function(what, at) {
    sentence(
      "The largest ", what, " is from ", decimal(before$tfr[[at]]), " in ", before$.when[[at]],
      " to ", decimal(now$tfr[[at]]), " in ", now$.when[[at]], " (", now$.name[[at]], ")"
    )
  }
  chance <- sum(is_within_chance(before, now) & change != 0)
  paste(collapse = " ", c(
    sentence(
      span_phrase(facts, before, now), ", fertility ", tense(now)[[2]], " in ",
      count_in_words(sum(change < 0), nrow(now)), " of the ", with_commas(nrow(now)), " ",
      facts$noun, if (nrow(now) < nrow(facts$compared)) " that have earlier rates",
      if (any(change >= 0)) {
        paste(" and", tense(now)[[1]], "in", count_in_words(sum(change > 0), nrow(now)))
      }
    ),
    if (any(change < 0)) largest("fall", which.min(change)),
    if (any(change > 0)) largest("rise", which.max(change)),
    if (chance > 0L) sentence("Chance could explain ", with_commas(chance), " of the changes")
  ))
}

span_phrase <- function(facts, before, now) {
  if (!varies(before, ".when") && !varies(now, ".when")) {
    of_cohorts <- if (facts$cohorts) "the cohort of "
    return(paste0("From ", of_cohorts, before$.when[[1]], " to ", now$.when[[1]]))
  }
  years <- unique(range(now$.time - before$.time))
  paste(
    "Over the last", if (identical(years + 0, 1)) "year" else paste(years, collapse = " to "),
    if (max(years) > 1) "years of each series" else "of each series"
  )
}
