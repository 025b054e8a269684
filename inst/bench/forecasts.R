# Forecasts for the 201 countries of wpp2019, from 2020 to 2100.

world_history <- function() {
  tables <- c("population", "fertility", "mortality", "migration")
  lapply(stats::setNames(nm = tables), function(what) {
    table <- wpp(what)
    if (what == "population") table else table[table$year < 2020, ]
  })
}

# One country's totals in each draw and step. Its rates are ready made: this forecasts nothing.
# Each vector has 21 groups of women, then 21 of men.
plain_projections <- function(people, survival, fertility, migrants, draws = 1000L, steps = 16L) {
  totals <- matrix(0, steps, draws)
  younger <- c(1L, 1:41)
  newborn <- c(1L, 22L)
  oldest <- c(21L, 42L)
  per_birth <- c(1, 1.05) / 2.05 * survival[newborn]
  for (draw in seq_len(draws)) {
    now <- people
    for (step in seq_len(steps)) {
      start <- now + migrants / 2
      end <- start[younger] * survival
      end[oldest] <- end[oldest] + start[oldest] * survival[oldest]
      end[newborn] <- per_birth * 2.5 * sum(fertility * (start[4:10] + end[4:10]))
      now <- end + migrants / 2
      totals[step, draw] <- sum(now)
    }
  }
  totals
}

case_population_forecast <- function() {
  world <- world_history()
  latest <- function(table) table[table$year == max(table$year), ]
  countries <- unique(world$population$country)[1:20]
  ready <- lapply(countries, function(country) {
    own <- lapply(world, function(table) latest(table[table$country == country, ]))
    lived <- matrix(life_table(own$mortality, radix = 1)$Lx, ncol = 2L)
    lived <- rbind(5, colSums(lived[1:2, ]), lived[-(1:2), ])
    people <- own$population$population
    survival <- lived[-1L, ] / lived[-22L, ]
    survival[21L, ] <- survival[21L, ] / (1 + survival[21L, ])
    list(people, c(survival), own$fertility$asfr, 5 * own$migration$migration * prop.table(people))
  })
  list(
    work = "forecast_population(), 201 countries, 1,000 draws, to 2100",
    ours = function() suppressMessages(do.call(forecast_population, c(world, to = 2100, seed = 1))),
    peer_name = "a bare R loop, the projections alone", sampled = 20 / 201,
    peer = function() lapply(ready, do.call, what = plain_projections)
  )
}

# bayesTFR's own advice is three chains of 62,000 iterations, so this is a very short run.
case_fertility_forecast <- function() {
  rates <- world_history()$fertility
  peer <- function() {
    withr::local_package("bayesTFR") # It finds its data only when attached.
    folder <- tempfile()
    on.exit(unlink(folder, recursive = TRUE))
    utils::capture.output({
      bayesTFR::run.tfr.mcmc(nr.chains = 1, iter = 100, output.dir = folder, wpp.year = 2019)
      bayesTFR::tfr.predict(sim.dir = folder, burnin = 0, use.tfr3 = FALSE, save.as.ascii = 0)
    })
  }
  if (has_peer("bayesTFR")) {
    list(
      work = "forecast_asfr(pool = TRUE), 201 countries, 100 draws, to 2100",
      ours = function() forecast_asfr(rates, 2100, draws = 100, seed = 1, pool = TRUE),
      peer_name = "bayesTFR, one chain of 100 iterations, the TFR alone", peer = peer
    )
  }
}
