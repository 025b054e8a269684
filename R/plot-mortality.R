#' @export
chart.fertilis_mortality <- function(x) {
  rates <- rates_to_draw(x)
  drawing <- line_chart(rates$data, "Age", NULL, rates$title)
  # ggplot2 reports that the scale replaces another.
  suppressMessages(drawing + ggplot2::scale_y_log10(labels = each_with_commas))
}

#' @export
chart.fertilis_life_table <- function(x) {
  keys <- keys_before(x, "age")
  require_columns(x, "lx")
  radix <- stats::ave(x$lx, series_labels(x, keys), FUN = max)
  data <- stack_panels(x, keys, x$age, list(
    lx = worded("Still alive (%)", 100 / radix),
    ex = worded("Life expectancy (years)")
  ))
  line_chart(data, "Age", NULL, "Life table")
}
