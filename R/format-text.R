# Text with separators, or with columns aligned by spaces.

# A larger file has its layout found on a head of this many bytes, or more if its lines are long.
head_bytes <- 2^17
max_line_bytes <- 2^22

row_name_pattern <- "^(\"[0-9]+\"|1)[^0-9]"

open_text <- function(input) {
  list(cells = function(sheet = 1L, whole = FALSE) text_cells(input, whole))
}

text_cells <- function(input, whole) {
  bytes <- head_of_text(input)
  size <- file.size(input$path)
  wide <- is_wide_encoding(input$encoding %||% marked_encoding(bytes))
  whole <- any(whole, length(bytes) == size, wide, !is.null(input$rows), all(bytes != as.raw(10L)))
  if (whole && size > 1e9) {
    abort_file(
      input$name, "limit", "is over 1 GB, which only a regular table, not in UTF-16, may be."
    )
  }
  lines <- decode_lines(if (whole) first_bytes(input$path, Inf) else bytes, input, whole)
  head <- c(split_lines(lines$text, seq_along(lines$text), input), lines[-1L])
  c(head, if (!whole) list(rest = function(from) read_rest(head, from, input)))
}

head_of_text <- function(input) {
  for (count in head_bytes * 4^(0:4)) {
    bytes <- first_bytes(input$path, count)
    ends <- which(bytes == as.raw(10L) | bytes == as.raw(13L))
    if (max(diff(c(0, ends, length(bytes)))) > max_line_bytes) {
      abort_file(input$name, "limit", "has a line of over 4 MB, which is the limit.")
    }
    if (length(ends) > 120L || length(bytes) < count) {
      break
    }
  }
  bytes
}

# The cells of `lines`, which stand in the rows `row` of the file.
split_lines <- function(lines, row, input) {
  declared <- matches_in(lines[[1]], "^\"?sep ?= ?\\K[,;\t|:~#! ](?=\"?\\W*$)")
  lines[seq_along(declared)] <- ""
  kept <- is.null(input$rows) | row %in% input$rows
  records <- join_quoted_lines(unquote_lines(lines[kept]), row[kept])
  sep <- input$sep %||% c(declared, guess_separator(records$text))[[1]]
  text <- if (sep == " ") aligned_to_tabs(records, input) else records$text
  columns <- parse_records(text, if (sep == " ") "\t" else sep, input)
  list(columns = columns, row = records$row, column = seq_along(columns), sep = sep)
}

# fread() leaves the doubled quotes of a quoted cell as they are.
undouble_quotes <- function(text) {
  gsub("\"\"", "\"", text, fixed = TRUE)
}

# A spreadsheet that had each line in one cell saves it in quotes.
unquote_lines <- function(lines) {
  filled <- lines[nzchar(lines)]
  if (!all(grepl("^\"([^\"]|\"\")*+\"$", utils::head(filled, 100L), perl = TRUE))) {
    return(lines)
  }
  undouble_quotes(gsub("^\"|\"$", "", lines))
}

count_of <- function(character, text) {
  nchar(text, "bytes") - nchar(gsub(character, "", text, fixed = TRUE), "bytes")
}

# A quoted cell may run over several lines. A quote that opens no such cell is a stray, and goes.
join_quoted_lines <- function(text, row) {
  odd <- which(count_of("\"", text) %% 2L == 1L)
  opens <- grepl("(^|[,;\t|])\"[^\"]*(\"\"[^\"]*)*$", text[odd], perl = TRUE)
  numeric <- cumsum(grepl("[,;\t|]\"?[0-9.]+\"?([,;\t|]|$)", text, perl = TRUE))
  keep <- rep(TRUE, length(text))
  i <- 1L
  while (i <= length(odd)) {
    from <- odd[[i]]
    to <- from
    # The line that closes one cell may open the next, and so have an even number of quotes.
    if (opens[[i]] && i < length(odd) && numeric[[odd[[i + 1L]] - 1L]] == numeric[[from]]) {
      i <- i + 1L
      to <- odd[[i]]
      keep[(from + 1L):to] <- FALSE
    }
    joined <- paste(text[from:to], collapse = " ")
    text[[from]] <- if (to > from) joined else sub("\"([^\"]*)$", "\\1", joined)
    i <- i + 1L
  }
  list(text = text[keep], row = row[keep])
}

