groups <- paste0(seq(15, 45, 5), "-", seq(19, 49, 5))
plain <- data.frame(age = groups, asfr = india_five_year)

test_that("labelled ages, sexes and years are read by their labels", {
  skip_if_not_installed("haven")
  coded <- data.frame(v013 = haven::labelled(1:7, setNames(1:7, groups)), asfr = india_five_year)
  expect_equal(as_asfr(coded, age = "v013"), as_asfr(plain))
  people <- data.frame(
    year = haven::labelled(rep(1, 6), c("2020" = 1)),
    sex = haven::labelled(rep(1:2, each = 3), c(Male = 1, Female = 2)),
    age = haven::labelled(c(0, 1, 2, 0, 1, 2), c("Less than 1 year" = 0, "2 or more" = 2)),
    population = 101:106
  )
  expect_equal(as.list(as_population(people)), list(
    year = rep(2020L, 6), sex = rep(c("male", "female"), each = 3), age = rep(0:2, 2),
    width = rep(c(1, 1, Inf), 2), population = 101:106
  ))
  people$age <- haven::labelled(c(0, 1, 98, 0, 1, 2), c("Don't know" = 98))
  expect_fertilis_error(as_population(people), "age_label", "Don't know")
})

test_that("values that are declared or labelled as missing are NA", {
  skip_if_not_installed("haven")
  births <- c(1000 * india_five_year[-7], 999)
  codings <- list(
    haven::labelled_spss(births, na_values = 999),
    haven::labelled_spss(births, na_range = c(990, Inf)),
    haven::labelled(births, c("Not stated" = 999))
  )
  for (coded in codings) {
    expected <- c(india_five_year[-7], NA)
    expect_equal(as_asfr(data.frame(age = groups, births = coded, exposure = 1000))$asfr, expected)
    expect_equal(as_asfr(coded, per = 1000)$asfr, expected)
    expect_equal(as_migration(data.frame(year = 1:7, migration = coded))$migration, 1000 * expected)
  }
})

test_that("other labelled keys stay as they are, and are named by their labels", {
  skip_if_not_installed("haven")
  rates <- rbind(plain, transform(plain, asfr = NA))
  rates$region <- haven::labelled(rep(1:2, each = 7), c(North = 1, South = 2))
  summary <- expect_one_warning(schedule_summary(rates), "region = \"South\"")
  expect_identical(summary$region, rates$region[c(1, 8)])
})

test_that("labelled keys of two tables are matched by their labels", {
  skip_if_not_installed("haven")
  people <- data.frame(region = haven::labelled(1:2, c(North = 1, South = 2)))
  recoded <- data.frame(region = haven::labelled(1:2, c(South = 1, North = 2)))
  expect_identical(match_shared(people, recoded), 2:1)
  expect_identical(match_shared(people, data.frame(region = c("South", "North"))), 2:1)
  expect_identical(match_shared(people, data.frame(region = 2:1)), 2:1)
  draws <- data.frame(draw = 1:3, tfr = haven::labelled_spss(c(1, 2, 99), na_values = 99))
  expect_false(isTRUE(suppressWarnings(draw_quantiles(draws, 0.9))$tfr > 2))
})

test_that("64-bit integers are numbers as values, ages, years and arguments, and exact as keys", {
  skip_if_not_installed("bit64")
  big <- bit64::as.integer64
  per_1000 <- round(1000 * india_five_year)
  expect_equal(as_asfr(big(per_1000), per = big(1000))$asfr, per_1000 / 1000)
  codes <- big(c("9007199254740992", "9007199254740993"))
  people <- data.frame(
    code = rep(codes, each = 2), year = big(rep(2020, 4)), age = big(c(0, 5, 0, 5)),
    population = big(rep(3e9, 4))
  )
  result <- as_population(people)
  expect_identical(result$code, people$code)
  expect_equal(as.list(result[-1]), list(
    year = rep(2020, 4), age = c(0, 5, 0, 5), width = c(5, Inf, 5, Inf), population = rep(3e9, 4)
  ))
})

test_that("OutDec and scipen change nothing", {
  orders <- merge(data.frame(order = c(1, 2), age = rep(15:49, each = 2)), data.frame(mx = 0.1))
  run <- function() {
    list(
      as_asfr(1000 * india_five_year, per = 1000), fertility_table_summary(orders),
      as_asfr(setNames(india_five_year, paste0("asfr", 3:9 * 5L, 3:9 * 5L + 4L))),
      as_population(setNames(c(300, 200, 100), c(0, 5, 100) / c(1, 1, 10))),
      suppressMessages(as_asfr(1000 * india_five_year))
    )
  }
  expected <- run()
  withr::local_options(OutDec = ",", scipen = -9)
  expect_identical(expect_silent(run()), expected)
})

test_that("the C locale reads the same labels", {
  labels <- c("15\u201319", "20 \u00c0 24 ANS", "25 \u00e0 29 ans", "30 et plus")
  unmarked <- `Encoding<-`(labels, "unknown")
  withr::local_locale(c(LC_CTYPE = "C", LC_COLLATE = "C"))
  expect_equal(parse_age_labels(labels)$lower, c(15, 20, 25, 30))
  expect_equal(parse_age_labels(unmarked)$lower, c(15, 20, 25, 30))
})

test_that("a round number as a key is the same text whatever its type", {
  expect_identical(label_text(c(100000L, NA)), c("100000", NA))
  expect_identical(label_text(1e5), "100000")
})
