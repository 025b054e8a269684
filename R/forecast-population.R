#' Forecast a population, with its uncertainty
#'
#' Goes from a population's history to intervals for its future in one call. It forecasts fertility,
#' mortality and migration, projects the population under each draw, and returns quantiles.
#'
#' @section Method:
#' The forecast starts from the latest year of `population`, and learns from the rates before that
#' year. Later rates are left out, with a message. The draws are those that [forecast_asfr()],
#' [forecast_mortality()] and [forecast_migration()] give with the same `seed`, and each is
#' projected as [project_population()] would project it. Call those four yourself to mix forecasts
#' with assumptions of your own, or to choose another method for mortality.
#'
#' The tables are matched on the keys that they share, as in [project_population()]. A series of
#' rates needs at least three years. It may have gaps, and may end some years before the
#' population's year; both give a message.
#'
#' Only one population's draws are held at a time, so memory does not grow with the number of
#' populations unless you ask for the draws. `vignette("forecasting")` gives the models, their
#' record and their limits.
#'
#' @section Sums of populations:
#' Quantiles cannot be added up, because the populations will not all be high at once. Ask for
#' `total = TRUE`, which adds them up in each draw. The rates of the sum are those of its parts,
#' weighted by the people at each age at the start of the step. Populations share part of their
#' shocks. The built-in share is that of the world's countries, so use `pool = TRUE` for the regions
#' of one country.
#'
#' @inheritSection forecast_asfr Learning from other populations
#' @inheritParams forecast_asfr
#' @inheritParams project_population
#' @param population A table that [as_population()] accepts, with a `year`, from age 0, in single
#'   years or five-year groups. Its earlier years are used to turn past migrants into rates.
#' @param fertility Past fertility by year, as [forecast_asfr()] takes it.
#' @param mortality Past mortality by year, as [forecast_mortality()] takes it.
#' @param migration Past migration by year, as [forecast_migration()] takes it. `NULL` assumes that
#'   nobody migrates, which makes the intervals too narrow for most places.
#' @param to A number: the last year, a whole number of steps after the population's latest.
#' @param probs A numeric vector of probabilities, from 0 to 1. `NULL` returns the draws themselves.
#' @param output A string: `"summary"` for totals and rates, or `"population"` for counts by age and
#'   sex.
#' @param total `TRUE` or `FALSE`: whether to return the sum of all the populations instead of each
#'   one.
#' @return A data frame with the keys, then `prob` (or `draw`), then the columns that
#'   [project_population()] gives for that `output`. The summary also has `e0_female` and `e0_male`,
#'   the life expectancies at birth in the step that starts in each year. Each value is a separate
#'   quantile, so a row does not describe any one future, and counts by age do not add up to the
#'   same quantile of the total.
#' @concept probabilistic population projection
#' @concept stochastic forecast
#' @concept prediction interval
#' @examplesIf requireNamespace("wpp2019", quietly = TRUE)
#' kenya <- forecast_population(
#'   wpp("population", "Kenya"), wpp("fertility", "Kenya"), wpp("mortality", "Kenya"),
#'   wpp("migration", "Kenya"),
#'   to = 2060, draws = 200, seed = 1
#' )
#' kenya[kenya$year == 2050, c("prob", "population", "tfr", "e0_female")]
#' @export
forecast_population <- function(population, fertility, mortality, migration = NULL, srb = 1.05, to,
                                draws = 1000, seed = NULL, probs = c(0.1, 0.5, 0.9),
                                output = "summary", pool = FALSE, total = FALSE, by = NULL,
                                per = NULL, long_run = NULL) {
  check_given(population, fertility, mortality, to)
  settings <- forecast_settings(to, draws, seed, pool)
  probs <- if (!is.null(probs)) unique(check_numbers(probs, min = 0, max = 1))
  by_age <- check_choice(output, c("summary", "population")) == "population"
  check_flag(total)
  check_by_in_tables(by, list(population, fertility, mortality, migration, srb))

  people <- population_input(population, by, dated = TRUE)
  settings$origin <- forecast_origin(people)
  models <- list(
    fertility = fertility_model(
      without_men(fertility), usual_history, keys_of_table(fertility, by), per, long_run, settings,
      "fertility"
    ),
    mortality = mortality_model(
      mortality, "blend", keys_of_table(mortality, by), settings, "mortality"
    )
  )
  if (!is.null(migration)) {
    totals <- totals_of_blocks(people$blocks)
    if (!people$by_sex) {
      totals$counts$sex <- "female"
    }
    models$migration <- migration_model(migration, totals, by, settings, "migration")
  }
  srb <- number_input(srb, "srb", by, dated = TRUE, min = 0, max = highest_srb)
  inputs <- forecast_inputs(people, models, srb, settings$to)
  inputs$sums <- projection_sums(inputs$projections, if (total) names(people$keys))
  check_population_forecast_size(inputs, by_age, draws, probs)

  result <- cpp_forecast_population(inputs, by_age, draws, sort(as.double(probs)), thread_count())
  signal_population_forecast(inputs, result$status)
  if (by_age) {
    result <- with_sex_names(result)
  }
  kind <- if (by_age) "population" else "projection_summary"
  if (is.null(probs)) {
    return(from_draws(inputs$sums$keys, result, draws, people$blocks$keys$year, kind))
  }
  from_quantiles(inputs$sums$keys, result, probs, people$blocks$keys$year)
}

