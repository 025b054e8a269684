# The rules that find where a table ends, below and to the right.

rule_notes <- rule(
  "notes stand below the last row of data",
  "age,people\n 0-14,90\n 15+,410\n \n Source: census,2020",
  function(layout, table) {
    if (is.finite(range_edges(table$stated$range)$bottom) || !any(table$valued)) {
      return(layout)
    }
    last <- if (isTRUE(table$valued)) length(table$row) else last_data_row(table)
    after <- cell_matrix(table$cells, last + seq_len(min(length(table$row) - last, 5L)))
    check_first_note(c(setdiff(join_cells(after), ""), table$footer)[1L], layout)
    if (!is.null(layout$panels)) layout else move_edges(layout, bottom = table$row[[last]])
  }
)

rule_stacked_tables <- rule(
  "tables under the same header are one",
  "Males\n age,2020\n 0-14,93\n 15+,400\n Females\n age,2020\n 0-14,88\n 15+,410",
  function(layout, table) {
    if (is.null(table$stated$header) || !is.finite(range_edges(table$stated$range)$bottom)) {
      check_one_table(table, layout)
    }
    if (!is.null(table$repeated)) {
      # The first table has as many titles as the second.
      before <- table$row < table$repeated
      gap <- which(before & seq_along(before) > max(0L, which(before & table$valued)))
      titles <- sum(nzchar(join_cells(cell_matrix(table$cells, gap))))
      layout$first_headings <- utils::tail(table$title, titles)
    }
    layout
  }
)

rule_panels <- rule(
  "panels under the same header are one",
  "age,people,,age,people\n 0-4,30,,15-64,300\n 5-14,60,,65+,110",
  function(layout, table) {
    used <- which(!table$empty)
    names <- join_cells(t(table$header[, used, drop = FALSE]))
    count <- sum(names == names[1L])
    size <- length(used) %/% max(count, 1L)
    if (count > 1L && size > 1L && identical(names, rep(names[seq_len(size)], count)) &&
          !any(stated_columns(table, layout, check = FALSE)$given[used[-seq_len(size)]])) {
      layout$panels <- unname(split(table$id[used], rep(seq_len(count), each = size)))
    }
    layout
  }
)

rule_side_by_side <- rule(
  "of unlike tables side by side, one is read",
  "age,people,,age,births\n 0-14,90,,15-29,7\n 15-49,210,,30-49,5\n 50+,200,,,",
  function(layout, table) {
    given <- stated_columns(table, layout, check = FALSE)
    ages <- sort(union(which(given$role %in% "age"), twin_age_columns(table)))
    text <- lapply(table$cells[ages[length(ages) > 1L]], function(x) as.character(as_cells(x)))
    if (length(unique(text)) < 2L) {
      return(layout)
    }
    # A table begins at the labels before its ages.
    starts <- vapply(ages[-1L], function(at) max(0L, which(table$numeric[seq_len(at - 1L)])), 1L)
    part <- findInterval(seq_along(table$id), pmax(starts, ages[-length(ages)]) + 1L) + 1L
    chosen <- choose_part(part, given, table, layout)
    if (length(chosen) > 1L) {
      return(layout)
    }
    own <- range(vapply(table$id[part == chosen], column_number, numeric(1)))
    layout <- noted(layout, TRUE, "Left out another table beside this one (`range` reads it).")
    move_edges(layout, left = own[[1]], right = own[[2]])
  }
)

rule_packed_column <- rule(
  "the first column may pack several labels",
  "sex,age,geo\\time\t2020\n F,Y_LT15,XX\t88\n F,Y_GE15,XX\t410",
  function(layout, table) {
    if (layout$header == 1L && matches(table$printed[[1]], "^\\w+(,\\w+)+\\\\")) {
      layout$split <- if (is.factor(table$cells[[1]])) ","
    }
    layout
  }
)

rule_outline <- rule(
  "ages or places may head other labels in one column",
  "town,0-14,15-64,65+\n Aby,9,30,11\n Men,5,14,5\n Women,4,16,6\n Bro,7,25,9\n Men,4,12,4
   Women,3,13,5",
  function(layout, table) {
    cells <- table$cells[[table$lead]]
    if (is.factor(cells) && length(cells) <= 1e5 && sum(!table$numeric & !table$empty) == 1L) {
      heads <- outline_heads(as.character(cells), rep_len(table$valued, length(cells)))
      layout$outline <- if (length(heads) > 0L) stats::setNames(list(heads), table$id[[table$lead]])
    }
    layout
  }
)

# The labels that each stand over the same other ones. Those with no values are mere headings,
# unless they are ages.
outline_heads <- function(labels, valued) {
  distinct <- setdiff(labels, "")
  ages <- distinct[is_any_age(distinct)]
  heads <- union(ages, setdiff(distinct, labels[duplicated(labels)]))
  marked <- if (length(ages) > 2L) ages else intersect(heads, labels[valued])
  filled <- labels[nzchar(labels)]
  under <- filled[which(filled %in% marked) + 1L]
  regular <- !any(under %in% heads) && mean(under %in% commonest(under)) > 0.8
  if (length(marked) > 1L && length(distinct) > length(heads) + 1L && regular) heads
}

rule_infancy <- rule(
  "the weeks or months of infancy stand above the ages in years",
  "age,qx\n 0 months,0.06\n 1,0.02\n 6,0.02\n 0 years,0.1\n 1,0.2\n 2,0.5\n 3+,1",
  what = "mortality",
  function(layout, table) {
    labels <- c(cell_matrix(table$cells[table$lead], seq_len(min(length(table$row), 15L))))
    zero <- which(matches(labels, "^0(?![.,]?[0-9])"))
    if (length(zero) > 1L && any(has_word(labels[seq_len(zero[[1]])], "within_year")) &&
          any(is_any_age(labels[zero[[1]]:(zero[[2]] - 1L)]))) {
      layout$rows_left_out <- table$row[seq_len(zero[[2]] - 1L)]
    }
    noted(layout, !is.null(layout$rows_left_out), "Left out the parts of the first year.")
  }
)

