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

test_that("the row names of write.csv() are no key", {
  through_csv <- function(x, ...) {
    utils::read.csv(text = utils::capture.output(utils::write.csv(x)), ...)
  }
  rates <- as_asfr(data.frame(place = rep(c("b", "a"), each = 7), age = 3:9 * 5, asfr = 1:14 / 50))
  expect_equal(as_asfr(through_csv(rates)), rates)
  expect_equal(as_asfr(through_csv(rates, check.names = FALSE)), rates)
  expect_equal(as_asfr(through_csv(rates[8:14, ]))$asfr, 8:14 / 50)
  expect_equal(as_asfr(through_csv(do.call(rbind, split(rates, rates$place)[2:1]))), rates)
  wide <- matrix(1:4 / 10, 2, dimnames = list(c("b", "a"), c("15-19", "20-24")))
  expect_equal(as_asfr(through_csv(wide))$X, c("b", "b", "a", "a"))
  draws <- through_csv(data.frame(draw = 1:3, tfr = c(1, 2, 6)))
  expect_equal(as.list(draw_quantiles(draws, 0.5)), list(prob = 0.5, tfr = 2))
})

test_that("an unknown column that varies with age does not cut schedules to pieces", {
  rates <- as_asfr(data.frame(place = rep(c("b", "a"), each = 7), age = 3:9 * 5, asfr = 1:14 / 50))
  rates$running <- cumsum(rates$asfr)
  expect_fertilis_error(schedule_summary(rates), "ages", "running.*varies.*by = \"place\"")
  expect_equal(schedule_summary(rates, by = "place")$tfr, c(2.8, 7.7))
  deaths <- data.frame(age = 0:5, mx = 1:6 / 10, ps = exp(-1:-6 / 10), se = c(1, 1, 2, 2, 3, 4))
  expect_fertilis_error(life_table(deaths), "ages", "ps and se.*vary")
  one_age <- data.frame(place = letters[1:4], age = 20, width = 5, asfr = 0.1)
  expect_equal(schedule_summary(one_age)$tfr, rep(0.5, 4))
})

test_that("years that name a matrix's columns become the key year", {
  rates <- matrix(1:4 / 10, 2, dimnames = list(c(15, 20), 2000:2001))
  expect_identical(as_asfr(rates)$year, rep(2000:2001, each = 2))
})

test_that("a missing table is an error of the package", {
  for (name in c("nrlt", "life_table", "draw_quantiles", "group_ages", "tempo_adjust")) {
    expect_fertilis_error(do.call(name, list()), "argument", "`x` is missing")
  }
})

test_that("ages that repeat from block to block give what any other order of rows gives", {
  world <- as.data.frame(fertilis_data("world_2001"))[1:70, c("country", "age", "asfr")]
  layouts <- list(
    world, transform(world, age = paste0(age, "-", age + 4)), transform(world, age = factor(age)),
    transform(world, width = 5), world[rep(0:9 * 7, each = 7) + 7:1, ]
  )
  for (rates in layouts) {
    scattered <- rates[order(rep(1:7, 10)), ]
    for (method in list(as_asfr, graduate_asfr, nrlt_summary, schedule_summary)) {
      expect_identical(method(rates), method(scattered))
    }
  }
})

test_that("one block that breaks the pattern of ages keeps its own, or is named", {
  rates <- data.frame(id = rep(1:4, each = 3), age = c(20, 25, 30), width = 5, asfr = 0.1)
  later <- transform(rates, age = age + 5 * (id == 4))
  expect_equal(schedule_summary(later)$mean_age, c(27.5, 27.5, 27.5, 32.5))
  wider <- transform(rates, width = replace(width, 12, 10))
  expect_equal(schedule_summary(wider)$tfr, c(1.5, 1.5, 1.5, 2))
  uneven <- transform(rates, id = rep(1:4, c(3, 2, 4, 3)))
  expect_fertilis_error(schedule_summary(uneven), "duplicate_age", "30 appears.*id = 3")
  negative <- transform(rates, asfr = replace(asfr, 11, -1))
  expect_fertilis_error(schedule_summary(negative), "value", "at age 25 for id = 4")
})
