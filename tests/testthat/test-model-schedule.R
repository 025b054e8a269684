two <- fertilis_data("world_2001")
two <- two[two$country %in% c("Egypt", "Sweden"), ]

test_that("each curve follows its published formula", {
  withr::local_seed(1)
  typed <- lapply(stats::setNames(nm = names(reference_curves)), random_parameters, 10)
  # The spline's other rules: a long rise, an early end and a late one.
  typed$quadratic_spline[1:3, ] <- rbind(c(8, 32, 38), c(15, 22, 26), c(14, 25, 46))
  for (model in names(typed)) {
    shapes <- apply(typed[[model]], 1, reference_rates, model = model, ages = 10:54)
    expect_within(model_schedule(typed[[model]], model)$asfr, prop.table(shapes, 2), 1e-10)
  }
})

test_that("the Gompertz model is linear in Booth's published standard", {
  booth <- c(-1.77306, -0.6913, 0.02564, 0.7, 1.47872, 2.62602, 4.8097)
  rates <- model_schedule(data.frame(alpha = -0.3, beta = 1.2, tfr = 4), "gompertz", width = 5)
  expect_within(5 * cumsum(rates$asfr), 4 * c(exp(-exp(0.3 - 1.2 * booth)), 1, 1), 1e-9)
})

test_that("fits of several models survive binding, shuffling and CSV", {
  counts <- transform(two, exposure = 1e7)
  fits <- lapply(names(usual_parameters), fit_quietly, x = counts)
  bound <- vctrs::vec_rbind(!!!fits)
  file <- withr::local_tempfile(fileext = ".csv")
  utils::write.csv(bound[order(bound$country), ], file, row.names = FALSE)
  read <- utils::read.csv(file, stringsAsFactors = TRUE)
  rates <- model_schedule(read)
  expect_named(rates, c("country", "year", "model", "age", "width", "asfr"))
  for (fit in fits) {
    alone <- model_schedule(fit)
    expect_within(rates$asfr[rates$model == fit$model[[1]]], alone$asfr, 1e-9)
    expect_named(model_schedule(read[read$model == fit$model[[1]], ]), names(alone))
  }
  expect_equal(nrow(nrlt_summary(rates)), 14)
  refit <- fit_quietly(rates, "hadwiger")
  expect_lt(max(refit$error[refit$source_model == "hadwiger"]), 1e-6)
  expect_equal(nrow(compare_models(rates, "gamma")), 14)
  expect_fertilis_error(model_schedule(read, "gamma"), "argument", "has rows for")
})

test_that("typed parameters keep their keys, or get an id", {
  path <- data.frame(year = c(2030, 2020), k = 1, m = 1, a0 = c(16, 14), tfr = c(1.5, 2))
  rates <- model_schedule(path)
  expect_equal(rates$year, rep(c(2030, 2020), each = 38))
  expect_equal(rates$asfr, coale_trussell(c(16, 14), 1, 1, c(1.5, 2))$asfr)
  expect_named(model_schedule(path[-1]), c("id", "age", "width", "asfr"))
  expect_named(model_schedule(cbind(path, id = 1), by = "id")[1:3], c("id", "id_1", "age"))
  expect_equal(model_schedule(path, width = 5), group_ages(rates, 5))
  spanned <- data.frame(a = 3, b = 4, alpha = 12, beta = 50, first_age = 20, last_age = 39)
  expect_equal(model_schedule(spanned)$age, 20:39)
})

test_that("weights average the rows that share their keys", {
  mixed <- model_schedule(data.frame(a0 = c(13, 17), k = 1, m = 1, weight = c(3, 1)))
  parts <- matrix(coale_trussell(c(13, 17), 1, 1)$asfr, 38)
  expect_equal(mixed$asfr, 0.75 * parts[, 1] + 0.25 * parts[, 2])
  expect_fertilis_error(model_schedule(data.frame(a0 = 13, k = 1, m = 1, weight = -1)), "value")
})

test_that("missing parameters give NA, and impossible ones an error", {
  rates <- expect_one_warning(model_schedule(data.frame(b = c(3, NA), c = 28)), "missing.*id = 2")
  expect_equal(is.na(rates$asfr), rates$id == 2)
  wrong <- function(..., pattern) {
    expect_fertilis_error(model_schedule(data.frame(...)), "value", pattern)
  }
  wrong(place = "x", a0 = 14, k = -1, m = 1, pattern = "k = -1, m = 1 for place = \"x\".*k > 0")
  wrong(alpha = 15, p = 30, h = 28, pattern = "alpha < p < h")
  wrong(b = 3, c = 28, tfr = -1, pattern = "tfr >= 0")
  wrong(b = 3, c = Inf, pattern = "finite")
  wrong(b = 3, c = 28, first_age = 60, pattern = "first_age <= last_age")
  expect_fertilis_error(model_schedule(data.frame(b = 3)), "argument", "which model")
  expect_fertilis_error(model_schedule(data.frame(b = 3), "hadwiger"), "columns", "no column c")
  expect_fertilis_error(model_schedule(data.frame(model = "x")), "argument", "must be one of")
})

test_that("parameters may be a named vector or list, or a CSV file with row names", {
  expect_equal(model_schedule(c(a0 = 14, k = 1, m = 1)), coale_trussell(14, 1, 1))
  expect_equal(model_schedule(list(a0 = 14, k = 1, m = 1:2)), coale_trussell(14, 1, 1:2))
  file <- withr::local_tempfile()
  utils::write.csv(data.frame(a0 = 14, k = 1, m = 1:2), file)
  expect_equal(model_schedule(utils::read.csv(file)), coale_trussell(14, 1, 1:2))
})

test_that("a missing argument is named", {
  actions <- list(
    coale_mcneil, coale_trussell, coale_trussell_moments, coale_trussell_parities,
    marital_fertility, fit_marital_fertility, model_schedule, compare_models
  )
  for (action in actions) {
    expect_error(action(), "is missing", class = "fertilis_error")
  }
})
