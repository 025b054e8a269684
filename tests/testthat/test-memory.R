test_that("a result beyond the limit is refused, and the option sets the limit", {
  withr::local_options(fertilis.max_gb = 1e-5)
  expect_fertilis_error(
    project_made_up(to = 2100, output = "population"), "memory", "output = \"summary\""
  )
  expect_equal(nrow(project_made_up(to = 2100)), 17L)
  expect_fertilis_error(nrlt(fertilis_data("world_2001")), "memory", "fertilis.max_gb")
  withr::local_options(fertilis.max_gb = Inf)
  expect_silent(check_result_size(1e9, 1000))
  expect_fertilis_error(check_result_size(3e9, 1), "memory", "cannot hold")
  withr::local_options(fertilis.max_gb = "large")
  expect_fertilis_error(check_result_size(1, 1), "argument", "fertilis.max_gb")
})

test_that("the default limit refuses what no machine holds", {
  expect_fertilis_error(check_result_size(2e9, 1e4), "memory", "The limit is")
  draws <- target_tfr(data.frame(draw = 1:1e5, tfr = 2))
  expect_fertilis_error(
    project_made_up(target = draws, to = 7020, output = "population"), "memory", "summary"
  )
})
