#' Level, timing and shape of fertility schedules
#'
#' The total fertility rate is exact for any grouping. Moments place each group's births at its
#' midpoint, and the variance has Sheppard's correction, \eqn{-w^2/12} for groups of width \eqn{w}.
#' The other measures take the rate as constant within a group; for `par1` and `par2` of five-year
#' rates that is rough, and [graduate_asfr()] should come first.
#'
#' @inheritParams as_asfr
#' @return A data frame with one row for each schedule: the keys, then
#' \describe{
#'   \item{`tfr`}{the total fertility rate}
#'   \item{`mean_age`, `sd_age`, `median_age`, `skewness`}{of the age at childbearing}
#'   \item{`r1`}{fertility at 15-19 over that at 20-24}
#'   \item{`par1`, `par2`}{mean parity at 15-19 over that at 20-24, and at 20-24 over 25-29}
#'   \item{`p1`, `p3`}{the shares of fertility below age 25, and from age 35}
#' }
#' A measure that does not exist, such as the mean age of no births, is `NA`. A schedule with a
#' missing rate is `NA` throughout, with a warning.
#' @references Coale, A. J. and Trussell, T. J. (1974). Model fertility schedules: variations in the
#'   age structure of childbearing in human populations. *Population Index* 40(2), 185-258.
#' @examples
#' head(schedule_summary(fertilis_data("world_2001")))
#' @export
schedule_summary <- function(x, by = NULL, per = NULL) {
  blocks <- asfr_blocks(x, by, per, share_ages = TRUE)
  result <- cpp_schedule_summary(blocks, thread_count())
  warn_statuses(blocks$keys, result$status)
  from_blocks(blocks$keys, result, "schedule_summary")
}
