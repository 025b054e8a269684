test_that("pooling is more accurate than TOPALS, and its intervals keep their level", {
  set.seed(1)
  counts <- area_counts(300, c(300, 1000, 10000))
  pooled <- expect_silent(smooth_areas(counts))
  expect_named(pooled, c("area", "age", "width", "asfr", "asfr_lower", "asfr_upper"))
  topals <- smooth_areas(counts, "topals")
  for (size in split(seq_len(nrow(counts)), counts$exposure)) {
    truth <- counts$truth[size]
    expect_lt(rate_error(pooled$asfr[size], truth), 0.9 * rate_error(topals$asfr[size], truth))
    expect_within(share_covered(pooled[size, ], truth), 0.96, 0.035)
  }
  expect_within(share_covered(smooth_areas(counts, level = 0.5), counts$truth), 0.54, 0.07)
  expect_equal(sum(pooled$asfr * counts$exposure), sum(counts$births), tolerance = 1e-3)
})

test_that("the level is drawn in as far as the textbook's gamma-Poisson estimate draws it", {
  set.seed(2)
  shape <- stats::dnorm(15:49, 30, 5.5) * 1.6
  level <- stats::rgamma(1000, 25, 25)
  counts <- data.frame(area = rep(1:1000, each = 35), age = 15:49, exposure = 15)
  counts$births <- stats::rpois(35000, 15 * shape * level[counts$area])
  best <- sum(shape) * (25 + area_tfr(counts$births, counts$area)) / (25 + 15 * sum(shape))
  expect_lt(rate_error(area_tfr(smooth_asfr(counts)$asfr, counts$area), best), 0.02)
})

test_that("areas that are alike get nearly the rates of their sum", {
  set.seed(3)
  counts <- area_counts(40, 1000, spread = 0)
  tfr <- area_tfr(smooth_areas(counts)$asfr, counts$area)
  expect_lt(stats::sd(tfr), stats::sd(area_tfr(counts$births / counts$exposure, counts$area)) / 3)
})

test_that("a very large area keeps its own rates, however odd", {
  set.seed(4)
  counts <- area_counts(20, c(1e8, rep(500, 19)))
  counts$births[16] <- round(1.5 * counts$births[16])
  raw <- (counts$births / counts$exposure)[1:35]
  expect_within(smooth_areas(counts)$asfr[3:30] / raw[3:30], 1, 0.02)
  expect_within(smooth_areas(counts[1:35, ])$asfr[3:30] / raw[3:30], 1, 0.02)
})

test_that("one area unlike all the others is not forced into line", {
  set.seed(5)
  counts <- area_counts(200, 1000, spread = 0.2)
  counts$births[1:35] <- stats::rpois(35, 3.5 * counts$truth[1:35] * counts$exposure[1:35])
  raw <- sum(counts$births[1:35] / counts$exposure[1:35])
  expect_gt(sum(smooth_areas(counts)$asfr[1:35]), 0.85 * raw)
})

test_that("an area alone is smoothed soundly, at any level and timing", {
  set.seed(6)
  india <- graduate_asfr(india_five_year)$asfr
  for (truth in list(2.2 * india, stats::dnorm(15:49, 33, 4.5) * 0.8)) {
    counts <- data.frame(area = rep(1:40, each = 35), age = 15:49, exposure = 50, truth)
    counts$births <- stats::rpois(1400, 50 * truth)
    alone <- expect_silent(smooth_areas(counts, within = "area"))
    raw_error <- rate_error(counts$births / 50, counts$truth)
    expect_lt(rate_error(alone$asfr, counts$truth), 0.5 * raw_error)
    expect_equal(mean(area_tfr(alone$asfr, counts$area)), sum(truth), tolerance = 0.06)
    expect_gt(share_covered(alone[counts$age %in% 22:44, ], truth[8:30]), 0.88)
  }
})

test_that("no births, no women at an age, and no women at all are ordinary", {
  set.seed(7)
  counts <- area_counts(30, 200)
  counts$births[counts$area <= 2] <- 0
  counts$exposure[counts$area == 2] <- 0
  counts[counts$area == 3 & counts$age == 30, c("births", "exposure")] <- c(1, 0)
  result <- expect_silent(smooth_areas(counts))
  expect_true(all(result$asfr_lower > 0 & result$asfr_lower < result$asfr))
  expect_true(all(result$asfr < result$asfr_upper))
  tfr <- area_tfr(result$asfr, counts$area)
  expect_equal(which.min(tfr), 1L)
  expect_equal(tfr[[2]], mean(tfr), tolerance = 0.05)

  # Alone, 3,500 women without a birth rule out a TFR above 0.037.
  barren <- expect_silent(smooth_asfr(data.frame(age = 15:49, births = 0, exposure = 100)))
  expect_true(sum(barren$asfr) > 0 && sum(barren$asfr) < 0.06)
})

