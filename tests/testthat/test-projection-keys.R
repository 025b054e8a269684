test_that("keys match across types, and a table without a key serves all", {
  set.seed(21)
  people <- keyed(made_up_population(), region = factor(c("b", "a")), code = c(100000L, 4L))
  fertility <- keyed(made_up_fertility, region = c("a", "b", "unused"))
  fertility$asfr <- fertility$asfr * rep(c(0.5, 1, 2), each = 7)
  mortality <- keyed(made_up_mortality(), code = c(4, 1e5))
  srb <- data.frame(code = c("4", "100000"), srb = 1.05)
  totals <- project_made_up(people, shuffled(fertility), shuffled(mortality), srb = srb)
  expect_identical(totals$region, factor(rep(c("b", "a"), each = 7)))
  expect_identical(unique(totals$code), c(100000L, 4L))
  alone <- project_made_up(people[1:36, -(1:2)])
  expect_equal(totals$population[1:7], alone$population)
  expect_equal(totals$tfr[[8]], alone$tfr[[1]] / 2)
  expect_fertilis_error(project_made_up(people, fertility[1:7, ]), "key", "region = \"b\"")
})

test_that("a key that the population lacks multiplies the projections", {
  set.seed(22)
  people <- keyed(made_up_population(), region = c("a", "b"))
  mortality <- do.call(rbind, lapply(1:3, function(draw) {
    keyed(made_up_mortality(level = draw), draw = draw)
  }))
  paths <- expand.grid(draw = c(1, 2, 3), scenario = c("low", "high"), year = c(2020, 2030))
  paths$tfr <- stats::runif(12, 1, 3)
  totals <- project_made_up(people, mortality = mortality, target = target_tfr(paths))
  expect_named(totals[1:4], c("region", "draw", "scenario", "year"))
  expect_equal(nrow(totals), 2L * 3L * 2L * 7L)
  one <- function(x) x[x$draw == 2 & x$scenario == "high", ]
  alone <- project_made_up(
    people, mortality = made_up_mortality(level = 2), target = target_tfr(one(paths))
  )
  expect_identical(one(totals)$population, alone$population)

  extra <- target_tfr(data.frame(draw = 1:4, tfr = 2))
  expect_fertilis_error(project_made_up(mortality = mortality, target = extra), "key", "draw = 4")
})

test_that("by names the keys of every table, and tibbles and data.tables are left alone", {
  set.seed(23)
  people <- keyed(made_up_population(), region = c("a", "b"))
  expected <- project_made_up(people)
  noted <- data.table::as.data.table(cbind(people, note = seq_len(nrow(people))))
  before <- data.table::copy(noted)
  fertility <- tibble::as_tibble(cbind(made_up_fertility, source = letters[1:7]))
  expect_equal(project_made_up(noted, fertility, by = "region"), expected)
  expect_identical(noted, before)
  expect_fertilis_error(project_made_up(people, by = "country"), "columns", "country")
})

test_that("male rows of a fertility table are not mixed in", {
  men <- transform(made_up_fertility, asfr = 0)
  by_sex <- rbind(keyed(men, sex = "M"), keyed(made_up_fertility, sex = "F"))
  expect_equal(project_made_up(fertility = by_sex), project_made_up())
})

test_that("any number of threads gives identical results", {
  set.seed(24)
  fertility <- random_schedules(400)
  run <- function(threads) {
    withr::local_options(fertilis.threads = threads)
    list(
      project_made_up(withr::with_seed(1, made_up_population(0:85)), fertility, migration = -5),
      lotka_roots(fertility, made_up_mortality(), n = 2),
      life_table(keyed(made_up_mortality(), id = 1:400))
    )
  }
  expect_identical(run(1), run(2))
})

test_that("a forecast's draws feed a projection, whole or split by key", {
  set.seed(25)
  history <- fertility_in(2001:2020, 2 + cumsum(stats::rnorm(20, 0, 0.03)))
  history$asfr <- history$asfr * stats::runif(140, 0.98, 1.02)
  draws <- forecast_asfr(history, to = 2030, draws = 6, seed = 1)
  people <- transform(made_up_population(0:85), year = 2021L)
  totals <- project_made_up(people, draws, to = 2031)
  expect_equal(totals$tfr[totals$year < 2031], schedule_summary(draws)$tfr)
  parts <- lapply(split(draws, draws$draw > 3), project_made_up, population = people, to = 2031)
  expect_identical(unlist(lapply(parts, `[[`, "population"), use.names = FALSE), totals$population)
})

test_that("a missing key matches across types", {
  expect_equal(match_shared(data.frame(k = c(7, NA)), data.frame(k = c(NA, "7"))), 2:1)
})

test_that("counts that would be copied to several populations get a warning, and rates none", {
  set.seed(26)
  people <- keyed(made_up_population(), district = 1:3)
  expect_one_warning(project_made_up(people, migration = 15), "migration. has no column district")
  by_age <- data.frame(age = c(20, 25), immigration = 2, emigration_rate = 0.01)
  expect_one_warning(project_made_up(people, migration = by_age), "no column district")
  expect_no_warning(project_made_up(people, migration = by_age[-2]))
  expect_no_warning(project_made_up(people, migration = 0))
  expect_no_warning(project_made_up(people[1:36, ], migration = 15))
  expect_no_warning(project_made_up(keyed(made_up_population(), draw = 1:2), migration = 15))
  by_place <- keyed(made_up_fertility, district = 1:3)
  expect_one_warning(project_made_up(fertility = by_place), "population. has no column district")
})

test_that("populations crossed by keys of different names get a warning, and scenarios none", {
  set.seed(27)
  people <- keyed(made_up_population(), country = c("Austria", "Sweden"))
  rates <- function(...) keyed(made_up_fertility, ...)
  expect_one_warning(project_made_up(people, rates(code = c("AUT", "SWE"))), "code and not country")
  expect_one_warning(project_made_up(people[1:36, ], rates(name = c("Austria", "Sweden"))), "name")
  mortality <- keyed(made_up_mortality(), country = c("Austria", "Sweden"))
  expect_one_warning(stable_summary(rates(code = 1:2), mortality), "country and not code")
  expect_no_warning(project_made_up(people, rates(code = "AUT")))
  expect_no_warning(project_made_up(people, rates(tfr_scenario = 1:2)))
  variants <- data.frame(variant = 1:2, srb = 1)
  expect_no_warning(project_made_up(people, rates(draw = 1:2), srb = variants))
  expect_no_warning(project_made_up(people, rates(births_are = c("low", "high"))))
  expect_no_warning(project_made_up(people[1:36, ], rates(policy = c("old", "new"))))
})

test_that("a labelled key matches text by its labels, and numbers by its codes", {
  skip_if_not_installed("haven")
  coded <- function(...) vctrs::data_frame(k = haven::labelled(1:2, c(...)))
  regions <- coded(north = 1L, south = 2L)
  expect_equal(match_shared(regions, data.frame(k = c("south", "north"))), 2:1)
  expect_equal(match_shared(regions, data.frame(k = c(2, 1))), 2:1)
  expect_equal(match_shared(regions, coded(south = 1L, north = 2L)), 2:1)
})
