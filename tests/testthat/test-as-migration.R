flows <- data.frame(sex = rep(c("F", "M"), each = 3), age = c(0, 5, 10), came = 10, left = 1:6)
named <- function(...) setNames(flows, c("sex", "age", ...))

test_that("flows are found under their usual names, or any given", {
  expected <- list(
    sex = rep(c("female", "male"), each = 3), age = rep(c(0, 5, 10), 2),
    width = rep(c(5, 5, Inf), 2), immigration = rep(10, 6), emigration = 1:6
  )
  expect_equal(as.list(as_migration(named("Immigrants", "Emigrants"))), expected)
  expect_equal(as.list(as_migration(named("arrivals", "out_migration"), by = "sex")), expected)
  expect_equal(as.list(as_migration(flows, immigration = "came", emigration = "left")), expected)
  expect_named(
    as_migration(named("net_migration", "emigration_rate"), per = 100),
    c("sex", "age", "width", "migration", "emigration_rate")
  )
  expect_equal(group_ages(named("immigrants", "emigrants"), 10)$emigration, c(3, 3, 9, 6))
})

test_that("totals need no ages, and may be a number or a column for each year", {
  expect_equal(as.list(as_migration(-5)), list(migration = -5))
  wide <- data.frame(place = "a", "2020" = 1, "2025" = -2)
  expect_equal(as.list(as_migration(wide))[-1], list(year = c(2020, 2025), migration = c(1, -2)))
  expect_named(as_migration(data.frame(year = 2020, rate = 0.002)), c("year", "migration_rate"))
})

test_that("those who leave are never taken to arrive", {
  expect_fertilis_error(as_migration(named("immigrants", "emigrants_abroad")), "columns", "abroad")
  expect_fertilis_error(as_migration(flows), "columns", "immigration = ")
  expect_fertilis_error(as_migration(named("migration", "left")), "columns", "left")
  varied <- transform(named("zuzug", "wegzug"), zuzug = 7:12)
  expect_one_warning(suppressMessages(as_migration(varied, by = "sex")), "all these people arrive")
  long <- data.frame(year = 2020, flow = c("Immigration", "Emigration"), migration = c(9, 4))
  expect_fertilis_error(as_migration(long), "columns", "Emigration.*flow")
  expect_fertilis_error(as_migration(data.frame(year = 1, emigration = -4)), "value", "negative")
})

test_that("no flow is counted twice in silence", {
  all <- data.frame(year = 1:2, migration = c(6, 5), immigration = 10, emigration = 4:5)
  expect_named(as_migration(all), names(all))
  expect_named(expect_silent(migration_blocks(all))$columns, c("immigration", "emigration"))
  blocks <- expect_one_warning(migration_blocks(transform(all, migration = 60)), "60.*is 6")
  expect_named(blocks$columns, "migration")
  expect_one_warning(migration_blocks(data.frame(migration = 50, migration_rate = 0.01)), "added")
})

test_that("rates per 1,000 do not pass as per person", {
  rates <- data.frame(year = 1:2, migration_rate = c(4.1, -2.5))
  expect_fertilis_error(as_migration(rates), "units", "per = 1000")
  expect_equal(as_migration(rates, per = 1000)$migration_rate, c(0.0041, -0.0025))
  expect_one_warning(as_migration(data.frame(immigration = 90, emigration = 0.02)), "as a count")
  expect_one_warning(as_migration(data.frame(migration_rate = 0.6)), "60% of the people")
  expect_fertilis_error(as_migration(data.frame(emigration_probability = 3)), "value", "at most 1")
})

test_that("age reached is kept for the offices' step, and otherwise converted", {
  reached <- data.frame(
    age_reached = 0:3, migration = c(2, 4, 6, 30), emigration_probability = 1:4 / 100
  )
  expect_named(as_migration(reached), c("age_reached", "width", names(reached)[-1]))
  expect_true(migration_blocks(reached, keep_age_reached = TRUE)$age_reached)
  expect_message(blocks <- migration_blocks(reached), "converted")
  # The newborn stay at 0, and the open group gives up half a year like the one before it.
  expect_equal(blocks$columns$migration, c(2 + 2, 2 + 3, 3 + 3, 30 - 3))
  expect_equal(blocks$columns$emigration_probability, c(2, 3, 4, 4) / 100)
})
