#' Carry death rates to the highest ages
#'
#' Adds age groups up to `open_age`, with rates from Kannisto's curve. The rates that you give for
#' closed groups are kept. To replace unreliable rates at high ages, leave those ages out first.
#'
#' @section Method:
#' In Kannisto's curve the logit of the death rate, \eqn{\log(m / (1 - m))}, is a straight line in
#' age. Each year of age has the rate of its middle, and a wider group has the rate that its years
#' give together. In the open group the rate rises until age 110 and is constant from there.
#'
#' The line is fitted by least squares to the last ten years of age, or to the last three groups if
#' they cover more. For this, the rates must reach age 80 and show a clear slope. The slope must be
#' between 0.05 and 0.2 a year, with a standard error of at most 0.01, and steep enough to reach a
#' rate of 0.3 by age 110.
#'
#' If the rates end earlier, or come from few deaths, they set only the level of the line and not
#' its slope. The line then runs towards a rate of two thirds at age 110, near which the curves of
#' all populations meet. It is placed so that it gives as many deaths as were observed in the last
#' ten years of age. Younger ages are added to these ten until they hold 50 deaths, but none
#' below 40. If the table has no counts of deaths, the ages used go down at least to 80.
#'
#' Where `x` has an open group with a rate, or its own `ex` or `Tx`, the slope is instead the one
#' that keeps that life expectancy. The extended rates then give the same life table as `x`.
#'
#' A table may end below age 95 without saying whether its last group is open. That group's rate is
#' then compared with two rates from the curve: the rate of a closed group, and the rate of all the
#' remaining ages together. If it is nearer to the first, the group is taken as closed, with a
#' message.
#'
#' @section Accuracy:
#' The UN's life tables of 1950 to 2020 (World Population Prospects 2024) were cut at a closed group
#' and extended. The table gives the absolute error of life expectancy at birth, in years. The
#' limits in the rules above were chosen with these tables in view. The script is
#' `inst/validation/mortality-errors.R`.
#'
#' | Last group | Median | 90th percentile | Largest |
#' |---|---|---|---|
#' | 60-64 | 0.24 | 0.89 | 4.4 |
#' | 70-74 | 0.16 | 0.47 | 2.0 |
#' | 80-84 | 0.01 | 0.07 | 0.9 |
#'
#' @inheritParams as_mortality
#' @param open_age A whole number: the age at which the open group of the result starts. A table
#'   that already goes further keeps its ages.
#' @param coherent `TRUE` or `FALSE`: whether the sexes of a population share one slope, the mean of
#'   their own, so that their curves do not cross. It applies where the last group is closed.
#' @return A data frame with the keys, then `age`, `width` and `mx`. The added groups are single
#'   years if the last closed group of `x` is one, and five years wide otherwise.
#' @references Thatcher, A. R., Kannisto, V. and Vaupel, J. W. (1998). *The Force of Mortality at
#'   Ages 80 to 120*. Odense University Press.
#' @seealso [life_table()], which closes a table by the same curve.
#' @concept Kannisto
#' @concept old-age mortality
#' @concept close a life table
#' @examples
#' rates <- data.frame(age = c("70-74", "75-79", "80-84"), mx = c(0.0135, 0.0238, 0.0451))
#' extend_mortality(rates)
#' @export
extend_mortality <- function(x, open_age = 110, coherent = FALSE, by = NULL) {
  open_age <- check_number(open_age, min = 1, max = oldest_age, whole = TRUE)
  check_flag(coherent)
  blocks <- mortality_blocks(x, by, judge_last_rate = TRUE)
  # To extend a closed table is what was asked for.
  blocks <- withCallingHandlers(
    settle_last_ages(blocks, "x", coherent = coherent),
    fertilis_message_extended = function(message) invokeRestart("muffleMessage")
  )
  from_blocks(blocks$keys, extended_rates(blocks, open_age), "mortality")
}

# `blocks` come from settle_last_ages(). `open_age` is one age, or one for each table.
extended_rates <- function(blocks, open_age) {
  groups <- groups_up_to(blocks, rep_len(open_age, nrow(blocks$keys)))
  result <- cpp_extend_mortality(blocks, blocks$last_ages, groups, thread_count())
  warn_life_tables(blocks$keys, result$status, "life table")
  groups$columns$mx <- result$columns$mx
  groups
}

# The ages of each table, with its open group cut into further groups up to `open_age`.
groups_up_to <- function(blocks, open_age) {
  last <- last_positions(blocks)
  from <- blocks$columns$age[last]
  step <- ifelse(block_sizes(blocks) > 1L & blocks$columns$width[pmax(last - 1L, 1L)] == 1, 1, 5)
  added <- as.integer(pmax(ceiling((open_age - from) / step), 0))
  copies <- replace(rep(1L, length(blocks$columns$age)), last, added + 1L)
  age <- rep(blocks$columns$age, copies)
  offsets <- c(0L, cumsum(block_sizes(blocks) + added))
  new <- sequence(added, offsets[-1L] - added + 1L)
  age[new] <- pmin(age[new] + sequence(added) * rep(step, added), rep(open_age, added))
  width <- replace(c(diff(age), Inf), offsets[-1L], Inf)
  list(offsets = offsets, columns = list(age = age, width = width))
}
