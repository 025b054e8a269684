#' Age-specific fertility rates in standard form
#'
#' Checks fertility rates and returns them as a long table, per woman per year. Every function that
#' takes rates reads them this way, so you need to call it yourself only to see how your table was
#' understood, or to say which columns to use.
#'
#' @section Shapes:
#' * A long table with `age` and `asfr`. A column `width` is optional.
#' * A long table with `age`, `births` and `exposure`, the women at risk. These two are also found
#'   under their usual names, such as `live_births`, `n_women`, `women` and `person_years`.
#' * A wide table or a matrix with a column for each age, or a table with `age` and a column for
#'   each year or each population (whose key is then `series`). The ages may be row names. A column
#'   `tfr` or `total` beside a column for each age is not a key, and is left out.
#' * A vector named by age, or a vector without names that holds 7 rates (15-19 to 45-49) or 35
#'   rates (15 to 49).
#'
#' Rates conditional on parity are given as `age`, `order` and `mx`, and keep the name `mx`. The
#' columns `asfr_se`, `asfr_lower` and `asfr_upper` describe the rates, so they are not keys.
#'
#' Ages, sexes, years and birth orders that come from Stata or SPSS as labelled codes are read by
#' their labels. A value that is declared or labelled as missing becomes `NA`.
#'
#' @section Ages:
#' An age is a lower bound or a label such as `"15-19"`, `"[15,20)"`, `"under 20"` or `"45+"`. An
#' open group is taken to be as wide as its neighbour, except that a group such as `"under 25"`
#' starts at 15. If there is no column `width`, each group runs to the next age. A step between two
#' ages that is longer than the schedule's usual one then counts as a gap. Gaps, overlaps,
#' duplicates, unknown labels and negative rates are errors. A missing rate stays `NA`. If the table
#' holds many populations, and a few of them have more births than women at some age, that rate
#' becomes `NA`, with a warning.
#'
#' A first group such as 0-19 is 20 years wide if `width` says so, or if the table counts its women.
#' The other functions then place all its births at ages 15-19. If there is only the label `"0-19"`,
#' with no width and no counts, the rate is read as that of women aged 15-19, with a message.
#'
#' Some offices give rates by the age that the mother reaches during the year. Name that column
#' `age_reached`, and the births are moved half a year younger, which keeps the total fertility rate
#' (TFR) and the mean age. In single years, the rate at completed age x is the mean of the rates at
#' ages reached x and x + 1. Wider groups stay the same groups.
#'
#' A schedule that lacks ages of childbearing, such as a cohort that is still young, gives a
#' warning, because its TFR counts only the ages given. The warning comes if the schedule starts at
#' age 20 or later, or ends by age 40. It also comes if the schedule starts or ends within five
#' years of those ages while its rate there is still high.
#'
#' @section Units:
#' Rates above 1 cannot be per woman, so a table that has them is read as per 1,000, with a message.
#' In three cases the unit cannot be guessed, and you get an error that asks for `per`: the values
#' add up to 100, as percentages do; they are implausible in either unit; or some schedules look per
#' woman and others per 1,000. You get a warning if the guessed unit gives a TFR under 0.4 or
#' over 11. Rates with a key `order` may be as low as they like.
#'
#' @param x A data frame, matrix or numeric vector of fertility rates, in a shape that [as_asfr()]
#'   accepts.
#' @param ... Must be empty.
#' @param age,asfr A string: the column of `x` that holds the ages or the rates, where it has
#'   another name.
#' @param by A character vector that names the keys, which are the columns that tell the populations
#'   apart, such as `country` and `year`. `NULL` takes dplyr's groups if there are any. Otherwise it
#'   takes every column except the ages, the measures, and the row names that [write.csv()] adds.
#' @param per A number that gives the unit of the rates: 1 if they are per woman, or 1000 if they
#'   are per 1,000 women. `NULL` guesses which from their size.
#' @param births,exposure A string: the column of `x` that holds the births, or the women at risk,
#'   where it has another name.
#' @return A data frame with the keys, then `age` (the lower bound), `width` and `asfr`, and
#'   `births` and `exposure` where given. The columns `asfr_se`, `asfr_lower`, `asfr_upper` and
#'   `mx_se` are kept too, unless you name the keys with `by`. Populations keep their order of first
#'   appearance.
#' @seealso [read_asfr()] for files.
#' @concept age-specific fertility rate
#' @concept age reached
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
as_asfr <- function(x, ..., age = NULL, asfr = NULL, by = NULL, per = NULL, births = NULL,
                    exposure = NULL) {
  check_no_dots(...)
  chosen <- list(age = age, asfr = asfr, births = births, exposure = exposure)
  blocks <- asfr_blocks(
    x, by, per,
    chosen = chosen, also = errors_kept(x, by), conditional = TRUE, as_stated = TRUE
  )
  from_blocks(blocks$keys, blocks, "asfr")
}

