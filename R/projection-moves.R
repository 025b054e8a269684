# Moves between the parts of a population. A block holds all the moves from one origin in one year,
# with a row for each destination, sex and age that the table has. Nobody moves where it has none.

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

keys_with_origins <- function(keys, moves) {
  origins <- key_text(unique(moves_table(moves)$origin))
  found <- vapply(keys, function(key) sum(origins %in% key_text(key)), integer(1))
  names(keys)[found > 0L & found == max(found, 0L)]
}

# `parts` is the population's key `between`, as a table. The input's `keys` leave out the origin.
moves_input <- function(moves, parts, by, by_age_reached) {
  table <- moves_table(moves, names(parts))
  not_keys <- c(measures_of("migration"), move_measures, "origin", "destination", "year", "sex")
  keys <- setdiff(key_names(table, keys_of_table(moves, by), not_keys, "moves"), not_keys)
  keys <- intersect(keys, names(table))
  labels <- table[intersect(c(keys, "origin", "destination", "year", "sex"), names(table))]
  parts <- vctrs::vec_unique(parts)
  flows <- vctrs::data_frame(
    origin = part_numbers(table$origin, parts, "origin"),
    destination = part_numbers(table$destination, parts, "destination"),
    !!!move_ages(table, labels, by_age_reached), !!!move_values(table, labels),
    row = seq_len(nrow(table))
  )
  dates <- table[keys]
  dates$origin <- flows$origin
  dates$year <- if ("year" %in% names(table)) year_numbers(table$year, "moves")
  flows$block <- vctrs::vec_group_id(dates)
  dates <- with_first_years(vctrs::vec_slice(dates, !duplicated(flows$block)), keys)
  flows$sex <- if ("sex" %in% names(table)) match(standard_sex(table$sex, "moves"), sexes)
  flows <- sort_flows(flows[flows$origin != flows$destination, ], labels)

  input <- new_input(dates, TRUE, "moves")
  input$origins <- input$keys
  input$keys <- vctrs::vec_unique(input$keys[keys])
  input$part_names <- parts
  with_destinations(input, flows)
}

part_numbers <- function(labels, parts, column) {
  distinct <- vctrs::new_data_frame(stats::setNames(list(vctrs::vec_unique(labels)), names(parts)))
  numbers <- match_shared(distinct, parts)
  if (anyNA(numbers)) {
    unknown <- key_text(distinct[[1]])[is.na(numbers)]
    known <- cli::cli_vec(key_text(parts[[1]]), list("vec-trunc" = 8))
    fertilis_abort("key", c(
      "{.arg moves} has the {column} {.val {utils::head(unknown, 3L)}}, which no population has as
       its {.field {names(parts)}}.",
      i = "The populations are {.val {known}}.",
      i = "Correct the name. People who come from or go to other places belong in {.arg migration}."
    ))
  }
  numbers[vctrs::vec_match(labels, distinct[[1]])]
}

# Ages are read across the whole table, since a sparse one leaves out those at which nobody moves.
move_ages <- function(table, labels, by_age_reached) {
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
    width[unstated] <- unstated_widths(ages)[match(age[unstated], ages)]
  }
  list(age = age, width = width)
}

