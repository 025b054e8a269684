#' The Coale-Trussell model of marital fertility
#'
#' The model gives the fertility of married women at age \eqn{a} as \eqn{M n(a) e^{m v(a)}}. Here
#' \eqn{n} is natural fertility, which is fertility without birth control, and \eqn{M} is its level.
#' Birth control lowers the rates more and more with age, in the fixed pattern \eqn{v} and to the
#' degree \eqn{m}. `marital_fertility()` gives the rates, and `fit_marital_fertility()` estimates
#' \eqn{M} and \eqn{m}.
#'
#' Single years use the \eqn{n} and \eqn{v} in Appendix A of Coale and Trussell (1974). Five-year
#' groups use the values of later work: \eqn{n} is 0.460, 0.431, 0.395, 0.322, 0.167, 0.024 and
#' \eqn{v} is 0, -0.279, -0.667, -1.042, -1.414, -1.671 for 20-24 to 45-49.
#'
#' Fits use ages 20 to 49, since conceptions before marriage distort the rates of teenagers. The
#' method `"poisson"` is Brostrom's maximum likelihood, and needs `exposure`. The method
#' `"least_squares"` regresses \eqn{\log(r/n)} on \eqn{v}, where \eqn{r} is the observed rate. It
#' needs at least three age groups and no rate of zero, and takes its standard errors from the
#' residuals.
#'
#' @inheritParams coale_trussell
#' @param level A numeric vector: \eqn{M}, the ratio to natural fertility before any control.
#' @param width A number: 1 for single years from 12 to 49, or 5 for 20-24 to 45-49.
#' @param x Rates of married women, or their `births` and `exposure`, in a shape that [as_asfr()]
#'   accepts, by single years or five-year groups. Six numbers without names are read as the groups
#'   20-24 to 45-49. If `x` has its own columns for the standard (`n` and `v`, or `na` and `va`),
#'   they are ignored, with a message.
#' @param method A string: `"poisson"` or `"least_squares"`. If it is not given and `x` has no
#'   exposures, least squares is used, with a message.
#' @inheritParams as_asfr
#' @return `marital_fertility()` returns a data frame of `age`, `width` and `asfr`, with a key `id`
#'   if the arguments are vectors. `fit_marital_fertility()` returns one row for each schedule, with
#'   the keys, `level`, `m`, their standard errors `level_se` and `m_se`, and `converged`.
#' @references Brostrom, G. (1985). Practical aspects on the estimation of the parameters in Coale's
#'   model for marital fertility. *Demography* 22(4), 625-631.
#' @concept natural fertility
#' @concept birth control
#' @examples
#' married <- data.frame(
#'   age = seq(20, 45, 5),
#'   births = c(109, 250, 280, 157, 60, 4),
#'   exposure = c(261.5, 643.9, 897.7, 746.7, 628.7, 350)
#' )
#' fit <- fit_marital_fertility(married)
#' fit
#' marital_fertility(fit$m, fit$level, width = 5)
#' @export
marital_fertility <- function(m, level = 1, width = 1) {
  check_given(m)
  blocks <- argument_blocks(
    m = check_numbers(m, min = -100), level = check_numbers(level, min = 0)
  )
  if (!check_number(width) %in% c(1, 5)) {
    fertilis_abort("argument", "{.arg width} must be 1 or 5, not {width}.")
  }
  marital_rates(blocks, width)
}

marital_rates <- function(blocks, width) {
  ages <- if (width == 1) 12:49 else seq(20, 45, 5)
  from_blocks(blocks$keys, cpp_marital_fertility(blocks, ages, width, thread_count()), "asfr")
}

#' @rdname marital_fertility
#' @export
fit_marital_fertility <- function(x, method = "poisson", by = NULL, per = NULL) {
  check_given(x)
  chosen <- !missing(method)
  poisson <- check_choice(method, c("poisson", "least_squares")) == "poisson"
  long <- long_table(named_by_age(x, 20, 6L), "asfr", by)
  blocks <- asfr_blocks(without_standard(long$table, long$by), long$by, per, whole = FALSE)
  check_marital_ages(blocks)
  if (poisson && !"exposure" %in% names(blocks$columns)) {
    if (chosen) {
      fertilis_abort("columns", c(
        "A Poisson fit needs the column {.field exposure}, which {.arg x} lacks.",
        i = "For rates alone, use {.code method = \"least_squares\"}."
      ))
    }
    fertilis_inform("method", c(i = "Fitted by least squares, since {.arg x} has no exposures."))
    poisson <- FALSE
  }
  result <- cpp_fit_marital(blocks, poisson, thread_count())
  needed <- if (poisson) "births in two groups" else "three groups, and no zero rate,"
  warn_statuses(
    blocks$keys, result$status,
    infeasible = paste("{?needs/need}", needed, "at ages 20-49, so {?its/their} results are NA")
  )
  result$columns$converged <- has_converged(result$status)
  from_blocks(blocks$keys, result, "marital_fit")
}

# Textbooks print n(a) and v(a) beside the data. They vary with age, so are no keys.
without_standard <- function(table, by) {
  standard <- setdiff(intersect(c("n", "v", "na", "va"), names(Filter(is.numeric, table))), by)
  if (length(standard) < 2L) {
    return(table)
  }
  fertilis_inform("columns", c(
    i = "Passed over the columns {.field {standard}}: the fit uses the model's own n and v."
  ))
  table[!names(table) %in% standard]
}

# Names a bare vector of one of the lengths `counts` by five-year groups from age `first`.
named_by_age <- function(x, first, counts) {
  if (is.numeric(x) && is.null(dim(x)) && is.null(names(x)) && length(x) %in% counts) {
    names(x) <- seq(first, by = 5, length.out = length(x))
  }
  x
}

check_marital_ages <- function(blocks) {
  age <- blocks$columns$age
  width <- blocks$columns$width
  odd <- which(age + width > 20 & age < 50 & width != 1 & !(width == 5 & age %% 5 == 0))
  if (length(odd) > 0L) {
    fertilis_abort("ages", c(
      "{.arg x} has a group {width[[odd[[1]]]]} years wide {at_position(blocks, odd[[1]])}.",
      i = "From age 20 it needs single years, or the groups 20-24 to 45-49; see {.fn group_ages}."
    ))
  }
}
