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
  if (is.null(grid$path)) {
    body <- slice_body(grid, c(table$between, first:length(grid$row)))
  } else {
    body <- if (length(table$between) == 0L) read_rest(grid, first, job)
    if (is.null(body)) {
      return(find_table(text_grid(grid$path, job, whole = TRUE), job))
    }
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

first_data_row <- function(top, kinds, job) {
  filled <- kinds > cell_kinds[["blank"]]
  counts <- rowSums(filled)
  lead <- max.col(filled, "first")
  # In a header "x" is the age, and "000" a unit or the end of a title's "per 1,000".
  value <- kinds >= cell_kinds[["mark"]] & !tolower(top) %in% c("x", "(x)", "000", "'000")
  valued <- rowSums(value & col(top) > lead) > 0L | leads_with_value(top, kinds)
  valued <- valued & !startsWith(top[, 1L], "# ")
  # A lone pair such as "Updated, 45000" stands above the header, not in the table.
  following <- which(counts > 0L)[cumsum(counts > 0L) + 1L]
  lone <- counts == 2L & (!valued & counts > 1L)[following] %in% TRUE &
    !is_age_label(top[cbind(seq_along(lead), lead)])
  is_data <- function(i) isTRUE(valued[i]) && !is_header_row(top, kinds, i)
  first <- Find(is_data, which(valued & !lone & counts >= stats::median(counts[valued]) / 2))
  if (is.null(first)) {
    abort_file(
      job, "no_table", "has no table of numbers in its first {nrow(top)} row{?s}.",
      i = "It begins {few(utils::head(setdiff(join_cells(top), ''), 2L))}.",
      i = "If there is one, give its {.arg rows} or the separator {.arg sep}."
    )
  }
  while (is_data(first - 1L) || is_younger_row(top, kinds, first)) {
    first <- first - 1L
  }
  first
}

# Whether the row above row `i` holds the age group before it, whatever stands in place of values.
is_younger_row <- function(top, kinds, i) {
  if (i == 1L || sum(nzchar(top[i - 1L, ])) < 2L) {
    return(FALSE)
  }
  # A bare age may come before a range, as "0" does before "1-4".
  at <- which((kinds[i - 1L, ] == kinds[i, ] | kinds[i, ] == cell_kinds[["text"]]) & top[i, ] != "")
  ends <- group_ends(parse_age_labels(top[i - 1L, at]))
  any(ends == parse_age_labels(top[i, at])$lower, na.rm = TRUE) &&
    !is_header_row(top, kinds, i - 1L)
}

# The first column is one of labels, unless it has numbers and an age range stands to its right.
leads_with_value <- function(top, kinds) {
  lead <- cbind(seq_len(nrow(top)), max.col(kinds > cell_kinds[["blank"]], "first"))
  leads <- kinds[lead] == cell_kinds[["number"]] & !is_year_label(top[lead])
  aged <- kinds == cell_kinds[["text"]] & leads
  aged[aged] <- is_age_label(top[aged])
  rowSums(aged) == 1L
}

# Whether the numbers in row `i` are years or ages that head their columns.
is_header_row <- function(top, kinds, i) {
  below <- top[utils::head(seq_len(nrow(top))[-seq_len(i)], 5L), , drop = FALSE]
  new <- colSums(below == rep(top[i, ], each = nrow(below))) == 0L
  if (any(column_role(top[i, new & kinds[i, ] == cell_kinds[["text"]]]) %in% c("age", "year"))) {
    return(TRUE)
  }
  groups <- parse_age_labels(top[i, kinds[i, ] == cell_kinds[["text"]]])$lower
  if (length(setdiff(groups, NA)) > 2L) {
    return(TRUE)
  }
  at <- which(kinds[i, ] == cell_kinds[["number"]])
  length(at) > 0L && !any(kinds[i, ] == cell_kinds[["mark"]]) && !starts_ages(top[i, ], below) &&
    numbers_head(top, i, below, at)
}

numbers_head <- function(top, i, below, at) {
  # Numbers that each have an age above them are values, unless they number all the columns.
  if (min(at) > 1L && sum(is_age_label(unique(top[i - 1L, at]))) > max(2, 0.6 * length(at))) {
    return(FALSE)
  }
  if (all(is_year_label(top[i, at]))) {
    return(heads_years(top[i, ], below, at))
  }
  is_age_run(suppressWarnings(as.double(gsub("[()]", "", top[i, at]))))
}

# Whether an age in `row` is followed by the next ones in the rows `below`. Its values are then no
# header, even if they happen to run 20, 21, 22.
starts_ages <- function(row, below) {
  if (nrow(below) < 3L) {
    return(FALSE)
  }
  any(vapply(which(is_age_label(row)), function(at) {
    ages <- parse_age_labels(c(row[[at]], below[1:3, at]))
    if (anyNA(ages$lower) || !all(is.na(ages$upper))) {
      isTRUE(all(group_ends(ages)[-4L] == ages$lower[-1L]))
    } else {
      all(diff(ages$lower) == 1) || all(diff(ages$lower) == 5) || all(ages$lower == c(0, 1, 5, 10))
    }
  }, logical(1)))
}

# A row of data may hold a year, or a value that looks like one, in its columns `at`.
heads_years <- function(row, below, at) {
  under <- below[, at][nzchar(below[, at])]
  following <- c(below[seq_len(min(1L, nrow(below))), ], character(length(row)))[seq_along(row)]
  continued <- any(nzchar(row) & row == following) && all(is_bare_number(following[at]))
  !continued && sum(is_age_label(row)) != 1L && !(length(under) > 0L && all(is_year_label(under)))
}

is_age_run <- function(numbers) {
  numbers <- numbers[!is.na(numbers)]
  steps <- diff(numbers)
  length(numbers) >= 3L && all(numbers * 2 == round(numbers * 2) & numbers < 1000) &&
    mean(steps == 1 | steps == 5 | (steps == 4 & numbers[-1L] == 5)) >= 0.75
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
    kinds <- matrix(cell_kind(text, job), nrow(text))
    valued <- table$valued[[at]]
    words <- sum(kinds[1L, -seq_len(table$lead)] == cell_kinds[["text"]] &
                   kinds[min(2L, nrow(kinds)), -seq_len(table$lead)] == cell_kinds[["number"]])
    named <- words > 0L && any(column_role(text[1L, ]) == "age", na.rm = TRUE)
    if (if (valued) is_header_row(text, kinds, 1L) else words > 1L || named) {
      abort_file(
        job, "tables", "has more than one table: row {table$row[[at]]} is another header,
        {few(join_cells(text)[[1]])}.",
        i = "Choose one with {.arg rows}, such as {.code rows = 1:{table$row[[at]] - 1L}}."
      )
    }
  }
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
