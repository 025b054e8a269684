past <- withr::with_seed(1, falling_mortality())

quick <- function(x, to = 2030, draws = 20, ...) {
  forecast_mortality(x, to, draws, seed = 1, ...)
}
median_e0 <- function(x, year, ...) {
  apply(drawn_e0(suppressMessages(quick(x, year, 200, ...)), year), 2, stats::median)
}

test_that("a forecast has rates for each draw, year, sex and age, and carries on the gains", {
  for (method in mortality_methods) {
    future <- expect_silent(quick(past, 2023, method = method))
    expected <- expand.grid(
      age = unique(past$age), sex = c("female", "male"), year = 2021:2023, draw = 1:20,
      stringsAsFactors = FALSE, KEEP.OUT.ATTRS = FALSE
    )
    expect_named(future, c("country", "draw", "year", "sex", "age", "width", "mx"))
    expect_equal(as.data.frame(future)[names(expected)], expected)
    last <- drawn_e0(past, 2020)
    expect_within(median_e0(past, 2021, method = method) - last, 0.2, 0.25)
  }
  own_trend <- drawn_e0(transform(past, deaths = deaths * exp(-0.02 * 20)), 2020)
  expect_within(median_e0(past, 2040, method = "lee_miller"), own_trend, 1)
  # The blend lies between that and the world's gain, which is 0.205 a year at 80 and 0 at 103.
  world_trend <- 103 - (103 - mean(last)) * exp(-20 * 0.205 / 23)
  blend <- mean(median_e0(past, 2040))
  expect_true(blend > world_trend && blend < mean(own_trend))
  women <- past[past$sex == "female", ]
  expect_named(quick(women[-c(1, 3)]), c("draw", "year", "age", "width", "mx"))
  expect_equal(unique(quick(women)$sex), "female")
})

test_that("the sexes stay together even where their trends have diverged", {
  men <- past$sex == "male"
  past$deaths[men] <- round(past$deaths[men] * exp(0.012 * (past$year[men] - 1991)))
  gap <- function(method) drawn_e0(quick(past, 2100, 200, method = method), 2100) %*% c(1, -1)
  expect_gt(stats::median(gap("lee_miller")), 14)
  expect_within(stats::median(gap("blend")), 6.5, 2)
  expect_gt(min(gap("blend")), 0)
})

test_that("a pandemic sets neither the trend nor the starting point", {
  for (struck in list(2020, 2019:2020, 2018)) {
    pandemic <- transform(past, deaths = deaths * ifelse(year %in% struck & age > 50, 1.3, 1))
    expect_message(quick(pandemic), paste("year =", max(struck)), "fertilis_message_crisis_years")
    for (year in c(2021, 2040)) {
      expect_within(median_e0(pandemic, year), median_e0(past, year), 0.4)
    }
  }
  lasting <- transform(past, deaths = round(deaths * ifelse(year > 2012, 1.5, 1)))
  expect_within(median_e0(lasting, 2021), drawn_e0(lasting, 2020), 0.5)
})

test_that("single ages with few deaths, periods, gaps and life tables all serve", {
  withr::local_seed(2)
  town <- falling_mortality(age = 0:95, exposure = 500)
  expect_gt(mean(town$deaths == 0), 0.25)
  for (method in mortality_methods) {
    future <- suppressMessages(quick(town, 2022, method = method))
    expect_true(all(future$mx > 0 & future$mx < 2))
  }
  expect_message(quick(town, 2021, method = "lee_carter"), class = "fertilis_message_zero_rates")
  recent <- rowMeans(sapply(2016:2020, drawn_e0, future = town))
  expect_within(median_e0(town, 2021), recent + 0.6, 1)

  expect_equal(unique(quick(past[past$year %% 5 == 0, ], 2033)$year), c(2025, 2030))
  gappy <- past[!(past$year == 2010 & past$sex == "male") & past$year != 2019, ]
  expect_match(capture_messages(quick(gappy)), "skips some years", all = FALSE)
  expect_within(median_e0(gappy, 2030), median_e0(past, 2030), 0.2)
  chances <- life_table(past)[c("country", "year", "sex", "age", "lx", "Lx")]
  expect_within(median_e0(chances, 2030), median_e0(past, 2030), 0.05)
})

test_that("draws depend on the seed and the population alone, and part of them is shared", {
  withr::local_seed(3)
  both <- rbind(transform(past, country = "B"), past)
  for (method in c("blend", "lee_carter")) {
    future <- quick(shuffled(both), method = method)
    expect_identical(future$mx[future$country == "A"], quick(past, method = method)$mx)
  }
  # Copies of one history have had the same surprises, which only pooling can know.
  copies <- do.call(rbind, lapply(LETTERS[1:5], function(name) transform(past, country = name)))
  correlation <- function(pool) {
    e0 <- rowMeans(drawn_e0(quick(copies, 2021, 300, pool = pool), 2021))
    mean(stats::cor(matrix(e0, ncol = 5))[upper.tri(diag(5))])
  }
  expect_gt(correlation(TRUE), 0.7)
  expect_lt(correlation(FALSE), 0.2)
})

