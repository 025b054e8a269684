# Reproduces the backtest in vignette("forecasting"). It takes a minute or two.
# Usage: Rscript inst/validation/forecast-backtest.R FOLDER
# FOLDER holds hfd_asfr.csv.gz (code, year, age, asfr), from the Human Fertility Database, and
# wpp2024_asfr.csv.gz (country_code, year, age, asfr), from World Population Prospects 2024.
library(fertilis)

folder <- commandArgs(trailingOnly = TRUE)
if (length(folder) != 1L) {
  stop("Usage: Rscript inst/validation/forecast-backtest.R FOLDER")
}

read_rates <- function(file) {
  stats::setNames(utils::read.csv(file.path(folder, file)), c("code", "year", "age", "asfr"))
}

# One row for each population that has 30 years of history at `origin`, and rates `ahead` later.
backtest <- function(origin, rates, ahead, step) {
  needed <- c(seq(origin - 30 + step, origin, step), origin + ahead)
  rates <- rates[rates$year %in% needed, ]
  years <- stats::ave(rates$year, rates$code, FUN = function(year) length(unique(year)))
  rates <- rates[years == length(needed), ]
  future <- forecast_asfr(rates[rates$year <= origin, ], origin + ahead, draws = 500, seed = origin)
  future <- future[future$year == origin + ahead, ]
  actual <- rates[rates$year == origin + ahead, ]
  frozen <- rates[rates$year == origin, ]

  by_age <- draw_quantiles(future)
  rate <- split(by_age$asfr, by_age$prob)
  summary <- draw_quantiles(schedule_summary(future), c(0.025, 0.1, 0.5, 0.9, 0.975))
  each <- function(values) rowsum(as.double(values), actual$code, reorder = FALSE)[, 1]
  main_ages <- actual$age >= 15 & actual$age < 45
  inside <- actual$asfr >= rate[["0.1"]] & actual$asfr <= rate[["0.9"]]
  data.frame(
    code = unique(actual$code), origin,
    error = each(abs(rate[["0.5"]] - actual$asfr)),
    frozen_error = each(abs(frozen$asfr - actual$asfr)),
    rates_inside = each(inside & main_ages) / each(main_ages),
    start = schedule_summary(frozen)$tfr,
    tfr = schedule_summary(actual)$tfr,
    q = split(summary$tfr, summary$prob)
  )
}

backtests <- function(rates, origins, ahead, step) {
  do.call(rbind, lapply(origins, backtest, rates, ahead, step))
}

score <- function(cases) {
  tfr <- cases$tfr
  c(
    forecasts = nrow(cases),
    rate_error = sum(cases$error) / sum(cases$frozen_error),
    tfr_error = sum(abs(cases$q.0.5 - tfr)) / sum(abs(cases$start - tfr)),
    tfr_in_80 = mean(tfr >= cases$q.0.1 & tfr <= cases$q.0.9),
    tfr_below = mean(tfr < cases$q.0.1),
    tfr_in_95 = mean(tfr >= cases$q.0.025 & tfr <= cases$q.0.975),
    rates_in_80 = mean(cases$rates_inside)
  )
}

report <- function(title, groups) {
  cat("\n", title, "\n", sep = "")
  print(round(t(vapply(groups, score, numeric(7))), 3))
}

hfd <- read_rates("hfd_asfr.csv.gz")
annual <- lapply(c("1" = 1, "5" = 5, "10" = 10), function(ahead) {
  backtests(hfd, 1985:2010, ahead, 1)
})
report("Annual series, by years ahead", annual)
decade <- annual[["10"]]
periods <- cut(decade$origin, c(1984, 1990, 1995, 2000, 2005, 2010), dig.lab = 4)
report("Ten years ahead, by origin", split(decade, periods))
report("Ten years ahead, by population", split(decade, decade$code))

# How far out each outcome lay, with 1 for the edge of the 80% interval on its side.
edge <- ifelse(decade$tfr > decade$q.0.5, decade$q.0.9, decade$q.0.1)
distance <- log(decade$tfr / decade$q.0.5) / log(edge / decade$q.0.5)
# The parts of Germany and of the United Kingdom are left out together.
country <- substr(decade$code, 1, 3)
stretch <- vapply(country, function(left_out) {
  stats::quantile(distance[country != left_out], 0.8)
}, numeric(1))
cat(sprintf(
  "\nWidths set without the country: %.2f to %.2f times ours, covering %.3f\n",
  min(stretch), max(stretch), mean(distance <= stretch)
))

un <- read_rates("wpp2024_asfr.csv.gz")
periods <- list("10" = backtests(un, seq(1985, 2005, 5), 10, 5))
periods[["25"]] <- backtests(un, c(1985, 1990), 25, 5)
report("Five-year series, by years ahead", periods)
levels <- cut(periods[["10"]]$start, c(0, 2.1, 5.5, Inf))
report("Ten years ahead, by TFR at the origin", split(periods[["10"]], levels))
