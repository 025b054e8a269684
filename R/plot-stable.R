#' @export
chart.fertilis_stable_summary <- function(x) {
  panels <- words_for(x, c("nrr", "growth_rate", "generation_time", "replacement_tfr"))
  summary_chart(x, "Stable population measures", panels)
}

#' @export
chart.fertilis_momentum <- function(x) {
  require_columns(x, "momentum")
  x$momentum <- x$momentum - 1
  summary_chart(x, "Population momentum", list(
    momentum = worded("Growth still to come at replacement (%)", 100)
  ))
}

#' @export
chart.fertilis_lotka_roots <- function(x) {
  require_columns(x, c("real", "imaginary"))
  series <- series_labels(x, keys_before(x, "root"))
  data <- data.frame(series, x = 100 * x$real, y = 100 * x$imaginary / (2 * pi))
  count <- nlevels(series)
  points <- if (count > length(chart_colours)) {
    ggplot2::geom_point(colour = chart_colours[[1]], alpha = 0.3, size = 1, na.rm = TRUE)
  } else {
    list(
      ggplot2::geom_point(ggplot2::aes(colour = .data$series), size = 2, na.rm = TRUE),
      colour_scale(count)
    )
  }
  ggplot2::ggplot(data, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_vline(xintercept = 0, colour = "grey60") +
    points +
    ggplot2::labs(
      x = "Growth of the wave (per cent a year)", y = "Waves per century",
      title = "Roots of Lotka's equation",
      subtitle = if (count == 1L && nzchar(levels(series))) levels(series)
    ) +
    chart_theme()
}
