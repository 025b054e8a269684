# The life-table paper's equations, one schedule at a time and as printed.

reference_linear <- function(five_year) {
  midpoints <- c(15, seq(17.5, 47.5, 5), 50)
  stats::approx(midpoints, c(0, five_year, 0), 15:49 + 0.5)$y
}

reference_monotone <- function(rate, bounds = seq(15, 50, 5)) {
  cumulative <- stats::splinefun(bounds, c(0, cumsum(rate * diff(bounds))), method = "hyman")
  diff(cumulative(min(bounds):max(bounds)))
}

reference_nrlt <- function(f) {
  n <- length(f)
  childless <- cumprod(c(1, 1 - f))
  lived <- (childless[-1] + childless[-(n + 1)]) / 2
  years_childless <- rev(cumsum(rev(lived))) / childless[-(n + 1)]
  list(
    childless = childless[-(n + 1)],
    first_births = -diff(childless),
    last_births = f * rev(cumprod(c(1, 1 - rev(f)[-n]))),
    years_childless = years_childless,
    years_mother = n:1 - years_childless
  )
}

# Births by age (rows) and order (columns): equations 12 and 13.
reference_births <- function(f, orders) {
  births <- matrix(0, length(f), orders)
  births[, 1] <- reference_nrlt(f)$first_births
  for (order in seq_len(orders)[-1]) {
    for (x in seq_along(f)[-1]) {
      earlier <- seq_len(x - 1)
      births[x, order] <- f[x] * (sum(births[earlier, order - 1]) - sum(births[earlier, order]))
    }
  }
  births
}

reference_nrlt_summary <- function(f, first_age = 15) {
  table <- reference_nrlt(f)
  mean_age <- function(counts) stats::weighted.mean(first_age + seq_along(f) - 0.5, counts)
  births <- reference_births(f, 5)
  ppr <- colSums(births)[-1] / colSums(births)[-5]
  c(
    tfr = sum(f), icb = sum(f) / table$years_mother[1], upwnr = prod(1 - f),
    mean_age = mean_age(f), years_mother = table$years_mother[1],
    afb = mean_age(table$first_births), alb = mean_age(table$last_births),
    mean_cbi = stats::weighted.mean(diff(apply(births, 2, mean_age)), ppr)
  )
}
