px_rows <- function(values) {
  places <- paste0(rep(c("North, far|", "S\u00fcd|"), each = 4L), rep(c("0-14", "15+"), each = 2L))
  body <- sub("\\|$", "", paste(places, c("men", "women"), values, sep = "|"))
  c("People by age; DATA=made up", "Unit: thousands", "region|age|sex|value", body)
}

test_that("a PC-Axis file gives each value under its labels", {
  data <- c("DATA=", "1 2.5", "\"-\" \"......\"", "5,6\t7 8;")
  file <- text_file(px_lines, data, encoding = "CP1252")
  expect_identical(cell_rows(file), px_rows(c(1, 2.5, 0, "", 5:8)))
  expect_fertilis_error(cells_of(text_file(px_lines, "DATA=1 2 3")), "file", "3 values.*8")
  expect_fertilis_error(cells_of(text_file(px_lines)), "file", "no DATA")
})

test_that("rows that a PC-Axis file with keys leaves out are zero", {
  keys <- c("KEYS(\"region\")=CODES;", "KEYS(\"age\")=VALUES;", "DATA=")
  file <- text_file(px_lines, keys, "\"02\",\"0-14\",5 6", "\"01\",\"15+\",3 \"..\";")
  expect_identical(cell_rows(file), px_rows(c(0, 0, 3, "", 5, 6, 0, 0)))
  expect_fertilis_error(cells_of(text_file(px_lines, keys, "\"02\",\"0-14\",5 6")), "file")
  expect_fertilis_error(cells_of(text_file(px_lines, keys, "\"03\",\"0-14\",5 6;")), "file")
})

test_that("a PC-Axis file is read in its code page, in English if it has that, with its units", {
  lines <- c(
    "CODEPAGE=\"iso-8859-2\";", "STUB=\"m\u011bsto\";", "HEADING=\"co\";", "CONTVARIABLE=\"co\";",
    "VALUES(\"m\u011bsto\")=\"Plze\u0148\",\"Plze\u0148\";", "CODES(\"m\u011bsto\")=\"a\",\"b\";",
    "VALUES(\"co\")=\"x\",\"y\";", "UNITS(\"x\")=\"1\";", "UNITS(\"y\")=\"%\";", "DATA=1 2 3 4;"
  )
  expect_identical(
    cell_rows(text_file(lines, encoding = "ISO-8859-2"))[c(1L, 5L)],
    c("m\u011bsto|co|unit|value", "Plze\u0148 (b)|y|%|4")
  )
  english <- gsub("m\u011bsto", "town", sub("^([A-Z]+)", "\\1[en]", lines[2:9]))
  expect_identical(cell_rows(text_file(append(lines, english, 9L)))[[1]], "town|co|unit|value")
})

test_that("JSON-stat of either version gives each value under its labels", {
  skip_if_not_installed("jsonlite")
  rows <- c("People", "s|age|value", "men|0-14|1", "men|15+", "women|0-14|3.5", "women|15+|4")
  rows_with <- function(old, new) cell_rows(text_file(sub(old, new, jsonstat_text)))
  expect_identical(cell_rows(text_file(jsonstat_text)), rows)
  expect_identical(rows_with("\\[1, null.*4\\]", '{"3": 4, "0": 1, "2": 3.5}'), rows)
  expect_identical(rows_with("null", '".."'), rows)
  expect_identical(rows_with("null", "NaN"), rows)
  expect_identical(rows_with('"class"', '"source": "ESTAT", "class"')[[3]], "men|y|1")
  expect_fertilis_error(rows_with(", 4\\]", "]"), "file", "3 values")
  first <- sub('("id".*)("dimension": \\{)', "\\2\\1", jsonstat_text)
  bundle <- text_file(sprintf('{"a": %s, "b": %s}', sub("3.5", "9", first), first))
  expect_identical(attr(cells_of(bundle), "sheets"), c("a", "b"))
  expect_identical(cell_rows(bundle, 2L), rows)
  collection <- sprintf('{"class": "collection", "link": {"item": [%s]}}', jsonstat_text)
  expect_identical(cell_rows(text_file(collection)), rows)
})

test_that("other JSON is read if it is a list of records", {
  skip_if_not_installed("jsonlite")
  records <- '{"pages": 1, "data": [{"age": "0", "n": 5}, {"age": "1+", "n": 7}]}'
  expect_identical(cell_rows(text_file(records)), c("age|n", "0|5", "1+|7"))
  expect_fertilis_error(cells_of(text_file('{"a": 1}')), "format", "JSON")
})
