future <- withr::with_seed(1, {
  forecast_asfr(wandering_rates(LETTERS[1:14], 2016:2020, seq(15, 45, 5)), 2025, 20)
})
one <- future[future$country == "A", ]

test_that("quantiles over the years are a band around the median", {
  found <- draw_quantiles(schedule_summary(one))
  chart <- plot(found)
  band <- drawn_layer(chart)
  line <- drawn_layer(chart, 2L)
  expect_equal(band$ymin[band$PANEL == 1], found$tfr[found$prob == 0.1])
  expect_equal(band$ymax[band$PANEL == 1], found$tfr[found$prob == 0.9])
  expect_equal(line$y[line$PANEL == 2], found$mean_age[found$prob == 0.5])
  expect_equal(chart$labels$caption, "Centre: median. Shaded: 80% interval.")
})

test_that("a forecast is drawn by its TFR, and a single draw as rates", {
  line <- drawn_layer(plot(one), 2L)
  tfr <- tapply(5 * one$asfr, one[c("year", "draw")], sum)
  expect_equal(line$y[line$PANEL == 1], unname(apply(tfr, 1, stats::median)))
  expect_equal(drawn_layer(plot(one[one$draw == 1, ]))$y, 1000 * one$asfr[one$draw == 1])
})

test_that("quantiles by age are drawn per 1,000 in the first, middle and last year", {
  found <- draw_quantiles(one, 0.5)
  line <- drawn_layer(plot(found), 2L)
  expect_equal(line$y, 1000 * found$asfr[found$year %in% c(2021, 2023, 2025)])
  expect_equal(unique(line$x), seq(17.5, 47.5, 5))
})

test_that("with nothing to run along, each population gets an interval", {
  found <- draw_quantiles(schedule_summary(future[future$year == 2025, ]), c(0.25, 0.75))
  bars <- drawn_layer(plot(found))
  expect_equal(bars$xmax[bars$PANEL == 1], found$tfr[found$prob == 0.75])
  expect_equal(plot(found)$labels$caption, "Shaded: 50% interval.")
})

test_that("any result with draws is drawn, for few populations and for many", {
  for (result in list(identity, nrlt, nrlt_summary, parity_table, parity_progression)) {
    expect_gt(nrow(drawn_layer(plot(result(future[future$country < "C", ])))), 0L)
  }
  expect_equal(plot(future)$labels$subtitle, "The first 12 of 14 populations")
  expect_length(unique(drawn_layer(plot(future))$PANEL), 12L)
  expect_equal(plot(draw_quantiles(future))$labels$x, "Age in 2025")
  expect_match(plot(fit_schedule(one, "gompertz"))$labels$caption, "median")
  own <- draw_quantiles(data.frame(draw = 1:3, year = rep(1:2, each = 3), pupils = 1:6))
  expect_equal(plot(own)$labels$y, "pupils")
})

test_that("a forecast runs through a projection to a fan chart", {
  people <- expand.grid(age = seq(0, 80, 5), sex = c("female", "male"), year = 2021)
  people$population <- 1000
  deaths <- data.frame(age = seq(0, 80, 5), mx = 0.001 * exp(0.3 * 0:16))
  project <- function(...) suppressMessages(project_population(people, one, deaths, to = 2026, ...))

  by_age <- project()
  totals <- tapply(by_age$population, by_age[c("year", "draw")], sum)
  summed <- project(output = "summary")
  band <- drawn_layer(plot(draw_quantiles(summed)))
  expect_equal(band$ymax[band$PANEL == 1], unname(apply(totals, 1, stats::quantile, 0.9)))

  band <- drawn_layer(plot(draw_quantiles(by_age)))
  expect_length(unique(band$fill), 2L)
  expect_equal(band$ymax > band$ymin, band$PANEL == 2 & band$x < 5)
})
