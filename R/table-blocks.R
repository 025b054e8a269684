# The one step from a long table to what C++ works on, and back. "Blocks" are a list of
#   keys     a data frame with one row for each block, in order of first appearance
#   offsets  block i holds positions offsets[i] + 1 to offsets[i + 1] of each column
#   columns  doubles sorted by block and age: `age`, `width` and the measures
#   age_reached  TRUE if `age` is the age reached during the year, which a door converts
#   open_ends    whether any age was given as open `below`, and `above`

# `values` names the measures to carry. With `close_ends`, as for fertility, an open age group is
# as wide as its neighbour. Stops on ages that are unknown, repeated, overlapping or left out.
# With `share_ages`, blocks that all have the same ages may hold `age` and `width` only once: read
# them through C++ or column_at().
to_blocks <- function(table, keys, values, close_ends = FALSE, arg = "x", share_ages = FALSE) {
  age_reached <- by_age_reached(table)
  if (age_reached) {
    names(table)[names(table) == "age_reached"] <- "age"
  }
  groups <- group_rows(columns_of(table, keys))
  index <- index_repeated_ages(table, keys, groups, close_ends, arg) %||%
    index_ages(table, keys, groups, close_ends, arg)
  columns <- index[c("age", "width")]
  if (!share_ages && length(index$age) < row_count(table)) {
    columns <- lapply(columns, cpp_repeat_block, nrow(groups$keys), thread_count())
  }
  for (name in values) {
    column <- numeric_column(.subset2(table, name), name, arg)
    columns[[name]] <- if (is.null(index$rows)) column else column[index$rows]
  }
  blocks <- list(keys = groups$keys, offsets = index$offsets, columns = columns)
  if (!close_ends && index$uneven) {
    warn_split_by_keys(blocks, arg)
  }
  c(blocks, list(age_reached = age_reached, open_ends = index$open_ends))
}

# Blocks that share their ages, with each its own.
with_own_ages <- function(blocks) {
  if (length(blocks$columns$age) < blocks$offsets[[length(blocks$offsets)]]) {
    shared <- blocks$columns[c("age", "width")]
    blocks$columns[names(shared)] <- lapply(shared, rep.int, nrow(blocks$keys))
  }
  blocks
}

index_ages <- function(table, keys, groups, close_ends, arg) {
  bounds <- age_bounds(table, keys, arg)
  blocks <- row_count(groups$keys)
  check_keys_hold_over_ages(table[keys], blocks, bounds$lower, arg)
  index <- cpp_index_blocks(
    groups$run_starts, groups$run_blocks, blocks, bounds$lower, bounds$upper, close_ends
  )
  if (index$fault != 0L) {
    abort_age_fault(index, table, groups$keys, arg)
  }
  stated <- length(bounds$upper) > 0L
  if (!stated || anyNA(bounds$upper)) {
    warn_not_lower_bounds(index, arg)
  }
  index$open_ends <- c(
    below = stated && min(bounds$lower) == -Inf,
    above = stated && cpp_value_range(bounds$upper, FALSE)$max == Inf
  )
  first_ages <- index$age[first_positions(index)]
  index$uneven <- min(first_ages) < max(first_ages)
  index
}

# Most large tables repeat one set of ages, block after block, so the first block stands for all.
# NULL for any other table.
index_repeated_ages <- function(table, keys, groups, close_ends, arg) {
  if (length(groups$run_starts) == 1L) {
    return(NULL)
  }
  blocks <- nrow(groups$keys)
  size <- nrow(table) %/% blocks
  regular <- blocks > 1L && size >= fewest_whole_ages && length(groups$run_starts) == blocks &&
    cpp_runs_repeat(table[names(table) %in% c("age", "width")], groups$run_starts, nrow(table))
  if (!regular) {
    return(NULL)
  }
  first <- vctrs::vec_slice(table, seq_len(size))
  index <- index_ages(first, keys, group_rows(first[keys]), close_ends, arg)
  index$offsets <- 0:blocks * size
  if (!is.null(index$rows)) {
    index$rows <- index$rows + vctrs::vec_rep_each(groups$run_starts - 1L, size)
  }
  index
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
  if (any(numbered)) {
    result$columns[numbered] <- lapply(result$columns[numbered], cpp_as_integer)
  }
  rows <- result$offsets[[length(result$offsets)]]
  if (rows != length(result$offsets) - 1L || is.unsorted(result$offsets, strictly = TRUE)) {
    keys <- lapply(unclass(keys), repeat_key, result)
  }
  classes <- c(paste0("fertilis_", kind), "fertilis_table")
  vctrs::new_data_frame(c(keys, result$columns), n = rows, class = classes)
}

repeat_key <- function(key, blocks) {
  if (!is.null(attributes(key))) {
    return(vctrs::vec_rep_each(key, block_sizes(blocks)))
  }
  if (is.numeric(key) && length(key) > 1L) {
    return(cpp_repeat_key(key, blocks$offsets, thread_count()))
  }
  rep.int(key, block_sizes(blocks))
}

first_positions <- function(blocks) {
  blocks$offsets[-length(blocks$offsets)] + 1L
}

last_positions <- function(blocks) {
  blocks$offsets[-1L]
}

block_sizes <- function(blocks) {
  cpp_block_sizes(blocks$offsets)
}

# The block that holds each of the given positions.
block_of <- function(blocks, positions) {
  findInterval(positions - 1L, blocks$offsets)
}

block_of_each <- function(blocks) {
  rep.int(seq_len(length(blocks$offsets) - 1L), block_sizes(blocks))
}

# Whether anything is TRUE in each block or series. `found` has a value for each of their rows.
any_in_block <- function(blocks, found) {
  cpp_run_sums(as.double(found), blocks$offsets) > 0
}

# The blocks with these `numbers`, in that order.
slice_blocks <- function(blocks, numbers) {
  sizes <- block_sizes(blocks)[numbers]
  blocks$columns <- lapply(blocks$columns, `[`, sequence(sizes, first_positions(blocks)[numbers]))
  blocks$keys <- vctrs::vec_slice(blocks$keys, numbers)
  blocks$sex <- blocks$sex[numbers]
  blocks$offsets <- c(0L, cumsum(sizes))
  blocks
}

# A column's values at the given positions, also where the blocks share it.
column_at <- function(blocks, name, positions) {
  column <- blocks$columns[[name]]
  column[(positions - 1L) %% length(column) + 1L]
}

block_first_ages <- function(blocks) {
  cpp_block_ages(blocks, FALSE)
}

block_end_ages <- function(blocks) {
  cpp_block_ages(blocks, TRUE)
}

block_open_ages <- function(blocks) {
  blocks$columns$age[last_positions(blocks)]
}

# 'at age 20 for country = "Kenya"', for a position in the columns of `blocks`.
at_position <- function(blocks, position) {
  keys <- for_keys(blocks$keys, block_of(blocks, position))
  ages <- if (is.null(blocks$columns[["age"]])) "at all ages" else "at age "
  paste0(ages, column_at(blocks, "age", position), keys)
}

# Stops on a value that is infinite or outside the limits; missing values pass. Returns the largest.
check_block_values <- function(blocks, name, min = 0, max = Inf, arg = "x", hint = NULL) {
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
      i = "It must be finite{describe_limits(min, max, -Inf)}. Correct it, or make it NA.",
      i = hint
    ))
  }
  seen$max
}
