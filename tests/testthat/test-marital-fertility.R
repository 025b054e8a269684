# Brostrom (1985)
married <- data.frame(
  age = seq(20, 45, 5),
  births = c(109, 250, 280, 157, 60, 4),
  exposure = c(261.5, 643.9, 897.7, 746.7, 628.7, 350)
)
natural <- c(0.46, 0.431, 0.395, 0.322, 0.167, 0.024)
control <- c(0, -0.279, -0.667, -1.042, -1.414, -1.671)

test_that("rates follow the paper's n and v, or the five-year values", {
  expected <- 0.9 * reference_marital$n * exp(1.3 * reference_marital$v)
  expect_equal(marital_fertility(1.3, 0.9)$asfr, expected)
  expect_equal(marital_fertility(0:1, width = 5)$asfr, c(natural, natural * exp(control)))
  expect_fertilis_error(marital_fertility(1, width = 2), "argument", "1 or 5")
})

test_that("Brostrom's example is met, with the standard errors of glm() and lm()", {
  check <- function(fit, reference) {
    table <- stats::coef(summary(reference))
    expect_within(c(log(fit$level), fit$m, fit$level_se / fit$level, fit$m_se), table[, 1:2], 1e-6)
  }
  poisson <- fit_marital_fertility(married)
  expect_within(poisson$m, 0.3584115, 5e-8)
  check(poisson, glm(births ~ control + offset(log(natural * exposure)), "poisson", married))
  logs <- fit_marital_fertility(married, "least_squares")
  expect_within(logs$m, 0.3930404, 5e-8)
  check(logs, lm(log(births / exposure / natural) ~ control, married))
})

test_that("the model's own rates are refitted, in single years and in groups", {
  for (width in c(1, 5)) {
    rates <- marital_fertility(c(-0.2, 2.5), c(1.1, 0.3), width)
    expect_message(fit <- fit_marital_fertility(rates), class = "fertilis_message_method")
    expect_within(fit[c("level", "m")], c(1.1, 0.3, -0.2, 2.5), 1e-8)
    rates$exposure <- 1e5
    expect_within(fit_marital_fertility(rates)[c("level", "m")], c(1.1, 0.3, -0.2, 2.5), 1e-6)
  }
})

test_that("teenagers are left out, and what cannot be fitted is explained", {
  with_teens <- rbind(data.frame(age = 15, births = 50, exposure = 60), married)
  expect_equal(fit_marital_fertility(with_teens), fit_marital_fertility(married))
  married$births[[6]] <- 0
  expect_true(fit_marital_fertility(married)$converged)
  fit <- expect_one_warning(fit_marital_fertility(married, "least_squares"), "no zero rate")
  expect_true(is.na(fit$m) && !fit$converged)
  married$births[[2]] <- NA
  expect_one_warning(fit_marital_fertility(married), "missing")
  expect_fertilis_error(fit_marital_fertility(india_five_year, "poisson"), "columns", "exposure")
  decades <- expect_one_warning(group_ages(with_teens, 10), "unlikely TFR")
  expect_fertilis_error(fit_marital_fertility(decades), "ages", "10 years wide")
})

test_that("a textbook's table with its n and v, and a bare vector of six, are read", {
  rates <- marital_fertility(0.7, 0.9, width = 5)
  printed <- data.frame(
    age = rates$age, births = 1000 * rates$asfr, exposure = 1000,
    na = c(0.46, 0.431, 0.395, 0.322, 0.167, 0.024),
    va = c(0, -0.279, -0.667, -1.042, -1.414, -1.671)
  )
  two <- rbind(cbind(parish = "a", printed), cbind(parish = "b", printed))
  expect_message(fit <- fit_marital_fertility(two), "na and va")
  expect_equal(fit$parish, c("a", "b"))
  expect_equal(fit$m, c(0.7, 0.7))
  expect_equal(fit_marital_fertility(rates$asfr, "least_squares")$level, 0.9)
})
