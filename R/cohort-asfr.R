#' Fertility of birth cohorts
#'
#' Rearranges the rates of calendar years into the rates of the women born in each year. The sum of
#' a cohort's rates is its completed fertility: the mean number of children that those women really
#' had. Unlike the total fertility rate of a year, it does not fall when births are only put off.
#'
#' @section Method:
#' Women born in 1980 are aged 30 partly in 2010 and partly in 2011. Their rate at 30 is therefore
#' the mean of the rates at 30 in those two years. It is `NA` unless both years are in the table.
#'
#' Five-year age groups in five-year periods are handled in the same way, and give five-year
#' cohorts: `cohort = 1980` is then the women born in 1980-84. `year` must be the start of each
#' period. Yearly rates in age groups are first split into single years of age, as by
#' [graduate_asfr()], with a message.
#'
#' Rates by `age_reached` belong to one cohort already. The cohort's rate at 30 is then the mean of
#' its own rates in the years in which it reaches 30 and 31.
#'
#' @section Cohorts that are still having children:
#' With `complete = TRUE`, [forecast_asfr()] draws the years that are still to come, and each draw
#' completes every cohort in its own way. Compute what you need from the draws, and then call
#' [draw_quantiles()] for an interval. The younger a cohort is, the more of its result is forecast.
#'
#' The past is not filled in. A cohort that was already of childbearing age when the table begins
#' keeps `NA` at its early ages, and so has no completed fertility. Use `cohorts` to leave out such
#' cohorts, and to keep the result small: it has a row for every draw, cohort and age.
#'
#' @inheritParams as_asfr
#' @inheritParams forecast_asfr
#' @param x Fertility rates with a `year`, in a shape that [as_asfr()] accepts. All the years of a
#'   population need the same ages.
#' @param complete `TRUE` or `FALSE`: whether to forecast the ages that the cohorts have not yet
#'   reached.
#' @param cohorts A numeric vector: the years of birth to keep. `NULL` keeps every cohort that is
#'   seen at some age.
#' @param ... Further arguments for [forecast_asfr()], such as `history` or `long_run`.
#' @return A data frame with the keys, then `cohort` (the year of birth), `age`, `width` and `asfr`.
#'   With `complete = TRUE` there is a key `draw` before `cohort`. [schedule_summary()] gives each
#'   cohort's completed fertility, in its column `tfr`.
#' @seealso [tempo_adjust()] for another way to allow for postponement.
#' @concept completed fertility
#' @concept cohort fertility
#' @concept Lexis diagram
#' @examples
#' # Each cohort has 1.8 children, a tenth of a year later than the cohort before it
#' rates <- expand.grid(age = 15:44, year = 1970:2020)
#' peak <- 26 + 0.1 * (rates$year - rates$age - 1950)
#' rates$asfr <- 1.8 * dnorm(rates$age + 0.5, peak, 4)
#' schedule_summary(rates[rates$year == 2000, ])$tfr
#' schedule_summary(cohort_asfr(rates, cohorts = 1970))$tfr
#'
#' completed <- cohort_asfr(rates, complete = TRUE, draws = 200, seed = 1, cohorts = c(1980, 1990))
#' draw_quantiles(schedule_summary(completed))[c("prob", "cohort", "tfr")]
#' @export
cohort_asfr <- function(x, complete = FALSE, draws = 1000, seed = NULL, cohorts = NULL, by = NULL,
                        per = NULL, ...) {
  if (!check_flag(complete)) {
    check_no_dots(...)
  }
  hint <- "Cohorts are followed through the rates of several years. Its columns are "
  long <- long_table_with(x, "asfr", by, "year", hint = hint)
  series <- period_series(lexis_blocks(long, per))
  plan <- plan_cohorts(series, cohorts)
  keys <- series$keys
  populations <- seq_len(nrow(keys))
  future <- list()
  if (complete) {
    future <- forecast_periods(series, plan, draws, seed, ...)
    keys <- future$keys
    populations <- vctrs::vec_match(keys[names(series$keys)], series$keys)
  }
  result <- cpp_cohort_rates(series, plan, populations, future, thread_count())
  result$columns$cohort <- cpp_as_integer(result$columns$cohort)
  from_blocks(keys, result, "asfr")
}

