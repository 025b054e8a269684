#' Forecast net migration, with its uncertainty
#'
#' Draws possible futures of a population's rate of net migration: net migrants a year for each
#' person. The result goes into [project_population()] as its `migration`.
#'
#' @section Method:
#' Past migrants are added up over ages and sexes, and divided by the population in the middle of
#' their year or period. The forecast learns from the latest 40 years of these rates.
#'
#' The model has two parts: a level that lasts, and waves around it that pass within a few years.
#' The level starts at only a share of the population's median rate, because in other populations
#' only part of such a rate has lasted. It then halves every 40 years. The size of the waves is the
#' population's own at first, and slowly tends to the usual size. Extreme rates are damped, and none
#' passes 0.1 in either direction. `vignette("forecasting")` gives the model and its record.
#'
#' Each population is forecast on its own, so the net migrants of the world's countries do not add
#' up to zero.
#'
#' @inheritSection forecast_asfr Learning from other populations
#' @inheritSection forecast_asfr Random numbers
#' @inheritParams forecast_asfr
#' @param x Migration in at least three years or periods, in a shape that [as_migration()] accepts:
#'   counts a year, or rates for all ages and both sexes together.
#' @param population A table that [as_population()] accepts, or totals with no `age`, in the unit of
#'   the migrants. Its years should span those of `x`. For a year outside them the nearest count is
#'   used, with a message. It may be `NULL` if `x` holds only rates.
#' @param by A character vector of key columns, of which each table uses those that it has. `NULL`
#'   takes a table's dplyr groups if it has any, and otherwise every column that is not a measure.
#' @return A data frame with the keys, then `draw`, `year` and `migration_rate`. It keeps the step
#'   of the series, and runs from one step after its last year to the last step not after `to`. A
#'   population with too few years is `NA`, with a warning.
#' @seealso [forecast_population()] forecasts fertility, mortality and migration together.
#' @concept migration forecast
#' @examples
#' past <- data.frame(year = 2015:2022, migration = c(410, 620, 380, 350, 300, 90, 280, 700))
#' people <- data.frame(year = c(2015, 2023), population = c(81000, 85500))
#' future <- forecast_migration(past, people, to = 2030, seed = 1)
#' head(draw_quantiles(future))
#' @export
forecast_migration <- function(x, population, to, draws = 1000, seed = NULL, pool = FALSE,
                               by = NULL) {
  check_given(x, population, to)
  settings <- forecast_settings(to, draws, seed, pool)
  check_by_in_tables(by, list(x, population))
  people <- if (!is.null(population)) population_totals(population, by)
  model <- migration_model(x, people, by, settings, "x")
  keys <- model$series$keys
  check_forecast_size(sum(model$plan$steps) * draws, length(keys) + 3L)
  result <- cpp_forecast_migration(model, draws, thread_count())
  warn_forecasts(keys, model$plan$status)
  from_draws(keys, result, draws, model$given_years, "migration")
}

migration_span <- 40

# The series have a column `rate`. `people` is from population_totals().
migration_model <- function(x, people, by, settings, arg) {
  flows <- net_flows(x, by, unique(people$counts$sex), arg)
  if (flows$counted) {
    flows <- flows_of_populations(flows, people, arg)
  }
  blank <- is.na(flows$values$count + flows$values$rate)
  series <- yearly_series(flows$keys, blank, settings, arg, span = migration_span)
  values <- vctrs::vec_slice(flows$values, series$columns$block)
  if (flows$counted) {
    middle <- series$columns$year + series_steps(series)[block_of_each(series)] / 2
    values$rate <- values$rate + values$count / people_at(people, values$population, middle)
  }
  series$columns$rate <- values$rate
  check_past_rates(series, arg)
  missing <- any_in_block(series, !is.finite(values$rate))
  plan <- plan_forecast(series, missing, FALSE, "migration", settings, arg)
  model <- list(series = series, plan = plan, given_years = flows$keys$year)
  model$world <- experience_of("migration", model, migration_experience, settings, arg)
  model
}

# For each population and year, the net `count` and the net `rate` of all ages and sexes, or of the
# one sex that is `counted`.
net_flows <- function(x, by, counted, arg) {
  blocks <- migration_blocks(x, keys_of_table(x, by), arg)
  check_observed(blocks$keys, arg)
  net <- function(measures) {
    given <- intersect(measures, names(blocks$columns))
    signed <- Map(`*`, blocks$columns[given], ifelse(startsWith(given, "emigration"), -1, 1))
    cpp_run_sums(Reduce(`+`, signed, numeric(max(blocks$offsets))), blocks$offsets)
  }
  values <- vctrs::data_frame(count = net(migration_counts), rate = net(migration_rates))
  sex <- blocks$keys[["sex"]]
  alone <- length(counted) == 1L && counted %in% setdiff(sex, "total")
  rows <- if (alone) sex == counted else TRUE
  flows <- sum_over_sexes(vctrs::vec_slice(blocks$keys, rows), vctrs::vec_slice(values, rows), arg)
  rated <- intersect(migration_rates, names(blocks$columns))
  if (length(rated) > 0L && (blocks$by_age || any(flows$parts > 1L))) {
    fertilis_abort("columns", c(
      "{.arg {arg}} has {.field {rated}} by age or sex, which cannot be added up.",
      i = "Give counts of migrants, or one rate for the whole population in each year."
    ))
  }
  c(flows, counted = any(migration_counts %in% names(blocks$columns)))
}

