# OpenDocument spreadsheets, through xml2. A run of equal cells or rows is stored once, with a
# count, and only those that hold something are spread out here.

ods_namespaces <- c(
  office = "urn:oasis:names:tc:opendocument:xmlns:office:1.0",
  table = "urn:oasis:names:tc:opendocument:xmlns:table:1.0"
)

open_ods <- function(input) {
  check_package("xml2", input)
  # Spaces and line ends are elements, which would vanish from a cell's text.
  xml <- gsub(
    "(?=<text:(?:s|tab|line-break)[ />]|</text:p>)<", " <", member_text(input, "content.xml"),
    perl = TRUE, useBytes = TRUE
  )
  document <- or_damaged(xml2::read_xml(charToRaw(xml), options = "NONET"), input)
  xml2::xml_remove(xml2::xml_find_all(document, "//office:annotation", ods_namespaces))
  tables <- xml2::xml_find_all(document, "//office:spreadsheet/table:table", ods_namespaces)
  if (length(tables) == 0L) {
    abort_format(input, "an office document of another kind than xls, xlsx or ods")
  }
  sheets <- xml2::xml_attr(tables, "name", default = "")
  list(sheets = sheets, cells = function(sheet = 1L, whole = FALSE) {
    input$name <- c(input$name, sheets[[sheet]])
    or_damaged(ods_cells(tables[[sheet]], input), input)
  })
}

ods_cells <- function(table, input) {
  find <- function(path) xml2::xml_find_all(table, path, ods_namespaces)
  repeats <- function(nodes, name) as.double(xml2::xml_attr(nodes, name, default = "1"))
  rows <- find(".//table:table-row")
  cells <- find(".//table:table-row/*")
  owner <- rep(seq_along(rows), xml2::xml_length(rows))
  height <- repeats(rows, "number-rows-repeated")
  width <- repeats(cells, "number-columns-repeated")
  before <- cumsum(width) - width
  text <- ods_text(cells)
  filled <- which(grepl("\\S", text))
  top <- (cumsum(height) - height + 1)[owner[filled]]
  left <- (before - before[match(owner, owner)] + 1)[filled]
  copies <- height[owner[filled]] * width[filled]
  # Repeats pack a sheet as zip does, and are held to the same limit.
  check_size(50 * sum(copies), input, 50 * length(filled))
  each <- rep(seq_along(filled), copies)
  copy <- sequence(copies) - 1L
  across <- width[filled][each]
  sheet_cells(top[each] + copy %/% across, left[each] + copy %% across, text[filled][each], input)
}

ods_text <- function(cells) {
  text <- xml2::xml_text(cells)
  type <- xml2::xml_attr(cells, "value-type")
  # A formula that failed is stored as the number 0.
  stored <- type %in% c("float", "percentage", "currency") & !grepl("^\\s*(#[A-Z]|Err:)", text)
  text[stored] <- stored_number_text(as.double(xml2::xml_attr(cells[stored], "value")))
  dated <- type %in% "date"
  text[dated] <- substr(xml2::xml_attr(cells[dated], "date-value", default = ""), 1L, 10L)
  text
}
