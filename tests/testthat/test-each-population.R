# A population's result may not depend on what else is in the call, or on the order of the rows.

# The tables of the `i`th place. Places differ in every value, and the second in its ages and years.
tables_of <- function(i, place) {
  width <- c(5, 1, 5)[[i]]
  now <- c(2020, 2015, 2020)[[i]]
  years <- now - 12:1
  age <- seq(15, 49, width)
  old <- seq(0, c(85, 90, 95)[[i]], width)
  hump <- function(age) (1 + i) * stats::dgamma(age - 12, 5 + i, 0.4)
  counted <- function(rates) {
    women <- round(stats::runif(nrow(rates), 300, 400) * i)
    cbind(rates[names(rates) != "asfr"], births = round(women * rates$asfr), exposure = women)
  }
  history <- expand.grid(age = age, year = years)
  history$asfr <- hump(history$age) * stats::runif(nrow(history), 0.97, 1.03)
  groups <- seq(15, 45, 5)
  asfr <- hump(groups + 2.5)
  five_year <- data.frame(age = groups, asfr)
  people <- made_up_population(old)
  people <- transform(people, year = now, population = i * people$population)
  before <- transform(people, year = now - 5, population = people$population * (1 - i / 50))
  orders <- postponed_births(now - 4:1)
  orders$asfr <- orders$asfr * (0.5 + i / 5)
  tables <- list(
    rates = data.frame(age, asfr = hump(age)), five_year = five_year, history = history,
    counts = counted(history), married = counted(five_year[-1, ]),
    census = cbind(five_year, parity = (1 + i / 9) * 5 * (cumsum(asfr) - asfr / 2)),
    orders = orders, conditional = conditional_schedules(i)[-3],
    people = people, censuses = rbind(before, people),
    deaths = made_up_mortality(old, level = i),
    past_deaths = falling_mortality(years = years, age = old)[-1],
    migrants = data.frame(year = years, migration = stats::rnorm(12, 20 * i - 50, 5)),
    levels = data.frame(sex = c("female", "male"), e0 = c(70, 65) + 3 * i),
    srb = data.frame(srb = 1 + i / 20),
    path = data.frame(tfr = i, nrr = i / 2, growth_rate = i / 500),
    drawn = data.frame(draw = 1:5, size = stats::runif(5)), women = made_survey(300L)$women
  )
  tables$women[c("caseid", "v021", "v022")] <- tables$women[c("caseid", "v021", "v022")] + 1000 * i
  lapply(tables, function(table) cbind(place, table))
}

through_file <- function(table, read) {
  file <- withr::local_tempfile(fileext = ".csv")
  utils::write.csv(table, file, row.names = FALSE)
  read(file)
}

calls <- alist(
  as_asfr(counts), as_population(censuses), as_mortality(past_deaths), as_migration(migrants),
  through_file(history, read_asfr), through_file(censuses, read_population),
  through_file(deaths, read_mortality), through_file(migrants, read_migration),
  graduate_asfr(rates), group_ages(counts, c(15, 30)), group_ages(deaths, c(0, 15, 65)),
  interpolate_years(history[history$year %% 2 == 0, ], 2011),
  schedule_summary(history), nrlt(rates), nrlt_summary(rates),
  parity_table(rates), parity_progression(rates), fertility_table(conditional),
  fertility_table_summary(conditional), tempo_adjust(orders), cohort_asfr(history),
  cohort_asfr(history, complete = TRUE, draws = 2, seed = 1),
  birth_summary(counts), decompose_births(counts), smooth_asfr(counts, "none"),
  smooth_asfr(counts, "topals", rates), smooth_asfr(counts, within = "place", draws = 2, seed = 1),
  survey_asfr(women, by = "place"), survey_summary(women, by = "place", se = "jackknife"),
  brass_pf(census), gompertz_pf(census), coale_trussell_parities(census, m = 0.2),
  reverse_survival(people, deaths, rates), fit_marital_fertility(married),
  fit_schedule(rates, "coale_trussell"), model_schedule(fit_schedule(rates, "hadwiger")),
  compare_models(five_year, c("gamma", "pc")),
  life_table(deaths), extend_mortality(deaths), model_mortality(levels),
  mortality_at_e0(past_deaths, levels), population_summary(censuses),
  stable_summary(rates, deaths, srb), stable_population(rates, deaths, srb),
  lotka_roots(rates, deaths, srb, n = 2), momentum(people, rates, deaths, srb),
  project_population(people, history, past_deaths, migrants, srb, to = 2030),
  project_population(people, rates, deaths, migrants, to = 2030, output = "components"),
  project_population(people, rates, deaths, to = 2030, target = target_tfr(path)),
  project_population(people, rates, deaths, to = 2030, target = target_nrr(path, 2025)),
  project_population(people, rates, deaths, to = 2030, target = target_growth(path)),
  forecast_asfr(history, 2025, 2, seed = 1), forecast_mortality(past_deaths, 2025, 2, seed = 1),
  forecast_mortality(past_deaths, 2025, 2, seed = 1, method = "lee_carter"),
  forecast_migration(migrants, censuses, 2025, 2, seed = 1), draw_quantiles(drawn),
  forecast_population(censuses, history, past_deaths, migrants, srb, 2030, 4, seed = 1)
)

places <- c("north", "east", "west")
apart <- withr::with_seed(1, Map(tables_of, seq_along(places), places))
together <- withr::with_seed(1, lapply(do.call(Map, c(rbind, apart)), shuffled))

rows_of <- function(result, place) {
  own <- as.data.frame(result)[result$place == place, names(result) != "place", drop = FALSE]
  keys <- intersect(c("draw", "prob", "cohort", "year", "sex", "order", "age"), names(own))
  as.list(own[do.call(order, c(own[keys], list(seq_len(nrow(own))))), , drop = FALSE])
}

for (call in calls) {
  test_that(paste("each place has its own result in", deparse1(call)), {
    run <- function(tables) suppressMessages(eval(call, tables))
    alone <- Map(rows_of, lapply(apart, run), places)
    expect_equal(lapply(places, rows_of, result = run(together)), alone, tolerance = 1e-10)
    # Places with equal results could be mistaken for each other unseen.
    expect_equal(anyDuplicated(alone), 0L)
  })
}

test_that("every function of tables is among those calls", {
  without_keys <- c(
    "coale_mcneil", "coale_mcneil_parameters", "coale_trussell", "coale_trussell_moments",
    "coale_trussell_tables", "marital_fertility", "pc_schedule", "leslie_matrix", "fertilis_data",
    "wpp", "file_layout"
  )
  pooling <- c("asfr_pca", "project_cohort_change", "fertility_report", "projection_report")
  known <- c(unlist(lapply(calls, all.names)), without_keys, pooling)
  expect_equal(setdiff(getNamespaceExports("fertilis"), known), character())
})
