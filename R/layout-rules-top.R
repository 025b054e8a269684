# The rules that find where a table begins, and how many rows its header has.

# The body must begin within this many rows.
top_rows <- 300L

kinds_of <- function(text, layout) {
  matrix(cell_kind(text, layout), nrow(text), ncol(text))
}

# The first rows of the range, as `text` and as `kinds` of cell.
top_of <- function(cells, layout, stated) {
  edges <- range_edges(layout$range)
  rows <- utils::head(which(cells$row >= edges$top & cells$row <= edges$bottom), top_rows)
  text <- cell_matrix(cells$columns[cells$column >= edges$left & cells$column <= edges$right], rows)
  tags <- is_tag_row(text)
  text[tags, ] <- ""
  list(
    text = text, kinds = kinds_of(text, layout), row = cells$row[rows], tags = tags, stated = stated
  )
}

# Rows of tags for machines, and the rows that describe each series of a time-series workbook.
is_tag_row <- function(text) {
  filled <- rowSums(text != "")
  tags <- rowSums(matrix(matches(text, "^#[a-z]"), nrow(text), ncol(text)))
  (filled > 1L & tags == filled) | matches(text[col(text) == 1L], "(?i)^", words("series_row"), "$")
}

top_index <- function(layout, top) {
  match(range_edges(layout$range)$top, top$row)
}

rule_first_row <- rule(
  "titles stand above the first row of numbers",
  "Population\n Updated,45000\n age,people\n 0-14,90\n 15+,410",
  function(layout, top) {
    counts <- rowSums(top$text != "")
    lead <- top$text[cbind(seq_along(counts), max.col(top$text != "", "first"))]
    valued <- has_values(top$text, top$kinds) & !(counts == 2L & matches(lead, "\\p{L}.?:$"))
    # A lone pair such as "Updated, 45000" stands above the header, not in the table.
    following <- which(counts > 0L)[cumsum(counts > 0L) + 1L]
    lone <- counts == 2L & (!valued & counts > 1L)[following] %in% TRUE
    lone[lone] <- !is_any_age(lead[lone])
    is_data <- function(i) isTRUE(valued[i]) && !is_header_row(top, i)
    first <- Find(is_data, which(valued & !lone & counts >= stats::median(counts[valued]) / 2))
    if (is.null(first)) {
      refuse(
        layout, "no_table", "has no table of numbers in its first {length(valued)} row{?s}.",
        i = "It begins {few(utils::head(setdiff(join_cells(top$text), ''), 2L))}.",
        i = "If there is one, place it with {.arg range} and {.arg header}, or give {.arg sep}."
      )
    }
    while (is_data(first - 1L)) {
      first <- first - 1L
    }
    # A total may stand apart, and fill only the first of several panels.
    above <- max(0L, which(counts[seq_len(first - 1L)] > 0L))
    totalled <- is_data(above) && counts[[above]] > 2L && has_word(lead[[above]], "total")
    move_edges(layout, top = top$row[[if (totalled) above else first]])
  }
)

rule_younger_row <- rule(
  "the row of a younger age is data, whatever it holds",
  "age,people\n 0-4,about 90\n 5-14,200\n 15-64,900\n 65+,210",
  function(layout, top) {
    first <- top_index(layout, top)
    while (is_younger_row(top, first)) {
      first <- first - 1L
    }
    move_edges(layout, top = top$row[[first - is_unlabelled_row(top, first - 1L)]])
  }
)

