# Applying, second step: what each row is about. "Rows" are the rows of data of a table, with
#   facts      for each row its `year`, `sex`, `order`, `measure`, `per` and `scale`, where given
#   age        a factor of ages as a layout has them, unless the ages run across
#   sections   factors of the headings that each row stands under

# The roles whose labels have a meaning, in the order in which they are believed.
label_roles <- c("year", "sex", "order", "age", "measure", "unit")

role_at <- function(layout, ...) {
  which(layout$columns$role %in% c(...))
}

value_columns <- function(layout) {
  role_at(layout, "value", wanted_measures[[layout$what]], own_measures$asfr)
}

has_ages_across <- function(layout) {
  !all(layout$columns$age %in% c(NA, age_kinds))
}

# The rows of the layout's `meanings` for these labels.
meanings_of <- function(labels, role, layout) {
  own <- layout$meanings[layout$meanings$role == role, ]
  vctrs::vec_slice(own, match(labels, own$label))
}

# `read_rows()` without its last step, which needs the measures to be settled.
describe_rows <- function(table, layout) {
  data <- is_data_row(table, layout)
  for (at in which(layout$columns$fill)) {
    cells <- as_cells(table$cells[[at]])
    above <- layout$centred[table$id[[at]]]
    if (isTRUE(above > 0L)) {
      cells[data] <- cells[data][c(seq_along(cells[data])[-seq_len(above)], seq_len(above))]
    }
    table$cells[[at]] <- fill_down(cells, replace(nzchar(levels(cells))[cells], 1L, TRUE))
  }
  headings <- find_headings(table, data, layout)
  rows <- c(if (all(data)) table else slice_rows(table, data), list(facts = list()))
  rows$facts$year <- plain_years(rows, layout)
  for (role in setdiff(label_roles, names(rows$facts))) {
    for (at in role_at(layout, role)) {
      cells <- rows$cells[[at]] <- drop_unused(as_cells(rows$cells[[at]]))
      said <- meanings_of(levels(cells), role, layout)
      rows <- add_facts(rows, said, cells)
      if (role == "age") {
        same <- identical(said$age, levels(cells))
        rows$age <- with_widths(if (same) cells else relabel(cells, said$age), rows, layout)
      }
    }
  }
  if (length(headings$text) > 0L) add_sections(rows, headings, layout) else rows
}

# The years of a large file are numbers already, and need no looking up.
plain_years <- function(rows, layout) {
  years <- rows$cells[role_at(layout, "year")][1L][[1]]
  meant <- layout$meanings[layout$meanings$role == "year", ]
  if (is_plain_years(years) && isTRUE(all(as_number(meant$label) == meant$year))) years
}

is_data_row <- function(table, layout) {
  kinds <- column_kinds(table$cells[value_columns(layout)], layout)
  data <- Reduce(`|`, lapply(kinds, `>=`, cell_kinds[["mark"]]))
  if (all(data)) {
    return(TRUE)
  }
  data <- rep_len(data, length(table$row))
  at <- role_at(layout, "age")
  if (length(at) == 0L) {
    worded <- Reduce(`+`, lapply(kinds, `==`, cell_kinds[["text"]]))
    return(data | worded > min(2L, length(kinds) - 1L))
  }
  ages <- as_cells(table$cells[[at]])
  aged <- !(meanings_of(levels(ages), "age", layout)$age %in% c(NA, age_kinds))[ages]
  # An age alone in its row heads the rows below, which then have none of their own.
  under_age <- c(FALSE, utils::head(aged & !data, -1L))
  data | (aged & !any(under_age & data & !nzchar(levels(ages))[ages]))
}

fill_down <- function(values, filled) {
  from <- cummax(seq_along(filled) * filled)
  values[replace(from, from == 0L, NA)]
}

# The first label to state a fact has the last word, save that a later one may make a share of
# anything, or a rate of a count.
add_facts <- function(rows, said, index) {
  for (name in c("year", "sex", "order", "measure", "per", "scale")) {
    if (!all(is.na(said[[name]]))) {
      rows$facts[[name]] <- first_given(rows$facts[[name]], said[[name]][index])
    }
  }
  for (name in intersect(c("share", "rate"), said$measure)) {
    counted <- name == "share" | rows$facts$measure %in% c("births", "deaths")
    rows$facts$measure[counted & said$measure[index] %in% name] <- name
  }
  if (any(said$skip, na.rm = TRUE)) {
    rows$skip <- (rows$skip %||% FALSE) | said$skip[index] %in% TRUE
  }
  rows
}

