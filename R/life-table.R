#' Life tables
#'
#' Completes a period life table, abridged or by single years and from any first age, from death
#' rates, deaths and exposure, chances of dying, survivors or person-years.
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
#' differ by `sex`; without one, the two are averaged. Where \eqn{n m > 3}, or a rule would make
#' \eqn{q} exceed 1, the hazard is taken as constant within the group.
#'
#' @section Several columns at once:
#' Each group is taken from the first of these that it has: `Lx`; `mx` with `ax`; `qx`; `lx`; `mx`.
#' A warning says if `mx` disagrees with the columns that were used, as it will if you change only
#' `mx` in a complete life table.
#'
#' `Lx` without `lx` is taken to come from the nearest power of ten of births. Person-years are kept
#' exactly, but survivors are interpolated, so the other columns are approximate.
#'
#' @section The last group:
#' The last group is always open. Last ages with no rate, or a rate of zero, are left out and the
#' table closes earlier; from age 100, so are all ages after a missing `mx`. `qx` and `lx` do not
#' say how long people live in the open group: unless `mx`, `ax`, `Lx` or `ex` does, the hazard of
#' the group before is continued, rising by 10% a year. Each of these comes with a message. A table
#' that should reach 80 and has no rates from 60, as for a young cohort, is `NA`.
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
#' @seealso [group_ages()] to abridge a life table.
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

# Mortality as src/mortality_blocks.h reads it: each table ends in an open group, and has a `sex`.
life_table_blocks <- function(x, by, arg = "x") {
  blocks <- blank_after_late_gaps(mortality_blocks(x, by, arg))
  blocks <- open_last_groups(drop_unknown_last_ages(blocks, arg), arg)
  last <- blocks$offsets[-1L]
  unclosed <- which(!any_positive(blocks, c("mx", "ax", "Lx", "ex"), last))
  guessed <- unclosed[any_positive(blocks, c("qx", "lx"), last[unclosed] - 1L)]
  if (length(guessed) > 0L) {
    fertilis_inform("open_rate", c(
      i = "{.arg {arg}} has no death rate for its open group{for_keys(blocks$keys, guessed)}, so
           one is extrapolated from the group before. Its {.field mx} or {.field ex} would set it."
    ))
  }
  sex <- .subset2(blocks$keys, "sex") %||% "total"
  blocks$sex <- rep_len(match(sex, sexes) - 1L, length(last))
  blocks
}

# Whether any of the named columns is above zero, at each of the positions.
any_positive <- function(blocks, names, positions) {
  cpp_any_positive(blocks$columns[names(blocks$columns) %in% names], positions)
}

# Among centenarians an age may have nobody, and the next someone. The rates end at such a gap.
blank_after_late_gaps <- function(blocks) {
  mx <- blocks$columns$mx
  if (anyNA(mx) && !any(c("qx", "lx", "Lx") %in% names(blocks$columns))) {
    gaps <- which(is.na(mx) & blocks$columns$age >= 100)
    ends <- blocks$offsets[block_of(blocks, gaps) + 1L]
    blocks$columns$mx[sequence(ends - gaps, gaps + 1L)] <- NA
  }
  blocks
}

drop_unknown_last_ages <- function(blocks, arg) {
  informative <- c("mx", "qx", "lx", "Lx")
  last <- blocks$offsets[-1L]
  short <- which(!any_positive(blocks, informative, last))
  if (length(short) == 0L) {
    return(blocks)
  }
  known <- which(any_positive(blocks, informative, seq_along(blocks$columns$age)))
  ends <- c(0L, known)[findInterval(last[short], known) + 1L]
  usable <- ends > blocks$offsets[short]
  # A cohort that is still young has most of its table missing, not just its last ages.
  ages <- blocks$columns$age
  usable <- usable & !(ages[pmax(ends, 1L)] < 60 & ages[last[short]] >= 80)
  # The chance of dying in an open group is often left blank.
  ends <- ends + (is.null(blocks$columns$mx) & any_positive(blocks, "qx", ends))
  cut <- usable & ends < last[short]
  if (!any(cut)) {
    return(blocks)
  }
  short <- short[cut]
  ends <- ends[cut]
  fertilis_inform("closed_early", c(
    i = "{.arg {arg}} has missing or zero mortality at its last ages, so the life table closes
         earlier{for_keys(blocks$keys, short)}: at
         {unique(blocks$columns$age[utils::head(ends, 3L)])}."
  ))
  blocks$columns$width[ends] <- Inf
  blocks$columns <- lapply(blocks$columns, `[`, -sequence(last[short] - ends, ends + 1L))
  sizes <- block_sizes(blocks)
  sizes[short] <- ends - blocks$offsets[short]
  blocks$offsets <- c(0L, cumsum(sizes))
  blocks
}

open_last_groups <- function(blocks, arg) {
  last <- blocks$offsets[-1L]
  closed <- which(is.finite(blocks$columns$width[last]))
  if (length(closed) > 0L) {
    fertilis_inform("opened", c(
      i = "The last age group of {.arg {arg}}, from {blocks$columns$age[[last[[closed[[1]]]]]]}, is
           taken as open{for_keys(blocks$keys, closed)}."
    ))
    blocks$columns$width[last] <- Inf
  }
  blocks
}
