# The model schedules in plain R, from their published formulas.

reference_ever_married <- function(age, a0, k) {
  shape <- 0.174 / 0.2881
  left <- function(x) stats::pgamma(exp(-0.2881 * (x - 6.06)), shape)
  0.19465 / 0.2881 * gamma(shape) * (left(0) - left(pmax(age - a0, 0) / k))
}

reference_marital <- fertilis::fertilis_data("coale_trussell_n_v")

# Ages 12 to 49. Each year's mean of G is by Simpson's rule, from a0 in the year that holds it.
reference_coale_trussell <- function(a0, k, m, steps = 40) {
  from <- pmin(pmax(12:49, a0), 13:50)
  nodes <- from + outer(13:50 - from, (0:steps) / steps)
  weights <- c(1, rep_len(c(4, 2), steps - 1), 1) / (3 * steps)
  married <- (13:50 - from) * matrix(reference_ever_married(nodes, a0, k), 38) %*% weights
  rates <- as.vector(married) * reference_marital$n * exp(m * reference_marital$v)
  teens <- sum(rates[4:8])
  if (a0 >= 15 && teens > 0) {
    power <- 5 * 0.476 * reference_ever_married(20, a0, k) / teens
    rates[4:8] <- teens * diff(((0:5) / 5)^power)
  }
  rates / sum(rates)
}

reference_quadratic_spline <- function(x, alpha, p, h) {
  w <- min(0.75, 0.25 + 0.025 * (p - alpha))
  end <- min(max(50, h + (h - p) / 3), h + 3 * (h - p))
  knots <- c(alpha, alpha + w * (p - alpha), p, (p + h) / 2, (h + end) / 2)
  past <- function(ages) pmax(outer(ages, knots, "-"), 0)
  theta <- solve(rbind(past(c(p, h, end))^2, past(c(p, end))), c(1, 0.5, 0, 0, 0))
  as.vector(past(x)^2 %*% theta) * (x < end)
}

# Curves at any scale, at exact ages `x`.
reference_curves <- list(
  hadwiger = function(x, b, c) (c / x)^1.5 * exp(-b^2 * (c / x + x / c - 2)),
  gamma = function(x, b, c, d) stats::dgamma(x - d, shape = b, scale = c),
  beta = function(x, a, b, alpha, beta) stats::dbeta((x - alpha) / (beta - alpha), a, b),
  peristera_kostaki = function(x, mu, sigma1, sigma2) {
    exp(-((x - mu) / ifelse(x <= mu, sigma1, sigma2))^2)
  },
  quadratic_spline = reference_quadratic_spline
)

# The lowest and highest values of each parameter in usual schedules.
usual_parameters <- list(
  coale_trussell = list(a0 = c(12.5, 18), k = c(0.2, 1.8), m = c(0, 3.9)),
  gompertz = list(alpha = c(-1.2, 0.6), beta = c(0.8, 1.8)),
  hadwiger = list(b = c(2, 5), c = c(23, 33)),
  gamma = list(b = c(4, 12), c = c(1.2, 2.5), d = c(8, 15)),
  beta = list(a = c(2, 6), b = c(2.5, 8), alpha = c(10, 16), beta = c(46, 55)),
  peristera_kostaki = list(mu = c(21, 33), sigma1 = c(3, 9), sigma2 = c(5, 13)),
  quadratic_spline = list(alpha = c(10, 17), p = c(21, 30), h = c(33, 42))
)

random_parameters <- function(model, count) {
  draw <- function(range) stats::runif(count, range[[1]], range[[2]])
  as.data.frame(lapply(usual_parameters[[model]], draw))
}

# Single-year rates at `ages`, at any scale. The Gompertz standard is checked on its own, so that
# model is taken from the package.
reference_rates <- function(model, ages, values) {
  values <- stats::setNames(as.list(values), names(usual_parameters[[model]]))
  if (model %in% names(reference_curves)) {
    return(do.call(reference_curves[[model]], c(list(x = ages + 0.5), values)))
  }
  if (model == "gompertz") {
    standard <- -log(-log(c(0, cumsum(reference_standard_rates()))[1:40]))
    shares <- c(exp(-exp(-values$alpha - values$beta * standard)), 1)
    return(c(diff(shares), numeric(20))[ages - 9])
  }
  c(0, 0, do.call(reference_coale_trussell, c(values, steps = 4)), numeric(20))[ages - 9]
}

reference_standard_rates <- local({
  rates <- NULL
  function() {
    standard <- data.frame(alpha = 0, beta = 1, last_age = 49)
    rates <<- if (is.null(rates)) fertilis::model_schedule(standard, "gompertz")$asfr else rates
  }
})

# The squared error of a model at its best level, for rates in groups of one width.
reference_squared_error <- function(model, values, rates) {
  width <- rates$age[[2]] - rates$age[[1]]
  ages <- seq(rates$age[[1]], length.out = width * nrow(rates))
  shape <- colMeans(matrix(reference_rates(model, ages, values), width))
  sum((rates$asfr - shape * sum(shape * rates$asfr) / sum(shape^2))^2)
}

# The least squared error that optim() finds from random starts, among curves that the model has.
reference_best_error <- function(model, rates, starts) {
  allowed <- switch(model,
    coale_trussell = function(p) p[[1]] >= 0 && p[[2]] >= 0.02,
    gamma = function(p) p[[1]] > 1 && p[[2]] > 0,
    beta = function(p) all(p[1:2] > 1) && p[[3]] < p[[4]],
    quadratic_spline = function(p) all(diff(p) > 0.5),
    function(p) all(p[-1] > 0)
  )
  cost <- function(p) if (allowed(p)) reference_squared_error(model, p, rates) else Inf
  min(apply(random_parameters(model, starts), 1, function(p) stats::optim(p, cost)$value))
}

fit_quietly <- function(...) {
  flags <- c("fertilis_warning_on_bound", "fertilis_warning_unfitted")
  suppressWarnings(fertilis::fit_schedule(...), classes = flags)
}
