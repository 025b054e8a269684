# Matching several tables on the keys that they share. A "run" is one row of the match: one
# population under one set of rates.

# `tables` is a named list of tables of distinct keys. Each row of the first needs a match in every
# other; a key that the first lacks multiplies its rows. Returns the `keys` of the runs, and their
# `rows` in each table.
match_runs <- function(tables) {
  keys <- tables[[1]]
  rows <- stats::setNames(list(seq_len(nrow(keys))), names(tables)[[1]])
  for (arg in names(tables)[-1L]) {
    table <- tables[[arg]]
    pairs <- pair_rows(keys, table, arg)
    check_rows_used(table, pairs$right, tables[[1]], arg)
    if (length(pairs$left) > nrow(keys)) {
      keys <- vctrs::vec_slice(keys, pairs$left)
      rows <- lapply(rows, `[`, pairs$left)
    }
    added <- setdiff(names(table), names(keys))
    keys[added] <- vctrs::vec_slice(table[added], pairs$right)
    rows[[arg]] <- pairs$right
  }
  list(keys = keys, rows = rows)
}

# For each row of `keys`, the first row of `table` with the same values in the keys that they share.
match_shared <- function(keys, table) {
  shared <- intersect(names(keys), names(table))
  keys <- keys[shared]
  table <- table[shared]
  for (name in shared) {
    if (!(is.numeric(keys[[name]]) && is.numeric(table[[name]]))) {
      keys[[name]] <- key_text(keys[[name]])
      table[[name]] <- key_text(table[[name]])
    }
  }
  vctrs::vec_match(keys, table)
}

key_text <- function(key) {
  text <- if (is.numeric(key)) sprintf("%.15g", as.double(key)) else as.character(key)
  replace(text, is.na(key), NA)
}

# Every pair of a row of `keys` (`left`) and a row of `table` (`right`) that match.
pair_rows <- function(keys, table, arg) {
  shared <- intersect(names(keys), names(table))
  first <- match_shared(keys, table)
  if (anyNA(first)) {
    absent <- vctrs::vec_unique(vctrs::vec_slice(keys[shared], is.na(first)))
    fertilis_abort("key", c(
      "{.arg {arg}} has no rows{for_keys(absent, seq_len(nrow(absent)))}.",
      i = "Add them, or leave those populations out. A table without the
           {cli::qty(shared)}column{?s} {.field {shared}} serves every population."
    ))
  }
  group <- vctrs::vec_group_id(table[shared])
  sizes <- tabulate(group)
  counts <- sizes[group[first]]
  check_result_size(
    sum(as.double(counts)), length(keys) + length(table),
    "A key that only one table has multiplies the populations: check the names of the keys."
  )
  starts <- cumsum(c(1L, sizes))[group[first]]
  list(left = rep.int(seq_along(counts), counts), right = order(group)[sequence(counts, starts)])
}

# A table may hold populations that are not asked for, but not a draw or scenario of one that is.
check_rows_used <- function(table, used, lead, arg) {
  spare <- vctrs::vec_slice(table, tabulate(used, nrow(table)) == 0L)
  lost <- if (nrow(spare) > 0L) which(!is.na(match_shared(spare, lead)))
  if (length(lost) > 0L) {
    fertilis_abort("key", c(
      "{.arg {arg}} has rows that match nothing in the other tables: those{for_keys(spare, lost)}.",
      i = "Give every table that has these keys the same values of them."
    ))
  }
}

# `by` for one of several tables: those of the keys that it has, and always its `year` and `sex`.
keys_of_table <- function(x, by) {
  by <- requested_keys(x, by)
  if (is.null(by)) {
    return(NULL)
  }
  names <- if (is.data.frame(x)) standard_names(names(x))
  intersect(c(standard_names(by), "year", "sex"), names)
}

check_by_in_tables <- function(by, tables) {
  names <- unlist(lapply(Filter(is.data.frame, tables), names), use.names = FALSE)
  absent <- setdiff(requested_keys(NULL, by), c(names, standard_names(as.character(names))))
  if (length(absent) > 0L) {
    fertilis_abort("columns", c(
      "{.arg by} names {.field {absent}}, which none of the tables has.",
      i = "Their columns are {.field {unique(names)}}."
    ))
  }
}
