# Where the body of a table ends and its notes begin.

cut_footer <- function(table, job) {
  kinds <- lapply(table$cells, column_kinds, job)
  size <- length(table$row)
  valued <- FALSE
  measured <- !is.na(describe_labels(header_names(table$header)[[table$lead]])$measure)
  for (kind in kinds[seq_along(kinds) > table$lead - measured]) {
    valued <- if (isTRUE(valued)) valued else valued | kind >= cell_kinds[["mark"]]
  }
  table$valued <- rep_len(valued, size)
  last <- if (isTRUE(valued)) size else last_data_row(table)
  table$footer <- character()
  if (last < size) {
    table$footer <- join_cells(cell_matrix(table$cells, (last + 1L):min(size, last + top_rows)))
    table <- slice_body(table, seq_len(last))
  }
  counts <- vapply(kinds, function(kind) {
    tabulate(if (length(kind) > last) kind[seq_len(last)] else kind, 3L)
  }, integer(3))
  # A column of marks alone holds missing values if it is headed like one of values.
  table$numeric <- counts[2L, ] + counts[3L, ] > counts[1L, ]
  table$empty <- counts[1L, ] + counts[3L, ] == 0L
  table
}

last_data_row <- function(table) {
  rows <- which(table$valued)
  if (length(rows) == 0L) {
    return(length(table$row))
  }
  end <- utils::tail(rows, 20L)
  text <- cell_matrix(table$cells, end)
  # Notes may hold a number too, but they stand apart and fill few cells.
  apart <- cumsum(c(FALSE, diff(end) > 1L)) > 0L
  digits <- grepl("[0-9]", join_cells(text[, -seq_len(table$lead), drop = FALSE]))
  narrow <- rowSums(text != "") <= 2L & (max(rowSums(text != "")) > 4L | !digits)
  is_group <- function(labels) is_age_label(labels) & !is_bare_number(labels)
  note <- is_note(text[, table$lead]) | (apart & narrow & !is_group(text[, table$lead]))
  last <- max(end[!note], end[[1]])
  # Rows that follow on with an age and no value belong to the table, as do those with a mistyped
  # value, which must not pass for a note.
  after <- cell_matrix(table$cells, last:min(length(table$row), last + top_rows))
  aged <- rowSums(matrix(is_age_label(after), nrow(after))) > 0L
  worded <- after != "" & rep(is_bare_number(after[1L, ]), each = nrow(after))
  worded[, seq_len(table$lead)] <- FALSE
  mistyped <- rowSums(worded & grepl("[0-9]", after) & nchar(after) <= 10L) == rowSums(worded)
  first <- after[, table$lead]
  mistyped <- (mistyped & nzchar(first) & !is_note(first)) | is_group(first)
  follows <- ifelse(rowSums(worded) == 0L, aged, mistyped)
  last + sum(cumprod(follows[-1L]))
}

# A last row typed with another separator stays in one cell, and would pass for a note.
check_footer <- function(footer, job) {
  line <- utils::head(footer[nzchar(footer)], 1L)
  cells <- trimws(unlist(strsplit(line, "[,;|]")))
  last <- length(cells)
  if (last > 1L && is_bare_number(cells[[last]]) && any(is_age_label(cells[-last]))) {
    abort_file(
      job, "layout", "ends with a row that is not separated like the others: {few(line)}.",
      i = "Correct the row, or leave it out with {.arg rows}."
    )
  }
}
