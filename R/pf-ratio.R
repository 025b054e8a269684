census_ages <- seq(15, 45, 5)

#' Fertility from a census's parities and recent births
#'
#' In a census, women report their births of the last year with about the right age pattern, but
#' often too few or too many in all. Younger women report well how many children they have ever
#' borne, which is their parity. These P/F methods therefore take the age pattern from the recent
#' births and the level from the parities. `brass_pf()` scales the reported rates; `gompertz_pf()`
#' also smooths them.
#'
#' @section Brass's method:
#' The rates are cumulated into the parities \eqn{F} that they would build up, with the multipliers
#' of the United Nations' Manual X. The reported parity \eqn{P} of each age group is divided by its
#' \eqn{F}. Every rate is then multiplied by the mean of these ratios at `parity_ages`. If births
#' are classed by the mother's age at the survey, the rates are first moved back half a year, with
#' the manual's weights.
#'
#' @section The relational Gompertz method:
#' The share of fertility reached by age \eqn{x} is \eqn{\exp(-\exp(-\alpha - \beta Y(x)))}, where
#' \eqn{Y} is Booth's standard. Following Zaba, \eqn{\alpha} and \eqn{\beta} are fitted by least
#' squares to the gompits, \eqn{-\log(-\log r)}, of the ratios \eqn{r} of successive cumulated rates
#' at `rate_ages` and of successive parities at `parity_ages`. The fit uses the model's exact
#' equations, whereas the spreadsheet version of the method uses a linear approximation. The
#' parities then set the level, as above.
#'
#' The standard is one of high fertility. Distrust a fit with \eqn{\alpha} outside -0.3 to 0.3 or
#' \eqn{\beta} outside 0.8 to 1.25. The model's few births before age 15 are not in the result.
#'
#' @section What they assume:
#' Both methods assume that fertility has been steady, and that the same share of recent births is
#' missed at every age. P/F ratios that rise with age point to falling fertility. Both methods then
#' overstate it, and it is best to use the women of 20-24 alone, with `parity_ages = 20`. Ratios
#' that fall with age point to older women leaving children out.
#'
#' @param x A data frame with the ages 15-19 to 45-49, `parity` (the mean number of children ever
#'   born, over all women) and `asfr` (births in the last year per woman), or `births` and
#'   `exposure` in its place.
#' @param mother_age A string that says how recent births are classed: by the mother's age at the
#'   `"survey"`, as in most censuses, or by her age at the `"birth"`, as in registers.
#' @param parity_ages,rate_ages Numbers: the lower bounds of the age groups whose parities, and
#'   whose cumulated rates, are to be relied on. `rate_ages` needs at least three.
#' @inheritParams as_asfr
#' @return A data frame with the keys, then
#' \describe{
#'   \item{`age`, `width`, `asfr`}{the adjusted rates, by age at the birth}
#'   \item{`reported_asfr`, `parity`}{the rates and parities that you gave}
#'   \item{`parity_equivalent`, `pf_ratio`}{\eqn{F} and \eqn{P/F}. In `gompertz_pf()`, \eqn{F} is
#'     the model's parity at the level of the reported rates}
#'   \item{`pf_factor`}{the factor by which the rates were multiplied}
#'   \item{`gompertz_alpha`, `gompertz_beta`}{the parameters, from `gompertz_pf()`}
#' }
#' None of these is taken for a key, so the result can go to any function that takes rates.
#'
#' A parity that is negative, or too high for the age, is an error. You get a warning if parity
#' falls from one age group to the next before age 40, or falls by more than a fifth after that. A
#' population with a missing rate, or a missing parity at `parity_ages`, is `NA` throughout, with a
#' warning.
#' @references United Nations (1983). *Manual X: Indirect Techniques for Demographic Estimation*,
#'   chapter II. New York.
#'
#' Zaba, B. (1981). *Use of the Relational Gompertz Model in Analysing Fertility Data Collected in
#' Retrospective Surveys*. Centre for Population Studies, London.
#'
#' Booth, H. (1984). Transforming Gompertz's function for fertility analysis: the development of a
#' standard for the relational Gompertz function. *Population Studies* 38(3), 495-506.
#' @seealso [coale_trussell_parities()] for parities alone, and `vignette("birth-order")`.
#' @concept Brass P/F ratio
#' @concept children ever born
#' @concept indirect estimation
#' @concept relational Gompertz
#' @examples
#' # Bangladesh in 1974, from Manual X
#' bangladesh <- data.frame(
#'   age = seq(15, 45, 5),
#'   parity = c(0.385, 1.847, 3.485, 4.917, 5.861, 6.194, 6.084),
#'   asfr = c(0.1063, 0.2296, 0.2154, 0.1825, 0.1339, 0.0644, 0.0336)
#' )
#' brass_pf(bangladesh)
#' schedule_summary(gompertz_pf(bangladesh))
#' @export
brass_pf <- function(x, mother_age = "survey", parity_ages = c(20, 25, 30), by = NULL, per = NULL) {
  at_survey <- is_age_at_survey(mother_age)
  parity_groups <- census_groups(parity_ages)
  blocks <- census_blocks(x, by, per)
  pf_result(
    blocks, cpp_brass_pf(blocks, at_survey, parity_groups, thread_count()),
    "{?has/have} no parity or no recent births at parity_ages, or rates too irregular to use"
  )
}

