# The largest absolute difference is within `limit`: the form in which papers state agreement.
expect_within <- function(actual, expected, limit) {
  actual <- unlist(actual, use.names = FALSE)
  expected <- unlist(expected, use.names = FALSE)
  testthat::expect_true(length(actual) > 0L && length(expected) %in% c(1L, length(actual)))
  testthat::expect_lte(max(abs(actual - expected)), limit)
}

expect_fertilis_error <- function(code, class, pattern = NULL) {
  error <- testthat::expect_error(code, class = paste0("fertilis_error_", class))
  testthat::expect_s3_class(error, "fertilis_error")
  if (!is.null(pattern)) {
    testthat::expect_match(gsub("\\s+", " ", conditionMessage(error)), pattern)
  }
}

# Returns the value of `code`, which must give exactly one warning.
expect_one_warning <- function(code, pattern) {
  warnings <- testthat::capture_warnings(value <- code)
  testthat::expect_length(warnings, 1L)
  testthat::expect_match(gsub("\\s+", " ", warnings), pattern)
  value
}
