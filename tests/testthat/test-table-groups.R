accented <- c("\u00e9", iconv("\u00e9", "UTF-8", "latin1"))

expect_grouped_as_vctrs <- function(keys) {
  groups <- group_rows(keys)
  expect_identical(group_numbers(groups, nrow(keys)), as.vector(vctrs::vec_group_id(keys)))
  expect_identical(as.list(groups$keys), as.list(vctrs::vec_unique(keys)))
}

test_that("scattered rows are numbered as vctrs numbers them", {
  withr::local_seed(1)
  rows <- 8L * cached_rows
  keys <- data.frame(
    text = sample(c(accented, NA), rows, TRUE),
    number = sample(c(0, -0, NA, NaN, 2.5), rows, TRUE),
    flag = sample(c(TRUE, NA), rows, TRUE),
    level = factor(rep_len(1:4, rows)),
    many = sample(3000L, rows, TRUE)
  )
  keys$listed <- as.list(rep_len(1:2, rows))
  for (columns in list(1:4, 3:4, 4L, 5L, 1:5, 4:6, integer())) {
    expect_identical(distinct_rows(keys[columns])$id, vctrs::vec_group_id(keys[columns]))
    expect_grouped_as_vctrs(keys[columns])
  }
})

test_that("nested keys are known to be distinct only when they are", {
  nested <- function(country) {
    expand.grid(year = 2001:2010 + 0, draw = 1:1100, country = country, stringsAsFactors = FALSE)
  }
  keys <- nested(c("b", "a"))
  expect_true(are_nested(keys))
  expect_true(are_nested(keys[3:1]))
  expect_grouped_as_vctrs(keys)
  repeating <- list(
    nested(c("b", "a", "b")), nested(accented), nested(c(NA, 1, NA)), nested(c(0, 1, -0)),
    keys[c(seq_len(nrow(keys)), 5L), ], transform(keys, year = replace(year, 21:22, NA)),
    transform(keys, draw = replace(draw, 21:30, 1L))
  )
  for (keys in repeating) {
    expect_false(are_nested(keys))
    expect_grouped_as_vctrs(keys)
  }
})

test_that("a change of key is seen in any row of a long table", {
  for (row in c(2L, 2048:2051, 4097:4098, 5000L)) {
    keys <- data.frame(same = "a", step = as.double(seq_len(5000L) >= row))
    expect_identical(group_rows(keys)$run_starts, c(1L, row))
  }
})
