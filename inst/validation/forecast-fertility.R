# Reproduces the record of forecast_asfr() on annual rates in vignette("forecasting").
# Usage: Rscript inst/validation/forecast-fertility.R FOLDER
# It needs hfd_asfr.csv.gz. inst/validation/README.md says where to get the data, and in what
# columns.
source("inst/validation/forecast-scores.R")

hfd <- read_data("hfd_asfr.csv.gz")
keys <- c("code", "year")

# The populations that have 30 years of history at `origin`, and rates `ahead` years later.
complete <- function(origin, ahead) {
  rates <- hfd[hfd$year %in% (origin + c(-29:0, ahead)), ]
  rates[stats::ave(rates$year, rates$code, FUN = function(year) length(unique(year))) == 31, ]
}

backtest <- function(origin, ahead, pool) {
  rates <- complete(origin, ahead)
  future <- forecast_asfr(rates[rates$year <= origin, ], origin + ahead, 200, origin, pool = pool)
  future <- future[future$year == origin + ahead, ]
  actual <- rates[rates$year == origin + ahead, ]
  error <- function(asfr) rowsum(abs(asfr - actual$asfr), actual$code, reorder = FALSE)[, 1]
  quantiles <- draw_quantiles(schedule_summary(future))
  stacked(c("tfr", "mean_age"), function(measure) {
    cbind(
      against(quantiles, schedule_summary(actual), measure, keys), measure,
      error = error(draw_quantiles(future, 0.5)$asfr),
      frozen = error(rates$asfr[rates$year == origin])
    )
  })
}

with_rates <- function(cases) c(score(cases), rates = sum(cases$error) / sum(cases$frozen))

for (pool in c(TRUE, FALSE)) {
  for (ahead in c(10, 25)) {
    cases <- stacked(seq(1985, if (ahead == 10) 2010 else 1997, 2), backtest, ahead, pool)
    title <- sprintf("%d years ahead, pool = %s (rates: error over that of frozen)", ahead, pool)
    report(title, split(cases, cases$measure), with_rates)
  }
}

# Small areas: Poisson births at real rates, to `women` spread evenly over ages 15 to 49.
small_areas <- function(origin, women) {
  areas <- complete(origin, 1)
  areas <- areas[areas$age %in% 15:49 & areas$year > origin - 15, ]
  areas$exposure <- women / 35
  areas$births <- stats::rpois(nrow(areas), areas$asfr * areas$exposure)
  areas$asfr <- NULL
  future <- forecast_asfr(areas[areas$year <= origin, ], origin + 1, 300, origin, pool = TRUE)
  actual <- schedule_summary(areas[areas$year > origin, ])
  against(draw_quantiles(schedule_summary(future)), actual, "tfr", keys)
}

set.seed(1)
sizes <- c("400 women" = 400, "2,000 women" = 2000, "20,000 women" = 20000)
report("Next year's TFR", lapply(sizes, function(n) stacked(seq(1990, 2015, 2), small_areas, n)))