rule_header <- rule(
  "the header is the rows that name the columns of numbers",
  "Population\n ,2010,,2020,\n age,men,women,men,women\n 0-14,93,88,95,90\n 15+,400,410,420,430",
  function(layout, top) {
    first <- top_index(layout, top)
    data <- top$kinds[first:min(length(top$row), first + 30L), , drop = FALSE]
    lead <- which(colSums(data > cell_kinds[["blank"]]) > 0L)[[1]]
    numeric <- colSums(data >= cell_kinds[["mark"]]) > 0L
    numeric[[lead]] <- numeric[[lead]] & !any(numeric[-lead])
    above <- join_split_labels(top$text[seq_len(first - 1L), , drop = FALSE])
    rows <- header_rows(above, numeric, lead)
    start <- if (length(rows) > 0L) max(rows) + 1L else first
    # The second halves of split labels, the names of the first columns, and tags belong to it.
    while (start < first && (top$tags[[start]] || names_stubs(above[start, !numeric]) ||
                               any(above[start, ] != top$text[start, ]))) {
      start <- start + 1L
    }
    from <- min(rows, start)
    from <- from - any(above[from - 1L, ] != top$text[from - 1L, ])
    # So does the row above, if it names the first columns and stands over a later table too.
    again <- colSums(t(top$text) != top$text[max(from - 1L, 1L), ]) == 0L
    from <- from - (from > 1L && sum(again) > 1L && names_stubs(above[from - 1L, !numeric]))
    layout$header <- top$stated$header %||% (start - from)
    move_edges(layout, top = top$row[[place_header(top, from, start, layout$header, lead)]])
  }
)

# A header of a stated `size` ends where the guessed one does, if it fits above that and does not
# then end in a row of data. Otherwise it begins where the guessed one does.
place_header <- function(top, from, start, size, lead) {
  rows <- start - seq_len(size)
  if (!all(rows > 0L) || size == 0L || size == start - from) {
    return(from)
  }
  numbers <- top$kinds[start - 1L, ] == cell_kinds[["number"]] &
    !is_year_label(top$text[start - 1L, ])
  fits <- all(rowSums(top$text[rows, -seq_len(lead), drop = FALSE] != "") > 0L)
  if (fits && (size > start - from || !any(numbers))) start - size else from
}

# Whether each row has a value after its first cell, or a number first and an age range after it.
has_values <- function(text, kinds) {
  lead <- cbind(seq_len(nrow(text)), max.col(kinds > cell_kinds[["blank"]], "first"))
  # In a header "x" is the age, and "000" a unit or the end of a title's "per 1,000".
  value <- kinds >= cell_kinds[["mark"]] & !text %in% c("x", "X", "(x)", "(X)", "000", "'000")
  valued <- rowSums(value & col(text) > lead[, 2L]) > 0L
  aged <- kinds == cell_kinds[["text"]] &
    (!valued & kinds[lead] == cell_kinds[["number"]] & !is_year_label(text[lead]))
  if (any(aged)) {
    aged[aged] <- is_any_age(text[aged])
  }
  (valued | rowSums(aged) == 1L) & !startsWith(text[col(text) == 1L], "# ")
}

# Whether row `i` is a lone value between a column's name and its other values. It has lost its age,
# and must not pass for part of the header.
is_unlabelled_row <- function(top, i) {
  at <- which(top$text[i, ] != "")
  i > 1L && length(at) == 1L && all(
    at > 1L, top$kinds[i + -1:1, at] == cell_kinds[c("text", "number", "number")],
    !is_year_label(top$text[i, at]), !matches(top$text[i, at], "^'?1?[, ]?0{3}$")
  )
}

is_younger_row <- function(top, i) {
  if (i == 1L || sum(nzchar(top$text[i - 1L, ])) < 2L) {
    return(FALSE)
  }
  # A bare age may come before a range, as "0" does before "1-4".
  kinds <- top$kinds[i, ]
  at <- which((top$kinds[i - 1L, ] == kinds | kinds == cell_kinds[["text"]]) & kinds > 0L)
  ends <- group_ends(parse_age_labels(top$text[i - 1L, at]))
  any(ends == parse_age_labels(top$text[i, at])$lower, na.rm = TRUE) && !is_header_row(top, i - 1L)
}

