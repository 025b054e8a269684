#' Charts of results
#'
#' `plot()` and [ggplot2::autoplot()] draw any result of the package, in the units that demographers
#' read (per 1,000, per cent) and in colours that colour-blind readers can tell apart.
#'
#' Up to eight populations get a colour each. More are drawn as thin lines under their median. A
#' chart that needs a panel for each population shows the first twelve and says so: filter the table
#' to choose others.
#'
#' A result with several draws is shown as a fan chart of its [draw_quantiles()], and a forecast of
#' rates by its total fertility rate and mean age. Fans by age show the first, middle and last year,
#' or the last alone for several populations.
#'
#' @param x,object A data frame returned by a function of the package.
#' @param ... Must be empty.
#' @return A ggplot object, which draws when printed and takes further layers.
#' @examples
#' world <- fertilis_data("world_2001")
#' plot(world[world$country %in% c("Egypt", "Japan", "Sweden"), ])
#' plot(parity_table(fertilis_data("india_2003")))
#' @export
plot.fertilis_table <- function(x, ...) {
  check_no_dots(...)
  plain_table(x)
  if (has_draws(x)) draws_chart(x) else chart(x)
}

#' @rdname plot.fertilis_table
#' @method autoplot fertilis_table
#' @rawNamespace S3method(ggplot2::autoplot, fertilis_table)
autoplot.fertilis_table <- function(object, ...) { # nolint: object_name_linter.
  plot.fertilis_table(object, ...)
}

# Each kind of result has a method, in the plot-*.R file of its topic.
chart <- function(x) {
  UseMethod("chart")
}
