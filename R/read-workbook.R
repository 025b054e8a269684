# Second stage for workbooks: from a sheet to a grid of cells, and the choice of sheet.

check_workbook_size <- function(path, members, job) {
  # A workbook is held in memory several times over.
  check_size(2 * sum(members$Length), job, 2 * file.size(path))
  for (name in grep("^xl/worksheets/[^/]*xml$", members$Name, value = TRUE, useBytes = TRUE)) {
    start <- or_damaged(start_of_member(path, name), job)
    # One stray cell far from the rest would be read with all the empty ones between.
    cells <- gregexpr(
      "<c r=\"\\K[A-Z]{1,3}[0-9]+(?=\"[^>/]*>)", start, perl = TRUE, useBytes = TRUE
    )
    cells <- regmatches(start, cells)[[1]]
    columns <- vapply(unique(sub("[0-9]+", "", cells)), function(name) {
      sum(rev(utf8ToInt(name) - 64L) * 26^(seq_len(nchar(name)) - 1L))
    }, numeric(1))
    check_shape(max(0, as.double(sub("[A-Z]+", "", cells))), max(0, columns), job)
  }
}

start_of_member <- function(path, name) {
  connection <- unz(path, name, "rb")
  on.exit(close(connection))
  rawToChar(readBin(connection, "raw", 2^19))
}

workbook_grid <- function(source, job) {
  # readxl trusts a file's extension over its content.
  path <- paste0(scratch_file(job), ".", source$format)
  job$scratch <- c(job$scratch, path)
  file.copy(source$path, path)
  sheets <- or_damaged(readxl::excel_sheets(path), job)
  sheet <- job$sheet %||% if (length(sheets) == 1L) 1L else only_data_sheet(path, sheets, job)
  at <- if (is.character(sheet)) match_name(sheet, sheets) else match(sheet, seq_along(sheets))
  if (is.na(at)) {
    abort_file(
      job, "sheet", "has no sheet {.val {sheet}}.",
      i = "{.arg sheet} must be one of {few(sheets, 20L)}."
    )
  }
  job$sheet_name <- sheets[[at]]
  sheet_grid(path, at, job)
}

only_data_sheet <- function(path, sheets, job) {
  aside <- grepl(aside_sheet_words, plain_words(sheets), perl = TRUE)
  found <- integer()
  for (at in order(aside)) {
    if (length(found) > as.integer(!aside[[at]])) {
      break
    }
    if (has_age_table(path, at, job)) {
      found <- c(found, at)
    }
  }
  if (length(found) > 1L) {
    abort_file(
      job, "sheet", "has tables by age on several sheets.",
      i = "Choose one with {.arg sheet}: {few(sheets[!aside], 20L)}."
    )
  }
  # With none, the likeliest sheet is read for the sake of its own error.
  c(found, order(aside))[[1]]
}

has_age_table <- function(path, at, job) {
  trial <- list2env(as.list(job))
  tryCatch(
    is.list(name_columns(find_table(sheet_grid(path, at, trial), trial), trial)),
    fertilis_error = function(error) {
      !inherits(error, paste0("fertilis_error_", c("empty", "no_table", "no_ages")))
    }
  )
}

sheet_grid <- function(path, at, job) {
  sheet <- or_damaged(suppressWarnings(readxl::read_excel(
    path, at,
    range = readxl::cell_limits(c(1L, 1L), c(NA, NA)), col_names = FALSE, col_types = "list",
    .name_repair = "minimal", progress = FALSE
  )), job)
  row <- seq_len(nrow(sheet))
  row <- row[row %in% (job$rows %||% row)]
  if (length(row) == 0L) {
    abort_file(job, "empty", "is empty.")
  }
  cells <- lapply(unname(as.list(sheet)), function(column) as_cells(cell_text(column[row])))
  used <- which(vapply(cells, function(column) any(nzchar(levels(column))), logical(1)))
  if (length(used) == 1L) {
    # Lines of a CSV file that were opened with the wrong separator.
    lines <- character(max(row))
    lines[row] <- gsub("[\r\n]", " ", as.character(cells[[used]]))
    return(split_lines(lines, job))
  }
  list(cells = cells, row = row)
}

# Fractions get an exponent, which keeps every digit and tells them from numbers typed as text.
cell_text <- function(column) {
  text <- character(length(column))
  typed <- vapply(column, is.character, logical(1))
  text[typed] <- iconv(unlist(column[typed]), "UTF-8", "UTF-8", sub = "?")
  stored <- which(vapply(column, is.double, logical(1)))
  numbers <- as.double(unlist(column[stored]))
  text[stored] <- sprintf(c("%.16e", "%.0f")[1L + (numbers == round(numbers))], numbers)
  dated <- vapply(column[stored], is.object, logical(1))
  text[stored[dated]] <- format(.POSIXct(numbers[dated], "UTC"), "%Y-%m-%d")
  text
}
