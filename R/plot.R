#' Charts of results
#'
#' `plot()` and [ggplot2::autoplot()] draw any result of the package. They use the units that
#' demographers read (per 1,000, per cent) and colours that colour-blind readers can tell apart.
#'
#' @section Which chart you get:
#' * Rates by age are drawn as lines. Several years or cohorts are coloured from light (the
#'   earliest) to dark (the latest). A series of 30 or more becomes a Lexis surface, which shows
#'   the rate at each age and year as a colour.
#' * A population is drawn as a pyramid. The bars show its last year and an outline shows its first.
#' * A summary, which has one row for each population, is drawn as lines over the years. Without
#'   years, each population gets a dot, or a place in a histogram if there are more than 30.
#'   Confidence intervals are drawn where the result has them.
#' * A result with draws, such as a forecast, is drawn as a fan chart of its [draw_quantiles()].
#'   Forecasts by age are summed up first: fertility as its total and mean age, mortality as life
#'   expectancy, and a population as its size and ages.
#'
#' Up to eight populations get a colour each. More are drawn as thin lines under their median. A
#' chart that needs a panel for each population shows the first twelve and says so. Filter the table
#' to choose others.
#'
#' A result can still be drawn after dplyr's verbs, if the columns that its chart needs are left.
#'
#' @param x,object A data frame returned by a function of the package.
#' @param ... Must be empty.
#' @param measures A character vector of the columns to draw, each in a panel of its own. A table by
#'   age is summed up first, so you can ask fertility rates for `"tfr"`, death rates for `"e0"` and
#'   a population for `"median_age"`. `NULL` draws the usual chart.
#' @param observed The history that a forecast or projection continues, which is drawn in black: a
#'   data frame of fertility rates, death rates, populations or summaries by year, or a list of
#'   several. It is matched to `x` on the keys that they share.
#' @param type A string that overrules the choice of chart. Rates by age can be `"lines"` or a
#'   `"surface"`, and the draws or quantiles of a population can be a `"pyramid"`. A summary can be
#'   `"dots"` in rank order, or its `measures` can be `"lines"` on one scale.
#' @param main,xlab,ylab Strings: the title, and the labels of the two axes. `NULL` keeps the
#'   chart's own.
#' @return A ggplot object. It is drawn when printed, and you can add layers to it.
#' @concept chart
#' @concept population pyramid
#' @concept Lexis surface
#' @concept fan chart
#' @examples
#' world <- fertilis_data("world_2001")
#' three <- subset(world, country %in% c("Egypt", "Japan", "Sweden"))
#' plot(three, main = "Three age patterns")
#' plot(three, measures = c("tfr", "mean_age"))
#' @examplesIf requireNamespace("wpp2019", quietly = TRUE)
#' history <- subset(wpp("fertility", "Kenya"), year < 2020)
#' plot(forecast_asfr(history, to = 2060, draws = 200, seed = 1), observed = history)
#' @export
plot.fertilis_table <- function(x, ..., measures = NULL, observed = NULL, type = NULL,
                                main = NULL, xlab = NULL, ylab = NULL) {
  check_no_dots(...)
  if (!is.null(type)) {
    check_choice(type, c("lines", "surface", "dots", "pyramid"))
  }
  if (!is.null(measures) && (!is.character(measures) || length(measures) == 0L)) {
    fertilis_abort(
      "argument", "{.arg measures} must be column names, not {describe_value(measures)}."
    )
  }
  relabelled(chosen_chart(keys_first(x), measures, observed, type), main, xlab, ylab)
}

#' @rdname plot.fertilis_table
#' @method autoplot fertilis_table
#' @rawNamespace S3method(ggplot2::autoplot, fertilis_table)
autoplot.fertilis_table <- function(object, ...) { # nolint: object_name_linter.
  plot(object, ...)
}

chosen_chart <- function(x, measures, observed, type) {
  if (identical(type, "pyramid")) {
    return(chart.fertilis_population(if (has_draws(x)) draw_quantiles(x, fan_probs) else x))
  }
  overall <- length(c(measures, observed)) > 0L || identical(type, "dots")
  if (overall || has_draws(x) && !is.null(time_key(x, result_keys(x)))) {
    check_can_be_summed_up(x)
    x <- overall_measures(x)
  }
  require_columns(x, measures)
  if (has_draws(x)) {
    quantile_chart(draw_quantiles(x, fan_probs), measures, observed, type)
  } else if (has_quantiles(x)) {
    quantile_chart(x, measures, observed, type)
  } else if (overall) {
    summary_chart(x, panels = chosen_words(x, measures), observed = observed, type = type)
  } else {
    if (wants_surface(x, type)) surface_chart(x) else chart(x)
  }
}

has_quantiles <- function(x) {
  inherits(x, "fertilis_quantiles") && "prob" %in% names(x)
}

has_draws <- function(x) {
  varies(x, "draw")
}

check_can_be_summed_up <- function(x) {
  if (all(c("prob", "age") %in% names(x))) {
    fertilis_abort("argument", c(
      "Quantiles by age do not add up to the quantiles of a total.",
      i = "Draw the table of draws that they came from, or a forecast's summary."
    ))
  }
}

relabelled <- function(drawing, main, xlab, ylab) {
  labels <- Filter(Negate(is.null), list(title = main, x = xlab, y = ylab))
  drawing + do.call(ggplot2::labs, labels, quote = TRUE)
}

# A kind of result with a chart of its own has a method, in the plot-*.R file of its topic.
chart <- function(x) {
  UseMethod("chart")
}

#' @export
chart.fertilis_table <- function(x) {
  x <- overall_measures(x)
  summary_chart(x, panels = chosen_words(x))
}

# The words for the `measures` asked for, or else for the first few that `x` has.
chosen_words <- function(x, measures = NULL, most = 4L) {
  if (!is.null(measures)) {
    return(words_for(x, measures))
  }
  found <- setdiff(names(Filter(is.numeric, x)), c(result_keys(x), label_columns))
  words <- words_for(x, intersect(names(measure_labels), found))
  if (length(found) == 0L) {
    fertilis_abort("columns", "{.arg x} has no measure to draw, only {.field {names(x)}}.")
  }
  utils::head(if (length(words) > 0L) words else words_for(x, found), most)
}
