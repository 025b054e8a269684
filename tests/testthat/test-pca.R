world <- fertilis_data("world_2001")
model <- asfr_pca(world)

test_that("the 88 countries give the paper's Tables 1 to 3", {
  printed <- fertilis_data("pca_1")
  expect_within(1000 * model$ages[c("min", "max")], printed[c("min", "max")], 1e-9)
  expect_within(1000 * model$ages[-1, c("mean", "sd")], printed[-1, c("mean", "sd")], 0.002)
  expect_within(1000 * model$ages[1, c("mean", "sd")], printed[1, c("mean", "sd")], 0.007)

  both <- merge(model$correlation, fertilis_data("pca_2"), by = c("age", "other_age"))
  expect_equal(nrow(both), 28L)
  expect_within(both$correlation.x, both$correlation.y, 0.002)

  printed <- fertilis_data("pca_3")
  expect_within(model$variance$eigenvalue, printed$eigenvalue, 0.001)
  expect_within(100 * model$variance$cumulative, printed$cumulative, 0.02)
  expect_within(asfr_pca(world, 7)$loadings$loading, c(t(printed[3:9])), 0.002)
})

test_that("it agrees with prcomp(), for groups, single years and logarithms", {
  withr::local_seed(1)
  cases <- list(
    list(world, 7, "none"), list(world_without_zeros(), 7, "log"),
    list(random_schedules(60, 15:49), 35, "none"), list(random_schedules(8, 15:49), 35, "log")
  )
  for (case in cases) {
    rates <- rate_matrix(case[[1]], case[[2]])
    peer <- stats::prcomp(if (case[[3]] == "log") log(rates) else rates, scale. = TRUE)
    ours <- asfr_pca(case[[1]], 5, case[[3]])
    loadings <- matrix(ours$loadings$loading, ncol = 5)
    scale <- sign(colSums(loadings * peer$rotation[, 1:5])) * peer$sdev[1:5]
    expect_within(ours$variance$eigenvalue, c(peer$sdev^2, numeric(35))[seq_len(case[[2]])], 1e-10)
    expect_within(loadings, sweep(peer$rotation[, 1:5], 2, scale, "*"), 1e-10)
    expect_within(ours$scores[paste0("a", 1:5)], c(sweep(peer$x[, 1:5], 2, scale, "/")), 1e-10)
  }
})

test_that("signs follow the stated rule, whatever the order of the rows", {
  withr::local_seed(2)
  for (rates in list(world, random_schedules(20), random_schedules(9))) {
    loadings <- matrix(asfr_pca(rates, 7)$loadings$loading, 7)
    expect_within(asfr_pca(shuffled(rates), 7)$loadings$loading, c(loadings), 1e-10)
    expect_gt(sum(loadings[, 1]), 0)
    expect_gt(stats::cor(loadings[, 2], 1:7), 0)
    expect_lt(stats::cor(loadings[, 3], (-3:3)^2), 0)
    expect_gt(min(colSums(loadings[, 4:7])), 0)
  }
  # With two ages the first component sets them against each other, and its sum is a tie.
  opposed <- data.frame(id = rep(1:3, each = 2), age = c(20, 25), asfr = c(1, 5, 2, 2, 4, 1) / 20)
  expect_equal(sign(asfr_pca(opposed, 1)$loadings$loading), c(1, -1))
})

test_that("predict() scores new schedules", {
  expect_equal(predict(model, world), model$scores)
  expect_identical(predict(model), model$scores)
  second <- model$ages$mean + 0.3 * model$ages$sd * model$loadings$loading[8:14]
  expect_within(predict(model, second), c(0, 0.3, 0), 1e-12)
  expect_fertilis_error(predict(model, fertilis_data("india_2003")), "ages", "those of the model")
  expect_fertilis_error(predict(model, new_data = world), "argument", "new_data")
})

test_that("a schedule with a missing rate is left out, with a warning", {
  world$asfr[[3]] <- NA
  partial <- expect_one_warning(asfr_pca(world), "1 of 88.*left out.*Egypt")
  expect_equal(partial$loadings, asfr_pca(world[-(1:7), ])$loadings)
  expect_equal(which(is.na(partial$scores$a1)), 1L)
  expect_equal(partial$model$schedules, 87L)
})

test_that("schedules that have no components get an error that names the cause", {
  expect_fertilis_error(asfr_pca(world[1:21, ]), "too_few", "too few schedules: 3 .* at least 4")
  expect_fertilis_error(asfr_pca(world, 8), "argument", "only 7 age groups")
  expect_fertilis_error(asfr_pca(world, 2.5), "argument", "components")
  expect_fertilis_error(asfr_pca(world, transform = "sqrt"), "argument", "transform")
  expect_fertilis_error(asfr_pca(world[-14, ]), "ages", "unequal ages.*15 to 44.*Mauritius")
  later <- transform(world, age = age + 5 * (country == "Japan"))
  expect_one_warning(expect_fertilis_error(asfr_pca(later), "ages", "20 to 54.*Japan"), "lacks")
  expect_fertilis_error(asfr_pca(world, transform = "log"), "value", "3 zero.*age 45.*Anguilla")
  flat <- transform(world, asfr = ifelse(age == 45, 0.001, asfr))
  expect_fertilis_error(asfr_pca(flat), "no_variation", "no variation at age 45")
  scaled <- data.frame(id = rep(1:6, each = 7), age = seq(15, 45, 5))
  scaled$asfr <- india_five_year * scaled$id / 4
  expect_fertilis_error(asfr_pca(scaled), "too_few", "1 component explains")
})

test_that("a model prints its size and its variance", {
  expect_output(print(model), "88 schedules\n7 age groups from 15 to 49.*4.519 0.646")
  expect_output(print(asfr_pca(world_without_zeros(), transform = "log")), "log fertility")
})

test_that("the charts show loadings, shares and scores", {
  expect_equal(drawn_layer(plot(model))$y, model$loadings$loading)
  expect_equal(drawn_layer(ggplot2::autoplot(model, "scree"))$y, 100 * model$variance$share)
  expect_equal(drawn_layer(plot(model, "scores"))$y, model$scores$a2)
  single <- asfr_pca(world[1:28, ], 1)$scores
  expect_equal(drawn_layer(plot(single))$x, single$a1)
  expect_fertilis_error(plot(model, "biplot"), "argument", "type")
})
