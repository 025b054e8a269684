world <- fertilis_data("world_2001")

test_that("a script prints a result whole, as a data frame", {
  expect_identical(capture.output(world), capture.output(as.data.frame(world)))
})

test_that("the console shows what a long result holds, and its two ends", {
  rlang::local_interactive()
  rates <- as_asfr(rates_of(1:10 / 2, place = "a", year = 2001:2010))
  shown <- capture.output(rates)
  expect_equal(
    shown[[1]], "Fertility rates: 70 rows, by place (a), year (2001 to 2010) and age (15 to 49)."
  )
  expect_length(shown, 24L)
  expect_match(shown[[23]], "^70 +a 2010 +45 +5 0.010$")
  expect_length(capture.output(print(rates, n = Inf)), 71L)
  expect_length(capture.output(rates[1:7, ]), 8L)
})

test_that("a summary names the populations with the lowest and highest values", {
  found <- summary(as_asfr(rates_of(c(2, 1.25, 4), place = c("a", "b", "c"))))
  tfr <- found[found$measure == "tfr", ]
  expect_equal(c(tfr$lowest, tfr$median, tfr$highest), c(1.25, 2, 4))
  expect_equal(c(tfr$lowest_in, tfr$highest_in), c("b", "c"))
  expect_output(print(found), "rate: median 2.00,\n  from 1.25 (b) to 4.00 (c)", fixed = TRUE)
  expect_output(print(summary(model_mortality(c(female = 80)))), "Life expectancy .* 80.0")
})

test_that("a result can be drawn after dplyr's verbs", {
  skip_if_not_installed("dplyr")
  measures <- schedule_summary(as_asfr(rates_of(c(2, 3), place = c("a", "b"))))
  grouped <- dplyr::group_by(measures, place)
  results <- list(
    dplyr::filter(grouped, tfr > 0), dplyr::ungroup(dplyr::mutate(grouped, extra = 1)),
    dplyr::select(grouped, tfr, place), dplyr::summarise(grouped, tfr = mean(tfr)),
    dplyr::arrange(dplyr::rename(grouped, name = place), tfr),
    dplyr::left_join(grouped, data.frame(place = "a", size = 1), by = "place")
  )
  for (result in results) {
    dots <- drawn_layer(ggplot2::autoplot(result))
    expect_equal(dots$x[dots$PANEL == 1], c(2, 3))
    expect_equal(as.vector(dots$y[dots$PANEL == 1]), c(2, 1))
  }
  expect_equal(dplyr::group_vars(dplyr::filter(grouped, tfr > 2)), "place")
})

test_that("a result that has lost its measures or its rows is summarised as a data frame", {
  world <- fertilis_data("world_2001")
  expect_s3_class(summary(world["country"]), "table")
  expect_s3_class(summary(world[0L, ]), "table")
})
