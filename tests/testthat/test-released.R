# The first release, commit 2a561c6, made every expected value here. Never make them again with a
# later version: a difference is a broken promise, unless NEWS.md lists it as a corrected result.

from_release <- function(name) {
  readRDS(test_path("fixtures", "release-1", paste0(name, ".rds")))
}

expect_as_released <- function(results, released, ...) {
  expect_named(results, names(released))
  for (call in names(released)) {
    expect_equal(results[[call]], released[[call]], tolerance = 1e-6, label = call, ...)
  }
}

test_that("a program for the first release gives the same results, without a warning", {
  results <- run_released(released_results)
  released <- from_release("results")
  # Corrected: standard errors allow for the curve's misfit.
  fit <- grep("exposure = 5000", names(released))
  errors <- c("b_se", "c_se", "tfr_se")
  expect_false(anyNA(results[[fit]][errors]))
  released[[fit]][errors] <- results[[fit]][errors]
  expect_as_released(results, released)
})

test_that("what it keeps has the same shape", {
  released <- from_release("objects")
  objects <- run_released(released_objects)
  released$draws$asfr <- objects$draws$asfr
  expect_as_released(objects, released)
})

test_that("objects that it saved as RDS can be used, printed and drawn", {
  objects <- from_release("objects")
  expect_as_released(run_released(released_uses, objects), from_release("uses"))
  for (name in names(objects)) {
    expect_output(print(objects[[name]]))
    if (name != "target") {
      expect_gt(nrow(ggplot2::ggplot_build(plot(objects[[name]]))$data[[1]]), 0L)
    }
  }
})

test_that("tables that it saved as CSV can be used", {
  objects <- from_release("objects")
  for (name in names(Filter(is.data.frame, objects))) {
    objects[[name]] <- utils::read.csv(test_path("fixtures", "release-1", paste0(name, ".csv")))
  }
  expect_as_released(run_released(released_uses, objects), from_release("uses"))
})
