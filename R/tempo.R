#' Total fertility adjusted for changes in timing
#'
#' When women put births off, fewer fall in each calendar year although families end up no smaller.
#' Bongaarts and Feeney's adjustment estimates what the total fertility rate would have been had
#' the timing of each birth order stood still.
#'
#' @section Method:
#' The total fertility of order \eqn{i} is divided by \eqn{1 - r_i}, where \eqn{r_i} is half the
#' rise in that order's mean age from the year before to the year after. Both mean ages are computed
#' over the same ages, up to the last that is known in both years. The results are added over the
#' orders.
#'
#' The method assumes that each order's schedule moves along the ages without changing shape. Its
#' results swing from year to year, above all in small populations, so rely on their trend and not
#' on one year.
#'
#' @inheritSection fertility_table Missing rates
#' @param x A data frame with `year`, `age`, `order` (1, 2, ...; the last may be written `"5+"`) and
#'   `asfr`: births of that order per woman of any parity. `births` and `exposure` can stand in for
#'   `asfr`. Every year of a population needs the same orders.
#' @param by_order `TRUE` or `FALSE`: whether to give each birth order a row of its own.
#' @inheritParams as_asfr
#' @return A data frame with the keys, then `year` (in rising order), `tfr` and `adjusted_tfr`. With
#'   `by_order = TRUE` it also has `order` and that order's `mean_age`.
#'
#' `adjusted_tfr` needs the year before and the year after, so it is `NA` in the first and last
#' years. It is also `NA`, with a warning, beside a gap in the years or a year with missing rates,
#' and where a mean age rises by a year or more each year.
#' @references Bongaarts, J. and Feeney, G. (1998). On the quantum and tempo of fertility.
#'   *Population and Development Review* 24(2), 271-291.
#' @seealso [fertility_table()], and `vignette("birth-order")`.
#' @concept Bongaarts-Feeney
#' @concept postponement
#' @concept tempo-adjusted TFR
#' @examples
#' # Two births per woman, each put off by a fifth of a year every year
#' rates <- expand.grid(age = 15:49, order = 1:2, year = 2001:2005)
#' peak <- 24 + 3 * rates$order + 0.2 * (rates$year - 2001)
#' rates$asfr <- 0.8 * dnorm(rates$age + 0.5, peak, 3.5)
#' tempo_adjust(rates)
#' @export
tempo_adjust <- function(x, by_order = FALSE, by = NULL, per = NULL) {
  check_flag(by_order)
  input <- order_blocks(x, "asfr", by, per, yearly = TRUE)
  check_same_orders(input)
  result <- cpp_tempo_adjust(input, consecutive_years(input), by_order, thread_count())
  order_result(
    input, result, "tempo",
    missing = "{?has/have} missing rates where women are at risk, so {?its/their} results are NA, as
               is adjusted_tfr in the years on either side",
    on_bound = "{?has/have} an order whose mean age rises by a year or more each year, or which has
                no births in the year before or after, so adjusted_tfr is NA"
  )
}

check_same_orders <- function(input) {
  orders <- block_sizes(input$members)
  changes <- which(diff(orders) != 0L & diff(input$series) == 0L)
  if (length(changes) > 0L) {
    pair <- changes[[1]] + 0:1
    fertilis_abort("orders", c(
      paste0(
        "{.arg x} is missing birth order ", min(orders[pair]) + 1L,
        "{for_keys(input$keys, pair[[which.min(orders[pair])]])}."
      ),
      i = "Every year needs the same orders. Add it, or sum the higher orders in the other years."
    ))
  }
}

# Whether each population is the year after the one before it, in the same series.
consecutive_years <- function(input) {
  same_series <- c(FALSE, diff(input$series) == 0L)
  follows <- same_series & c(FALSE, diff(input$year) == 1)
  adjustable <- follows & c(follows[-1L], FALSE)
  if (!any(adjustable)) {
    fertilis_abort("year", c(
      "{.arg x} does not have three consecutive years: its years are {unique(input$year)}.",
      i = "A year's adjustment needs the year before and the year after.",
      i = "The keys are {.field {names(input$keys)}}; {.arg by} chooses others."
    ))
  }
  gaps <- which(same_series & !follows)
  short <- which(!same_series & !input$series %in% input$series[adjustable])
  if (length(gaps) + length(short) > 0L) {
    input$keys$year <- NULL
    fertilis_warn("year", c(
      "Some years of {.arg x} lack a neighbour, so their {.field adjusted_tfr} is NA.",
      x = if (length(gaps) > 0L) {
        "The years are not consecutive: {input$year[[gaps[[1]] - 1L]]} is followed by
         {input$year[[gaps[[1]]]]}{for_keys(input$keys, gaps[[1]])}."
      },
      x = if (length(short) > 0L) "No three years are consecutive{for_keys(input$keys, short)}."
    ))
  }
  follows
}
