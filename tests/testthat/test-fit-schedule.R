world <- fertilis_data("world_2001")

test_that("thousands of Coale-Trussell schedules in the paper's ranges are refitted", {
  withr::local_seed(1)
  rates <- model_schedule(random_parameters("coale_trussell", 2000))
  expect_lt(max(fit_schedule(rates, "coale_trussell")$error), 1e-6)
  grouped <- group_ages(rates[rates$id <= 500 & rates$age >= 15, ], 5)
  expect_lt(max(fit_schedule(grouped, "coale_trussell")$error), 0.001)
  expect_lt(max(fit_schedule(rates[rates$id <= 100, ], "coale_trussell", "moments")$error), 0.001)
})

for (model in names(usual_parameters)) {
  test_that(paste(model, "recovers its own parameters"), {
    withr::local_seed(2)
    truth <- cbind(random_parameters(model, 50), tfr = 2.5)
    fit <- fit_schedule(model_schedule(truth, model), model)
    first <- c("id", "model", names(truth), "error", "converged")
    expect_equal(names(fit)[seq_along(first)], first)
    expect_within(fit[names(truth)], truth, 1e-4)
    expect_lt(max(fit_quietly(model_schedule(truth, model, width = 5), model)$error), 0.001)
  })

  test_that(paste(model, "is within 1% of a many-start optim()"), {
    withr::local_seed(3)
    for (country in c("Egypt", "Korea", "Venezuela")) {
      rates <- world[world$country == country, ]
      fitted <- merge(rates, model_schedule(fit_quietly(rates, model), width = 5), by = "age")
      best <- reference_best_error(model, rates, starts = 3)
      expect_lte(sum((fitted$asfr.x - fitted$asfr.y)^2), 1.01 * best)
    }
  })

  test_that(paste(model, "has the standard errors of the delta method"), {
    # Off the middle of the usual range, which for Coale-Trussell is beside the jump at a0 = 15.
    truth <- as.data.frame(lapply(usual_parameters[[model]], stats::weighted.mean, 1:2))
    rates <- model_schedule(cbind(truth, tfr = 2), model)
    rates <- rates[rates$age %in% 15:49, ]
    for (counts in list(rates, group_ages(rates, 5))) {
      counts$exposure <- 1e6 + 1e4 * counts$age
      groups <- nrow(counts)
      nudged <- data.frame(id = rep(seq_len(groups), each = groups), age = counts$age)
      nudged$asfr <- as.vector(counts$asfr + 1e-6 * diag(groups))
      estimates <- c(names(truth), "tfr")
      fit <- fit_schedule(counts, model)
      slopes <- (t(fit_schedule(nudged, model)[estimates]) - unlist(fit[estimates])) / 1e-6
      expected <- sqrt(slopes^2 %*% (counts$asfr / counts$exposure))
      expect_within(unlist(fit[paste0(estimates, "_se")]) / expected, 1, 0.01)
    }
  })
}

test_that("nearly all real schedules converge", {
  hfd <- shared_data("hfd_asfr.csv.gz")
  un <- shared_data("wpp2024_asfr.csv.gz")
  for (rates in list(hfd[hfd$year %% 4 == 0, ], un[un$year %% 20 == 0, ])) {
    fits <- suppressWarnings(compare_models(rates, names(usual_parameters)))
    expect_gte(min(tapply(fits$converged, fits$model, mean)), 0.99)
  }
})

test_that("the error can be recomputed from model_schedule(), in uneven groups too", {
  breaks <- c(15, 18, 20, 25, 30, 40)
  rates <- group_ages(fertilis_data("india_2003"), breaks)
  for (model in names(usual_parameters)) {
    fit <- fit_quietly(rates, model)
    curve <- model_schedule(fit)
    expect_equal(sum(curve$asfr), fit$tfr)
    fitted <- group_ages(curve[curve$age >= 15, ], breaks)$asfr
    area <- function(values) sum(rates$width * abs(values))
    expect_equal(fit$error, area(rates$asfr - fitted) / area(rates$asfr))
  }
})

test_that("the method of moments matches the summary of the same groups", {
  egypt <- world[world$country == "Egypt", ]
  fit <- fit_schedule(egypt, "coale_trussell", "moments")
  measures <- c("tfr", "mean_age", "sd_age", "r1")
  fitted <- model_schedule(fit, width = 5)[-1, ]
  expect_within(schedule_summary(fitted)[measures], schedule_summary(egypt)[measures], 1e-6)
  two_peaks <- c(0.1, 0.01, 0, 0, 0, 0.01, 0.1)
  fit <- expect_one_warning(fit_schedule(two_peaks, "coale_trussell", "moments"), "not converge")
  expect_false(fit$converged)
})

