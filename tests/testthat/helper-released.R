# A user's program for the first release. fixtures/release-1/make.R ran it on that release.

released_inputs <- function() {
  rates <- data.frame(
    place = rep(c("north", "south"), each = 7), age = seq(15, 45, 5),
    asfr = c(46.1, 214.4, 171.3, 90.6, 44.1, 18.5, 6.8, 10, 50, 100, 110, 60, 12, 1) / 1000
  )
  history <- merge(rates[rates$place == "south", ], data.frame(year = 1991:2000))
  history$asfr <- history$asfr * (1 + 0.03 * sin(history$year + history$age))
  people <- expand.grid(
    age = seq(0, 100, 5), sex = c("female", "male"), place = c("north", "south"), year = 2000,
    stringsAsFactors = FALSE
  )
  people$population <- round(1e5 * exp(-(people$age / 70)^4) * (1 + 0.1 * sin(1:84)))
  deaths <- data.frame(age = c(0, 1, seq(5, 100, 5)))
  deaths$mx <- c(0.01, 0.0005 + 0.00004 * exp(0.095 * deaths$age[-1]))
  file <- tempfile(fileext = ".csv")
  writeLines(c(
    "Live births per 1,000 women",
    "Year;Under 20;20-24;25-29;30-34;35-39;40-44;45 and over;TFR",
    "2010;21,5;70,2;101,9;108,0;57,3;11,1;0,6;1,85",
    "2020 p;10,4;48,8;86,5;103,1;60,6;15,6;1,0;1,63"
  ), file)
  as_file <- function(table) {
    path <- tempfile(fileext = ".csv")
    utils::write.csv(table, path, row.names = FALSE)
    path
  }
  list(
    rates = rates, history = history, people = people, deaths = deaths,
    rates_file = file, people_file = as_file(people), deaths_file = as_file(deaths),
    world = fertilis::fertilis_data("world_2001"),
    by_order = merge(history, data.frame(order = 1:2)),
    conditional = merge(data.frame(age = 15:49, mx = 0.1), data.frame(order = 1:3)),
    census = cbind(rates[1:7, ], parity = c(0.1, 0.8, 1.9, 2.6, 3, 3.2, 3.2)),
    marital = data.frame(age = seq(20, 45, 5), births = 6:1 * 10, exposure = 200),
    migrants = data.frame(place = c("north", "south"), migration = c(500, -200)),
    scenarios = data.frame(scenario = c("low", "high"), tfr = c(1.4, 2.4))
  )
}

released_results <- alist(
  as_asfr(rates),
  as_population(people),
  as_mortality(deaths),
  read_asfr(rates_file),
  read_population(people_file),
  read_mortality(deaths_file),
  graduate_asfr(rates),
  graduate_asfr(rates, "linear"),
  group_ages(rates, c(15, 30)),
  group_ages(people, c(0, 15, 65)),
  schedule_summary(rates),
  nrlt(rates),
  nrlt_summary(rates),
  parity_table(rates, 3),
  parity_progression(rates),
  fertility_table(conditional),
  fertility_table_summary(conditional),
  tempo_adjust(by_order),
  coale_mcneil(14, 0.6),
  coale_mcneil_parameters(14, 0.6),
  coale_trussell(14, 0.6, 1),
  coale_trussell_moments(27.269, 5.672, 0.248),
  coale_trussell_parities(census[-3], m = 0.2),
  coale_trussell_tables(c(13, 13.5), c(0.5, 1)),
  marital_fertility(1),
  fit_marital_fertility(marital),
  pc_schedule(3, 0.3, 0.2),
  predict(asfr_pca(world), rates),
  fit_schedule(rates, "coale_trussell"),
  fit_schedule(cbind(rates, exposure = 5000), "hadwiger"),
  compare_models(rates, c("gompertz", "hadwiger")),
  brass_pf(census),
  gompertz_pf(census),
  life_table(deaths),
  leslie_matrix(rates[1:7, ], deaths),
  stable_summary(rates, deaths),
  stable_population(rates, deaths),
  lotka_roots(rates, deaths, n = 2),
  momentum(people, rates, deaths),
  project_population(people, rates, deaths, to = 2010),
  project_population(people, rates, deaths, migrants, to = 2030, output = "summary"),
  project_population(people, rates, deaths, to = 2030, target = target_nrr(1), output = "summary")
)

# What the user kept. Draws for a seed have been corrected since, so only their columns are pinned.
released_objects <- alist(
  fit = fit_schedule(rates, "gompertz"),
  draws = forecast_asfr(history, 2005, draws = 5, seed = 1),
  projection = project_population(people, rates, deaths, to = 2010),
  life_table = life_table(deaths),
  target = target_tfr(scenarios, reach = 2020),
  pca = asfr_pca(world)
)

# What the user does with them later.
released_uses <- alist(
  model_schedule(fit),
  draw_quantiles(draws),
  project_population(people[43:84, ], draws, deaths, from = 2000, to = 2005, output = "summary"),
  project_population(projection, rates, deaths, from = 2010, to = 2020),
  stable_summary(rates, life_table),
  project_population(people, rates, deaths, to = 2030, target = target, output = "summary"),
  predict(pca, rates)
)

run_released <- function(calls, objects = list()) {
  values <- c(released_inputs(), objects)
  results <- lapply(calls, function(call) suppressMessages(eval(call, values)))
  stats::setNames(results, if (is.null(names(calls))) lapply(calls, deparse1) else names(calls))
}
