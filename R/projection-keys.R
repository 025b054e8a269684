# Matching several tables on the keys that they share.

# `tables` is a list of tables of distinct keys, named by argument. Each row of the first needs a
# match in every other; a key that the first lacks multiplies its rows. Returns the `keys` of the
# matches, and their `rows` in each table.
match_tables <- function(tables) {
  keys <- tables[[1]]
  rows <- list(seq_len(nrow(keys)))
  for (i in seq_along(tables)[-1L]) {
    table <- tables[[i]]
    arg <- names(tables)[[i]]
    if (length(table) == 0L) {
      rows[[i]] <- rep.int(1L, nrow(keys))
      next
    }
    pairs <- pair_rows(keys, table, arg)
    if (any(tabulate(pairs$right, nrow(table)) == 0L)) {
      check_rows_used(table, pairs$right, tables[[1]], arg)
    }
    if (length(pairs$left) > nrow(keys)) {
      warn_crossed_keys(keys, table, arg)
      keys <- vctrs::vec_slice(keys, pairs$left)
      rows <- lapply(rows, `[`, pairs$left)
    }
    added <- setdiff(names(table), names(keys))
    keys[added] <- vctrs::vec_slice(table[added], pairs$right)
    rows[[i]] <- pairs$right
  }
  list(keys = keys, rows = stats::setNames(rows, names(tables)))
}

# For each row of `keys`, the first row of `table` with the same values in the keys that they share.
match_shared <- function(keys, table) {
  shared <- intersect(names(keys), names(table))
  keys <- keys[shared]
  table <- table[shared]
  for (name in shared) {
    pair <- list(.subset2(keys, name), .subset2(table, name))
    if (!all(vapply(pair, is.numeric, logical(1))) || all(vapply(pair, is_labelled, logical(1)))) {
      keys[[name]] <- label_text(pair[[1]])
      table[[name]] <- label_text(pair[[2]])
    } else if (is.object(pair[[1]]) || is.object(pair[[2]])) {
      # Codes beside plain numbers match as codes. Text keeps long integers exact.
      as_text <- function(key) label_text(if (is_labelled(key)) as.vector(unclass(key)) else key)
      keys[[name]] <- as_text(pair[[1]])
      table[[name]] <- as_text(pair[[2]])
    }
  }
  vctrs::vec_match(keys, table)
}

# Every pair of a row of `keys` (`left`) and a row of `table` (`right`) that match.
pair_rows <- function(keys, table, arg) {
  shared <- intersect(names(keys), names(table))
  first <- match_shared(keys, table)
  if (anyNA(first)) {
    absent <- vctrs::vec_unique(vctrs::vec_slice(keys[shared], is.na(first)))
    fertilis_abort("key", c(
      "{.arg {arg}} has no rows{for_keys(absent, seq_len(nrow(absent)))}.",
      i = "Check that the tables spell these values alike. Then add the rows, or leave those
           populations out."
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
  lost <- which(!is.na(match_shared(spare, lead)))
  if (length(lost) > 0L) {
    fertilis_abort("key", c(
      "{.arg {arg}} has rows that match nothing in the other tables: those{for_keys(spare, lost)}.",
      i = "Give every table that has these keys the same values of them."
    ))
  }
}

# Whether each key tells apart assumptions or dates of one population, rather than populations.
is_scenario_key <- function(names) {
  whole <- "(^|[^a-z])(draw|sim|prob|sample|rep|iter|run|path|year)s?($|[^a-z])"
  stems <- "s[cz]enari|variant|simulat|traject|assumpt|hypoth|replicat|iteration"
  grepl(paste0(whole, "|", stems), tolower(names))
}

# The keys that tell populations apart. A key of any name that an assumption brings in, with values
# such as "low" and "high", does not.
population_keys <- function(keys) {
  words <- c("low", "high", "medium", "central", "baseline", "base", "reference", "main")
  worded <- function(key) !is.numeric(key) && any(tolower(unique(key)) %in% words)
  names(Filter(Negate(worded), keys[!is_scenario_key(names(keys))]))
}

# `code` in one table and `country` in another give every country the rates of every other.
warn_crossed_keys <- function(keys, table, arg) {
  shared <- intersect(names(keys), names(table))
  if (all(is_scenario_key(setdiff(names(table), shared)))) {
    return(invisible())
  }
  tells_apart <- function(x, own) {
    vctrs::vec_unique_count(x[c(shared, own)]) > vctrs::vec_unique_count(x[shared])
  }
  theirs <- population_keys(table[setdiff(names(table), shared)])
  if (length(theirs) == 0L || !tells_apart(table, theirs)) {
    return(invisible())
  }
  ours <- population_keys(keys[setdiff(names(keys), shared)])
  labels <- function(x) unlist(lapply(Filter(Negate(is.numeric), x), as.character))
  if (tells_apart(keys, ours) || any(labels(keys[ours]) %in% labels(table[theirs]))) {
    fertilis_warn("crossed_keys", c(
      "{.arg {arg}} has the {cli::qty(theirs)}key{?s} {.field {theirs}} and not {.field {ours}}, so
       each of its populations is combined with every population of the other tables.",
      i = "If these keys mean the same, give them the same name and values. If {.field {theirs}}
           tells scenarios apart, put {.val scenario} in its name."
    ))
  }
}

# A rate may serve many populations, but a count may not. `summed` names keys of the population
# that the counts are a sum over.
warn_copied_counts <- function(counts, population, summed = character()) {
  own <- setdiff(names(population$keys), setdiff(summed, names(counts$keys)))
  own <- own[!is_scenario_key(own)]
  lacking <- setdiff(own, names(counts$keys))
  populations <- function(names) vctrs::vec_unique_count(population$keys[names])
  if (length(lacking) > 0L && populations(own) > populations(setdiff(own, lacking))) {
    fertilis_warn("copied_counts", c(
      "{.arg {counts$arg}} has no {cli::qty(lacking)}column{?s} {.field {lacking}}, so several
       populations each get all of its people.",
      i = "Give the counts of each population, under {cli::qty(lacking)}{?that key/those keys}.",
      i = if (counts$arg == "migration") {
        "Or give {.field migration_rate}, the net migrants per person, which can serve them all."
      }
    ))
  }
}

# Rates by place, beside a population without that key, give each place all the people.
warn_copied_population <- function(keys, population) {
  places <- "countr|region|district|area|count(y|ies)|provinc|municipal|canton|^(state|place|geo)$"
  added <- setdiff(names(keys), names(population$keys))
  added <- added[grepl(places, tolower(added)) & !is_scenario_key(added)]
  own <- names(population$keys)
  copied <- length(added) > 0L &&
    vctrs::vec_unique_count(keys[c(own, added)]) > nrow(population$keys)
  if (copied) {
    fertilis_warn("copied_counts", c(
      "{.arg population} has no {cli::qty(added)}column{?s} {.field {added}}, so all of its people
       are projected once for each value of {?it/them}.",
      i = "Give the population of each. If these are scenarios, put {.val scenario} in the name."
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
