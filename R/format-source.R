# From a file to cells. A format is a function `open_*(input)`, named in `open_format()`. It returns
# the names of its `sheets`, if it has any, and a function `cells(sheet, whole)`; format-cells.R
# says what cells are. An "input" is a list of the file's `name`, the `path` of its unpacked bytes,
# a `scratch` folder, and what the user stated: `member`, `sep`, `encoding`, `decimal` and `rows`.

# Calls `use()` with the opened file, whose scratch files last until it returns.
with_source <- function(file, how, use) {
  with_input(file, how, function(input) {
    use(c(input[c("name", "format")], list(member = input$member), open_format(input)))
  })
}

open_format <- function(input) {
  open <- switch(input$format,
    text = open_text, xls = open_excel, xlsx = open_excel, ods = open_ods, px = open_px,
    json = open_json, rds = open_data, dta = open_data, sav = open_data
  )
  open(input)
}

with_input <- function(file, how, use) {
  if (!utils::file_test("-f", file)) {
    fertilis_abort("file", c(
      "There is no file {.file {file}}.",
      i = if (grepl("^[a-z]+://", file)) "Download it first, and give the path of the copy."
    ))
  }
  input <- c(list(name = basename(file), path = normalizePath(file), scratch = tempfile()), how)
  dir.create(input$scratch)
  on.exit(unlink(input$scratch, recursive = TRUE))
  for (layer in 1:4) {
    check_size(file.size(input$path), input)
    input$format <- detect_format(input)
    if (!input$format %in% c("zip", "gzip", "bzip2", "xz")) {
      return(use(input))
    }
    input <- if (input$format == "zip") unpack_zip(input) else unpack_stream(input)
    input$checked <- TRUE
  }
  abort_file(input$name, "limit", "is an archive within archives.", i = "Unpack it yourself.")
}

# How each binary format begins, in hexadecimal.
binary_signatures <- c(
  gzip = "1f8b", bzip2 = "425a683.314159", xz = "fd377a58", zip = "504b0304", xls = "d0cf11e0",
  rds = "580a0000000[23]|420a0[23]000000|410a3[23]0a", sav = "24464c3[23]",
  dta = "3c73746174615f647461|(6[6-9a-f]|7[0-3])0[12]01",
  "a PDF document" = "25504446", "an R workspace (use load() on it)" = "5244[45][18]3[23]0a"
)

# How each text format begins, in lower case. The first that fits counts.
text_signatures <- c(
  html = "(?s)(?=<).*<(!doctype html|html|head|body|table|script)", json = "(\\[\\s*)?\\{\\s*\"",
  px = "(?s)[-a-z]+ *=.*\\b(axis-version|charset|codepage|matrix|stub|subject-code|title) *= *\"",
  XML = "<\\?xml", "a Git LFS pointer" = "version \\S*git-lfs"
)

# The content decides, never the file's extension.
detect_format <- function(input) {
  start <- or_damaged(first_bytes(input$path, 2000L), input)
  begins <- function(signatures, text) {
    names(signatures)[vapply(sprintf("^\\s*(%s)", signatures), grepl, NA, text, perl = TRUE)]
  }
  ascii <- rawToChar(start[start > as.raw(0L) & start < as.raw(128L)])
  format <- c(
    begins(binary_signatures, paste(utils::head(start, 12L), collapse = "")),
    begins(text_signatures, sub("^```\\w*", "", tolower(ascii))), "text"
  )[[1]]
  if (format == "html") {
    abort_format(input, "a web page (HTML)", paste(
      "A site that wants you to log in sends such a page in place of the data. Download the file",
      "again from a browser, or save the table as CSV."
    ))
  }
  # The formats that are only recognised have a description for a name.
  if (grepl("[A-Z]", format)) {
    abort_format(input, format)
  }
  if (format == "zip") zip_format(input) else format
}

first_bytes <- function(path, count) {
  bytes_from(path, 0, count)
}

bytes_from <- function(path, offset, count = Inf) {
  connection <- file(path, "rb", raw = TRUE)
  on.exit(close(connection))
  seek(connection, max(0, offset))
  readBin(connection, "raw", min(count, file.size(path) - max(0, offset)))
}

max_columns <- 20000
max_cells <- 5e8

# Tables of numbers pack to a tenth or so. Far beyond that, a large file is made to exhaust memory.
max_packing <- 300

check_size <- function(bytes, input, packed = Inf) {
  option <- "fertilis.max_bytes"
  limit <- check_number(getOption(option, 4e9), above = 0, arg = option)
  if (bytes > limit) {
    abort_file(
      input$name, "limit", "is too large: it holds more than {format(limit / 1e6)} MB.",
      i = "Split it, or raise the limit with {.code options(fertilis.max_bytes = )}."
    )
  }
  if (bytes > max(5e7, max_packing * packed)) {
    abort_file(
      input$name, "limit",
      "unpacks to over {max_packing} times its size, the limit for a packed file.",
      i = "If you trust it, unpack it yourself."
    )
  }
}

check_shape <- function(rows, columns, input) {
  if (columns > max_columns || as.double(rows) * columns > max_cells) {
    abort_file(
      input$name, "limit", "is too large: it has {rows} row{?s} of up to {columns} column{?s}.",
      i = "The limits are {max_columns} columns and {max_cells / 1e6} million cells."
    )
  }
}

check_package <- function(package, input) {
  if (!requireNamespace(package, quietly = TRUE)) {
    abort_file(
      input$name, "package", "is in a format ({input$format}) that needs the {package} package.",
      i = "Install it with {.code install.packages(\"{package}\")}.", also = "format"
    )
  }
}

# The value of `code`, whose errors and warnings mean that the file breaks the rules of its format.
or_damaged <- function(code, input) {
  value <- tryCatch(code, error = identity, warning = identity)
  if (inherits(value, "fertilis_error")) {
    stop(value)
  }
  if (inherits(value, "condition")) {
    cause <- substr(iconv(conditionMessage(value), "UTF-8", "UTF-8", sub = "?"), 1L, 200L)
    abort_file(
      input$name, "file", "cannot be opened: it is damaged, cut short or locked.", x = "{cause}"
    )
  }
  value
}

abort_damaged <- function(input, cause) {
  abort_file(input$name, "file", "is cut short or damaged: {cause}.", i = "Download it again.")
}

abort_format <- function(input, what, hint = "Save the table as CSV, xlsx or ods.") {
  abort_file(input$name, "format", "is {what}, not a table that can be read.", i = hint)
}

# An error whose first line begins with `name`: the file's, and then perhaps a sheet's. `problem`
# and `...` are cli templates.
abort_file <- function(name, class, problem, ..., also = NULL, envir = parent.frame()) {
  envir <- list2env(list(where_read = name), parent = envir)
  sheet <- if (length(name) > 1L) " (sheet {.val {where_read[-1L]}})"
  first <- paste0("{.file {where_read[[1]]}}", sheet, " ", problem)
  fertilis_abort(c(class, also), c(first, ...), envir)
}

# Text from a file, quoted and cut short, for a message.
few <- function(labels, most = 4L) {
  labels <- as.character(labels)
  shown <- utils::head(labels, most)
  shown <- ifelse(nchar(shown) > 60L, paste0(substr(shown, 1L, 57L), "..."), shown)
  more <- if (length(labels) > most) paste(length(labels) - most, "more")
  in_a_list(c(encodeString(shown, quote = "\""), more))
}

plural <- function(count) {
  if (count != 1L) "s"
}

count_text <- function(count, noun) {
  paste0(with_commas(count), " ", noun, plural(count))
}
