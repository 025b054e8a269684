# Poisson samples of `truth`, keyed by `sample`.
sampled_counts <- function(truth, women, samples) {
  counts <- expand.grid(age = 15:49, sample = seq_len(samples), exposure = women)
  counts$births <- stats::rpois(nrow(counts), women * truth)
  counts
}

# The share of samples whose 95% interval is stated and misses the fit to the true rates.
share_missed <- function(fits, truth, name) {
  true_value <- suppressWarnings(fit_schedule(truth, fits$model[[1]]))[[name]]
  mean((abs(fits[[name]] - true_value) > 1.96 * fits[[paste0(name, "_se")]]) %in% TRUE)
}

test_that("standard errors hold where the curve fits loosely", {
  withr::local_seed(1)
  two_humps <- 1.5 * stats::dnorm(15:49, 29.5, 5) + 0.55 * stats::dnorm(15:49, 20.5, 2.6)
  fits <- suppressWarnings(fit_schedule(sampled_counts(two_humps, 5e4, 400), "peristera_kostaki"))
  expect_false(anyNA(fits$mu_se))
  expect_within(mean(fits$mu_se) / stats::sd(fits$mu), 1, 0.1)
  expect_within(share_missed(fits, two_humps, "mu"), 0.05, 0.03)
})

test_that("beside the jump at a0 = 15 they are withheld, with a message", {
  withr::local_seed(2)
  sides <- lapply(c(14.99, 15), function(a0) coale_trussell(a0, 0.4, 1.2, tfr = 3.6)$asfr[-(1:3)])
  truth <- (sides[[1]] + sides[[2]]) / 2
  counts <- sampled_counts(truth, 5000, 300)
  expect_message(fits <- fit_schedule(counts, "coale_trussell"), "standard errors of NA")
  expect_lt(share_missed(fits, truth, "a0"), 0.1)
  expect_false(anyNA(fits$tfr_se))
})

test_that("stated errors of the rates are used in place of Poisson errors", {
  counts <- data.frame(age = seq(15, 45, 5), asfr = india_five_year, exposure = 1e5)
  poisson <- fit_schedule(counts, "hadwiger")
  counts$asfr_se <- 2 * sqrt(counts$asfr / counts$exposure)
  errors <- c("b_se", "c_se", "tfr_se")
  expect_equal(fit_schedule(counts, "hadwiger")[errors], 2 * poisson[errors], ignore_attr = TRUE)
})

test_that("a curve that gives no births where there are some is flagged, by its population", {
  world <- fertilis_data("world_2001")
  two <- world[world$country %in% c("Bermuda", "Egypt"), ]
  flagged <- expect_warning(
    suppressWarnings(fit_schedule(two, "beta"), classes = "fertilis_warning_on_bound"),
    class = "fertilis_warning_unfitted"
  )
  bermuda <- two$asfr[two$country == "Bermuda"]
  share <- signif(100 * sum(bermuda[6:7]) / sum(bermuda), 2)
  said <- gsub("\\s+", " ", conditionMessage(flagged))
  expect_match(said, paste0(share, "% of them for country = \"Bermuda\"[^;]*$"))
})
