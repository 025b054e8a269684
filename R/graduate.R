graduation_methods <- c("monotone", "linear", "loglinear", "uniform")

#' Split grouped fertility rates into single years of age
#'
#' @section Methods:
#' * `"monotone"` differences a cubic spline through cumulative fertility, with Hyman's limits on
#'   its slopes. It keeps each group's mean, is never negative and keeps zeros zero.
#' * `"linear"` is the rule of Sivamurthy and Sivamurthy (2009): each rate holds at its group's
#'   midpoint, fertility is zero at both ends of the schedule, and straight lines join these
#'   points. It keeps neither the groups' means nor the total fertility rate.
#' * `"loglinear"` joins the same points by straight lines in the logarithm, except next to a zero.
#' * `"uniform"` repeats each group's rate.
#'
#' Rates that are already in single years come back unchanged.
#'
#' @inheritParams as_asfr
#' @param method A string: one of the methods below.
#' @return A data frame with the keys, then `age`, `width` (1) and `asfr`. A schedule with a missing
#'   rate is `NA` throughout, with a warning.
#' @references Hyman, J. M. (1983). Accurate monotonicity preserving cubic interpolation. *SIAM
#'   Journal on Scientific and Statistical Computing* 4(4), 645-654.
#' @seealso [group_ages()] for the reverse.
#' @examples
#' single_years <- graduate_asfr(fertilis_data("india_1971"))
#' head(single_years)
#' group_ages(single_years, 5)
#' @export
graduate_asfr <- function(x, method = "monotone", by = NULL, per = NULL) {
  check_choice(method, graduation_methods)
  blocks <- asfr_blocks(x, by, per)
  result <- cpp_graduate(blocks, method, thread_count())
  warn_statuses(blocks$keys, result$status)
  from_blocks(blocks$keys, result, "asfr")
}
