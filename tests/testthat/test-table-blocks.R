test_that("keys keep their type and their order of first appearance", {
  keys <- data.frame(
    level = factor(c("z", "a", NA), c("a", "z", "unused")),
    date = as.Date("2020-01-01") + 2:0,
    year = c(2001L, 2000L, NA),
    weight = c(0.5, NA, NaN),
    urban = c(TRUE, FALSE, NA)
  )
  rates <- cbind(keys[c(1, 2, 1, 3, 2, 3), ], age = c(25, 20, 20, 20, 25, 25), asfr = 1:6 / 100)
  summary <- schedule_summary(rates)
  expect_identical(as.list(summary[1:5]), as.list(keys))
  expect_equal(summary$tfr, c(0.2, 0.35, 0.5))
  expect_identical(as_asfr(rates)$level, keys$level[c(1, 1, 2, 2, 3, 3)])
})

test_that("`by` and dplyr's groups choose the keys", {
  rates <- data.frame(Year = rep(1:2, each = 2), note = 1:4, age = c(20, 25), asfr = 0.1)
  expect_named(as_asfr(rates, by = "Year"), c("year", "age", "width", "asfr"))
  groups <- data.frame(Year = 1:2, .rows = I(list(1:2, 3:4)))
  grouped <- structure(rates, groups = groups, class = c("grouped_df", "data.frame"))
  expect_identical(as_asfr(grouped), as_asfr(rates, by = "Year"))
  expect_fertilis_error(as_asfr(rates, by = "country"), "columns", "country")
  expect_fertilis_error(as_asfr(rates, by = 1), "argument", "by")
})

test_that("tibbles and data.tables are accepted and never modified", {
  skip_if_not_installed("tibble")
  world <- as.data.frame(fertilis_data("world_2001"))[616:1, ]
  table <- data.table::as.data.table(world)
  before <- data.table::copy(table)
  expect_identical(nrlt_summary(table), nrlt_summary(world))
  expect_identical(table, before)
  expect_identical(nrlt_summary(tibble::as_tibble(world)), nrlt_summary(world))
})

test_that("a result survives a trip through CSV", {
  single <- graduate_asfr(fertilis_data("world_2001"))
  file <- withr::local_tempfile()
  utils::write.csv(single, file, row.names = FALSE)
  expect_equal(nrlt_summary(utils::read.csv(file)), nrlt_summary(single))
})
