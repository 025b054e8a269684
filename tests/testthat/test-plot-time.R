series <- function(times, ...) as_asfr(rates_of(seq(3, 2, length.out = length(times)), ...))

test_that("years and cohorts run from light to dark, whatever the order of the rows", {
  years <- c(2003, 2001, 2002, 2004:2012)
  for (rates in list(series(years, year = years), series(years, cohort = years))) {
    lines <- drawn_layer(plot(rates))
    darkness <- -colSums(c(3, 6, 1) * grDevices::col2rgb(lines$colour[!duplicated(lines$group)]))
    expect_equal(rank(darkness), rank(years))
  }
})

test_that("summaries of many cohorts or periods are lines", {
  expect_equal(drawn_layer(plot(series(1:40, cohort = 1931:1970), measures = "tfr"))$x, 1931:1970)
  periods <- series(1:2, year = c("1990-1995", "1995-2000"))
  line <- drawn_layer(plot(periods, measures = "tfr"))
  expect_equal(c(line$x, line$y), c(1990, 1995, 3, 2))
})

test_that("a long series is a Lexis surface, unless lines are asked for", {
  rates <- series(1:30, year = seq(1875, 2020, 5))
  cells <- drawn_layer(plot(rates))
  darkest <- cells[which.min(colSums(grDevices::col2rgb(cells$fill))), ]
  expect_equal(unname(unlist(darkest[c("xmin", "xmax", "ymin", "ymax")])), c(1875, 1880, 25, 30))
  expect_equal(drawn_layer(plot(rates, type = "lines"))$y, 1000 * rates$asfr)
})

test_that("each fan opens at the end of its own population's history", {
  history <- rates_of(c(4, 3.5, 2, 1.8), place = rep(c("b", "a"), each = 2), year = 2000:2001)
  paths <- expand.grid(year = 2002:2003, draw = 0:10, place = c("a", "b"))[3:1]
  paths$tfr <- ifelse(paths$place == "a", 1, 3) + paths$draw / 10
  chart <- plot(draw_quantiles(paths), observed = history)
  band <- drawn_layer(chart)
  expect_equal(band$ymin, c(1.8, 1.1, 1.1, 3.5, 3.1, 3.1))
  past <- drawn_layer(chart, 3L)
  expect_equal(past$y[order(past$PANEL, past$x)], c(2, 1.8, 4, 3.5))
  expect_equal(chart$labels$title, "Total fertility rate")
  expect_fertilis_error(plot(draw_quantiles(paths[1:22, -1]), observed = history), "key", "several")
})

test_that("stated intervals are drawn", {
  counts <- data.frame(age = seq(15, 45, 5), births = c(2, 14, 26, 22, 12, 4, 0), exposure = 200)
  line <- drawn_layer(plot(birth_summary(counts)), 2L)
  expect_equal(c(line$xmin, line$xmax), as.vector(stats::poisson.test(80)$conf.int) / 40)
})

test_that("main, xlab and ylab label every kind of chart", {
  world <- fertilis_data("world_2001")
  people <- as_population(data.frame(year = 2020, sex = "female", age = c(0, 5), population = 1))
  draws <- draw_quantiles(data.frame(draw = 1:3, tfr = 1:3))
  fit <- fit_schedule(india_five_year, "hadwiger")
  for (result in list(world, nrlt_summary(world[1:14, ]), people, draws, fit, asfr_pca(world))) {
    labels <- plot(result, main = "A", xlab = "B", ylab = "C")$labels
    expect_equal(c(labels$title, labels$x, labels$y), c("A", "B", "C"))
  }
  expect_equal(plot(fit)$labels$title, "Hadwiger model")
  expect_equal(plot(people)$labels$title, "Population by age and sex, 2020")
})

test_that("a line does not bridge a long gap in a yearly series", {
  years <- c(1980:1985, 2009:2014)
  line <- ggplot2::layer_data(plot(as_asfr(rates_of(2, year = years)), measures = "tfr"))
  expect_equal(which(is.na(line$y)), 7L)
})

test_that("the median of many lines starts where most of them do", {
  cells <- rbind(expand.grid(place = 1:9, year = 2001:2003), data.frame(place = 1L, year = 2000L))
  rates <- as_asfr(rates_of(cells$place, place = cells$place, year = cells$year))
  middle <- ggplot2::layer_data(plot(rates, measures = "tfr"), 2L)
  expect_equal(middle[c("x", "y")], data.frame(x = 2001:2003, y = 5))
})

test_that("draws without years are ranked by their medians, all of them", {
  rates <- rates_of(1 + rep(1:40, 2) / 20, place = rep(1:40, 2), draw = rep(1:2, each = 40))
  drawing <- plot(as_asfr(rates), measures = "tfr", type = "dots")
  expect_equal(levels(drawing$data$series), as.character(40:1))
})
