test_that("schedules agree with the plain R model on both sides of the jump", {
  a0 <- c(8, 12.5, 14.999, 15, 17.3, 19.6, 23)
  k <- c(2.5, 0.2, 1, 1, 0.05, 8, 0.7)
  m <- c(-0.3, 0, 1, 1, 3.9, 5, 2)
  rates <- coale_trussell(a0, k, m, tfr = 2)
  expect_named(rates, c("id", "age", "width", "asfr"))
  expect_equal(rates$age, rep(12:49, 7))
  expect_within(rates$asfr, 2 * mapply(reference_coale_trussell, a0, k, m, 400), 1e-9)
  expect_named(coale_trussell(14, 1, 1), c("age", "width", "asfr"))
})

test_that("Appendix B is met within 30 per million, and its summary rows within 0.02", {
  printed <- fertilis_data("coale_trussell_appendix_b")
  miss <- function(a0) {
    rates <- matrix(coale_trussell(a0, printed$k, printed$m)$asfr, 38)
    apply(abs(1e6 * rates - t(printed[paste0("f", 12:49)])), 2, max)
  }
  expect_lte(max(pmin(miss(printed$a0), miss(printed$a0 - 0.01))), 30)
  computed <- schedule_summary(coale_trussell(printed$a0, printed$k, printed$m))
  expect_within(
    computed[c("mean_age", "sd_age", "r1", "median_age", "skewness", "par1", "par2")],
    printed[c("mean", "stdev", "r1", "med", "skew", "par1", "par2")], 0.02
  )
})

test_that("impossible parameters are refused", {
  expect_fertilis_error(coale_trussell(14, 0, 1), "argument", "`k` must be numbers, above 0")
  expect_fertilis_error(coale_trussell(14, 1, NA), "argument", "`m`")
  expect_fertilis_error(coale_trussell(c(14, 50), 1, 1), "value", "a0 = 50, k = 1.* for id = 2")
  expect_fertilis_error(coale_trussell(14, 1, -1000), "value", "births at some age")
  expect_fertilis_error(coale_trussell(13:15, 1:2, 1), "argument", "`k` has 2 values")
})

test_that("the proportion ever married is the integral of the published density", {
  density <- function(age) {
    x <- (age - 13.5) / 0.7 - 6.06
    0.19465 / 0.7 * exp(-0.174 * x - exp(-0.2881 * x))
  }
  married <- coale_mcneil(13.5, 0.7, ever_marrying = 0.9)
  integral <- vapply(14:60, function(age) integrate(density, 13.5, age, rel.tol = 1e-12)$value, 1)
  expect_named(married, c("age", "first_marriages", "ever_married"))
  expect_within(married$ever_married, c(0, 0, 0, 0, 0.9 * integral), 1e-10)
  expect_equal(utils::head(married$first_marriages, -1), diff(married$ever_married))
  expect_within(coale_mcneil(12, 1:2, ages = 22)$ever_married[[1]], 0.5, 0.01)
  expect_fertilis_error(coale_mcneil(12, 1, 1.2), "argument", "ever_marrying")
})

test_that("a0 and k convert to the moments of Rodriguez and Trussell, and back", {
  moments <- coale_mcneil_parameters(c(12, 15), c(1, 0.5))
  expect_within(moments$mean_age, c(12, 15) + 11.36 * c(1, 0.5), 0.005)
  expect_within(moments$sd_age, 6.58 * c(1, 0.5), 0.005)
  back <- coale_mcneil_parameters(mean_age = moments$mean_age, sd_age = moments$sd_age)
  expect_equal(back, moments)
  expect_fertilis_error(coale_mcneil_parameters(12, sd_age = 5), "argument", "either")
  expect_fertilis_error(coale_mcneil_parameters(12), "argument", "`k`")
  expect_fertilis_error(coale_mcneil_parameters(mean_age = 20, sd_age = 15), "value", "a0 >= 0")
})