test_that("grouped ages agree with single years, even in one pool", {
  set.seed(8)
  counts <- area_counts(60, 2000)[-4]
  grouped <- group_ages(counts, 5)
  expected <- group_ages(smooth_asfr(counts)[1:4], 5)
  expect_lt(rate_error(smooth_asfr(grouped)$asfr, expected$asfr), 0.025)
  counts$width <- 1
  grouped <- grouped[grouped$area > 30, names(counts)]
  mixed <- smooth_asfr(rbind(counts[counts$area <= 30, ], grouped))
  expect_equal(mixed$width, rep(c(1, 5), c(30 * 35, 30 * 7)))
  expect_lt(rate_error(group_ages(mixed[1:4], 5)$asfr, expected$asfr), 0.025)
})

test_that("areas are pooled inside years, or inside the keys named", {
  set.seed(9)
  first <- cbind(year = 2000, area_counts(10, 500))
  second <- transform(first, year = 2001, births = 2 * births)
  both <- rbind(first, second)
  expect_identical(smooth_areas(both)$asfr, c(smooth_areas(first)$asfr, smooth_areas(second)$asfr))
  together <- smooth_areas(both, within = character())
  expect_gt(sum(together$asfr[1:350]), 1.02 * sum(smooth_areas(first)$asfr))
  names(both)[[1]] <- "state"
  expect_identical(smooth_areas(both, within = "state")$asfr[1:350], smooth_areas(first)$asfr)
  expect_fertilis_error(smooth_areas(both, within = "county"), "columns", "county")
  expect_fertilis_error(smooth_areas(both, within = 1), "argument", "within")
})

test_that("results do not depend on the order of rows or on threads", {
  set.seed(10)
  counts <- area_counts(1100, stats::runif(1100, 100, 900))
  sorted <- function(result) result$asfr[order(result$area, result$age)]
  for (method in c("pooled", "topals")) {
    expected <- rlang::with_options(smooth_areas(counts, method, draws = 1, seed = 1)$asfr,
      fertilis.threads = 1
    )
    expect_identical(sorted(smooth_areas(shuffled(counts), method, draws = 1, seed = 1)), expected)
  }
})

test_that("an area with a missing count is NA, and leaves the others as if it were not there", {
  set.seed(11)
  counts <- area_counts(8, 500)
  counts$births[3] <- NA
  result <- expect_one_warning(smooth_areas(counts), "1 of 8 areas.*area = 1")
  expect_identical(result$asfr, c(rep(NA, 35), smooth_areas(counts[-(1:35), ])$asfr))
})

test_that("a survey's counts are as uncertain as its standard errors say", {
  set.seed(12)
  counts <- group_ages(area_counts(3, 3000)[-4], 5)
  weighted <- transform(counts, asfr_se = sqrt(births) / exposure)
  weighted[c("births", "exposure")] <- 8000 * counts[c("births", "exposure")]
  expect_message(result <- smooth_asfr(weighted), "asfr_se")
  expect_equal(result, smooth_asfr(counts))
})

test_that("the result goes unchanged into the life table, the models and the projection", {
  set.seed(13)
  result <- smooth_areas(area_counts(3, 2000))
  tfr <- area_tfr(result$asfr, result$area)
  expect_equal(nrlt_summary(result)$tfr, tfr)
  expect_equal(fit_schedule(result, "gamma")$tfr, tfr, tolerance = 0.03)
  age <- 0:100
  women <- data.frame(area = rep(1:3, each = 101), year = 2000, sex = "female", age, population = 9)
  deaths <- data.frame(age, mx = 0.0005 + 0.00003 * exp(0.1 * age))
  expect_equal(
    project_population(women, result, deaths, to = 2002),
    project_population(women, result[c("area", "age", "asfr")], deaths, to = 2002)
  )
})

test_that("simulated and real small areas are estimated within the stated errors", {
  simulated <- shared_data("small_areas/small_area_simulated.csv.gz")
  for (case in list(c(500, 0.18), c(2000, 0.13), c(20000, 0.055))) {
    counts <- data.frame(simulated[c("set", "area", "age")], exposure = case[[1]] / 35)
    counts$births <- simulated[[paste0("births_", case[[1]])]]
    result <- smooth_asfr(counts, within = "set")
    expect_lte(rate_error(result$asfr, simulated$asfr), case[[2]])
    expect_within(share_covered(result, simulated$asfr), 0.945, 0.025)
  }
  split_error <- function(data, keys, women) {
    counts <- data.frame(data[c(keys, "age")], births = data[[paste0("train_", women)]])
    counts$exposure <- data$exposure * women / stats::ave(data$exposure, data[keys], FUN = sum)
    rest <- (data$births - counts$births) / (data$exposure - counts$exposure)
    rate_error(smooth_asfr(counts)$asfr, rest)
  }
  expect_lte(split_error(shared_data("small_areas/us_counties_split.csv"), "fips", 500), 0.15)
  sweden <- shared_data("small_areas/sweden_counties_split.csv.gz")
  sweden$age <- sweden$age_at_year_end
  expect_lte(split_error(sweden, c("county", "year"), 2000), 0.117)
})
