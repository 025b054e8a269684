#' The parity-specific fertility table
#'
#' Follows a cohort of women through rates that depend on both age and parity, by the method of the
#' Human Fertility Database's period tables. It gives childlessness, parity progression ratios and
#' the mean age at each birth. It needs more data than [nrlt()], but does not assume that women of
#' every parity have the same chance of a birth.
#'
#' @section Method:
#' The rate \eqn{m_i} of order \eqn{i} at an age gives the chance \eqn{q_i = m_i / (1 + m_i / 2)}.
#' With \eqn{l_i} women at parity \eqn{i} on reaching the age, the years lived at that parity are
#' \eqn{L_i = l_i - l_i q_{i+1} / 2 + l_{i-1} q_i / 2}, and the births of the next order are
#' \eqn{L_i m_{i+1}}. If the last order is open, such as "5+", women who reach it stay at risk of
#' further births of that order. No woman dies. A rate for an age group holds at each of its ages.
#'
#' @section Missing rates:
#' Publishers leave rates out where too few women are at risk or their parity is unknown. A missing
#' rate is read as zero, with a message, in three cases: before age 15; from age 45; and at ages
#' before the first known rate of its order, as long as fewer than 0.5% of women are at risk of such
#' a birth. Any other missing rate makes that population's results `NA`, with a warning. It is an
#' error to leave out a whole order below the highest.
#'
#' @param x A data frame with `age`, `order` (1, 2, ...; the last may be written `"5+"`) and `mx`.
#'   This is the conditional rate: births of that order per year lived by women at the parity before
#'   it. [read_asfr()] gives such a table from the Human Fertility Database's `mi` files, and
#'   [survey_asfr()] gives one with `conditional = TRUE`.
#' @inheritParams nrlt
#' @param last_open `TRUE` or `FALSE`: whether the last order includes all higher ones. Use `FALSE`
#'   if the higher orders were left out.
#' @return `fertility_table()` returns a data frame with the keys, then `age` (in single years),
#'   `order`, `women` and `births`. `women` is the number who have had `order - 1` children when
#'   they reach the age (or at least that many, for an open order). `births` is the number of births
#'   of that order at that age.
#'
#' `fertility_table_summary()` returns a row for each birth order. It has the keys, and then these
#' columns:
#' \describe{
#'   \item{`order`, `patfr`}{the order, and its births per woman. Summed over the orders, `patfr` is
#'     the parity- and age-adjusted total fertility rate. The share of women who stay childless is 1
#'     minus the `patfr` of order 1}
#'   \item{`ppr`}{the parity progression ratio: the share of women at the parity before who go on to
#'     this order. For an open order it counts each woman once, however many more births she has, so
#'     it is less than this order's `patfr` divided by that of the order before}
#'   \item{`mean_age`}{the mean age at births of this order, `NA` if there are none}
#' }
#' @references Jasilioniene, A. and others (2015). *Methods Protocol for the Human Fertility
#'   Database*. Max Planck Institute for Demographic Research, Rostock.
#' @seealso [tempo_adjust()], and `vignette("birth-order")`.
#' @concept childless
#' @concept childlessness
#' @concept PATFR
#' @concept birth order
#' @concept parity progression ratio
#' @examples
#' rates <- data.frame(
#'   order = rep(1:3, each = 6),
#'   age = seq(15, 40, 5),
#'   mx = c(5, 45, 100, 140, 80, 20, 50, 170, 230, 240, 140, 25, 30, 60, 65, 55, 35, 8) / 1000
#' )
#' fertility_table_summary(rates)
#' subset(fertility_table(rates), age == 30)
#' @export
fertility_table <- function(x, radix = 1e5, last_open = TRUE, by = NULL, per = NULL) {
  radix <- check_number(radix, above = 0)
  input <- fertility_table_input(x, last_open, by, per)
  result <- cpp_fertility_table(input, last_open, radix, thread_count())
  fertility_table_result(input, result, "fertility_table")
}

#' @rdname fertility_table
#' @export
fertility_table_summary <- function(x, last_open = TRUE, by = NULL, per = NULL) {
  input <- fertility_table_input(x, last_open, by, per)
  result <- cpp_fertility_table_summary(input, last_open, thread_count())
  fertility_table_result(input, result, "fertility_table_summary")
}

fertility_table_input <- function(x, last_open, by, per) {
  check_flag(last_open)
  input <- order_blocks(x, "mx", by, per)
  orders <- block_sizes(input$members)
  few <- which(orders < max(orders, 2L))
  if (last_open && length(few) > 0L) {
    fertilis_warn("orders", c(
      "The birth orders stop at {orders[[few[[1]]]]}{for_keys(input$keys, few[[1]])}, so that order
       is taken to include all higher ones.",
      i = "If higher orders are missing, add them, or say {.code last_open = FALSE}."
    ))
  }
  input
}

fertility_table_result <- function(input, result, kind) {
  order_result(
    input, result, kind,
    missing = "{?has/have} missing rates where women are at risk, so {?its/their} results are NA",
    infeasible = "{?has/have} a rate above 2, which means a chance of birth above 1, so {?its/their}
                  results are NA"
  )
}
