#' Fit a model schedule to fertility rates
#'
#' Finds the parameters with which a model comes closest to each schedule of rates. You do not need
#' to give starting values. A rate for an age group is compared with the mean of the model's single
#' years in that group. [model_schedule()] turns the parameters back into rates.
#'
#' @section Models:
#' Each model is `tfr` times a pattern that adds up to 1 over its ages. The names in brackets are
#' its other parameters. A formula in the age \eqn{x} is evaluated at the middle of each year of
#' age.
#'
#' * `"coale_trussell"` (`a0`, `k`, `m`): the share of women married times the fertility of the
#'   married, at ages 12 to 49; see [coale_trussell()]. The curve changes abruptly at `a0 = 15`, so
#'   a fit searches on both sides of that value, with `a0` from 0 to 40, `k` from 0.02 to 100,000
#'   and `m` from -5 to 20.
#' * `"gompertz"` (`alpha`, `beta`): Brass's relational model. The share of fertility reached by
#'   exact age \eqn{x} is \eqn{\exp(-\exp(-\alpha - \beta Y(x)))}, where \eqn{Y} is Booth's
#'   standard, and is 1 at age 50.
#' * `"hadwiger"` (`b`, `c`): \eqn{(c/x)^{3/2} \exp(-b^2 (c/x + x/c - 2))}, with mean \eqn{c}.
#' * `"gamma"` (`b`, `c`, `d`): \eqn{(x - d)^{b - 1} \exp(-(x - d)/c)} above age \eqn{d}, with
#'   \eqn{b > 1}.
#' * `"beta"` (`a`, `b`, `alpha`, `beta`): \eqn{(x - \alpha)^{a - 1} (\beta - x)^{b - 1}} between
#'   ages \eqn{\alpha} and \eqn{\beta}, with \eqn{a > 1} and \eqn{b > 1}.
#' * `"peristera_kostaki"` (`mu`, `sigma1`, `sigma2`): model 1 of Peristera and Kostaki,
#'   \eqn{\exp(-(x - \mu)^2 / \sigma^2)}, where \eqn{\sigma} is `sigma1` up to the peak at \eqn{\mu}
#'   and `sigma2` after it.
#' * `"quadratic_spline"` (`alpha`, `p`, `h`): Schmertmann's five parabolas, which start at age
#'   `alpha`, peak at `p` and have fallen by half at `h`.
#' * `"pc"` (`a1`, `a2`, `a3`): a mean schedule plus principal components, whose scores set the
#'   level too. Its methods, and its arguments `basis` and `negative`, are in [pc_schedule()].
#'
#' Except for Coale-Trussell and `"pc"`, a fitted curve covers the same ages as the data. The result
#' records them as `first_age` and `last_age`.
#'
#' @section Methods:
#' `"least_squares"` minimises the sum of squared errors in the rates, each weighted by the width of
#' its group. The level is fitted too, so `tfr` is near the observed total but not equal to it.
#'
#' `"moments"` is for the Coale-Trussell model only. It matches the total, mean age, standard
#' deviation and `r1` of [schedule_summary()]. Often no schedule of the model has all four. The
#' nearest one is then returned, with `converged = FALSE`.
#'
#' @section Bounds:
#' Each parameter is kept within limits, and a fit that ends at one of them has `on_bound = TRUE`.
#' It is the best curve within the limits, so you can use its rates, but you should not interpret
#' its parameters. For example, a gamma curve is always skewed to the right. Fitted to a symmetric
#' schedule, it gets as close to a normal curve as it can, with a huge `b` and with `d` far below
#' zero. Coale-Trussell may end with a huge `k`, where the share married rises in a straight line. A
#' beta curve with `a` or `b` near 1 starts or ends in a sudden drop. Do not round its `alpha` or
#' `beta`, since that can change the rate for the whole year of age in which the drop falls.
#'
#' @section Standard errors:
#' Least squares gives the sampling error of each estimate, by the delta method, if `x` says how
#' uncertain its rates are. If `x` has a column `asfr_se`, as the result of [survey_asfr()] does,
#' those standard errors are used. Otherwise, if it has a column `exposure`, the births are taken to
#' be Poisson counts. Errors at different ages are taken to be independent. The standard errors
#' cover chance alone. They do not cover the misfit of the model, which in a national population is
#' far larger.
#'
#' Standard errors that would mislead are withheld. The delta method assumes that an estimate
#' changes in proportion to small changes in the rates. To test that, each schedule is fitted 16
#' more times, with every rate moved up or down by its standard error. If a parameter strays from
#' the values that the method predicts by more than 0.6 of its standard error (as a root mean
#' square), that standard error is given as `NA`, with a message. This happens with few births,
#' beside the jump of the Coale-Trussell model, and where two different curves fit about equally
#' well. The parameters of a fit on a bound have no standard errors either.
#'
#' @section Ages without births:
#' Some curves start or end at a fixed age. Such a curve may miss ages at which women do have
#' births. An age group counts as missed if the curve gives it less than a hundredth of its observed
#' rate. You get a warning if the missed groups hold more than 0.5% of the observed total.
#'
#' @inheritParams as_asfr
#' @param model A string: one of the models below.
#' @param method A string: one of the methods below. `NULL` is the model's default.
#' @param ... Arguments of the model, by name.
#' @return A data frame with one row for each schedule: the keys, `model`, its parameters, then
#' \describe{
#'   \item{`tfr`}{the total fertility rate of the fitted curve}
#'   \item{`error`}{the sum of absolute errors over the sum of rates, each weighted by its width}
#'   \item{`converged`, `on_bound`}{whether the search found a solution, and whether that is on a
#'     bound of a parameter. A fit that has not converged, or is on a bound, gives a warning}
#'   \item{`tfr_se` and the like}{standard errors, where `x` has `asfr_se` or `exposure`}
#'   \item{`first_age`, `last_age`}{the first and last single years of age that the curve covers}
#' }
#' The results are `NA`, with a warning, for a schedule that has a missing rate, no births, or fewer
#' age groups than the model has parameters (counting `tfr`). If `x` has a key named `model`, it is
#' renamed `source_model`.
#' @references
#' Booth, H. (1984). Transforming Gompertz's function for fertility analysis. *Population Studies*
#' 38(3), 495-506.
#'
#' Hoem, J. M. and others (1981). Experiments in modelling recent Danish fertility curves.
#' *Demography* 18(2), 231-244.
#'
#' Peristera, P. and Kostaki, A. (2007). Modeling fertility in modern populations. *Demographic
#' Research* 16(6), 141-194.
#'
#' Schmertmann, C. P. (2003). A system of model fertility schedules with graphically intuitive
#' parameters. *Demographic Research* 9(5), 81-110.
#' @seealso [compare_models()] to choose a model, [plot.fertilis_fit()] to see a fit.
#' @concept curve fitting
#' @concept Coale-Trussell
#' @concept relational Gompertz
#' @concept Hadwiger
#' @concept Peristera-Kostaki
#' @concept quadratic spline
#' @examples
#' india <- fertilis_data("india_1971")
#' fit <- fit_schedule(india, "coale_trussell")
#' fit
#' model_schedule(fit, width = 5)
#'
#' india$exposure <- 2000
#' fit_schedule(india, "hadwiger")
#' @export
fit_schedule <- function(x, model, method = NULL, ..., by = NULL, per = NULL) {
  models <- schedule_models()
  chosen <- models[[check_choice(if (!missing(model)) model, names(models), arg = "model")]]
  method <- check_choice(method %||% chosen$methods[[1]], chosen$methods, arg = "method")
  arguments <- model_arguments(list(chosen), ...)
  blocks <- asfr_blocks(x, by, per, also = "asfr_se")
  result <- fit_blocks(blocks, chosen, method, arguments)
  rlang::exec(warn_statuses, blocks$keys, result$status, !!!chosen$reasons)
  warn_unfitted_births(blocks$keys, result$quality$unfitted, model)
  estimates <- seq_len(match("tfr", names(result$columns)))
  result$columns <- c(
    list(model = rep(model, nrow(blocks$keys))),
    result$columns[estimates],
    result$quality[c("error", "converged", "on_bound")],
    result$columns[-estimates]
  )
  from_blocks(set_aside_model_key(blocks$keys), result, "fit")
}

