# Rates by year whose level and timing wander, keyed by `country`. Set the seed first.
wandering_rates <- function(countries = "A", years = 1991:2020, age = 15:49, wander = 0.02) {
  do.call(rbind, lapply(countries, function(country) {
    by_year <- function(steps) rep(cumsum(steps), each = length(age))
    level <- 0.12 * exp(by_year(stats::rnorm(length(years), 0, wander)))
    peak <- 27 + by_year(stats::rnorm(length(years), 0.1, 0.03))
    asfr <- level * exp(-0.5 * ((age - peak) / 5.5)^2)
    data.frame(country, year = rep(years, each = length(age)), age, asfr)
  }))
}

# The data of one layer of a chart, which must draw without complaint.
drawn_layer <- function(chart, layer = 1L) {
  testthat::expect_silent(ggplot2::ggplot_build(chart))$data[[layer]]
}

# The chance that the TFR in year `to` is below each of `limits`, by the model in the vignette for
# a TFR under 1.8. It conditions on the whole covariance matrix, where the package runs a filter.
reference_tfr_chances <- function(years, tfr, to, limits) {
  seen <- stats::qlogis(tfr[-1] / 10) - stats::qlogis(tfr[[1]] / 10)
  wanted <- stats::qlogis(limits / 10) - stats::qlogis(tfr[[1]] / 10)
  past <- seq_along(seen)
  steps <- seq_len(to - years[[1]])
  elapsed <- outer(c(years[-1], to) - years[[1]], steps, ">=")
  from_slopes <- elapsed %*% 0.6^abs(outer(steps, steps, "-")) %*% t(elapsed)
  parts <- apply(expand.grid(-3:3, -3:3, -3:3), 1, function(z) {
    variance <- (c(0.005, 0.02, 0.024) * exp(z * c(1, 0.5, 0.3)))^2
    joint <- variance[[1]] * (1 + diag(nrow(elapsed))) + variance[[2]] * tcrossprod(elapsed) +
      variance[[3]] * from_slopes
    fit <- determinant(joint[past, past])$modulus + sum(seen * solve(joint[past, past], seen))
    gain <- solve(joint[past, past], joint[past, -past])
    spread <- sqrt(joint[-past, -past] - sum(gain * joint[past, -past]))
    c(exp(-fit / 4 - sum(z^2) / 2), stats::pnorm(wanted, sum(gain * seen), spread))
  })
  drop(parts[-1, ] %*% parts[1, ]) / sum(parts[1, ])
}
