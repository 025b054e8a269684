world <- fertilis_data("world_2001")
two <- world[world$country %in% c("Egypt", "Sweden"), ]

test_that("a fit is drawn as curves per 1,000, with the observed rates as points", {
  fit <- fit_schedule(two, "hadwiger")
  expect_equal(ggplot2::layer_data(plot(fit))$y, 1000 * model_schedule(fit)$asfr)
  points <- ggplot2::layer_data(ggplot2::autoplot(fit, observed = world), 2)
  expect_equal(points$y, 1000 * two$asfr)
  expect_equal(as.integer(points$PANEL), rep(1:2, each = 7))
  expect_fertilis_error(plot(fit, observed = two[1:7, ]), "key", "Sweden")
})

test_that("several models share a panel, and many populations are cut to twelve", {
  fits <- vctrs::vec_rbind(fit_quietly(world, "hadwiger"), fit_quietly(world, "gompertz"))
  curves <- ggplot2::layer_data(plot(fits, observed = world))
  expect_equal(c(nlevels(curves$PANEL), length(unique(curves$colour))), c(12, 2))
  bare <- plot(fit_schedule(india_five_year, "gamma"), observed = india_five_year)
  expect_equal(ggplot2::layer_data(bare, 2)$y, 1000 * india_five_year)
})

test_that("comparisons are drawn in per cent, as points or as boxes", {
  few <- compare_models(two, c("gamma", "hadwiger"))
  expect_equal(ggplot2::layer_data(plot(few))$x, 100 * few$error)
  many <- compare_models(world, "hadwiger")
  expect_equal(ggplot2::layer_data(plot(many))$xmiddle, 100 * median(many$error))
})

test_that("marriage and marital fertility have charts", {
  married <- coale_mcneil(14, 1)
  shares <- c(married$first_marriages, married$ever_married)
  expect_equal(ggplot2::layer_data(plot(married))$y, 100 * shares)
  expect_equal(ggplot2::layer_data(plot(coale_mcneil_parameters(14, 1)))$x[1:2], c(14, 1))
  fit <- fit_marital_fertility(marital_fertility(0.5, 0.9), "least_squares")
  expect_equal(ggplot2::layer_data(plot(fit))$x, c(0.9, 0.5))
})