# Single years by age reached already belong to one cohort each, and converting them first would
# blur each cohort with its neighbours.
lexis_blocks <- function(long, per) {
  blocks <- asfr_blocks(long$table, long$by, per, keep_age_reached = TRUE)
  if (!blocks$age_reached) {
    return(blocks)
  }
  if (any(blocks$columns$width > 1)) {
    return(fertility_by_completed_age(blocks, "x"))
  }
  inform_age_reached("x", "each cohort's births were moved half a year younger, which keeps its
                           completed fertility and its mean age.")
  with_age_below(blocks)
}

# Laid out as blocks are, with the `cohort`s of each population. Also its `step`, which is the side
# of its Lexis squares, and the `last_age` at which a square starts.
plan_cohorts <- function(series, cohorts) {
  step <- lexis_steps(series)
  latest <- last_of_series(series, "block")
  first_age <- block_first_ages(series$blocks)[latest]
  last_age <- block_end_ages(series$blocks)[latest] - step

  population <- block_of_each(series)
  follows <- series$columns$gap == step[population]
  check_enough_periods(
    series, any_in_block(series, follows), "no two years or periods in a row",
    "Give yearly rates, or periods as long as the age groups are wide. {.fn interpolate_years} fills
     in the years between, and {.fn group_ages} widens the groups."
  )
  # Two periods in a row show one cohort at each age.
  population <- population[follows]
  ages <- ((last_age - first_age) / step + 1)[population]
  oldest <- series$columns$year[follows] - (step + last_age)[population]
  seen <- vctrs::vec_unique(vctrs::data_frame(
    population = rep(population, ages),
    cohort = as.double(sequence(ages, oldest, step[population]))
  ))
  if (!is.null(cohorts)) {
    seen <- chosen_cohorts(seen, check_numbers(cohorts, whole = TRUE))
  }
  list(
    offsets = c(0L, cumsum(tabulate(seen$population, length(step)))),
    columns = list(cohort = seen$cohort), step = step, last_age = last_age,
    by_age_reached = series$blocks$age_reached
  )
}

# The width of the age groups where the periods are as long, and otherwise one year.
lexis_steps <- function(series) {
  blocks <- series$blocks
  broken <- which(series$columns$year %% 1 != 0)
  if (length(broken) > 0L) {
    fertilis_abort("year", c(
      "{.arg x} has a year that is not whole{for_keys(blocks$keys,
       series$columns$block[[broken[[1]]]])}.",
      i = "Give the year in which each period starts."
    ))
  }
  latest <- last_of_series(series, "block")
  width <- blocks$columns$width[last_positions(blocks)]
  uneven <- any_in_block(blocks, blocks$columns$width != rep(width, block_sizes(blocks)))[latest]
  width <- width[latest]
  shorter <- any_in_block(series, series$columns$gap %% rep(width, block_sizes(series)))
  split <- which((uneven | shorter) & any_in_block(series, series$columns$gap == 1))
  if (length(split) > 0L) {
    fertilis_inform("graduated", c(
      i = "{.arg x} has yearly rates in age groups{for_keys(series$keys, split)}. They were split
           into single years of age, as by {.fn graduate_asfr}."
    ))
  }
  ifelse(uneven | shorter, 1, width)
}

chosen_cohorts <- function(seen, cohorts) {
  if (!any(cohorts %in% seen$cohort)) {
    fertilis_abort("argument", c(
      "None of the {.arg cohorts} is seen in {.arg x}.",
      i = "It has cohorts born from {min(seen$cohort)} to {max(seen$cohort)}."
    ))
  }
  unseen <- as.character(setdiff(cohorts, seen$cohort))
  if (length(unseen) > 0L) {
    fertilis_inform("unseen_cohorts", c(
      i = "No cohort of {.arg x} starts in {unseen}, so the result has no rows for {?it/them}."
    ))
  }
  vctrs::vec_slice(seen, seen$cohort %in% cohorts)
}

# Draws of the periods up to the end of the youngest cohort's childbearing, as a period_series().
forecast_periods <- function(series, plan, draws, seed, ...) {
  ends <- plan$columns$cohort + rep(plan$last_age + plan$step, block_sizes(plan))
  to <- max(ends, last_of_series(series, "year") + series_steps(series))
  keys <- names(series$blocks$keys)
  observed <- from_blocks(series$blocks$keys, series$blocks, "asfr")
  future <- plain_table(forecast_asfr(observed, to, draws, seed, by = keys, per = 1, ...))
  period_series(to_blocks(future, c(keys, "draw"), "asfr", close_ends = TRUE, share_ages = TRUE))
}
