lines <- c("age,asfr", "15-19,0.02", "20-24,0.08")
rows <- chartr(",", "|", lines)

test_that("a compressed file is read, and refused wherever it is cut", {
  for (open in list(gzfile, bzfile, xzfile)) {
    bytes <- bytes_of(packed_file(lines, open))
    expect_identical(cell_rows(bytes_file(bytes)), rows)
    for (kept in c(length(bytes) - c(2L, 4L, 8L, 12L), 25L)) {
      expect_fertilis_error(cells_of(bytes_file(bytes[seq_len(kept)])), "file", "cut short")
    }
  }
})

test_that("a cut gzip file does not pass by ending on a small number", {
  bytes <- bytes_of(packed_file(rep(lines, 50), compression = 0))
  for (end in list(c(9, 0, 0, 0), integer(12))) {
    expect_fertilis_error(cells_of(bytes_file(c(bytes[1:500], as.raw(end)))), "file", "cut short")
  }
})

test_that("gzip files may be joined or padded", {
  parts <- lapply(list(lines[1:2], lines[3], character()), function(x) bytes_of(packed_file(x)))
  expect_identical(cell_rows(bytes_file(unlist(parts[1:2]))), rows)
  expect_identical(cell_rows(bytes_file(unlist(parts))), rows)
  expect_identical(cell_rows(bytes_file(c(bytes_of(packed_file(lines)), raw(100L)))), rows)
})

test_that("a zip archive gives its one table, or asks which", {
  expect_identical(cell_rows(zip_file(list(a_MetaData.csv = "About", "./a.csv" = lines))), rows)
  two <- zip_file(list(a.csv = "1,2", "data/b.csv" = lines))
  expect_fertilis_error(cells_of(two), "member", "b.csv")
  expect_identical(cell_rows(two, member = "b.csv"), rows)
})

test_that("one changed digit in a zip archive is found", {
  change <- function(file, text) {
    bytes <- bytes_of(file)
    bytes_file(replace(bytes, grepRaw(text, bytes, fixed = TRUE), charToRaw("9")))
  }
  expect_fertilis_error(cells_of(change(zip_file(list(a.csv = lines)), "0.08")), "file", "checksum")
  expect_fertilis_error(cells_of(change(xlsx_file(c(A1 = 777)), "777")), "file", "checksum")
})

test_that("the limits on size hold", {
  expect_fertilis_error(cells_of(packed_file(rep(strrep("1,", 5e5), 60))), "limit", "300 times")
  withr::local_options(fertilis.max_bytes = 1000)
  expect_fertilis_error(cells_of(packed_file(rep(lines, 50))), "limit", "fertilis.max_bytes")
})
