test_that("each series follows its own straight lines, in any order of rows", {
  x <- data.frame(
    scenario = c("low", "high", "low", "high", "high"),
    year = c(2030L, 2020L, 2020L, 2030L, 2025L), tfr = c(1, 2, 2, 2, 3)
  )
  expected <- data.frame(
    scenario = rep(c("low", "high"), each = 3), year = c(2020L, 2024L, 2026L),
    tfr = c(2, 1.6, 1.4, 2, 2.8, 2.8)
  )
  expect_equal(expect_silent(interpolate_years(x, c(2026, 2020, 2024))), expected)
  target <- interpolate_years(target_tfr(x, reach = 2026), c(2020, 2024, 2026))
  expect_equal(target, target_tfr(expected, reach = 2026))
})

test_that("death rates follow a line in logs, unless one is zero", {
  x <- data.frame(year = rep(c(2020, 2040), each = 3), age = c("0", "1-4", "5+"))
  x$mx <- c(0.04, 0, 0.09, 0.01, 0.002, 0.04)
  set.seed(1)
  middle <- interpolate_years(shuffled(x), 2030)
  expect_equal(middle, data.frame(year = 2030, age = x$age[1:3], mx = c(0.02, 0.001, 0.06)))
  expect_identical(interpolate_years(x, c(2020, 2040)), x)
  expect_equal(interpolate_years(cbind(x, order = 1), 2030)$mx, c(0.025, 0.001, 0.065))
  counts <- transform(x, exposure = rep(c(1000, 3000), each = 3))
  counts <- transform(counts, deaths = mx * exposure, mx = NULL)
  expect_equal(interpolate_years(counts, 2030)$deaths, c(40, 2, 120))
})

test_that("a life table stays a life table", {
  rates <- rbind(made_up_mortality(), made_up_mortality(level = 0.64))
  rates$year <- rep(c(2000, 2020), each = nrow(rates) / 2)
  tables <- life_table(rates, radix = 1000)
  between <- interpolate_years(tables, c(2000, 2010))
  expect_s3_class(between, "fertilis_life_table")
  expect_named(between, names(tables))
  expect_equal(between$lx[between$year == 2000], tables$lx[tables$year == 2000])
  expected <- life_table(made_up_mortality(level = 0.8), radix = 1000)
  expect_equal(between$mx[between$year == 2010], expected$mx)
  expect_within(between$ex[between$year == 2010], expected$ex, 0.01)
  expect_silent(life_table(between))
})

test_that("measures are told from keys", {
  years <- c(2020, 2030)
  middle <- function(x, ...) interpolate_years(x, 2025, ...)
  expect_equal(middle(data.frame(Year = years, Immigrants = c(10, 30)))$Immigrants, 20)
  expect_equal(middle(data.frame(year = years, pupils = c(10, 30)))$pupils, 20)
  expect_equal(middle(data.frame(year = years, tfr = 2, urban = c(0.2, 0.4)))$urban, 0.3)
  coded <- data.frame(code = rep(c(7L, 9L), each = 2), year = years, pupils = 1:4)
  expect_identical(middle(coded), data.frame(code = c(7L, 9L), year = 2025, pupils = c(1.5, 3.5)))
  moves <- data.frame(origin = 1:2, destination = 2:1, year = rep(years, each = 2), rate = 1:4 / 10)
  expect_equal(middle(moves)$rate, c(0.2, 0.3))
  expect_equal(middle(data.frame(year = years, tfr = 2, pupils = c(10, 30)))$pupils, 20)
  wide <- data.frame(year = years, female = c(80, 90), male = c(70, 80))
  expect_equal(middle(wide), data.frame(year = 2025, female = 85, male = 75))
  later <- data.frame(code = rep(1:2, each = 2), year = c(years, years + 1), tfr = 1:4)
  expect_equal(middle(later)$tfr, c(1.5, 3.4))
  labelled <- data.frame(year = years, source = c("observed", "assumed"), tfr = c("1", "2"))
  expect_equal(middle(labelled, by = character())$tfr, 1.5)
  expect_one_warning(middle(labelled), 'only one year for source = "observed"')
  expect_equal(middle(target_tfr(2)), target_tfr(2))
  expect_equal(middle(data.frame(year = c("2020-2025", "2030-2035"), e0 = c(80, 82)))$e0, 81)
})

test_that("years outside those given hold, and that is said", {
  x <- data.frame(year = c(2020, 2030, 2040), e0 = c(80, 82, NA))
  expect_message(held <- interpolate_years(x[1:2, ], c(2025, 2050)), "ends in 2030")
  expect_equal(held$e0, c(81, 82))
  expect_message(held <- interpolate_years(x, c(2010, 2030, 2035)), "starts in 2020")
  expect_equal(held$e0, c(80, 82, NA))
  expect_one_warning(interpolate_years(data.frame(year = 1:2, population = 5), 3), "ends in 2")
})

test_that("tables that cannot be matched across years are refused", {
  x <- data.frame(year = rep(c(2020, 2030), each = 2), age = c(15, 16, 15, 20), asfr = 0.1)
  expect_fertilis_error(interpolate_years(x, 2025), "ages", "year = 2030 are not those of 2020")
  expect_fertilis_error(interpolate_years(x[c(1, 1, 3), ], 2025), "duplicate", "age = 15")
  expect_fertilis_error(interpolate_years(x[-1], 2025), "columns", "year")
  expect_fertilis_error(interpolate_years(x, NA), "argument", "years")
})
