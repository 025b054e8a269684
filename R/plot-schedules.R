#' @export
chart.fertilis_asfr <- function(x) {
  rates <- rates_to_draw(x)
  line_chart(rates$data, "Age", NULL, rates$title, points = any(rates$data$width > 1)) +
    ggplot2::expand_limits(y = 0)
}

#' @export
chart.fertilis_schedule_summary <- function(x) {
  summary_chart(x, "Level and timing of fertility", words_for(x, c("tfr", "mean_age", "sd_age")))
}

#' @export
chart.fertilis_birth_summary <- function(x) {
  summary_chart(x, panels = chosen_words(x, most = 1L))
}

# By age if the table holds one change, and otherwise summed over the ages, by year.
#' @export
chart.fertilis_birth_change <- function(x) {
  by_year <- varies(x, "year")
  if (by_year) {
    x <- overall_measures(x)
  }
  along <- if (by_year) time_values(x$year) else x$age + x$width / 2
  keys <- setdiff(result_keys(x), if (by_year) "year")
  data <- stack_panels(x, keys, along, measure_labels[c("rate_effect", "women_effect")])
  title <- "Why the number of births changed"
  comparison_chart(data, if (by_year) "Year" else "Age", "Change in births", title) +
    ggplot2::geom_hline(yintercept = 0, linewidth = 0.3) +
    whole_number_axis()
}
