past <- withr::with_seed(1, wandering_rates(c("A", "B", "C")))
one <- past[past$country == "B", ]

quick <- function(x, to = 2025, draws = 20, ...) {
  forecast_asfr(x, to, draws, seed = 1, ...)
}

tfr_quantiles <- function(x, to, ...) {
  summary <- schedule_summary(quick(x, to, 500, ...))
  draw_quantiles(summary[summary$year == to, ])$tfr
}

test_that("a forecast has a schedule for each population, draw and year", {
  future <- expect_silent(quick(past))
  expected <- expand.grid(age = 15:49, year = 2021:2025, draw = 1:20, country = c("A", "B", "C"))
  expect_named(future, c("country", "draw", "year", "age", "width", "asfr"))
  expect_identical(future$draw, expected$draw)
  expect_identical(future$year, expected$year)
  expect_equal(future$age, expected$age)
  expect_equal(future$country, as.character(expected$country))
  expect_true(all(future$asfr > 0 & future$asfr < 1))
  expect_named(quick(one[-1]), c("draw", "year", "age", "width", "asfr"))
})

test_that("it starts from the last rates, carries on their trend, and widens", {
  last <- one[one$year == 2020, ]
  future <- quick(one, 2035, 500)
  first <- draw_quantiles(future[future$year == 2021, ], 0.5)
  expect_lt(sum(abs(first$asfr - last$asfr)) / sum(last$asfr), 0.03)
  summary <- draw_quantiles(schedule_summary(future))
  # The peak has risen by 0.1 a year; a trend that fades adds less than 15 years of that.
  gain <- summary$mean_age[summary$prob == 0.5][[15]] - schedule_summary(last)$mean_age
  expect_true(gain > 0.3 && gain < 1.5)
  spread <- summary$tfr[summary$prob == 0.9] - summary$tfr[summary$prob == 0.1]
  expect_false(is.unsorted(spread[c(1, 3, 7, 15)], strictly = TRUE))
})

test_that("the draws of the TFR follow the stated model", {
  withr::local_seed(5)
  world <- world_experience$fertility
  decline <- stats::approxfun(world$tfr, world$log_tfr_change, rule = 2)
  tfr <- c(1.7, 1.66, 1.69, 1.55, 1.5, 1.38, 1.33)
  probs <- c(0.05, 0.25, 0.5, 0.75, 0.95)
  for (years in list(2014:2020, seq(1990, 2020, 5), c(2001, 2002, 2005, 2011, 2012, 2018, 2020))) {
    rates <- data.frame(year = years, age = 20, width = 10, asfr = tfr / 10)
    future <- suppressMessages(quick(rates, 2025, 20000))
    limits <- stats::quantile(10 * future$asfr[future$year == 2025], probs)
    reference <- reference_tfr_draws(years, tfr, 2025, min(diff(years)), decline)
    # Three standard errors at the median, of the two samples together.
    expect_within(stats::ecdf(reference)(limits), probs, 0.013)
  }
})

test_that("a turbulent past gives wider intervals than a calm one", {
  withr::local_seed(2)
  spread <- function(wander) diff(log(tfr_quantiles(wandering_rates(wander = wander), 2025)[-2]))
  expect_gt(spread(0.1), 2 * spread(0.005))
})

test_that("a fall goes on during the transition, and soon ends after it", {
  falling <- function(last_tfr) rates_with_tfr(last_tfr * exp(0.1 * 6:0), seq(1990, 2020, 5))
  expect_lt(tfr_quantiles(falling(4), 2040)[[2]], 0.8 * 4)
  expect_gt(tfr_quantiles(falling(1.4), 2040)[[2]], 0.9 * 1.4)
})

test_that("high fertility falls even if it has not yet, and all tends to the long-run level", {
  expect_within(tfr_quantiles(rates_with_tfr(rep(6.5, 6)), 2100)[[2]], 2, 0.5)
  for (start in c(1.1, 2.2)) {
    steady <- rates_with_tfr(rep(start, 6))
    expect_within(tfr_quantiles(steady, 2250)[[2]], 1.6, 0.1)
    expect_within(tfr_quantiles(steady, 2250, long_run = 2.5)[[2]], 2.5, 0.15)
  }
  expect_fertilis_error(quick(one, long_run = 0), "argument", "long_run")
})

test_that("at low fertility births come later, but not without end", {
  steady <- rates_with_tfr(rep(1.5, 6))
  ages <- draw_quantiles(schedule_summary(quick(steady, 2200, 300)), c(0.5, 1))
  median <- ages$mean_age[ages$prob == 0.5]
  expect_gt(median[[5]] - schedule_summary(steady)$mean_age[[1]], 0.5)
  expect_lt(max(median), 35)
  expect_lt(max(ages$mean_age), 38.1)
})

