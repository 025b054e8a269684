# Excel workbooks, through readxl.

open_excel <- function(input) {
  if (input$format == "xlsx") {
    members <- zip_members(input)
    # A workbook is held in memory several times over.
    check_size(2 * sum(members$Length), input, 2 * file.size(input$path))
    for (name in grep("^xl/sharedStrings[^/]*xml$", members$Name, value = TRUE)) {
      unlink(unzip_member(input, name))
    }
  }
  # readxl trusts a file's extension over its content.
  path <- tempfile(tmpdir = input$scratch, fileext = paste0(".", input$format))
  file.copy(input$path, path)
  sheets <- or_damaged(readxl::excel_sheets(path), input)
  list(sheets = sheets, cells = function(sheet = 1L, whole = FALSE) {
    input$name <- c(input$name, sheets[[sheet]])
    block <- if (input$format == "xlsx") table_block(sheet_xml(input, sheet), input)
    excel_cells(path, sheet, block %||% list(first = c(1L, 1L), last = c(NA, NA)), input)
  })
}

excel_cells <- function(path, sheet, block, input) {
  columns <- or_damaged(suppressWarnings(readxl::read_excel(
    path, sheet,
    range = readxl::cell_limits(block$first, block$last), col_names = FALSE, col_types = "list",
    .name_repair = "minimal", progress = FALSE
  )), input)
  filled <- lapply(columns, function(column) which(!is.na(column)))
  sheet_cells(
    unlist(filled, use.names = FALSE) + block$first[[1]] - 1L,
    rep(seq_along(filled), lengths(filled)) + block$first[[2]] - 1L,
    excel_text(unlist(Map(`[`, columns, filled), recursive = FALSE, use.names = FALSE)),
    input, block$notes
  )
}

excel_text <- function(cells) {
  text <- character(length(cells))
  typed <- vapply(cells, is.character, logical(1))
  text[typed] <- iconv(unlist(cells[typed]), "UTF-8", "UTF-8", sub = "?")
  stored <- which(vapply(cells, is.double, logical(1)))
  numbers <- as.double(unlist(cells[stored]))
  text[stored] <- stored_number_text(numbers)
  dated <- vapply(cells[stored], is.object, logical(1))
  text[stored[dated]] <- format(.POSIXct(numbers[dated], "UTC"), "%Y-%m-%d")
  text
}

# The XML of a sheet, found as the workbook's list of sheets points to it.
sheet_xml <- function(input, sheet) {
  book <- grep("^xl/workbook[^/]*xml$", zip_members(input)$Name, value = TRUE)[[1]]
  links <- member_text(input, sub("^xl/(.*)", "xl/_rels/\\1.rels", book))
  attribute <- function(xml, tag, name) {
    quoted <- "(?:\"[^\"]*\"|'[^']*'|[^>\"'])*?"
    matches_in(xml, sprintf("<(?:\\w+:)?%s(?=\\s)%s\\s%s=[\"']\\K[^\"']*", tag, quoted, name))
  }
  id <- attribute(member_text(input, book), "sheet", "(?:\\w+:)?id")[sheet]
  at <- match(id, attribute(links, "Relationship", "Id"))
  member_text(input, sub("^/?(xl/)?", "xl/", attribute(links, "Relationship", "Target")[at]))
}

# readxl fills in all the empty cells up to the farthest one. Where these would be many millions,
# this gives the `first` and `last` row and column of the block that holds the table; else NULL.
table_block <- function(xml, input) {
  filled <- "<(?:\\w+:)?c\\s(?:[^>]*\\s)?r=[\"']\\K(?:%s)(?=[\"'][^>]*(?<!/)>(?!</))"
  has <- function(cell) grepl(sprintf(filled, cell), xml, perl = TRUE, useBytes = TRUE)
  if (!has("[A-Z]{2,}[0-9]+") || !(has("[A-Z]{3}[0-9]+") || has("[A-Z]+[0-9]{5,}"))) {
    return(NULL)
  }
  fullest_block(matches_in(xml, sprintf(filled, "[A-Z]+[0-9]+")), input)
}

# `cells` are named as in "B12".
fullest_block <- function(cells, input) {
  row <- as.double(sub("[A-Z]+", "", cells, perl = TRUE))
  letters <- factor(sub("[0-9]+", "", cells, perl = TRUE))
  column <- vapply(levels(letters), function(name) {
    sum(rev(utf8ToInt(name) - 64L) * 26^(seq_len(nchar(name)) - 1L))
  }, numeric(1), USE.NAMES = FALSE)[letters]
  if (max(row) * max(column) <= max(5e6, 20 * length(cells))) {
    return(NULL)
  }
  inside <- in_fullest_run(row, 1000) & in_fullest_run(column, 20)
  size <- (diff(range(row[inside], row[inside][1L])) + 1) * diff(range(column[inside], 0))
  if (sum(!inside) > max(3, length(cells) / 100) || !isTRUE(size <= max(5e7, 20 * sum(inside)))) {
    abort_file(
      input$name, "limit", "has cells strewn over {with_commas(max(row))} row{?s} and
      {with_commas(max(column))} column{?s}.", i = "Copy the table to a sheet of its own."
    )
  }
  list(
    first = c(min(row[inside]), min(column[inside])),
    last = c(max(row[inside]), max(column[inside])),
    notes = if (!all(inside)) paste0("Left out as far from the table: ", few(cells[!inside]), ".")
  )
}

# Whether each of `positions` is in the largest group of them that no wider `gap` divides.
in_fullest_run <- function(positions, gap) {
  distinct <- sort(unique(positions))
  run <- findInterval(positions, distinct[c(TRUE, diff(distinct) > gap)])
  run == which.max(tabulate(run))
}
