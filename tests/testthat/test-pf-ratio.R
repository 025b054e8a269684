# A census of a steady population whose births by exact age are `cumulative(age)`.
simulated_census <- function(cumulative, reported, lag = 0.5) {
  age <- seq(15, 45, 5)
  data.frame(
    age,
    parity = vapply(age, function(from) mean(cumulative(from + seq(0.005, 5, 0.01))), 0),
    asfr = reported * (cumulative(age + 5 - lag) - cumulative(age - lag)) / 5
  )
}

test_that("Manual X's Bangladesh example is met", {
  result <- expect_silent(brass_pf(bangladesh_1974))
  expect_within(result$pf_ratio, c(1.624, 1.528, 1.491, 1.480, 1.432, 1.376, 1.270), 0.005)
  expect_within(result$parity_equivalent, c(0.237, 1.209, 2.338, 3.323, 4.094, 4.503, 4.789), 6e-4)
  expect_within(result$pf_factor, 1.5, 0.001)
  expect_within(5 * sum(result$asfr), 7.24, 0.005)
  # The share of the next group's rate that moves down is 0.031 + (2.287 f1 + 0.114 f2) / TFR.
  expect_within(result$asfr[[1]] / result$pf_factor[[1]], 0.1063 + 0.0868 * 0.2296, 1e-4)
  expect_equal(brass_pf(bangladesh_1974, parity_ages = 20)$pf_factor[[1]], result$pf_ratio[[2]])
})

test_that("both methods recover a steady population's fertility, by either age of mother", {
  cumulative <- function(age) 6 * pbeta((age - 14.5) / 35, 1.8, 2.8)
  truth <- diff(cumulative(seq(15, 50, 5))) / 5
  for (mother_age in c("survey", "birth")) {
    x <- simulated_census(cumulative, 0.7, if (mother_age == "survey") 0.5 else 0)
    adjusted <- brass_pf(x, mother_age)$asfr
    expect_within(5 * sum(adjusted), 6, 0.06)
    # The manual's weights for the half-year shift are themselves a regression.
    expect_within(adjusted, truth, 0.02 * max(truth))
    expect_within(5 * sum(gompertz_pf(x, mother_age)$asfr), 6, 0.12)
  }
})

test_that("gompertz_pf() recovers Gompertz populations whatever share of births is reported", {
  zaba <- shared_data("textbook/gompertz_standard_zaba.csv")
  booth <- shared_data("textbook/gompertz_standard_booth5.csv")
  zaba <- zaba[zaba$age %% 1 == 0 & !zaba$age %in% booth$age, names(booth)]
  standard <- approxfun(rbind(booth, zaba, c(50, 10.2)))
  cases <- expand.grid(alpha = c(-0.3, 0, 0.2), beta = c(0.85, 1, 1.25), reported = c(0.5, 1.2))
  for (case in split(cases, seq_len(nrow(cases)))) {
    cumulative <- function(age) 6 * exp(-exp(-case$alpha - case$beta * standard(age)))
    result <- expect_silent(gompertz_pf(simulated_census(cumulative, case$reported)))
    expect_within(5 * sum(result$asfr), 6 - cumulative(15), 0.01)
    expect_within(result[1, c("gompertz_alpha", "gompertz_beta")], case[1:2], 0.002)
    expect_within(result$pf_factor * case$reported, 1, 0.002)
  }
})

test_that("results feed other functions unchanged, and counts serve as rates", {
  x <- cbind(id = "a", bangladesh_1974)
  x <- rbind(x, transform(x, id = "b", asfr = asfr / 2))
  counts <- transform(x, births = 1000 * asfr, exposure = 1000, asfr = NULL)
  for (method in c(brass_pf, gompertz_pf)) {
    result <- method(x)
    expect_equal(result$asfr[1:7], result$asfr[8:14])
    expect_equal(result$pf_factor[result$id == "b"], 2 * result$pf_factor[result$id == "a"])
    expect_identical(nrlt_summary(result), nrlt_summary(result[c("id", "age", "asfr")]))
    expect_equal(method(counts), result)
  }
})

test_that("parities that cannot be are explained", {
  changed <- function(at, value) transform(bangladesh_1974, parity = replace(parity, at, value))
  for (method in c(brass_pf, gompertz_pf)) {
    expect_fertilis_error(method(changed(2, -1)), "value", "negative parity: -1 at age 20")
    expect_fertilis_error(method(changed(1, 4)), "value", "impossible parity: 4 at age 15")
    expect_one_warning(method(changed(5, 4)), "falls from 4.917 to 4 at age 35")
    expect_one_warning(method(changed(7, 3)), "falls from 6.194 to 3 at age 45")
    expect_true(all(is.na(expect_one_warning(method(changed(3, NA)), "missing")$asfr)))
    result <- expect_one_warning(method(changed(7, NA)), "pf_ratio is NA")
    expect_identical(result$asfr, method(bangladesh_1974)$asfr)
    expect_true(all(is.na(expect_one_warning(method(changed(1:7, 0)), "are NA")$asfr)))
  }
})

test_that("other faults are explained", {
  x <- bangladesh_1974
  for (method in c(brass_pf, gompertz_pf)) {
    expect_one_warning(method(transform(x, asfr = 0)), "are NA")
    expect_one_warning(method(transform(x, asfr = replace(asfr, 2, NA))), "missing")
    expect_one_warning(expect_fertilis_error(method(x[-1, ]), "ages", "seven age groups"), "lacks")
    expect_fertilis_error(method(x[-2]), "columns", "parity")
    expect_fertilis_error(method(x, parity_ages = 22), "argument", "parity_ages")
    expect_fertilis_error(method(x, "census"), "argument", "mother_age")
  }
  expect_one_warning(brass_pf(transform(x, asfr = c(asfr[1:5], 0, 0.3))), "too irregular")
  expect_fertilis_error(gompertz_pf(x, rate_ages = c(20, 25)), "argument", "3 or more")
})