#' Compare how well models fit
#'
#' Fits each model by its default method, as [fit_schedule()] does, and measures its errors.
#'
#' `chi_square` is the measure of Sivamurthy and Sivamurthy (2009): the sum over age groups of
#' \eqn{(o - f)^2 / f}, with observed and fitted rates \eqn{o} and \eqn{f} per 1,000 women. Groups
#' in which the model has no births are left out of it, though they count in `error`. It is a
#' distance and not a test statistic, and one fitted rate near zero can dominate it. Choose between
#' models by `error`, which is the sum of the absolute errors over the sum of the rates.
#'
#' @inheritParams fit_schedule
#' @param models A character vector of the models of [fit_schedule()]. `NULL` takes all of them.
#' @return A data frame with a row for each schedule and model: the keys, then `model`, `error`,
#'   `chi_square`, `converged` and `on_bound`. A fit on a bound gives no warning here, since only
#'   its curve is used.
#' @concept goodness of fit
#' @examples
#' compare_models(fertilis_data("india_1971"))
#' plot(compare_models(fertilis_data("world_2001"), c("coale_trussell", "gompertz", "beta")))
#' @export
compare_models <- function(x, models = NULL, ..., by = NULL, per = NULL) {
  known <- schedule_models()
  blocks <- asfr_blocks(x, by, per)
  blocks$columns[c("exposure", "asfr_se")] <- NULL
  models <- models %||% names(known)
  for (name in if (length(models) > 0L) as.list(models) else list(models)) {
    check_choice(as.vector(name), names(known), arg = "models")
  }
  models <- unique(as.character(models))
  arguments <- model_arguments(known[models], ...)
  fits <- lapply(known[models], function(model) {
    fit <- fit_blocks(blocks, model, model$methods[[1]], arguments)
    vctrs::new_data_frame(c(fit$quality, list(status = fit$status)))
  })
  count <- nrow(blocks$keys)
  by_schedule <- order(rep(seq_len(count), length(models)))
  rows <- vctrs::vec_slice(vctrs::vec_rbind(!!!fits, .names_to = "model"), by_schedule)
  measures <- c("model", "error", "chi_square", "converged", "on_bound")
  result <- list(offsets = (0:count) * length(models), columns = rows[measures])
  table <- from_blocks(set_aside_model_key(blocks$keys), result, "model_comparison")
  rows$status[rows$on_bound] <- status_codes[["ok"]]
  warn_statuses(table[c(keys_before(table, "model"), "model")], rows$status, unit = "fit")
  table
}