last_data_row <- function(table) {
  end <- utils::tail(which(table$valued), 20L)
  text <- cell_matrix(table$cells, end)
  lead <- table$lead
  # Notes may hold a number too, but they stand apart and fill few cells.
  apart <- cumsum(c(FALSE, diff(end) > 1L)) > 0L
  digits <- matches(join_cells(text[, -seq_len(lead), drop = FALSE]), "[0-9]")
  filled <- rowSums(text != "")
  narrow <- filled <= max(2, max(filled) / 4) & (max(filled) > 4L | !digits)
  is_group <- function(labels) is_any_age(labels) & !is_bare_number(labels)
  last <- max(end[!is_note(text[, lead]) & !(apart & narrow & !is_group(text[, lead]))], end[[1]])
  # Rows that follow on with an age and no value belong to the table, as do those with a mistyped
  # value, which must not pass for a note.
  after <- cell_matrix(table$cells, last:min(length(table$row), last + top_rows))
  aged <- rowSums(matrix(is_any_age(after), nrow(after))) > 0L
  worded <- after != "" & rep(is_bare_number(after[1L, ]), each = nrow(after)) & col(after) > lead
  mistyped <- rowSums(worded & matches(after, "[0-9]") & nchar(after) <= 10L) == rowSums(worded)
  mistyped <- (mistyped & nzchar(after[, lead]) & !is_note(after[, lead])) | is_group(after[, lead])
  last + sum(cumprod(ifelse(rowSums(worded) == 0L, aged, mistyped)[-1L]))
}

# A last row typed with another separator stays in one cell, and would pass for a note.
check_first_note <- function(line, layout) {
  cells <- trimws(strsplit(line, "[,;|]")[[1]])
  last <- length(cells)
  if (last > 1L && is_bare_number(cells[[last]]) && any(is_age_label(cells[-last]))) {
    refuse(
      layout, "layout", "ends with a row that is not separated like the others: {few(line)}.",
      i = "Correct the row, or leave it out with {.arg range}."
    )
  }
}

# A header that differs from the first begins another table, whose columns may mean other things.
check_one_table <- function(table, layout) {
  starts <- which(!table$valued) + 1L
  starts <- starts[which(table$valued[starts])]
  for (at in utils::head(sort(c(starts - 1L, starts)), 60L)) {
    text <- cell_matrix(table$cells, at:min(length(table$row), at + 5L))
    near <- list(text = text, kinds = kinds_of(text, layout))
    if (at > 1L && is_another_header(table, at, near)) {
      refuse_tables(table, at, join_cells(text)[[1]], layout)
    }
  }
}

# The error has the `ranges` of the first table and of the rest, for guess_tables() to try.
refuse_tables <- function(table, at, header, layout) {
  end <- table$row[[max(1L, which(table$valued[seq_len(at - 1L)]))]]
  ranges <- c(move_edges(layout, bottom = end)$range, move_edges(layout, top = end + 1L)$range)
  error <- rlang::catch_cnd(refuse(
    layout, "tables", "has more than one table: row {table$row[[at]]} is another header,
    {few(header)}.",
    i = "Choose with {.arg range}, such as {.val {ranges[[1]]}}, or with {.code rows = 1:{end}}."
  ))
  error$ranges <- ranges
  stop(error)
}

# `near` holds row `at` and a few rows below it.
is_another_header <- function(table, at, near) {
  row <- near$text[1L, ]
  if (!table$valued[[at]]) {
    kinds <- near$kinds[c(1L, min(2L, nrow(near$kinds))), -seq_len(table$lead), drop = FALSE]
    words <- sum(colSums(kinds == cell_kinds[c("text", "number")]) == 2L)
    return(words > 1L || (words > 0L && "age" %in% named_role(row)))
  }
  before <- utils::tail(which(table$valued[seq_len(at - 1L)]), 1L)
  numbers <- row[near$kinds[1L, ] == cell_kinds[["number"]]]
  heading <- all(is_year_label(numbers)) || is_age_run(as_number(numbers))
  if (length(before) == 0L || !heading || !is_header_row(near, 1L)) {
    return(FALSE)
  }
  # It is data after all if it has the age after that of the last row of data.
  labels <- seq_along(row) == table$lead | !is_bare_number(row)
  last <- parse_age_labels(cell_matrix(table$cells, before)[labels])
  following <- parse_age_labels(row[labels])$lower
  !any(following == group_ends(last) | following == last$lower + 5, na.rm = TRUE)
}

# The columns that have one name for the age.
twin_age_columns <- function(table) {
  named <- which(table$named %in% "age" & !table$empty)
  named[table$names[named] %in% table$names[named][duplicated(table$names[named])]]
}

# The part with the columns that the user named, or else the first that names the wanted measure.
choose_part <- function(part, given, table, layout) {
  if (any(given$given)) {
    return(unique(part[given$given]))
  }
  if (length(unique(lapply(split(table$names, part), setdiff, ""))) == 1L) {
    refuse(
      layout, "tables", "has tables side by side whose ages differ.",
      i = "Read each by itself, with {.arg range}."
    )
  }
  said <- describe_labels(table$headings, flows = layout$what == "migration")$measure
  c(part[said %in% main_measures[[layout$what]]], 1L)[[1]]
}
