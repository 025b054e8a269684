# Conditional rates with a hump for each order, keyed by `id`.
conditional_schedules <- function(ids = 1, age = 12:54) {
  x <- expand.grid(age = age, order = 1:4, id = ids, KEEP.OUT.ATTRS = FALSE)
  x$mx <- c(2, 3, 1, 1.5)[x$order] * stats::dnorm(x$age, 25 + x$order + x$id, 5)
  x
}

# Two births per woman, of which the first is put off by 0.2 years a year and the second by 0.1.
postponed_births <- function(year = 2001:2005) {
  x <- expand.grid(age = 12:54, order = 1:2, year = year, KEEP.OUT.ATTRS = FALSE)
  rise <- 0.2 / x$order
  x$asfr <- (1 - rise) * stats::dnorm(x$age + 0.5, 27 + 2 * x$order + rise * (x$year - 2001), 2.5)
  x
}

# Manual X's example.
bangladesh_1974 <- data.frame(
  age = seq(15, 45, 5),
  parity = c(0.385, 1.847, 3.485, 4.917, 5.861, 6.194, 6.084),
  asfr = c(0.1063, 0.2296, 0.2154, 0.1825, 0.1339, 0.0644, 0.0336)
)
