# The calibrated graduation in plain R: how its prior is fitted, and how it is applied. The
# calibration and validation scripts source it, and the tests hold the C++ version to it.

prior_ages <- 10:55

# Single-year rates at prior_ages, a column for each population and year, named by country. Parts of
# one country (DEUTE and DEUTW, say) share a name, so that they are left out together.
read_hfd_rates <- function(file) {
  hfd <- utils::read.csv(file)
  rates <- tapply(hfd$asfr, list(factor(hfd$age, prior_ages), paste(hfd$code, hfd$year)), sum)
  # The HFD's last age is open, and so says little about age 55 itself.
  rates["55", ] <- pmin(rates["55", ], rates["54", ])
  colnames(rates) <- substr(colnames(rates), 1L, 3L)
  rates
}

# Log shares of total fertility. A penalised Poisson fit gives zeros and missing ages a finite
# value, and leaves the ages with many births all but untouched.
log_shares <- function(rates, penalty) {
  roughness <- penalty * crossprod(diff(diag(length(rates)), differences = 2L))
  seen <- !is.na(rates)
  births <- ifelse(seen, 1e5 * rates / sum(rates[seen]) + 0.02, 0)
  fitted <- log(births + 0.5)
  repeat {
    expected <- seen * exp(fitted)
    step <- drop(solve(diag(expected) + roughness, births - expected - roughness %*% fitted))
    fitted <- fitted + step
    if (max(abs(step)) < 1e-6) {
      return(fitted - log(1e5))
    }
  }
}

# As log_shares() for each column, with ripples ironed out beyond the steep rise of the teens.
smooth_log_shares <- function(rates, penalty, ironing) {
  third <- diff(diag(nrow(rates)), differences = 3L)
  third <- third * pmin(1, pmax(0, (utils::head(prior_ages, -3L) - 14) / 8))
  solve(diag(nrow(rates)) + ironing * crossprod(third), apply(rates, 2L, log_shares, penalty))
}

# The HFD has few schedules of early, high or very dispersed childbearing; these stand in for them.
model_log_shares <- function(a0, k, m) {
  grid <- expand.grid(a0 = a0, k = k, m = m)
  model <- fertilis::coale_trussell(grid$a0, grid$k, grid$m)
  rates <- tapply(model$asfr, list(factor(model$age, prior_ages), model$id), sum)
  # The model ends at 50, where real fertility tails off.
  rates[prior_ages > 47, ] <- outer(exp(-0.4 * 1:8), rates["47", ])
  smooth_log_shares(rates, penalty = 30, ironing = 10)
}

# A Gaussian whose covariance is cut to its leading components, as they matter at fertile ages.
gaussian_family <- function(mean, covariance, importance, roughness, rank = 8L) {
  parts <- eigen(covariance * outer(importance, importance), symmetric = TRUE)
  loadings <- parts$vectors[, seq_len(rank)] %*% diag(sqrt(parts$values[seq_len(rank)]))
  loadings <- sweep(loadings / importance, 2L, sign(loadings[prior_ages == 25, ]), `*`)
  list(roughness = roughness, mean = round(mean, 3L), loadings = round(loadings, 3L))
}

# How far each schedule belongs to each of five clusters of similar shape. The clusters start from
# fifths of the first principal component, so that no random numbers are needed.
cluster_weights <- function(shares, count = 5L) {
  scores <- stats::prcomp(t(exp(shares / 2)))$x[, 1:3]
  fifth <- ceiling(count * rank(scores[, 1L]) / nrow(scores))
  centres <- stats::kmeans(scores, rowsum(scores, fifth) / tabulate(fifth), iter.max = 50L)$centers
  centres <- centres[order(centres[, 1L] * stats::cor(scores[, 1L], shares[prior_ages == 35, ])), ]
  distance <- apply(centres, 1L, function(centre) colSums((t(scores) - centre)^2))
  weights <- exp(-distance / mean(apply(distance, 1L, min)))
  weights / rowSums(weights)
}

