# The principal components model in plain R.

rate_matrix <- function(x, ages = 7L) {
  matrix(x$asfr, ncol = ages, byrow = TRUE)
}

# Table 5 of the paper: the mean schedule, and what a unit of each score adds to it.
printed_model <- function() {
  printed <- fertilis_data("pca_5")
  loadings <- as.matrix(printed[c("loading_1", "loading_2", "loading_3")])
  list(mean = printed$mean / 1000, effect = unname(loadings) * printed$sd / 1000)
}

five_year_spans <- 5 * outer(1:3, c(1, 1, 2, 2, 3, 3, 3), "==")

reference_pc_rates <- function(tfr, p1, p3, model = printed_model()) {
  sums <- tfr * c(p1, 1 - p1 - p3, p3)
  system <- five_year_spans %*% model$effect
  scores <- t(system) %*% solve(tcrossprod(system), sums - five_year_spans %*% model$mean)
  drop(model$mean + model$effect %*% scores)
}

world_without_zeros <- function() {
  world <- fertilis_data("world_2001")
  world[!world$country %in% world$country[world$asfr == 0], ]
}
