# Rates by year whose level and timing wander, keyed by `country`. Set the seed first.
wandering_rates <- function(countries = "A", years = 1991:2020, age = 15:49, wander = 0.02) {
  do.call(rbind, lapply(countries, function(country) {
    by_year <- function(steps) rep(cumsum(steps), each = length(age))
    level <- 0.12 * exp(by_year(stats::rnorm(length(years), 0, wander)))
    peak <- 27 + by_year(stats::rnorm(length(years), 0.1, 0.03))
    asfr <- level * exp(-0.5 * ((age - peak) / 5.5)^2)
    data.frame(country, year = rep(years, each = length(age)), age, asfr)
  }))
}

# The data of one layer of a chart, which must draw without complaint.
drawn_layer <- function(chart, layer = 1L) {
  testthat::expect_silent(ggplot2::ggplot_build(chart))$data[[layer]]
}

# Draws of the TFR in year `to` by the model in the vignette, for a TFR that stays under 1.8, where
# the world's decline is the curve `decline`. It uses matrices, and simulates year by year.
reference_tfr_draws <- function(years, tfr, to, step, decline, count = 40000) {
  tendency <- function(level, long_run) {
    tfr <- 10 * stats::plogis(level)
    pull <- ifelse(tfr < long_run, 0.02, 0.035)
    drift <- pmax(pull * log(long_run / tfr), pmin(decline(tfr), 0))
    list(drift = drift / (1 - tfr / 10), pull = pull * (drift == pull * log(long_run / tfr)))
  }
  seen <- stats::qlogis(tfr / 10)
  fits <- t(apply(expand.grid(-3:3, -3:3, -3:3), 1, function(z) {
    sd <- c(0.005, 0.02, 0.024) * exp(z * c(1, 0.5, 0.3))
    state <- c(seen[[1]], 0)
    covariance <- diag(sd[-2]^2)
    weight <- exp(-sum(z^2) / 2)
    for (t in seq_along(years)[-1]) {
      usual <- tendency(state[[1]], 1.6)
      input <- c(usual$drift + usual$pull * state[[1]], 0)
      move <- rbind(c(1 - usual$pull, 1), c(0, 0.6))
      for (year in seq_len(years[[t]] - years[[t - 1]])) {
        state <- drop(move %*% state) + input
        covariance <- move %*% covariance %*% t(move) + diag(sd[-1]^2 * c(1, 0.64))
      }
      variance <- covariance[1, 1] + sd[[1]]^2
      weight <- weight * sqrt(stats::dnorm(seen[[t]], state[[1]], sqrt(variance)))
      state <- state + covariance[, 1] * (seen[[t]] - state[[1]]) / variance
      covariance <- covariance - tcrossprod(covariance[, 1]) / variance
    }
    c(weight, sd, state, chol(covariance)[-2])
  }))
  fits <- fits[sample.int(nrow(fits), count, TRUE, fits[, 1]), ]
  normal <- function() stats::rnorm(count)
  first <- normal()
  level <- fits[, 5] + fits[, 7] * first
  slope <- fits[, 6] + fits[, 8] * first + fits[, 9] * normal()
  long_run <- 1.6 * exp(0.15 * normal())
  for (year in seq_len(to - max(years))) {
    if ((year - 1) %% step == 0) {
      start <- level
      usual <- tendency(start, long_run)
    }
    level <- level + usual$drift - usual$pull * (level - start) + slope + fits[, 3] * normal()
    slope <- 0.6 * slope + 0.8 * fits[, 4] * normal()
  }
  10 * stats::plogis(level + fits[, 2] * normal())
}

# Five-year rates with the given TFR in each period, keyed by `country`.
rates_with_tfr <- function(tfr, years = 2020 - 5 * rev(seq_along(tfr)), country = "A") {
  pattern <- india_five_year / sum(5 * india_five_year)
  asfr <- rep(tfr, each = 7) * pattern
  data.frame(country, year = rep(years, each = 7), age = seq(15, 45, 5), asfr)
}

# Deaths and exposure of both sexes, at rates that fall by about 2% a year. Set the seed first.
falling_mortality <- function(country = "A", years = 1991:2020, age = c(0, 1, seq(5, 95, 5)),
                              exposure = 1e6) {
  table <- expand.grid(age = age, sex = c("female", "male"), year = years, stringsAsFactors = FALSE)
  index <- cumsum(stats::rnorm(length(years), -0.02 * c(1, diff(years)), 0.01))
  curve <- 0.01 * (table$age == 0) + 0.0003 + 0.00004 * exp(0.095 * table$age)
  mx <- curve * ifelse(table$sex == "male", 1.5, 1) * exp(index[match(table$year, years)])
  data.frame(country, table, deaths = stats::rpois(nrow(table), mx * exposure), exposure)
}

# Life expectancy in each draw of one `year`: a column for each sex.
drawn_e0 <- function(future, year) {
  tables <- life_table(future[future$year == year, ])
  sapply(split(tables$ex[tables$age == 0], tables$sex[tables$age == 0]), identity)
}