# Whether the numbers in row `i` are years or ages that head their columns.
is_header_row <- function(top, i) {
  row <- top$text[i, ]
  below <- top$text[utils::head(seq_len(nrow(top$text))[-seq_len(i)], 5L), , drop = FALSE]
  worded <- top$kinds[i, ] == cell_kinds[["text"]]
  new <- colSums(below == rep(row, each = nrow(below))) == 0L
  at <- which(top$kinds[i, ] == cell_kinds[["number"]])
  ages <- read_ages(row[worded])$lower
  # Panels side by side have an age each, and then their values.
  panels <- all((which(worded)[!is.na(ages)] + 1L) %in% at)
  if (length(setdiff(ages, NA)) > 2L && !panels) {
    return(TRUE)
  }
  names <- row[new & worded]
  if (any(named_role(names) %in% c("age", "year") & !has_word(names, "total"))) {
    return(!starts_ages(top$text, i, worded))
  }
  # A TFR per 1,000 women looks like a year.
  tfr <- any(has_word(row[worded], "tfr")) & any(is_year_label(top$text[i - 1L, at]))
  possible <- all(length(at) > 0L, any(below != ""), top$kinds[i, ] != cell_kinds[["mark"]], !tfr)
  possible && numbers_head(top$text, i, below, at) && !starts_ages(top$text, i)
}

numbers_head <- function(text, i, below, at) {
  row <- text[i, ]
  # Numbers that each have an age above them are values, unless they number all the columns.
  numbering <- all(row[at] == seq_along(at), nchar(row[-at]) < 2L)
  ages <- sum(is_any_age(unique(text[i - 1L, at])))
  if (min(at) > 1L && !numbering && ages > max(2, 0.6 * length(at))) {
    return(FALSE)
  }
  if (!all(is_year_label(row[at]) | matches(row[at], "^20[0-9]{2}\\.(0[1-9]|1[0-2])$"))) {
    return(is_age_run(as_number(gsub("[()]", "", row[at]))))
  }
  # A row of data may hold a year, or a value that looks like one.
  under <- below[, at][nzchar(below[, at])]
  following <- c(below[seq_len(min(1L, nrow(below))), ], character(length(row)))[seq_along(row)]
  continued <- any(nzchar(row) & row == following) && all(is_bare_number(following[at]))
  !continued && sum(is_any_age(row)) != 1L && !(length(under) > 0L && all(is_year_label(under)))
}

# Whether an age in row `i` is followed by the next ones in the rows below. Its values are then no
# header, even if they happen to run 20, 21, 22.
starts_ages <- function(text, i, among = TRUE) {
  below <- utils::head(which(seq_len(nrow(text)) > i & rowSums(text != "") > 1L), 3L)
  aged <- utils::head(which(is_any_age(text[i, ]) & among), 9L)
  length(below) == 3L && any(vapply(aged, function(at) {
    ages <- read_ages(text[c(i, below), at])
    if (anyNA(ages$lower) || !all(is.na(ages$upper))) {
      return(isTRUE(all(group_ends(ages)[-4L] == ages$lower[-1L])))
    }
    all(diff(ages$lower) == 1) || all(diff(ages$lower) == 5) || all(ages$lower == c(0, 1, 5, 10))
  }, logical(1)))
}

header_rows <- function(above, numeric, lead) {
  over_values <- rowSums(above[, numeric, drop = FALSE] != "")
  if (!any(over_values > 0L)) {
    return(integer())
  }
  main <- max(which(over_values > 0.5 * max(over_values)))
  # One cell over all the columns is a title, unless the labels below repeat and so need what stands
  # above them, even across an empty row.
  repeated <- anyDuplicated(above[main, numeric], incomparables = "") > 0L
  higher <- above[seq_len(main - 1L), , drop = FALSE]
  lines <- join_cells(higher)
  spans <- rowSums(higher[, -seq_len(lead), drop = FALSE] != "") > (!repeated) & !is_note(lines)
  # A unit in the margins of a wide table is that of all its columns.
  inner <- setdiff(which(numeric), max(which(numeric)))
  margins <- which(spans & rowSums(higher[, inner, drop = FALSE] != "") == 0L & length(inner) > 2L)
  spans[margins] <- rowSums(!is.na(describe_labels(lines[margins])[c("per", "scale")])) == 0L &
    !has_word(lines[margins], "unit")
  rows <- seq_len(if (repeated) max(0L, which(nzchar(lines))) else length(lines))
  under <- which(seq_along(over_values) > main & over_values > 1L)
  c(rows[rows > max(0L, rows[!spans[rows]])], main, under)
}
