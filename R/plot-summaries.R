# Charts of results with one row for each population. `panels` is as in stack_panels().

most_named_rows <- 30L

# Lines over time where there is a series of years; else a dot for each population, or histograms
# where there are too many to name.
summary_chart <- function(x, keys, title, panels) {
  others <- setdiff(keys, "year")
  if ("year" %in% keys && is.numeric(x$year) && anyDuplicated(series_labels(x, others))) {
    data <- stack_panels(x, others, x$year, panels)
    return(line_chart(data, "Year", NULL, title, points = length(unique(x$year)) < 12L))
  }
  data <- stack_panels(x, keys, 0, panels)
  drawing <- if (nrow(x) > most_named_rows) summary_histograms(data) else summary_dots(data)
  drawing +
    ggplot2::facet_wrap(
      "panel",
      nrow = 1L, scales = "free_x", labeller = ggplot2::label_wrap_gen(72 / length(panels))
    ) +
    ggplot2::scale_x_continuous(
      breaks = inner_breaks, expand = ggplot2::expansion(mult = 0.1),
      guide = ggplot2::guide_axis(check.overlap = TRUE)
    ) +
    ggplot2::labs(x = NULL, title = title) +
    chart_theme()
}

# Away from a panel's edges, where labels would run into those of the next panel.
inner_breaks <- function(limits) {
  breaks <- pretty(limits, if (diff(limits) < 0.02 * abs(mean(limits))) 1L else 3L)
  breaks[abs(breaks - mean(limits)) <= 0.45 * diff(limits)]
}

summary_dots <- function(data) {
  value <- ggplot2::aes(label = signif(.data$y, 3L))
  ggplot2::ggplot(data, ggplot2::aes(.data$y, .data$series)) +
    ggplot2::geom_point(colour = chart_colours[[1]], size = 2, na.rm = TRUE) +
    list(if (nlevels(data$series) == 1L) ggplot2::geom_text(value, vjust = -1, na.rm = TRUE)) +
    ggplot2::scale_y_discrete(NULL, limits = rev)
}

summary_histograms <- function(data) {
  ggplot2::ggplot(data, ggplot2::aes(.data$y)) +
    ggplot2::geom_histogram(bins = 20L, fill = chart_colours[[1]], colour = "white", na.rm = TRUE) +
    ggplot2::labs(y = "Populations")
}
