# Whether the last age group is open or closed, where neither its label nor a width says.

# A last age that is not stated to be open is closed if the table shows that some outlive it.
close_by_own_columns <- function(blocks, keyed, arg) {
  if (is.null(blocks$columns$qx) && is.null(blocks$columns$Tx)) {
    return(blocks)
  }
  last <- last_positions(blocks)
  cells <- function(name) cells_at(blocks, name, last)
  outlived <- (cells("qx") > 0 & cells("qx") < 0.999) | cells("Tx") > 1.01 * cells("Lx")
  closed <- which(outlived & cells("width") == Inf & block_sizes(blocks) > 1L)
  if (length(closed) > 0L && !states_open_age(keyed, arg)) {
    blocks <- close_last_groups(blocks, closed)
  }
  blocks
}

states_open_age <- function(keyed, arg) {
  any(age_bounds(keyed$table, keyed$keys, arg)$upper == Inf, na.rm = TRUE)
}

# Makes the last group of the given tables as wide as the one before; 5-9 follows 1-4.
close_last_groups <- function(blocks, tables) {
  last <- last_positions(blocks)[tables]
  before <- blocks$columns$width[last - 1L]
  blocks$columns$width[last] <- replace(before, before == 4, 5)
  blocks
}

# The tables whose last rate is more like that of a closed group than that of all later ages, and
# which gain more than `years` of life expectancy if it is taken as open.
closed_by_their_rates <- function(blocks, keyed, arg, years = 0) {
  columns <- names(blocks$columns)
  if (!"mx" %in% columns || any(c("qx", "ex", "Tx") %in% columns)) {
    return(integer())
  }
  gains <- cpp_years_gained_by_opening(blocks, thread_count())$columns$years
  closed <- which(gains > years & blocks$columns$width[last_positions(blocks)] == Inf)
  if (length(closed) > 0L && !states_open_age(keyed, arg)) closed else integer()
}

close_by_last_rate <- function(blocks, keyed, arg) {
  closed <- closed_by_their_rates(blocks, keyed, arg)
  if (length(closed) > 0L) {
    age <- cells_at(blocks, "age", last_positions(blocks)[[closed[[1]]]])
    fertilis_inform("closed", c(
      i = "By its rate, the last age of {.arg {arg}}, {age}, is a closed
           group{for_keys(blocks$keys, closed)}. A column {.field width} would settle it."
    ))
  }
  close_last_groups(blocks, closed)
}

# Any one rate may look so by chance, but a table that was cut short has many that do.
inform_cut_rates <- function(blocks, keyed, arg) {
  ages <- blocks$columns$age[last_positions(blocks)]
  unsure <- !"width" %in% names(keyed$table) && min(ages) >= 50 && min(ages) < 95
  if (unsure && length(closed_by_their_rates(blocks, keyed, arg, 0.3)) > length(ages) / 2) {
    fertilis_inform("looks_closed", c(
      i = "The last age of {.arg {arg}}, {ages[[1]]}, is taken to hold all later ages, though its
           death rate is low for that. If it does not hold them, add a column {.field width}."
    ))
  }
  blocks
}

# A column's values in the given rows, or NA where the table lacks it.
cells_at <- function(blocks, name, rows) {
  (blocks$columns[[name]] %||% NA_real_)[rows]
}
