#' @export
chart.fertilis_fertility_table <- function(x) {
  chart.fertilis_parity_table(x) + ggplot2::labs(title = "Fertility table: births by order")
}

#' @export
chart.fertilis_fertility_table_summary <- function(x) {
  data <- stack_panels(x, keys_before(x, "order"), x$order, list(
    patfr = worded("Births per woman"),
    ppr = worded("Progression (%)", 100),
    mean_age = worded("Mean age at the birth")
  ))
  line_chart(data, "Birth order", NULL, "Measures of the fertility table", points = TRUE) +
    whole_number_axis()
}

#' @export
chart.fertilis_tempo <- function(x) {
  require_columns(x, c("year", "adjusted_tfr"))
  keys <- setdiff(keys_before(x, "tfr"), "year")
  data <- stack_panels(x, keys, year_numbers(x$year, "x"), list(
    tfr = worded("Observed"),
    adjusted_tfr = worded("Adjusted for timing")
  ))
  # A missing value after each run of years keeps the lines from bridging a gap.
  ends <- !vctrs::vec_in(data.frame(series = data$series, x = data$x + 1), data[c("series", "x")])
  data <- broken_after(data, ends)
  comparison_chart(data, "Year", "Births per woman", "Total fertility and tempo") +
    whole_number_axis()
}

#' @export
chart.fertilis_pf <- function(x) {
  data <- stack_panels(x, keys_before(x, "age"), x$age + 2.5, list(
    reported_asfr = worded("Reported", 1000),
    asfr = worded("Adjusted to parities", 1000)
  ))
  comparison_chart(data, "Age", "Births per 1,000 women", "Fertility from a census")
}
