# First stage of the reader: from a path to a plain file of text, or a workbook.

# The most bytes that a file may hold, once unpacked.
max_file_bytes <- function() {
  check_number(getOption("fertilis.max_bytes", 4e9), above = 0, arg = "fertilis.max_bytes")
}

max_columns <- 20000
max_cells <- 5e8

# Tables of numbers pack to a tenth or so. Far beyond that, a large file is made to exhaust memory.
max_packing <- 300

file_signatures <- list(
  packed = c(0x1f, 0x8b), packed = c(0x42, 0x5a, 0x68, 0x39), packed = c(0xfd, 0x37, 0x7a, 0x58),
  zip = c(0x50, 0x4b, 0x03, 0x04), xls = c(0xd0, 0xcf, 0x11, 0xe0), pdf = c(0x25, 0x50, 0x44, 0x46)
)

starts_with_bytes <- function(bytes, start) {
  length(bytes) >= length(start) && all(bytes[seq_along(start)] == as.raw(start))
}

first_bytes <- function(path, count) {
  connection <- file(path, "rb", raw = TRUE)
  on.exit(close(connection))
  readBin(connection, "raw", min(count, file.size(path)))
}

# The value of `code`, which calls a library. Its errors and warnings mean a damaged file.
or_damaged <- function(code, job) {
  value <- tryCatch(code, error = identity, warning = identity)
  if (inherits(value, "fertilis_error")) {
    stop(value)
  }
  if (inherits(value, "condition")) {
    cause <- substr(iconv(conditionMessage(value), "UTF-8", "UTF-8", sub = "?"), 1L, 200L)
    abort_file(job, "file", "cannot be opened: it is damaged, cut short or locked.", x = "{cause}")
  }
  value
}

check_size <- function(bytes, job, packed = Inf) {
  limit <- max_file_bytes()
  if (bytes > limit) {
    abort_file(
      job, "limit", "is too large: it holds more than {format(limit / 1e6)} MB.",
      i = "Split it, or raise the limit with {.code options(fertilis.max_bytes = )}."
    )
  }
  if (bytes > max(5e7, max_packing * packed)) {
    abort_file(
      job, "limit", "unpacks to over {max_packing} times its size, the limit for a packed file.",
      i = "If you trust it, unpack it yourself."
    )
  }
}

check_shape <- function(rows, columns, job) {
  if (columns > max_columns || as.double(rows) * columns > max_cells) {
    abort_file(
      job, "limit", "is too large: it has {rows} row{?s} of up to {columns} column{?s}.",
      i = "The limits are {max_columns} columns and {max_cells / 1e6} million cells."
    )
  }
}

# The `path` of the unpacked file, and its `format`: "text", "xls" or "xlsx".
open_file <- function(job) {
  if (!utils::file_test("-f", job$file)) {
    fertilis_abort("file", c(
      "There is no file {.file {job$file}}.",
      i = if (grepl("^[a-z]+://", job$file)) "Download it first, and give the path of the copy."
    ))
  }
  path <- normalizePath(job$file)
  for (layer in 1:3) {
    check_size(file.size(path), job)
    start <- or_damaged(first_bytes(path, 8L), job)
    known <- vapply(file_signatures, starts_with_bytes, logical(1), bytes = start)
    format <- c(names(file_signatures)[known], "text")[[1]]
    if (format == "zip") {
      members <- or_damaged(utils::unzip(path, list = TRUE), job)
      if (any(grepl("^xl/workbook.*xml$", members$Name, useBytes = TRUE))) {
        check_workbook_size(path, members, job)
        return(list(path = path, format = "xlsx"))
      }
      path <- unzip_member(path, members, job)
    } else if (format == "packed") {
      path <- unpack_stream(path, start, job)
    } else if (format == "pdf") {
      abort_format(job, "a PDF document")
    } else {
      return(list(path = path, format = format))
    }
  }
  abort_file(job, "limit", "is an archive within archives.", i = "Unpack it yourself.")
}

abort_format <- function(job, what, hint = "Save the table as CSV, xls or xlsx.") {
  abort_file(job, "format", "is {what}, not a table that can be read.", i = hint)
}

scratch_file <- function(job) {
  path <- tempfile("fertilis")
  job$scratch <- c(job$scratch, path)
  path
}

# Copies in pieces, so that the limits hold whatever size the archive claims.
copy_stream <- function(source, packed, job) {
  force(source)
  on.exit(close(source))
  path <- scratch_file(job)
  target <- file(path, "wb")
  on.exit(close(target), add = TRUE)
  size <- 0
  while (length(piece <- readBin(source, "raw", 2^22)) > 0L) {
    size <- size + length(piece)
    check_size(size, job, packed)
    writeBin(piece, target)
  }
  path
}

unpack_stream <- function(path, start, job) {
  plain <- or_damaged(copy_stream(gzfile(path, "rb"), file.size(path), job), job)
  if (start[[1]] == as.raw(0x1f)) {
    # gzip ends on the unpacked size. R reads a stream that was cut short without complaint.
    connection <- file(path, "rb", raw = TRUE)
    on.exit(close(connection))
    seek(connection, max(0, file.size(path) - 4))
    last <- as.integer(readBin(connection, "raw", 4L))
    if (sum(last * 256^(seq_along(last) - 1L)) > file.size(plain)) {
      abort_file(job, "file", "is cut short or damaged.", i = "Download it again.")
    }
  }
  plain
}

