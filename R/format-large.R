# The fast path: a large text file has its layout found on its head, and the rest read in one pass.

# The rows from row `from` of the `head` on, or NULL if the file is not regular enough.
read_rest <- function(head, from, input) {
  sample <- lapply(head$columns, function(cells) as.character(cells[from:length(cells)]))
  plain <- vapply(sample, is_plain_numeric, logical(1)) & !identical(input$decimal, ",")
  skip <- head$row[[from]] - 1L
  read <- tryCatch(quiet_fread(
    file = input$path, skip = skip, sep = head$sep, dec = ".", blank.lines.skip = FALSE,
    colClasses = list(character = which(!plain)),
    na.strings = c("", intersect(c("NA", "."), unlist(sample[plain])))
  ), error = function(condition) NULL)
  if (is.null(read$table) || ncol(read$table) != length(sample)) {
    return(NULL)
  }
  count <- nrow(read$table)
  footer <- if (read$warned) lines_after(input$path, skip + count, head) else character()
  if (is.null(footer)) {
    return(NULL)
  }
  columns <- unname(as.list(read$table))
  text <- !vapply(columns, is.numeric, logical(1))
  columns[text] <- as_columns(columns[text], function(cells) {
    undouble_quotes(decode_text(cells, head$encoding)$text)
  })
  if (all(mapply(agrees_with_head, columns, sample, MoreArgs = list(sep = head$sep)))) {
    list(columns = columns, row = (skip + 1L):(skip + count), footer = footer)
  }
}

# fread() stops at the first line of another shape. Returns what follows `count` lines if it is a
# few notes, and NULL if it may be more of the table.
lines_after <- function(path, count, head) {
  connection <- file(path, "rb", raw = TRUE)
  on.exit(close(connection))
  while (count > 0) {
    piece <- readBin(connection, "raw", 2^22)
    ends <- grepRaw(as.raw(10L), piece, fixed = TRUE, all = TRUE)
    if (length(ends) == 0L) {
      return(NULL)
    }
    count <- count - length(ends)
  }
  rest <- c(piece[-seq_len(ends[[length(ends) + count]])], readBin(connection, "raw", head_bytes))
  if (length(rest) >= head_bytes || any(rest == as.raw(0L))) {
    return(NULL)
  }
  lines <- decode_text(strsplit(rawToChar(rest), "\r?\n", useBytes = TRUE)[[1]], head$encoding)$text
  # A note that ends on a number, as "Source: made up,2020" does, begins with a word and a colon.
  valued <- grepl(sprintf("[%1$s]\"?[-0-9.,]+\"?([%1$s]|$)", head$sep), lines) &
    !grepl("^\\W*[[:alpha:] ]+:", lines)
  if (!any(valued)) lines
}

# Numbers that can be read in one way only, and are not codes with a leading zero.
is_plain_numeric <- function(text) {
  text <- setdiff(text, c("", "NA", "."))
  pointed <- grep(".", text, fixed = TRUE, value = TRUE)
  thousands <- grepl("^-?[1-9][0-9]{0,2}\\.[0-9]{3}$", pointed)
  all(grepl("^(-?(0|[1-9][0-9]*)(\\.[0-9]+)?([eE][-+]?[0-9]+)?|Inf)$", text)) &&
    length(text) > 0L && (length(pointed) == 0L || !all(thousands))
}

agrees_with_head <- function(column, sample, sep) {
  start <- column[seq_along(sample)]
  if (is.factor(column)) {
    return(isTRUE(all(as.character(start) == sample | sample %in% c("NA", "."))))
  }
  # Points that first appear further down could be marks of thousands.
  surprise <- is.double(column) && sep != "," && !any(grepl("[.I]", sample))
  typed <- suppressWarnings(as.double(sample))
  !surprise && identical(is.na(start), is.na(typed)) &&
    all(start == typed | abs(start - typed) <= 1e-12 * abs(typed), na.rm = TRUE)
}
