graduation_methods <- c("calibrated", "monotone", "linear", "loglinear", "uniform")

#' Split grouped fertility rates into single years of age
#'
#' Estimates a rate for each single year of age from rates in wider groups, which demographers call
#' graduation. The default method gives a smooth curve and keeps the total fertility rate exactly.
#'
#' @section Methods:
#' * `"calibrated"` gives the single-year rates that are most to be expected from the groups,
#'   judging by real schedules. It keeps the mean of each group and is never negative. A group
#'   without births stays at zero, and the curve has no peak that the groups do not have. On real
#'   data it is the most accurate: see `vignette("graduation-and-models")`.
#' * `"monotone"` draws a cubic spline through cumulative fertility, with Hyman's limits on its
#'   slopes, and takes its rise over each year. It too keeps the mean of each group, is never
#'   negative, and leaves a group without births at zero. The name refers to cumulative fertility,
#'   which never falls. The rates themselves often turn up a little in the last group.
#' * `"linear"` is the rule of Sivamurthy and Sivamurthy (2009): each rate holds at its group's
#'   midpoint, fertility is zero at both ends of the schedule, and straight lines join these
#'   points. It keeps neither the groups' means nor the total fertility rate.
#' * `"loglinear"` joins the same points by straight lines in the logarithm, except next to a zero.
#' * `"uniform"` repeats each group's rate.
#'
#' Rates that are already in single years come back unchanged.
#'
#' @section The calibrated method:
#' The method knows seven families of schedules, each a Gaussian distribution of the logarithms of
#' single-year rates. Together they are its prior. Five were fitted to the Human Fertility Database,
#' and two to [coale_trussell()] schedules, which cover the early and high fertility that the
#' database lacks. Each family predicts the single years from the groups. The predictions are
#' averaged, with more weight for the families under which the groups are more likely. The average
#' is then bent smoothly towards the means of the groups, and scaled within each group to meet them
#' exactly. The level of the rates does not affect the shape.
#'
#' The groups may have any widths, and the youngest or oldest may be left out. A group below age 15
#' or from age 50 that has no births plays no part in the prediction, and stays at zero. Outside
#' ages 10 to 55 the prior expects fertility to keep falling.
#'
#' The less the groups resemble a schedule of women's fertility, the more the result moves to that
#' of `"monotone"`. That spline alone is used if the rates are jagged, are zero at an age in the
#' middle, or have many births after 55. The means of the groups are kept in every case, so the
#' method never fails.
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
#' @concept graduation
#' @concept interpolation
#' @concept ungroup
#' @concept single years of age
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
