test_that("draws have the mean and the limits of the estimate", {
  set.seed(1)
  counts <- area_counts(4, c(500, 3000))
  for (method in c("pooled", "topals")) {
    estimate <- smooth_areas(counts, method, level = 0.8)
    draws <- smooth_areas(counts, method, draws = 4000, seed = 1)
    expect_named(draws, c("area", "draw", "age", "width", "asfr"))
    rates <- array(draws$asfr, c(35, 4000, 4))
    expect_lt(rate_error(apply(rates, c(1, 3), mean), estimate$asfr), 0.01)
    limits <- apply(rates, c(1, 3), stats::quantile, c(0.1, 0.9))
    expect_lt(rate_error(limits[1, , ], estimate$asfr_lower), 0.015)
    expect_lt(rate_error(limits[2, , ], estimate$asfr_upper), 0.015)
  }
})

test_that("intervals of the TFR from draws cover each area's own", {
  set.seed(2)
  counts <- area_counts(200, 800)
  truth <- area_tfr(counts$truth, counts$area)
  for (method in c("pooled", "topals", "none")) {
    summary <- schedule_summary(smooth_areas(counts, method, draws = 100, seed = 1))
    limits <- matrix(draw_quantiles(summary, c(0.1, 0.9))$tfr, 2L)
    expect_within(mean(limits[1, ] <= truth & truth <= limits[2, ]), 0.8, 0.08)
  }
})

test_that("the births of all areas together vary as a Poisson count does", {
  set.seed(3)
  counts <- area_counts(50, 500, spread = 0.2)
  draws <- smooth_areas(counts, draws = 500, seed = 1)
  totals <- area_tfr(draws$asfr * 500 / 35, draws$draw)
  expect_equal(mean(totals), sum(counts$births), tolerance = 0.01)
  expect_equal(stats::sd(totals), sqrt(sum(counts$births)), tolerance = 0.12)
})

test_that("unsmoothed draws of the TFR follow Jeffreys' posterior, even with no births", {
  for (births in c(0, 3)) {
    counts <- data.frame(age = 15:49, births = as.double(15:49 %in% (25 + seq_len(births))))
    draws <- smooth_asfr(cbind(counts, exposure = 100), "none", draws = 2000, seed = 1)
    tfr <- area_tfr(draws$asfr, draws$draw)
    expect_gt(stats::ks.test(100 * tfr, "pgamma", births + 0.5)$p.value, 0.01)
  }
})

test_that("a seed fixes the draws and leaves R's random state alone", {
  set.seed(4)
  counts <- area_counts(2, 500)
  state <- .Random.seed
  few <- smooth_areas(counts, draws = 2, seed = 1)
  many <- smooth_areas(counts, draws = 5, seed = 1)
  smooth_areas(counts)
  expect_identical(.Random.seed, state)
  expect_identical(many$asfr[many$draw <= 2], few$asfr)
  expect_false(identical(smooth_areas(counts, draws = 2, seed = 2), few))
  unseeded <- replicate(2, simplify = FALSE, {
    set.seed(5)
    smooth_areas(counts, draws = 2)
  })
  expect_identical(unseeded[[1]], unseeded[[2]])
  expect_fertilis_error(smooth_areas(counts, draws = 1e9), "memory", "draws")
  expect_fertilis_error(smooth_areas(counts, draws = -1), "argument", "draws")
})
