#' @export
chart.fertilis_nrlt <- function(x) {
  keys <- keys_before(x, "age")
  require_columns(x, "childless")
  radix <- stats::ave(x$childless, series_labels(x, keys), FUN = max)
  data <- stack_panels(x, keys, x$age, list(
    childless = worded("Still childless", 100 / radix),
    first_births = worded("Having a first birth", 100 / radix),
    last_births = worded("Having a last birth", 100 / radix)
  ))
  line_chart(data, "Age", "Per cent of women", "Childlessness, first births and last births")
}

#' @export
chart.fertilis_nrlt_summary <- function(x) {
  panels <- words_for(x, c("tfr", "upwnr", "afb", "alb"))
  summary_chart(x, "Childlessness and the ages at first and last birth", panels)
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
    ppr = worded("Progression to this order (%)", 100),
    mean_age = worded("Mean age at the birth")
  ))
  line_chart(data, "Birth order", NULL, "Parity progression", points = TRUE) +
    whole_number_axis()
}
