expect_bounds <- function(labels, lower, upper) {
  bounds <- parse_age_labels(labels)
  wrong <- labels[!(bounds$lower %in% lower & bounds$upper %in% upper)]
  expect_identical(wrong, character())
}

test_that("ranges are read in any of their spellings", {
  expect_bounds(c(
    "15-19", "[15,20)", "(14,19]", "15 to 19", "15\u201319", "Y15-19", "15_19", "X15.19", "Y15T19",
    "Aged 15 to 19 years", "15 \u00e0 19 ans", "De 15 a 19 a\u00f1os", "15 bis unter 20 Jahre",
    "15-19 \u00e5r", "From 15 to 19 years", "15-<20"
  ), 15, 20)
  expect_bounds(c("15 years", "Y15", "15-J\u00e4hrige", "15 anni", "15 jaar"), 15, 16)
  expect_bounds(c("15", "15.0", "age 15"), 15, NA)
})

test_that("open groups are read at either end", {
  expect_bounds(c(
    "85+", "85 +", "85 and over", "85 years or older", "Y_GE85", "85 ans ou plus",
    "85 y m\u00e1s a\u00f1os", "85 Jahre und mehr", "85 anni e pi\u00f9", "85+ \u00e5r", "85-",
    ">84", "85plus", "85 jaar of ouder"
  ), 85, Inf)
  expect_bounds(
    c(
      "<15", "Under 15", "14-", "Y_LT15", "moins de 15 ans", "unter 15 Jahren", "14 and under",
      "-14"
    ),
    -Inf, 15
  )
  expect_bounds(c("Less than 1 year", "In 1st year", "Menos de 1 ano"), -Inf, 1)
})

test_that("groups that a spreadsheet took for dates are recovered", {
  expect_bounds(c("14-Oct", "Oct-14", "14. Okt", "2024-10-14", "14/10/2024", "2014-10-01"), 10, 15)
  expect_bounds(c("9-May", "05-Sep", "9/5/2024"), 5, 10)
})

test_that("other text is no age", {
  expect_bounds(
    c("Total", "2020", "19-15", "2 months", "2024-03-07", "-5", "", NA, "151"), NA, c(NA, 16)
  )
})
