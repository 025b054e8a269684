#' Chart of fitted schedules
#'
#' Draws the curves of a table of parameters, and beside them the rates that they were fitted to.
#'
#' @param x,object A result of [fit_schedule()], [coale_trussell_moments()],
#'   [coale_trussell_parities()] or [coale_trussell_tables()], or rows of several bound together.
#' @param observed The rates to show as points, in a shape that [as_asfr()] accepts. They are
#'   matched to the fits on the keys that they share, with a panel for each of the first twelve
#'   populations. `NULL` draws the curves alone.
#' @param ... Passed to [model_schedule()].
#' @inheritParams plot.fertilis_table
#' @return A ggplot object.
#' @examples
#' world <- fertilis_data("world_2001")
#' rates <- world[world$country %in% c("Egypt", "Japan", "Sweden"), ]
#' plot(fit_schedule(rates, "quadratic_spline"), observed = rates)
#' @export
plot.fertilis_fit <- function(x, observed = NULL, ..., main = NULL, xlab = NULL, ylab = NULL) {
  fitted <- model_schedule(x, ...)
  models <- unique(models_of_rows(plain_table(x), list(...)$model, schedule_models()))
  title <- if (length(models) == 1L) paste(model_names[[models]], "model") else "Model schedules"
  drawing <- if (is.null(observed)) {
    plot(fitted)
  } else {
    observed <- as_asfr(observed)
    names(observed) <- names(set_aside_model_key(observed))
    fit_chart(fitted, observed)
  }
  relabelled(drawing, main %||% title, xlab, ylab)
}

#' @rdname plot.fertilis_fit
#' @method autoplot fertilis_fit
#' @rawNamespace S3method(ggplot2::autoplot, fertilis_fit)
autoplot.fertilis_fit <- function(object, observed = NULL, ...) { # nolint: object_name_linter.
  plot.fertilis_fit(object, observed, ...)
}

fit_chart <- function(fitted, observed) {
  keys <- keys_before(fitted, "age")
  shared <- intersect(keys, keys_before(observed, "age"))
  series <- series_labels(fitted, shared)
  if ("model" %in% keys) {
    fitted$model <- unname(model_names[as.character(fitted$model)])
  }
  along <- function(rates) data.frame(x = rates$age + rates$width / 2, y = 1000 * rates$asfr)
  curves <- cbind(along(fitted), series, curve = series_labels(fitted, setdiff(keys, shared)))
  points <- cbind(along(observed), series = series[matching_fits(observed, fitted, shared)])
  shown <- series_panels(curves)
  points <- points[points$series %in% shown$data$series, ]
  ggplot2::ggplot(shown$data, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_line(ggplot2::aes(colour = .data$curve), linewidth = 0.7, na.rm = TRUE) +
    ggplot2::geom_point(data = points, size = 1, na.rm = TRUE) +
    ggplot2::expand_limits(y = 0) +
    colour_scale(nlevels(curves$curve)) +
    shown$layers +
    ggplot2::labs(
      x = "Age", y = "Births per 1,000 women", caption = "Points: observed. Lines: fitted."
    ) +
    chart_theme()
}

# For each observed row, a fitted row with the same `shared` keys, or NA.
matching_fits <- function(observed, fitted, shared) {
  observed <- plain_table(observed)[shared]
  fitted <- plain_table(fitted)[shared]
  unmatched <- which(is.na(match_shared(fitted, observed)))
  if (length(unmatched) > 0L) {
    fertilis_abort("key", c(
      "{.arg observed} has no rates{for_keys(fitted, unmatched[[1]])}.",
      i = "Give the rates that the model was fitted to."
    ))
  }
  match_shared(observed, fitted)
}

#' @export
chart.fertilis_model_comparison <- function(x) {
  require_columns(x, "error")
  series <- series_labels(x, keys_before(x, "model"))
  model <- factor(model_names[as.character(x$model)])
  model <- stats::reorder(model, -x$error, stats::median, na.rm = TRUE)
  count <- nlevels(series)
  marks <- if (count > length(chart_colours)) {
    ggplot2::geom_boxplot(colour = chart_colours[[1]], outlier.size = 0.6, na.rm = TRUE)
  } else {
    colour <- ggplot2::aes(colour = .data$series)
    list(ggplot2::geom_point(colour, size = 2, na.rm = TRUE), colour_scale(count))
  }
  note <- if (count > 1L) paste(with_commas(count), "populations") else levels(series)
  data <- data.frame(series, model, error = 100 * x$error)
  ggplot2::ggplot(data, ggplot2::aes(.data$error, .data$model)) +
    marks +
    ggplot2::expand_limits(x = 0) +
    ggplot2::labs(
      x = "Error (per cent of total fertility)", y = NULL, title = "How well each model fits",
      subtitle = if (nzchar(note)) note
    ) +
    chart_theme()
}

#' @export
chart.fertilis_residuals <- function(x) {
  residual <- list(residual = worded("Observed less fitted, per 1,000 women", 1000))
  data <- stack_panels(x, keys_before(x, "age"), x$age + x$width / 2, residual)
  line_chart(data, "Age", NULL, "Residuals of the fit", points = TRUE) +
    ggplot2::geom_hline(yintercept = 0, linewidth = 0.3)
}

#' @export
chart.fertilis_nuptiality <- function(x) {
  data <- stack_panels(x, keys_before(x, "age"), x$age, list(
    first_marriages = worded("Marrying in the year", 100),
    ever_married = worded("Ever married", 100)
  ))
  line_chart(data, "Age", "Per cent of women", "First marriages")
}

#' @export
chart.fertilis_nuptiality_parameters <- function(x) {
  summary_chart(x, "Age at first marriage", list(
    a0 = worded("Start of marriage, a0 (years)"),
    k = worded("Time scale, k"),
    mean_age = worded("Mean age (years)"),
    sd_age = worded("SD of age (years)")
  ))
}

#' @export
chart.fertilis_marital_fit <- function(x) {
  summary_chart(x, "Marital fertility", list(
    level = worded("Level, M"),
    m = worded("Degree of control, m")
  ))
}
