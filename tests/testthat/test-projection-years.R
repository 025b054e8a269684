test_that("a rate holds from its year to the next, and a step takes the mean", {
  rates <- fertility_in(c(2032, 2000, 2025, 2033), c(3, 1, 2, 4))
  expect_equal(project_made_up(fertility = rates)$tfr, c(1, 2, 3, 4, 4, 4, NA))
  set.seed(31)
  annual <- project_made_up(made_up_population(0:85), rates, to = 2035)
  expect_equal(annual$tfr, c(rep(1, 5), rep(2, 7), 3, 4, 4, NA))
  periods <- fertility_in(c("2020-2025", "2025-2030"), 1:2)
  expect_equal(project_made_up(fertility = periods, to = 2030)$tfr, c(1, 2, NA))
  expect_equal(project_made_up(fertility = fertility_in(2090, 2), to = 2025)$tfr[[1]], 2)
})

test_that("changing rates give what restarting under each gives", {
  early <- made_up_mortality()
  late <- made_up_mortality(level = 0.6)
  changing <- project_made_up(
    mortality = rbind(keyed(early, year = 2020), keyed(late, year = 2035)),
    srb = data.frame(year = c(2020, 2035), srb = c(1.05, 1.2)), output = "population"
  )
  first <- project_made_up(to = 2035, output = "population")
  second <- project_made_up(first, mortality = late, srb = 1.2, output = "population")
  expect_equal(second$population, changing$population[changing$year >= 2035])
  again <- project_made_up(first, from = 2025, to = 2035, output = "population")
  expect_equal(again$population, first$population[first$year >= 2025])
})

test_that("populations in one call may differ in their year and ages", {
  set.seed(32)
  single <- transform(made_up_population(0:80), year = 2023L)
  grouped <- made_up_population()
  both <- project_made_up(rbind(keyed(single, id = 1), keyed(grouped, id = 2)))
  apart <- c(project_made_up(single)$population, project_made_up(grouped)$population)
  expect_identical(both$population, apart)
})

test_that("years that are late, repeated or unknown are reported", {
  late <- fertility_in(c(2025, 2030), 1:2)
  expect_fertilis_error(project_made_up(fertility = late), "year", "starts in 2025.* from 2020")
  forecast <- fertility_in(c(2021, 2025), 1:2)
  expect_message(totals <- project_made_up(fertility = forecast), "first\\s+values\\s+serve")
  expect_equal(totals$tfr[1:2], 1:2)
  twice <- data.frame(year = 2020, srb = c(1.04, 1.05))
  expect_fertilis_error(project_made_up(srb = twice), "duplicate", "year = 2020")
  expect_fertilis_error(project_made_up(fertility = fertility_in("soon", 1)), "year", "soon")
})

test_that("distant years point to interpolate_years(), if the projection passes between them", {
  project <- function(...) project_made_up(..., hints = TRUE)
  hint <- "fertility. keeps its values of 2020 until 2050.*interpolate_years"
  expect_message(project(fertility = fertility_in(c(2020, 2050), 1:2)), hint)
  path <- target_tfr(data.frame(year = c(2020, 2030), tfr = 1:2))
  expect_message(project(target = path), "target. keeps")
  expect_silent(project(fertility = fertility_in(c(1990, 2020, 2025), 1:3)))
  expect_silent(project(fertility = fertility_in(c(2020, 2025, 2050), 1:3), to = 2025))
})
