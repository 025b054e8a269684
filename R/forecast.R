# Two years would show a slope and nothing of how far to trust it.
fewest_years <- 3L

#' Forecast fertility rates, with their uncertainty
#'
#' Draws possible futures of a population's rates from its own past. Each draw is a whole path of
#' schedules, so any result computed from the draws carries their uncertainty with it, and
#' [draw_quantiles()] turns that into intervals.
#'
#' @section Method:
#' The total fertility rate and the four leading principal components of the log age pattern each
#' follow a trend that fades, with shocks and noise. Their sizes are estimated from the series and
#' from a prior, which matters more the shorter the series is. The changes are applied to the last
#' observed rates. A last rate of zero starts instead from the age's mean share of births over the
#' last ten years, so an age with no births in those stays at zero.
#'
#' The forecast knows only the rates: not that a fertility transition is about to begin, nor that
#' neighbours move together. `vignette("forecasting")` gives the model, its record and its limits.
#'
#' @section Years:
#' A population needs at least three years, with the same ages in each. The forecast keeps the step
#' of the series, which is the longest that fits all its years: one for annual rates, five for
#' five-year periods. A year may be absent, or have only missing rates: both are gaps, with a
#' message. The result runs from one step after the last year to the last step not after `to`.
#'
#' @section Random numbers:
#' A population's draws depend on `seed`, the values of its keys and its own rates. They do not
#' depend on the other populations, the order of rows or key columns, the type of a key or the
#' number of threads, and a larger `draws` or `to` extends them. So a run can be split by key.
#'
#' @inheritParams as_asfr
#' @param x Fertility rates with a `year`, in a shape that [as_asfr()] accepts.
#' @param to A number: the last year to forecast.
#' @param draws A whole number: how many futures to draw for each population.
#' @param seed A whole number, with which R's random state is neither read nor changed. `NULL`
#'   takes a seed from that state, so that [set.seed()] works.
#' @param history A whole number: how many of the latest years, or periods, to learn from. `Inf`
#'   takes all.
#' @return A data frame with the keys, then `draw`, `year`, `age`, `width` and `asfr`. A population
#'   with too few years, a year with some rates missing or one without births is `NA`, with a
#'   warning.
#' @references Hyndman, R. J. and Ullah, M. S. (2007). Robust forecasting of mortality and fertility
#'   rates: a functional data approach. *Computational Statistics & Data Analysis* 51(10),
#'   4942-4956.
#' @examples
#' past <- pc_schedule(
#'   tfr = c(4.6, 4.1, 3.7, 3.2, 2.9), p1 = c(0.38, 0.38, 0.37, 0.35, 0.34), p3 = 0.2
#' )
#' past$year <- 1995 + 5 * past$id
#' future <- forecast_asfr(past, to = 2050, draws = 200, seed = 1, by = "year")
#' head(draw_quantiles(schedule_summary(future)))
#' plot(future)
#' @export
forecast_asfr <- function(x, to, draws = 1000, seed = NULL, history = 30, by = NULL, per = NULL) {
  check_given(x, to)
  to <- check_number(to)
  draws <- check_number(draws, min = 1, max = .Machine$integer.max, whole = TRUE)
  if (!is.null(seed)) {
    check_number(seed, whole = TRUE)
  }
  if (!identical(history, Inf)) {
    check_number(history, min = fewest_years, whole = TRUE)
  }
  blocks <- dated_blocks(x, by, per)
  series <- yearly_series(blocks, history)
  plan <- plan_forecast(blocks, series, to)
  check_result_size(
    sum(plan$steps * plan$ages) * draws, length(series$keys) + 5L,
    "Ask for fewer {.arg draws} or an earlier {.arg to}, or forecast a few populations at a time:
     the draws will be the same."
  )
  plan$stream <- stream_names(series$keys, seed %||% sample.int(.Machine$integer.max, 1L))

  result <- cpp_forecast(blocks, series, plan, draws, thread_count())
  warn_forecast(series$keys, plan, result$status)
  if (!is.double(blocks$keys$year)) {
    result$columns$year <- cpp_as_integer(result$columns$year)
  }
  keys <- vctrs::vec_rep_each(series$keys, draws)
  keys$draw <- rep(seq_len(draws), nrow(series$keys))
  from_blocks(keys, result, "asfr")
}

# The text that fixes each population's random numbers. It must not depend on how keys are stored.
stream_names <- function(keys, seed) {
  as_text <- function(values) {
    if (is.numeric(values) && !inherits(values, "integer64")) {
      return(sprintf("%.15g", as.double(values) + 0)) # Adding zero turns -0 into 0.
    }
    enc2utf8(as.character(values))
  }
  parts <- lapply(unname(as.list(keys)[sort(names(keys), method = "radix")]), as_text)
  rep_len(do.call(paste, c(list(as_text(seed)), parts, sep = "\x1f")), nrow(keys))
}

warn_forecast <- function(keys, plan, draw_status) {
  status <- plan$status
  held <- matrix(draw_status == status_codes[["adjusted"]], ncol = length(status))
  status[colSums(held) > 0] <- status_codes[["adjusted"]]
  warn_statuses(
    keys, status,
    missing = "{?has/have} missing rates (leave out those years, or those ages in every year),
               so {?its/their} forecast is NA",
    infeasible = "{?has/have} fewer than three years or a year without births, so {?its/their}
                  forecast is NA",
    adjusted = "{?has/have} draws in which a rate was held at 1",
    unit = "population"
  )
}
