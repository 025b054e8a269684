#' Fill in the years between assumptions
#'
#' In a projection, a rate holds until the next year that is given. If you have assumptions for a
#' few years only, such as 2025 and 2050, this function draws a straight line between them and gives
#' the same table at every year that you ask for.
#'
#' @section Method:
#' Each population, sex and age is taken by itself, and a year that was given keeps its values.
#' Before the first year and after the last, the values of that year hold, and a message says so. A
#' missing value makes the years between it and its neighbours missing too.
#'
#' Death rates and chances of dying (`mx`, `qx`, `q5` and `q15_45`) follow a straight line in logs,
#' so that they change by the same percentage every year. A rate that is zero at either end has no
#' log, and follows an ordinary line. The other columns of a life table are computed anew from its
#' interpolated death rates. Deaths beside an `exposure` are made to agree with the rate, as are
#' births beside an `asfr`.
#'
#' The table may have columns of numbers whose names the package does not know. Such a column is
#' interpolated if it changes with the year and is not needed to tell the rows apart. There is one
#' exception: if the table has a measure that the package knows, a column of whole numbers is taken
#' to hold codes, such as those of regions, as long as each code appears in two years or more.
#' Codes, and all other columns, are keys. Use `by` to choose the keys yourself.
#'
#' Every population and scenario needs its own row for the starting year. If one of them has only a
#' single year while the table has several, there is no line to draw for it, and you get a warning.
#'
#' @param x A data frame with a column `year`: fertility, mortality, migration, life expectancy,
#'   moves or anything else. It may also be a target, such as that of [target_tfr()], whose value is
#'   such a table. All the years of a population must have the same ages.
#' @param years A numeric vector: the years of the result.
#' @param by A character vector: the key columns, besides `sex` and the ages. Every other column of
#'   numbers is then interpolated.
#' @return A data frame with the columns of `x`, in order of population, year and age. For a target,
#'   the same target with the new table.
#' @seealso [mortality_at_e0()], [project_population()]
#' @concept anchor years
#' @concept linear interpolation
#' @concept assumptions
#' @examples
#' assumed <- data.frame(
#'   scenario = rep(c("low", "high"), each = 2), year = c(2025, 2050), tfr = c(1.5, 1.3, 1.5, 1.9)
#' )
#' interpolate_years(assumed, seq(2025, 2050, 5))
#' interpolate_years(target_tfr(assumed), 2025:2050)
#' @export
interpolate_years <- function(x, years, by = NULL) {
  check_given(x, years)
  years <- sort(unique(check_numbers(years)))
  if (inherits(x, "fertilis_target")) {
    if (is.data.frame(x$value)) {
      x$value <- interpolate_years(x$value, years, by %||% x$by)
    }
    return(x)
  }
  by <- requested_keys(x, by)
  table <- without_row_names(plain_table(x), by)
  own_names <- names(table)
  names(table) <- level_names(mortality_names(standard_names(own_names, "migration")))
  require_columns(table, "year", hint = "It needs a row for each year; its columns are ")
  table$year <- year_numbers(table$year, "x")
  keys <- interpolation_keys(table, if (!is.null(by)) key_names(table, by))
  text <- intersect(names(Filter(is.character, table)), setdiff(interpolated_measures(), keys))
  table[text] <- Map(numeric_column, table[text], text)

  interpolate <- if (is_life_table(table)) interpolate_life_tables else interpolate_table
  result <- interpolate(table, keys, years)[names(table)]
  if (all(years == round(years)) && is.integer(table$year)) {
    result$year <- as.integer(result$year)
  }
  names(result) <- own_names
  class(result) <- setdiff(class(x), c("grouped_df", "data.table", "spec_tbl_df"))
  result
}

# The columns that tell populations apart, without the year and the ages.
interpolation_keys <- function(table, by) {
  names <- setdiff(names(table), c("year", age_columns))
  if (!is.null(by)) {
    return(intersect(names, c(by, "sex")))
  }
  keys <- setdiff(names, interpolated_measures())
  setdiff(keys, uninterpolated_measures(table, keys, any_known = length(keys) < length(names)))
}

# Those of `keys` that are numbers, change with the year and are not needed to tell the rows apart.
# Whole numbers are more likely codes, unless nothing could be interpolated with them as keys.
uninterpolated_measures <- function(table, keys, any_known) {
  numbers <- setdiff(keys[vapply(table[keys], is.numeric, logical(1))], numbered_keys)
  if (length(numbers) == 0L) {
    return(character())
  }
  count <- function(columns) vctrs::vec_unique_count(table[columns])
  if (any_known && count(c(keys, "year")) >= 2 * count(keys)) {
    numbers <- Filter(function(name) any(table[[name]] %% 1 != 0, na.rm = TRUE), numbers)
  }
  places <- c("year", intersect(names(table), age_columns))
  needed <- keys
  for (name in rev(numbers[order(vapply(numbers, count, integer(1)))])) {
    if (count(c(setdiff(needed, name), places)) == nrow(table)) {
      needed <- setdiff(needed, name)
    }
  }
  Filter(function(name) count(c(needed, name)) > count(needed), setdiff(keys, needed))
}