commonest <- function(values) {
  distinct <- unique(values)
  distinct[which.max(tabulate(match(values, distinct), length(distinct)))]
}

# The separator that cuts most lines into cells of which one is a number.
guess_separator <- function(lines) {
  top <- utils::head(lines, 30L)
  lines <- utils::head(grep("[0-9]", lines, value = TRUE), 500L)
  lines <- if (length(lines) > 1L) lines[-1L] else lines
  bare <- gsub("\"[^\"]*\"", "0", lines)
  separators <- c("\t", ";", "|", ",")
  scores <- vapply(separators, function(sep) {
    cell <- sprintf("[-+(]?[0-9.:][^%1$s[:alpha:]]*[[:alpha:]]{0,3}[-+0-9]*|NA", sep)
    sum(grepl(sprintf("[%1$s] *(%2$s) *([%1$s]|$)|^[0-9]+[%1$s]", sep, cell), bare, perl = TRUE))
  }, numeric(1))
  spaced <- grepl("\\S +[-0-9.,]*[0-9.] *$", bare, perl = TRUE)
  # Commas that stand only within numbers are their marks, unless they separate a header too.
  within <- spaced & grepl("[0-9],[0-9]", bare) & !grepl("[^0-9],|,[^0-9]", bare) &
    !count_of(",", bare) %in% count_of(",", grep("(^|[^0-9]),\\S|,[^0-9 ]", top, value = TRUE))
  if (sum(within) >= 0.8 * scores[[","]] && any(grepl("[0-9+]  +[0-9]|[0-9] [0-9]+,", bare))) {
    scores[[","]] <- 0
  }
  if (max(scores) <= 0.3 * sum(spaced)) {
    return(if (any(spaced)) " " else ",")
  }
  separators[scores >= 0.5 * max(scores)][[1]]
}

# fread() reports what it skips in warnings, and must be left to finish after one.
quiet_fread <- function(...) {
  warned <- FALSE
  table <- withCallingHandlers(
    data.table::fread(
      ..., header = FALSE, data.table = FALSE, showProgress = FALSE, verbose = FALSE,
      integer64 = "double", logical01 = FALSE, stringsAsFactors = FALSE, nThread = thread_count()
    ),
    warning = function(condition) {
      warned <<- TRUE
      invokeRestart("muffleWarning")
    }
  )
  list(table = table, warned = warned)
}

# Titles and notes break the rules of quoting, which fread() then guesses at. So it gets regular
# lines, with tabs between the cells, and the quotes come off afterwards.
parse_records <- function(text, sep, input) {
  if (length(text) == 0L) {
    abort_file(input$name, "empty", "has nothing in the {.arg rows} that were asked for.")
  }
  quoted <- sprintf("(?<![^%1$s]) *\"(?:[^\"]++|\"\")*+\" *(?![^%1$s])(*SKIP)(*FAIL)|[%1$s]", sep)
  text <- chartr("\t\001", " \t", gsub(quoted, "\001", text, perl = TRUE))
  fields <- count_of("\t", text) + 1L
  width <- max(fields, 2L)
  check_shape(length(text), width, input)
  # write.table() leaves the header one cell short where it writes row names.
  if (fields[[1]] == width - 1L && grepl(row_name_pattern, text[2L])) {
    text[[1]] <- paste0("\t", text[[1]])
    fields[[1]] <- width
  }
  lines <- paste0("x\t", text, strrep("\t", width - fields), "\n", collapse = "")
  read <- or_damaged(quiet_fread(
    text = lines, sep = "\t", quote = "", colClasses = "character", na.strings = "",
    encoding = "UTF-8"
  ), input)
  if (!identical(dim(read$table), c(length(text), width + 1L))) {
    abort_file(
      input$name, "layout", "cannot be cut into cells.", i = "Give its separator as {.arg sep}."
    )
  }
  unquote <- function(cells) undouble_quotes(sub("^\"(.*)\"$", "\\1", cells, perl = TRUE))
  as_columns(as.list(read$table)[-1L], unquote)
}
