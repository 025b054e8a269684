# Smoothing small areas, beside the loop that an analyst would write.

# TOPALS for single years of age, by penalised Newton steps, with 95% limits.
plain_topals <- function(births, exposure, standard, basis, penalty) {
  values <- rep(log(sum(births) / sum(exposure * standard)), ncol(basis))
  for (iteration in 1:50) {
    expected <- exposure * standard * exp(drop(basis %*% values))
    information <- crossprod(basis, expected * basis) + penalty
    step <- solve(information, crossprod(basis, births - expected) - penalty %*% values)
    values <- values + drop(step)
    if (max(abs(step)) < 5e-5) break
  }
  asfr <- standard * exp(drop(basis %*% values))
  reach <- 1.96 * sqrt(rowSums((basis %*% solve(information)) * basis))
  cbind(asfr, asfr_lower = asfr * exp(-reach), asfr_upper = asfr * exp(reach))
}

case_small_areas <- function(areas = 5000L) {
  each <- function(values) rep(values, each = 35L)
  counts <- data.frame(area = each(seq_len(areas)), age = 15:49)
  counts$exposure <- each(stats::rlnorm(areas, log(2000 / 35), 0.8))
  shape <- stats::dnorm(counts$age, each(stats::rnorm(areas, 30, 1.2)), 5.5)
  rates <- each(stats::rlnorm(areas, log(1.6), 0.15)) * shape
  counts$births <- stats::rpois(nrow(counts), rates * counts$exposure)

  knots <- c(seq(15, 45, 5), 49)
  basis <- apply(diag(8L), 2L, function(values) stats::approx(knots, values, 15:49)$y)
  penalty <- 2 * crossprod(diff(diag(8L)))
  peer <- function() {
    standard <- as.vector(rowsum(counts$births, counts$age) / rowsum(counts$exposure, counts$age))
    fits <- Map(
      plain_topals, split(counts$births, counts$area), split(counts$exposure, counts$area),
      MoreArgs = list(standard, basis, penalty)
    )
    cbind(counts[c("area", "age")], do.call(rbind, fits))
  }
  list(
    work = "smooth_asfr(), pooled, 5,000 areas", ours = function() smooth_asfr(counts),
    peer_name = "a plain R TOPALS loop", peer = peer
  )
}
