test_that("every bundled table is listed and loads", {
  listed <- fertilis_data()$name
  files <- list.files(system.file("extdata", package = "fertilis"), "\\.csv$")
  expect_setequal(paste0(c(listed, "catalogue"), ".csv"), files)
  for (name in listed) {
    expect_gt(nrow(fertilis_data(name)), 0L)
  }
  expect_fertilis_error(fertilis_data("mars"), "argument", "world_2001")
})

test_that("the 88 countries have the TFRs printed beside them", {
  world <- fertilis_data("world_2001")
  expect_named(world, c("country", "year", "age", "width", "asfr"))
  expect_within(schedule_summary(world)$tfr, read_bundled("world_2001")$tfr, 0.011)
})