# Single years and five-year groups may have gaps, and end early. Other groups run to the next age.
unstated_widths <- function(ages) {
  widths <- diff(ages)
  abridged <- length(ages) > 2L && all(ages[1:2] == 0:1) && all(ages[-(1:2)] %% 5 == 0)
  usual <- if (abridged) 5 else min(widths, Inf)
  if (!usual %in% c(1, 5)) {
    last <- if (length(ages) > 1L || ages == 0) Inf else 1
  } else {
    widths <- pmin(widths, usual)
    last <- if (max(ages) >= min(early_open_ages)) Inf else usual
  }
  if (is.finite(last)) {
    fertilis_inform("ages", c(
      i = "{.arg moves} ends at age {max(ages) + last - 1}, so nobody older moves. A column
           {.field width}, with Inf for an open group, says otherwise."
    ))
  }
  c(widths, last)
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

# An origin that first appears in a later year has no moves until then.
with_first_years <- function(dates, keys) {
  if (is.null(dates[["year"]])) {
    return(dates)
  }
  first <- dates
  first$year <- stats::ave(dates$year, vctrs::vec_group_id(dates[keys]), FUN = min)
  vctrs::vec_unique(vctrs::vec_rbind(dates, first))
}

# Sorts the rows by block, destination, sex and age, with a row for each sex or no column `sex`.
sort_flows <- function(flows, labels) {
  total <- flows[["sex"]] == match("total", sexes)
  if (all(total)) {
    flows$sex <- NULL
  } else if (any(total)) {
    pairs <- flows[c("block", "destination")]
    both <- flows[total & !vctrs::vec_in(pairs, pairs[!total, ]), ]
    both <- vctrs::vec_rep_each(both, 2L)
    both$sex <- rep_len(1:2, nrow(both))
    flows <- vctrs::vec_rbind(flows[!total, ], both)
  }
  flow <- flows[intersect(c("block", "destination", "sex"), names(flows))]
  sorted <- do.call(order, c(unname(flow), list(flows$age, method = "radix")))
  flows <- vctrs::vec_slice(flows, sorted)
  later <- seq_len(nrow(flows))[-1L]
  again <- later[flows$age[later] < flows$age[later - 1L] + flows$width[later - 1L]]
  flow <- flows[names(flow)]
  again <- again[vctrs::vec_equal(flow[again, ], flow[again - 1L, ])]
  if (length(again) > 0L) {
    fertilis_abort("duplicate", c(
      "{.arg moves} has more than one row at age
       {flows$age[[again[[1]]]]}{for_keys(labels, flows$row[[again[[1]]]])}.",
      i = "Remove the repeated rows, or tell them apart by {.field year}, {.field sex} or a key."
    ))
  }
  check_newborn_shares(flows, labels[names(labels) != "sex"])
  flows
}

# A share belongs to an origin and a destination, so it may stand in any or all of their rows.
check_newborn_shares <- function(flows, labels) {
  given <- flows[which(flows[["newborn_share"]] > 0), ]
  if (nrow(given) == 0L) {
    return(invisible())
  }
  given <- given[vctrs::vec_unique_loc(given[c("block", "destination", "newborn_share")]), ]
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

# Lists the `destinations` of each series, numbers each row's destination among them, and adds a
# last series without moves, for the parts that are no origin.
with_destinations <- function(input, flows) {
  blocks <- length(input$block_numbers)
  series <- length(input$offsets) - 1L
  series_of_block <- integer(blocks)
  series_of_block[input$block_numbers + 1L] <- block_of(input, seq_len(blocks))
  pairs <- vctrs::data_frame(series = series_of_block[flows$block], part = flows$destination)
  listed <- vctrs::vec_sort(vctrs::vec_unique(pairs))
  counts <- tabulate(listed$series, series + 1L)
  input$destinations <- listed$part
  input$destination_offsets <- c(0L, cumsum(counts))
  flows$destination <- vctrs::vec_match(pairs, listed) - input$destination_offsets[pairs$series]
  input$blocks <- list(
    offsets = c(0L, cumsum(tabulate(flows$block, blocks + 1L))),
    destination_counts = c(counts[series_of_block], 0L),
    columns = as.list(flows)
  )
  input$offsets <- c(input$offsets, blocks + 1L)
  input$block_numbers <- c(input$block_numbers, blocks)
  input$years <- c(input$years, 0)
  input
}

# Gives each projection the series of its part as an origin. `whole` and `part` have a number for
# each population.
follow_moves <- function(input, inputs, whole, part) {
  rows <- inputs$population$rows
  wanted <- vctrs::vec_slice(input$keys, input$rows)
  wanted$origin <- part[rows]
  input$female <- vctrs::vec_match(wanted, input$origins)
  input$female[is.na(input$female)] <- length(input$offsets) - 1L

  sexes_given <- input$blocks$columns[["sex"]]
  absent <- if (!is.null(sexes_given)) setdiff(seq_len(inputs$projections$sexes), sexes_given)
  if (length(absent) > 0L) {
    fertilis_abort("sex", c(
      "{.arg moves} has no rows with {.field sex} {.val {sexes[absent]}}.",
      i = "Add them, with 0 if none move. A table without a column {.field sex} serves both sexes."
    ))
  }

  distinct <- vctrs::vec_unique_loc(vctrs::data_frame(population = rows, series = input$female))
  series <- input$female[distinct]
  counts <- diff(input$destination_offsets)[series]
  from <- rep(distinct, counts)
  to <- input$destinations[sequence(counts, input$destination_offsets[series] + 1L)]
  lost <- which(!vctrs::vec_in(
    vctrs::data_frame(whole = whole[rows[from]], part = to), vctrs::data_frame(whole = whole, part = part)
  ))
  if (length(lost) > 0L) {
    destination <- key_text(input$part_names[[1]])[[to[[lost[[1]]]]]]
    fertilis_abort("key", c(
      "{.arg moves} has the destination {.val {destination}}
       {trimws(for_keys(inputs$projections$keys, from[[lost[[1]]]]))}, and there is no such
       population with the same other keys.",
      i = "Add that population, with zeros if nobody is there yet."
    ))
  }
  input
}
