# Reproduces the figures for the world's countries in vignette("forecasting").
# Usage: Rscript inst/validation/forecast-world.R FOLDER
# It needs wpp2024_population.csv.gz, wpp2024_asfr.csv.gz, wpp2024_mx.csv.gz,
# world/wpp2024_net_migration_1950_2020.csv, wpp2024_srb.csv.gz and world/wpp2024_intervals.csv.gz.
# inst/validation/README.md says where to get the data, and in what columns.
source("inst/validation/forecast-scores.R")

people <- read_data("wpp2024_population.csv.gz")
totals <- stats::aggregate(population ~ country_code + year, people, sum)
large <- totals$country_code[totals$year == 2020 & totals$population > 1000]
read_large <- function(file) {
  table <- read_data(file)
  table[table$country_code %in% large, ]
}
people <- people[people$country_code %in% large, ]
totals <- totals[totals$country_code %in% large, ]
fertility <- read_large("wpp2024_asfr.csv.gz")
mortality <- read_large("wpp2024_mx.csv.gz")
migration <- read_large("world/wpp2024_net_migration_1950_2020.csv")
srb <- read_large("wpp2024_srb.csv.gz")
keys <- c("country_code", "year")
before <- function(table, origin) table[table$year < origin, ]

from_origin <- function(origin, to, draws, ...) {
  suppressMessages(forecast_population(
    people[people$year <= origin, ], before(fertility, origin), before(mortality, origin),
    before(migration, origin), before(srb, origin),
    to = to, draws = draws, seed = origin, ...
  ))
}

total_in <- function(year) {
  totals$population[match(paste(migration$country_code, year), do.call(paste, totals[keys]))]
}
flows <- migration[keys]
flows$migration_rate <- 2 * migration$migration / (total_in(flows$year) + total_in(flows$year + 5))

# Rates are scored in the period that ends 20 years after the origin.
backtest <- function(origin) {
  summary <- from_origin(origin, origin + 20, 500, pool = TRUE)
  last <- summary[summary$year == origin + 15, ]
  rates <- mortality[mortality$year == origin + 15, ]
  e0 <- function(sex) {
    last$ex <- last[[paste0("e0_", sex)]]
    against(last, e0_of(rates[rates$sex == sex, ], keys), "ex", keys)
  }
  moving <- forecast_migration(
    before(migration, origin), people[people$year <= origin, ], origin + 15, 500, origin, TRUE
  )
  moving <- against(draw_quantiles(moving), flows, "migration_rate", keys)
  moving[-(1:2)] <- 1000 * moving[-(1:2)]
  cases <- list(
    tfr = against(last, schedule_summary(fertility), "tfr", keys),
    e0 = stacked(c("female", "male"), e0),
    migration = moving[moving$year == origin + 15, ],
    "migration, all four periods" = moving,
    population = against(summary[summary$year == origin + 20, ], totals, "population", keys)
  )
  stacked(names(cases), function(measure) cbind(cases[[measure]], measure))
}

origins <- c(1990, 2000)
cases <- stacked(origins, backtest)
cases <- split(cases, cases$measure)
report("Twenty years ahead, with pool = TRUE", cases[names(cases) != "population"])
report("Total population", cases["population"], function(cases) {
  c(score(cases)[-(2:3)], median_per_cent = 100 * median(abs(cases$median / cases$truth - 1)))
})

cat("\nThe sum of these countries, in millions\n")
world <- stats::aggregate(population ~ year, totals, sum)
print(row.names = FALSE, stacked(origins, function(origin) {
  summary <- from_origin(origin, origin + 20, 500, pool = TRUE, total = TRUE)
  found <- against(summary[summary$year %in% (origin + c(10, 20)), ], world, "population", "year")
  cbind(origin, found[1], round(found[-1] / 1000))
}))

un <- read_large("world/wpp2024_intervals.csv.gz")
ours <- from_origin(2020, 2100, 1000)
beside_un <- function(quantity, measure, year) {
  theirs <- un[un$quantity == quantity & un$year == year, ]
  theirs[[measure]] <- theirs$median
  cbind(against(ours, theirs, measure, keys), theirs[c("p10", "p90")])
}
comparisons <- list(
  "TFR in 2095" = beside_un("tfr", "tfr", 2095),
  "Female e0 in 2095" = beside_un("e0_female", "e0_female", 2095),
  "Population in 2100" = beside_un("population_31_dec", "population", 2100)
)
report("From 2020 with the built-in constants, beside the UN", comparisons, function(cases) {
  c(
    median_inside = mean(cases$median >= cases$p10 & cases$median <= cases$p90),
    ratio_of_medians = median(cases$median / cases$truth),
    ratio_of_widths = median((cases$high - cases$low) / (cases$p90 - cases$p10))
  )
})
