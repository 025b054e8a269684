#' @export
chart.fertilis_stable_summary <- function(x) {
  summary_chart(x, keys_before(x, "tfr"), "Stable population measures", list(
    nrr = list("Net reproduction rate", 1),
    growth_rate = list("Intrinsic growth (per cent a year)", 100),
    generation_time = list("Generation time (years)", 1),
    replacement_tfr = list("Replacement TFR", 1)
  ))
}

#' @export
chart.fertilis_momentum <- function(x) {
  keys <- keys_before(x, "momentum")
  x$momentum <- x$momentum - 1
  summary_chart(x, keys, "Population momentum", list(
    momentum = list("Growth still to come at replacement (per cent)", 100)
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
      subtitle = if (count == 1L) series_subtitle(data)
    ) +
    chart_theme()
}