test_that("counts bring their Poisson noise, and a year may have no births", {
  withr::local_seed(6)
  areas <- wandering_rates(seq_len(150), 2009:2020, wander = 0.01)
  areas$exposure <- 12
  areas$births <- stats::rpois(nrow(areas), areas$asfr * areas$exposure)
  areas$asfr <- NULL
  future <- expect_silent(quick(areas[areas$year < 2020, ], 2020, 200))
  bounds <- draw_quantiles(schedule_summary(future), c(0.1, 0.9))
  seen <- as.vector(rowsum(areas$births / 12 * (areas$year == 2020), areas$country))
  covered <- seen >= bounds$tfr[bounds$prob == 0.1] & seen <= bounds$tfr[bounds$prob == 0.9]
  expect_within(mean(covered), 0.8, 0.09)

  village <- areas[areas$country == 1, ]
  village$births[village$year == 2020] <- 0
  expect_true(all(is.finite(expect_silent(quick(village))$asfr)))
  village$exposure[[1]] <- village$births[[1]] <- 0
  expect_message(future <- quick(village), class = "fertilis_message_empty_ages")
  expect_false(anyNA(future$asfr))
  expect_one_warning(quick(transform(areas[1:420, ], births = 0)), "without births")
})

test_that("large counts give the forecast of their rates, and counts in thousands a message", {
  counted <- transform(one, exposure = 1e10, births = 1e10 * asfr)
  expect_within(tfr_quantiles(counted, 2030), tfr_quantiles(one, 2030), 0.005)
  thousands <- transform(one, exposure = 100, births = 100 * asfr)
  expect_message(quick(thousands), class = "fertilis_message_fractional_births")
})

test_that("populations share the stated part of their shocks, even in separate calls", {
  tfr <- vapply(c("A", "B"), function(country) {
    future <- quick(rates_with_tfr(rep(1.5, 6), country = country), 2020, 5000)
    log(colSums(matrix(future$asfr, 7)))
  }, numeric(5000))
  expect_within(stats::cor(tfr)[1, 2], world_experience$fertility$tfr_shared, 0.05)
})

test_that("draws depend only on the seed and the population's own keys and rates", {
  withr::local_seed(3)
  alone <- quick(one)$asfr
  of_b <- function(future) future$asfr[future$country == "B"]
  expect_identical(of_b(quick(past)), alone)
  expect_identical(of_b(quick(shuffled(past))), alone)
  expect_identical(of_b(quick(transform(past, country = factor(country, c("C", "B", "A"))))), alone)
  expect_identical(quick(transform(one, year = as.double(year)))$asfr, alone)
  expect_identical(quick(transform(one, year = factor(year)))$asfr, alone)
  expect_identical(withr::with_options(list(fertilis.threads = 1), quick(one))$asfr, alone)
  longer <- quick(one, 2030, 40)
  expect_identical(longer$asfr[longer$year <= 2025 & longer$draw <= 20], alone)

  coded <- quick(cbind(code = 100000L, one))$asfr
  expect_identical(quick(cbind(one, code = 1e5))$asfr, coded)
  expect_identical(quick(cbind(one, code = "100000"))$asfr, coded)
  expect_false(any(coded == alone))
  expect_false(any(forecast_asfr(one, 2025, 20, seed = 2)$asfr == alone))
})

test_that("a seed leaves R's random state alone, and without one set.seed() rules", {
  withr::local_seed(4)
  before <- .Random.seed
  quick(one)
  expect_identical(.Random.seed, before)
  unseeded <- forecast_asfr(one, 2022, 2)
  expect_false(identical(forecast_asfr(one, 2022, 2), unseeded))
  expect_identical(withr::with_seed(4, forecast_asfr(one, 2022, 2)), unseeded)
  rm(".Random.seed", envir = globalenv())
  quick(one)
  expect_false(exists(".Random.seed", globalenv()))
})

test_that("each series keeps its own step and ages, and may skip years", {
  periods <- group_ages(past[past$country == "A" & past$year %% 5 == 0, ], 5)
  mixed <- rbind(as_asfr(one), periods)
  future <- quick(mixed, 2033, 1)
  expect_equal(unique(future$year[future$country == "A"]), c(2025, 2030))
  expect_equal(unique(future$width[future$country == "A"]), 5)
  expect_equal(unique(future$year[future$country == "B"]), 2021:2033)

  gappy <- one[!one$year %in% c(1995, 2003:2008, 2019), ]
  expect_message(skipped <- tfr_quantiles(gappy, 2025), class = "fertilis_message_skipped_years")
  expect_within(skipped / tfr_quantiles(one, 2025), 1, 0.03)
})

test_that("a year with no rates at all is a gap", {
  blank <- transform(one, asfr = ifelse(year %in% c(2000, 2020), NA, asfr))
  expect_match(capture_messages(future <- quick(blank))[[1]], "Every rate is missing.*2000")
  expect_identical(future, suppressMessages(quick(blank[!is.na(blank$asfr), ])))
  expect_one_warning(quick(transform(one, asfr = NA_real_)), "missing rates")
})

