# A stable population with an old age structure, and the rates that keep it so.
old_mortality <- made_up_mortality(c(0, 1, seq(5, 100, 5)), level = 0.4)
low_fertility <- transform(made_up_fertility, asfr = 0.5 * asfr)
old_people <- transform(stable_population(low_fertility, old_mortality), year = 2020)

test_that("a population that is open early uses the death rates above that age", {
  project <- function(people, mortality = old_mortality) {
    project_made_up(people, low_fertility, mortality, output = "population", hints = TRUE)
  }
  for (open in c(65, 80)) {
    ages <- seq(0, open, 5)
    expected <- group_ages(project(old_people), ages)
    expect_message(result <- project(group_ages(old_people, ages)), "split by the life table")
    expect_equal(result[1:4], expected[1:4], ignore_attr = TRUE)
    expect_within(result$population / expected$population, 1, 0.002)

    short <- group_ages(old_mortality, c(0, 1, ages[-1]))
    expect_message(result <- project(group_ages(old_people, ages), short), "Kannisto")
    expect_within(result$population / expected$population, 1, 0.03)
  }
})

test_that("a stationary population is split as its life table is", {
  rates <- transform(low_fertility, asfr = asfr / stable_summary(low_fertility, old_mortality)$nrr)
  people <- transform(stable_population(rates, old_mortality), year = 2020)
  totals <- project_made_up(group_ages(people, 0:13 * 5), rates, old_mortality)
  expect_within(totals$population, 1, 1e-9)
})

test_that("migrants of an open group are taken from all its ages", {
  people <- transform(group_ages(old_people, 0:13 * 5), population = 1e4 * share, share = NULL)
  leaving <- by_sex_and_age(0:13 * 5)
  leaving$emigration <- ifelse(leaving$age == 65, 0.15 * people$population, 0)
  totals <- expect_no_warning(suppressMessages(
    project_made_up(people, mortality = old_mortality, migration = leaving, to = 2025)
  ))
  expect_equal(totals$migration[[1]], -sum(leaving$emigration))
})

test_that("a stable population from death rates open at 65 is that of the whole table", {
  short <- group_ages(old_mortality, c(0, 1, seq(5, 65, 5)))
  expect_message(shares <- stable_population(low_fertility, short), "Kannisto")
  expected <- group_ages(stable_population(low_fertility, old_mortality), 0:13 * 5)
  expect_equal(shares$age, expected$age)
  expect_within(shares$share, expected$share, 0.002)
  rate <- function(table) suppressMessages(stable_summary(low_fertility, table))$birth_rate
  expect_equal(rate(short), rate(old_mortality), tolerance = 0.005)
})

test_that("districts keep the same ages when one has no deaths at the last", {
  set.seed(101)
  people <- keyed(made_up_population(0:100), district = 1:2)
  died <- keyed(made_up_mortality(0:100), district = 1:2)
  died$deaths <- with(died, 500 * mx * (district == 2 | age < 100))
  died <- transform(died, exposure = 500, mx = NULL)
  result <- suppressMessages(project_made_up(people, mortality = died, output = "population"))
  expect_equal(as.vector(tapply(result$age, result$district, max)), c(100, 100))
})
