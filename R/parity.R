#' Births by order, parity progression and birth intervals
#'
#' Extends the non-reproductive life table of [nrlt()] to later births. At each age, a woman has the
#' same chance of a birth whatever her parity (the number of children that she has had), and she can
#' have at most one birth in the year. `parity_table()` gives the births of each order by age, and
#' `parity_progression()` sums them up.
#'
#' @inheritSection nrlt What it assumes
#' @inheritParams nrlt
#' @param max_parity A whole number: the highest birth order to show. It is not an open group:
#'   births of higher orders are left out of the table.
#' @return `parity_table()` returns a data frame with the keys, then `age`, `order`, `women` and
#'   `births`. `women` is the number who have had `order - 1` children when they reach the age, and
#'   `births` is the number of births of that order at that age.
#'
#' `parity_progression()` returns a row for each birth order. It has the keys, and then these
#' columns:
#' \describe{
#'   \item{`order`, `births`}{the order, and its births to the whole cohort}
#'   \item{`ppr`}{the parity progression ratio: the share of women at the parity before who go on to
#'     this order}
#'   \item{`mean_age`}{the mean age at births of this order}
#'   \item{`cbi`}{the closed birth interval: the mean age at this order less the mean age at the
#'     order before. It compares different sets of women, so it is shorter than the wait of any real
#'     mother}
#' }
#' @inherit nrlt references
#' @concept parity progression ratio
#' @concept birth interval
#' @concept family size
#' @examples
#' india <- fertilis_data("india_2003")
#' parity_progression(india)
#' subset(parity_table(india, max_parity = 3), age == 25)
#' @export
parity_table <- function(x, max_parity = 6, ..., by = NULL) {
  max_parity <- check_max_parity(max_parity)
  input <- nrlt_input(x, ..., by = by)
  nrlt_result(input, cpp_parity_table(input, max_parity, thread_count()), "parity_table")
}

#' @rdname parity_table
#' @export
parity_progression <- function(x, max_parity = 6, ..., by = NULL) {
  max_parity <- check_max_parity(max_parity)
  input <- nrlt_input(x, ..., by = by)
  result <- cpp_parity_progression(input, max_parity, thread_count())
  nrlt_result(input, result, "parity_progression")
}

check_max_parity <- function(max_parity) {
  check_number(max_parity, min = 1, max = oldest_age, whole = TRUE)
}
