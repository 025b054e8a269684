future <- withr::with_seed(1, forecast_asfr(wandering_rates(c("B", "A")), 2023, 25))

test_that("it agrees with quantile(), with ties, infinities and any number of draws", {
  withr::local_seed(1)
  probs <- c(0.9, 0, 1, 1 / 3, 0.5, 0.51, 0.025)
  samples <- list(7, c(2, 1), stats::rnorm(1000), stats::rpois(41, 2), c(1:9, Inf, Inf))
  for (value in samples) {
    found <- draw_quantiles(data.frame(value, draw = seq_along(value)), probs)
    expect_named(found, c("value", "prob"))
    expect_identical(found$prob, probs)
    expect_equal(found$value, stats::quantile(value, probs, names = FALSE), tolerance = 1e-14)
  }
})

test_that("`prob` takes the place of `draw`, in columns and in rows", {
  found <- draw_quantiles(future)
  expect_named(found, c("country", "prob", "year", "age", "width", "asfr"))
  expect_equal(as.list(found[c(1, 3:5)]), as.list(future[future$draw <= 3, c(1, 3:5)]))
  expected <- apply(array(future$asfr, c(105, 25, 2)), c(1, 3), stats::quantile, c(0.1, 0.5, 0.9))
  expect_equal(found$asfr, c(aperm(expected, c(2, 1, 3))))

  again <- draw_quantiles(withr::with_seed(2, shuffled(future)))
  expect_equal(again$age, found$age)
  expect_identical(again$asfr[order(again$country == "A", again$prob, again$year)], found$asfr)
})

test_that("measures are told from keys in any result, also without its class", {
  for (result in list(schedule_summary, nrlt_summary, nrlt, parity_progression)) {
    drawn <- as.data.frame(result(future))
    found <- draw_quantiles(drawn, 0.5)
    expect_named(found, sub("^draw$", "prob", names(drawn)))
    expect_equal(nrow(found), nrow(drawn) / 25)
    column <- utils::tail(names(drawn), 1L)
    cell <- drawn$country == "A" & drawn$year == 2023
    expected <- apply(matrix(drawn[[column]][cell], ncol = 25), 1, stats::median)
    expect_equal(found[[column]][found$country == "A" & found$year == 2023], expected)
  }
})

test_that("numeric and logical keys are found wherever they stand", {
  x <- expand.grid(draw = 1:5, code = c(404L, 752L), policy = c(TRUE, FALSE), year = 2030)
  x <- data.frame(size = x$draw + x$code + 10 * x$policy, iso = x$code + 1L, x, fits = x$draw > 1)
  found <- draw_quantiles(x, 0.5)
  expect_identical(found$code, c(404L, 404L, 752L, 752L))
  expect_identical(found$iso, found$code + 1L)
  expect_identical(found$policy, c(TRUE, FALSE, TRUE, FALSE))
  expect_equal(found$size, 3 + found$code + 10 * found$policy)
  expect_equal(found$fits, rep(1, 4))
})

test_that("`by` names the keys, and years and ages stay keys", {
  future$run <- paste("run", future$draw)
  expect_fertilis_error(draw_quantiles(future), "columns", "No two draws.*run")
  expect_equal(draw_quantiles(future, by = c("country", "draw")), draw_quantiles(future[1:6]))
})

test_that("a value missing in some draws is NA with a warning, and in all without", {
  x <- data.frame(draw = 1:3, year = rep(1:2, each = 3), births = c(1:3, NA, NA, NA), deaths = 1:6)
  expect_equal(expect_silent(draw_quantiles(x, 0.5))$births, c(2, NA))
  x$deaths[[1]] <- NA
  found <- expect_one_warning(draw_quantiles(x, 0.5), "1 of 2 rows.*year = 1")
  expect_equal(c(found$births, found$deaths), c(2, NA, NA, 5))
})

test_that("bad input names its cause", {
  expect_fertilis_error(draw_quantiles(future, 80), "argument", "probs")
  expect_fertilis_error(draw_quantiles(future[-2]), "columns", "no column draw")
  expect_fertilis_error(draw_quantiles(future[1:5]), "columns", "no numeric column")
  expect_fertilis_error(draw_quantiles(cbind(future, prob = 1)), "columns", "Rename")
  expect_fertilis_error(draw_quantiles(data.frame(draw = c(1, NA), y = 1)), "value", "row 2")
  expect_fertilis_error(draw_quantiles(rbind(future, future[2, ])), "duplicate_draw", "age = 16")
  expect_fertilis_error(draw_quantiles(schedule_summary(future)[-1]), "duplicate_draw", "year")
})

test_that("the age reached is a key, as age is", {
  draws <- data.frame(draw = rep(1:3, each = 2), age_reached = 0:1, migration = c(1, 9, 2, 8, 6, 4))
  found <- draw_quantiles(draws, 0.5)
  expect_equal(found$age_reached, 0:1)
  expect_equal(found$migration, c(2, 8))
})
