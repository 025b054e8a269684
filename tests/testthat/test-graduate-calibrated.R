graduation_script <- function() {
  script <- new.env()
  sys.source(system.file("scripts", "graduation-method.R", package = "fertilis"), script)
  script
}

# `rates` has a column for each schedule, as does the result.
# The door rightly questions rates at only some ages, at odd ages, or with an absurd total.
graduate_any <- function(...) {
  doubts <- paste0("fertilis_warning_", c("short_schedule", "ages", "units"))
  suppressWarnings(graduate_asfr(..., per = 1), classes = doubts)
}

graduate_matrix <- function(rates, breaks = seq(15, 50, 5), ...) {
  rates <- as.matrix(rates)
  long <- data.frame(id = c(col(rates)), age = head(breaks, -1), width = diff(breaks))
  matrix(graduate_any(cbind(long, asfr = c(rates)), ...)$asfr, ncol = ncol(rates))
}

group_means <- function(single, breaks = seq(15, 50, 5)) {
  unname(rowsum(single, rep(seq_along(diff(breaks)), diff(breaks))) / diff(breaks))
}

count_peaks <- function(rates) {
  apply(as.matrix(rates), 2, function(rates) sum(rle(diff(c(-1, rle(rates)$values)) > 0)$values))
}

early_high <- c(0.2, 0.33, 0.325, 0.3, 0.24, 0.11, 0.04)

test_that("calibrated is the default everywhere", {
  x <- india_five_year
  expect_identical(graduate_asfr(x), graduate_asfr(x, "calibrated"))
  expect_identical(nrlt(x)$asfr, graduate_asfr(x)$asfr)
  expect_identical(nrlt_summary(x), nrlt_summary(x, graduation = "calibrated"))
  expect_identical(parity_table(x), parity_table(x, graduation = "calibrated"))
})

test_that("any rates in any groups keep their means and their zeros, on any number of threads", {
  set.seed(1)
  x <- do.call(rbind, lapply(1:600, function(id) {
    width <- sample(c(1, 2, 3, 5, 5, 5, 10), sample(7, 1), replace = TRUE)
    age <- sample(c(5, 10, 12, 15, 20, 40), 1) + cumsum(width) - width
    hump <- dnorm(age + width / 2, 28, 6)
    noise <- runif(length(age))
    asfr <- list(hump, hump * (noise < 0.8), noise, 10^(-200 * noise))
    data.frame(id, age, width, asfr = asfr[[id %% 4 + 1]])
  }))
  x <- x[x$age >= 10 & x$age + x$width <= 55, ]
  single <- expect_silent(graduate_any(x))
  expect_gte(min(single$asfr), 0)
  means <- rowsum(single$asfr, rep(seq_len(nrow(x)), x$width))[, 1] / x$width
  expect_true(all(abs(means - x$asfr) <= 1e-13 * x$asfr))
  withr::local_options(fertilis.threads = 1)
  expect_identical(graduate_any(x), single)
  for (id in unique(x$id)[c(4, 300, 500)]) {
    expect_identical(graduate_any(x[x$id == id, ])$asfr, single$asfr[single$id == id])
  }
})

test_that("the shape does not depend on the level, or on zeros around the fertile ages", {
  single <- graduate_matrix(early_high)
  expect_within(graduate_matrix(early_high * 1e-7) * 1e7, single, 1e-12)
  padded <- graduate_matrix(c(0, 0, early_high, 0, 0, 0), seq(5, 65, 5))
  expect_identical(c(padded), c(numeric(10), single, numeric(15)))
  expect_identical(c(graduate_matrix(numeric(7))), numeric(35))
})

test_that("no peak is made that the groups do not have", {
  slow_tail <- c(0.075, 0.177, 0.18, 0.13, 0.086, 0.035, 0.022)
  single <- graduate_matrix(slow_tail)
  expect_true(all(diff(single[16:35]) <= 0))
  expect_within(group_means(single), slow_tail, 1e-15)
  withr::local_seed(5)
  rates <- round(matrix(random_schedules(2000)$asfr, 7), 3)
  expect_equal(count_peaks(graduate_matrix(rates)), count_peaks(rates))
})

