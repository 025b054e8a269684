test_that("the built-in constants are what pooling learns from wpp2019", {
  skip_if_not_installed("wpp2019")
  expect_equal(suppressMessages(learn_world()), world_experience, tolerance = 1e-3)
})

test_that("with those populations in the call, pooling changes nothing", {
  skip_if_not_installed("wpp2019")
  rates <- wpp("fertility")
  forecast <- function(pool) forecast_asfr(rates[rates$year < 2020, ], 2030, 1, 1, pool = pool)
  expect_equal(forecast(TRUE), forecast(FALSE), tolerance = 1e-3)
})

test_that("a pool teaches its own pace of decline", {
  pool_of <- function(pace) {
    starts <- seq(4, 7.5, length.out = 30)
    others <- lapply(starts, function(start) {
      rates_with_tfr(start * exp(-pace * 5 * 0:5), country = format(start))
    })
    do.call(rbind, c(list(rates_with_tfr(rep(5, 3), country = "still")), others))
  }
  tfr_of_still <- function(rates) {
    future <- forecast_asfr(rates, 2045, 100, seed = 1, pool = TRUE)
    stats::median(schedule_summary(future[future$country == "still" & future$year == 2045, ])$tfr)
  }
  expect_gt(tfr_of_still(pool_of(0)), 4.5)
  expect_lt(tfr_of_still(pool_of(0.03)), 3.2)
  forecast <- function(rates) {
    future <- forecast_asfr(rates, 2025, 2, seed = 1, pool = TRUE)
    future$asfr[future$country == "still"]
  }
  withr::local_seed(1)
  expect_identical(forecast(shuffled(pool_of(0.02))), forecast(pool_of(0.02)))
  expect_message(forecast(pool_of(0)[1:21, ]), class = "fertilis_message_small_pool")
})

test_that("the shared part of the variance is recovered", {
  withr::local_seed(2)
  year <- rep(1:300, each = 20)
  for (share in c(0, 0.3, 0.8)) {
    surprise <- sqrt(share) * stats::rnorm(300)[year] + sqrt(1 - share) * stats::rnorm(6000)
    expect_within(shared_variance(surprise, year), share, 0.05)
  }
  expect_equal(shared_variance(c(1, 2, 4), 1:3), 0)
})

test_that("a usual value is a trimmed mean of the nearby changes and the neutral value", {
  level <- rep(c(0, 10), each = 20)
  value <- c(-100, rep(1, 18), 100, rep(3, 20))
  # Eighteen changes are kept at each end, beside two of the neutral value.
  expected <- (18 * c(1, 1, 3, 3) + 2 * 0.5) / 20
  expect_equal(usual_by_level(value, level, rep(1, 40), c(-5, 0, 10, 50), 1, 0.5), expected)
})