# What the model's `fit` returns, with the columns that say how good the fits are as `quality`.
fit_blocks <- function(blocks, model, method, arguments) {
  result <- call_model(model$fit, list(blocks, method), arguments)
  fitted <- result[["fitted"]] %||%
    call_model(model$generate, list(row_blocks(blocks$keys, result$columns)), arguments)
  errors <- cpp_fit_errors(result[["observed"]] %||% blocks, fitted, thread_count())
  result$offsets <- errors$offsets
  result$quality <- c(errors$columns, list(
    converged = has_converged(result$status),
    on_bound = result$status == status_codes[["on_bound"]]
  ))
  result
}

# Real schedules have a few births beyond the ends of any curve. This share of them is more.
most_unfitted <- 0.005

warn_unfitted_births <- function(keys, unfitted, model) {
  rows <- which(unfitted > most_unfitted)
  if (length(rows) > 0L) {
    share <- paste0(if (length(rows) > 1L) "up to ", signif(100 * max(unfitted[rows]), 2), "%")
    warn_verbatim("unfitted", c(
      paste0(
        "The ", model, " curve gives no births at ages that have ", share, " of them",
        for_keys(keys, rows), "."
      ),
      i = "Do not use its rates at those ages. compare_models() helps to choose another model."
    ))
  }
}

has_converged <- function(status) {
  !status %in% status_codes[c("missing", "infeasible", "not_converged")]
}

# Rates made by several models have a key `model`, and a fit to them has its own.
set_aside_model_key <- function(keys) {
  if ("model" %in% names(keys)) {
    names(keys)[names(keys) == "model"] <- unused_name("source_model", names(keys))
  }
  keys
}

unused_name <- function(name, taken) {
  make.unique(c(taken, name), sep = "_")[[length(taken) + 1L]]
}
