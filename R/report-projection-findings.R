# The title, key figures and findings of a projection report. `facts` is from projection_facts().

most_series_told <- 5L
projected_verbs <- c("rises", "falls", "is")

# The series that the report leads with, each as its own table.
leading_series <- function(facts) {
  table <- facts$overall %||% facts$totals
  if (!all(facts$totals$.part) && length(unique(table$.name)) > most_series_told) {
    table <- table[!table$.part, ]
  }
  split(table, factor(table$.name, unique(table$.name)))
}

first_and_last <- function(series, measure = "population") {
  known <- series[!is.na(series[[measure]]), ]
  known[c(1L, nrow(known)), ]
}

count_series <- function(facts, keys) {
  vctrs::vec_unique_count(parts_of(facts)[keys])
}

# The rows of `totals` without those of a region that is the total of others.
parts_of <- function(facts) {
  if (any(facts$totals$.part)) facts$totals[facts$totals$.part, ] else facts$totals
}

projection_title <- function(facts) {
  keys <- setdiff(facts$keys, facts$scenarios)
  paste0(
    "Population ", if (facts$forecast) "forecast" else "projection",
    title_place(facts$totals, keys, "for", count_series(facts, facts$regions)),
    if (!is.null(facts$one_sex)) paste0(" (", facts$one_sex, "s only)"),
    ", ", facts$years[[1]], " to ", facts$years[[2]]
  )
}

projection_scope <- function(facts) {
  count <- count_series(facts, facts$scenarios)
  paste(collapse = " ", c(
    if (facts$forecast) {
      paste0(
        "The figures rest on the medians of many simulated futures",
        if (!is.null(facts$interval)) paste(", and the main ones have their", facts$interval), "."
      )
    } else {
      paste(
        if (count > 1L) paste("Each of the", count, "scenarios") else "The projection",
        "shows what follows from its assumptions. It does not say how likely they are."
      )
    },
    if (!is.null(facts$one_sex)) {
      paste0("All counts, including those of births, are of ", facts$one_sex, "s only.")
    }
  ))
}

# "people", or "females" where the projection has no males.
people_noun <- function(facts) {
  if (is.null(facts$one_sex)) "people" else paste0(facts$one_sex, "s")
}

in_years <- function(years) {
  paste(decimal(years, 1L), "years")
}

exact_percent <- function(shares) {
  percent(shares, 1L)
}

signed_percent <- function(shares) {
  paste0(ifelse(round(100 * shares, 1L) > 0, "+", ""), exact_percent(shares))
}

projection_figures <- function(facts) {
  series <- leading_series(facts)
  ends <- lapply(series, first_and_last)
  start <- ends[[1]][1L, ]
  end <- ends[[1]][2L, ]
  at_start <- c(headcount(start$population), paste(people_noun(facts), "in", start$year))
  if (length(series) == 1L) {
    limits <- limits_of(facts, end, headcount)
    return(list(
      at_start,
      c(headcount(end$population), paste0(people_noun(facts), " in ", end$year, limits)),
      c(signed_percent(end$population / start$population - 1), "change over the whole period"),
      if (!is.na(end[["share_65_plus"]] %||% NA)) {
        c(exact_percent(end$share_65_plus), paste("aged 65 and over in", end$year))
      }
    ))
  }
  sizes <- vapply(ends, function(rows) rows$population, numeric(2))
  one_start <- length(unique(headcount(sizes[1L, ]))) == 1L
  shown <- seq_len(min(ncol(sizes), 4L - one_start))
  if (length(shown) < ncol(sizes)) {
    shown <- c(which.min(sizes[2L, ]), which.max(sizes[2L, ]))
  }
  c(
    if (one_start) list(at_start),
    lapply(shown, function(i) {
      c(headcount(sizes[2L, i]), paste0("in ", ends[[i]]$year[[2]], ": ", names(series)[[i]]))
    })
  )
}

# " (80% interval: 5.1 million to 6.3 million)", or nothing.
limits_of <- function(facts, row, written, measure = "population") {
  limits <- unlist(row[intersect(paste0(measure, c("_lower", "_upper")), names(row))])
  if (length(limits) == 2L) {
    paste0(" (", facts$interval, ": ", paste(written(limits), collapse = " to "), ")")
  }
}

projection_findings <- function(facts) {
  series <- leading_series(facts)
  c(
    if (length(series) <= most_series_told) {
      vapply(series, size_finding, character(1), facts = facts, several = length(series) > 1L)
    },
    if (length(facts$regions) > 0L || length(series) > most_series_told) growth_finding(facts),
    across_series(series, "share_65_plus", "the share aged 65 and over", exact_percent, facts),
    across_series(series, "tfr", "the total fertility rate", decimal, facts),
    across_series(series, "e0_female", "the life expectancy of women", in_years, facts),
    across_series(series, "e0_male", "the life expectancy of men", in_years, facts),
    natural_change_finding(series, facts)
  )
}

# "population of all the regions together", "total female population" or just "population".
whole_name <- function(facts) {
  summed <- !is.null(facts$overall)
  unnamed <- facts$noun == "populations"
  paste(collapse = " ", c(
    if (summed && unnamed) "total", facts$one_sex, "population",
    if (summed && !unnamed) paste("of all the", facts$noun, "together")
  ))
}

