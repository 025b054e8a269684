rds_file <- function(x, ...) {
  saveRDS(x, path <- tempfile(), ...)
  path
}

test_that("a saved data frame, matrix or array is a table", {
  frame <- data.frame(age = factor(c("0", "1+")), on = as.Date("2020-07-01"), n = c(1.5, NA))
  for (compress in list(TRUE, FALSE, "xz", "bzip2")) {
    expect_identical(
      cell_rows(rds_file(frame, compress = compress)),
      c("age|on|n", "0|2020-07-01|1.5", "1+|2020-07-01")
    )
  }
  counts <- matrix(1:4, 2L, dimnames = list(c("0", "1+"), c("m", "f")))
  expect_identical(cell_rows(rds_file(counts)), c("|m|f", "0|1|3", "1+|2|4"))
  names(dimnames(counts)) <- c("age", "sex")
  expect_identical(cell_rows(rds_file(counts))[c(1L, 4L)], c("age|sex|value", "0|f|3"))
  expect_fertilis_error(cells_of(rds_file(list(1))), "format", "class list")
})

test_that("a damaged rds file with no checksum is tried in another R", {
  bytes <- bytes_of(rds_file(data.frame(n = 1.5), compress = FALSE))
  expect_fertilis_error(cells_of(bytes_file(utils::head(bytes, -9L))), "file", "R cannot read")
})

test_that("a long saved table has a head, and gives the rest as numbers", {
  frame <- data.frame(id = c("a", "b"), n = seq_len(3000L) / 7)
  rest <- with_source(rds_file(frame), list(), function(source) source$cells()$rest(2L))
  expect_identical(rest$columns, list(factor(frame$id), frame$n))
  expect_identical(rest$row, 2:3001)
})

test_that("Stata and SPSS files show their labels, and not the values that they declare missing", {
  skip_if_not_installed("haven")
  age <- haven::labelled(c(1, 2, 3), c("15-19" = 1, "20-24" = 2))
  spss <- haven::labelled_spss(c(0.5, 99, -2), c(No = 99), na_values = 99, na_range = c(-9, -1))
  stata <- haven::labelled(c(0.5, haven::tagged_na("a"), NA), c(Refused = haven::tagged_na("a")))
  files <- replicate(4L, tempfile())
  haven::write_sav(data.frame(age, asfr = spss), files[[1]])
  haven::write_dta(data.frame(age, asfr = stata), files[[2]])
  haven::write_dta(data.frame(age, asfr = stata), files[[3]], version = 10)
  saveRDS(data.frame(age, asfr = spss), files[[4]])
  for (file in files) {
    expect_identical(cell_rows(file), c("age|asfr", "15-19|0.5", "20-24", "3"))
    records <- read_data_file(file, function(names) names[[1]])
    expect_named(records, "age")
    expect_identical(names(attr(records$age, "labels")), c("15-19", "20-24"))
  }
})

test_that("records are read from a CSV file, packed or not", {
  file <- packed_file(c("a,b,c", "1,x,.", "2,y,5"))
  records <- read_data_file(file, function(names) c("c", "a"))
  expect_identical(records, data.frame(a = 1:2, c = c(NA, 5L)))
  expect_fertilis_error(read_data_file(xlsx_file(c(A1 = 1))), "format", "Stata")
})

test_that("a package that is absent is named with its install command", {
  input <- list(name = "a.dta", format = "dta")
  expect_fertilis_error(check_package("absent.pkg", input), "package", "install.packages\\(.absent")
})
