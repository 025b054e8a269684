world <- fertilis_data("world_2001")

drawn <- function(chart, layer = 1L) {
  ggplot2::ggplot_build(chart)$data[[layer]]
}

test_that("a schedule is drawn per 1,000 at its midpoints", {
  line <- drawn(plot(as_asfr(india_five_year)))
  expect_equal(line$x, seq(17.5, 47.5, 5))
  expect_equal(line$y, 1000 * india_five_year)
})

test_that("a life table is drawn in per cent, whatever its radix", {
  lines <- drawn(plot(nrlt(fertilis_data("india_2003"), radix = 7)))
  expect_within(lines$y[lines$PANEL == 1], fertilis_data("nrlt_a1")$cl / 1000, 1e-3)
})

test_that("each result is drawn for one, a few and many populations", {
  results <- list(as_asfr, schedule_summary, nrlt, nrlt_summary, parity_table, parity_progression)
  for (result in results) {
    for (count in c(1, 4, 88)) {
      chart <- ggplot2::autoplot(result(world[seq_len(7 * count), ]))
      expect_gt(nrow(expect_silent(drawn(chart))), 0L)
    }
  }
})

test_that("a chart says when it leaves populations out", {
  chart <- plot(parity_table(world))
  expect_equal(chart$labels$subtitle, "The first 12 of 88 populations")
  expect_length(unique(drawn(chart)$PANEL), 12L)
})

test_that("summaries of a series of years are drawn over time", {
  series <- data.frame(year = rep(2001:2003, each = 2), age = c(20, 25), asfr = 1:6 / 100)
  lines <- drawn(plot(schedule_summary(series)))
  expect_equal(lines$x[lines$PANEL == 1], 2001:2003)
  expect_equal(lines$y[lines$PANEL == 1], c(0.15, 0.35, 0.55))
})

test_that("a result without its columns or rows cannot be drawn", {
  expect_fertilis_error(plot(world[c("country", "age", "width")]), "columns", "asfr")
  expect_fertilis_error(plot(world[0, ]), "empty")
})
