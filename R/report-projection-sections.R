# The sections of a projection report. `facts` is from projection_facts().

# Draws one measure of `object` over the years, after the history that `input` has of it.
path_chart <- function(report, facts, object, measure, title, input = NULL) {
  table <- report$objects[[object]]
  if (all(is.na(table[[measure]]))) {
    return(NULL)
  }
  history <- history_code(report, facts, table, input)
  span <- range(table[[measure]], na.rm = TRUE)
  written <- unique(format_measure(span, measure_labels[[measure]]))
  if (length(written) == 1L && !nzchar(history)) {
    return(paragraph(sentence(title, ": ", written, " throughout")))
  }
  count <- vctrs::vec_unique_count(table[setdiff(result_keys(table), c("year", "prob"))])
  report_chart(
    report, title, sprintf("plot(%s, measures = \"%s\"%s)", object, measure, history),
    if ("prob" %in% names(table)) panels_height(count) else 3.5
  )
}

# The argument `observed` for a chart of `table`, or "" if `input` has no earlier years for it.
history_code <- function(report, facts, table, input) {
  given <- if (!is.null(input)) report$objects[[input]]
  start <- facts$years[[1]]
  if (!is.numeric(given[["year"]]) || !any(given$year < start)) {
    return("")
  }
  unshared <- setdiff(result_keys(given), c(names(table), "sex"))
  if (any(vapply(unshared, varies, logical(1), x = given))) {
    return("")
  }
  before <- if (input == "population") "<=" else "<"
  sprintf(", observed = subset(%s, year %s %s)", input, before, start)
}

# Round years of each series, or where there are many series their first and last.
path_table <- function(report, table, title, words) {
  words <- words[names(words) %in% names(table)]
  if (length(words) == 0L) {
    return(NULL)
  }
  table <- table[!is.na(table[[names(words)[[1]]]]), ]
  keys <- Filter(function(key) varies(table, key), setdiff(result_keys(table), "year"))
  values <- vctrs::vec_unique(data.frame(table["year"], lapply(table[names(words)], signif, 6L)))
  if (length(keys) > 0L && !anyDuplicated(values$year)) {
    table <- table[!duplicated(table$year), ]
    title <- paste0(title, ", the same for every ", in_a_list(keys))
    keys <- character()
  }
  series <- split(table, series_labels(table, keys))
  if (length(words) == 1L && length(series) %in% 2:most_series_told) {
    years <- sort(unique(table$year))
    columns <- lapply(series, function(rows) rows[[names(words)]][match(years, rows$year)])
    words <- lapply(names(series), worded, words[[1]]$times, words[[1]]$digits)
    names(columns) <- names(words) <- paste0("series", seq_along(words))
    table <- data.frame(year = years, columns)
    keys <- character()
  }
  years <- if (length(series) > most_series_told) range(table$year) else round_years(table$year, 8L)
  report_table(report, title, table, c(keys, "year"), words, which(table$year %in% years))
}

with_limits <- function(facts, words) {
  limits <- lapply(c(", from", ", to"), function(end) {
    worded(paste0(facts$interval, end), words[[1]]$times, words[[1]]$digits)
  })
  names(limits) <- paste0(names(words)[[1]], c("_lower", "_upper"))
  c(words[1L], limits, words[-1L])
}

assumptions_section <- function(report, facts) {
  add_method(report, if (facts$forecast) {
    paste(
      "The population is projected many times, each time with another simulated future for its",
      "rates. Half the results lie above the median and half below. An 80% interval, for example,",
      "holds the middle 80% of them, so one outcome in five should fall outside it. Medians and",
      "limits are taken for each figure by itself, and so do not add up exactly."
    )
  } else {
    paste(
      "A projection carries each age group forward a step at a time, as its members grow older,",
      "die or move, and adds the children who are born. Its results are as sound as its",
      "assumptions, and become less certain further ahead."
    )
  })
  totals <- facts$totals
  chart_of <- function(measure, title, input = NULL) {
    path_chart(report, facts, "totals", measure, title, input)
  }
  content <- c(
    chart_of("tfr", "Total fertility rate", "fertility") %||%
      input_chart(report, facts, "fertility"),
    c(
      chart_of("e0_female", "Life expectancy of women at birth", "mortality"),
      chart_of("e0_male", "Life expectancy of men at birth", "mortality")
    ) %||% input_chart(report, facts, "mortality"),
    chart_of("migration", "Net migration, in people a year"),
    if ("tfr" %in% names(totals)) {
      words <- words_for(totals, c("tfr", "e0_female", "e0_male", "migration"))
      path_table(report, totals, "The assumptions", with_limits(facts, words))
    }
  )
  report_section(report, "Assumptions", content)
}

# What was assumed, as the input itself has it.
input_chart <- function(report, facts, input) {
  given <- report$objects[[input]]
  if (!is.null(given)) {
    dated <- is.numeric(given[["year"]]) && any(given$year < facts$years[[2]])
    shown <- if (dated) sprintf("subset(%s, year < %s)", input, facts$years[[2]]) else input
    of_deaths <- input == "mortality"
    report_chart(
      report, if (of_deaths) "Life expectancy at birth" else "Total fertility rate, as given",
      sprintf("plot(%s, measures = \"%s\")", shown, if (of_deaths) "e0" else "tfr"),
      if (varies(given, "year")) 3.5 else 2
    )
  }
}

