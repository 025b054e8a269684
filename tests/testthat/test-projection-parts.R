sum_by <- function(x, ...) {
  stats::aggregate(x["population"], x[c(...)], sum)
}

test_that("controlled parts sum to the control, by age and sex or in any total", {
  set.seed(91)
  for (step in c("1", "5", "offices")) {
    given <- random_regions(step)
    free <- project_given(given)
    free$population <- free$population * stats::runif(nrow(free), 0.9, 1.15)
    free <- free[free$year > 2020, ]
    for (columns in list(c("age", "sex", "year"), c("age", "year"), c("sex", "year"), "year")) {
      control <- sum_by(free, columns)
      parts <- expect_silent(project_given(given, control = control))
      sums <- sum_by(parts[parts$year > 2020, ], columns)
      expect_within(sums$population, control$population, 1e-9)
      expect_equal(parts$population[parts$year == 2020], given$population$population)
    }
    broad <- group_ages(sum_by(free, "age", "sex", "year"), c(0, 15, 65))
    parts <- sum_by(project_given(given, control = broad), "age", "sex", "year")
    sums <- group_ages(parts[parts$year > 2020, ], c(0, 15, 65))
    expect_within(sums$population, broad$population, 1e-9)
  }
})

test_that("parts are scaled by one factor, and the adjustment is shown", {
  set.seed(92)
  given <- random_regions(5)
  given$to <- 2025
  free <- project_given(given)
  free <- free[free$year == 2025, ]
  given$control <- data.frame(year = 2025, population = 1.02 * sum(free$population))
  parts <- project_given(given)
  expect_equal(parts$population[parts$year == 2025], 1.02 * free$population)
  expect_equal(5 * project_given(given, output = "components")$adjustment, 0.02 * free$population)
})

test_that("a projection of the whole serves as control, scenario by scenario", {
  set.seed(93)
  people <- random_regions(5)$population
  scenarios <- target_tfr(data.frame(scenario = c("low", "high"), tfr = c(1.4, 2.4)))
  nation <- sum_by(people, "age", "sex", "year")
  whole <- function(...) project_made_up(nation, target = scenarios, ...)
  for (output in c("population", "summary")) {
    parts <- project_made_up(people, target = scenarios, control = whole(output = output))
    expect_equal(sum_by(parts, "year", "scenario"), sum_by(whole(), "year", "scenario"))
    expect_within(stats::na.omit(parts$adjustment), 0, 1e-9)
  }
})

test_that("districts add up to their own province, and nobody is lost where they have nobody", {
  set.seed(94)
  people <- keyed(made_up_population(), province = c("a", "a", "b"), district = 1:3)
  people$population[people$age == 60] <- 0
  control <- keyed(data.frame(age = c(0, 65, 70), width = c(65, 5, Inf)), province = c("a", "b"))
  control <- cbind(control, year = 2025, population = c(30000, 50, 1500, 15000, 20, 700))
  parts <- project_made_up(people, control = control, to = 2025, output = "population")
  parts <- group_ages(sum_by(parts[parts$year == 2025, ], "age", "province"), c(0, 65, 70))
  expect_equal(parts$population, control$population)
})

test_that("a control that does not fit is named", {
  set.seed(95)
  given <- random_regions(5)
  control <- data.frame(year = seq(2025, 2040, 5), population = sum(given$population$population))
  refused <- function(x, ...) expect_fertilis_error(project_given(given, control = x), ...)
  refused(control[-2, ], "year", "control. lacks the year 2030")
  refused(control[1, -1, drop = FALSE], "year", "lacks the years 2025")
  refused(cbind(control, sex = "female"), "sex", "control.*\"male\"")
  refused(merge(control, data.frame(age = c(0, 18, 65), width = c(18, 47, Inf))), "ages", "age 18")
  thousands <- transform(control, population = population / 1000)
  expect_one_warning(
    project_given(given, control = thousands, migration = NULL), "more than a quarter .* 2020"
  )
  two_keys <- keyed(given$population, group = c("a", "b"))
  expect_fertilis_error(project_made_up(two_keys, control = control, to = 2040), "key", "between")
  given[c("population", "migration")] <- list(two_keys, NULL)
  expect_one_warning(project_given(given, control = control), "no column group")
})

test_that("a target for the sum of the parts keeps their differences", {
  set.seed(96)
  given <- random_regions(5)
  given$migration <- NULL
  project <- function(target, ...) project_given(given, target = target, ...)
  free <- project(NULL, output = "summary")
  totals <- project(target_tfr(1.6, total = TRUE), output = "summary")
  factors <- matrix(totals$tfr / free$tfr, ncol = 3)[1:4, ]
  expect_equal(factors[, 2:3], factors[, c(1, 1)])

  people <- project(target_tfr(1.6, total = TRUE))
  women <- function(year) cell_array(people[people$year == year, ], "population")[4:10, 1, ]
  years <- women(2030) + women(2035)
  rates <- factors[3, 1] * matrix(given$fertility$asfr, ncol = 3)
  expect_equal(5 * sum(rowSums(rates * years) / rowSums(years)), 1.6)

  growing <- sum_by(project(target_growth(0.002, total = TRUE)), "year")
  expect_equal(diff(log(growing$population)), rep(0.01, 4))
  nrr <- project(target_nrr(1, total = TRUE), output = "summary")$nrr[c(1, 6, 11)]
  expect_true(min(nrr) < 1 && max(nrr) > 1)
  same <- project_made_up(given$population, target = target_nrr(1, total = TRUE))
  expect_equal(stats::na.omit(same)$nrr, rep(1, 18))
})
