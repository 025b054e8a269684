#' The non-reproductive life table
#'
#' Follows a cohort of women through a schedule of fertility rates as a life table follows one
#' through death rates, with the first birth in place of death. `nrlt()` gives the table and
#' `nrlt_summary()` its measures of childlessness, timing and intensity.
#'
#' @section Method:
#' The rate \eqn{f(x)} of each single year of age is read as the chance of a birth at age \eqn{x}.
#' Rates in wider groups are first split into single years. The cohort starts at the schedule's
#' first age with \eqn{l} women (the radix), all of them childless. The number who are still
#' childless a year after age \eqn{x} is \eqn{CL(x + 1) = CL(x) (1 - f(x))}. First births at that
#' age are \eqn{CL(x) f(x)}, and last births are \eqn{l f(x) \prod_{y > x} (1 - f(y))}. Births fall
#' in the middle of the year of age, and no woman dies.
#'
#' @section What it assumes:
#' The chance of a birth is taken to be the same at every parity. Real women stop at the family size
#' they want, and some never start, so the table describes the rates and does not forecast any
#' cohort. It tends to understate childlessness: see `vignette("nrlt")`. If births are known by
#' order, [fertility_table()] avoids the assumption by giving each parity its own rates, and
#' [tempo_adjust()] allows for births being put off.
#'
#' @inheritParams as_asfr
#' @param radix A positive number: how many women the cohort starts with.
#' @param end_age A whole number: the exact age at which the table ends. Births at later ages are
#'   added to the table's last age. If the rates end earlier, fertility is taken as zero from there
#'   on, and a message says so.
#' @param graduation A string: the method of [graduate_asfr()] that splits grouped rates into single
#'   years. Sivamurthy and Sivamurthy (2009) used `"linear"`.
#' @param ... `radix`, `end_age`, `graduation` and `per`, as for [nrlt()].
#' @return `nrlt()` returns a data frame with a row for each year of age. It has the keys, and then
#'   these columns:
#' \describe{
#'   \item{`age`, `asfr`}{the age and its rate}
#'   \item{`childless`}{women who reach the age without a birth}
#'   \item{`first_births`, `last_births`}{first and last births at the age}
#'   \item{`years_childless`, `years_mother`}{years that a woman childless at this age can expect to
#'     spend childless, and as a mother, before `end_age`}
#' }
#' `nrlt_summary()` returns one row for each schedule. It has the keys, and then these columns:
#' \describe{
#'   \item{`tfr`, `mean_age`}{the total fertility rate and the mean age at childbearing}
#'   \item{`icb`}{the intensity of childbearing: births per year of motherhood}
#'   \item{`upwnr`}{the share of women who stay childless (the "ultimate proportion of women not
#'     reproducing")}
#'   \item{`years_mother`}{years as a mother before `end_age`, per woman}
#'   \item{`afb`, `alb`}{the mean ages at first and at last birth}
#'   \item{`mean_cbi`}{the mean interval between births, in years. It averages the closed birth
#'     intervals of [parity_progression()] from the first birth to the fifth, weighted by their
#'     progression ratios}
#' }
#' If a schedule has no births, its mean ages and intervals are `NA`. If it has a missing rate, all
#' its results are `NA`, with a warning.
#' @references Sivamurthy, M. and Sivamurthy, C. M. (2009). Obtaining a more refined standardized
#'   measure of fertility using Non-Reproductive Life Table. IUSSP International Population
#'   Conference, Marrakech.
#' @seealso [parity_table()] for births by order.
#' @concept childless
#' @concept childlessness
#' @concept age at first birth
#' @concept age at last birth
#' @examples
#' head(nrlt(fertilis_data("india_2003")))
#' head(nrlt_summary(fertilis_data("world_2001")))
#' @export
nrlt <- function(x, radix = 1e5, end_age = 50, graduation = "calibrated", by = NULL, per = NULL) {
  input <- nrlt_input(x, radix, end_age, graduation, per, by = by)
  nrlt_result(input, cpp_nrlt(input, thread_count()), "nrlt")
}

#' @rdname nrlt
#' @export
nrlt_summary <- function(x, ..., by = NULL) {
  input <- nrlt_input(x, ..., by = by)
  nrlt_result(input, cpp_nrlt_summary(input, thread_count()), "nrlt_summary")
}

nrlt_input <- function(x, radix = 1e5, end_age = 50, graduation = "calibrated", per = NULL, ...,
                       by = NULL) {
  check_no_dots(...)
  input <- list(
    radix = check_number(radix, above = 0),
    end_age = check_number(end_age, min = 1, max = oldest_age, whole = TRUE),
    graduation = check_choice(graduation, graduation_methods),
    blocks = asfr_blocks(x, by, per, share_ages = TRUE)
  )
  check_end_age(input$blocks, end_age)
  input$blocks <- without_late_rates(input$blocks, end_age)
  input
}

check_end_age <- function(blocks, end_age) {
  first <- min(block_first_ages(blocks))
  if (first >= end_age) {
    fertilis_abort("argument", c(
      "{.arg end_age} is {end_age}, but the rates start at age {first}.",
      i = "Choose an {.arg end_age} above the first age."
    ))
  }
  ends <- block_end_ages(blocks)
  if (min(ends) < end_age) {
    short <- which(ends < end_age)
    fertilis_inform("short_schedule", c(
      i = "The rates end before age {end_age}{for_keys(blocks$keys, short)}; fertility is taken as
           zero from there on."
    ))
  }
}

# A schedule that starts at `end_age` or later has no table. It gets one age, with no rate.
without_late_rates <- function(blocks, end_age) {
  first <- block_first_ages(blocks)
  if (max(first) >= end_age) {
    blocks$late <- which(first >= end_age)
    sizes <- block_sizes(blocks)[blocks$late]
    rows <- sequence(sizes, first_positions(blocks)[blocks$late])
    blocks$columns$age[rows] <- blocks$columns$age[rows] - rep(first[blocks$late], sizes) +
      end_age - 1
    blocks$columns$asfr[rows] <- NA
  }
  blocks
}

nrlt_result <- function(input, result, kind) {
  warned <- intersect(input$blocks$late, input$blocks$short)
  if (length(warned) > 0L) {
    result$status[warned] <- status_codes[["ok"]]
  }
  warn_statuses(
    input$blocks$keys, result$status,
    infeasible = "{?has/have} a chance of birth above 1 at some age (later births count at the last
                  age: try a higher end_age), so {?its/their} results are NA"
  )
  from_blocks(input$blocks$keys, result, kind)
}
