# The rows above the first row of data: which are titles, which the header, and what spans what.

read_header <- function(top, kinds, first) {
  data <- kinds[first:min(nrow(top), first + 30L), , drop = FALSE]
  lead <- which(colSums(data > cell_kinds[["blank"]]) > 0L)[[1]]
  numeric <- colSums(data >= cell_kinds[["mark"]]) > 0L
  numeric[[lead]] <- numeric[[lead]] & !any(numeric[-lead])
  printed <- top[seq_len(first - 1L), , drop = FALSE]
  above <- join_split_labels(printed)
  rows <- header_rows(above, numeric, lead)
  start <- if (length(rows) > 0L) max(rows) + 1L else first
  header <- above[rows, , drop = FALSE]
  titles <- setdiff(seq_len(start - 1L), rows)
  # A corner cell in a row of its own, or in a title's row, may still name the first column.
  corner <- c(start[start < first], utils::tail(titles, 1L))
  corner <- corner[vapply(corner, function(i) names_stubs(above[i, !numeric]), logical(1))]
  if (length(corner) > 0L && length(rows) > 0L) {
    named <- !numeric & nzchar(above[corner[[1]], ]) & (corner[[1]] == start | header[1L, ] == "")
    header[, named] <- ""
    header[nrow(header), named] <- above[corner[[1]], named]
    start <- max(start, corner[[1]] + 1L)
  }
  header <- header[!is_numbering(header), , drop = FALSE]
  list(
    title = setdiff(join_cells(above[titles, , drop = FALSE]), ""), header = header,
    spans = fill_spans(header, lead), printed = printed[rows, , drop = FALSE], lead = lead,
    between = setdiff(which(rowSums(above != "") > 0L), seq_len(start - 1L))
  )
}

names_stubs <- function(text) {
  any(column_role(text) %in% c("age", "year", "sex", "country")) ||
    any(grepl("\\((Labels|Codes)\\)$", text))
}

# "Under" above "20", and "40 and" above "over", are one label each.
join_split_labels <- function(above) {
  dangling <- "^(all|under|less than)$|^[0-9]+( years)? ?(and|or|to|-)$"
  for (i in seq_len(max(nrow(above) - 1L, 0L))) {
    split <- grepl(dangling, fold_text(above[i, ])) & nzchar(above[i + 1L, ])
    split <- split & (tolower(above[i, ]) != "all" | grepl("^age", tolower(above[i + 1L, ])))
    # The whole label goes to the row that holds the other labels.
    to <- if (sum(nzchar(above[i, ])) >= sum(nzchar(above[i + 1L, ]))) i else i + 1L
    above[to, split] <- paste(above[i, split], above[i + 1L, split])
    above[2L * i + 1L - to, split] <- ""
  }
  above
}

header_rows <- function(above, numeric, lead) {
  over_values <- rowSums(above[, numeric, drop = FALSE] != "")
  if (!any(over_values > 0L)) {
    return(integer())
  }
  main <- max(which(over_values > 0.5 * max(over_values)))
  repeated <- anyDuplicated(above[main, numeric], incomparables = "") > 0L
  under <- which(seq_along(over_values) > main & over_values > 1L)
  c(spanning_rows(above[seq_len(main - 1L), , drop = FALSE], lead, repeated), main, under)
}

# The last rows of `above` that span the columns. One cell over them all is a title, unless the
# labels below are `repeated` and so need what stands above them, even across an empty row.
spanning_rows <- function(above, lead, repeated) {
  text <- join_cells(above)
  beyond <- rowSums(above[, -seq_len(lead), drop = FALSE] != "")
  spans <- beyond > as.integer(!repeated) & !is_note(text)
  rows <- seq_len(if (repeated) max(0L, which(nzchar(text))) else length(text))
  rows[rows > max(0L, rows[!spans[rows]])]
}

# The row that numbers the columns of a printed table.
is_numbering <- function(header) {
  vapply(seq_len(nrow(header)), function(i) {
    numbers <- gsub("[()]", "", header[i, nzchar(header[i, ])])
    nrow(header) > 1L && nzchar(header[i, 1L]) && all(numbers == seq_along(numbers))
  }, logical(1))
}

# A merged cell is stored in its first column only. It spans those to its right that have a label
# further down, until the cell above it ends.
fill_spans <- function(header, lead) {
  columns <- seq_len(ncol(header))
  parent <- rep(1L, ncol(header))
  for (i in seq_len(max(nrow(header) - 1L, 0L))) {
    below <- join_cells(t(header[-seq_len(i), , drop = FALSE]))
    row <- centre_spans(header[i, ], below, lead)
    # The name of the first column spans nothing, unless the table is in panels that repeat it.
    panels <- below[[lead]] %in% setdiff(below[-seq_len(lead)], "")
    starts <- !duplicated(parent) | (columns == lead + 1L & !panels)
    from <- cummax(ifelse(nzchar(row) | starts, columns, 0L))
    header[i, ] <- ifelse(nzchar(below), row[from], row)
    parent <- cumsum(c(TRUE, diff(parent) != 0L | header[i, -1L] != header[i, -ncol(header)]))
  }
  header
}

# Where the labels below repeat in blocks with one cell above each, that cell spans its whole block
# even if it was typed over the middle.
centre_spans <- function(row, below, lead) {
  inside <- which(nzchar(below) & below %in% below[duplicated(below)] & seq_along(row) > lead)
  block <- cumsum(below[inside] == below[inside[1L]])
  typed <- nzchar(row[inside])
  if (length(inside) > 0L && identical(block[typed], seq_len(max(block)))) {
    row[inside] <- row[inside][typed][block]
  }
  row
}