interpolated_measures <- function() {
  moves <- c("rate", "probability", "newborn_share")
  all <- c(measure_columns, unlist(own_measures), summary_columns, level_columns, moves)
  setdiff(all, age_columns)
}

numbered_keys <- c("draw", "prob", "order", "cohort", "origin", "destination")

is_life_table <- function(table) {
  columns <- intersect(c("mx", "qx", "lx", "dx", "Lx", "Tx", "ex"), names(table))
  "age" %in% names(table) && any(columns %in% life_table_inputs) &&
    (length(columns) > 1L || columns %in% c("lx", "Lx"))
}

# The columns of a life table would no longer agree if each followed a line of its own.
interpolate_life_tables <- function(table, keys, years) {
  blocks <- life_table_blocks(table, c(keys, "year"))
  counts <- blocks$columns[intersect(c("deaths", "exposure"), names(blocks$columns))]
  columns <- life_table_columns(blocks, 1e5, keep_radix = TRUE)
  radix <- rep(columns$lx[first_positions(blocks)], block_sizes(blocks))
  blocks$columns <- c(columns[c("age", "width", "mx", "ax")], counts, list(.radix = radix))
  rates <- plain_table(from_blocks(blocks$keys, blocks, "mortality"))
  rates <- interpolate_table(rates, keys, years)

  blocks <- mortality_blocks(rates[setdiff(names(rates), names(counts))], c(keys, "year"))
  columns <- life_table_columns(blocks, 1)
  scaled <- c("lx", "dx", "Lx", "Tx")
  columns[scaled] <- lapply(columns[scaled], `*`, rates$.radix)
  rates[names(columns)] <- columns
  others <- setdiff(names(table), names(rates))
  if (length(others) > 0L) {
    fertilis_abort("columns", c(
      "{.arg x} is a life table, but also has {.field {others}}.",
      i = "Remove {cli::qty(others)}{?it/them}, or interpolate {?it/them} in a table apart."
    ))
  }
  rates
}

interpolate_table <- function(table, keys, years) {
  anchors <- anchor_years(table, keys)
  around <- anchors_around(anchors, years)
  sizes <- anchors$size[around$before]
  check_result_size(sum(as.double(sizes)), length(table), "Ask for fewer years.")
  before <- anchors$rows[sequence(sizes, anchors$start[around$before])]
  after <- anchors$rows[sequence(sizes, anchors$start[around$after])]
  share <- rep(around$share, sizes)

  measures <- setdiff(names(table), c(keys, "year", age_columns))
  measures <- measures[vapply(table[measures], is.numeric, logical(1))]
  if (length(measures) == 0L) {
    fertilis_abort("columns", c(
      "{.arg x} has no numbers to interpolate: {.field {keys}} {?is a key/are keys}.",
      i = "Name the keys with {.arg by}. Every other column of numbers is then interpolated."
    ))
  }
  signal_held_years(around, vctrs::vec_slice(table[keys], anchors$rows[anchors$start]), measures)
  result <- vctrs::vec_slice(table[setdiff(names(table), c(measures, "year"))], before)
  result$year <- rep(around$year, sizes)
  # By birth order, `mx` is a rate of childbearing.
  in_logs <- if (!"order" %in% keys) c("mx", "qx", "q5", "q15_45")
  between <- function(values, name) {
    values_between(as.double(values), before, after, share, name %in% in_logs)
  }
  result[measures] <- Map(between, table[measures], measures)
  if (all(c("deaths", "exposure") %in% measures)) {
    rate <- result[["mx"]] %||% between(table$deaths / table$exposure, "mx")
    result$deaths <- ifelse(share > 0 & is.finite(rate), rate * result$exposure, result$deaths)
  }
  if (all(c("births", "exposure", "asfr") %in% measures)) {
    rate <- between(table$births / table$exposure, "asfr")
    result$births <- ifelse(share > 0 & is.finite(rate), rate * result$exposure, result$births)
  }
  result
}

values_between <- function(values, before, after, share, in_logs) {
  from <- values[before]
  to <- values[after]
  line <- from + share * (to - from)
  if (in_logs) {
    positive <- which(from > 0 & to > 0)
    line[positive] <- (from * exp(share * log(abs(to / from))))[positive]
  }
  line
}
