moments_of <- function(x) schedule_summary(model_schedule(x))[c("mean_age", "sd_age", "r1")]

test_that("England and Wales 1965 is solved exactly", {
  found <- coale_trussell_moments(27.269, 5.672, 0.248)
  expect_named(found, c("a0", "k", "m", "converged"))
  expect_within(found$a0, 13.26, 0.005)
  expect_within(found[c("k", "m")], c(1.042, 1.912), 0.0005)
  expect_within(moments_of(found), c(27.269, 5.672, 0.248), 1e-7)
})

test_that("the moments of any schedule in the paper's ranges are matched", {
  withr::local_seed(1)
  wanted <- moments_of(random_parameters("coale_trussell", 500))
  found <- coale_trussell_moments(wanted$mean_age, wanted$sd_age, wanted$r1)
  expect_true(all(found$converged))
  expect_within(moments_of(found), wanted, 1e-6)
})

test_that("moments that no schedule has are reported", {
  found <- expect_one_warning(
    coale_trussell_moments(c(27, 27, NA), c(5.5, 14, 5), 0.2),
    "missing values.*id = 3.*cannot match.*id = 2"
  )
  expect_equal(found$converged, c(TRUE, FALSE, FALSE))
  expect_equal(is.na(found$k), c(FALSE, FALSE, TRUE))
  expect_fertilis_error(coale_trussell_moments(27, -1, 0.2), "argument", "sd_age")
})

test_that("interpolation gives the paper's weights and schedules", {
  mixture <- coale_trussell_moments(27.269, 5.672, 0.248, "interpolation")
  expect_within(mixture$weight, c(0.031, 0.269, 0.700), 0.0005)
  expect_equal(mixture$mean_age, c(27, 28, 27))
  expect_equal(mixture$sd_age, c(6, 6, 5.5))
  expect_within(mixture$r1, c(0.2424, 0.2494, 0.2478), 0.0005)
  expect_within(moments_of(mixture)[1:2], c(27.269, 5.672), 1e-6)
  expect_within(moments_of(mixture)$r1, 0.248, 0.001)
})

test_that("interpolation takes targets on the grid, and reports those beyond it", {
  mixture <- expect_one_warning(
    coale_trussell_moments(c(28, 28.5, 40, 28), 6, c(0.2, 0.2, 0.2, 0.9), "interpolation"),
    "outside the tabulated.*id = 3.*cannot match.*id = 4"
  )
  expect_equal(mixture$converged, rep(c(TRUE, TRUE, FALSE, FALSE), each = 3))
  expect_within(moments_of(mixture[1:6, ])[1:2], c(28, 28.5, 6, 6), 1e-6)
  rates <- expect_one_warning(model_schedule(mixture), "missing")
  expect_equal(unique(rates$id[is.na(rates$asfr)]), 3)
})

test_that("the tables have their stated moments, and hold the printed schedules", {
  tables <- coale_trussell_tables()
  expect_true(all(tables$a0 >= 12.5 & tables$a0 <= 18 & tables$m >= 0 & tables$m <= 3.9))
  computed <- schedule_summary(model_schedule(tables))
  expect_within(computed[names(tables)[-(1:3)]], tables[-(1:3)], 1e-6)
  printed <- fertilis_data("coale_trussell_appendix_b")
  both <- merge(
    printed, coale_trussell_tables(c(12, 19), c(0, 4)),
    by.x = c("mean", "stdev", "k"), by.y = c("mean_age", "sd_age", "k")
  )
  expect_equal(nrow(both), 104)
  expect_within(both$a0.x, both$a0.y, 0.03)
  expect_within(both$m.x, both$m.y, 0.01)
  expect_equal(nrow(coale_trussell_tables(m_range = c(30, 31))), 0)
  expect_fertilis_error(coale_trussell_tables(c(18, 12)), "argument", "lower first")
})

test_that("a fit by moments finds the nearer of two solutions on one side of the jump", {
  rates <- coale_trussell(c(14.048, 13.571, 17.683), c(0.427, 0.434, 1.744), c(2.49, 1.522, 0.271))
  expect_lt(max(fit_schedule(rates, "coale_trussell", "moments")$error), 1e-4)
})
