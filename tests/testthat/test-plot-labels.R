# A chart must put each value under the name of its own population and sex.

# What the legend calls each of the colours `drawn`.
legend_names <- function(chart, aesthetic, drawn) {
  scale <- ggplot2::ggplot_build(chart)$plot$scales$get_scales(aesthetic)
  as.character(scale$get_labels())[match(drawn, scale$map(scale$get_breaks()))]
}

panel_names <- function(chart, panels) {
  as.character(ggplot2::ggplot_build(chart)$layout$layout$series[panels])
}

test_that("a pyramid's bars are in their own panel, with men on the left", {
  people <- data.frame(place = rep(c("b", "a"), each = 4), sex = rep(c("F", "M"), each = 2))
  chart <- plot(as_population(cbind(people, age = c(0, 5), population = 5 * 1:8)))
  bars <- drawn_layer(chart)
  bars <- bars[bars$ymin == 0, ]
  names <- paste(panel_names(chart, bars$PANEL), legend_names(chart, "fill", bars$fill))
  expect_mapequal(
    stats::setNames(bars$xmin + bars$xmax, names),
    c("b female" = 1, "b male" = -3, "a female" = 5, "a male" = -7)
  )
})

test_that("a line has the colour of its own population", {
  chart <- plot(as_asfr(rates_of(c(3, 1, 2), place = c("b", "c", "a"))))
  lines <- drawn_layer(chart)
  tfr <- tapply(5 * lines$y / 1000, legend_names(chart, "colour", lines$colour), sum)
  expect_equal(c(tfr), c(a = 2, b = 3, c = 1))
})

test_that("a standard error is drawn as a 95% interval", {
  band <- drawn_layer(plot(as_asfr(transform(rates_of(2), asfr_se = 0.001))), 3L)
  expect_within(band$ymax - band$ymin, 2 * 1.96, 0.001)
})

test_that("the life expectancy of each sex follows its own history", {
  past <- data.frame(year = rep(2000:2001, each = 2), sex = c("female", "male"))
  past <- model_mortality(cbind(past, e0 = c(80, 70, 81, 71)))
  future <- data.frame(draw = 1:3, year = rep(2002:2003, each = 3), e0_female = 82, e0_male = 72)
  chart <- plot(draw_quantiles(future), observed = past)
  history <- drawn_layer(chart, 3L)
  expect_within(history$y[order(history$PANEL, history$x)], c(80, 81, 70, 71), 0.01)
  expect_equal(unique(drawn_layer(chart, 2L)$y[drawn_layer(chart, 2L)$x == 2003]), c(82, 72))
})
