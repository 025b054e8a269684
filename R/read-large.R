# The fast path: a large file has its layout found on its head, and the rest read in one pass.

# The rows of a large file from row `first` of its head on, or NULL if it is not regular enough.
read_rest <- function(grid, first, job) {
  sample <- lapply(grid$cells, function(cells) as.character(cells[first:length(cells)]))
  plain <- vapply(sample, is_plain_numeric, logical(1)) & is.null(job$decimal)
  skip <- grid$row[[first]] - 1L
  read <- tryCatch(quiet_fread(
    file = grid$path, skip = skip, sep = job$separator, dec = ".", blank.lines.skip = FALSE,
    colClasses = list(character = which(!plain)),
    na.strings = c("", intersect(c("NA", "."), unlist(sample[plain])))
  ), error = function(condition) NULL)
  if (is.null(read$table) || ncol(read$table) != length(sample)) {
    return(NULL)
  }
  footer <- if (read$warned) lines_after(grid$path, skip + nrow(read$table), job) else character()
  if (is.null(footer)) {
    return(NULL)
  }
  decode <- function(text) undouble_quotes(to_utf8(text, job))
  cells <- lapply(unname(as.list(read$table)), function(column) {
    if (is.numeric(column)) column else as_cells(column, decode)
  })
  same <- mapply(agrees_with_head, cells, sample, MoreArgs = list(sep = job$separator))
  if (all(same)) {
    list(cells = cells, row = seq.int(skip + 1L, length.out = nrow(read$table)), footer = footer)
  }
}

# fread() stops at the first line of another shape. Returns what follows `count` lines if it is a
# few notes, and NULL if it may be more of the table.
lines_after <- function(path, count, job) {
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
  lines <- to_utf8(strsplit(rawToChar(rest), "\r?\n", useBytes = TRUE)[[1]], job)
  valued <- grepl(sprintf("[%1$s]\"?[-0-9.,]+\"?([%1$s]|$)", job$separator), lines) &
    !is_note(lines)
  if (!any(valued)) lines
}

# Numbers that can be read in one way only, and are not codes with a leading zero.
is_plain_numeric <- function(text) {
  text <- setdiff(text, c("", "NA", "."))
  pointed <- grep(".", text, fixed = TRUE, value = TRUE)
  all(grepl("^(-?(0|[1-9][0-9]*)(\\.[0-9]+)?([eE][-+]?[0-9]+)?|Inf)$", text)) &&
    length(text) > 0L && (length(pointed) == 0L || !all(is_ambiguous_number(pointed)))
}

agrees_with_head <- function(column, sample, sep) {
  start <- column[seq_along(sample)]
  if (is.factor(column)) {
    return(isTRUE(all(as.character(start) == sample | sample %in% c("NA", "."))))
  }
  # Points that first appear further down could be marks of thousands.
  surprise <- is.double(column) && sep != "," && !any(grepl("[.I]", sample))
  !surprise && isTRUE(all.equal(as.double(start), suppressWarnings(as.double(sample))))
}
