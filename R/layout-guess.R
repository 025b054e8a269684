# Guessing a layout. Each rule is a function of the layout so far and of the table, and returns the
# layout. It fills in only what is still open, so that what the user stated is obeyed. Its example
# is the lines of a small file that needs it; the tests read them all.

rule <- function(name, example, guess, what = "population") {
  list(name = name, example = strsplit(example, "\n *")[[1]], guess = guess, what = what)
}

# The rules in their order. The `top` ones see the first rows of the file, and the others the table.
layout_rules <- function() {
  list(
    top = list(rule_first_row, rule_younger_row, rule_header),
    table = list(
      # Where the table ends.
      rule_notes, rule_stacked_tables, rule_panels, rule_side_by_side, rule_packed_column,
      rule_outline, rule_infancy,
      # Which columns hold ages, years, sexes and birth orders.
      rule_hints, rule_named_ages, rule_labelled_ages, rule_ages_across, rule_ages_inside,
      rule_bare_ages, rule_twin_ages, rule_widths, rule_years, rule_sexes, rule_orders,
      # Which hold values, and whose.
      rule_survivors, rule_header_meaning, rule_numbered_labels, rule_value_columns,
      rule_header_keys,
      # What the labels, headings and titles mean.
      rule_measure_columns, rule_meanings, rule_midpoints, rule_exact_ages, rule_spare_labels,
      rule_printed_once, rule_headings, rule_row_measures, rule_title, rule_age_reached,
      # Which labels are keys.
      rule_keys, rule_other_rows,
      # How the numbers are written, and in what unit.
      rule_decimal, rule_dash, rule_un_bulk, rule_chances, rule_radix, rule_life_table,
      rule_totals
    )
  )
}

# The layout of one of the `sheets` that are read together, and its cells.
guess_sheet <- function(source, sheet, sheets, stated) {
  layout <- stated[names(stated) %in% c("what", "file", layout_arguments)]
  layout$sheet <- source$sheets[sheet]
  edges <- range_edges(stated$range)
  cells <- source$cells(sheet, whole = edges$top > 30 || is.finite(edges$bottom))
  stated$several <- length(sheets) > 1L
  repeat {
    draft <- move_edges(
      noted(layout, length(cells$notes) > 0L, cells$notes),
      right = min(edges$right, max(cells$column, edges$left))
    )
    draft[c("sep", "encoding")] <- lapply(c("sep", "encoding"), function(x) cells[[x]])
    draft$header <- draft$header %||% 0L
    if (is.null(stated$range) || is.null(stated$header)) {
      draft <- follow_rules(draft, layout_rules()$top, top_of(cells, draft, stated), stated)
    }
    if (is.null(cells$rest) || !is.null(cells$body <- large_body(cells, draft))) {
      break
    }
    cells <- source$cells(sheet, whole = TRUE)
  }
  draft <- move_edges(draft, bottom = min(edges$bottom, max(cells$row, cells$body$row)))
  inspect <- function(layout) inspect_table(cells, layout, stated)
  list(layout = follow_rules(draft, layout_rules()$table, NULL, stated, inspect), cells = cells)
}

extent_parts <- c("range", "panels", "split", "outline", "rows_left_out")

# The table is inspected anew whenever a rule changes its extent.
follow_rules <- function(layout, rules, table, stated, inspect = NULL) {
  extent <- NULL
  for (rule in rules) {
    layout <- with_layout_in_errors(layout, stated, rule = rule$name, {
      if (!is.null(inspect) && !identical(extent, layout[extent_parts])) {
        extent <- layout[extent_parts]
        table <- inspect(layout)
      }
      guessed <- rule$guess(layout, table)
      guessed$rules <- c(layout$rules, if (!identical(guessed, layout)) rule$name)
      guessed
    })
  }
  layout
}

# The body of a large file in one pass, or NULL. Ages and codes become labels here, once.
large_body <- function(cells, layout) {
  start <- sum(cells$row < range_edges(layout$range)$top) + layout$header
  filled <- rowSums(cell_matrix(cells$columns, start + 1:10) != "") > 0L
  body <- if (any(filled)) cells$rest(start + which(filled)[[1]])
  if (!is.null(body)) {
    small <- vapply(body$columns, function(x) is.integer(x) && all(x[1:99] %in% 0:999), NA)
    body$columns[small] <- as_columns(body$columns[small])
  }
  body
}

# What the rules know of a table besides its cells:
#   title, footer   the lines above and below it
#   header, spans   the rows of the header, and the same with merged cells filled in
#   names, named    each column's name, and the role that the name suggests
#   numeric, empty  whether a column holds mostly numbers, or nothing
#   lead, valued    the first column that rows of data fill, and which rows have values after it
inspect_table <- function(cells, layout, stated) {
  table <- c(cut_table(cells, layout), list(stated = stated))
  kinds <- column_kinds(table$cells, layout)
  counts <- vapply(kinds, tabulate, integer(3), 3L)
  table$numeric <- counts[2L, ] + counts[3L, ] > counts[1L, ]
  table$empty <- counts[1L, ] + counts[3L, ] == 0L
  start <- cell_matrix(table$cells, seq_len(min(length(table$row), 100L)))
  first <- match(TRUE, has_values(start, kinds_of(start, layout)), nomatch = 1L)
  table$lead <- match(
    TRUE, colSums(start[first:min(nrow(start), first + 30L), , drop = FALSE] != "") > 0L, 1L
  )
  around <- lines_around(cells, layout, stated)
  table$title <- setdiff(join_cells(around$above), "")
  table$footer <- c(setdiff(join_cells(around$below), ""), cells$body$footer)
  table <- read_header(table, around$above, layout)
  measured <- !is.na(describe_labels(table$names[[table$lead]])$measure)
  valued <- lapply(kinds[seq_along(kinds) > table$lead - measured], `>=`, cell_kinds[["mark"]])
  table$valued <- Reduce(function(a, b) if (isTRUE(a)) a else a | b, valued, FALSE)
  table
}

# The rows above and below a table. Those of a stated range end at the next table.
lines_around <- function(cells, layout, stated) {
  edges <- range_edges(layout$range)
  own <- cells$column >= edges$left & cells$column <= edges$right
  near <- function(rows) {
    rows <- utils::head(rows, top_rows)
    text <- cell_matrix(cells$columns, rows)
    if (!is.null(stated$range)) {
      beyond <- cumsum(has_values(text, kinds_of(text, layout))) > 0L
      # What stands below a gap, and over another table, is the title of that table.
      gap <- cumsum(rowSums(text != "") == 0L | diff(c(edges$bottom, cells$row[rows])) > 1) > 0L
      titles <- gap & any(beyond) & cells$row[rows] > edges$bottom & !is_note(join_cells(text))
      text <- text[!beyond & !titles, , drop = FALSE]
    }
    # A line with several cells may be the titles of tables side by side.
    text[rowSums(text != "") > 1L, !own] <- ""
    cbind(text[, own, drop = FALSE], text[, !own, drop = FALSE])
  }
  above <- near(rev(which(cells$row < edges$top)))
  list(
    above = above[rev(seq_len(nrow(above))), , drop = FALSE],
    below = near(which(cells$row > edges$bottom))
  )
}
