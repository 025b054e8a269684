# Numeric columns that say what a row is about, whatever `by` is.
label_columns <- c("year", "cohort", "sex", "age", "age_reached", "width", "order", "root")

#' Quantiles over draws
#'
#' Turns the draws of a forecast into a median and intervals. A draw is one possible outcome, and a
#' table of them has a key `draw`. For each population, year and age, this function gives the
#' quantiles of each measure over the draws. It also works on anything that you have computed from
#' the draws. [plot()] draws the result as a fan chart.
#'
#' Make this the last step. Each value is a separate quantile. So the rates at `prob = 0.9` are not
#' the schedule of any one draw, and they do not add up to the 0.9 quantile of the total fertility
#' rate. To get that, call [schedule_summary()] on the draws first.
#'
#' @param x A data frame with a column `draw`.
#' @param probs A numeric vector of probabilities, from 0 to 1.
#' @param by A character vector of key columns; `year`, `cohort`, `sex`, `age`, `width`, `order` and
#'   `root` are always keys. `NULL` takes dplyr's groups if there are any, and otherwise the columns
#'   that are not numbers and those needed to tell a draw's rows apart. The other numeric columns
#'   are the measures.
#' @return A data frame like `x`, with `prob` in the place of `draw`. The quantiles are those of
#'   [stats::quantile()] by default (type 7). A value that is missing in any draw is `NA`, with a
#'   warning unless it is missing in all.
#' @references Hyndman, R. J. and Fan, Y. (1996). Sample quantiles in statistical packages. *The
#'   American Statistician* 50(4), 361-365.
#' @seealso [forecast_asfr()], [forecast_mortality()] and [forecast_migration()] make draws.
#' @concept prediction interval
#' @concept uncertainty
#' @examples
#' paths <- expand.grid(year = 2025:2040, draw = 1:200)
#' paths$tfr <- 1.6 + 0.01 * (paths$year - 2024) * stats::qnorm(paths$draw / 201)
#' head(draw_quantiles(paths))
#' plot(draw_quantiles(paths, c(0.025, 0.1, 0.5, 0.9, 0.975)))
#' @export
draw_quantiles <- function(x, probs = c(0.1, 0.5, 0.9), by = NULL) {
  check_given(x)
  probs <- unique(check_numbers(probs, min = 0, max = 1))
  by <- requested_keys(x, by)
  table <- without_row_names(plain_table(x), by)
  check_draw_table(table)
  cells <- draw_cells(table, "draw", by)
  first_rows <- cells$index$rows[first_positions(cells$index)] + 1L
  keys <- vctrs::vec_slice(table[cells$keys], first_rows)
  check_draw_cells(table, cells, keys)
  check_result_size(
    as.double(nrow(keys)) * length(probs), length(table), "Ask for fewer {.arg probs}."
  )

  values <- lapply(table[cells$measures], as.double)
  result <- cpp_draw_quantiles(cells$index, values, sort(probs), thread_count())
  warn_statuses(
    keys, result$status,
    adjusted = "{?has/have} values that are missing in some draws, so their quantiles are NA",
    unit = "row"
  )
  result$columns$prob <- rep(sort(probs), nrow(keys))
  layout <- replace(names(table), names(table) == "draw", "prob")
  arrange_quantiles(from_blocks(keys, result, "quantiles"), layout, cells$keys, probs)
}

# Rows and columns as they were in the table of draws, with `prob` where `draw` was.
arrange_quantiles <- function(quantiles, layout, keys, probs) {
  layout <- layout[layout %in% names(quantiles)]
  columns <- plain_table(quantiles)
  outer <- intersect(keys, layout[seq_len(match("prob", layout))])
  by_age <- c("age", "width")
  rows <- order(
    vctrs::vec_group_id(columns[setdiff(outer, by_age)]),
    match(columns$prob, probs),
    vctrs::vec_group_id(columns[setdiff(keys, by_age)]),
    if (is.numeric(columns[["age"]])) columns[["age"]] else seq_len(nrow(columns))
  )
  vctrs::new_data_frame(vctrs::vec_slice(columns[layout], rows), class = class(quantiles)[1:2])
}

# Splits the columns of a table into `keys` and `measures`, and indexes the rows by cell: those
# that share their keys and differ in `over`. Results name their measures in many ways, so an
# unknown numeric column is judged by its values.
draw_cells <- function(table, over, by = NULL) {
  others <- setdiff(names(table), over)
  numeric <- vapply(table[others], is_measurable, logical(1)) & !others %in% label_columns
  named <- if (is.null(by)) others[!numeric] else key_names(table, by)
  keys <- intersect(others, c(named, label_columns))
  draw <- distinct_rows(table[over])$id
  cell <- distinct_rows(table[keys])$id
  index <- cpp_index_cells(cell, draw)
  unknown <- if (is.null(by)) setdiff(others[numeric], measure_columns)
  # Keys come first in a result, so one that adds nothing to the others is known by its place.
  last_key <- max(match(c(over, keys), names(table)))
  for (name in unknown) {
    last_measure <- length(setdiff(others[numeric], keys)) == 1L
    if (last_measure || (index$repeated == 0L && match(name, names(table)) > last_key)) {
      break
    }
    finer <- distinct_rows(vctrs::new_data_frame(list(cell = cell, value = table[[name]])))$id
    if (splits_like_key(cell, finer, draw, index$repeated > 0L)) {
      keys <- c(keys, name)
      cell <- finer
      index <- cpp_index_cells(cell, draw)
    }
  }
  list(keys = keys, measures = setdiff(others[numeric], keys), index = index)
}

is_measurable <- function(column) {
  (is.numeric(column) || is.logical(column)) && is.null(dim(column))
}

# A measure takes new values in every draw, and a key the same ones again.
splits_like_key <- function(cell, finer, draw, needed) {
  attr(finer, "n") == attr(cell, "n") || (needed && attr(finer, "n") <= max(tabulate(draw)))
}

check_draw_table <- function(table) {
  require_columns(table, "draw", hint = "{.fn forecast_asfr} makes draws. Its columns are ")
  if ("prob" %in% names(table)) {
    fertilis_abort("columns", c(
      "{.arg x} has a column {.field prob}, which the result needs for its own.",
      i = "Rename it."
    ))
  }
  if (anyNA(table$draw)) {
    fertilis_abort("value", c(
      "{.arg x} has a missing {.field draw} in row {which(is.na(table$draw))[[1]]}.",
      i = "Number every draw, and leave out rows that belong to none."
    ))
  }
}

check_draw_cells <- function(table, cells, keys) {
  hint <- paste(
    if (length(keys) > 0L) "The keys are {.field {names(keys)}};" else "There are no keys;",
    "{.arg by} chooses others."
  )
  row <- cells$index$repeated
  if (row > 0L) {
    fertilis_abort("duplicate_draw", c(
      "{.arg x} has a duplicate row{for_keys(table[c(cells$keys, 'draw')], row)}.",
      i = "Remove it, or add a column that tells the rows apart.",
      i = hint
    ))
  }
  if (length(cells$measures) == 0L) {
    fertilis_abort("columns", c("{.arg x} has no numeric column to take quantiles of.", i = hint))
  }
  if (nrow(keys) == nrow(table) && vctrs::vec_unique_count(table$draw) > 1L) {
    fertilis_abort("columns", c("No two draws of {.arg x} share their keys.", i = hint))
  }
}
