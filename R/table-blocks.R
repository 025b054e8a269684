# The one step from a long table to what C++ works on, and back. "Blocks" are a list of
#   keys     a data frame with one row for each block, in order of first appearance
#   offsets  block i holds positions offsets[i] + 1 to offsets[i + 1] of each column
#   columns  doubles sorted by block and age: `age`, `width` and the measures

# `values` names the measures to carry. With `close_ends`, as for fertility, an open age group is
# as wide as its neighbour. Stops on ages that are unknown, repeated, overlapping or left out.
to_blocks <- function(table, keys, values, close_ends = FALSE, arg = "x") {
  groups <- group_rows(table[keys])
  bounds <- age_bounds(table, keys, arg)
  check_keys_hold_over_ages(table[keys], nrow(groups$keys), bounds$lower, arg)
  index <- cpp_index_blocks(
    groups$run_starts, groups$run_blocks, nrow(groups$keys), bounds$lower, bounds$upper, close_ends
  )
  if (index$fault != 0L) {
    abort_age_fault(index, table, groups$keys, arg)
  }
  columns <- list(age = index$age, width = index$width)
  for (name in values) {
    column <- numeric_column(.subset2(table, name), name, arg)
    columns[[name]] <- if (is.null(index$rows)) column else column[index$rows]
  }
  list(keys = groups$keys, offsets = index$offsets, columns = columns)
}

# The distinct `keys`, and the runs of rows that belong to each.
group_rows <- function(keys) {
  run_starts <- cpp_run_starts(keys, nrow(keys))
  heads <- vctrs::vec_slice(keys, run_starts)
  run_blocks <- vctrs::vec_group_id(heads)
  if (attr(run_blocks, "n") < length(run_starts)) {
    heads <- vctrs::vec_slice(heads, !duplicated(run_blocks))
  }
  list(keys = heads, run_starts = run_starts, run_blocks = run_blocks)
}

# A data frame of `keys` beside `result`, which has `offsets` and `columns` as blocks do. `kind`
# picks the chart that plot() draws.
from_blocks <- function(keys, result, kind) {
  clash <- names(keys)[names(keys) %in% names(result$columns)]
  if (length(clash) > 0L) {
    fertilis_abort("columns", c(
      "The key {.field {clash[[1]]}} has the name of a column of the result.",
      i = "Rename it, or leave it out with {.arg by}."
    ))
  }
  numbered <- names(result$columns) %in% c("order", "root")
  result$columns[numbered] <- lapply(result$columns[numbered], as.integer)
  rows <- result$offsets[[length(result$offsets)]]
  sizes <- block_sizes(result)
  if (length(keys) > 0L && any(sizes != 1L)) {
    keys <- lapply(keys, repeat_key, result$offsets, sizes)
  }
  classes <- c(paste0("fertilis_", kind), "fertilis_table")
  vctrs::new_data_frame(c(keys, result$columns), n = rows, class = classes)
}

repeat_key <- function(key, offsets, sizes) {
  if (!is.null(attributes(key))) {
    return(vctrs::vec_rep_each(key, sizes))
  }
  if (is.numeric(key)) cpp_repeat_key(key, offsets) else rep.int(key, sizes)
}

block_sizes <- function(blocks) {
  blocks$offsets[-1L] - blocks$offsets[-length(blocks$offsets)]
}

# The block that holds each of the given positions.
block_of <- function(blocks, positions) {
  findInterval(positions - 1L, blocks$offsets)
}

block_first_ages <- function(blocks) {
  blocks$columns$age[blocks$offsets[-length(blocks$offsets)] + 1L]
}

block_end_ages <- function(blocks) {
  last <- blocks$offsets[-1L]
  blocks$columns$age[last] + blocks$columns$width[last]
}

# 'at age 20 for country = "Kenya"', for a position in the columns of `blocks`.
at_position <- function(blocks, position) {
  keys <- for_keys(blocks$keys, block_of(blocks, position))
  paste0("at age ", blocks$columns$age[[position]], keys)
}

# Stops on a value that is infinite or outside the limits; missing values pass. Returns the largest.
check_block_values <- function(blocks, name, min = 0, max = Inf, arg = "x") {
  values <- blocks$columns[[name]]
  seen <- cpp_value_range(values, FALSE)
  if (seen$min < min || seen$max > max || seen$min == -Inf || seen$max == Inf) {
    at <- which(values < min | values > max | is.infinite(values))[[1]]
    fault <- if (is.infinite(values[[at]])) "an infinite" else "an impossible"
    if (values[[at]] < 0 && min == 0) {
      fault <- "a negative"
    }
    fertilis_abort("value", c(
      paste("{.arg {arg}} has", fault, "{.field {name}}: {values[at]} {at_position(blocks, at)}."),
      i = "It must be finite{describe_limits(min, max, -Inf)}. Correct it, or make it NA."
    ))
  }
  seen$max
}
