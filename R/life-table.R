#' Life tables
#'
#' Computes a period life table, with life expectancy at every age. You can start from death rates,
#' deaths and exposure, chances of dying, survivors or person-years. The ages may be single years or
#' groups, and need not start at 0.
#'
#' @section Method:
#' In a group of width \eqn{n}, \eqn{q = n m / (1 + (n - a) m)} and \eqn{L = n l - (n - a) d}. The
#' last group is open: there \eqn{q = 1} and \eqn{L = l / m}. Unless `ax` or `Lx` is given, \eqn{a}
#' follows the United Nations' conventions:
#'
#' | Group | \eqn{a} |
#' |---|---|
#' | age 0 | Andreev and Kingkade's, from \eqn{m_0} |
#' | 1-4 | Coale and Demeny's West model, from \eqn{m_0} |
#' | 0-4 as one group | \eqn{\min(0.55 + 12 m, 1.15)}, near what the two rules above give |
#' | other single years, and other groups below 15 | \eqn{n / 2} |
#' | wider groups from 15 | Greville's, \eqn{n / 2 - n^2 (m - k) / 12} |
#'
#' Here \eqn{k} is the slope of \eqn{\log m} between the neighbouring groups. The rules for children
#' differ between the sexes. If the table has no `sex`, the average of the two rules is used. Where
#' \eqn{n m > 3}, or a rule would make \eqn{q} exceed 1, the hazard is taken as constant within the
#' group.
#'
#' @section Several columns at once:
#' If you give several columns, each age group is computed from the first of these that it has:
#' `Lx`; `mx` with `ax`; `qx`; `lx`; `mx`. A warning says if `mx` disagrees with the columns that
#' were used, as it will if you change only `mx` in a complete life table.
#'
#' If you give `Lx` without `lx`, the number of births is taken to be the nearest power of ten. The
#' person-years are kept exactly, but the survivors are interpolated, so the other columns are
#' approximate.
#'
#' @section The last ages:
#' A life table ends in an open group, and no age that you give is dropped. The following rules hold
#' in every function that takes mortality, and each comes with a message.
#'
#' * A last group that is stated to be closed, such as `"80-84"`, is followed by an open group, here
#'   85+. Its rate comes from Kannisto's curve, as described in [extend_mortality()].
#' * If the table has its own `ex` or `Tx`, that sets how long people live in an open last group, or
#'   after a closed one. An `ex` at an earlier age, such as at birth, can be used too, as long as a
#'   fifth of the people of that age live beyond the table's last age.
#' * If the last ages have no rate or a rate of zero, they take their rates from the curve. So do
#'   all the ages that follow a missing rate at age 100 or above, or an age of 80 or above with no
#'   exposure. The open group also needs the curve if you give only `qx` or `lx`, since these do not
#'   tell its rate.
#' * An open group from age 50 or later with fewer than 10 deaths takes its rate from the curve too.
#'   Its own deaths and exposure count in the fit.
#'
#' Where the rates end before age 60, the curve is little more than a guess, and a warning says so.
#' If the table lists ages up to 80 or more but its rates stop before age 60, as for a young cohort,
#' the result is `NA`.
#'
#' You also get a warning for a life expectancy that no population has, such as over 110 years at
#' birth or 26 years at age 80, and for an open group whose rate is far from what the ages before it
#' suggest. The usual cause is a table that was cut short, so that its last age was taken as open.
#'
#' @inheritParams as_mortality
#' @param radix A positive number: the survivors at the first age.
#' @return A data frame with the keys, then
#' \describe{
#'   \item{`age`, `width`}{the group}
#'   \item{`mx`, `qx`}{its death rate, and the chance of dying in it}
#'   \item{`ax`}{the years lived in it by those who die in it}
#'   \item{`lx`, `dx`}{the survivors at its start, and its deaths}
#'   \item{`Lx`, `Tx`}{the person-years lived in it, and from its start on}
#'   \item{`ex`}{life expectancy at its start}
#' }
#' A table with a missing value before its last ages is `NA` throughout, with a warning.
#' @references Preston, S. H., Heuveline, P. and Guillot, M. (2001). *Demography: Measuring and
#'   Modeling Population Processes*, chapter 3. Blackwell.
#'
#'   Andreev, E. M. and Kingkade, W. W. (2015). Average age at death in infancy and infant mortality
#'   level. *Demographic Research* 33(13), 363-390.
#' @seealso [group_ages()] to abridge a life table, and [extend_mortality()] to carry it to higher
#'   ages.
#' @concept life expectancy
#' @concept survival
#' @concept e0
#' @examples
#' life_table(data.frame(
#'   age = c("0", "1-4", "5-14", "15-44", "45-64", "65+"),
#'   mx = c(30, 2, 0.6, 2, 10, 70) / 1000
#' ))
#' @examplesIf requireNamespace("wpp2019", quietly = TRUE)
#' subset(life_table(wpp("mortality", "Japan")), age == 0 & year %in% c(1950, 2015))
#' @export
life_table <- function(x, radix = 1e5, by = NULL) {
  radix <- check_number(radix, above = 0)
  blocks <- life_table_blocks(x, by)
  blocks$columns <- life_table_columns(blocks, radix)
  from_blocks(blocks$keys, blocks, "life_table")
}

life_table_columns <- function(blocks, radix, keep_radix = FALSE) {
  result <- cpp_life_table(blocks, radix, keep_radix, thread_count())
  warn_life_tables(blocks$keys, result$status, "life table")
  c(blocks$columns[c("age", "width")], result$columns)
}

# The statuses of src/core/mortality/life_table.h. `...` words further ones, or these for another
# result.
warn_life_tables <- function(keys, status, unit, ...) {
  reasons <- list(
    infeasible = "{?has/have} no deaths, or an Lx that survivors cannot have lived, so {?its/their}
                  results are NA",
    adjusted = "{?has/have} an mx that disagrees with the Lx, qx or lx used in its place (to use mx,
                remove those columns)",
    on_bound = "{?has/have} an ax too large for its mx, which a constant hazard replaced"
  )
  if (max(status) > 0L) {
    reasons <- utils::modifyList(reasons, list(...))
    rlang::exec(warn_statuses, keys, status, !!!reasons, unit = unit)
  }
}
