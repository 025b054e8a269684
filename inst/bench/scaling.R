# Whether time and memory grow in step with the work.

world_draws <- function(draws) {
  world <- un_world()
  countries <- unique(world$population$country)
  paths <- tfr_paths(draws * length(countries), seq(2020L, 2095L, 5L))
  paths$country <- countries[(paths$draw - 1L) %/% draws + 1L]
  paths$draw <- (paths$draw - 1L) %% draws + 1L
  function() {
    project_population(
      world$population, world$fertility, world$mortality,
      to = 2100, target = target_tfr(paths), output = "summary"
    )
  }
}

world_forecast <- function(draws) {
  rates <- un_table("asfr", "fertility")
  past <- rates[rates$year < 2020, ]
  function() suppressWarnings(forecast_asfr(past, to = 2050, draws = draws, seed = 1))
}

# The work of `action` on what `make` gives for a size, and the smaller of the two sizes tried.
on_input <- function(make, size, action, ...) {
  list(size = size, work_of = function(size) {
    input <- make(size)
    function() suppressWarnings(suppressMessages(action(input, ...)))
  })
}

scaling_cases <- list(
  "nrlt_summary(), schedules" = on_input(five_year_rates, 1e5, nrlt_summary, graduation = "linear"),
  "graduate_asfr(), schedules" = on_input(five_year_rates, 1e5, graduate_asfr),
  "life_table(), tables" = on_input(death_rates, 14160, life_table),
  "Coale-Trussell fits" = on_input(single_year_rates, 1777, fit_schedule, "coale_trussell"),
  "Hadwiger fits" = on_input(single_year_rates, 1777, fit_schedule, "hadwiger"),
  "TFR paths, summary" = on_input(single_year_world, 1000, project_paths),
  "236 countries to 2100, draws" = list(size = 100L, work_of = world_draws),
  "forecast_asfr(), 236 countries, draws" = list(size = 100L, work_of = world_forecast),
  "draw_quantiles() of those, draws" =
    on_input(function(draws) world_forecast(draws)(), 100, draw_quantiles),
  "read_asfr(), rows" = on_input(rates_file, 5e5, read_asfr),
  "nrlt_summary(), rows shuffled" =
    on_input(shuffled_rates, 1e5, nrlt_summary, graduation = "linear"),
  "TFR paths, by age" = on_input(single_year_world, 100, project_paths, "population")
)

measure_scaling <- function(name) {
  size <- scaling_cases[[name]]$size
  small <- scaling_cases[[name]]$work_of(size)
  large <- scaling_cases[[name]]$work_of(10L * size)
  ms <- 1000 * rbind(time_work(small, runs = 9L), time_work(large, runs = 9L))
  own <- ms[, "all"] - ms[, "collecting"]
  data.frame(
    work = name, tenfold_size = 10L * size, tenfold_ms = ms[[2, "all"]],
    time_ratio = ms[[2, "all"]] / ms[[1, "all"]], ratio_without_gc = own[[2]] / own[[1]],
    small_mb = peak_megabytes(small), tenfold_mb = peak_megabytes(large)
  )
}
