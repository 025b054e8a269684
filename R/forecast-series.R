# From schedules to the series of years that a forecast learns from.

# Blocks with `year` among their keys, whether or not `by` names it.
dated_blocks <- function(x, by, per) {
  hint <- "A forecast needs rates by year. Its columns are "
  long <- long_table_with(x, "asfr", by, "year", hint = hint)
  blocks <- asfr_blocks(long$table, long$by, per)
  if ("draw" %in% names(blocks$keys)) {
    fertilis_abort("columns", c(
      "{.arg x} already has a key {.field draw}.",
      i = "Give observed rates, or rename that column."
    ))
  }
  blocks
}

# Blocks with one for each population, which holds its latest `history` `year`s in order, the `gap`
# before each (0 for the first) and the number of each year's `schedule` in `blocks`.
yearly_series <- function(blocks, history) {
  year <- blocks$keys$year
  year <- if (is.numeric(year)) as.double(year) else year_numbers(year, "x")
  keys <- blocks$keys[names(blocks$keys) != "year"]
  population <- vctrs::vec_group_id(keys)
  schedule <- order(population, year, na.last = TRUE) # An unknown year is kept, to be refused.
  schedule <- schedule[!blank_years(blocks, population)[schedule]]
  counts <- tabulate(population[schedule])
  schedule <- schedule[rep(counts, counts) - sequence(counts) < history]
  offsets <- c(0L, cumsum(as.integer(pmin(counts, history))))
  gap <- c(0, diff(year[schedule]))
  later <- !seq_along(gap) %in% (offsets + 1L)
  gap[!later] <- 0
  wrong <- !is.finite(year[schedule]) | (later & (!gap %in% seq_len(longest_gap)))
  if (any(wrong)) {
    fertilis_abort("year", c(
      "{.arg x} has a year that does not fit its series{for_keys(blocks$keys,
       schedule[wrong][[1]])}.",
      i = "Years must be known, and a whole number of years apart, at most {longest_gap}."
    ))
  }
  columns <- list(year = year[schedule], gap = gap, schedule = as.double(schedule))
  list(keys = vctrs::vec_unique(keys), offsets = offsets, columns = columns)
}

longest_gap <- 500L

# A year with no rate at all is a gap in its series, unless the series has nothing else.
blank_years <- function(blocks, population) {
  blank <- cpp_run_sums(as.double(!is.na(blocks$columns$asfr)), blocks$offsets) == 0
  blank <- blank & population %in% population[!blank]
  if (any(blank)) {
    fertilis_inform("blank_years", c(
      i = "Every rate is missing{for_keys(blocks$keys, which(blank))}; such years are left out."
    ))
  }
  blank
}

# For each population: the `step` of its series, the `steps` to forecast, its number of `ages`, its
# `status`, and whether it is `usable`.
plan_forecast <- function(blocks, series, to) {
  last <- series$offsets[-1L]
  years <- block_sizes(series)
  check_enough_years(series$keys, years)
  check_series_ages(blocks, series)
  totals <- cpp_run_sums(blocks$columns$asfr, blocks$offsets)[series$columns$schedule]
  any_year <- function(fault) cpp_run_sums(as.double(fault), series$offsets) > 0
  status <- integer(length(years))
  status[years < fewest_years | any_year(totals %in% 0)] <- status_codes[["infeasible"]]
  status[any_year(is.na(totals))] <- status_codes[["missing"]]

  step <- series_steps(series)
  steps <- floor((to - series$columns$year[last]) / step)
  early <- which(steps < 1)
  if (length(early) > 0L) {
    fertilis_abort("argument", c(
      "{.arg to} is {to}, but the first year to forecast is
       {(series$columns$year[last] + step)[[early[[1]]]]}{for_keys(series$keys, early[[1]])}.",
      i = "Choose a later {.arg to}, or leave out the latest years of {.arg x}."
    ))
  }
  skipping <- which(any_year(series$columns$gap > rep(step, years)))
  if (length(skipping) > 0L) {
    fertilis_inform("skipped_years", c(
      i = "The series skips some years{for_keys(series$keys, skipping)}; the forecast allows for
           the gaps."
    ))
  }
  ages <- block_sizes(blocks)[series$columns$schedule[last]]
  list(step = step, steps = steps, ages = ages, status = status, usable = status == 0L)
}

# The greatest common divisor of each population's gaps. A lone year, which has none and is not
# forecast, takes the shortest step of the others.
series_steps <- function(series) {
  gap <- series$columns$gap
  step <- numeric(nrow(series$keys))
  for (years in seq_len(max(gap))) {
    step[cpp_run_sums(gap %% years, series$offsets) == 0] <- years
  }
  lone <- block_sizes(series) == 1L
  replace(step, lone, min(step[!lone]))
}

check_enough_years <- function(keys, years) {
  if (all(years < fewest_years)) {
    fertilis_abort("too_few", c(
      "{.arg x} has too few years: {years[[1]]}{for_keys(keys, 1L)}, where a forecast needs at least
       {fewest_years}.",
      i = if (length(keys) > 0L) {
        "The keys are {.field {names(keys)}}. If one varies with year, leave it out with {.arg by}."
      }
    ))
  }
}

check_series_ages <- function(blocks, series) {
  schedule <- series$columns$schedule
  latest <- rep(schedule[series$offsets[-1L]], block_sizes(series))
  odd <- cpp_unlike_ages(blocks, schedule, blocks, latest)
  if (length(odd) > 0L) {
    both <- c(schedule[[odd[[1]]]], latest[[odd[[1]]]])
    found <- paste0(
      vapply(both, describe_block_ages, "", blocks = blocks), " for ",
      describe_keys(blocks$keys, both)
    )
    fertilis_abort("ages", c(
      "{.arg x} has unequal ages within a series.",
      x = paste0("It has {found[[1]]}, but {found[[", length(found), "]]}."),
      i = same_ages_hint
    ))
  }
}
