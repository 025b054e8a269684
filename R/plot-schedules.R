#' @export
chart.fertilis_asfr <- function(x) {
  rate <- if ("asfr" %in% names(x)) "asfr" else "mx"
  require_columns(x, c("age", "width", rate))
  data <- data.frame(
    series = series_labels(x, keys_before(x, "age")),
    x = x$age + x$width / 2,
    y = 1000 * x[[rate]]
  )
  line_chart(
    data, "Age",
    if (rate == "mx") "Births per 1,000 women at the parity before" else "Births per 1,000 women",
    "Age-specific fertility",
    points = any(x$width > 1)
  )
}

#' @export
chart.fertilis_schedule_summary <- function(x) {
  summary_chart(x, keys_before(x, "tfr"), "Level and timing of fertility", list(
    tfr = list("Total fertility rate", 1),
    mean_age = list("Mean age (years)", 1),
    sd_age = list("SD of age (years)", 1)
  ))
}