test_that("a pool teaches its own gains", {
  withr::local_seed(4)
  pool <- do.call(rbind, lapply(LETTERS[1:10], falling_mortality))
  pool$deaths <- round(pool$deaths * exp(0.02 * (pool$year - 1991)))
  gain <- function(...) {
    future <- quick(pool, 2060, 40, ...)
    mean(drawn_e0(future, 2060)) - mean(drawn_e0(pool, 2020))
  }
  expect_lt(gain(pool = TRUE), 1.5)
  expect_gt(gain(pool = FALSE), 5)
})

test_that("bad input names its cause, and one bad population is NA", {
  expect_fertilis_error(quick(past, method = "svd"), "argument", "lee_miller")
  expect_fertilis_error(quick(past[past$year > 2018, ]), "too_few", "too few years: 2")
  expect_fertilis_error(quick(past[past$age > 40, ]), "ages", "every age from 0")
  expect_fertilis_error(quick(past[past$year == 2020, -4]), "columns", "no column year")
  expect_fertilis_error(quick(past[past$year > 1991 | past$age < 95, ]), "ages", "unequal ages")
  broken <- transform(past, country = "B", deaths = replace(deaths, 5, NA))
  future <- expect_one_warning(quick(rbind(past, broken)), "missing rates.*\"B\"")
  expect_equal(is.na(future$mx), future$country == "B")
})

test_that("a Lee-Carter forecast that reaches impossible rates says so", {
  past$deaths <- past$deaths * ifelse(past$age == 0, exp(0.1 * (past$year - 2020)), 1)
  expect_warning(quick(past, 2100, method = "lee_miller"), class = "fertilis_warning_runaway_rates")
})

test_that("Lee-Carter and Lee-Miller give the published package's fits and forecasts", {
  hmd <- shared_data("mortality/hmd_12_countries.csv.gz")
  answers <- shared_data("answers.csv")
  answers <- answers[startsWith(answers$case, "lee_carter"), ]
  expect_length(unique(answers$case), 6)
  for (case in split(answers, answers$case)) {
    words <- strsplit(case$case[[1]], " ")[[1]]
    rates <- hmd[hmd$code == words[[2]] & hmd$sex == words[[3]] & hmd$year %in% 1961:2000, ]
    if ("adjust=none" %in% words) {
      rates <- data.frame(rates[c("year", "sex", "age")], mx = rates$deaths / rates$exposure)
    }
    method <- if ("adjust=e0" %in% words) "lee_miller" else "lee_carter"
    # Two mirrored draws have the point forecast as their mean, and differ by a multiple of b.
    pair <- array(log(suppressMessages(quick(rates, 2019, 2, method = method))$mx), c(101, 19, 2))
    point <- rowMeans(pair, dims = 2)
    b <- prop.table(pair[, 19, 1] - pair[, 19, 2])
    drift <- sum(point[, 2] - point[, 1])
    e0 <- function(logs) life_table(data.frame(sex = words[[3]], age = 0:100, mx = exp(logs)))$ex
    found <- c(bx_0 = b[[1]], bx_65 = b[[66]], log_mx_65_2019 = point[66, 19])
    found[["e0_2019"]] <- e0(point[, 19])[[1]]
    given <- stats::setNames(case$value, case$quantity)
    tolerance <- stats::setNames(case$tolerance, case$quantity)
    expect_within(39 * drift, given[["kt_2000"]] - given[["kt_1961"]], tolerance[["kt_2000"]])
    if ("ax_0" %in% names(given)) {
      a <- point[, 1] - b * (given[["kt_2000"]] + drift)
      found[c("ax_0", "ax_65")] <- a[c(1, 66)]
    }
    for (name in intersect(names(found), names(given))) {
      expect_within(found[[name]], given[[name]], tolerance[[name]])
    }
    # The walk's variance, from many draws of one age. The limits are its normal quantiles.
    future <- suppressMessages(quick(rates, 2019, 1500, method = method))
    spread <- stats::sd(log(future$mx[future$year == 2019 & future$age == 65])) / b[[66]]
    limits <- vapply(c(1.2816, -1.2816), function(z) e0(point[, 19] + z * spread * b)[[1]], 0)
    # Three standard errors of a standard deviation from 750 independent draws are 8%.
    expect_within(diff(limits) / (given[["e0_2019_p90"]] - given[["e0_2019_p10"]]), 1, 0.08)
  }
})

test_that("years that are left out for want of one sex are explained", {
  rates <- withr::with_seed(1, falling_mortality(years = 2011:2020))
  totals <- transform(rates[rates$sex == "male" & rates$year < 2020, ], sex = "total")
  said <- capture_messages(forecast_mortality(rbind(rates, totals), 2022, draws = 2, seed = 1))
  expect_match(said, "lacks a sex.*2020", all = FALSE)
})
