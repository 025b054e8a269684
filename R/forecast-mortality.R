#' Forecast death rates and life expectancy, with their uncertainty
#'
#' Draws possible futures of a population's death rates by age and sex. Pass the draws to
#' [life_table()] for life expectancy or to [project_population()] for a population, and then to
#' [draw_quantiles()] for intervals.
#'
#' @section Methods:
#' `"blend"` forecasts life expectancy at birth from the latest 40 years or periods. It blends the
#' gain that other populations have made at the same life expectancy with the population's own
#' trend, which fades with time. Women and men follow one path, and the gap between them tends to
#' its usual size, so they cannot drift apart. The mean rates of the last five years (more, at an
#' age with few deaths) are then moved to each drawn life expectancy, as [mortality_at_e0()] moves
#' them. All ages thus move together, and the interval for the rate at a single age is too narrow.
#'
#' A year in which life expectancy drops far more than it usually varies, as in a pandemic, is
#' passed over with a message. It sets neither the trend nor the starting point. A drop that
#' outlasts three years is taken as real from the fourth.
#'
#' `"lee_carter"` is the model of Lee and Carter (1992), fitted to each sex and to all the years
#' given. Its index of mortality is a random walk whose drift is uncertain. Where `x` has `deaths`
#' and `exposure`, each year's index is set to give that year's deaths, if that is possible in every
#' year. The forecast starts from the fitted rates.
#'
#' `"lee_miller"` sets the index to give each year's life expectancy, and starts from the last
#' observed rates (Lee and Miller 2001). These two methods are implemented as published, so that you
#' can compare with them. They treat a pandemic like any other year, and the sexes may drift apart.
#' They need logarithms, so a rate of zero counts as half the lowest rate seen at its age.
#'
#' `vignette("forecasting")` gives the record of each method.
#'
#' @inheritSection forecast_asfr Learning from other populations
#' @inheritSection forecast_asfr Years
#' @inheritSection forecast_asfr Random numbers
#' @inheritParams forecast_asfr
#' @param x Mortality with a `year`, from age 0, in a shape that [as_mortality()] accepts. Ages may
#'   be single years or groups, and an age may have no deaths.
#' @param method A string: `"blend"`, `"lee_carter"` or `"lee_miller"`.
#' @return A data frame with the keys, then `draw`, `year`, `sex` (if `x` has it), `age`, `width`
#'   and `mx`. A population with too few years, or with a year in which some rates are missing, is
#'   `NA`, with a warning.
#' @references Lee, R. D. and Carter, L. R. (1992). Modeling and forecasting U.S. mortality.
#'   *Journal of the American Statistical Association* 87(419), 659-671.
#'
#'   Lee, R. and Miller, T. (2001). Evaluating the performance of the Lee-Carter method for
#'   forecasting mortality. *Demography* 38(4), 537-549.
#' @seealso [forecast_population()] forecasts fertility, mortality and migration together.
#' @concept Lee-Carter
#' @concept life expectancy forecast
#' @concept longevity
#' @examples
#' past <- expand.grid(age = c(0, 1, seq(5, 90, 5)), year = 2000:2020)
#' past$mx <- (0.0005 + 0.00003 * exp(0.1 * past$age)) * 0.98^(past$year - 2000)
#' future <- forecast_mortality(past, to = 2040, draws = 100, seed = 1)
#' tables <- life_table(future[future$year == 2040, ])
#' draw_quantiles(tables[tables$age == 0, c("draw", "year", "ex")])
#' @export
forecast_mortality <- function(x, to, draws = 1000, seed = NULL, method = "blend", pool = FALSE,
                               by = NULL) {
  check_given(x, to)
  settings <- forecast_settings(to, draws, seed, pool)
  model <- mortality_model(x, check_choice(method, mortality_methods), by, settings, "x")
  keys <- model$series$keys
  ages <- lapply(sexes, function(sex) block_sizes(model$blocks)[last_of_series(model$series, sex)])
  ages <- rowSums(do.call(cbind, ages), na.rm = TRUE)
  check_forecast_size(sum(model$plan$steps * ages) * draws, length(keys) + 6L)

  result <- with_sex_names(cpp_forecast_mortality(model, draws, thread_count()))
  if (!"sex" %in% names(model$blocks$keys)) {
    result$columns$sex <- NULL
  }
  warn_forecasts(keys, model$plan$status)
  if (method != "blend") {
    warn_runaway_rates(keys, result, draws)
  }
  from_draws(keys, result, draws, model$blocks$keys$year, "mortality")
}

warn_runaway_rates <- function(keys, result, draws) {
  high <- high_death_rates(result)
  if (length(high) > 0L) {
    populations <- unique((block_of(result, high) - 1L) %/% draws + 1L)
    fertilis_warn("runaway_rates", c(
      "Some draws reach death rates that no population has had{for_keys(keys, populations)}.",
      i = "This method carries on the trend at each age without limit. {.code method = \"blend\"}
           does not."
    ))
  }
}

