test_that("a two-group schedule matches a hand calculation", {
  summary <- schedule_summary(data.frame(age = c(15, 25), width = c(10, 20), asfr = c(0.1, 0.15)))
  variance <- 0.25 * (11.25^2 - 100 / 12) + 0.75 * (3.75^2 - 400 / 12)
  expect_equal(as.list(summary), list(
    tfr = 4, mean_age = 31.25, sd_age = sqrt(variance), median_age = 25 + 1 / 0.15,
    skewness = (0.75 * 3.75^3 - 0.25 * 11.25^3) / variance^1.5,
    r1 = 1, par1 = 0.25 / 0.75, par2 = 0.75 / 1.375, p1 = 0.25, p3 = 0.375
  ))
})

test_that("the summary rows of Coale and Trussell's Appendix B are met", {
  printed <- fertilis_data("coale_trussell_appendix_b")
  summary <- schedule_summary(printed[paste0("f", 12:49)] / 1e6)
  expect_within(
    summary[c("mean_age", "sd_age", "median_age", "skewness", "r1", "par1", "par2")],
    printed[c("mean", "stdev", "med", "skew", "r1", "par1", "par2")],
    0.02
  )
})

test_that("p1 and p3 are those printed for India in 1971", {
  summary <- schedule_summary(fertilis_data("india_1971"))
  expect_within(summary[c("tfr", "p1", "p3")], c(5.67, 0.3175, 0.2416), 5e-5)
})

test_that("measures that do not exist are NA, and missing rates are reported", {
  none <- schedule_summary(rep(0, 7))
  expect_identical(unlist(none, use.names = FALSE), c(0, rep(NA_real_, 9)))
  expect_true(is.na(expect_one_warning(schedule_summary(c(NA, rep(0.1, 6))), "missing")$tfr))
})
