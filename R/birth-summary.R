#' Total fertility from counts, with a confidence interval
#'
#' Takes the births and the women of each age, and gives the total fertility rate with its standard
#' error and confidence interval. The interval shows how far chance alone moves the rate of a
#' population of this size. It holds however few the births are, even if there are none.
#'
#' @section Method:
#' The total fertility rate (TFR) is the sum over the age groups of
#' `width * births / exposure`. The births of each group are taken to be a Poisson count, so its
#' variance is the sum of `width^2 * births / exposure^2`.
#'
#' The interval is Fay and Feuer's, which is based on the gamma distribution. It is the exact
#' Poisson interval when every year of age has the same number of women. Otherwise it errs on the
#' wide side, the more so when one age has far fewer women than the others.
#'
#' A small area may have no women at all at some age from 15 to 49. It then has no rate at that age,
#' and its TFR is `NA`, with a warning. Use wider age groups, or [smooth_asfr()].
#'
#' The counts of a sample survey vary more than Poisson counts do. If `x` has the column `asfr_se`
#' of [survey_asfr()], the variance is scaled to agree with it, but [survey_summary()] is more
#' exact.
#'
#' @inheritParams as_asfr
#' @param x A data frame with the columns `age`, `births` and `exposure`, and any keys. The exposure
#'   is the number of years lived by women of that age while the births were counted: the mid-year
#'   number of women for one year's births, and three times that for three years' births.
#' @param level A number between 0 and 1: the confidence level of the interval.
#' @param srb A number: the sex ratio at birth, in boys per girl.
#' @return A data frame with one row for each population: the keys, then
#' \describe{
#'   \item{`births`}{the number of births at all ages}
#'   \item{`tfr`, `tfr_se`}{the total fertility rate and its standard error}
#'   \item{`tfr_lower`, `tfr_upper`}{the limits of its confidence interval}
#'   \item{`gfr`}{the general fertility rate: all births per woman aged 15 to 49, or per woman at
#'     those of these ages that the table has}
#'   \item{`grr`}{the gross reproduction rate, which counts daughters only: `tfr / (1 + srb)`}
#' }
#' A population with a missing count is `NA` throughout, with a warning.
#' @references Fay, M. P. and Feuer, E. J. (1997). Confidence intervals for directly standardized
#'   rates: a method based on the gamma distribution. *Statistics in Medicine* 16(7), 791-801.
#' @seealso [smooth_asfr()] for steadier rates in small areas, and [decompose_births()] for why
#'   births changed.
#' @concept confidence interval
#' @concept standard error
#' @concept general fertility rate
#' @concept small areas
#' @concept TFR
#' @concept total fertility rate
#' @concept gross reproduction rate
#' @concept GRR
#' @concept GFR
#' @examples
#' district <- data.frame(
#'   age = seq(15, 45, 5),
#'   births = c(1, 6, 13, 14, 5, 1, 0),
#'   exposure = c(120, 105, 118, 131, 140, 152, 149)
#' )
#' birth_summary(district)
#'
#' # A year without births still has an upper limit
#' birth_summary(transform(district, births = 0))
#' @export
birth_summary <- function(x, level = 0.95, srb = 1.05, by = NULL) {
  tail <- tail_share(level)
  srb <- check_number(srb, min = 0)
  blocks <- birth_blocks(x, by)
  warn_rough_tfr(blocks)
  result <- cpp_birth_summary(blocks, thread_count())
  warn_statuses(
    blocks$keys, result$status,
    on_bound = "{?has/have} an age with no women, so {?its/their} TFR is NA (use wider ages from
                group_ages(), or smooth_asfr())",
    unit = "population"
  )
  sums <- result$columns
  effects <- design_effects(blocks)
  variance <- effects * sums$tfr_variance
  step <- effects * sums$largest_step
  result$columns <- list(
    births = sums$births,
    tfr = sums$tfr,
    tfr_se = sqrt(variance),
    tfr_lower = gamma_quantile(tail, sums$tfr, variance),
    tfr_upper = gamma_quantile(1 - tail, sums$tfr + step, variance + step^2),
    gfr = sums$gfr,
    grr = sums$tfr / (1 + srb)
  )
  from_blocks(blocks$keys, result, "birth_summary")
}

warn_rough_tfr <- function(blocks) {
  wide <- which(blocks$columns$width > 20 & blocks$columns$births > 0)
  if (length(wide) > 0L) {
    fertilis_warn("wide_ages", c(
      "{.arg x} has a group {blocks$columns$width[[wide[[1]]]]} years wide
       {at_position(blocks, wide[[1]])}, so its TFR is rough.",
      i = "It holds only if each year of age has as many women. {.field gfr} is not affected."
    ))
  }
}

# Of the gamma distribution with this mean and variance.
gamma_quantile <- function(prob, mean, variance) {
  positive <- which(mean > 0)
  scale <- variance[positive] / mean[positive]
  replace(mean, positive, scale * stats::qgamma(prob, mean[positive] / scale))
}