unzip_member <- function(path, members, job) {
  names <- iconv(members$Name, "UTF-8", "UTF-8", sub = "?")
  if (any(names %in% c("content.xml", "[Content_Types].xml"))) {
    abort_format(job, "an office document of another kind than xls or xlsx")
  }
  files <- which(!grepl("/$|^__MACOSX|(^|/)\\.", names))
  aside <- grepl("meta_?data|read_?me|licen[cs]e|\\.(pdf|html?|xml|json)$", tolower(names))
  chosen <- if (length(files) > 1L) files[!aside[files]] else files
  if (!is.null(job$member)) {
    chosen <- which(names == job$member | basename(names) == job$member)
  }
  if (length(chosen) != 1L) {
    abort_file(
      job, "member", "is an archive of {length(files)} file{?s}: {few(names[files])}.",
      i = "Choose one with {.arg member}."
    )
  }
  check_size(members$Length[[chosen]], job, file.size(path))
  job$name <- basename(names[[chosen]])
  or_damaged(copy_stream(unz(path, members$Name[[chosen]], "rb"), file.size(path), job), job)
}

byte_order_marks <- list(
  "UTF-8" = c(0xef, 0xbb, 0xbf), "UTF-32LE" = c(0xff, 0xfe, 0, 0), "UTF-32BE" = c(0, 0, 0xfe, 0xff),
  "UTF-16LE" = c(0xff, 0xfe), "UTF-16BE" = c(0xfe, 0xff)
)

# The encoding that the bytes themselves show, or NULL.
marked_encoding <- function(bytes) {
  marked <- vapply(byte_order_marks, starts_with_bytes, logical(1), bytes = bytes)
  if (any(marked)) {
    return(names(byte_order_marks)[marked][[1]])
  }
  zeros <- which(utils::head(bytes, 2000L) == as.raw(0L))
  if (length(zeros) > min(length(bytes), 2000L) / 4) {
    if (mean(zeros %% 2L) < 0.5) "UTF-16LE" else "UTF-16BE"
  }
}

unprinted_characters <- paste0("[", intToUtf8(c(0x1a, 0xad, 0x200b, 0xfeff, 0xfffe, 0xffff)), "]")

# Lines of UTF-8 text. With `whole = FALSE` the bytes may end within a line, which is left off.
decode_lines <- function(bytes, job, whole = TRUE) {
  encoding <- job$encoding %||% marked_encoding(bytes)
  if (is_wide_encoding(encoding)) {
    text <- or_damaged(iconv(list(bytes), encoding, "UTF-8", sub = "?"), job)
    encoding <- "UTF-8"
  } else {
    zeros <- grepRaw(as.raw(0L), bytes, fixed = TRUE)
    if (length(zeros) > 0L && any(bytes[zeros:length(bytes)] != as.raw(0L))) {
      abort_format(job, "a binary file (it holds NUL bytes)")
    }
    text <- rawToChar(bytes)
  }
  text <- gsub("\r\n?", "\n", text, perl = TRUE, useBytes = TRUE)
  lines <- strsplit(text, "\n", fixed = TRUE, useBytes = TRUE)[[1]]
  lines <- to_utf8(if (whole) lines else lines[-length(lines)], job, encoding)
  lines <- gsub(unprinted_characters, "", lines, perl = TRUE)
  check_is_table(lines, job)
  lines
}

is_wide_encoding <- function(encoding) {
  isTRUE(grepl("^(UTF-?(16|32)|UCS)", toupper(encoding)))
}

# Text that is not valid UTF-8 is taken as Windows-1252, line by line, since files get joined.
to_utf8 <- function(text, job, encoding = job$encoding) {
  if (!is.null(encoding) && encoding != "UTF-8") {
    return(iconv(text, encoding, "UTF-8", sub = "?"))
  }
  legacy <- !validUTF8(text)
  if (any(legacy)) {
    mixed <- any(grepl("[\\xc2-\\xf4]", text[!legacy], perl = TRUE, useBytes = TRUE))
    text[legacy] <- if (mixed) mend_stray_bytes(text[legacy]) else from_windows(text[legacy])
    add_note(job, "The text is not UTF-8 and was read as Windows-1252 (`encoding` overrides).")
  }
  Encoding(text) <- "UTF-8"
  text
}

from_windows <- function(text) {
  iconv(text, "CP1252", "UTF-8", sub = "?")
}

# In a file that is otherwise UTF-8, only the bytes at fault are Windows-1252.
mend_stray_bytes <- function(text) {
  bytes <- as.raw(128:255)
  letters <- stats::setNames(from_windows(as.list(bytes)), paste0("<", bytes, ">"))
  rewrite(iconv(text, "UTF-8", "UTF-8", sub = "byte"), letters)
}

check_is_table <- function(lines, job) {
  filled <- grep("\\S", utils::head(lines, 1000L), value = TRUE)
  if (length(filled) == 0L) {
    abort_file(job, "empty", "is empty.")
  }
  start <- tolower(substr(paste(utils::head(filled, 20L), collapse = " "), 1L, 2000L))
  if (grepl("^\\s*<", start) && grepl("<(!doctype html|html|head|body|table|script)", start)) {
    abort_format(job, "a web page (HTML)", paste(
      "A site that wants you to log in sends such a page in place of the data. Download the file",
      "again from a browser, or save the table as CSV."
    ))
  }
  others <- c(
    "XML" = "^\\s*<\\?xml", "JSON" = "^\\s*(\\[\\s*)?\\{\\s*\"",
    "a PC-Axis file" = "^(charset|axis-version)=", "a Git LFS pointer" = "^version \\S*git-lfs"
  )
  found <- vapply(others, grepl, logical(1), start, perl = TRUE)
  if (any(found)) {
    abort_format(job, names(others)[found][[1]])
  }
}
