# The end of a life table. Whatever was given, each table leaves here with an open last group that
# has a rate, and the user has been told where that rate came from.

# Mortality as src/mortality_blocks.h reads it. Methods that need only the ages up to the end of
# childbearing set `whole_life` to FALSE, and get no warning about later ones. With
# `keep_age_reached`, a table by age reached stays so.
life_table_blocks <- function(x, by, arg = "x", whole_life = TRUE, keep_age_reached = FALSE) {
  blocks <- mortality_blocks(x, by, arg)
  if (keep_age_reached && blocks$age_reached) {
    return(settle_cohort_chances(blocks, arg))
  }
  settle_last_ages(blocks, arg, whole_life)
}

# Adds `last_ages`, which is what src/core/mortality/old_ages.h found in each table, and `guessed`:
# whether a table's rates end too early to say how long people live.
settle_last_ages <- function(blocks, arg, whole_life = TRUE, coherent = FALSE) {
  if (blocks$age_reached) {
    blocks <- mortality_by_completed_age(blocks, arg)
  }
  blocks <- open_where_all_die(blocks, arg)
  closed <- is.finite(blocks$columns$width[last_positions(blocks)])
  blocks <- add_open_groups(blocks, closed)
  found <- cpp_examine_last_ages(blocks, thread_count())$columns
  filled <- found$own_groups < block_sizes(blocks)
  blocks$guessed <- filled
  if (any(filled)) {
    if (coherent) {
      found$slope <- slopes_shared_by_sexes(found$slope, blocks$keys)
    }
    first_filled <- pmin(first_positions(blocks) + found$own_groups, last_positions(blocks))
    from <- blocks$columns$age[first_filled]
    stated <- found$stated > 0
    blocks$guessed <- filled & !stated & from < youngest_extended
    inform_last_ages(blocks, from, filled, closed, stated, arg)
    blocks$columns$mx <- blocks$columns$mx %||% rep(NA_real_, length(blocks$columns$age))
    blocks$columns <- cpp_fill_last_ages(blocks, found, thread_count())
    if (whole_life) {
      warn_guessed_old_ages(blocks, from, arg)
    }
  }
  if (whole_life) {
    question_life_expectancy(blocks, arg)
  }
  blocks$last_ages <- found
  blocks
}

# Rates that end before this age say little about how long people live.
youngest_extended <- 60

# Publishers label an open group "100-104" or "85-89". Its own columns give it away.
open_where_all_die <- function(blocks, arg) {
  last <- last_positions(blocks)
  cells <- function(name) cells_at(blocks, name, last)
  closed <- is.finite(cells("width"))
  open <- if (any(closed)) which(closed & (cells("qx") == 1 | cells("Tx") <= cells("Lx")))
  if (length(open) > 0L) {
    fertilis_inform("opened", c(
      i = "Nobody outlives the last age group of {.arg {arg}}, from {cells('age')[[open[[1]]]]}, so
           it is taken as open{for_keys(blocks$keys, open)}."
    ))
    blocks$columns$width[last[open]] <- Inf
  }
  blocks
}

# An open group after the last of each `closed` table, in which nobody was counted.
add_open_groups <- function(blocks, closed) {
  if (!any(closed)) {
    return(blocks)
  }
  sizes <- block_sizes(blocks) + closed
  rows <- sequence(sizes, first_positions(blocks))
  blocks$offsets <- c(0L, cumsum(sizes))
  added <- last_positions(blocks)[closed]
  rows[added] <- NA
  columns <- lapply(blocks$columns, `[`, rows)
  columns$age[added] <- columns$age[added - 1L] + columns$width[added - 1L]
  columns$width[added] <- Inf
  for (name in intersect(c("deaths", "exposure"), names(columns))) {
    columns[[name]][added] <- 0
  }
  blocks$columns <- columns
  blocks
}

slopes_shared_by_sexes <- function(slopes, keys) {
  population <- vctrs::vec_group_id(keys[names(keys) != "sex"])
  shared <- stats::ave(slopes, population, FUN = function(slope) mean(slope, na.rm = TRUE))
  ifelse(is.na(slopes), NA_real_, shared)
}

# `from` is the age at which each table's own rates end.
inform_last_ages <- function(blocks, from, filled, closed, stated, arg) {
  open_age <- blocks$columns$age[last_positions(blocks)]
  tell <- function(tables, class, text) {
    tables <- which(tables)
    if (length(tables) > 0L) {
      ages <- paste(unique(range(from[tables])), collapse = " to ")
      place <- for_keys(blocks$keys, tables)
      fertilis_inform(class, c(i = text))
    }
  }
  extended <- filled & closed & from == open_age
  tell(
    extended & !stated, c("extended", "opened"),
    "The last age group of {.arg {arg}} is closed, so Kannisto's curve gives the death rates from
     age {ages}{place}."
  )
  tell(
    filled & !extended & !stated, c("open_rate", "closed_early"),
    "{.arg {arg}} has no death rates, or too few deaths to give them, from age {ages}{place}. They
     are extrapolated by Kannisto's curve."
  )
  tell(
    stated, c("own_expectancy", if (any(closed & stated)) "opened"),
    "The {.field ex} or {.field Tx} of {.arg {arg}} sets the death rates from age {ages}{place}."
  )
}

warn_guessed_old_ages <- function(blocks, from, arg) {
  guessed <- which(blocks$guessed)
  if (length(guessed) > 0L) {
    fertilis_warn("open_age", c(
      "The death rates of {.arg {arg}} end at age
       {from[[guessed[[1]]]]}{for_keys(blocks$keys, guessed)}, so how long people live is little
       more than a guess.",
      i = "Give the rates of the later ages, or the table's own {.field ex}."
    ))
  }
}