# The `keys` of the populations, and the latest `year` of each.
forecast_origin <- function(people) {
  check_observed(people$blocks$keys, "population")
  latest <- people$years[people$offsets[-1L]][people$series]
  list(keys = people$keys, year = apply(matrix(latest, ncol = 3L), 1L, max, na.rm = TRUE))
}

# What src/forecast_draws.h reads. Each series' last rates stand in for its forecast, so that keys
# are matched and ages are chosen exactly as in a projection.
forecast_inputs <- function(people, models, srb, to) {
  fertility <- models$fertility
  check_all_births(fertility$series$keys)
  mortality <- models$mortality
  last_tables <- unlist(lapply(sexes, last_of_series, series = mortality$series))
  stand_ins <- list(
    population = people,
    fertility = stand_in(fertility$blocks, last_of_series(fertility$series, "block"), "fertility"),
    mortality = stand_in(mortality$blocks, last_tables[!is.na(last_tables)], "mortality"),
    srb = srb
  )
  if (!is.null(models$migration)) {
    stand_ins$net_rate <- new_input(models$migration$series$keys, FALSE, "migration")
  }
  inputs <- projection_inputs(stand_ins, NULL, to, NULL)
  followed_block <- function(input) only_blocks(input, input$female)
  series_of_table <- rep(seq_len(nrow(mortality$series$keys)), 3L)[!is.na(last_tables)]
  followed <- list(
    fertility = followed_block(inputs$fertility),
    mortality = series_of_table[followed_block(inputs$mortality)]
  )
  followed$migration <- inputs[["net_rate"]]$rows
  c(
    inputs[c("projections", "population", "srb")],
    list(models = models, followed = followed, graduation = graduation_methods[[1]])
  )
}

# An input that holds the blocks `numbers` at all times.
stand_in <- function(blocks, numbers, arg) {
  undated <- list(
    keys = blocks$keys[names(blocks$keys) != "year"], offsets = blocks$offsets,
    columns = blocks$columns, age_reached = FALSE
  )
  blocks_input(slice_blocks(undated, numbers), dated = FALSE, arg)
}

# The `keys` of the result, and the projections that each adds up: places offsets[i] + 1 to
# offsets[i + 1] of `members`. Those differ only in the keys `over`.
projection_sums <- function(projections, over) {
  keys <- projections$keys
  kept <- keys[setdiff(names(keys), over)]
  number <- vctrs::vec_group_id(kept)
  first <- match(number, number)
  unlike <- which(projections$grid_number != projections$grid_number[first])
  if (length(unlike) > 0L) {
    fertilis_abort("ages", c(
      "The populations cannot be added up, because their latest years or age groups differ.",
      x = "They differ{for_keys(keys, c(first[[unlike[[1]]]], unlike[[1]]))}.",
      i = "Give them the same latest year, and the same ages in {.arg population} and
           {.arg mortality}."
    ))
  }
  # The order of the keys, and not of the rows, fixes the last digits of a sum.
  members <- order(number, stream_names(keys, ""), method = "radix")
  list(keys = vctrs::vec_unique(kept), offsets = c(0L, cumsum(tabulate(number))), members = members)
}

check_population_forecast_size <- function(inputs, by_age, draws, probs) {
  all <- inputs$projections
  rows <- (all$steps + 1) * if (by_age) all$sexes * all$shown_groups else 1
  rows <- rows[inputs$sums$members[inputs$sums$offsets[-1L]]]
  measures <- if (by_age) 1L else 14L
  check_result_size(max(rows) * draws, measures, "Ask for fewer {.arg draws}.")
  check_result_size(
    sum(rows) * if (is.null(probs)) draws else length(probs), length(all$keys) + measures + 5L,
    "Ask for a few {.arg probs} in place of the draws, or for {.code output = \"summary\"}."
  )
}

# `status` has a value for each block of the result. Each fault is named for the table that has it.
signal_population_forecast <- function(inputs, status) {
  status <- matrix(status, ncol = nrow(inputs$sums$keys))[1L, ]
  limited <- status == status_codes[["on_bound"]]
  if (any(limited)) {
    fertilis_inform("emigration_limited", c(
      i = "In some draws emigration was limited to the size of a
           cohort{for_keys(inputs$sums$keys, which(limited))}."
    ))
  }
  if (any(status[!limited] > 0L)) {
    faulty <- Map(function(model, used) any(model$plan$status[used] > 0L), inputs$models,
                  inputs$followed)
    tables <- c(names(Filter(isTRUE, faulty)), if (!any(unlist(faulty))) c("population", "srb"))
    warn_forecasts(
      inputs$sums$keys, replace(status, limited, 0L),
      missing = paste0(
        "{?has/have} missing values, too few years or no births in `",
        paste(tables, collapse = "` or `"), "`, so {?its/their} forecast is NA"
      ),
      adjusted = "{?has/have} draws in which a fertility rate was held at 1"
    )
  }
}

# The table of a `result` that has a block for each of the `keys` and each of the sorted `probs`.
from_quantiles <- function(keys, result, probs, given_years) {
  table <- from_draws(keys, result, length(probs), given_years, "quantiles")
  place <- match(sort(probs), probs)[table$draw]
  population <- (block_of(result, seq_len(nrow(table))) - 1L) %/% length(probs)
  table$draw <- probs[place]
  names(table)[names(table) == "draw"] <- "prob"
  if (is.unsorted(probs)) vctrs::vec_slice(table, order(population, place)) else table
}
