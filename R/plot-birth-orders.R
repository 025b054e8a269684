#' @export
chart.fertilis_fertility_table <- function(x) {
  chart.fertilis_parity_table(x) + ggplot2::labs(title = "Fertility table: births by order")
}

#' @export
chart.fertilis_fertility_table_summary <- function(x) {
  data <- stack_panels(x, keys_before(x, "order"), x$order, list(
    patfr = list("Births per woman", 1),
    ppr = list("Progression (per cent)", 100),
    mean_age = list("Mean age at the birth", 1)
  ))
  line_chart(data, "Birth order", NULL, "Measures of the fertility table", points = TRUE) +
    whole_number_axis()
}

#' @export
chart.fertilis_tempo <- function(x) {
  require_columns(x, c("year", "adjusted_tfr"))
  keys <- setdiff(keys_before(x, "tfr"), "year")
  data <- stack_panels(x, keys, year_numbers(x$year, "x"), list(
    tfr = list("Observed", 1),
    adjusted_tfr = list("Adjusted for timing", 1)
  ))
  # A missing value after each run of years keeps the lines from bridging a gap.
  ends <- !vctrs::vec_in(data.frame(series = data$series, x = data$x + 1), data[c("series", "x")])
  breaks <- data[ends, ]
  breaks$x <- breaks$x + 0.01
  breaks$y <- NA_real_
  comparison_chart(rbind(data, breaks), "Year", "Births per woman", "Total fertility and tempo") +
    whole_number_axis() +
    ggplot2::guides(x = ggplot2::guide_axis(check.overlap = TRUE))
}

#' @export
chart.fertilis_pf <- function(x) {
  data <- stack_panels(x, keys_before(x, "age"), x$age + 2.5, list(
    reported_asfr = list("Reported", 1000),
    asfr = list("Adjusted to parities", 1000)
  ))
  comparison_chart(data, "Age", "Births per 1,000 women", "Fertility from a census")
}

# Draws the `panel`s of stack_panels() as lines on one scale, in a panel for each population.
comparison_chart <- function(data, x_label, y_label, title) {
  shown <- series_panels(data)
  ggplot2::ggplot(shown$data, ggplot2::aes(.data$x, .data$y, colour = .data$panel)) +
    ggplot2::geom_line(linewidth = 0.7, na.rm = TRUE) +
    ggplot2::geom_point(size = 0.9, na.rm = TRUE) +
    colour_scale(nlevels(data$panel)) +
    shown$layers +
    ggplot2::labs(x = x_label, y = y_label, title = title) +
    chart_theme()
}
