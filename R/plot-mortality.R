#' @export
chart.fertilis_mortality <- function(x) {
  rates <- if ("mx" %in% names(x)) x else life_table(x)
  require_columns(rates, c("age", "width"))
  data <- data.frame(
    series = series_labels(rates, keys_before(rates, "age")),
    x = rates$age + drawn_widths(rates) / 2,
    y = 1000 * replace(rates$mx, rates$mx == 0, NA)
  )
  drawing <- line_chart(data, "Age", "Deaths per 1,000 (log scale)", "Age-specific mortality")
  labels <- function(rates) vapply(rates, with_commas, character(1))
  # ggplot2 reports that the scale replaces another.
  suppressMessages(drawing + ggplot2::scale_y_log10(labels = labels))
}

#' @export
chart.fertilis_life_table <- function(x) {
  keys <- keys_before(x, "age")
  require_columns(x, "lx")
  radix <- stats::ave(x$lx, series_labels(x, keys), FUN = max)
  data <- stack_panels(x, keys, x$age, list(
    lx = list("Still alive (per cent)", 100 / radix),
    ex = list("Life expectancy (years)", 1)
  ))
  line_chart(data, "Age", NULL, "Life table")
}
