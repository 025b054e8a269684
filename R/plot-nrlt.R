#' @export
chart.fertilis_nrlt <- function(x) {
  keys <- keys_before(x, "age")
  require_columns(x, "childless")
  radix <- stats::ave(x$childless, series_labels(x, keys), FUN = max)
  data <- stack_panels(x, keys, x$age, list(
    childless = list("Still childless", 100 / radix),
    first_births = list("Having a first birth", 100 / radix),
    last_births = list("Having a last birth", 100 / radix)
  ))
  line_chart(data, "Age", "Per cent of women", "Non-reproductive life table")
}

#' @export
chart.fertilis_nrlt_summary <- function(x) {
  summary_chart(x, keys_before(x, "tfr"), "Measures of the non-reproductive life table", list(
    tfr = list("Total fertility rate", 1),
    upwnr = list("Never a mother (per cent)", 100),
    afb = list("Mean age at first birth", 1),
    alb = list("Mean age at last birth", 1)
  ))
}

#' @export
chart.fertilis_parity_table <- function(x) {
  require_columns(x, c("order", "women", "births"))
  series <- series_labels(x, keys_before(x, "age"))
  radix <- stats::ave(x$women, series, FUN = max)
  shown <- series_panels(
    data.frame(series, age = x$age, order = factor(x$order), births = 1000 * x$births / radix)
  )
  ggplot2::ggplot(shown$data, ggplot2::aes(.data$age, .data$births, colour = .data$order)) +
    ggplot2::geom_line(linewidth = 0.7, na.rm = TRUE) +
    colour_scale(nlevels(shown$data$order), "Birth order") +
    shown$layers +
    ggplot2::labs(x = "Age", y = "Births per 1,000 women", title = "Births by order") +
    chart_theme()
}

#' @export
chart.fertilis_parity_progression <- function(x) {
  data <- stack_panels(x, keys_before(x, "order"), x$order, list(
    ppr = list("Progression to this order (per cent)", 100),
    mean_age = list("Mean age at the birth", 1)
  ))
  line_chart(data, "Birth order", NULL, "Parity progression", points = TRUE) +
    whole_number_axis()
}
