# In the order of Measure in src/core/projection/assumptions.h.
target_measures <- c("nrr", "tfr", "growth_rate")

# The values that a target can take. Anything beyond is in the wrong unit.
target_limits <- list(nrr = c(0, 25), tfr = c(0, 50), growth_rate = c(-0.2, 0.2))

# No population has had a total fertility rate above this.
highest_target_tfr <- 11

#' Targets for the fertility of a projection
#'
#' A target tells [project_population()] what net reproduction rate, total fertility rate or growth
#' rate the population is to have. In each step, the projection multiplies all the fertility rates
#' by the one factor that meets the target, so their age pattern does not change. Matthiessen's two
#' paths to a constant population are `target_nrr(1)` and `target_growth(0)`: see
#' `vignette("matthiessen")`.
#'
#' The net reproduction rate is computed with the mortality of the same step. The growth rate is
#' that of the whole population, migration included. If a growth rate could only be met with
#' negative births, the step has no births, and a warning names the population and the year. You
#' also get a warning if a target needs a total fertility rate above 11.
#'
#' @section Parts of a whole:
#' A target is met by each population on its own, so districts that share a target all get the same
#' fertility. With `total = TRUE` it is met by their sum instead: one factor scales the rates of all
#' the parts, which keeps the differences between them. The parts are the values of the key that
#' `between` names in [project_population()]. At each age, the fertility of their sum is their
#' births divided by their women.
#'
#' @section Paths:
#' To make a target change over time, give a table with a column `year`. Each value holds from its
#' year until the next, as a rate does. If the table has several years, fertility before the first
#' of them is left as you gave it.
#'
#' With `reach`, the target is approached in a straight line. The first step, which starts in the
#' year \eqn{t_0}, keeps the value \eqn{v_0} that your rates give. The step that starts in year
#' \eqn{t} has \eqn{v_0 + (v - v_0) (t - t_0) / (reach - t_0)}, until it gets to the target \eqn{v}
#' in the year `reach`.
#'
#' @param value A number, or a data frame with a column `nrr`, `tfr` or `growth_rate`, and
#'   optionally `year` and keys. A key that the population lacks, such as `draw` or `scenario`,
#'   gives a projection for each of its values. A growth rate is a fraction per year: 0.01 for 1%.
#' @param reach A number: the year by which a straight path gets to `value`. With `NULL`, the target
#'   holds at once.
#' @param by A character vector: the key columns of `value`. `NULL` leaves them to
#'   [project_population()].
#' @param total `TRUE` or `FALSE`: whether the target is for the sum of the parts of a population.
#' @return A rule, of class `fertilis_target`, for the argument `target` of [project_population()].
#' @concept replacement fertility
#' @concept zero growth
#' @concept scenarios
#' @concept TFR
#' @examples
#' target_nrr(1)
#' target_growth(0, reach = 2060)
#' target_tfr(data.frame(scenario = c("low", "high"), tfr = c(1.4, 2.4)), reach = 2050)
#' @export
target_nrr <- function(value, reach = NULL, by = NULL, total = FALSE) {
  new_target("nrr", value, reach, by, total)
}

#' @rdname target_nrr
#' @export
target_tfr <- function(value, reach = NULL, by = NULL, total = FALSE) {
  new_target("tfr", value, reach, by, total)
}

#' @rdname target_nrr
#' @export
target_growth <- function(value, reach = NULL, by = NULL, total = FALSE) {
  new_target("growth_rate", value, reach, by, total)
}

new_target <- function(measure, value, reach, by, total) {
  check_given(value)
  check_by_in_tables(by, list(value))
  if (is.data.frame(value)) {
    table <- plain_table(value, "value")
    names(table) <- standard_names(names(table))
    require_columns(table, measure, "value")
  } else {
    check_number(value, target_limits[[measure]][[1]], target_limits[[measure]][[2]])
  }
  reach <- if (!is.null(reach)) check_number(reach)
  target <- list(measure = measure, value = value, reach = reach, by = by)
  target$total <- if (check_flag(total)) TRUE
  structure(target, class = "fertilis_target")
}

#' @export
print.fertilis_target <- function(x, ...) {
  value <- if (is.data.frame(x$value)) paste("a table of", with_commas(nrow(x$value)), "rows")
  when <- if (!is.null(x$reach)) paste(", reached by", x$reach)
  whose <- if (!is.null(x$total)) ", for the sum of the parts"
  cat("<target> ", x$measure, ": ", value %||% x$value, when, whose, "\n", sep = "")
  invisible(x)
}

check_target <- function(target) {
  if (!is.null(target) && !inherits(target, "fertilis_target")) {
    fertilis_abort("argument", c(
      "{.arg target} must come from {.fn target_nrr}, {.fn target_tfr} or {.fn target_growth}.",
      x = "Got {describe_value(target)}."
    ))
  }
}

target_input <- function(target, by) {
  limits <- target_limits[[target$measure]]
  input <- number_input(
    target$value, target$measure, target$by %||% by, TRUE, limits[[1]], limits[[2]], "target"
  )
  c(input, list(
    measure = match(target$measure, target_measures), reach = target$reach,
    of_sum = if (!is.null(target$total)) 1L, highest_tfr = highest_target_tfr
  ))
}

check_target_years <- function(input, projections) {
  if (any(input$reach < projections$from)) {
    fertilis_abort("year", c(
      "{.arg reach} is {input$reach}, before the projection starts in {max(projections$from)}.",
      i = "It is the year in which the target is reached, not a number of years."
    ))
  }
  late <- late_starts(input, projections)$projections
  if (length(late) > 0L) {
    fertilis_inform("late_target", c(
      i = "{.arg target} starts after the projection does{for_keys(projections$keys, late)}; until
           then fertility is left as given."
    ))
  }
}
