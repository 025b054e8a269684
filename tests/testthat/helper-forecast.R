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
