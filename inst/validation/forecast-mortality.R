# Reproduces the record of forecast_mortality() in vignette("forecasting").
# Usage: Rscript inst/validation/forecast-mortality.R FOLDER
# It needs mortality/hmd_12_countries.csv.gz. inst/validation/README.md says where to get the data,
# and in what columns.
source("inst/validation/forecast-scores.R")

hmd <- read_data("mortality/hmd_12_countries.csv.gz")
keys <- c("code", "year", "sex")
actual <- e0_of(hmd, keys)

# From the countries that have 30 to 40 years of history at the origin.
backtest <- function(origin, method) {
  past <- hmd[hmd$year <= origin & hmd$year > origin - 40, ]
  past <- past[past$code %in% past$code[past$year == origin - 29], ]
  future <- forecast_mortality(past, origin + 19, 200, origin, method, pool = TRUE)
  e0 <- e0_of(future[(future$year - origin) %in% c(10, 19), ], c(keys, "draw"))
  cases <- against(draw_quantiles(e0), actual, "ex", keys)
  cbind(cases, ahead = cases$year - origin)
}

for (method in c("blend", "lee_carter", "lee_miller")) {
  # Some draws of the two older methods reach impossible rates, of which the package warns.
  cases <- suppressWarnings(stacked(c(1980, 1990, 2000), backtest, method))
  report(paste("Life expectancy by years ahead:", method), split(cases, cases$ahead))
}
