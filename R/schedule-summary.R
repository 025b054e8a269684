#' Level, timing and shape of fertility schedules
#'
#' Sums up each schedule of age-specific rates in one row: its total fertility rate (TFR), the mean
#' and spread of the ages of mothers, and some measures of its shape.
#'
#' The TFR is exact for any age groups. The mean, standard deviation and skewness place the births
#' of each group at its midpoint, and the variance has Sheppard's correction, which is \eqn{-w^2/12}
#' for groups of width \eqn{w}. The other measures take the rate to be constant within each group.
#' That makes `par1` and `par2` rough for five-year rates, so split such rates with
#' [graduate_asfr()] first.
#'
#' @inheritParams as_asfr
#' @return A data frame with one row for each schedule: the keys, then
#' \describe{
#'   \item{`tfr`}{the total fertility rate}
#'   \item{`mean_age`, `sd_age`, `median_age`, `skewness`}{the mean, standard deviation, median and
#'     skewness of the age at childbearing}
#'   \item{`r1`}{the ratio of fertility at 15-19 to fertility at 20-24}
#'   \item{`par1`, `par2`}{ratios of the mean parities (children ever born) that the rates imply.
#'     `par1` divides the parity at 15-19 by that at 20-24, and `par2` divides the parity at 20-24
#'     by that at 25-29}
#'   \item{`p1`, `p3`}{the shares of fertility below age 25, and from age 35}
#' }
#' A measure that does not exist, such as the mean age of a schedule without births, is `NA`. A
#' schedule with a missing rate is `NA` throughout, with a warning.
#' @references Coale, A. J. and Trussell, T. J. (1974). Model fertility schedules: variations in the
#'   age structure of childbearing in human populations. *Population Index* 40(2), 185-258.
#' @concept TFR
#' @concept total fertility rate
#' @concept mean age at childbearing
#' @examples
#' head(schedule_summary(fertilis_data("world_2001")))
#' @export
schedule_summary <- function(x, by = NULL, per = NULL) {
  blocks <- asfr_blocks(x, by, per, share_ages = TRUE)
  result <- cpp_schedule_summary(blocks, thread_count())
  warn_statuses(blocks$keys, result$status)
  from_blocks(blocks$keys, result, "schedule_summary")
}
