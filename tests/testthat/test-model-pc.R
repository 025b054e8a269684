india <- fertilis_data("india_1971")
world <- fertilis_data("world_2001")
scores <- c("a1", "a2", "a3")
measures <- c("tfr", "p1", "p3")

quiet_rates <- function(...) {
  suppressMessages(model_schedule(...))
}

test_that("India 1971 gives the paper's scores, rates and chi-square", {
  fit <- fit_schedule(india, "pc")
  expect_within(fit[scores], c(5.598, -0.316, -1.845), 0.0005)
  expect_equal(unlist(fit[measures]), c(tfr = 5.67, p1 = 360 / 1134, p3 = 274 / 1134))
  rates <- expect_silent(model_schedule(fit))
  expect_named(rates, c("age", "width", "asfr"))
  expect_within(1000 * rates$asfr, fertilis_data("pca_a1")$pc, 0.15)
  expect_equal(fit$error, sum(abs(rates$asfr - india$asfr)) / 1.134)
  expect_within(compare_models(india, "pc")$chi_square, 12.8, 0.05)
  typed <- model_schedule(data.frame(a1 = 5.597, a2 = -0.317, a3 = -1.841))
  terms <- fertilis_data("pca_a1")[c("mean", "term_1", "term_2", "term_3")]
  expect_within(1000 * typed$asfr, rowSums(terms), 0.005)
})

test_that("a fit gives the schedules of pc_schedule(), with one message", {
  wanted <- schedule_summary(world)
  for (negative in c("adjust", "keep")) {
    fit <- expect_silent(fit_quietly(world, "pc", negative = negative))
    messages <- capture_messages(rates <- model_schedule(fit, negative = negative))
    expect_length(messages, if (negative == "adjust") 1L else 0L)
    direct <- suppressMessages(pc_schedule(wanted$tfr, wanted$p1, wanted$p3, negative = negative))
    expect_within(rates$asfr, direct$asfr, 1e-12)
    gaps <- abs(rate_matrix(rates) - rate_matrix(world))
    expect_equal(fit$error, 5 * rowSums(gaps) / wanted$tfr)
  }
})

test_that("least squares agrees with lm(), and with optim() for a log basis", {
  printed <- printed_model()
  expected <- stats::lm.fit(printed$effect, t(rate_matrix(world)) - printed$mean)$coefficients
  expect_within(fit_quietly(world, "pc", "least_squares")[scores], c(t(expected)), 1e-9)

  basis <- asfr_pca(world_without_zeros(), transform = "log")
  effect <- matrix(basis$loadings$loading, 7) * basis$ages$sd
  loss <- function(a) sum((exp(basis$ages$mean + effect %*% a) - india$asfr)^2)
  best <- stats::optim(c(0, 0, 0), loss, control = list(reltol = 1e-14, maxit = 5000))
  expect_within(fit_schedule(india, "pc", "least_squares", basis = basis)[scores], best$par, 1e-4)
  expect_true(all(fit_schedule(world, "pc", "least_squares", basis = basis)$converged))
})

test_that("a path of tfr, p1 and p3 becomes rates by year", {
  path <- data.frame(year = c(2030L, 2050L), tfr = c(3, 1.5), p1 = c(0.35, 0.2), p3 = c(0.2, 0.1))
  for (width in list(NULL, 1)) {
    summary <- schedule_summary(quiet_rates(path, "pc", width))
    expect_identical(summary$year, path$year)
    expect_within(summary[measures], path[measures], 1e-10)
  }
  expect_fertilis_error(model_schedule(path[1:3], "pc"), "columns", "no column p3")
  expect_fertilis_error(model_schedule(transform(path, p1 = 0.85), "pc"), "value", "2030.*<= 1")
  expect_fertilis_error(model_schedule(transform(path, p3 = -1), "pc"), "value", ">= 0")
  path$tfr[[2]] <- NA
  expect_equal(sum(is.na(expect_one_warning(model_schedule(path, "pc"), "2050")$asfr)), 7L)
})

test_that("a basis has as many scores as components, and all seven give the rates back", {
  full <- asfr_pca(world, 7)
  expect_within(model_schedule(full$scores, basis = full)$asfr, world$asfr, 1e-12)
  fit <- fit_schedule(world, "pc", "least_squares", basis = full)
  expect_within(fit[paste0("a", 1:7)], full$scores[paste0("a", 1:7)], 1e-7)
  expect_fertilis_error(model_schedule(fit), "columns", "a7.*the basis needs a1, a2,? and a3")

  two <- asfr_pca(world, 2)
  expect_fertilis_error(fit_schedule(india, "pc", basis = two), "basis", "least squares")
  fit <- fit_schedule(india, "pc", "least_squares", basis = two)
  expect_equal(sum(5 * model_schedule(fit, basis = two)$asfr), fit$tfr)
  expect_fertilis_error(model_schedule(fit), "columns", "basis")
})

test_that("scores that disagree with the table's measures give way, with a warning", {
  fit <- fit_schedule(india, "pc", basis = asfr_pca(world_without_zeros(), transform = "log"))
  rates <- expect_one_warning(model_schedule(fit), "basis")
  expect_within(rates$asfr, reference_pc_rates(5.67, fit$p1, fit$p3), 1e-12)

  fit <- fit_schedule(india, "pc")
  fit$tfr <- 4
  expect_equal(sum(5 * expect_one_warning(model_schedule(fit), "followed")$asfr), 4)
  fit$tfr <- 5.675
  expect_equal(sum(5 * expect_silent(model_schedule(fit))$asfr), 5.675)

  mixed <- vctrs::vec_rbind(data.frame(a1 = 0, a2 = 0, a3 = 0), fit[measures])
  expect_equal(schedule_summary(expect_silent(model_schedule(mixed, "pc")))$tfr, c(1.89551, 5.675))
})

test_that("scores that make a whole span negative keep the TFR", {
  typed <- data.frame(a1 = -1.5, a2 = -1, a3 = 0)
  raw <- model_schedule(typed, negative = "keep")$asfr
  expect_lt(sum(raw[5:7]), 0)
  expect_fertilis_error(model_schedule(typed, width = 1, negative = "keep"), "value", "be split")
  expect_equal(quiet_rates(typed)$asfr, c(raw[1:4] * sum(raw) / sum(raw[1:4]), 0, 0, 0))
  expect_fertilis_error(model_schedule(transform(typed, a1 = -9)), "value", "TFR above 0")
})

test_that("single years are compared with the graduated model, and all their births count", {
  single <- coale_trussell(13, 0.6, 0.5, 4)
  fit <- fit_schedule(single, "pc")
  expect_within(fit[measures], schedule_summary(single)[measures], 1e-10)
  fitted <- c(0, 0, 0, quiet_rates(fit, width = 1)$asfr)
  expect_equal(fit$error, sum(abs(fitted - single$asfr)) / 4)
})

test_that("a schedule that cannot be fitted is NA, and the others are fitted", {
  rates <- world[1:21, ]
  rates$asfr[1:8] <- c(rep(0, 7), NA)
  fit <- expect_one_warning(fit_schedule(rates, "pc"), "missing.*Mauritius.*want of births.*Egypt")
  expect_equal(is.na(fit$a1), c(TRUE, TRUE, FALSE))
  expect_equal(fit$converged, c(FALSE, FALSE, TRUE))
  expect_equal(sum(is.na(expect_one_warning(quiet_rates(fit), "2 of 3")$asfr)), 14L)
  expect_one_warning(fit_schedule(india[2:3, ], "pc", "least_squares"), "age groups")
})