#' @rdname brass_pf
#' @export
gompertz_pf <- function(x, mother_age = "survey", parity_ages = c(20, 25, 30),
                        rate_ages = seq(20, 40, 5), by = NULL, per = NULL) {
  at_survey <- is_age_at_survey(mother_age)
  parity_groups <- census_groups(parity_ages)
  rate_groups <- census_groups(rate_ages, least = 3L)
  blocks <- census_blocks(x, by, per)
  pf_result(
    blocks, cpp_gompertz_pf(blocks, at_survey, parity_groups, rate_groups, thread_count()),
    "cannot be fitted (parities must rise over parity_ages, and the rates at rate_ages be above zero
     and shaped like fertility)"
  )
}

is_age_at_survey <- function(mother_age) {
  check_choice(mother_age, c("survey", "birth")) == "survey"
}

# The groups that start at `ages`, numbered from 0.
census_groups <- function(ages, least = 1L, arg = rlang::caller_arg(ages)) {
  groups <- match(check_numbers(ages, arg = arg), census_ages) - 1L
  if (anyNA(groups) || length(unique(groups)) < least) {
    fertilis_abort("argument", c(
      "{.arg {arg}} must be {least} or more of the ages {census_ages}.",
      x = "Got {ages}."
    ))
  }
  sort(unique(groups))
}

census_blocks <- function(x, by, per) {
  blocks <- asfr_blocks(x, by, per, also = "parity")
  if (is.null(blocks$columns$parity)) {
    fertilis_abort("columns", c(
      "{.arg x} has no column {.field parity}.",
      i = "It needs the mean number of children ever born to the women of each age group."
    ))
  }
  wrong <- c(
    which(block_first_ages(blocks) != 15 | block_end_ages(blocks) != 50),
    block_of(blocks, which(blocks$columns$width != 5))
  )
  if (length(wrong) > 0L) {
    fertilis_abort("ages", c(
      "{.arg x} lacks the seven age groups 15-19 to 45-49{for_keys(blocks$keys, min(wrong))}.",
      i = "Leave out younger and older women, and put the rest in groups of five years."
    ))
  }
  check_census_parities(blocks)
  blocks
}

check_census_parities <- function(blocks) {
  check_block_values(blocks, "parity")
  parity <- blocks$columns$parity
  age <- blocks$columns$age
  # A birth every other year from age 12 to 42: beyond any population on record.
  impossible <- which(parity > pmin((age + 2.5 - 12) / 2, 15))
  if (length(impossible) > 0L) {
    at <- impossible[[1]]
    fertilis_abort("value", c(
      paste("{.arg x} has an impossible parity:", parity[[at]], "{at_position(blocks, at)}."),
      i = "It is the mean per woman: divide the children ever born by the number of women."
    ))
  }
  younger <- c(NA, parity[-length(parity)])
  falling <- which(age > 15 & parity < younger * ifelse(age < 40, 1, 0.8))
  if (length(falling) > 0L) {
    at <- falling[[1]]
    fertilis_warn("parity", c(
      paste0(
        "{.field parity} falls from ", younger[[at]], " to ", parity[[at]],
        " {at_position(blocks, at)}, which cannot happen while fertility is steady."
      ),
      i = "Check the data, and keep such ages out of {.arg parity_ages}."
    ))
  }
}

pf_result <- function(blocks, result, infeasible) {
  warn_statuses(
    blocks$keys, result$status,
    infeasible = paste0(infeasible, ", so {?its/their} results are NA"),
    adjusted = "{?has/have} an age outside parity_ages with no parity or too few recent births,
                where pf_ratio is NA",
    unit = "population"
  )
  from_blocks(blocks$keys, result, "pf")
}
