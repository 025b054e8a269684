test_that("linear interpolation gives the paper's rates, but for its repeated ages", {
  printed <- fertilis_data("india_2003")
  single <- graduate_asfr(india_five_year, "linear")
  expect_equal(single$age, 15:49)
  expect_equal(single$age[abs(single$asfr - printed$asfr) > 1e-12], c(25, 26))
  expect_within(single$asfr, reference_linear(india_five_year), 1e-15)
})

test_that("log-linear interpolation is geometric, and straight next to a zero", {
  single <- graduate_asfr(c(0.1, 0.2, 0.2, 0.1, 0.05, 0.01, 0), "loglinear")$asfr
  expect_equal(single[1:8], c(0.02, 0.06, 0.1 * 2^(0:5 / 5)))
  expect_equal(single[28:35], c(0.01 * 5:0 / 5, 0, 0))
})

test_that("the monotone spline agrees with stats::splinefun on any grouping", {
  withr::local_seed(6)
  for (groups in rep(1:9, 4)) {
    width <- sample(2:7, groups, replace = TRUE)
    bounds <- cumsum(c(10, width))
    asfr <- runif(groups, 0, 0.3) * (runif(groups) > 0.15)
    rates <- data.frame(age = bounds[-(groups + 1)], width, asfr)
    single <- suppressWarnings(graduate_asfr(rates, "monotone"), classes = "fertilis_warning")
    expect_within(single$asfr, reference_monotone(asfr, bounds), 1e-13)
    expect_gte(min(single$asfr), 0)
    expect_true(all(single$asfr[rep(asfr, width) == 0] == 0))
  }
})

test_that("uniform repeats rates, and single years pass through every method", {
  expect_equal(graduate_asfr(india_five_year, "uniform")$asfr, rep(india_five_year, each = 5))
  india <- fertilis_data("india_2003")
  for (method in graduation_methods) {
    expect_identical(graduate_asfr(india, method), india)
  }
})

test_that("a missing rate leaves ages but no rates", {
  single <- expect_one_warning(graduate_asfr(replace(india_five_year, 3, NA)), "missing")
  expect_equal(single$age, 15:49)
  expect_true(all(is.na(single$asfr)))
})
