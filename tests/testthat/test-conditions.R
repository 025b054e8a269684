test_that("a user's text is never read as markup", {
  rates <- data.frame("{key}" = "{stop('run')}", age = c(20, 25), asfr = -1, check.names = FALSE)
  expect_fertilis_error(as_asfr(rates), "value", "\\{key\\} = \"\\{stop\\('run'\\)\\}\"")
  rates$asfr <- NA
  expect_one_warning(schedule_summary(rates), "\\{stop\\('run'\\)\\}")
})

test_that("an error names the function that the user called", {
  error <- expect_error(nrlt_summary(graduate_asfr(-india_five_year)))
  expect_identical(conditionCall(error)[[1]], quote(graduate_asfr))
})

test_that("one warning covers every kind of failure and names the first few", {
  keys <- data.frame(id = 1e5 + 0:5)
  expect_one_warning(
    warn_statuses(keys, c(1L, 1L, 1L, 1L, 3L, 0L)),
    "4 of 6 schedules have missing.*id = 100000.*and 1 more.*1 of 6 schedules did not converge"
  )
})

test_that("argument checks say what they wanted and what they got", {
  expect_fertilis_error(check_flag("yes", "wide"), "argument", "`wide`.*\"yes\"")
  expect_fertilis_error(check_string(NULL, "file"), "argument", "`file`.*NULL")
  expect_fertilis_error(check_number(1:2, arg = "n"), "argument", "<integer> of length 2")
  expect_fertilis_error(check_numbers(c(1, NA), arg = "n"), "argument", "Got NA")
})
