#' Forecast fertility rates, with their uncertainty
#'
#' Draws possible futures of a population's rates, from its own past and from what other populations
#' have shown. Each draw is a whole path of schedules, so any result computed from the draws carries
#' their uncertainty with it, and [draw_quantiles()] turns that into intervals.
#'
#' @section Method:
#' A high total fertility rate (TFR) falls as it has elsewhere at the same level, and a low one
#' tends to a long-run level. The mean age at childbearing moves as it has elsewhere at the same
#' TFR, which at low fertility means that births come later. The population's own departure from
#' these trends fades with time. Shocks and noise are added, whose sizes are estimated from the
#' series and from a prior, which matters more the shorter the series is.
#'
#' The age pattern starts from the last observed rates, and changes along its four leading principal
#' components. A last rate of zero starts instead from the age's share of births over the last ten
#' years, so an age with no births in those stays at zero. `vignette("forecasting")` gives the
#' model, its record and its limits.
#'
#' @section Counts:
#' Where `x` has `births` and `exposure`, they must count persons, not thousands. The forecast then
#' allows for the Poisson noise in past years, and a year may have no births. The draws are the
#' rates that would be observed, with that noise, if the exposure stayed as in the last year. Leave
#' these two columns out to forecast from `asfr` alone.
#'
#' @section Learning from other populations:
#' With `pool = FALSE`, the usual trends are built in. They were learnt from the United Nations
#' estimates for 201 countries from 1950 to 2020. With `pool = TRUE` the same code learns them from
#' the populations in the call. Use that when you test the forecast on the past, since such a test
#' must not see later data, and for the regions of one country, which move together more closely
#' than countries do.
#'
#' @section Years:
#' A population needs at least three years, with the same ages in each. The forecast keeps the step
#' of the series, which is the longest that fits all its years: one for annual rates, five for
#' five-year periods. A year may be absent, or have only missing rates: both are gaps, with a
#' message. The result runs from one step after the last year to the last step not after `to`.
#'
#' @section Random numbers:
#' Part of each shock is shared by all populations and comes from `seed` alone. You can therefore
#' add up populations within a draw: draw 7 of one belongs with draw 7 of another. The rest comes
#' from `seed` and the values of the population's keys. The draws do not depend on the order of rows
#' or key columns, the type of a key or the number of threads. A larger `draws` or `to` adds to them
#' without changing those that you had. Without `pool` they do not depend on the other populations
#' either, so a run can be split by key.
#'
#' @inheritParams as_asfr
#' @param x Fertility rates with a `year`, in a shape that [as_asfr()] accepts.
#' @param to A number: the last year to forecast.
#' @param draws A whole number: how many futures to draw for each population.
#' @param seed A whole number that makes the draws repeatable. R's own random state is then neither
#'   read nor changed. `NULL` takes a seed from that state, so that [set.seed()] works.
#' @param history A whole number: how many of the latest years, or periods, to learn from. `Inf`
#'   takes all.
#' @param pool `TRUE` or `FALSE`: whether to learn the usual trends from the populations in the
#'   call, in place of the built-in experience of the world.
#' @param long_run A number: the TFR that low fertility tends to. `NULL` takes 1.6. The level is
#'   uncertain, and this is its median. In four draws out of five, the level lies between 0.83 and
#'   1.21 times this number.
#' @return A data frame with the keys, then `draw`, `year`, `age`, `width` and `asfr`. A
#'   population's result is `NA`, with a warning, if it has too few years, or a year in which some
#'   rates are missing or all are zero.
#' @references Hyndman, R. J. and Ullah, M. S. (2007). Robust forecasting of mortality and fertility
#'   rates: a functional data approach. *Computational Statistics & Data Analysis* 51(10),
#'   4942-4956.
#' @seealso [forecast_population()] forecasts fertility, mortality and migration together.
#' @concept fertility forecast
#' @concept probabilistic projection
#' @examples
#' past <- pc_schedule(
#'   tfr = c(4.6, 4.1, 3.7, 3.2, 2.9), p1 = c(0.38, 0.38, 0.37, 0.35, 0.34), p3 = 0.2
#' )
#' past$year <- 1995 + 5 * past$id
#' future <- forecast_asfr(past, to = 2050, draws = 200, seed = 1, by = "year")
#' head(draw_quantiles(schedule_summary(future)))
#' plot(future)
#' @export
forecast_asfr <- function(x, to, draws = 1000, seed = NULL, history = 30, by = NULL, per = NULL,
                          pool = FALSE, long_run = NULL) {
  check_given(x, to)
  settings <- forecast_settings(to, draws, seed, pool)
  model <- fertility_model(x, check_history(history), by, per, long_run, settings, "x")
  keys <- model$series$keys
  ages <- block_sizes(model$blocks)[last_of_series(model$series, "block")]
  check_forecast_size(sum(model$plan$steps * ages) * draws, length(keys) + 5L)

  result <- cpp_forecast_fertility(model, draws, thread_count())
  status <- model$plan$status
  held <- matrix(result$status == status_codes[["adjusted"]], ncol = length(status))
  status[colSums(held) > 0] <- status_codes[["adjusted"]]
  warn_fertility_forecast(keys, status)
  from_draws(keys, result, draws, model$blocks$keys$year, "asfr")
}

