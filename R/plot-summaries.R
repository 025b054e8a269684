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
    ggplot2::facet_wrap("panel", scales = "free_x", labeller = ggplot2::label_wrap_gen(24)) +
    ggplot2::scale_x_continuous(n.breaks = 4L, expand = ggplot2::expansion(mult = 0.1)) +
    ggplot2::labs(x = NULL, title = title) +
    chart_theme()
}

summary_dots <- function(data) {
  ggplot2::ggplot(data, ggplot2::aes(.data$y, .data$series)) +
    ggplot2::geom_point(colour = chart_colours[[1]], size = 2, na.rm = TRUE) +
    ggplot2::scale_y_discrete(NULL, limits = rev)
}

summary_histograms <- function(data) {
  ggplot2::ggplot(data, ggplot2::aes(.data$y)) +
    ggplot2::geom_histogram(bins = 20L, fill = chart_colours[[1]], colour = "white", na.rm = TRUE) +
    ggplot2::labs(y = "Populations")
}
