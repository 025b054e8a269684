# Which rows of a table have the same keys.

# The distinct `keys`, and the runs of rows that belong to each.
group_rows <- function(keys) {
  if (length(keys) == 0L && row_count(keys) > 0L) {
    return(list(keys = vctrs::new_data_frame(n = 1L), run_starts = 1L, run_blocks = 1L))
  }
  run_starts <- cpp_run_starts(keys, row_count(keys))
  heads <- rows_at(keys, run_starts)
  if (length(run_starts) == 1L || length(run_starts) > cached_rows && are_nested(heads)) {
    return(list(keys = heads, run_starts = run_starts, run_blocks = seq_along(run_starts)))
  }
  # Short runs mean scattered rows, whose keys recur.
  scattered <- nrow(heads) > max(cached_rows, nrow(keys) / 2)
  found <- if (scattered) distinct_rows(heads) else hashed_rows(heads)
  list(keys = rows_at(heads, found$first), run_starts = run_starts, run_blocks = found$id)
}

# The `id` of each row among the distinct ones, and the `first` row with each.
hashed_rows <- function(keys) {
  id <- vctrs::vec_group_id(keys)
  list(id = id, first = if (attr(id, "n") < length(id)) which(!duplicated(id)) else seq_along(id))
}

# As hashed_rows(), and several times faster where keys recur in millions of rows. Rows are first
# told apart by their bits; vctrs then joins those that are equal all the same.
distinct_rows <- function(keys) {
  plain <- function(key) typeof(key) %in% c("logical", "integer", "double", "character")
  if (!all(vapply(keys, plain, logical(1)), lengths(keys) == nrow(keys))) {
    return(hashed_rows(keys))
  }
  found <- cpp_distinct_rows(keys, nrow(keys))
  if (all(vapply(keys, is.integer, logical(1)))) {
    return(found)
  }
  joined <- hashed_rows(rows_at(keys, found$first))
  if (length(joined$first) == length(found$first)) {
    return(found)
  }
  id <- structure(joined$id[found$id], n = length(joined$first))
  list(id = id, first = found$first[joined$first])
}

# Hashing slows down for each row once its table outgrows the processor's cache.
cached_rows <- 2000L

# `rows` must rise, so that all of them are the table itself.
rows_at <- function(keys, rows) {
  if (length(rows) == row_count(keys)) keys else vctrs::vec_slice(keys, rows)
}

# TRUE shows, with little hashing, that no row repeats: one key rises within each run of the others,
# as years do within draws and draws within countries, and those runs are distinct in turn.
are_nested <- function(keys) {
  for (inner in rev(seq_along(keys))) {
    outer <- keys[-inner]
    if (cpp_rises_within_runs(keys[[inner]], outer, nrow(keys))) {
      outer <- rows_at(outer, cpp_run_starts(outer, nrow(outer)))
      if (nrow(outer) < nrow(keys)) {
        return(nrow(outer) > cached_rows && are_nested(outer) || !vctrs::vec_duplicate_any(outer))
      }
    }
  }
  FALSE
}

# The number of each of the `rows` of a table among the distinct keys of its `groups`.
group_numbers <- function(groups, rows) {
  rep.int(groups$run_blocks, cpp_block_sizes(c(groups$run_starts, rows + 1L)))
}

check_distinct_keys <- function(keys, arg) {
  if (vctrs::vec_duplicate_any(keys)) {
    repeated <- which.max(vctrs::vec_duplicate_detect(keys))
    fertilis_abort("duplicate", c(
      "{.arg {arg}} has more than one value{for_keys(keys, repeated)}.",
      i = "Remove any repeated rows, or give a data frame in which {.field year}, {.field sex} or a
           key in {.arg by} tells them apart."
    ))
  }
}
