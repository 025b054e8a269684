#' Charts of results
#'
#' `plot()` and [ggplot2::autoplot()] draw any result of the package, in the units that demographers
#' read (per 1,000, per cent) and in colours that colour-blind readers can tell apart.
#'
#' Up to eight populations get a colour each. More are drawn as thin lines under their median. A
#' chart that needs a panel for each population shows the first twelve and says so: filter the table
#' to choose others.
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
  chart(x)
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