# The standard errors and limits that a result carries. Naming the keys leaves them out, as it does
# any other column, and then counts from a survey would pass for exact ones.
errors_kept <- function(x, by, kept = own_measures$asfr) {
  if (missing(x) || is.null(requested_keys(x, by))) {
    return(kept)
  }
  if (all(c("asfr_se", "births") %in% names(x))) {
    fertilis_inform("columns", c(
      i = "Left out {.field asfr_se}, so {.field births} will be taken as exact counts. It is kept
           when neither {.arg by} nor dplyr's groups name the keys."
    ))
  }
  character()
}

# The door for fertility: anything as_asfr() accepts, as blocks. `short` lists those that lack ages.
#   also              further measures to carry, where the table has them
#   conditional       let rates conditional on parity pass
#   keep_age_reached  leave rates by age reached unconverted
#   counts            take any rate that chance can give small counts; the caller judges the totals
#   as_stated         leave a group such as 0-19 as wide as it was stated
#   whole             the schedules are meant to add up to a TFR
asfr_blocks <- function(x, by = NULL, per = NULL, arg = "x", chosen = list(), also = character(),
                        conditional = FALSE, share_ages = FALSE, keep_age_reached = FALSE,
                        counts = FALSE, as_stated = FALSE, whole = TRUE) {
  long <- long_table(x, "asfr", by, chosen, arg)
  rate <- rate_column(long$table, conditional, arg)
  blocks <- given_fertility(long, rate, also, share_ages, counts, arg)
  seen <- cpp_schedule_ranges(blocks, rate)
  check_fertility_values(blocks, rate, seen, arg)
  wide_ends <- seen$first_age[[1]] < earliest_motherhood || seen$end_age[[2]] > latest_motherhood
  if (wide_ends && !any(c("width", "exposure") %in% names(long$table))) {
    blocks <- as_open_below(with_own_ages(blocks), rate, arg)
    seen <- cpp_schedule_ranges(blocks, rate)
  }
  blocks$short <- short_schedules(blocks, rate, seen)
  if (is.null(per)) {
    check_not_counts(chosen[["asfr"]], arg)
  }
  blocks <- settle_unit(blocks, rate, per, seen, long$named, whole && !counts, arg)
  if (whole) {
    warn_short_schedules(blocks, arg)
  }
  if (wide_ends && !as_stated) {
    blocks <- within_childbearing(with_own_ages(blocks), arg)
  }
  if (blocks$age_reached && !keep_age_reached) fertility_by_completed_age(blocks, arg) else blocks
}

# Blocks with a column `rate`, which is worked out if they are `counted`.
given_fertility <- function(long, rate, also, share_ages, small_counts, arg) {
  table <- long$table
  values <- c(rate, "births", "exposure", also)
  values <- values[values %in% names(table)]
  counts <- values[values %in% c("births", "exposure")]
  keys <- key_names(table, long$by, long$measures, arg)
  blocks <- to_blocks(table, keys, values, TRUE, arg, share_ages && !by_age_reached(table))
  for (name in counts) {
    check_block_values(blocks, name, arg = arg)
  }
  blocks$counted <- !rate %in% values
  if (blocks$counted) rates_from_counts(blocks, small_counts, arg) else blocks
}

check_fertility_values <- function(blocks, rate, seen, arg) {
  if (!blocks$counted && (seen$min < 0 || seen$max == Inf)) {
    check_block_values(blocks, rate, arg = arg)
  }
  check_ages_of_mothers(blocks, rate, seen, arg)
  unsure <- any(blocks$open_ends) || seen$first_age[[1]] < earliest_motherhood
  if (unsure && all(c("births", "exposure") %in% names(blocks$columns))) {
    check_women_of_end_groups(with_own_ages(blocks), arg)
  }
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
      i = "{.code as_asfr(x, asfr = \"name\")} takes rates from another column.",
      i = counts_hint
    ))
  }
  "asfr"
}