size_finding <- function(series, facts, several) {
  ends <- first_and_last(series)
  by_region <- length(facts$regions) > 0L && is.null(facts$overall)
  subject <- if (by_region) {
    paste("the population of", series$.name[[1]])
  } else {
    paste0(
      if (several) paste0("in the scenario \u201c", series$.name[[1]], "\u201d, "),
      "the ", whole_name(facts)
    )
  }
  peak <- series[which.max(series$population), ]
  sizes <- headcount(ends$population)
  paste(collapse = " ", c(
    sentence(
      subject, " ", change_phrase(ends$population, sizes, paste("in", ends$year), projected_verbs),
      limits_of(facts, ends[2L, ], headcount),
      if (sizes[[1]] != sizes[[2]]) {
        paste(", a change of", signed_percent(ends$population[[2]] / ends$population[[1]] - 1))
      }
    ),
    if (!headcount(peak$population) %in% sizes) {
      sentence(
        if (facts$uncertain) "The median" else "It", " peaks at ", headcount(peak$population),
        " in ", peak$year
      )
    }
  ))
}

# Each series at its start and its end, with the `change` between them.
growth_table <- function(facts) {
  totals <- facts$totals
  table <- totals[!duplicated(totals$.name, fromLast = TRUE), ]
  first <- totals[!duplicated(totals$.name), ]
  table$start <- first$population
  table$share_at_start <- first[["share_65_plus"]]
  table$change <- table$population / first$population - 1
  table
}

growth_finding <- function(facts) {
  growth <- growth_table(facts)
  growth <- growth[growth$.name %in% parts_of(facts)$.name, ]
  ends <- growth[c(which.max(growth$change), which.min(growth$change)), ]
  count <- count_series(facts, facts$regions)
  growing <- tapply(growth$change > 0, series_labels(growth, facts$scenarios), sum, na.rm = TRUE)
  counts <- vapply(unique(range(growing)), count_in_words, "", count)
  changes <- signed_percent(ends$change)
  paste(collapse = " ", c(
    if (count > 1L) {
      sentence(
        "From ", facts$years[[1]], " to ", facts$years[[2]], ", there is growth in ",
        if (length(counts) > 1L) paste(with_commas(range(growing)), collapse = " to ") else counts,
        " of the ", with_commas(count), " ", facts$noun,
        if (length(counts) > 1L) ", depending on the scenario"
      )
    },
    if (changes[[1]] == changes[[2]]) {
      sentence("The change is ", changes[[1]], " in every case")
    } else {
      named <- paste0(changes, " (", ends$.name, ")")
      sentence("The change ranges from ", named[[2]], " to ", named[[1]])
    }
  ))
}

# One sentence on a measure at the start and the end of all the series.
across_series <- function(series, measure, subject, written, facts) {
  known <- Filter(function(rows) !all(is.na(rows[[measure]])), series)
  if (length(known) == 0L) {
    return(NULL)
  }
  ends <- lapply(known, first_and_last, measure)
  values <- vapply(ends, `[[`, numeric(2), measure)
  years <- ends[[1]]$year
  when <- paste("in", if (measure == "share_65_plus") years else step_names(years, known[[1]]$year))
  span <- function(row) unique(written(range(values[row, ])))
  if (length(span(1L)) == 1L && length(span(2L)) == 1L) {
    limits <- if (length(known) == 1L) limits_of(facts, ends[[1]][2L, ], written, measure)
    changes <- change_phrase(values[, 1L], written(values[, 1L]), when, projected_verbs)
    return(sentence(subject, " ", changes, limits))
  }
  told <- function(row) {
    named <- names(known)[c(which.min(values[row, ]), which.max(values[row, ]))]
    if (length(span(row)) == 1L) {
      paste("is", span(row))
    } else {
      paste("ranges from", paste0(span(row), " (", named, ")", collapse = " to "))
    }
  }
  if (told(1L) == told(2L)) {
    return(sentence("Both ", when[[1]], " and ", when[[2]], ", ", subject, " ", told(1L)))
  }
  paste(sentence(when[[1]], ", ", subject, " ", told(1L)), sentence(when[[2]], " it ", told(2L)))
}

# A rate belongs to the step that starts in its year: "2035-2040", or "2035" if that is one year.
step_names <- function(years, all_years) {
  step <- min(diff(all_years))
  if (step > 1) paste0(years, "-", years + step) else years
}

natural_change_finding <- function(series, facts) {
  if (!all(c("births", "deaths") %in% names(series[[1]])) || length(series) > most_series_told) {
    return(NULL)
  }
  phrases <- vapply(series, function(rows) {
    rows <- rows[!is.na(rows$births - rows$deaths), ]
    # Less than a thousandth apart is a balance, as under a target of zero growth.
    lead <- sign(round((rows$births - rows$deaths) / pmax(rows$deaths, 1e-9), 3L))
    runs <- rle(lead)
    since <- rows$year[[nrow(rows) - utils::tail(runs$lengths, 1L) + 1L]]
    state <- c("deaths outnumber births", "births equal deaths", "births outnumber deaths")
    paste(
      state[[lead[[nrow(rows)]] + 2L]],
      if (length(runs$lengths) == 1L) "throughout" else paste("from", since, "on")
    )
  }, character(1))
  phrases <- paste0(if (facts$uncertain) "at the medians, ", phrases)
  if (length(unique(phrases)) == 1L) {
    sentence(phrases[[1]], if (length(series) > 1L) ", in every case")
  } else {
    paste(vapply(paste0(phrases, " (", names(series), ")"), sentence, ""), collapse = " ")
  }
}
