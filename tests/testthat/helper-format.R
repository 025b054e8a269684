# Files of each format, written without the package.

# The cells of a file as a matrix of text, with what else the format says of them as attributes.
cells_of <- function(file, sheet = 1L, ...) {
  with_source(file, list(...), function(source) {
    cells <- source$cells(sheet, whole = TRUE)
    text <- do.call(cbind, lapply(cells$columns, as.character))
    said <- c(cells[c("row", "column")], list(notes = cells$notes, sheets = source$sheets))
    do.call(structure, c(list(text), said))
  })
}

# Each row of cells as one string, with numbers as they would be typed.
cell_rows <- function(file, ...) {
  text <- cells_of(file, ...)
  stored <- grepl("^[0-9.]{18}e", text)
  text[stored] <- sprintf("%.15g", as.double(text[stored]))
  sub("\\|+$", "", apply(text, 1L, paste, collapse = "|"))
}

bytes_of <- function(file) readBin(file, "raw", file.size(file))

bytes_file <- function(bytes) {
  writeBin(bytes, path <- tempfile())
  path
}

packed_file <- function(lines, open = gzfile, ...) {
  connection <- open(path <- tempfile(), "wb", ...)
  writeLines(lines, connection, useBytes = TRUE)
  close(connection)
  path
}

# A zip archive of the named `members`, each lines of text, stored without compression.
zip_file <- function(members) {
  number <- function(values, size) writeBin(as.integer(values), raw(), size, endian = "little")
  body <- directory <- raw()
  for (name in names(members)) {
    data <- charToRaw(paste0(enc2utf8(members[[name]]), "\n", collapse = ""))
    crc <- utils::tail(bytes_of(packed_file(enc2utf8(members[[name]]))), 8L)[1:4]
    entry <- c(
      number(c(20, 0, 0, 0, 33), 2L), crc, number(rep(length(data), 2L), 4L),
      number(c(nchar(name), 0), 2L)
    )
    directory <- c(
      directory, charToRaw("PK\001\002"), number(20, 2L), entry, raw(10L), number(length(body), 4L),
      charToRaw(name)
    )
    body <- c(body, charToRaw("PK\003\004"), entry, charToRaw(name), data)
  }
  bytes_file(c(
    body, directory, charToRaw("PK\005\006"), number(c(0, 0, rep(length(members), 2L)), 2L),
    number(c(length(directory), length(body)), 4L), raw(2L)
  ))
}

# A workbook of one sheet, from numbers named by their cells in the order in which they are stored.
xlsx_file <- function(numbers) {
  link <- "<Relationships><Relationship Id='r' Type='x/%s' Target='%s'/></Relationships>"
  cells <- sprintf(
    "<row r='%s'><c s='0' r='%s'><v>%s</v></c></row>",
    sub("[A-Z]+", "", names(numbers)), names(numbers), numbers
  )
  zip_file(list(
    "[Content_Types].xml" = "<Types/>",
    "_rels/.rels" = sprintf(link, "officeDocument", "xl/workbook.xml"),
    "xl/_rels/workbook.xml.rels" = sprintf(link, "worksheet", "worksheets/a.xml"),
    "xl/workbook.xml" = "<workbook><sheets><sheet name='a > b' r:id='r'/></sheets></workbook>",
    "xl/worksheets/a.xml" = c("<worksheet><sheetData>", cells, "</sheetData></worksheet>")
  ))
}

# A spreadsheet whose named `sheets` are given as the XML of their rows.
ods_file <- function(sheets) {
  prefixes <- c("office", "table", "text")
  spaces <- sprintf("xmlns:%1$s='urn:oasis:names:tc:opendocument:xmlns:%1$s:1.0'", prefixes)
  rows <- vapply(sheets, paste, "", collapse = "")
  zip_file(list(content.xml = c(
    "<office:document-content", spaces, "><office:body><office:spreadsheet>",
    sprintf("<table:table table:name='%s'>%s</table:table>", names(sheets), rows),
    "</office:spreadsheet></office:body></office:document-content>"
  )))
}

px_lines <- c(
  "CHARSET=\"ANSI\";", "TITLE=\"People by age; \"", "\"DATA=made up\";", "UNITS=\"thousands\";",
  "STUB=\"region\",\"age\";", "HEADING=\"sex\";", "VALUES(\"region\")=\"North, far\",\"S\u00fcd\";",
  "CODES(\"region\")=\"01\",\"02\";", "VALUES(\"age\")=\"0-14\",", "\"15+\";",
  "VALUES(\"sex\")=\"men\",\"women\";"
)

jsonstat_text <- paste(
  '{"class": "dataset", "label": "People", "id": ["s", "a"], "size": [2, 2], "dimension": {',
  '"a": {"label": "age", "category": {"index": {"o": 1, "y": 0},',
  '"label": {"o": "15+", "y": "0-14"}}}, "s": {"category": {"index": ["men", "women"]}}},',
  '"value": [1, null, 3.5, 4]}'
)
