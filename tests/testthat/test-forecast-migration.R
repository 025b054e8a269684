years <- 2001:2020
people <- data.frame(place = "a", year = 2001:2021, population = 1e5 * (1 + 0.01 * 0:20))
past <- data.frame(place = "a", year = years, migration = 800 + 300 * sin(years))
rates <- data.frame(past[1:2], migration_rate = past$migration / (1e5 * (1.005 + 0.01 * 0:19)))

quick <- function(x, population = people, to = 2025, draws = 20, ...) {
  forecast_migration(x, population, to, draws, seed = 1, ...)
}

test_that("counts are divided by the population in the middle of their year", {
  future <- expect_silent(quick(past))
  expect_named(future, c("place", "draw", "year", "migration_rate"))
  expect_identical(future$year, rep(2021:2025, 20))
  expect_equal(future, quick(rates, NULL))
  expect_equal(future, quick(past, people[c(21, 1), ]))
  expect_message(quick(past, people[21, ]), class = "fertilis_message_population_held")
})

test_that("ages, sexes and gross flows are added up, and a total beside them is not", {
  parts <- merge(past, expand.grid(sex = c("female", "male", "total"), age = c(0, 30)))
  parts$migration <- parts$migration * ifelse(parts$sex == "total", 1 / 2, 1 / 4)
  by_sex <- merge(people, expand.grid(sex = c("female", "male"), age = c(0, 30)))
  by_sex$population <- by_sex$population / 4
  expect_equal(quick(parts, by_sex), quick(past))
  expect_equal(quick(parts[parts$sex == "total", ], by_sex[by_sex$sex == "female", ]), quick(past))
  expect_equal(quick(parts, by_sex[by_sex$sex == "female", ]), quick(past))
  gross <- data.frame(past[1:2], immigration = past$migration + 500, emigration = 500)
  expect_equal(quick(gross), quick(past))
  expect_fertilis_error(quick(parts[parts$sex == "male", ], by_sex), "sex", "only male migrants")
})

test_that("a wave passes, part of the level lasts, and in the end it fades", {
  rates$migration_rate[[20]] <- 0.04
  future <- draw_quantiles(quick(rates, NULL, 2200, 1000), 0.5)$migration_rate
  expect_gt(future[[1]], 0.015)
  expect_within(future[[30]], 0.004, 0.003)
  expect_within(future[[180]], 0, 0.001)
})

test_that("a turbulent past gives wider intervals, but no impossible rate", {
  spread <- function(times) {
    quick(transform(rates, migration_rate = times * 0.002 * sin(year)), NULL, draws = 300)
  }
  expect_gt(stats::sd(spread(10)$migration_rate), 3 * stats::sd(spread(1)$migration_rate))
  expect_lte(max(abs(spread(60)$migration_rate)), 0.1)
  expect_true(all(is.finite(spread(0)$migration_rate)))
})

test_that("each population has its own forecast, whatever else is in the call", {
  withr::local_seed(1)
  both <- rbind(transform(past, place = "b", migration = -migration), past)
  larger <- transform(people, place = "b", population = 4 * population)
  future <- quick(shuffled(both), rbind(people, larger))
  expect_identical(future$migration_rate[future$place == "a"], quick(past)$migration_rate)
  own <- transform(rates, place = "b", migration_rate = -migration_rate / 4)
  expect_equal(future$migration_rate[future$place == "b"], quick(own, NULL)$migration_rate)
  expect_identical(quick(both), quick(past))
})

test_that("a pool teaches how much of a level lasts", {
  lasting <- function(kept) {
    pool <- expand.grid(year = years, place = 1:38)
    pool$migration_rate <- 0.0002 * pool$place * ifelse(pool$year > 2010, kept, 1)
    migration_model(pool, NULL, NULL, forecast_settings(2021, 1, 1, TRUE), "x")$world$lasting
  }
  # Thirty-eight populations count beside two of the neutral value.
  expect_equal(c(lasting(0.2), lasting(1)), 0.95 * c(0.2, 1) + 0.05 * 0.5)
})

test_that("bad input names its cause", {
  expect_fertilis_error(quick(past, NULL), "argument", "counts of migrants")
  expect_fertilis_error(quick(past[1:2, ]), "too_few", "too few years: 2")
  expect_fertilis_error(quick(500), "columns", "no column year")
  expect_fertilis_error(quick(rbind(past, past)), "duplicate", "year = 2001")
  expect_fertilis_error(quick(past, transform(people, place = "b")), "key", "\"b\"")
  thousands <- transform(people, population = population / 1000)
  expect_fertilis_error(quick(past, thousands), "units", "same unit")
  expect_fertilis_error(quick(merge(rates, data.frame(age = c(0, 30)))), "columns", "by age")
  expect_warning(
    quick(past[-1], rbind(people, transform(people, place = "b"))),
    class = "fertilis_warning_copied_counts"
  )
  past$migration[[5]] <- NA
  expect_match(capture_messages(quick(past)), "skips some years", all = FALSE)
})
