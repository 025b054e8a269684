graduation_methods <- c("calibrated", "monotone", "linear", "loglinear", "uniform")

#' Split grouped fertility rates into single years of age
#'
#' @section Methods:
#' * `"calibrated"` gives the single-year rates that real schedules lead one to expect, given the
#'   groups. It keeps each group's mean, is never negative, keeps zeros zero, and makes no peak that
#'   the groups do not have. On real data it is the most accurate: see
#'   `vignette("graduation-and-models")`.
#' * `"monotone"` differences a cubic spline through cumulative fertility, with Hyman's limits on
#'   its slopes. It keeps each group's mean, is never negative and keeps zeros zero. Only cumulative
#'   fertility is monotone: the rates often turn up a little in the last group.
#' * `"linear"` is the rule of Sivamurthy and Sivamurthy (2009): each rate holds at its group's
#'   midpoint, fertility is zero at both ends of the schedule, and straight lines join these
#'   points. It keeps neither the groups' means nor the total fertility rate.
#' * `"loglinear"` joins the same points by straight lines in the logarithm, except next to a zero.
#' * `"uniform"` repeats each group's rate.
#'
#' Rates that are already in single years come back unchanged.
#'
#' @section The calibrated method:
#' The logs of single-year rates have a prior that mixes seven Gaussian families: five fitted to the
#' Human Fertility Database, and two to [coale_trussell()] schedules, which cover the early and high
#' fertility that the database lacks. Each family predicts the single years from the groups, and
#' counts by how likely it makes them. Their average is bent smoothly towards the groups' means, and
#' scaled within each group to meet them exactly. The level of the rates does not affect the shape.
#'
#' Any grouping will do, and end groups may be left out. Zero groups below 15 or from 50 are treated
#' as left out, and stay zero. Outside ages 10 to 55 the prior expects fertility to keep falling.
#'
#' The less the groups resemble a schedule of women's fertility, the more the result moves to that
#' of `"monotone"`. Jagged rates, a zero among the fertile ages, and many births after 55 get that
#' spline alone. The means are kept either way, and no schedule fails.
#'
#' A smooth curve through two nearly level groups must dip and rise again. Where that would make a
#' peak that the groups do not have, the years around it are levelled, so the curve has a shelf.
#'
#' @inheritParams as_asfr
#' @param method A string: one of the methods below.
#' @return A data frame with the keys, then `age`, `width` (1) and `asfr`. A schedule with a missing
#'   rate is `NA` throughout, with a warning.
#' @references Human Fertility Database. Max Planck Institute for Demographic Research (Germany) and
#'   Vienna Institute of Demography (Austria). Licensed under CC BY 4.0.
#'
#' Hyman, J. M. (1983). Accurate monotonicity preserving cubic interpolation. *SIAM
#'   Journal on Scientific and Statistical Computing* 4(4), 645-654.
#' @seealso [group_ages()] for the reverse.
#' @examples
#' single_years <- graduate_asfr(fertilis_data("india_1971"))
#' head(single_years)
#' group_ages(single_years, 5)
#' @export
graduate_asfr <- function(x, method = "calibrated", by = NULL, per = NULL) {
  check_choice(method, graduation_methods)
  blocks <- asfr_blocks(x, by, per, share_ages = TRUE)
  result <- cpp_graduate(blocks, method, thread_count())
  warn_statuses(blocks$keys, result$status)
  from_blocks(blocks$keys, result, "asfr")
}
