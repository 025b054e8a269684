truth <- data.frame(place = c("a", "b"), b = c(3, 4), c = c(26, 30), tfr = c(2.5, 1.5))
rates <- model_schedule(truth, "hadwiger", width = 5)
fits <- fit_schedule(rates, "hadwiger")

test_that("coef() gives a vector for one fit and a table for several", {
  expect_equal(coef(fits), truth, tolerance = 1e-6)
  expect_equal(coef(fits[2, ]), c(b = 4, c = 30, tfr = 1.5), tolerance = 1e-6)
})

test_that("residuals belong to the population and the age that differ", {
  observed <- rates[rev(seq_len(nrow(rates))), ]
  raised <- observed$place == "b" & observed$age == 30
  observed$asfr[raised] <- observed$asfr[raised] + 0.01
  found <- residuals(fits, observed)
  expect_named(found, c("place", "age", "width", "residual"))
  expect_within(found$residual, 0.01 * (found$place == "b" & found$age == 30), 1e-7)
  expect_equal(fitted(fits, rates), rates, tolerance = 1e-6)
  expect_fertilis_error(residuals(fits), "argument", "residuals\\(fit, rates\\)")
})

test_that("predict() averages the curve over any ages", {
  curve <- reference_rates(c(b = 4, c = 30), model = "hadwiger", ages = 10:54)
  curve <- 1.5 * curve / sum(curve)
  found <- predict(fits[2, ], data.frame(age = c("28-29", "30-33")))
  expect_within(found$asfr, c(mean(curve[19:20]), mean(curve[21:24])), 1e-6)
  expect_equal(predict(fits), model_schedule(fits))
})

test_that("a Poisson fit to marital fertility has as many births as were observed", {
  married <- data.frame(age = seq(20, 45, 5), births = c(109, 250, 280, 157, 60, 4), exposure = 700)
  fit <- fit_marital_fertility(married)
  expect_named(coef(fit), c("level", "m"))
  expect_within(sum(residuals(fit, married)$residual), 0, 1e-8)
})

test_that("every model has a name for charts and reports", {
  expect_setequal(names(model_names), names(schedule_models()))
})
