# From dated blocks to the series of years that a forecast learns from. What src/forecast_inputs.h
# reads is a "model": a list of
#   blocks   the input, with a block for each population and year
#   series   blocks with one for each population: its `year`s in order, the `gap` before each (0 for
#            the first) and the number of each year's `block`
#   plan     each series' `step`, the `steps` to forecast, its `status` and its random streams
#   world    what other populations have shown, as in R/forecast-world.R

# Two years would show a slope and nothing of how far to trust it.
fewest_years <- 3L
longest_gap <- 500L

# The arguments that all forecasts have, checked.
forecast_settings <- function(to, draws, seed, pool) {
  list(
    to = check_number(to),
    draws = check_number(draws, min = 1, max = .Machine$integer.max, whole = TRUE),
    pool = check_flag(pool),
    seed = check_number(seed %||% sample.int(.Machine$integer.max, 1L), whole = TRUE, arg = "seed")
  )
}

check_history <- function(history) {
  if (identical(history, Inf)) Inf else check_number(history, min = fewest_years, whole = TRUE)
}

check_observed <- function(keys, arg) {
  require_columns(keys, "year", arg, hint = "A forecast needs a series of years. Its keys are ")
  if ("draw" %in% names(keys)) {
    fertilis_abort("columns", c(
      "{.arg {arg}} already has a key {.field draw}.",
      i = "Give observed rates, or rename that column."
    ))
  }
}

# The latest `history` years of each population. `keys` and `blank` have a row for each block; a
# blank one has no value at all. `settings$origin`, if there is one, ends each series.
yearly_series <- function(keys, blank, history, settings, arg) {
  check_observed(keys, arg)
  year <- if (is.numeric(keys$year)) as.double(keys$year) else year_numbers(keys$year, arg)
  others <- keys[names(keys) != "year"]
  population <- vctrs::vec_group_id(others)
  block <- order(population, year, na.last = TRUE) # An unknown year is kept, to be refused.
  block <- without_blank_years(block, keys, population, blank)
  counts <- vctrs::vec_unrep(population[block])$times
  block <- block[rep(counts, counts) - sequence(counts) < history]
  offsets <- c(0L, cumsum(as.integer(pmin(counts, history))))
  later <- duplicated(population[block])
  gap <- ifelse(later, c(0, diff(year[block])), 0)
  wrong <- !is.finite(year[block]) | (later & (!gap %in% seq_len(longest_gap)))
  if (any(wrong)) {
    fertilis_abort("year", c(
      "{.arg {arg}} has a year that does not fit its series{for_keys(keys, block[wrong][[1]])}.",
      i = "Years must be known, and a whole number of years apart, at most {longest_gap}."
    ))
  }
  columns <- list(year = year[block], gap = gap, block = as.double(block))
  list(keys = vctrs::vec_slice(others, block[!later]), offsets = offsets, columns = columns)
}

# A blank year is a gap in its series, unless the series has nothing else.
without_blank_years <- function(block, keys, population, blank) {
  blank <- blank[block] & population[block] %in% population[block][!blank[block]]
  if (any(blank)) {
    fertilis_inform("blank_years", c(
      i = "Every rate is missing{for_keys(keys, block[blank])}; such years are left out."
    ))
  }
  block[!blank]
}

# Whether anything is TRUE in each block or series. `found` has a value for each of their rows.
any_in_block <- function(blocks, found) {
  cpp_run_sums(as.double(found), blocks$offsets) > 0
}

last_of_series <- function(series, name) {
  series$columns[[name]][series$offsets[-1L]]
}