test_that("a tiny rate acts as a zero does", {
  rates <- india_five_year[-7]
  expect_within(graduate_matrix(c(rates, 1e-7)), graduate_matrix(c(rates, 0)), 1e-5)
})

test_that("it beats the monotone spline when end groups are missing or groups are uneven", {
  rates <- graduation_script()$read_hfd_rates(shared_path("data", "hfd_asfr.csv.gz"))
  for (breaks in list(seq(20, 45, 5), seq(15, 40, 5), c(12, 15, 18, 20, 25, 30, 40, 55))) {
    truth <- rates[as.character(min(breaks):(max(breaks) - 1)), ]
    error <- function(method) {
      sum(abs(graduate_matrix(group_means(truth, breaks), breaks, method) - truth))
    }
    expect_lt(error("calibrated"), error("monotone"))
  }
})

test_that("groups unlike any fertility schedule get the monotone spline", {
  odd <- cbind(c(0.2, 0.01, 0.3, 0.02, 0.25, 0.01, 0.2), replace(early_high, 4, 0))
  # In the last group the spline has a peak that the groups lack, and that is levelled.
  expect_identical(graduate_matrix(odd)[1:30, ], graduate_matrix(odd, method = "monotone")[1:30, ])
  breaks <- seq(15, 75, 5)
  fathers <- dnorm(head(breaks, -1), 42, 12) * 9
  expect_identical(graduate_matrix(fathers, breaks), graduate_matrix(fathers, breaks, "monotone"))
})

test_that("all UN schedules graduate, and Niger, Chad and Bangladesh smoothly with one peak", {
  un <- shared_data("wpp2024_asfr.csv.gz")
  single <- matrix(expect_silent(graduate_asfr(un))$asfr, 35)
  expect_within(group_means(single), un$asfr, 1e-14)
  expect_equal(count_peaks(single), count_peaks(matrix(un$asfr, 7)))
  early <- un$country_code[un$age == 15] %in% c(562, 148, 50)
  single <- single[, early]
  expect_equal(max(apply(single, 2, graduation_script()$deepest_dip)), 0)
  bends <- apply(single, 2, function(rates) max(abs(diff(rates, differences = 3))) / max(rates))
  expect_lt(max(bends), 0.1)
})

test_that("the C++ follows the R version, and errs by under 2.2% on countries left out", {
  script <- graduation_script()
  rates <- script$read_hfd_rates(shared_path("data", "hfd_asfr.csv.gz"))
  training <- script$training_shares(rates)
  apply_prior <- function(prior, grouped, breaks = seq(15, 50, 5)) {
    script$apply_prior(prior, breaks, grouped, graduate_matrix(grouped, breaks, "monotone"))
  }

  prior <- do.call(script$fit_prior, training)
  un <- matrix(shared_data("wpp2024_asfr.csv.gz")$asfr, 7)
  # The R version ends before false peaks are levelled.
  expect_as_in_r <- function(grouped, breaks) {
    plain <- apply_prior(prior, grouped, breaks)
    sound <- count_peaks(plain) == count_peaks(grouped)
    expect_gt(mean(sound), 0.9)
    expect_within(graduate_matrix(grouped, breaks)[, sound], plain[, sound], 1e-5)
  }
  expect_as_in_r(un, seq(15, 50, 5))
  truth <- rates[as.character(15:49), ]
  uneven <- c(15, 16, 18, 20, 30, 35, 50)
  expect_as_in_r(group_means(truth, uneven), uneven)

  errors <- lapply(unique(colnames(rates)), function(country) {
    own <- colnames(rates) == country
    prior <- script$fit_prior(training$observed[, !own], training$models)
    single <- apply_prior(prior, group_means(truth[, own]))
    colSums(abs(single - truth[, own])) / colSums(truth[, own])
  })
  expect_lt(mean(unlist(errors)), 0.022)
})
