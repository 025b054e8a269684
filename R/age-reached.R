# From the age reached during the year to completed age. Those who reach x in a year spend half of
# it, on average, aged x - 1, so half of their events belong to that age.

inform_age_reached <- function(arg, how) {
  fertilis_inform("age_reached", c(
    i = paste("{.arg {arg}} is by the age reached during the year, and was converted to completed
               age:", how)
  ))
}

# The value at the next age of the same block, and `beyond` after the last.
next_values <- function(values, blocks, beyond = 0) {
  replace(c(values[-1L], NA), last_positions(blocks), beyond)
}

# Single years gain the age below their first, with nothing in it yet.
with_age_below <- function(blocks) {
  first <- first_positions(blocks)
  grows <- blocks$columns$width[first] == 1 & blocks$columns$age[first] > 0
  rows <- sort(c(seq_along(blocks$columns$age), first[grows]))
  blocks$offsets <- blocks$offsets + c(0L, cumsum(grows))
  added <- first_positions(blocks)[grows]
  blocks$columns <- lapply(blocks$columns, `[`, rows)
  blocks$columns$age[added] <- blocks$columns$age[added] - 1
  for (name in setdiff(names(blocks$columns), c("age", "width", "exposure", "parity"))) {
    blocks$columns[[name]][added] <- 0
  }
  blocks
}

# Moves events half a year younger, keeping their total. `yearly` is the events in each year of age.
# A single year passes down half of its events. A wider group passes down half a year of the
# geometric mean of the two groups that meet, scaled so that the mean age falls by half a year too.
half_year_younger <- function(yearly, blocks) {
  width <- blocks$columns$width
  above <- next_values(yearly, blocks)
  width_above <- next_values(width, blocks, 1)
  received <- above / 2
  if (any(width > 1)) {
    received <- ifelse(width_above > 1, sqrt(yearly * above) / 2, received)
    by_block <- function(values) rep(cpp_run_sums(values, blocks$offsets), block_sizes(blocks))
    scale <- by_block(yearly * width / 2) / by_block(received * (width + width_above) / 2)
    received <- pmin(received * ifelse(is.finite(scale), scale, 1), above * width_above)
  }
  passed <- c(0, received[-length(received)])
  pmax(yearly + (received - passed) / width, 0)
}

fertility_by_completed_age <- function(blocks, arg) {
  inform_age_reached(arg, "births were moved half a year younger, which keeps the TFR and the mean
                           age at childbearing.")
  blocks <- with_age_below(blocks)
  given <- blocks$columns
  for (name in intersect(c("asfr", "mx", own_measures$asfr), names(given))) {
    blocks$columns[[name]] <- half_year_younger(given[[name]], blocks)
  }
  if (!is.null(given$births)) {
    blocks$columns$births <- half_year_younger(given$births / given$width, blocks) * given$width
  }
  if (!is.null(given$births) && !is.null(given$exposure)) {
    # Births over exposure must still be the rate.
    rates <- half_year_younger(ifelse(given$births > 0, given$births / given$exposure, 0), blocks)
    blocks$columns$exposure <- ifelse(rates > 0, blocks$columns$births / rates, given$exposure)
  }
  blocks$age_reached <- FALSE
  blocks
}

# On 31 December the two ages are the same. On 1 January nobody is yet there who will reach 0.
population_by_completed_age <- function(blocks, arg) {
  blocks$age_reached <- FALSE
  age <- blocks$columns$age
  if (any(blocks$columns$population[age == 0] > 0, na.rm = TRUE)) {
    inform_age_reached(arg, "it has people who reach 0, so it is taken as at 31 December, when the
                             two ages are the same.")
    return(blocks)
  }
  if (min(age) > 1) {
    fertilis_abort("ages", c(
      "{.arg {arg}} is by the age reached during the year, and its date cannot be told from it.",
      i = "Give a column {.field age}: the same ages for a count on 31 December, or one year less
           for a count on 1 January."
    ))
  }
  inform_age_reached(arg, "nobody in it reaches 0, so it is taken as at 1 January, when everyone is
                           a year younger.")
  blocks$offsets <- c(0L, cumsum(age > 0)[last_positions(blocks)])
  blocks$columns <- lapply(blocks$columns, `[`, age > 0)
  blocks$columns$age <- blocks$columns$age - 1
  blocks
}

migration_by_completed_age <- function(blocks, arg) {
  inform_age_reached(arg, "migrants were moved half a year younger, which keeps their number.")
  blocks <- with_age_below(blocks)
  width <- blocks$columns$width
  # An open group's first year is taken to be like the year before it.
  next_open <- is.infinite(next_values(width, blocks))
  for (name in setdiff(names(blocks$columns), age_columns)) {
    values <- blocks$columns[[name]]
    above <- next_values(values, blocks)
    if (name %in% migration_counts) {
      yearly <- above / next_values(width, blocks, 1)
      yearly[next_open] <- (sign(above) * pmin(abs(values / width), abs(above)))[next_open]
      values <- values + (yearly - c(0, yearly[-length(yearly)])) / 2
    } else {
      # A probability applies at the start of the year, when the whole cohort is a year younger.
      years <- if (name == "emigration_probability") 1 else 0.5
      values <- values + (above - values) * years / width
    }
    blocks$columns[[name]] <- values
  }
  blocks$age_reached <- FALSE
  blocks
}