# The `keys` without `sex`, and for each the sums of the `values`, the number of `parts` in them
# and the `sex` that they cover (NA if the table has none). A total is used where a sex is lacking.
sum_over_sexes <- function(keys, values, arg) {
  check_distinct_keys(keys, arg)
  sex <- as.character(keys[["sex"]] %||% rep(NA, nrow(keys)))
  keys <- keys[names(keys) != "sex"]
  group <- vctrs::vec_group_id(keys)
  having <- function(name) group %in% group[sex %in% name]
  paired <- having("female") & having("male")
  used <- ifelse(paired, sex != "total", sex %in% "total" | !having("total"))
  first <- which(used)[match(seq_len(max(group)), group[used])]
  values <- lapply(values, function(value) as.vector(rowsum(value[used], group[used])))
  list(
    keys = vctrs::vec_slice(keys, first), values = vctrs::new_data_frame(values),
    parts = tabulate(group[used]), sex = replace(sex, paired, "total")[first]
  )
}

# The `keys` of the populations, and their `counts`: a row for each `population` and `year`, in that
# order, with the `total` and the `sex` that it covers.
population_totals <- function(population, by) {
  names <- if (is.data.frame(population)) standard_names(names(population))
  if ("population" %in% names && !has_ages(stats::setNames(population, names))) {
    population$age <- "0+"
  }
  totals_of_blocks(population_blocks(population, keys_of_table(population, by), "population"))
}

totals_of_blocks <- function(blocks) {
  totals <- vctrs::data_frame(total = cpp_run_sums(blocks$columns$population, blocks$offsets))
  summed <- sum_over_sexes(blocks$keys, totals, "population")
  keys <- summed$keys[names(summed$keys) != "year"]
  counts <- vctrs::data_frame(
    population = as.vector(vctrs::vec_group_id(keys)),
    year = year_numbers(summed$keys[["year"]] %||% 0, "population"),
    total = summed$values$total, sex = summed$sex
  )
  list(
    keys = vctrs::vec_unique(keys),
    counts = vctrs::vec_slice(counts, order(counts$population, counts$year))
  )
}

# The flows of each of the `people`, whose number joins the `values`.
flows_of_populations <- function(flows, people, arg) {
  if (is.null(people)) {
    fertilis_abort("argument", c(
      "{.arg population} is NULL, but {.arg {arg}} has counts of migrants.",
      i = "Give the population, so that they can be turned into rates."
    ))
  }
  keys <- flows$keys[names(flows$keys) != "year"]
  rows <- vctrs::vec_group_loc(keys)
  matched <- match_tables(stats::setNames(list(people$keys, rows$key), c("population", arg)))
  own <- matched$rows[[arg]]
  warn_copied_counts(list(keys = rows$key, arg = "migration"), people)
  row <- unlist(rows$loc[own])
  run <- rep(seq_along(own), lengths(rows$loc[own]))
  values <- vctrs::vec_slice(flows$values, row)
  values$population <- matched$rows$population[run]
  keys <- vctrs::vec_slice(matched$keys, run)
  keys$year <- flows$keys$year[row]
  counted <- people$counts$sex[match(values$population, people$counts$population)]
  values$count <- values$count * share_of_sex(flows$sex[row], counted, keys, arg)
  list(keys = keys, values = values, counted = TRUE)
}

# The share of migrants of the sex `moved` that belongs to a population of the sex `counted`.
share_of_sex <- function(moved, counted, keys, arg) {
  unlike <- (moved != counted) %in% TRUE
  wrong <- which(unlike & moved != "total")
  if (length(wrong) > 0L) {
    fertilis_abort("sex", c(
      "{.arg {arg}} has only {moved[[wrong[[1]]]]} migrants{for_keys(keys, wrong[[1]])}.",
      i = "Give it the same sexes as {.arg population}, with 0 if none move."
    ))
  }
  ifelse(unlike, 0.5, 1)
}

# The total of each `population` in each `year`, on the straight line between its counts.
people_at <- function(people, population, year) {
  counts <- people$counts
  first <- match(population, counts$population)
  last <- findInterval(population, counts$population)
  held <- pmin(pmax(year, counts$year[first]), counts$year[last])
  far <- which(abs(held - year) > 5)
  if (length(far) > 0L) {
    fertilis_inform("population_held", c(
      i = "{.arg population} has no count near {floor(year[[far[[1]]]])}{for_keys(people$keys,
           unique(population[far]))}, so past migrants are divided by its nearest count. Give its
           earlier years too, if it has changed much."
    ))
  }
  apart <- diff(range(counts$year)) + 1
  before <- findInterval(population * apart + held, counts$population * apart + counts$year)
  after <- pmin(before + 1L, last)
  beyond <- (held - counts$year[before]) / pmax(counts$year[after] - counts$year[before], 1e-9)
  counts$total[before] + beyond * (counts$total[after] - counts$total[before])
}

# Such rates come from migrants in persons beside a population in thousands.
check_past_rates <- function(series, arg) {
  rate <- series$columns$rate
  wrong <- which(is.finite(rate) & abs(rate) > 1)
  if (length(wrong) > 0L) {
    at <- wrong[[1]]
    fertilis_abort("units", c(
      "{.arg {arg}} has {signif(rate[[at]], 3)} net migrants a year for each person in
       {series$columns$year[[at]]}{for_keys(series$keys, block_of(series, at))}.",
      i = "Give the migrants and {.arg population} in the same unit."
    ))
  }
}