# Bare ages with the ends or widths that another column gives. Publishers mark an open group with a
# width of -1 or 99, one that is open below with -99, or let the last group run to a round age.
with_widths <- function(age, rows, layout) {
  at <- role_at(layout, "age_end", "width")[1L]
  if (is.na(at)) {
    return(age)
  }
  cells <- as_cells(rows$cells[[at]])
  pairs <- distinct_cells(pair_codes(as.integer(age), as.integer(cells)))
  ages <- ages_from_text(levels(age))[age[pairs$first], ]
  number <- as_number(chartr(",", ".", cells[pairs$first]))
  bare <- which(is.na(ages$upper) & ages$kind == "age")
  upper <- ages$lower + number
  if (layout$columns$role[[at]] == "age_end") {
    # The end is the last age of a group, unless it is where the next group begins.
    next_begins <- isTRUE(mean(number[number > ages$lower] %in% ages$lower) > 0.6) &&
      !any(number == ages$lower, na.rm = TRUE)
    ends <- if (next_begins) number else number + 1
    upper <- first_given(ifelse(number >= ages$lower & number < oldest_age, ends, Inf), Inf)
  } else if (layout$columns$heading[[at]] != "width") {
    last <- ages$lower == max(ages$lower[bare], -Inf) & layout$what != "asfr"
    upper[which(number < 0 | number >= 99 | (last & number > 5))] <- Inf
    below <- intersect(bare, which(number == -99))
    upper[below] <- ages$lower[below] + 1
    ages$lower[below] <- -Inf
  }
  wrong <- intersect(bare, which(upper <= ages$lower | upper != round(upper)))[1L]
  if (!is.na(wrong)) {
    refuse(
      layout, "ages", "has a width of {number[[wrong]]} at age {ages$lower[[wrong]]}.",
      i = "A width is whole years, or Inf for an open group."
    )
  }
  ages$upper[bare] <- upper[bare]
  relabel(as.vector(pairs$id), age_text(ages))
}

# The rows of the measures that are wanted, with an age or a total.
read_rows <- function(table, layout) {
  rows <- describe_rows(table, layout)
  skip <- rows$skip %||% FALSE
  if (!is.null(rows$facts$measure)) {
    rows$facts$measure <- unname(layout$row_measures[first_given(rows$facts$measure, "none")])
    skip <- skip | (is.na(rows$facts$measure) & !(rows$age %||% NA) %in% "tfr")
  }
  if (anyNA(levels(rows$age)) || "skip" %in% levels(rows$age)) {
    check_ages_known(rows, which(is.na(levels(rows$age))[rows$age] & !skip), layout)
    skip <- skip | (levels(rows$age) %in% c(NA, "skip"))[rows$age]
  }
  for (at in role_at(layout, "year", "sex", "order")) {
    known <- rows$facts[[layout$columns$role[[at]]]] %||% rep(NA, length(rows$row))
    if (anyNA(known)) {
      check_labels_known(rows, which(is.na(known) & !skip & is_aged(rows)), at, layout)
      skip <- skip | is.na(known)
    }
  }
  if (all(skip | !is_aged(rows))) {
    refuse(layout, "empty", "has no rows of values by age.")
  }
  if (any(skip)) {
    rows <- slice_rows(rows, !skip)
    rows$facts <- lapply(rows$facts, `[`, !skip)
    rows$sections <- lapply(rows$sections, `[`, !skip)
    rows$age <- if (!is.null(rows$age)) drop_unused(rows$age[!skip])
  }
  rows
}

# Whether each row is an age group, and not a total; or TRUE for all.
is_aged <- function(rows) {
  aged <- !levels(rows$age) %in% c(NA, age_kinds[-1L])
  if (all(aged)) TRUE else aged[rows$age]
}

# A row with no age at all may be a total or a note.
check_ages_known <- function(rows, unknown, layout) {
  unknown <- utils::head(unknown, 5000L)
  labels <- as.character(rows$cells[[role_at(layout, "age")]][unknown])
  line <- plain_words(join_cells(cell_matrix(rows$cells, unknown)))
  harmless <- !matches(labels, "[\\p{L}0-9]") &
    (matches(line, any_word("total", "tfr")) | is_note(line) | !matches(line, "[0-9]"))
  if (!all(harmless)) {
    refuse_age(labels[!harmless][[1]], paste("in row", rows$row[unknown][!harmless][[1]]), layout)
  }
}

refuse_age <- function(label, place, layout) {
  refuse(
    layout, "age_label", "has an unknown age {place}: {few(label)}.",
    i = "Ages are whole years, or labels such as {.val 15-19}, {.val under 20} or {.val 45+}.",
    i = "Say what it means with {.arg labels}: an age, {.val total} or {.val skip}."
  )
}

check_labels_known <- function(rows, unknown, at, layout) {
  if (length(unknown) > 0L) {
    refuse(
      layout, "value", "has {few(rows$cells[[at]][unknown[[1]]])} in row {rows$row[[unknown[[1]]]]},
      which is no {layout$columns$role[[at]]}.",
      i = "Say what it means with {.arg labels}, or give its column another role in {.arg columns}."
    )
  }
}

# One of the layout's `keys` for each row. Its `source` is a fact, a kind of section, a column, or
# "A rest" for what the meanings leave of the labels of column A.
key_cells <- function(source, rows, layout) {
  at <- match(sub(" rest$", "", source), rows$id)
  if (is.na(at)) {
    return(c(rows$facts, rows$sections)[[source]])
  }
  cells <- as_cells(rows$cells[[at]])
  if (!endsWith(source, " rest")) {
    return(cells)
  }
  rest <- meanings_of(levels(cells), layout$columns$role[[at]], layout)$rest
  relabel(cells, first_given(rest, ""))
}
