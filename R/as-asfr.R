#' Age-specific fertility rates in standard form
#'
#' Checks fertility rates and returns them as a long table, per woman per year. Every function that
#' takes rates reads them this way, so call it yourself only to see what was understood or to name
#' the columns.
#'
#' @section Shapes:
#' * A long table with `age` and `asfr`, or `age`, `births` and `exposure`. `width` is optional.
#' * A wide table or a matrix with a column for each age, or a table with `age` and a column for
#'   each year or each population (whose key is then `series`). The ages may be row names. A column
#'   `tfr` or `total` beside a column for each age is not a key, and is left out.
#' * A vector named by age, or a bare vector of 7 rates (15-19 to 45-49) or 35 (15 to 49).
#'
#' Rates conditional on parity are given as `age`, `order` and `mx`, and keep the name `mx`.
#'
#' @section Ages:
#' An age is a lower bound or a label such as `"15-19"`, `"[15,20)"`, `"under 20"` or `"45+"`. An
#' open group is as wide as its neighbour. Without `width`, a group runs to the next age, and a
#' step longer than the schedule's usual one is a gap. Gaps, overlaps, duplicates, unknown labels
#' and negative rates are errors. A missing rate stays `NA`.
#'
#' @section Units:
#' Rates above 1 cannot be per woman, so a table that has them is read as per 1,000, with a message.
#' It is an error, until `per` settles it, if the values add up to 100 as percentages do, if they
#' are implausible in either unit, or if some schedules look per woman and others per 1,000.
#'
#' @param x A data frame, matrix or numeric vector of fertility rates, in a shape that [as_asfr()]
#'   accepts.
#' @param ... Must be empty.
#' @param age,asfr A string: the column of `x` that holds the ages or the rates, where it has
#'   another name.
#' @param by A character vector of key columns, which tell the populations apart. `NULL` takes
#'   dplyr's groups if there are any, and otherwise every column that is not a measure by age
#'   or the row names that [write.csv()] adds.
#' @param per A number: the rates are per this many women. `NULL` tells 1 from 1,000 by their size.
#' @return A data frame with the keys, then `age` (the lower bound), `width` and `asfr`, and
#'   `births` and `exposure` where given. Populations keep their order of first appearance.
#' @seealso [read_asfr()] for files.
#' @examples
#' as_asfr(c(46.1, 214.4, 171.3, 90.6, 44.1, 18.5, 6.8))
#'
#' counts <- data.frame(
#'   age = c("under 20", "20-29", "30-39", "40+"),
#'   births = c(40, 950, 610, 30),
#'   exposure = c(9000, 10000, 11000, 10500)
#' )
#' as_asfr(counts)
#' @export
as_asfr <- function(x, ..., age = NULL, asfr = NULL, by = NULL, per = NULL) {
  check_no_dots(...)
  blocks <- asfr_blocks(x, by, per, chosen = list(age = age, asfr = asfr), conditional = TRUE)
  from_blocks(blocks$keys, blocks, "asfr")
}

# The door for fertility: anything as_asfr() accepts, as blocks. `also` names further measures to
# carry where the table has them. Rates conditional on parity pass only if `conditional`. Rates by
# age reached are converted, unless `keep_age_reached`. Methods for small `counts` take any rate
# that chance can give, and judge the totals themselves.
asfr_blocks <- function(x, by = NULL, per = NULL, arg = "x", chosen = list(),
                        also = character(), conditional = FALSE, share_ages = FALSE,
                        keep_age_reached = FALSE, counts = FALSE) {
  long <- long_table(x, "asfr", by, chosen, arg)
  table <- long$table
  rate <- rate_column(table, conditional, arg)
  values <- c(rate, "births", "exposure", also)
  keys <- key_names(table, long$by, long$measures, arg)
  values <- values[values %in% names(table)]
  blocks <- to_blocks(table, keys, values, TRUE, arg, share_ages && !by_age_reached(table))
  for (name in intersect(c("births", "exposure"), values)) {
    check_block_values(blocks, name, arg = arg)
  }
  blocks <- if (rate %in% values) {
    rates_per_woman(blocks, rate, per, arg)
  } else {
    rates_from_counts(blocks, counts, arg)
  }
  if (blocks$age_reached && !keep_age_reached) fertility_by_completed_age(blocks, arg) else blocks
}

rates_from_counts <- function(blocks, small, arg) {
  asfr <- blocks$columns$births / blocks$columns$exposure
  asfr[is.nan(asfr)] <- NA
  blocks$columns <- append(blocks$columns, list(asfr = asfr), after = 2L)
  if (!small) {
    check_block_values(blocks, "asfr", max = 1, arg = arg)
  }
  blocks
}

rate_column <- function(table, conditional, arg) {
  has <- function(...) all(c(...) %in% names(table))
  if (!has("asfr") && has("mx", "order")) {
    if (!conditional) {
      fertilis_abort("columns", c(
        "{.arg {arg}} holds rates conditional on parity ({.field mx}), which do not add up to a
         total fertility rate.",
        i = "Use {.fn fertility_table} for these."
      ))
    }
    return("mx")
  }
  if (!has("asfr") && !has("births", "exposure")) {
    fertilis_abort("columns", c(
      "{.arg {arg}} has no fertility rates.",
      i = "It needs a column {.field asfr}, or both {.field births} and {.field exposure}; it has
           {.field {names(table)}}.",
      i = "{.code as_asfr(x, asfr = \"name\")} takes the rates from another column."
    ))
  }
  "asfr"
}