# The smoothed log shares that fit_prior() takes.
training_shares <- function(rates) {
  list(
    observed = smooth_log_shares(rates, penalty = 10, ironing = 1),
    models = list(
      model_log_shares(a0 = 10:14, k = seq(0.4, 1, 0.15), m = seq(-0.2, 0.6, 0.2)),
      model_log_shares(a0 = c(10, 12, 14), k = seq(0.6, 1.8, 0.3), m = seq(0.8, 2.4, 0.4))
    )
  )
}

fit_prior <- function(observed, models) {
  typical <- rowMeans(exp(observed))
  importance <- (typical / max(typical))^0.4
  pooled <- stats::cov(t(observed))
  real <- apply(cluster_weights(observed), 2L, function(weights) {
    moments <- stats::cov.wt(t(observed), weights)
    gaussian_family(moments$center, moments$cov + 0.02 * pooled, importance, roughness = 0.04)
  })
  modelled <- lapply(models, function(shares) {
    gaussian_family(rowMeans(shares), stats::cov(t(shares)), importance, roughness = 0.16)
  })
  list(typical = round(log(typical / max(typical)), 3L), families = unname(c(real, modelled)))
}

# The matrix that turns changes in log single-year shares into changes in log group shares.
group_weights <- function(shares, group, cushion) {
  t(outer(group, seq_len(max(group)), `==`) * shares) / drop(rowsum(shares, group) + cushion)
}

# What one family expects of the log single-year shares, given the groups' `shares`.
condition_family <- function(family, rows, group, kernel, shares, cushion) {
  mean <- family$mean[rows] - log(sum(exp(family$mean[rows])))
  expected <- drop(rowsum(exp(mean), group)) + cushion
  weights <- group_weights(exp(mean), group, cushion)
  covariance <- tcrossprod(family$loadings[rows, ]) + family$roughness^2 * kernel + 1
  spread <- weights %*% covariance %*% t(weights) + diag(1e-4 / expected, max(group))
  surprise <- log((shares + cushion) / expected)
  scaled <- solve(spread, surprise)
  list(
    log_shares = mean + covariance %*% t(weights) %*% scaled,
    distance = colSums(surprise * scaled),
    log_volume = determinant(spread)$modulus[[1]]
  )
}

# Single-year rates from `rates`, which has a row for each group between `breaks` (within
# prior_ages) and a column for each schedule. `spline` holds their monotone graduation.
apply_prior <- function(prior, breaks, rates, spline) {
  widths <- diff(breaks)
  group <- rep(seq_along(widths), widths)
  rows <- match(breaks[[1]], prior_ages) + seq_along(group) - 1L
  shares <- proportions(rates * widths, 2L)
  cushion <- 5e-4 * widths
  typical <- exp(prior$typical[rows])
  apart <- abs(outer(rows, rows, `-`)) * sqrt(5) / 6
  kernel <- tcrossprod((typical + 0.01)^-0.5) * (1 + apart + apart^2 / 3) * exp(-apart)

  guesses <- lapply(prior$families, condition_family, rows, group, kernel, shares, cushion)
  belief <- lapply(guesses, function(guess) exp(-(guess$distance + guess$log_volume) / 4))
  weighted <- Map(function(guess, p) sweep(guess$log_shares, 2L, p, `*`), guesses, belief)
  estimate <- sweep(Reduce(`+`, weighted), 2L, Reduce(`+`, belief), `/`)

  weights <- group_weights(typical, group, 0)
  spread <- weights %*% kernel %*% t(weights)
  bend <- kernel %*% t(weights) %*% solve(spread + diag(diag(spread) / widths^4, max(group)))
  for (step in 1:2) {
    reached <- rowsum(exp(estimate), group)
    estimate <- estimate + bend %*% log((shares + cushion) / (reached + cushion))
  }
  calibrated <- exp(estimate) * (rates * widths / rowsum(exp(estimate), group))[group, ]

  oddness <- do.call(pmin, lapply(guesses, `[[`, "distance")) / length(widths)
  calibrated + sweep(spline - calibrated, 2L, pmin(1, pmax(0, (oddness - 6) / 8)), `*`)
}

# The deepest dip between two peaks, as a share of the highest rate.
deepest_dip <- function(rates) {
  max(pmin(cummax(rates), rev(cummax(rev(rates)))) - rates) / max(rates)
}
