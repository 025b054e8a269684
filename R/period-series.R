# For methods that follow each population from one year to the next.

# Laid out as blocks are, with one for each population: its `year`s in order, the `gap` before each
# (0 for the first) and the number of each year's `block` among the `blocks`. All the years of a
# population have the same ages.
period_series <- function(blocks) {
  keys <- blocks$keys[names(blocks$keys) != "year"]
  population <- vctrs::vec_group_id(keys)
  year <- as.double(year_numbers(blocks$keys$year, "x"))
  block <- order(population, year)
  later <- duplicated(population[block])
  gap <- later * c(0, diff(year[block]))
  series <- list(
    keys = vctrs::vec_unique(keys), offsets = c(0L, cumsum(tabulate(population))),
    columns = list(year = year[block], gap = gap, block = as.double(block)), blocks = blocks
  )
  repeated <- which(later & gap == 0)
  if (length(repeated) > 0L) {
    fertilis_abort("year", c(
      "{.arg x} has two periods that start in the same year{for_keys(blocks$keys,
       block[repeated[[1]] - 1:0])}.",
      i = "Keep one of them."
    ))
  }
  check_series_ages(blocks, series, "block", "x")
  series
}

# Stops if no population has `enough`, and warns if some have not. `fault` and `need` are templates.
check_enough_periods <- function(series, enough, fault, need) {
  if (all(enough)) {
    return(invisible())
  }
  found <- paste0("{.arg x} has ", fault, "{for_keys(series$keys, which(!enough))}")
  if (any(enough)) {
    return(fertilis_warn("year", c(paste0(found, ", so the result has no rows there."), i = need)))
  }
  fertilis_abort("too_few", c(
    paste0(found, "."),
    i = need,
    i = if (length(series$keys) > 0L) {
      "The keys are {.field {names(series$keys)}}. If one varies with year, leave it out with
       {.arg by}."
    }
  ))
}

last_of_series <- function(series, name) {
  series$columns[[name]][series$offsets[-1L]]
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
