# Moves between the parts of a population. A block holds all the moves from one origin in one year,
# with a row for each destination, sex and age that the table has. Nobody moves where it has none.

keys_with_origins <- function(keys, moves) {
  origins <- label_text(unique(moves_table(moves)$origin))
  found <- vapply(keys, function(key) sum(origins %in% label_text(key)), integer(1))
  names(keys)[found > 0L & found == max(found, 0L)]
}

# The input's `keys` leave out the origin. `other_keys` names those of the other tables.
moves_input <- function(moves, population, between, by, by_age_reached, other_keys) {
  read <- with_ageless_rows(moves_table(moves, between))
  table <- read$table
  not_keys <- c(measures_of("migration"), move_measures, "origin", "destination", "year", "sex")
  keys <- setdiff(key_names(table, keys_of_table(moves, by), not_keys, "moves"), not_keys)
  keys <- intersect(keys, names(table))
  keys <- setdiff(keys, describing_columns(table, keys, c(other_keys, by)))
  labels <- table[intersect(c(keys, "origin", "destination", "year", "sex"), names(table))]
  parts <- vctrs::vec_unique(population$keys[between])
  open_age <- max(block_open_ages(population$blocks))
  flows <- vctrs::data_frame(
    origin = part_numbers(table$origin, parts, "origin"),
    destination = part_numbers(table$destination, parts, "destination"),
    !!!move_ages(table, labels, by_age_reached, open_age), !!!move_values(table, labels),
    row = seq_len(nrow(table))
  )
  # A span of no years below age 0 overlaps nothing.
  flows$age[read$ageless] <- -1
  flows$width[read$ageless] <- 0
  dates <- table[keys]
  dates$origin <- flows$origin
  dates$year <- if ("year" %in% names(table)) year_numbers(table$year, "moves")
  blocks <- group_rows(dates)
  flows$block <- group_numbers(blocks, nrow(dates))
  dates <- with_first_years(blocks$keys, keys)
  flows$sex <- if ("sex" %in% names(table)) match(standard_sex(table$sex, "moves"), sexes)
  flows <- sort_flows(rows_at(flows, which(flows$origin != flows$destination)), labels)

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
    unknown <- label_text(distinct[[1]])[is.na(numbers)]
    known <- cli::cli_vec(label_text(parts[[1]]), list("vec-trunc" = 8))
    fertilis_abort("key", c(
      "{.arg moves} has the {column} {.val {utils::head(unknown, 3L)}}, which no population has as
       its {.field {names(parts)}}.",
      i = "The populations are {.val {known}}.",
      i = "Correct the name. People who come from or go to other places belong in {.arg migration}."
    ))
  }
  numbers[vctrs::vec_match(labels, distinct[[1]])]
}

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
  flow <- c("block", "destination", if ("sex" %in% names(flows)) "sex")
  sorted <- do.call(order, c(unname(flows[c(flow, "age")]), method = "radix"))
  if (is.unsorted(sorted)) {
    flows <- vctrs::vec_slice(flows, sorted)
  }
  overlaps <- which(flows$age[-1L] < (flows$age + flows$width)[-nrow(flows)]) + 1L
  again <- setdiff(overlaps, cpp_run_starts(flows[flow], nrow(flows)))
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
      i = "Add them, with 0 if none move."
    ))
  }

  distinct <- vctrs::vec_unique_loc(vctrs::data_frame(population = rows, series = input$female))
  series <- input$female[distinct]
  counts <- diff(input$destination_offsets)[series]
  from <- rep(distinct, counts)
  to <- input$destinations[sequence(counts, input$destination_offsets[series] + 1L)]
  present <- vctrs::data_frame(whole = whole, part = part)
  lost <- which(!vctrs::vec_in(vctrs::data_frame(whole = whole[rows[from]], part = to), present))
  if (length(lost) > 0L) {
    destination <- label_text(input$part_names[[1]])[[to[[lost[[1]]]]]]
    fertilis_abort("key", c(
      "{.arg moves} has the destination {.val {destination}}
       {trimws(for_keys(inputs$projections$keys, from[[lost[[1]]]]))}, and there is no such
       population with the same other keys.",
      i = "Add that population, with zeros if nobody is there yet."
    ))
  }
  input
}
