#' Coale-Trussell parameters from the mean age, its spread and R1
#'
#' Finds the schedule that has a given mean and standard deviation of the age at childbearing and a
#' given ratio of fertility at 15-19 to that at 20-24.
#'
#' The method `"exact"` solves the three equations for `a0`, `k` and `m`. The model changes abruptly
#' at `a0 = 15` (see [coale_trussell()]), and near that value there may be two solutions or none. If
#' there are two, the one nearer to the ranges of Coale and Trussell's paper is returned. If that
#' does not decide it, the one with `a0` above 15 is returned.
#'
#' The method `"interpolation"` is the paper's own. The schedules of [coale_trussell_tables()] lie
#' on a grid of mean ages and standard deviations, and the method averages three of them, from
#' corners of the cell that holds your values. The weights match the mean exactly, and also the
#' variance, by the correction in the paper's note 1. The three schedules are chosen to come nearest
#' to `r1`. If they miss it by more than 0.005, `converged` is `FALSE`.
#'
#' @param mean_age,sd_age,r1 Numeric vectors: the mean and standard deviation of the age at
#'   childbearing, and the ratio of fertility at 15-19 to that at 20-24, as [schedule_summary()]
#'   gives them.
#' @param method A string: `"exact"` or `"interpolation"`.
#' @return A data frame of `a0`, `k`, `m` and `converged`, for [model_schedule()]. Vector arguments
#'   add a key `id`. Where no schedule has the moments, the row holds the nearest and `converged` is
#'   `FALSE`, with a warning.
#'
#'   Interpolation gives three rows for each set of values, one for each schedule in the average
#'   (the paper's positions 0, 1 and 2). Each has its `weight` and its own `mean_age`, `sd_age` and
#'   `r1`. The rows are `NA` if your values lie outside the tables.
#' @inherit schedule_summary references
#' @examples
#' # England and Wales, 1965
#' coale_trussell_moments(27.269, 5.672, 0.248)
#' mixture <- coale_trussell_moments(27.269, 5.672, 0.248, method = "interpolation")
#' mixture
#' schedule_summary(model_schedule(mixture))
#' @export
coale_trussell_moments <- function(mean_age, sd_age, r1, method = "exact") {
  check_given(mean_age, sd_age, r1)
  check_choice(method, c("exact", "interpolation"))
  blocks <- argument_blocks(
    mean_age = check_numbers(mean_age, above = 0, missing_ok = TRUE),
    sd_age = check_numbers(sd_age, above = 0, missing_ok = TRUE),
    r1 = check_numbers(r1, min = 0, missing_ok = TRUE)
  )
  result <- switch(method,
    exact = cpp_solve_moments(blocks, thread_count()),
    interpolation = interpolate_tables(blocks)
  )
  warn_statuses(
    blocks$keys, result$status,
    not_converged = "{?has/have} moments that the model cannot match, and the nearest is given",
    infeasible = "{?lies/lie} outside the tabulated schedules, so {?its/their} results are NA"
  )
  result$columns$converged <- rep(has_converged(result$status), block_sizes(result))
  from_blocks(blocks$keys, result, "fit")
}

interpolate_tables <- function(blocks) {
  tables <- coale_trussell_tables()
  one_block <- list(offsets = c(0L, nrow(tables)), columns = tables)
  result <- cpp_interpolate_tables(blocks, one_block, thread_count())
  chosen <- lapply(tables[c("a0", "k", "m", "mean_age", "sd_age", "r1")], `[`, result$columns$row)
  result$columns <- append(chosen, result$columns["weight"], after = 3L)
  result
}

#' The tables of Coale and Trussell, computed anew
#'
#' Computes the family of model schedules that Coale and Trussell (1974) print in their Appendix B.
#' The family has whole mean ages from 24 to 34, standard deviations from 4 to 7.5 in half years,
#' and `k` from 0.2 to 1.8 in steps of 0.05. For each combination the function finds the `a0` and
#' `m` that give it, and keeps the schedule if they lie within `a0_range` and `m_range`.
#'
#' The defaults are the ranges that the paper states. Its printed tables go a little beyond them;
#' `vignette("coale-trussell")` compares the counts.
#'
#' @param a0_range,m_range Two numbers each: the lowest and highest `a0` and `m` to keep.
#' @return A data frame with one row for each schedule, in the paper's order: `a0`, `k`, `m`, and
#'   `mean_age`, `sd_age`, `median_age`, `skewness`, `r1`, `par1` and `par2` as in
#'   [schedule_summary()]. [model_schedule()] gives the rates.
#' @inherit schedule_summary references
#' @examples
#' tables <- coale_trussell_tables()
#' head(tables)
#' plot(model_schedule(tables[tables$mean_age == 28 & tables$k == 0.5, ]))
#' @export
coale_trussell_tables <- function(a0_range = c(12.5, 18), m_range = c(0, 3.9)) {
  check_range(a0_range)
  check_range(m_range)
  # The solutions do not depend on the ranges, so they are found once.
  if (is.null(process$coale_trussell_family)) {
    grid <- expand.grid(k = (4:36) / 20, sd_age = (8:15) / 2, mean_age = as.double(24:34))
    solved <- cpp_solve_tables(row_blocks(grid, grid), thread_count())
    process$coale_trussell_family <- lapply(solved$columns, `[`, has_converged(solved$status))
  }
  family <- process$coale_trussell_family
  between <- function(values, range) values >= range[[1]] & values <= range[[2]]
  kept <- between(family$a0, a0_range) & between(family$m, m_range)
  result <- list(offsets = 0:sum(kept), columns = lapply(family, `[`, kept))
  from_blocks(list(), result, "fit")
}

check_range <- function(value, arg = rlang::caller_arg(value)) {
  if (length(check_numbers(value, arg = arg)) != 2L || value[[1]] > value[[2]]) {
    fertilis_abort("argument", "{.arg {arg}} must be two numbers, the lower first.")
  }
}
