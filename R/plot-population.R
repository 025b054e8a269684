#' @export
chart.fertilis_population <- function(x) {
  pyramid_chart(x, "population", 1, "People per year of age", "Population by age and sex")
}

#' @export
chart.fertilis_stable_population <- function(x) {
  pyramid_chart(x, "share", 100, "Per cent per year of age", "Stable population")
}

# Bars show each population's last year, and an outline its first. Of quantiles, the bars show the
# middle one and lines show the outermost.
pyramid_chart <- function(x, measure, multiplier, x_label, title) {
  require_columns(x, c("age", "width", measure))
  data <- pyramid_data(x, measure, multiplier)
  shown <- series_panels(data, scales_for(data$value, data$series, "free_x"))
  data <- droplevels(shown$data)
  last <- data$year == stats::ave(data$year, data$series, FUN = max)
  first <- !last & data$year == stats::ave(data$year, data$series, FUN = min)
  probs <- sort(unique(data$prob))
  middle <- data$prob == probs[[which.min(abs(probs - 0.5))]]
  years <- function(rows) paste(unique(range(data$year[rows])), collapse = " to ")
  bar <- ggplot2::aes(
    xmin = 0, xmax = .data$value, ymin = .data$age, ymax = .data$end, fill = .data$sex
  )
  caption <- c(
    if (any(first)) paste0("Bars: ", years(last), ". Outline: ", years(first), "."),
    if (length(probs) > 1L) paste0("Lines: ", interval_names(range(probs)), ".")
  )
  ggplot2::ggplot(data[last & middle, ]) +
    ggplot2::geom_rect(bar, alpha = 0.7, na.rm = TRUE) +
    pyramid_outline(data[first & middle, ]) +
    (if (length(probs) > 1L) pyramid_intervals(data[last, ], range(probs))) +
    ggplot2::scale_fill_manual(NULL, values = sex_colours()) +
    ggplot2::scale_x_continuous(labels = short_counts, breaks = pyramid_breaks) +
    shown$layers +
    ggplot2::labs(
      x = x_label, y = "Age",
      title = paste0(title, if ("year" %in% names(x)) paste(",", years(last))),
      caption = if (length(caption) > 0L) paste(caption, collapse = " ")
    ) +
    chart_theme()
}

pyramid_data <- function(x, measure, multiplier) {
  sex <- as.character(x[["sex"]] %||% "total")
  width <- drawn_widths(x)
  data <- data.frame(
    series = series_labels(x, setdiff(keys_before(x, "age"), c("year", "sex", "prob"))),
    sex = factor(sex, sexes[c(2L, 1L, 3L)]), age = x$age, end = x$age + width,
    year = if (is.null(x[["year"]])) 0 else year_numbers(x$year, "x"),
    prob = if (has_quantiles(x)) x$prob else 0.5,
    value = ifelse(sex == "male", -multiplier, multiplier) * x[[measure]] / width
  )
  data[sex != "total" | all(sex == "total"), ]
}

pyramid_intervals <- function(data, probs) {
  lines <- data[data$prob == probs[[1]], ]
  upper <- data[data$prob == probs[[2]], ]
  cell <- c("series", "sex", "age")
  lines$upper <- upper$value[vctrs::vec_match(lines[cell], upper[cell])]
  span <- ggplot2::aes(xmin = .data$value, xmax = .data$upper, y = (.data$age + .data$end) / 2)
  ggplot2::geom_linerange(span, lines, colour = "grey35", linewidth = 0.3, na.rm = TRUE)
}

sex_colours <- function() {
  stats::setNames(chart_colours[seq_along(sexes)], sexes)
}

pyramid_outline <- function(data) {
  corners <- rbind(data, replace(data, "age", data["end"]))
  ggplot2::geom_path(
    ggplot2::aes(.data$value, .data$age, group = .data$sex),
    data = corners[order(corners$end, corners$age), ], linewidth = 0.4, na.rm = TRUE
  )
}

# One round number on each side, which stays legible in a small panel.
pyramid_breaks <- function(limits) {
  c(-1, 0, 1) * signif(0.65 * max(abs(limits)), 1L)
}

short_counts <- function(values) {
  values <- abs(values)
  power <- findInterval(values, c(1e3, 1e6))
  paste0(signif(values / 1000^power, 3), c("", "k", "M")[power + 1L])
}

#' @export
chart.fertilis_projection_summary <- function(x) {
  summary_chart(x, "Population projection", chosen_words(x))
}

#' @export
chart.fertilis_population_summary <- function(x) {
  panels <- words_for(x, c("population", "median_age", "share_65_plus", "share_0_14"))
  summary_chart(x, "Size and ages of the population", panels)
}

# Flows that are zero throughout are left out.
#' @export
chart.fertilis_components <- function(x) {
  x <- overall_measures(x)
  flows <- Filter(function(flow) any(x[[flow]] != 0, na.rm = TRUE), flows_of_people)
  summary_chart(x, "Components of change, in people a year", words_for(x, flows), type = "lines")
}

#' @export
chart.fertilis_migration <- function(x) {
  panels <- chosen_words(x)
  if (!has_ages(x)) {
    return(summary_chart(x, panels = panels))
  }
  data <- stack_panels(x, result_keys(x), x[["age"]] %||% x[["age_reached"]], panels)
  line_chart(data, "Age", NULL, "Migration by age")
}
