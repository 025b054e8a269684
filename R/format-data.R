# Data frames as R, Stata and SPSS save them; the last two through haven.

open_data <- function(input) {
  frame <- data_frame_of(input)
  columns <- or_damaged(lapply(frame, shown_values), input)
  list(cells = function(sheet = 1L, whole = FALSE) table_cells(columns, input, whole))
}

# A file of records, such as a survey's, as a data frame. Labelled columns keep their codes and
# labels, and values declared missing are NA. `columns` chooses from the names which to read.
read_data_file <- function(path, columns = NULL) {
  with_input(path, list(), function(input) {
    if (input$format %in% c("rds", "dta", "sav")) {
      return(data_frame_of(input, columns))
    }
    if (input$format != "text") {
      abort_format(input, "a workbook or a cube", "Give a Stata, SPSS, rds or CSV file.")
    }
    read <- function(...) {
      or_damaged(data.table::fread(
        file = input$path, header = TRUE, na.strings = c("", "NA", "."), integer64 = "double",
        data.table = FALSE, showProgress = FALSE, nThread = thread_count(), ...
      ), input)
    }
    names <- names(read(nrows = 1L))
    frame <- read(select = which(names %in% (columns %||% identity)(names)))
    text <- vapply(frame, is.character, logical(1))
    frame[text] <- lapply(frame[text], function(values) decode_text(values)$text)
    frame
  })
}

data_frame_of <- function(input, columns = NULL) {
  if (input$format == "rds") {
    if (is.null(input$checked)) {
      check_rds(input)
    }
    frame <- saved_table(or_damaged(readRDS(input$path), input), input)
    return(if (is.null(columns)) frame else frame[names(frame) %in% columns(names(frame))])
  }
  check_package("haven", input)
  reader <- if (input$format == "dta") haven::read_dta else haven::read_sav
  # haven unpacks a file that has an archive's extension, and this one is unpacked.
  path <- tempfile(tmpdir = input$scratch)
  if (!suppressWarnings(file.link(input$path, path))) {
    file.copy(input$path, path)
  }
  read <- function(...) or_damaged(reader(path, encoding = input$encoding, ...), input)
  if (is.null(columns)) {
    return(as.data.frame(read()))
  }
  names <- names(read(n_max = 0L))
  chosen <- which(names %in% columns(names))
  if (length(chosen) == 0L) data.frame() else as.data.frame(read(col_select = !!chosen))
}

# R can crash on a damaged rds file. One that had no checksum, since it was saved without
# compression, is tried in another R first.
check_rds <- function(input) {
  trial <- "x <- readRDS(commandArgs(TRUE)); invisible(serialize(x, NULL)); utils::str(x)"
  status <- system2(
    file.path(R.home("bin"), "Rscript"),
    c("--vanilla", "--default-packages=NULL", "-e", shQuote(trial), shQuote(input$path)),
    stdout = FALSE, stderr = FALSE
  )
  if (status != 0L) {
    abort_damaged(input, "R cannot read it")
  }
}

# Row names that say something are a column, and an array is laid out long.
saved_table <- function(x, input) {
  if (is.array(x) && rlang::is_named(dimnames(x))) {
    return(as.data.frame.table(x, responseName = "value", stringsAsFactors = FALSE))
  }
  if (!is.data.frame(x) && !is.matrix(x)) {
    abort_format(input, paste("an R object of class", class(x)[[1]]), "Save one data frame.")
  }
  frame <- or_damaged(as.data.frame(x), input)
  labels <- attr(frame, "row.names")
  if (is.character(labels) && (is.matrix(x) || !all(grepl("^[0-9.]+$", labels)))) {
    frame <- vctrs::new_data_frame(c(stats::setNames(list(labels), " "), frame))
  }
  frame
}

# A column as its program would show it: labels in place of codes, and no value declared missing.
shown_values <- function(values) {
  if (inherits(values, c("Date", "POSIXt"))) {
    return(format(values, "%Y-%m-%d"))
  }
  if (!is.atomic(values) || NCOL(values) > 1L) {
    return(character(NROW(values)))
  }
  plain <- plain_values(values)
  labelled <- !is.na(plain) & plain %in% attr(values, "labels", exact = TRUE)
  if (is.numeric(plain) && !any(labelled)) {
    return(as.vector(plain))
  }
  text <- if (is.numeric(plain)) stored_number_text(plain) else as.character(plain)
  text[labelled] <- label_text(values)[labelled]
  latin <- Encoding(text) == "latin1"
  decode_text(replace(text, latin, enc2utf8(text[latin])))$text
}
