cells <- by_sex_and_age(seq(0, 85, 5))

test_that("immigrants are added and emigrants taken away, in one table or several", {
  net <- project_made_up(migration = cbind(cells, migration = 3))
  gross <- cbind(cells, immigrants = 5, emigrants = 2)
  expect_equal(net$migration[1:6], rep(3 * 36, 6))
  expect_equal(project_made_up(migration = gross), net)
  expect_equal(project_made_up(migration = gross, by = "sex"), net)
  expect_equal(project_made_up(migration = list(gross[-4], NULL, gross[-3])), net)
  expect_equal(project_made_up(migration = cbind(gross, migration = 3)), net)
  flows <- project_made_up(migration = gross, output = "components")
  expect_equal(colSums(flows[c("immigration", "emigration")]) / 6, c(180, 72), ignore_attr = TRUE)
  expect_equal(project_made_up(migration = data.frame(emigration = 8))$migration[[1]], -8)
})

test_that("a net rate for all ages is per person-year, and has the ages of migrants", {
  for (rate in c(-0.02, 0.004, 0.04)) {
    totals <- expect_silent(project_made_up(migration = data.frame(migration_rate = rate)))
    person_years <- (totals$population[-1] + totals$population[-7]) / 2
    expect_within(totals$migration[-7] / person_years / rate, 1, 1e-4)
  }
  flows <- project_made_up(migration = data.frame(migration_rate = 0.01), output = "components")
  expect_equal(flows$age[which.max(flows$immigration)], 25)
})

test_that("a rate by age applies to the person-years at that age", {
  set.seed(71)
  rates <- random_values(cells, emigration_rate = 0.05, migration_rate = 0.06)
  rates$migration_rate <- rates$migration_rate - 0.03
  people <- matrix(project_made_up(migration = rates, output = "population")$population, 36)
  person_years <- (people[, -1] + people[, -7]) / 2
  expected <- colSums(person_years * (rates$migration_rate - rates$emigration_rate))
  expect_equal(project_made_up(migration = rates)$migration[-7], expected)
})

test_that("an emigration rate takes people as the same death rate does", {
  set.seed(72)
  people <- made_up_population(0:85)
  mortality <- made_up_mortality(0:85)
  leaving <- data.frame(emigration_rate = 0.02)
  expect_equal(
    project_made_up(people, mortality = mortality, migration = leaving)$population,
    project_made_up(people, mortality = transform(mortality, mx = mx + 0.02))$population,
    tolerance = 5e-4
  )
})

test_that("a probability is a share of those there at the start of the step", {
  totals <- project_made_up(migration = data.frame(emigration_probability = 0.1))
  expect_equal(5 * totals$migration[-7], -0.1 * totals$population[-7])
})

test_that("no rate or probability leaves a cohort below zero", {
  for (leaving in list(list(emigration_rate = 1), list(emigration_probability = 1))) {
    people <- expect_no_warning(suppressWarnings(
      project_made_up(migration = data.frame(leaving), output = "population"),
      classes = "fertilis_warning_units"
    ))
    expect_gte(min(people$population), 0)
    expect_lt(sum(people$population[people$year == 2025]), 0.1 * sum(people$population[1:36]))
  }
})

test_that("immigrants who only replace emigrants bring no more births", {
  set.seed(73)
  people <- made_up_population()
  mixed <- cbind(cells, immigration = 0.04 * people$population, emigration_rate = 0.04)
  births <- function(...) project_made_up(people, ..., to = 2025)$births[[1]]
  expect_equal(births(migration = mixed), births(), tolerance = 0.005)
})

test_that("the components balance for every cohort", {
  set.seed(74)
  for (step in c("1", "5", "offices")) {
    for (open_age in c(65, 85)) {
      given <- random_regions(step)
      width <- if (step == 5) 5 else 1
      given$population <- group_ages(given$population, seq(0, open_age, width))
      given$migration <- list(given$migration, data.frame(migration_rate = -0.003))
      given$control <- data.frame(
        year = 2020 + width * 1:4, population = sum(given$population$population)
      )
      project <- function(...) suppressMessages(project_given(given, ...))
      people <- project()
      flows <- project(output = "components")
      flows$net <- with(
        flows, births - deaths + immigration - emigration + moves_in - moves_out + adjustment
      )
      for (year in unique(flows$year)) {
        start <- one_group_older(cell_array(people[people$year == year, ], "population"))
        end <- cell_array(people[people$year == year + width, ], "population")
        expect_within(start + width * cell_array(flows[flows$year == year, ], "net"), end, 1e-9)
      }
      expect_gte(min(flows[c("births", "deaths", "emigration", "moves_in", "moves_out")]), 0)
      flows$migration <- with(flows, immigration - emigration + moves_in - moves_out)
      measures <- c("births", "deaths", "migration", "adjustment")
      sums <- stats::aggregate(flows[measures], flows[c("year", "region")], sum)
      expect_within(stats::na.omit(project(output = "summary"))[measures], sums[measures], 1e-9)
    }
  }
})

test_that("a closed population has components too", {
  flows <- project_made_up(output = "components")
  expect_named(flows, c(
    "year", "sex", "age", "width", "births", "deaths", "immigration", "emigration", "moves_in",
    "moves_out", "adjustment"
  ))
  expect_equal(unique(flows$year), seq(2020, 2045, 5))
  expect_equal(unique(flows$age[flows$births > 0]), 0)
  expect_equal(as.vector(rowsum(flows$deaths, flows$year)), project_made_up()$deaths[1:6])
})
