# The columns of a table of moves, read and checked.

move_measures <- c("rate", "probability", "newborn_share")

move_synonyms <- c(
  origin = "origin", orig = "origin", from = "origin",
  destination = "destination", dest = "destination", to = "destination",
  rate = "rate", probability = "probability", newbornshare = "newborn_share"
)

moves_table <- function(moves, between = NULL) {
  table <- plain_table(moves, "moves")
  names <- standard_names(names(table), "migration")
  standard <- unname(move_synonyms[bare_names(names)])
  renamed <- !is.na(standard) & !standard %in% names
  names(table) <- replace(names, renamed, standard[renamed])
  if (!"origin" %in% names(table)) {
    names(table)[names(table) %in% between] <- "origin"
  }
  require_columns(table, c("origin", "destination"), "moves")
  if (!any(move_measures %in% names(table))) {
    fertilis_abort("columns", c(
      "{.arg moves} has no column {.field rate} or {.field probability}; it has
       {.field {names(table)}}.",
      i = "A rate is the moves in a year, divided by the origin's mid-year population. A probability
           is the moves in one step, divided by the origin's population at its start."
    ))
  }
  without_row_names(table[!names(table) %in% setdiff(between, c("origin", "destination"))], NULL)
}

# Those of the `keys` that only describe a flow, such as the count behind its rate or its origin's
# name: no other table has them, and the rows differ without them. As keys, each of their values
# would be a scenario with a few of the flows.
describing_columns <- function(table, keys, known) {
  own <- keys[!keys %in% known & !is_scenario_key(keys)]
  of_flow <- vapply(table[own], is.numeric, logical(1)) | grepl("^(orig|dest)", tolower(own))
  own <- own[of_flow]
  cell <- c(setdiff(keys, own), "origin", "destination", "year", "sex", age_columns, "age_reached")
  if (length(own) == 0L || vctrs::vec_duplicate_any(table[names(table) %in% cell])) {
    return(character())
  }
  fertilis_inform("unused_columns", c(
    i = "The {cli::qty(own)}column{?s} {.field {own}} of {.arg moves} {?is/are} not used. If
         {?it tells/they tell} scenarios apart, name {?it/them} in {.arg by} with the other keys."
  ))
  own
}

# Ages are read across the whole table, since a sparse one leaves out those at which nobody moves.
move_ages <- function(table, labels, by_age_reached, open_age) {
  if (!has_ages(table)) {
    return(list(age = 0, width = Inf))
  }
  if (by_age_reached(table)) {
    if (!by_age_reached) {
      fertilis_abort("ages", c(
        "{.arg moves} is by age reached, but the step is not.",
        i = "That step needs {.arg mortality} with {.field age_reached} and {.field qx}, and a
             population in single years."
      ))
    }
    table$age <- table$age_reached
  } else if (by_age_reached) {
    inform_age_as_reached("moves")
  }
  bounds <- age_bounds(table, names(labels), "moves")
  age <- pmax(as.double(bounds$lower), 0)
  width <- if (length(bounds$upper) > 0L) bounds$upper - age else rep(NA_real_, length(age))
  unstated <- is.na(width)
  if (any(unstated)) {
    ages <- sort(unique(age))
    place <- match(age, ages)
    complete <- vctrs::vec_unique_count(tabulate(place)) == 1L
    reaches_end <- max(ages) >= min(open_age, if (complete) early_open_ages)
    width[unstated] <- unstated_widths(ages, reaches_end)[place[unstated]]
  }
  list(age = age, width = width)
}

# Single years and five-year groups may have gaps, and their last is open only if it `reaches_end`.
# Other groups run to the next age, and their last is open.
unstated_widths <- function(ages, reaches_end) {
  widths <- diff(ages)
  abridged <- length(ages) > 2L && all(ages[1:2] == 0:1) && all(ages[-(1:2)] %% 5 == 0)
  usual <- if (abridged) 5 else min(widths, Inf)
  if (usual %in% c(1, 5)) {
    widths <- pmin(widths, usual)
    last <- if (reaches_end) Inf else usual
  } else {
    last <- if (length(ages) > 1L || reaches_end) Inf else 1
  }
  if (is.finite(last)) {
    fertilis_inform("ages", c(
      i = "{.arg moves} ends at age {max(ages) + last - 1}, so nobody older moves. A column
           {.field width}, with Inf for an open group, says otherwise."
    ))
  }
  c(widths, last)
}

# Rows that give only the newborn's share may leave age and sex blank. They get those of another
# row here, so that these can be read, and are marked `ageless`.
with_ageless_rows <- function(table) {
  given <- intersect(c("rate", "probability"), names(table))
  blank <- Reduce(`&`, lapply(table[given], is.na), length(given) > 0L)
  ageless <- blank & !is.na(table[["newborn_share"]] %||% NA)
  if (any(ageless) && !all(ageless)) {
    for (name in intersect(c("sex", age_columns, "age_reached"), names(table))) {
      table[[name]][ageless] <- table[[name]][[which.min(ageless)]]
    }
  }
  list(table = table, ageless = which(ageless))
}

# A row needs only one of the measures, so a blank beside a number is zero.
move_values <- function(table, labels) {
  given <- intersect(move_measures, names(table))
  values <- Map(numeric_column, table[given], given, "moves")
  blank <- Reduce(`&`, lapply(values, is.na))
  for (name in given) {
    value <- values[[name]]
    highest <- if (name == "rate") highest_move_rate else 1
    wrong <- which(value < 0 | value > highest)
    if (length(wrong) > 0L) {
      labels$age <- table[["age"]] %||% table[["age_reached"]]
      fertilis_abort("value", c(
        "{.arg moves} has an impossible {.field {name}}:
         {value[[wrong[[1]]]]}{for_keys(labels, wrong[[1]])}.",
        i = "It must be from 0 to {highest}: a fraction, not a count or a number per 100 or 1,000."
      ))
    }
    values[[name]][is.na(value) & !(blank & name != "newborn_share")] <- 0
  }
  values
}

# Nobody moves more often than this in a year, on average.
highest_move_rate <- 2

# A share belongs to an origin and a destination, so it may stand in any or all of their rows.
check_newborn_shares <- function(flows, labels) {
  sharing <- which(flows[["newborn_share"]] > 0)
  if (length(sharing) == 0L) {
    return(invisible())
  }
  given <- rows_at(flows[c("block", "destination", "newborn_share", "row")], sharing)
  given <- rows_at(given, vctrs::vec_unique_loc(given[c("block", "destination", "newborn_share")]))
  differs <- which(vctrs::vec_duplicate_detect(given[c("block", "destination")]))
  if (length(differs) > 0L) {
    fertilis_abort("value", c(
      "{.arg moves} has several values of {.field newborn_share}:
       {given$newborn_share[differs[1:2]]}{for_keys(labels, given$row[[differs[[1]]]])}.",
      i = "It is one share of all the origin's births, whatever their sex or their mother's age."
    ))
  }
  sums <- stats::ave(given$newborn_share, given$block, FUN = sum)
  at <- which.max(sums)
  if (sums[[at]] > 1 + 1e-9) {
    place <- for_keys(labels[names(labels) != "destination"], given$row[[at]])
    fertilis_abort("value", c(
      "The values of {.field newborn_share} in {.arg moves} sum to {sums[[at]]}{place}.",
      i = "They are shares of the same births, so together they can be at most 1."
    ))
  }
}