totals_section <- function(report, facts, heading = "The size of the population", ...) {
  title <- capitalised(whole_name(facts))
  words <- with_limits(facts, words_for(facts$totals, "population"))
  report_section(
    report, heading, ...,
    path_chart(report, facts, facts$whole, "population", title, "population"),
    path_table(report, facts$overall %||% facts$totals, title, words)
  )
}

regions_section <- function(report, facts) {
  if (length(facts$regions) == 0L) {
    return(NULL)
  }
  growth <- growth_table(facts)
  totals <- if (facts$uncertain) "subset(totals, prob == 0.5, -prob)" else "totals"
  years <- facts$years
  dated <- function(label, year, ...) worded(paste(label, "in", year, ...), digits = 0L)
  words <- list(
    start = dated("Population", years[[1]]), population = dated("Population", years[[2]]),
    change = worded("Change (%)", 100),
    share_at_start = worded(paste("Aged 65 and over in", years[[1]], "(%)"), 100),
    share_65_plus = worded(paste("Aged 65 and over in", years[[2]], "(%)"), 100)
  )
  drawable <- nrow(growth) <= most_ranked
  if (drawable) {
    run_code(report, sprintf("first <- subset(%s, year == %s)", totals, years[[1]]))
    run_code(report, sprintf("last <- subset(%s, year == %s)", totals, years[[2]]))
    keys <- as_code(facts$keys)
    run_code(report, sprintf("first <- first[vctrs::vec_match(last[%1$s], first[%1$s]), ]", keys))
    run_code(report, "last$change <- 100 * (last$population / first$population - 1)")
  }
  report_section(
    report, paste("The", facts$noun, "compared"),
    if (drawable) {
      report_chart(
        report, paste("Change in population from", years[[1]], "to", years[[2]]),
        "plot(last, measures = \"change\", type = \"dots\", xlab = \"Change (%)\")",
        rows_height(nrow(growth))
      )
    },
    report_table(report, paste("Growth and ageing of the", facts$noun), growth, facts$keys, words)
  )
}

components_section <- function(report, facts) {
  table <- facts$overall %||% facts$totals
  components <- report$objects$components
  in_totals <- all(c("births", "deaths") %in% names(table))
  if (!in_totals && is.null(components)) {
    return(NULL)
  }
  add_method(
    report, "Births, deaths and migrants are given as people a year, in the step of the projection",
    "that starts in the year shown."
  )
  report_section(
    report, "Components of change",
    paragraph("A population grows by its births and its net migration, and shrinks by its deaths."),
    if (in_totals) {
      words <- words_for(table, c("births", "deaths", "migration"))
      title <- paste0(capitalised(in_a_list(tolower(sapply(words, `[[`, "label")))), " a year")
      c(flows_charts(report, facts, names(words), title), path_table(report, table, title, words))
    },
    if (!is.null(components) && !"prob" %in% names(components)) flows_exhibits(report, in_totals)
  )
}

# Fans would hide each other, so a forecast has a chart for each flow.
flows_charts <- function(report, facts, flows, title) {
  if (facts$uncertain) {
    return(c(
      path_chart(report, facts, facts$whole, "births", "Births a year"),
      path_chart(report, facts, facts$whole, "deaths", "Deaths a year")
    ))
  }
  code <- sprintf("plot(%s, measures = %s, type = \"lines\")", facts$whole, as_code(flows))
  report_chart(report, title, code, panels_height(length(leading_series(facts))))
}

flows_exhibits <- function(report, table_only) {
  flows <- noting(report, central_measures(report$objects$components), muffle = TRUE)
  flows <- with_intervals(flows, setdiff(result_keys(flows), "year"))
  used <- Filter(function(flow) any(flows[[flow]] != 0, na.rm = TRUE), flows_of_people)
  c(
    if (!table_only) report_chart(report, "Components of change, a year", "plot(components)", 4.8),
    path_table(report, flows, "All the flows, in people a year", words_for(flows, used))
  )
}

ageing_section <- function(report, facts) {
  table <- facts$overall %||% facts$totals
  shares <- c("share_65_plus", "share_15_64", "share_0_14", "median_age", "old_dependency")
  words <- words_for(table, Filter(function(name) !all(is.na(table[[name]])), shares))
  report_section(
    report, "Ages and ageing",
    if (!is.null(report$objects$by_age)) pyramids(report, facts),
    path_chart(
      report, facts, facts$whole, "share_65_plus", "Share of the population aged 65 and over",
      "population"
    ),
    if (length(words) > 0L) {
      path_table(report, table, "The ages of the population", with_limits(facts, words))
    }
  )
}

pyramids <- function(report, facts) {
  run_code(report, sprintf("ends <- subset(by_age, year %%in%% %s)", as_code(facts$years)))
  summed <- !is.null(facts$overall) && !"prob" %in% names(report$objects$by_age)
  if (summed) {
    keep_order(report, "ends", facts$scenarios)
    cell <- c(facts$scenarios, "draw", "year", "sex", "age", "width")
    run_code(report, sprintf(
      "ends <- as_population(aggregate(ends[\"population\"], ends[%s], sum))",
      as_code(intersect(cell, names(report$objects$by_age)))
    ))
  }
  count <- length(unique((if (summed) facts$overall else facts$totals)$.name))
  report_chart(
    report, paste("Population by age and sex in", in_a_list(facts$years)),
    "plot(ends, type = \"pyramid\")", max(4.2, panels_height(count))
  )
}
