#' Parameters, fitted rates and residuals of a fit
#'
#' The usual functions for models also serve the results of [fit_schedule()] and
#' [fit_marital_fertility()].
#'
#' A fit is a table of parameters, and does not keep the rates that it was fitted to. So
#' `residuals()` needs those rates again, as its second argument.
#'
#' @param object A data frame returned by [fit_schedule()], [fit_marital_fertility()] or another
#'   function that gives a model's parameters.
#' @param observed,newdata Fertility rates in a shape that [as_asfr()] accepts. They are matched to
#'   the fits on the keys that they share, and the model's rates are averaged over their age groups.
#'   `newdata` may also be a data frame with ages but no rates. `NULL` gives the model's own ages.
#' @param ... Passed to [model_schedule()]. `coef()` ignores them.
#' @return `coef()` gives a named numeric vector for one fit, and for several a data frame of the
#'   keys and the parameters. `fitted()` and `predict()` give a data frame of the keys, `age`,
#'   `width` and the model's `asfr`. `residuals()` gives the keys, `age`, `width` and `residual`,
#'   which is the observed rate less the fitted one.
#' @examples
#' india <- fertilis_data("india_1971")
#' fit <- fit_schedule(india, "hadwiger")
#' coef(fit)
#' fitted(fit, india)
#' residuals(fit, india)
#' predict(fit, data.frame(age = c("15-17", "18-19")))
#' @name fit_methods
#' @importFrom stats coef fitted predict residuals
NULL

#' @rdname fit_methods
#' @export
coef.fertilis_fit <- function(object, ...) {
  table <- plain_table(object, "object")
  known <- schedule_models()
  models <- known[unique(models_of_rows(table, NULL, known))]
  parameters <- unique(unlist(lapply(models, parameters_among, names(table))))
  keys <- key_names(table, NULL, parameter_columns(table, models, known))
  coefficients_of(table, c(keys, if (length(models) > 1L) "model"), c(parameters, "tfr"))
}

#' @export
coef.fertilis_marital_fit <- function(object, ...) {
  coefficients_of(plain_table(object, "object"), keys_before(object, "level"), c("level", "m"))
}

coefficients_of <- function(table, keys, parameters) {
  parameters <- intersect(parameters, names(table))
  if (nrow(table) == 1L) unlist(table[parameters]) else table[c(keys, parameters)]
}

#' @rdname fit_methods
#' @export
fitted.fertilis_fit <- function(object, observed = NULL, ...) {
  predict.fertilis_fit(object, observed, ...)
}

#' @rdname fit_methods
#' @export
predict.fertilis_fit <- function(object, newdata = NULL, ...) {
  if (is.null(newdata)) {
    return(fitted_curves(object, NULL, ...))
  }
  if ("age" %in% names(newdata) && !any(c("asfr", "births") %in% standard_names(names(newdata)))) {
    keys <- key_names(newdata, NULL, measures_of("asfr"), "newdata")
    blocks <- to_blocks(plain_table(newdata), keys, character(), close_ends = TRUE, "newdata")
    ages <- from_blocks(blocks$keys, blocks, "asfr")
  } else {
    ages <- rates_to_compare(newdata)
  }
  rates <- beside_fitted(fitted_curves(object, ages, ...), ages)
  rates[names(rates) != "observed"]
}

#' @rdname fit_methods
#' @export
residuals.fertilis_fit <- function(object, observed, ...) {
  if (missing(observed)) {
    fertilis_abort("argument", c(
      "A fit does not keep the rates that it was fitted to.",
      i = "Give them again: {.code residuals(fit, rates)}."
    ))
  }
  observed <- rates_to_compare(observed)
  rates <- plain_table(beside_fitted(fitted_curves(object, observed, ...), observed))
  rates$residual <- rates$observed - rates$asfr
  classes <- c("fertilis_residuals", "fertilis_table")
  vctrs::new_data_frame(rates[!names(rates) %in% c("asfr", "observed")], class = classes)
}

#' @export
fitted.fertilis_marital_fit <- fitted.fertilis_fit

#' @export
predict.fertilis_marital_fit <- predict.fertilis_fit

#' @export
residuals.fertilis_marital_fit <- residuals.fertilis_fit

# They may be the rates of only some ages.
rates_to_compare <- function(x) {
  blocks <- asfr_blocks(x, arg = "observed", whole = FALSE)
  from_blocks(blocks$keys, blocks, "asfr")
}

# Marital fertility has one standard for single years and another for five-year groups.
fitted_curves <- function(fit, ages, ...) {
  if (!inherits(fit, "fertilis_marital_fit")) {
    return(model_schedule(fit, ...))
  }
  check_no_dots(...)
  width <- if (!is.null(ages) && all(ages$width == 5)) 5 else 1
  blocks <- row_blocks(plain_table(fit)[keys_before(fit, "level")], as.list(fit)[c("m", "level")])
  marital_rates(blocks, width)
}

# For each of the `curves`, the age groups of its `observed` rates, with the curve's mean in each
# as `asfr` and their own rate as `observed`. A curve is zero outside its ages.
beside_fitted <- function(curves, observed) {
  names(observed) <- names(set_aside_model_key(observed))
  keys <- keys_before(curves, "age")
  shared <- intersect(keys, keys_before(observed, "age"))
  matching_fits(observed, curves, shared)
  curve <- group_rows(plain_table(curves)[keys])
  pairs <- matching_rows(curve$keys, plain_table(observed)[c(shared, "age")], "age")
  groups <- vctrs::vec_slice(plain_table(observed), pairs$observed)
  rows <- split(seq_len(nrow(curves)), group_numbers(curve, nrow(curves)))[pairs$series]
  group <- rep(seq_along(rows), lengths(rows))
  rows <- unlist(rows, use.names = FALSE)
  ends <- pmin((curves$age + curves$width)[rows], (groups$age + groups$width)[group])
  overlap <- pmax(0, ends - pmax(curves$age[rows], groups$age[group]))
  means <- as.vector(rowsum(overlap * curves$asfr[rows], group)) / groups$width
  columns <- list(age = groups$age, width = groups$width, asfr = means)
  columns$observed <- groups[["asfr"]]
  keys <- vctrs::vec_slice(curve$keys, pairs$series)
  from_blocks(keys, row_blocks(keys, columns), "asfr")
}