usual_long_run <- 1.6
usual_history <- 30L

fertility_model <- function(x, history, by, per, long_run, settings, arg) {
  long_run <- check_number(long_run %||% usual_long_run, min = 0.5, max = 8, arg = "long_run")
  hint <- "A forecast needs rates by year. Its columns are "
  long <- long_table_with(x, "asfr", by, "year", arg = arg, hint = hint)
  blocks <- asfr_blocks(long$table, long$by, per, arg)
  blank <- !any_in_block(blocks, !is.na(blocks$columns$asfr))
  series <- yearly_series(blocks$keys, blank, settings, arg, history)
  block <- series$columns$block
  check_series_ages(blocks, series, "block", arg)

  counted <- has_birth_counts(blocks, series, arg)
  counted_years <- block[rep(counted, block_sizes(series)) & !blank[block]]
  blocks <- without_empty_ages(blocks, counted_years, arg)
  totals <- cpp_run_sums(blocks$columns$asfr, blocks$offsets)[block]
  # Among few women a year may pass without a birth, but rates of zero are a fault.
  barren <- ifelse(counted, !any_in_block(series, totals > 0), any_in_block(series, totals %in% 0))
  missing <- any_in_block(series, is.na(totals))
  plan <- plan_forecast(series, missing, barren & !missing, "fertility", settings, arg)
  model <- list(blocks = blocks, series = series, plan = plan, counted = counted)
  model$long_run <- long_run
  model$world <- experience_of("fertility", model, fertility_experience, settings, arg)
  model
}

# Which series have `births` and `exposure` throughout.
has_birth_counts <- function(blocks, series, arg) {
  births <- blocks$columns[["births"]]
  exposure <- blocks$columns[["exposure"]]
  if (is.null(births) || is.null(exposure)) {
    return(logical(nrow(series$keys)))
  }
  counted <- !any_in_block(series, any_in_block(blocks, is.na(exposure))[series$columns$block])
  last <- last_of_series(series, "block")
  few <- cpp_run_sums(births, blocks$offsets)[last] < 1000
  doubtful <- which(counted & few & any_in_block(blocks, births %% 1)[last])
  if (length(doubtful) > 0L) {
    fertilis_inform("fractional_births", c(
      i = "{.arg {arg}} has few {.field births}, and not whole numbers{for_keys(series$keys,
           doubtful)}. They are taken as persons, which widens the intervals. If they are
           thousands, multiply them and {.field exposure} by 1,000."
    ))
  }
  counted
}

# In the blocks `used`, an age without women has had no births.
without_empty_ages <- function(blocks, used, arg) {
  empty <- which(is.na(blocks$columns$asfr) & blocks$columns[["exposure"]] %in% 0)
  empty <- empty[block_of(blocks, empty) %in% used]
  if (length(empty) > 0L) {
    fertilis_inform("empty_ages", c(
      i = "{.arg {arg}} has no women in {length(empty)} cell{?s}, first
           {at_position(blocks, empty[[1]])}. The rate there is taken as 0."
    ))
    blocks$columns$asfr[empty] <- 0
  }
  blocks
}

warn_fertility_forecast <- function(keys, status) {
  warn_forecasts(
    keys, status,
    infeasible = "{?has/have} fewer than three years or a year without births, so {?its/their}
                  forecast is NA",
    adjusted = "{?has/have} draws in which a rate was held at 1"
  )
}
