#' Coale-Trussell model fertility schedules
#'
#' Gives the fertility rates of Coale and Trussell's model. The rate at age \eqn{a} is the
#' proportion ever married times the fertility of married women, \eqn{f(a) = G(a) n(a) e^{m v(a)}},
#' and the rates are scaled to add up to `tfr`. The proportion married, \eqn{G}, comes from
#' [coale_mcneil()] and is averaged over each year of age. The other two factors are those of
#' [marital_fertility()].
#'
#' When `a0` is 15 or more, the model allows for births before marriage. It replaces the rates at
#' ages 15 to 19 by a power curve that starts at 15, has the same total of births, and reaches the
#' same rate at exact age 20. The schedule therefore changes abruptly as `a0` reaches 15.
#'
#' The paper's ranges are 12.5 to 18 for `a0`, 0.2 to 1.8 for `k` and 0 to 3.9 for `m`. Late
#' childbearing needs values beyond them, and the parameters then describe only the shape of the
#' curve, not marriage.
#'
#' @param a0 A numeric vector: the age at which marriage begins.
#' @param k A numeric vector, above 0: how slowly women marry. At 1 they marry at the pace of
#'   nineteenth-century Sweden, and at 0.5 twice as fast. Half of those who marry have done so by
#'   about `a0 + 10 * k`.
#' @param m A numeric vector: the degree of birth control. 0 is natural fertility.
#' @param tfr A numeric vector: the total fertility rate.
#' @return A data frame of `age` (12 to 49), `width` and `asfr`. If the arguments are vectors, there
#'   is a schedule for each element, numbered in a key `id`.
#' @inherit schedule_summary references
#' @seealso [fit_schedule()], [coale_trussell_moments()] and [coale_trussell_parities()] find the
#'   parameters; `vignette("coale-trussell")` reproduces the paper.
#' @examples
#' schedule_summary(coale_trussell(a0 = 13.26, k = 1.042, m = 1.912, tfr = 2.85))
#' plot(coale_trussell(a0 = 14, k = 0.6, m = c(0, 1, 2)))
#' @export
coale_trussell <- function(a0, k, m, tfr = 1) {
  check_given(a0, k, m)
  blocks <- argument_blocks(
    a0 = check_numbers(a0, min = 0), k = check_numbers(k, above = 0), m = check_numbers(m),
    tfr = check_numbers(tfr, min = 0)
  )
  from_blocks(blocks$keys, schedule_models()$coale_trussell$generate(blocks), "asfr")
}

#' The Coale-McNeil schedule of first marriages
#'
#' `coale_mcneil()` gives first marriages and the proportion ever married by age.
#' `coale_mcneil_parameters()` converts `a0` and `k` to the mean and standard deviation of the age
#' at first marriage, or these to `a0` and `k`.
#'
#' With \eqn{x = (a - a_0)/k - 6.06}, first marriages at age \eqn{a} have the density
#' \deqn{g(a) = (0.19465/k) \exp(-0.174 x - \exp(-0.2881 x)).}
#' The proportion ever married is its integral from \eqn{a_0}, an incomplete gamma function. As in
#' Coale and Trussell (1974), this leaves out the 0.1% of the density that lies below \eqn{a_0}. The
#' mean, \eqn{a_0 + 11.36 k}, and standard deviation, \eqn{6.58 k}, are those of the whole density.
#'
#' @inheritParams coale_trussell
#' @param ever_marrying A numeric vector, from 0 to 1: the share of women who ever marry.
#' @param ages A numeric vector of exact ages.
#' @param mean_age,sd_age Numeric vectors: the mean and standard deviation of the age at first
#'   marriage. Give either these or `a0` and `k`.
#' @return `coale_mcneil()` returns a data frame of `age`, `first_marriages` (per woman, in the year
#'   that starts at `age`) and `ever_married` (at exact `age`). `coale_mcneil_parameters()` returns
#'   a data frame of `a0`, `k`, `mean_age` and `sd_age`. If the parameters are vectors, a key `id`
#'   numbers their elements.
#' @references Coale, A. J. and McNeil, D. R. (1972). The distribution by age of the frequency of
#'   first marriage in a female cohort. *Journal of the American Statistical Association* 67(340),
#'   743-749.
#' @concept nuptiality
#' @concept age at marriage
#' @examples
#' late <- coale_mcneil_parameters(mean_age = 29, sd_age = 6)
#' late
#' plot(coale_mcneil(c(13, late$a0), c(0.5, late$k), ever_marrying = c(0.98, 0.8)))
#' @export
coale_mcneil <- function(a0, k, ever_marrying = 1, ages = 10:60) {
  check_given(a0, k)
  blocks <- argument_blocks(
    a0 = check_numbers(a0, min = 0), k = check_numbers(k, above = 0),
    ever_marrying = check_numbers(ever_marrying, min = 0, max = 1)
  )
  result <- cpp_coale_mcneil(blocks, check_numbers(ages, min = 0), thread_count())
  from_blocks(blocks$keys, result, "nuptiality")
}

#' @rdname coale_mcneil
#' @export
coale_mcneil_parameters <- function(a0 = NULL, k = NULL, mean_age = NULL, sd_age = NULL) {
  if (is.null(c(a0, k)) == is.null(c(mean_age, sd_age))) {
    fertilis_abort(
      "argument", "Give either {.arg a0} and {.arg k}, or {.arg mean_age} and {.arg sd_age}."
    )
  }
  # The standard age is 6.06 less the logarithm of a gamma variable, over 0.2881.
  standard_mean <- 6.06 - digamma(0.174 / 0.2881) / 0.2881
  standard_sd <- sqrt(trigamma(0.174 / 0.2881)) / 0.2881
  if (is.null(c(a0, k))) {
    given <- argument_blocks(
      mean_age = check_numbers(mean_age, above = 0), sd_age = check_numbers(sd_age, above = 0)
    )
    k <- given$columns$sd_age / standard_sd
    a0 <- given$columns$mean_age - standard_mean * k
    check_parameter_rows(given, a0 < 0, "a0 >= 0, so a mean of at least 1.73 standard deviations")
  }
  blocks <- argument_blocks(a0 = check_numbers(a0, min = 0), k = check_numbers(k, above = 0))
  blocks$columns$mean_age <- blocks$columns$a0 + standard_mean * blocks$columns$k
  blocks$columns$sd_age <- standard_sd * blocks$columns$k
  from_blocks(blocks$keys, blocks, "nuptiality_parameters")
}