# `missing` and `infeasible` say which series have such a fault. `stream` names the component, so
# that fertility, mortality and migration have unrelated random numbers.
plan_forecast <- function(series, missing, infeasible, stream, settings, arg) {
  years <- block_sizes(series)
  check_enough_years(series$keys, years, arg)
  status <- integer(length(years))
  status[years < fewest_years | infeasible] <- status_codes[["infeasible"]]
  status[missing] <- status_codes[["missing"]]
  step <- series_steps(series)
  steps <- count_forecast_steps(series, step, settings$to, arg)
  skipping <- which(any_in_block(series, series$columns$gap > rep(step, years)))
  if (length(skipping) > 0L) {
    fertilis_inform("skipped_years", c(
      i = "The series of {stream} skips some years{for_keys(series$keys, skipping)}; the forecast
           allows for the gaps."
    ))
  }
  shared <- paste(stream, stream_text(settings$seed))
  list(
    step = step, steps = steps, status = status, shared_stream = shared,
    own_stream = stream_names(series$keys[names(series$keys) != "sex"], shared)
  )
}

count_forecast_steps <- function(series, step, to, arg) {
  last <- last_of_series(series, "year")
  steps <- floor((to - last) / step)
  early <- which(steps < 1)
  if (length(early) > 0L) {
    fertilis_abort("argument", c(
      "{.arg to} is {to}, but the first year to forecast is
       {(last + step)[[early[[1]]]]}{for_keys(series$keys, early[[1]])}.",
      i = "Choose a later {.arg to}, or leave out the latest years of {.arg {arg}}."
    ))
  }
  steps
}

# The greatest common divisor of each population's gaps. A lone year, which has none and is not
# forecast, takes the shortest step of the others.
series_steps <- function(series) {
  gap <- series$columns$gap
  step <- numeric(nrow(series$keys))
  for (years in seq_len(max(gap))) {
    step[!any_in_block(series, gap %% years)] <- years
  }
  lone <- block_sizes(series) == 1L
  replace(step, lone, min(step[!lone]))
}

check_enough_years <- function(keys, years, arg) {
  if (all(years < fewest_years)) {
    fertilis_abort("too_few", c(
      "{.arg {arg}} has too few years: {years[[1]]}{for_keys(keys, 1L)}, where a forecast needs at
       least {fewest_years}.",
      i = if (length(keys) > 0L) {
        "The keys are {.field {names(keys)}}. If one varies with year, leave it out with {.arg by}."
      }
    ))
  }
}

# `odd` is the first year, counted over all series, whose ages are not those of its latest year.
abort_series_ages <- function(blocks, series, odd, arg) {
  both <- c(series$columns$block[[odd]], last_of_series(series, "block")[[block_of(series, odd)]])
  found <- paste0(
    vapply(both, describe_block_ages, "", blocks = blocks), " for ",
    describe_keys(blocks$keys, both)
  )
  fertilis_abort("ages", c(
    "{.arg {arg}} has unequal ages within a series.",
    x = "It has {found[[1]]}, but {found[[2]]}.",
    i = same_ages_hint
  ))
}

# The text that fixes each population's random numbers. It must not depend on how keys are stored.
stream_names <- function(keys, shared) {
  parts <- lapply(unname(as.list(keys)[sort(names(keys), method = "radix")]), stream_text)
  rep_len(do.call(paste, c(list(shared, "own"), parts, sep = "\x1f")), nrow(keys))
}

stream_text <- function(values) {
  if (is.numeric(values) && !inherits(values, "integer64")) {
    return(sprintf("%.15g", as.double(values) + 0)) # Adding zero turns -0 into 0.
  }
  enc2utf8(as.character(values))
}

check_forecast_size <- function(rows, columns) {
  check_result_size(
    rows, columns,
    "Ask for fewer {.arg draws} or an earlier {.arg to}, or forecast a few populations at a time:
     without {.arg pool}, the draws will be the same."
  )
}

# The table of a `result` that has a block for each of the `keys` and each draw. Its years are
# integers unless those of the input, `given_years`, were doubles.
from_draws <- function(keys, result, draws, given_years, kind) {
  if (!is.double(given_years)) {
    result$columns$year <- cpp_as_integer(result$columns$year)
  }
  populations <- nrow(keys)
  keys <- vctrs::vec_rep_each(keys, draws)
  keys$draw <- rep(seq_len(draws), populations)
  from_blocks(keys, result, kind)
}
