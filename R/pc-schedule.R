#' Schedules from the principal components model
#'
#' Gives the fertility rates that have a chosen level and chosen shares of births at young and at
#' old ages, by the model of Sivamurthy and Sivamurthy (2009).
#'
#' @section Method:
#' The rates are the mean schedule of the `basis` plus a multiple of each of its components: see
#' [asfr_pca()]. The multiples, or scores, are those that give exactly `tfr`, `p1` and `p3`. If the
#' basis has more than three components, many sets of scores do that, and the smallest is taken. The
#' basis needs age groups that begin at 25 and at 35, and ages below 25.
#'
#' @section Negative rates:
#' Far from its mean the model gives negative rates, most often at 45-49 when fertility is low. By
#' default these become zero, and the other rates of the same span (below 25, 25 to 34, or 35 and
#' over) are scaled down together so that `tfr`, `p1` and `p3` still hold. A message says so. A
#' basis with `transform = "log"` is never negative, but it cannot make a schedule in which one of
#' these spans has no births at all.
#'
#' @section Fits and paths:
#' `fit_schedule(x, "pc")` finds the scores `a1`, `a2`, `a3` of observed rates, with one score for
#' each component of `basis`. The default method, `"partial_sums"`, is the paper's: it matches the
#' schedule's `tfr`, `p1` and `p3`. The method `"least_squares"` comes nearest to the rates instead.
#' The result also has the `tfr`, `p1` and `p3` of the fitted curve. Its `error` compares `x` with
#' the rates that [model_schedule()] gives. If `x` has narrower age groups than the basis, the
#' model's rates are graduated for this comparison, or with `negative = "keep"` taken as constant
#' within each group.
#'
#' `model_schedule(x, "pc")` takes a table of scores, or of `tfr`, `p1` and `p3`. Scores mean
#' nothing without their basis, so give the same `basis` again. Where a table has both and they
#' disagree, `tfr`, `p1` and `p3` are followed, with a warning. Scores can make the births of a
#' whole span negative. That span is then set to zero, and the TFR is kept but not the shares.
#'
#' @param tfr A numeric vector: the total fertility rate.
#' @param p1,p3 Numeric vectors: the shares of fertility below age 25, and from age 35, as
#'   [schedule_summary()] gives them. They add up to at most 1.
#' @param basis A result of [asfr_pca()] with at least three components. `NULL` is the published
#'   model of 88 countries around 2001, `fertilis_data("pca_5")`.
#' @param negative A string: `"adjust"`, or `"keep"` for the model's raw rates.
#' @return A data frame with `age`, `width` and `asfr` at the ages of the basis. If the arguments
#'   are vectors, there is a schedule for each element, numbered in a key `id`. A schedule with a
#'   missing value, or that the basis cannot reach, is `NA`, with a warning.
#' @inherit asfr_pca references
#' @seealso `vignette("principal-components")`
#' @examples
#' pc_schedule(tfr = 5.67, p1 = 0.3175, p3 = 0.2416)
#'
#' path <- data.frame(year = c(2030, 2050), tfr = c(3, 2.4), p1 = c(0.35, 0.3), p3 = 0.17)
#' head(model_schedule(path, "pc"))
#' fit_schedule(fertilis_data("india_1971"), "pc")
#'
#' world <- fertilis_data("world_2001")
#' positive <- world[!world$country %in% world$country[world$asfr == 0], ]
#' basis <- asfr_pca(positive, transform = "log")
#' plot(pc_schedule(tfr = 1.6, p1 = c(0.4, 0.25, 0.1), p3 = c(0.1, 0.15, 0.25), basis))
#' @export
pc_schedule <- function(tfr, p1, p3, basis = NULL, negative = "adjust") {
  absent <- c("tfr", "p1", "p3")[c(missing(tfr), missing(p1), missing(p3))]
  if (length(absent) > 0L) {
    fertilis_abort("argument", "{.arg {absent}} {?is/are} missing: the model needs all three.")
  }
  blocks <- argument_blocks(
    tfr = check_numbers(tfr, min = 0, missing_ok = TRUE),
    p1 = check_numbers(p1, min = 0, max = 1, missing_ok = TRUE),
    p3 = check_numbers(p3, min = 0, max = 1, missing_ok = TRUE)
  )
  result <- generate_pc(blocks, basis, negative)
  warn_statuses(
    blocks$keys, result$status,
    infeasible = "cannot be reached with the components of this basis, so {?its/their} results are
                  NA"
  )
  from_blocks(blocks$keys, result, "asfr")
}

adjusts_negative <- function(negative) {
  check_choice(negative, c("adjust", "keep")) == "adjust"
}

# The rates for row_blocks() of `tfr`, `p1` and `p3`.
rates_from_shares <- function(blocks, basis, adjust) {
  check_partial_sums(basis)
  given <- blocks$columns
  check_parameter_rows(blocks, pmin(given$tfr, given$p1, given$p3) < 0, "tfr, p1 and p3 >= 0")
  # Shares that add up to 1 may pass it by rounding.
  check_parameter_rows(
    blocks, given$p1 + given$p3 > 1 + 1e-12, "p1 + p3 <= 1: they are shares of the same births"
  )
  cpp_pc_schedule(given, basis, adjust, thread_count())
}

check_partial_sums <- function(basis) {
  if (basis$components < 3L) {
    fertilis_abort("basis", c(
      "{.arg basis} has {basis$components} component{?s}, and it takes three to meet {.arg tfr},
       {.arg p1} and {.arg p3}.",
      i = "Build it with {.code asfr_pca(x, components = 3)}, or fit by least squares."
    ))
  }
  if (!all(c(25, 35) %in% basis$age[-1L])) {
    fertilis_abort("basis", c(
      "{.arg basis} must have ages below 25, and groups that begin at 25 and at 35, to meet
       {.arg p1} and {.arg p3}.",
      x = "Its groups begin at {basis$age}."
    ))
  }
}