mortality_methods <- c("blend", "lee_carter", "lee_miller")
blend_history <- 40L

# A series holds all the sexes of a population. For each sex it has a column of block numbers, and
# one of life expectancies, such as `e0_male`. `e0` is the mean of women and men.
mortality_model <- function(x, method, by, settings, arg) {
  blocks <- death_rate_blocks(x, by, arg)
  dated <- group_rows(blocks$keys[names(blocks$keys) != "sex"])
  tables <- matrix(NA_real_, nrow(dated$keys), length(sexes), dimnames = list(NULL, sexes))
  tables[cbind(group_numbers(dated, nrow(blocks$keys)), blocks$sex + 1L)] <- seq_along(blocks$sex)

  # A year is blank if one of the population's sexes has no rate in it.
  population <- vctrs::vec_group_id(dated$keys[names(dated$keys) != "year"])
  has_sex <- (rowsum(1 * !is.na(tables), population) > 0)[population, , drop = FALSE]
  unrated <- rowSums(has_sex & !blocks$rated[tables] %in% TRUE)
  blank <- unrated > 0
  inform_lacking_sexes(dated$keys, which(blank & unrated < rowSums(has_sex)), arg)
  history <- if (method == "blend") blend_history else Inf
  series <- yearly_series(dated$keys, blank, settings, arg, history)
  row <- series$columns$block
  e0 <- matrix(blocks$e0[tables[row, ]], ncol = length(sexes))
  missing <- any_in_block(series, rowSums(has_sex[row, , drop = FALSE] & is.na(e0)))
  series$columns[sexes] <- lapply(sexes, function(sex) unname(tables[row, sex]))
  series$columns[e0_columns] <- lapply(seq_along(sexes), function(sex) e0[, sex])
  series$columns$e0 <- ifelse(
    is.na(e0[, 1] + e0[, 2]), rowMeans(e0, na.rm = TRUE), (e0[, 1] + e0[, 2]) / 2
  )
  for (sex in sexes) {
    check_series_ages(blocks, series, sex, arg)
  }

  plan <- plan_forecast(series, missing, FALSE, "mortality", settings, arg)
  model <- list(blocks = blocks, series = series, plan = plan)
  model$method <- match(method, mortality_methods) - 1L
  model$world <- experience_of("mortality", model, mortality_experience, settings, arg)
  if (method == "blend") {
    return(without_crises(model, arg))
  }
  inform_zero_rates(blocks, tables[row, ], arg)
  model
}

inform_lacking_sexes <- function(keys, lacking, arg) {
  if (length(lacking) > 0L) {
    fertilis_inform("blank_years", c(
      i = "{.arg {arg}} lacks a {.field sex} that it has in other years{for_keys(keys, lacking)}, so
           these years count as missing. To use them, keep only the sexes that every year has."
    ))
  }
}

e0_columns <- c("e0_female", "e0_male", "e0_total")

# Blocks of complete death rates, with each one's `e0` and whether it was `rated` at all.
death_rate_blocks <- function(x, by, arg) {
  by <- requested_keys(x, by)
  dated <- is.data.frame(x) && "year" %in% standard_names(names(x))
  blocks <- life_table_blocks(x, if (!is.null(by)) union(by, "year"[dated]), arg)
  check_starts_at_birth(blocks, arg)
  given <- blocks$columns[intersect(c("mx", "qx", "lx", "Lx"), names(blocks$columns))]
  blocks$rated <- any_in_block(blocks, Reduce(`|`, lapply(given, Negate(is.na))))
  table <- cpp_life_table(blocks, 1, FALSE, thread_count())$columns
  blocks$e0 <- table$ex[first_positions(blocks)]
  kept <- intersect(c("age", "width", "deaths", "exposure"), names(blocks$columns))
  blocks$columns <- c(blocks$columns[kept], table["mx"])
  blocks
}

without_crises <- function(model, arg) {
  crisis <- which(cpp_crisis_years(model))
  if (length(crisis) > 0L) {
    keys <- vctrs::vec_slice(model$series$keys, block_of(model$series, crisis))
    keys$year <- model$series$columns$year[crisis]
    fertilis_inform("crisis_years", c(
      i = "Life expectancy in {.arg {arg}} drops sharply{for_keys(keys, order(-keys$year))}. Such
           years are taken as a passing crisis, and do not set the trend or the starting point."
    ))
    e0 <- model$series$columns[e0_columns]
    model$series$columns[e0_columns] <- lapply(e0, replace, crisis, NA)
  }
  model
}

inform_zero_rates <- function(blocks, used, arg) {
  zero <- which(blocks$columns$mx == 0)
  zero <- zero[block_of(blocks, zero) %in% used]
  if (length(zero) > 0L) {
    fertilis_inform("zero_rates", c(
      i = "{.arg {arg}} has {length(zero)} rate{?s} of zero, first {at_position(blocks, zero[[1]])}.
           Each counts as half the lowest rate seen at its age."
    ))
  }
}
