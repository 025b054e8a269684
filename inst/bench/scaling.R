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

on_input <- function(make, action) {
  function(size) {
    input <- make(size)
    function() suppressWarnings(suppressMessages(action(input)))
  }
}

# Each entry makes the work for a size, and gives the smaller of the two sizes tried.
scaling_cases <- list(
  "nrlt_summary(), schedules" = list(
    on_input(five_year_rates, function(x) nrlt_summary(x, graduation = "linear")), 1e5
  ),
  "graduate_asfr(), schedules" = list(on_input(five_year_rates, graduate_asfr), 1e5),
  "Coale-Trussell fits" = list(
    on_input(single_year_rates, function(x) fit_schedule(x, "coale_trussell")), 1777
  ),
  "read_asfr(), rows" = list(on_input(rates_file, read_asfr), 5e5),
  "236 countries to 2100, draws" = list(world_draws, 100L)
)

measure_scaling <- function(name) {
  size <- scaling_cases[[name]][[2]]
  small <- scaling_cases[[name]][[1]](size)
  large <- scaling_cases[[name]][[1]](10L * size)
  seconds <- c(seconds_for(small), seconds_for(large, runs = 3L))
  data.frame(
    work = name, size, small_ms = 1000 * seconds[[1]], tenfold_ms = 1000 * seconds[[2]],
    time_ratio = seconds[[2]] / seconds[[1]],
    small_mb = peak_megabytes(small), tenfold_mb = peak_megabytes(large)
  )
}
