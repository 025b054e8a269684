test_that("what is not a table is named", {
  page <- text_file("<!DOCTYPE html>", "<html><body>Log in</body></html>", extension = "Mx_1x1.txt")
  expect_fertilis_error(read_mortality(page), "format", "web page")
  expect_fertilis_error(cells_of(text_file("%PDF-1.4")), "format", "PDF")
  expect_fertilis_error(cells_of(zip_file(list("[Content_Types].xml" = ""))), "format", "office")
  save(page, file = workspace <- tempfile())
  expect_fertilis_error(cells_of(workspace), "format", "workspace")
  expect_fertilis_error(cells_of(bytes_file(raw())), "empty")
  expect_fertilis_error(cells_of("echo age,asfr"), "file", "no file")
})

test_that("a code page is told by its words, and named", {
  words <- c(
    CP1252 = "S\u00fcd", CP1250 = "v\u011bk", CP1251 = "\u0412\u043e\u0437\u0440\u0430\u0441\u0442",
    CP932 = "\u5e74\u9f62", GB18030 = "\u5e74\u9f84", CP949 = "\uc5f0\ub839", CP850 = "a\u00f1o"
  )
  for (page in names(words)) {
    cells <- cells_of(text_file(paste0(words[[page]], ",n"), "1,2", encoding = page))
    expect_identical(cells[[1]], words[[page]])
    expect_match(attr(cells, "notes"), sub("CP", "", page))
  }
})

test_that("a code page is told by its bytes where the file has no such word", {
  places <- c(
    CP1252 = "Concei\u00e7\u00e3o", CP1251 = "\u041c\u043e\u0441\u043a\u0432\u0430",
    CP932 = "\u5317\u6d77\u9053", GB18030 = "\u4e0a\u6d77\u5e02", CP949 = "\uc11c\uc6b8\uc2dc"
  )
  for (page in names(places)) {
    file <- text_file("place,n", paste0(places[[page]], ",2"), encoding = page)
    expect_identical(cells_of(file)[[2]], places[[page]])
  }
})

test_that("a Markdown fence is passed over, and wide letters are plain ones", {
  expect_identical(cell_rows(text_file("```csv", "\uff26,1", "```")), c("", "F|1", ""))
})

test_that("text with spaces and no row of values is still cells", {
  expect_identical(cell_rows(text_file("a b", "c d"), sep = " "), c("a b", "c d"))
})

test_that("20,000 columns are read, and no more", {
  values <- matrix(seq_len(8e4) + 1e6, 4L)
  lines <- apply(values, 1L, function(row) paste(sprintf("%.0f", row), collapse = ","))
  expect_identical(as.double(cells_of(text_file(lines))), as.vector(values))
  expect_fertilis_error(cells_of(text_file(paste0(lines, ",1"))), "limit", "20000 columns")
  expect_fertilis_error(cells_of(text_file(strrep("1", 5e6))), "limit", "line")
})

test_that("damaged files of every format give cells or a refusal", {
  withr::local_seed(4)
  frame <- data.frame(age = typed_ages, asfr = typed_rates)
  saveRDS(frame, rds <- tempfile())
  files <- c(
    rds, packed_file(typed_ages), zip_file(list(a.csv = typed_ages)), xlsx_file(c(A1 = 1, B2 = 2)),
    text_file(px_lines, "DATA=1 2 3 4 5 6 7 8;"), text_file(jsonstat_text), ods_file(list(A = ""))
  )
  if (requireNamespace("haven", quietly = TRUE)) {
    files <- c(files, dta <- tempfile(), sav <- tempfile())
    haven::write_dta(frame, dta)
    haven::write_sav(frame, sav)
  }
  outcomes <- vapply(rep(files, 8L), function(file) {
    tryCatch(
      if (is.matrix(cells_of(damaged_copy(file)))) "cells",
      fertilis_error = function(condition) "refusal",
      error = conditionMessage, warning = conditionMessage
    )
  }, "", USE.NAMES = FALSE)
  expect_setequal(outcomes, c("cells", "refusal"))
})
