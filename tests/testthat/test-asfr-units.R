test_that("rates that can only be per 1,000 are converted, with a message", {
  niger <- c(161, 287, 268, 255, 197, 120, 58)
  expect_message(summary <- schedule_summary(niger), class = "fertilis_message_per_1000")
  expect_equal(summary$tfr, 6.73)
  expect_equal(expect_silent(as_asfr(10 * niger, per = 1e4))$asfr, niger / 1000)
})

test_that("a percentage distribution is refused until `per` settles it", {
  shares <- c(9, 27, 29, 20, 10, 4, 1)
  expect_fertilis_error(as_asfr(shares), "units", "percentages or rates per 1,000.*per = 1000")
  expect_equal(schedule_summary(shares, per = 1000)$tfr, 0.5)
})

test_that("a slip in one value does not rescale a table", {
  expect_fertilis_error(as_asfr(replace(india_five_year, 2, 2.144)), "units", "2.144 at age 20")
  expect_fertilis_error(as_asfr(1e4 * india_five_year), "units", "neither")
  mixed <- data.frame(
    id = rep(1:2, each = 7), age = seq(15, 45, 5), asfr = c(india_five_year, 1e3 * india_five_year)
  )
  expect_fertilis_error(as_asfr(mixed), "units", "mix.*id = 1")
  expect_fertilis_error(as_asfr(1e3 * india_five_year, per = 1), "value", "at most 1")
})
