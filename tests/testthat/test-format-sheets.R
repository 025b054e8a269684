test_that("a far cell is left out with a note, wherever it is stored", {
  table <- stats::setNames(1:20000, paste0(c("A", "B"), rep(1:10000, each = 2L)))
  for (after in c(0L, 19000L)) {
    cells <- cells_of(xlsx_file(append(table, c(XFD1048576 = 5L), after)))
    expect_identical(as.integer(t(cells)), 1:20000)
    expect_match(attr(cells, "notes"), "XFD1048576")
  }
  crossed <- cells_of(xlsx_file(c(table[1:20], ZZ11 = 5L, A99999 = 5L)))
  expect_match(attr(crossed, "notes"), "ZZ11.*A99999")
})

test_that("a table far from the corner keeps its place, and strewn cells are refused", {
  cells <- cells_of(xlsx_file(c(AAA90000 = 1, AAB90000 = 2)))
  expect_identical(cells[2L, 2:3], c("1", "2"))
  expect_identical(attr(cells, "row"), c(1L, 90000L))
  expect_identical(attr(cells, "column"), c(1L, 703L, 704L))
  strewn <- stats::setNames(1:8, paste0(strrep(LETTERS[1:8], 3L), 1:8, "00000"))
  expect_fertilis_error(cells_of(xlsx_file(strewn)), "limit", "strewn")
})

test_that("a workbook's numbers keep every digit, and its dates are dates", {
  skip_if_not_installed("writexl")
  table <- data.frame(on = as.Date("2020-07-01"), x = c(0.125, 1e6), y = c(" a ", NA))
  cells <- cells_of(writexl::write_xlsx(list(First = table[0L, ], Second = table)), 2L)
  expect_identical(attr(cells, "sheets"), c("First", "Second"))
  expect_identical(cells[2L, ], c("2020-07-01", "1.2500000000000000e-01", "a"))
  expect_identical(cells[3L, ], c("2020-07-01", "1000000", ""))
})

test_that("an ods file has its repeats spread out, and shows values without comments", {
  skip_if_not_installed("xml2")
  row <- function(..., times = 1L) {
    paste0("<table:table-row table:number-rows-repeated='", times, "'>", ..., "</table:table-row>")
  }
  cell <- function(text, more = "", times = 1L) {
    sprintf(
      "<table:table-cell table:number-columns-repeated='%d' %s>%s</table:table-cell>",
      times, more, text
    )
  }
  float <- "office:value-type='float' office:value='%s'"
  comment <- "<office:annotation><text:p>See</text:p></office:annotation>"
  file <- ods_file(list(Cover = row(cell("")), Data = c(
    row(
      cell(paste0(comment, "<text:p>Age<text:s/>of</text:p><text:p>mother</text:p>")),
      "<table:covered-table-cell/>",
      cell("", "office:value-type='date' office:date-value='2020-07-01T00:00:00'")
    ),
    row(cell("<text:p>1,2</text:p>", sprintf(float, 1.25), 2L), cell("", times = 999L), times = 2L),
    row(cell("", times = 16384L), times = 1000000L),
    row(cell("", times = 16383L), cell("<text:p>#DIV/0!</text:p>", sprintf(float, 0)))
  )))
  expect_identical(
    cell_rows(file, 2L), c("Age of mother||2020-07-01", "1.25|1.25", "1.25|1.25", "", "||||#DIV/0!")
  )
  expect_identical(attr(cells_of(file, 2L), "row"), c(1:4, 1000004L))
  expect_fertilis_error(cells_of(file), "empty", "Cover")
  filled <- ods_file(list(A = row(cell("<text:p>1</text:p>", times = 16384L), times = 1000000L)))
  expect_fertilis_error(cells_of(filled), "limit")
})
