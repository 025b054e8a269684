# Counts for areas that differ in level and timing, with their `truth`. Set the seed first.
# `women` is the number of each area at ages 15 to 49.
area_counts <- function(areas, women, spread = 1) {
  each <- function(values) rep(rep_len(values, areas), each = 35L)
  level <- stats::rlnorm(areas, log(1.7), 0.15 * spread)
  timing <- stats::rnorm(areas, 29.5, spread)
  counts <- data.frame(area = each(seq_len(areas)), age = 15:49, exposure = each(women) / 35)
  counts$truth <- each(level) * stats::dgamma(counts$age - 2, 25, 25 / each(timing - 2.5))
  counts$births <- stats::rpois(nrow(counts), counts$truth * counts$exposure)
  counts
}

smooth_areas <- function(counts, ...) {
  smooth_asfr(counts[names(counts) != "truth"], ...)
}

rate_error <- function(rates, truth) {
  sum(abs(rates - truth)) / sum(truth)
}

share_covered <- function(result, truth) {
  mean(result$asfr_lower <= truth & truth <= result$asfr_upper)
}

area_tfr <- function(rates, area) {
  as.vector(rowsum(rates, area, reorder = FALSE))
}

# TOPALS by general optimisation of its penalised likelihood. `group` numbers the group of each of
# the ages 15 to 49.
reference_topals <- function(births, exposure, standard, group = 1:35) {
  rates <- function(values) {
    offset <- stats::approx(c(seq(15, 45, 5), 49), values, 15:49)$y
    as.vector(tapply(standard * exp(offset), group, mean))
  }
  cost <- function(values) {
    sum(diff(values)^2) - sum(stats::dpois(births, exposure * rates(values), log = TRUE))
  }
  rates(stats::optim(numeric(8L), cost, method = "BFGS", control = list(reltol = 1e-14))$par)
}