test_that("a fit on a bound says so, and has no standard errors for its parameters", {
  left_leaning <- data.frame(age = seq(15, 45, 5), asfr = c(10, 30, 70, 110, 70, 8, 0) / 1000)
  left_leaning$exposure <- 1e4
  fit <- expect_one_warning(fit_schedule(left_leaning, "gamma"), "bound")
  expect_true(fit$on_bound && fit$converged && is.na(fit$b_se))
  expect_within(fit$tfr_se, sqrt(sum(25 * left_leaning$asfr / 1e4)), 0.005)
  left_leaning$exposure[[2]] <- NA
  expect_one_warning(fit_schedule(left_leaning, "hadwiger"), "standard errors of NA")
})

test_that("schedules that cannot be fitted are NA, with one warning", {
  rates <- data.frame(id = rep(1:4, each = 7), age = seq(15, 45, 5), asfr = india_five_year)
  rates$asfr[8:15] <- c(rep(0, 7), NA)
  fit_short <- function(x) {
    suppressWarnings(fit_schedule(x, "coale_trussell"), classes = "fertilis_warning_short_schedule")
  }
  fit <- expect_one_warning(fit_short(rates[1:24, ]), "missing.*id = 3.*4 age groups.*2; id = 4")
  expect_equal(fit$converged, c(TRUE, FALSE, FALSE, FALSE))
  expect_equal(is.na(fit$error), !fit$converged)
  too_old <- data.frame(age = 50:55, asfr = 0.01)
  expect_one_warning(fit_short(too_old), "cannot be fitted")
})

test_that("wrong arguments are explained", {
  expect_fertilis_error(fit_schedule(world), "argument", "`model` must be one of")
  expect_fertilis_error(fit_schedule(world, "gamma", "moments"), "argument", "least_squares")
  expect_fertilis_error(fit_schedule(world, "gamma", strat = 1), "argument", "strat")
  expect_fertilis_error(compare_models(world, c("gamma", "normal")), "argument", "normal")
  expect_fertilis_error(compare_models(world, character()), "argument", "models")
})

test_that("fits depend on neither threads nor row order", {
  withr::local_seed(4)
  one <- withr::with_options(list(fertilis.threads = 1), fit_quietly(world, "coale_trussell"))
  two <- fit_quietly(shuffled(world), "coale_trussell")
  expect_identical(two[match(one$country, two$country), "error"], one$error)
})

test_that("compare_models() has the errors of the fits, and the chi-square per 1,000", {
  rates <- world[world$country %in% c("Egypt", "Japan"), ]
  compared <- expect_silent(compare_models(rates, c("gamma", "coale_trussell")))
  expect_named(compared[-(1:2)], c("model", "error", "chi_square", "converged", "on_bound"))
  expect_equal(compared$model, rep(c("gamma", "coale_trussell"), 2))
  fit <- fit_quietly(rates, "gamma")
  fitted <- 1000 * model_schedule(fit, width = 5)$asfr
  expect_equal(compared$error[c(1, 3)], fit$error)
  terms <- (1000 * rates$asfr - fitted)^2 / fitted
  expect_equal(compared$chi_square[c(1, 3)], colSums(matrix(terms, 7)))
  expect_true(all(names(usual_parameters) %in% compare_models(india_five_year)$model))
  rates$asfr[[1]] <- NA
  expect_one_warning(compare_models(rates, c("gamma", "beta")), "2 of 4 fits.*model = \"beta\"")
})

test_that("every model fits flat rates", {
  errors <- compare_models(rep(0.1, 7))
  expect_true(all(errors$converged))
  expect_lt(errors$error[errors$model == "beta"], 1e-4)
})

test_that("curves with a cliff are found in grouped rates", {
  cliffs <- list(
    beta = data.frame(
      a = c(1.156, 1.635, 1.271), b = c(3.521, 2.414, 1.707), alpha = c(22.49, 21.49, 17.499),
      beta = c(48.6, 48.92, 44.53)
    ),
    peristera_kostaki = data.frame(mu = c(18.5003, 19.5006), sigma1 = 0.001, sigma2 = c(15, 12)),
    coale_trussell = data.frame(a0 = 22.1, k = 0.03, m = 0.32)
  )
  for (model in names(cliffs)) {
    rates <- model_schedule(cliffs[[model]], model, width = 5)
    expect_lt(max(fit_quietly(rates, model)$error), 1e-5)
  }
})

test_that("a beta curve that starts next to the middle of a year survives a CSV file", {
  withr::local_seed(4)
  steep <- data.frame(a = 1.01, b = stats::runif(40, 2, 4), alpha = 19, beta = 47, tfr = 2)
  rates <- model_schedule(steep, "beta", width = 5)
  rates$asfr[rates$age == 15] <- rates$asfr[rates$age == 15] * stats::runif(40, 1.1, 1.5)
  fit <- fit_quietly(rates, "beta")
  file <- withr::local_tempfile()
  utils::write.csv(fit, file)
  expect_within(model_schedule(utils::read.csv(file))$asfr, model_schedule(fit)$asfr, 1e-4)
})