test_that("only the latest `history` years count", {
  expect_identical(quick(one, history = 5), quick(one[one$year > 2015, ], history = Inf))
  expect_false(identical(quick(one, history = 5), quick(one)))
})

test_that("short, constant and sparse series get finite, uncertain forecasts", {
  constant <- transform(one, asfr = asfr[1:35])
  for (rates in list(one[one$year > 2017, ], constant, cbind(one[one$age == 30, ], width = 1))) {
    future <- quick(rates)
    expect_true(all(is.finite(future$asfr)))
    expect_equal(anyDuplicated(future$asfr), 0L)
  }
  one$asfr[one$age == 15 | (one$age == 49 & one$year %% 2 == 0)] <- 0
  future <- quick(one)
  expect_equal(future$asfr == 0, future$age == 15)
})

test_that("a rate that would pass 1 is held there, with a warning", {
  crowded <- data.frame(year = 2001:2003, age = 25, width = 1, asfr = 0.98)
  expect_equal(max(expect_one_warning(quick(crowded, 2010), "held at 1")$asfr), 1)
})

test_that("a population that cannot be forecast is NA, and the others are untouched", {
  past$asfr[[40]] <- NA
  past$asfr[past$country == "C" & past$year == 2000] <- 0
  lone <- transform(one[one$year == 2020, ], country = "D")
  future <- expect_one_warning(quick(rbind(past, lone)), "missing rates.*\"A\".*2 of 4.*\"D\"")
  expect_equal(is.na(future$asfr), future$country != "B")
  expect_identical(future$asfr[future$country == "B"], quick(one)$asfr)
})

test_that("`by` need not name the year, and wide tables are read", {
  expect_identical(quick(cbind(past, note = seq_len(nrow(past))), by = "country"), quick(past))
  wide <- data.frame(age = 15:49, matrix(one$asfr, 35, dimnames = list(NULL, 1991:2020)))
  expect_identical(quick(wide), quick(one[-1]))
})

test_that("bad input names its cause", {
  expect_fertilis_error(forecast_asfr(one), "argument", "`to` is missing")
  expect_fertilis_error(quick(one, 2020), "argument", "first year to forecast is 2021")
  expect_fertilis_error(quick(one, draws = 0), "argument", "draws")
  expect_fertilis_error(quick(one, history = 2), "argument", "history")
  expect_fertilis_error(forecast_asfr(one, 2030, seed = "a"), "argument", "seed")
  expect_fertilis_error(quick(india_five_year), "columns", "no column year")
  expect_fertilis_error(quick(cbind(one, draw = 1)), "columns", "already has a key draw")
  expect_fertilis_error(quick(fertilis_data("world_2001")), "too_few", "too few years: 1.*Egypt")
  expect_fertilis_error(quick(one[-1, ]), "ages", "16 to 49.*1991, but.*15 to 49.*2020")
  expect_fertilis_error(quick(transform(one, year = year / 2)), "year", "whole number of years")
  one$year[1:35] <- NA
  expect_fertilis_error(quick(one, history = 5), "year", "year = NA")
})

test_that("a result too large for memory is refused", {
  expect_fertilis_error(quick(past, 2100, 1e9), "memory", "fewer `draws`")
  withr::local_options(fertilis.max_gb = 0.001)
  expect_fertilis_error(quick(past, 2100, 100), "memory", "840,000 rows")
})

test_that("ten years ahead, it beats frozen rates and its 80% interval is honest", {
  hfd <- shared_data("hfd_asfr.csv.gz")
  cases <- do.call(rbind, lapply(seq(1985, 2010, 5), function(origin) {
    rates <- hfd[hfd$year %in% (origin + c(-29:0, 10)), ]
    rates <- rates[stats::ave(rates$age, rates$code, FUN = length) == 31 * 44, ]
    transform(rates, origin = origin, year = year - origin)
  }))
  future <- quick(cases[cases$year <= 0, ], 10, 200)
  future <- future[future$year == 10, ]
  actual <- cases[cases$year == 10, ]
  frozen <- sum(abs(cases$asfr[cases$year == 0] - actual$asfr))
  expect_lte(sum(abs(draw_quantiles(future, 0.5)$asfr - actual$asfr)) / frozen, 0.85)
  bounds <- draw_quantiles(schedule_summary(future), c(0.1, 0.9))
  tfr <- schedule_summary(actual)$tfr
  covered <- tfr >= bounds$tfr[bounds$prob == 0.1] & tfr <= bounds$tfr[bounds$prob == 0.9]
  expect_within(mean(covered), 0.8, 0.08)
})

test_that("a period is dated by its start", {
  rates <- wandering_rates(years = seq(1990, 2015, 5))
  periods <- transform(rates, year = paste0(year, "-", year + 5))
  expect_equal(forecast_asfr(periods, 2030, 2, seed = 1), forecast_asfr(rates, 2030, 2, seed = 1))
})
