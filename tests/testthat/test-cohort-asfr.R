# Each cohort has 1.8 children, a tenth of a year later than the cohort before it.
postponing <- expand.grid(age = 15:44, year = 1970:2020)
postponing$asfr <- with(postponing, 1.8 * dnorm(age + 0.5, 26 + 0.1 * (year - age - 1950), 3.5))

test_that("a cohort's rate is the mean of two Lexis squares, and NA where one is unseen", {
  rates <- data.frame(year = rep(2000:2002, each = 2), age = 20:21, asfr = (1:6) / 100)
  result <- cohort_asfr(rates)
  expect_named(result, c("cohort", "age", "width", "asfr"))
  expect_equal(result$cohort, rep(1979:1981, each = 2))
  expect_equal(result$age, rep(20:21, 3))
  # Those born in 1980 are 20 in 2000 and 2001, and 21 in 2001 and 2002.
  expect_equal(result$asfr, c(NA, 0.03, 0.02, 0.05, 0.04, NA))
})

test_that("completed fertility is untouched by postponement, in each population", {
  set.seed(1)
  places <- rbind(
    cbind(place = "a", postponing), transform(postponing, place = "b", asfr = asfr / 2)
  )
  result <- expect_silent(cohort_asfr(shuffled(places), cohorts = 1960:1970))
  completed <- schedule_summary(result)
  expect_within(completed$tfr, ifelse(completed$place == "a", 1.8, 0.9), 0.002)
  expect_within(completed$mean_age, 26 + 0.1 * (completed$cohort - 1949.5), 0.02)
})

test_that("five-year periods give five-year cohorts", {
  rates <- expand.grid(age = seq(15, 45, 5), year = seq(1950, 2000, 5))
  rates$asfr <- india_five_year * (1 - (rates$year - 1950) / 100)
  rates$year <- paste0(rates$year, "-", rates$year + 5)
  result <- cohort_asfr(rates, cohorts = 1940)
  expect_equal(result$width, rep(5, 7))
  # Born in 1940-44, they are 15-19 in 1955-60 and 1960-65.
  expect_equal(result$asfr, india_five_year * (1 - seq(7.5, 37.5, 5) / 100))
})

test_that("yearly rates in age groups are split, and a skipped year is unseen", {
  expect_message(result <- cohort_asfr(group_ages(postponing, 5), cohorts = 1965), "single years")
  expect_lt(rate_error(result$asfr, cohort_asfr(postponing, cohorts = 1965)$asfr), 0.05)
  skipping <- cohort_asfr(postponing[postponing$year != 1990, ], cohorts = 1965)
  expect_equal(skipping$age[is.na(skipping$asfr)], 24:25)
})

test_that("rates by age reached stay with their own cohort", {
  rates <- expand.grid(age_reached = 15:49, year = 1970:2020)
  odd <- rates$year - rates$age_reached == 1966
  rates$asfr <- ifelse(odd, 1, 2) * dnorm(rates$age_reached, 30, 4)
  expect_message(result <- cohort_asfr(rates, cohorts = 1965:1967), "age reached")
  expect_within(schedule_summary(result)[c("tfr", "mean_age")], c(2, 1, 2, 30, 30, 30), 0.002)
})

test_that("completion keeps what was seen and takes the rest from the forecast's diagonals", {
  result <- cohort_asfr(postponing, complete = TRUE, draws = 3, seed = 1)
  expect_named(result, c("draw", "cohort", "age", "width", "asfr"))
  seen <- cohort_asfr(postponing)
  future <- forecast_asfr(postponing, 2050, draws = 3, seed = 1)
  for (draw in 1:3) {
    periods <- rbind(postponing, future[future$draw == draw, names(postponing)])
    square <- function(later) {
      cell <- paste(seen$cohort + seen$age + later, seen$age)
      periods$asfr[match(cell, paste(periods$year, periods$age))]
    }
    expect_equal(result$asfr[result$draw == draw], (square(0) + square(1)) / 2)
  }
  expect_false(anyNA(result$asfr[result$cohort >= 1955]))
})

test_that("each population is completed from its own last year", {
  early <- transform(postponing[postponing$year <= 2005, ], place = "early", asfr = asfr / 2)
  complete <- function(x) cohort_asfr(x, TRUE, draws = 2, seed = 1, cohorts = 1985, history = 10)
  both <- complete(rbind(cbind(place = "late", postponing), early))
  expect_identical(both$asfr[both$place == "early"], complete(early)$asfr)
})

test_that("tables that show no cohort are refused", {
  expect_fertilis_error(cohort_asfr(india_five_year), "columns", "year")
  censuses <- postponing[postponing$year %% 10 == 0, ]
  expect_fertilis_error(cohort_asfr(censuses), "too_few", "interpolate_years")
  expect_fertilis_error(cohort_asfr(transform(postponing, year = year + 0.5)), "year", "whole")
  expect_fertilis_error(cohort_asfr(postponing, cohorts = 1800), "argument", "1926 to 2004")
  expect_fertilis_error(cohort_asfr(postponing, compete = TRUE), "argument", "compete")
})

test_that("completed fertility agrees with the Human Fertility Database's", {
  published <- shared_data("cohorts/hfd_published_cohort_fertility.csv")
  rates <- cohort_asfr(shared_data("hfd_asfr.csv.gz"))
  ours <- stats::aggregate(asfr ~ code + cohort, rates, sum)
  both <- merge(published[!is.na(published$ccf), ], ours)
  expect_gt(nrow(both), 250)
  expect_lte(mean(abs(both$asfr - both$ccf)), 0.003)
})
