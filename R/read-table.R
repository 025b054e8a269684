# Third stage: finding the table in a grid. A "table" has
#   title, footer  the lines above and below it
#   header         a matrix of the header's rows; `spans` is the same with merged cells filled in
#   cells, row     the body, as in a grid
#   numeric        whether each column holds mostly numbers
#   valued         whether each row holds a number or a missing mark after its first cell

# The body must begin within this many rows.
top_rows <- 300L

cell_matrix <- function(cells, rows) {
  text <- lapply(cells, function(column) as.character(as_cells(column[rows])))
  matrix(unlist(text), nrow = length(rows))
}

join_cells <- function(text) {
  vapply(seq_len(nrow(text)), function(i) {
    paste(unique(text[i, nzchar(text[i, ])]), collapse = " ")
  }, character(1))
}

slice_body <- function(grid, rows) {
  grid$cells <- lapply(grid$cells, `[`, rows)
  grid$row <- grid$row[rows]
  grid$valued <- grid$valued[rows]
  grid
}

find_table <- function(grid, job) {
  top <- cell_matrix(grid$cells, seq_len(min(length(grid$row), top_rows)))
  top[is_tag_row(top), ] <- ""
  kinds <- matrix(cell_kind(top, job), nrow(top))
  first <- first_data_row(top, kinds, job)
  table <- read_header(top, kinds, first)
  if (is.null(grid$rest)) {
    body <- slice_body(grid, c(table$between, first:length(grid$row)))
  } else {
    body <- if (length(table$between) == 0L) grid$rest(first)
    if (is.null(body)) {
      return(find_table(grid$whole(), job))
    }
    body$cells <- body$columns
  }
  table <- cut_footer(c(table, body[c("cells", "row")]), job)
  table$footer <- c(table$footer, body$footer)
  check_footer(table$footer, job)
  unpack_first_column(fold_panels(drop_repeated_headers(table, job)))
}

# Rows of tags for machines, and the rows that describe each series of a time-series workbook.
is_tag_row <- function(top) {
  filled <- rowSums(top != "")
  tags <- rowSums(matrix(grepl("^#[a-z]", top), nrow(top)))
  (filled > 1L & tags == filled) | grepl(series_row_words, tolower(top[, 1L]), perl = TRUE)
}

# Tables stacked under the same header are one table, and their titles head its sections.
drop_repeated_headers <- function(table, job) {
  repeats <- unlist(lapply(seq_len(nrow(table$printed)), function(i) {
    rows_equal_to(table$cells, table$printed[i, ])
  }))
  starts <- which(!table$valued) + 1L
  starts <- starts[which(table$valued[starts])]
  check_one_table(table, setdiff(sort(c(starts - 1L, starts)), repeats), job)
  if (length(repeats) == 0L) {
    return(table)
  }
  ends <- which(table$valued & !seq_along(table$valued) %in% repeats)
  gap <- seq_len(min(repeats))
  gap <- gap[gap > max(0L, ends[ends < min(repeats)])]
  titles <- sum(nzchar(join_cells(cell_matrix(table$cells, gap)))) - 1L
  table$first_headings <- utils::tail(table$title, titles)
  slice_body(table, -repeats)
}

rows_equal_to <- function(cells, text) {
  rows <- NULL
  for (j in order(!nzchar(text), is_bare_number(text))) {
    column <- if (is.null(rows)) cells[[j]] else cells[[j]][rows]
    same <- if (is.factor(column)) {
      if (text[[j]] %in% levels(column)) {
        which(as.integer(column) == match(text[[j]], levels(column)))
      }
    } else if (is_bare_number(text[[j]])) {
      which(column == suppressWarnings(as.double(text[[j]])))
    }
    rows <- if (is.null(rows)) same else rows[same]
    if (length(rows) == 0L) {
      return(integer())
    }
  }
  rows
}

# A header that differs from the first begins another table, whose columns may mean other things.
check_one_table <- function(table, rows, job) {
  for (at in utils::head(rows, 60L)) {
    text <- cell_matrix(table$cells, at:min(length(table$row), at + 5L))
    if (is_another_header(table, at, text, job)) {
      abort_file(
        job, "tables", "has more than one table: row {table$row[[at]]} is another header,
        {few(join_cells(text)[[1]])}.",
        i = "Choose one with {.arg rows}, such as {.code rows = 1:{table$row[[at]] - 1L}}."
      )
    }
  }
}

# `text` holds the cells of row `at` and of a few rows below it.
is_another_header <- function(table, at, text, job) {
  kinds <- matrix(cell_kind(text, job), nrow(text))
  if (table$valued[[at]]) {
    return(is_header_row(text, kinds, 1L) && !continues_ages(table, at, text[1L, ]))
  }
  words <- sum(kinds[1L, -seq_len(table$lead)] == cell_kinds[["text"]] &
                 kinds[min(2L, nrow(kinds)), -seq_len(table$lead)] == cell_kinds[["number"]])
  words > 1L || (words > 0L && any(column_role(text[1L, ]) == "age", na.rm = TRUE))
}

# Whether row `at`, whose cells are `text`, has the age after that of the last row of data.
continues_ages <- function(table, at, text) {
  before <- utils::tail(which(table$valued[seq_len(at - 1L)]), 1L)
  labels <- seq_along(text) == table$lead | !is_bare_number(text)
  if (length(before) == 0L) {
    return(FALSE)
  }
  last <- parse_age_labels(cell_matrix(table$cells, before)[labels])
  following <- parse_age_labels(text[labels])$lower
  any(following == group_ends(last) | following == last$lower + 5, na.rm = TRUE)
}

# A long table printed in panels side by side, each with the same header, is laid end to end.
fold_panels <- function(table) {
  used <- which(!table$empty)
  names <- join_cells(t(table$header[, used, drop = FALSE]))
  panels <- sum(names == names[1L])
  size <- length(used) %/% max(panels, 1L)
  if (panels < 2L || size < 2L || !identical(names, rep(names[seq_len(size)], panels))) {
    return(table)
  }
  columns <- matrix(used, size)
  table$cells <- lapply(seq_len(size), function(i) {
    as_cells(unlist(lapply(table$cells[columns[i, ]], function(x) as.character(as_cells(x)))))
  })
  table[c("row", "valued")] <- lapply(table[c("row", "valued")], rep, panels)
  table[c("numeric", "empty")] <- lapply(table[c("numeric", "empty")], `[`, columns[, 1L])
  table$header <- table$spans <- table$header[, columns[, 1L], drop = FALSE]
  table$lead <- 1L
  table
}

# Eurostat packs the keys into the first cell: "A,NR,Y15,DE" under "freq,unit,age,geo\time".
unpack_first_column <- function(table) {
  cells <- table$cells[[1]]
  packed <- nrow(table$header) == 1L && grepl("^\\w+(,\\w+)+\\\\", table$header[[1]])
  if (!packed || !is.factor(cells)) {
    return(table)
  }
  names <- strsplit(table$header[[1]], ",", fixed = TRUE)[[1]]
  parts <- strsplit(levels(cells), ",", fixed = TRUE)
  columns <- lapply(seq_along(names), function(i) {
    labels <- vapply(parts, `[`, character(1), i)
    relabel(cells, replace(labels, is.na(labels), ""))
  })
  table$cells <- c(columns, table$cells[-1L])
  table$header <- table$spans <- matrix(c(names, table$header[-1L]), 1L)
  table[c("numeric", "empty")] <- lapply(table[c("numeric", "empty")], function(flags) {
    c(logical(length(names)), flags[-1L])
  })
  table
}
