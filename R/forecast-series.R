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
    seed = check_seed(seed)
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

# The latest `history` years or periods of each population, within `span` years of its last. `keys`
# and `blank` have a row for each block; a blank one has no value at all.
yearly_series <- function(keys, blank, settings, arg, history = Inf, span = Inf) {
  check_observed(keys, arg)
  year <- if (is.numeric(keys$year)) as.double(keys$year) else year_numbers(keys$year, arg)
  others <- keys[names(keys) != "year"]
  population <- vctrs::vec_group_id(others)
  block <- order(population, year, na.last = TRUE) # An unknown year is kept, to be refused.
  block <- block[before_origin(others, year, population, settings$origin, arg)[block]]
  block <- without_blank_years(block, keys, population, blank)
  counts <- vctrs::vec_unrep(population[block])$times
  years_after <- rep(counts, counts) - sequence(counts)
  too_old <- rep(year[block][cumsum(counts)], counts) - year[block] >= span
  block <- block[years_after < history & !(too_old %in% TRUE & years_after >= fewest_years)]
  offsets <- c(0L, cumsum(vctrs::vec_unrep(population[block])$times))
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

# Which blocks a forecast may see. `origin`, if there is one, has the `keys` of some populations and
# the `year` in which each was counted. Rates that serve several end before the earliest of them.
before_origin <- function(keys, year, population, origin, arg) {
  if (is.null(origin)) {
    return(rep(TRUE, length(year)))
  }
  limit <- origin_years(keys, origin)
  late <- (year >= limit) %in% TRUE
  lost <- which(!population %in% population[!late])
  if (length(lost) > 0L) {
    fertilis_abort("year", c(
      "{.arg {arg}} has no year before {limit[[lost[[1]]]]}, the latest year of
       {.arg population}{for_keys(keys, lost[[1]])}.",
      i = "A forecast learns from the past. {.fn project_population} takes assumed future rates."
    ))
  }
  if (any(late)) {
    fertilis_inform("later_years", c(
      i = "{.arg {arg}} is forecast from its years before {limit[late][[1]]}, the latest year of
           {.arg population}. Its later years are not used."
    ))
  }
  !late
}

origin_years <- function(keys, origin) {
  earliest <- order(origin$year)
  year <- origin$year[earliest][match_shared(keys, vctrs::vec_slice(origin$keys, earliest))]
  replace(year, is.na(year), max(origin$year))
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
  inform_unmet_origins(series, step, settings$origin, arg)
  shared <- paste(stream, stream_text(settings$seed))
  list(
    step = step, steps = steps, status = status, shared_stream = shared,
    own_stream = stream_names(series$keys, shared)
  )
}

# The first year of a forecast should be the year of the population.
inform_unmet_origins <- function(series, step, origin, arg) {
  if (is.null(origin)) {
    return(invisible())
  }
  last <- last_of_series(series, "year")
  beyond <- last + step - origin_years(series$keys, origin)
  early <- which(beyond < 0)
  if (length(early) > 0L) {
    fertilis_inform("early_end", c(
      i = "{.arg {arg}} ends in {last[[early[[1]]]]}{for_keys(series$keys, early)}, well before the
           latest year of {.arg population}. The years between are forecast too."
    ))
  }
  late <- which(beyond > 0)
  if (length(late) > 0L) {
    fertilis_inform("late_start", c(
      i = "The forecast of {.arg {arg}} starts in {(last + step)[[late[[1]]]]}{for_keys(series$keys,
           late)}, after the latest year of {.arg population}. Its first values serve until then."
    ))
  }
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

check_forecast_size <- function(rows, columns) {
  check_result_size(
    rows, columns,
    "Ask for fewer {.arg draws} or an earlier {.arg to}, or forecast a few populations at a time:
     without {.arg pool}, the draws will be the same."
  )
}

# `...` words the statuses that differ by component.
warn_forecasts <- function(keys, status, ...) {
  reasons <- list(
    missing = "{?has/have} missing rates (leave out those years, or those ages in every year),
               so {?its/their} forecast is NA",
    infeasible = "{?has/have} fewer than three years, so {?its/their} forecast is NA"
  )
  reasons <- utils::modifyList(reasons, list(...))
  rlang::exec(warn_statuses, keys, status, !!!reasons, unit = "population")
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
