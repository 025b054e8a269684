# Written once, by asfr_pca(stored_rates, transform = "log"). Never write it again: it stands for
# the files that users hold.
stored <- readRDS(test_path("fixtures", "pca-format-1.rds"))
stored_rates <- fertilis_data("world_2001")[1:35, ]

test_that("a model stored in format 1 keeps its meaning", {
  peer <- stats::prcomp(log(rate_matrix(stored_rates)), scale. = TRUE)
  scores <- predict(stored, stored_rates)
  expect_equal(scores, stored$scores)
  expect_within(abs(scores$a2), abs(peer$x[, 2]) / peer$sdev[[2]], 1e-10)

  effect <- matrix(stored$loadings$loading, 7) * stored$ages$sd
  rates <- drop(exp(stored$ages$mean + effect %*% c(0.5, -0.4, 0.3)))
  wanted <- schedule_summary(rates)
  expect_within(pc_schedule(wanted$tfr, wanted$p1, wanted$p3, stored)$asfr, rates, 1e-10)
  expect_output(print(stored), "log fertility rates of 5 schedules")
  expect_equal(drawn_layer(plot(stored))$y, stored$loadings$loading)
})

test_that("new models are written in format 1, as data frames and nothing else", {
  fresh <- asfr_pca(stored_rates, transform = "log")
  expect_equal(fresh, stored, tolerance = 1e-8)
  expect_identical(lapply(fresh, lapply, typeof), lapply(stored, lapply, typeof))
  expect_identical(fresh$model, data.frame(format = 1L, transform = "log", schedules = 5L))
  expect_setequal(names(attributes(fresh)), c("names", "class"))
  for (table in fresh) {
    expect_setequal(names(attributes(table)), c("names", "class", "row.names"))
  }
})

test_that("the tables hold all the meaning, through CSV and in any order", {
  withr::local_seed(1)
  copied <- lapply(stored, function(table) {
    text <- utils::capture.output(utils::write.csv(table, row.names = FALSE))
    shuffled(utils::read.csv(text = text))
  })
  expect_equal(pc_schedule(2.5, 0.3, 0.2, copied), pc_schedule(2.5, 0.3, 0.2, stored))
})

test_that("another format is refused wherever a model is used", {
  stored$model$format <- 2L
  expect_fertilis_error(pc_schedule(2, 0.3, 0.2, stored), "basis_format", "format 2.*Update")
  expect_fertilis_error(predict(stored, stored_rates), "basis_format")
  expect_fertilis_error(print(stored), "basis_format")
  expect_fertilis_error(plot(stored), "basis_format")
})

test_that("a damaged model is refused", {
  with_table <- function(name, table) pc_schedule(2, 0.3, 0.2, replace(stored, name, list(table)))
  expect_fertilis_error(pc_schedule(2, 0.3, 0.2, stored_rates), "basis", "result of `asfr_pca")
  expect_fertilis_error(pc_schedule(2, 0.3, 0.2, "keep"), "basis", "result of `asfr_pca")
  expect_fertilis_error(with_table("model", stored$model["format"]), "basis", "transform")
  expect_fertilis_error(with_table("ages", NULL), "basis", "ages need numbers")
  expect_fertilis_error(with_table("ages", transform(stored$ages, width = 4)), "basis", "meet")
  expect_fertilis_error(with_table("loadings", stored$loadings[-2, ]), "basis", "each age")
})
