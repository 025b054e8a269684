#' Why the number of births changed
#'
#' Births can fall because women have fewer children, or because there are fewer women of the ages
#' at which children are born. This splits each change in the number of births into those two
#' parts, age by age.
#'
#' @section Method:
#' Each year is compared with the year before it in the table, however far back that is. To compare
#' 2010 with 2020, give only those two years.
#'
#' The split is Kitagawa's. The rate effect is the change in the rate, times the mean of the two
#' years' women. The women effect is the change in women, times the mean of the two years' rates.
#' The two add up exactly to the change in births, and both can be added over ages or areas. If an
#' age has no women in one of the two years, its whole change is counted as a women effect.
#'
#' @inheritParams as_asfr
#' @param x A data frame with the columns `year`, `age`, `births` and `exposure` (the mid-year
#'   number of women), and any keys. `asfr` can stand in for `births`. All the years of a
#'   population need the same ages.
#' @return A data frame with the keys, then `year`, `age`, `width`, `rate_effect` and
#'   `women_effect`. Both effects are numbers of births. A population's first year has nothing to be
#'   compared with, and so has no rows. A comparison with a missing count is `NA`, with a warning.
#' @references Kitagawa, E. M. (1955). Components of a difference between two rates. *Journal of the
#'   American Statistical Association* 50(272), 1168-1194.
#' @seealso [birth_summary()]
#' @concept decomposition
#' @concept Kitagawa
#' @concept age structure
#' @examples
#' counts <- data.frame(
#'   year = rep(c(2010, 2020), each = 3),
#'   age = c("15-24", "25-34", "35-49"),
#'   births = c(300, 1100, 200, 150, 850, 260),
#'   exposure = c(9000, 10000, 16000, 8000, 8500, 15000)
#' )
#' effects <- decompose_births(counts)
#' effects
#'
#' # Births fell by 340, and this is why
#' colSums(effects[c("rate_effect", "women_effect")])
#' @export
decompose_births <- function(x, by = NULL) {
  blocks <- birth_blocks(x, by, needed = "year")
  series <- period_series(blocks)
  check_enough_periods(series, block_sizes(series) > 1L, "only one year", "A change needs two.")
  later <- which(series$columns$gap > 0)
  block <- as.integer(series$columns$block)
  result <- cpp_decompose_births(blocks, block[later - 1L], block[later], thread_count())
  keys <- vctrs::vec_slice(blocks$keys[c(names(series$keys), "year")], block[later])
  warn_statuses(keys, result$status, unit = "comparison")
  from_blocks(keys, result, "birth_change")
}
