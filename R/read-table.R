# Applying, first step: the part of the cells that a layout marks out. A "table" has the rows of its
# header as `printed`, and of its body the `cells`, each `row`'s number and each column's `id`.

column_letters <- function(numbers) {
  letters <- character(length(numbers))
  while (any(numbers > 0L)) {
    letters <- paste0(ifelse(numbers > 0L, LETTERS[(numbers - 1L) %% 26L + 1L], ""), letters)
    numbers <- pmax(numbers - 1L, 0L) %/% 26L
  }
  letters
}

column_number <- function(letters) {
  digits <- utf8ToInt(letters) - 64L
  if (nzchar(letters)) sum(digits * 26^(rev(seq_along(digits)) - 1L)) else NA
}

range_pattern <- "^([A-Z]{0,4})([1-9][0-9]{0,8})?(?::([A-Z]{0,4})([1-9][0-9]{0,8})?)?$"

# The edges of a range such as "A5:K40". Those that it leaves open are 1 or Inf.
range_edges <- function(range) {
  part <- function(group) sub(range_pattern, group, range %||% "", perl = TRUE)
  edges <- list(
    left = column_number(part("\\1")), top = as.double(part("\\2")),
    right = column_number(part("\\3")), bottom = as.double(part("\\4"))
  )
  Map(first_given, edges, c(1, 1, Inf, Inf))
}

move_edges <- function(layout, ...) {
  edges <- utils::modifyList(range_edges(layout$range), list(...))
  layout$range <- sub("Inf$", "", sprintf(
    "%s%.0f:%s%.0f", column_letters(edges$left), edges$top, column_letters(edges$right),
    edges$bottom
  ))
  layout
}

cell_matrix <- function(cells, rows) {
  text <- lapply(cells, function(column) as.character(as_cells(column[rows])))
  matrix(as.character(unlist(text)), length(rows), length(cells))
}

# The distinct cells of each row, in one line.
join_cells <- function(text) {
  vapply(seq_len(nrow(text)), function(i) {
    paste(unique(text[i, nzchar(text[i, ])]), collapse = " ")
  }, character(1))
}

slice_rows <- function(table, rows) {
  table$cells <- lapply(table$cells, `[`, rows)
  table$row <- table$row[rows]
  table
}

# The cells of a large file have their `body` apart from their head.
cut_table <- function(cells, layout) {
  edges <- range_edges(layout$range)
  across <- which(cells$column >= edges$left & cells$column <= edges$right)
  above <- sum(cells$row < edges$top)
  body <- cells$body %||% cells
  table <- list(
    printed = cell_matrix(cells$columns[across], above + seq_len(layout$header)),
    cells = body$columns[across], row = body$row, id = column_letters(cells$column[across])
  )
  if (is.null(cells$body)) {
    table <- slice_rows(table, seq_along(cells$row) > above + layout$header)
  }
  if (any(utils::tail(table$row, 1L) > edges$bottom)) {
    table <- slice_rows(table, table$row <= edges$bottom)
  }
  if (!is.null(layout$rows_left_out)) {
    table <- slice_rows(table, !table$row %in% layout$rows_left_out)
  }
  if (length(table$row) == 0L || length(across) == 0L) {
    refuse(layout, "empty", "has no rows below the header in {layout$range}.")
  }
  table <- join_panels(drop_repeated_headers(table), layout$panels)
  split_outline(split_first_column(table, layout$split), layout$outline)
}

# Tables stacked under the same header are one table. `repeated` is the row of the first repeat.
drop_repeated_headers <- function(table) {
  repeats <- unlist(lapply(which(rowSums(table$printed != "") > 0L), function(i) {
    rows_equal_to(table$cells, table$printed[i, ])
  }))
  if (length(repeats) == 0L || length(unique(repeats)) == length(table$row)) {
    return(table)
  }
  table$repeated <- table$row[[min(repeats)]]
  slice_rows(table, -repeats)
}

rows_equal_to <- function(cells, text) {
  rows <- NULL
  for (j in order(!nzchar(text), is_bare_number(text))) {
    column <- if (is.null(rows)) cells[[j]] else cells[[j]][rows]
    wanted <- if (is.factor(column)) match(text[[j]], levels(column)) else as_number(text[[j]])
    same <- if (!is.na(wanted)) which(unclass(column) == wanted)
    rows <- if (is.null(rows)) same else rows[same]
    if (length(rows) == 0L) {
      return(NULL)
    }
  }
  rows
}

as_number <- function(text) {
  suppressWarnings(as.double(text))
}

# `panels` lists the columns of each panel of a long table. They are laid end to end.
join_panels <- function(table, panels) {
  if (is.null(panels)) {
    return(table)
  }
  at <- matrix(match(unlist(panels), table$id), ncol = length(panels))
  table$cells <- lapply(seq_len(nrow(at)), function(i) {
    as_cells(c(cell_matrix(table$cells[at[i, ]], seq_along(table$row))))
  })
  table$row <- rep(table$row, length(panels))
  table$id <- panels[[1]]
  table$printed <- table$printed[, at[, 1L], drop = FALSE]
  table
}

# A first column that packs several labels becomes one column for each.
split_first_column <- function(table, split) {
  if (is.null(split)) {
    return(table)
  }
  names <- strsplit(table$printed[[1]], split, fixed = TRUE)[[1]]
  parts <- strsplit(levels(table$cells[[1]]), split, fixed = TRUE)
  replace_column(table, 1L, matrix(names, 1L), lapply(seq_along(names), function(i) {
    relabel(table$cells[[1]], first_given(vapply(parts, `[`, character(1), i), ""))
  }))
}

# `outline` lists, for one column, the labels that head its other labels. They become a column of
# their own, and the values beside one of them are the total of the rows below.
split_outline <- function(table, outline) {
  if (is.null(outline)) {
    return(table)
  }
  at <- match(names(outline), table$id)
  labels <- as.character(table$cells[[at]])
  heads <- labels %in% setdiff(outline[[1]], "")
  columns <- as_columns(list(fill_down(labels, heads), replace(labels, heads, "Total")))
  table <- replace_column(table, at, matrix("", nrow(table$printed), 2L), columns)
  valued <- rowSums(cell_matrix(table$cells[-(at + 0:1)], seq_along(heads)) != "") > 0L
  slice_rows(table, valued)
}

# The parts of a column A are A.1, A.2 and so on.
replace_column <- function(table, at, printed, columns) {
  table$cells <- append(table$cells[-at], columns, at - 1L)
  table$id <- append(table$id[-at], paste0(table$id[[at]], ".", seq_along(columns)), at - 1L)
  before <- seq_len(ncol(table$printed)) < at
  table$printed <- cbind(
    table$printed[, before, drop = FALSE], printed, table$printed[, -seq_len(at), drop = FALSE]
  )
  table
}

is_plain_years <- function(cells) {
  is.integer(cells) && !is.factor(cells) && sum(tabulate(cells, 3000L)) == length(cells)
}

all_labels <- function(cells) {
  if (is_plain_years(cells)) {
    return(sprintf("%d", which(tabulate(cells, 3000L) > 0L)))
  }
  levels(drop_unused(as_cells(cells)))
}

# Which of 1 to `count` occur. In a long vector the first few usually show that all do.
are_used <- function(codes, count) {
  used <- tabulate(codes[seq_len(min(length(codes), 5000L))], count) > 0L
  if (all(used) || length(codes) <= 5000L) used else tabulate(codes, count) > 0L
}

drop_unused <- function(cells) {
  used <- are_used(cells, nlevels(cells))
  if (all(used)) cells else relabel(cumsum(used)[cells], levels(cells)[used])
}
