district <- data.frame(
  age = seq(15, 45, 5),
  births = c(1, 6, 13, 14, 5, 1, 0),
  exposure = c(120, 105, 118, 131, 140, 152, 149)
)

test_that("a case worked by hand", {
  counts <- data.frame(age = c(20, 30), births = c(9, 4), exposure = c(100, 50))
  result <- birth_summary(counts, srb = 1)
  expect_named(result, c("births", "tfr", "tfr_se", "tfr_lower", "tfr_upper", "gfr", "grr"))
  # A birth adds 0.1 or 0.2 to the TFR, whose variance is 9 * 0.01 + 4 * 0.04.
  expect_within(result[c(1:3, 6:7)], c(13, 1.7, 0.5, 13 / 150, 0.85), 1e-12)
  # Fay and Feuer's limits, in the chi-square form of their paper.
  expect_equal(result$tfr_lower, 0.25 / 3.4 * stats::qchisq(0.025, 2 * 1.7^2 / 0.25))
  expect_equal(result$tfr_upper, 0.29 / 3.8 * stats::qchisq(0.975, 2 * 1.9^2 / 0.29))
})

test_that("with equal numbers of women the interval is the exact Poisson one, down to no births", {
  for (births in c(0, 1, 7)) {
    counts <- data.frame(age = 15:49, births = as.double(15:49 %in% (25 + seq_len(births))))
    counts$exposure <- 20
    result <- expect_silent(birth_summary(counts, level = 0.9))
    exact <- stats::poisson.test(births, 20, conf.level = 0.9)$conf.int
    expect_within(result[c("tfr", "tfr_lower", "tfr_upper")], c(births / 20, exact), 1e-10)
  }
})

test_that("intervals keep their level with two births expected, and with 400", {
  set.seed(1)
  rates <- district$births / district$exposure
  for (size in c(0.05, 10)) {
    counts <- data.frame(id = rep(1:3000, each = 7), district[1], exposure = size * district[[3]])
    counts$births <- stats::rpois(nrow(counts), rates * counts$exposure)
    result <- birth_summary(counts)
    covered <- mean(result$tfr_lower <= 5 * sum(rates) & 5 * sum(rates) <= result$tfr_upper)
    expect_gte(covered, 0.945)
  }
  expect_lte(covered, 0.965)
})

test_that("the general fertility rate divides all births by the women of 15 to 49", {
  outside <- data.frame(age = c(5, 10, 50, 55), births = c(0, 1, 0, 0), exposure = c(90, 99, 2, 0))
  wide <- birth_summary(rbind(district, outside))
  expect_equal(wide$gfr, 41 / 915)
  expect_equal(wide$tfr, birth_summary(district)$tfr + 5 / 99)
  expect_lt(wide$tfr_upper, 2.4)
})

test_that("each population gets its own answer, and a faulty one NA", {
  counts <- merge(data.frame(place = c("whole", "double", "blank", "empty")), district)
  counts$births <- counts$births * ifelse(counts$place == "double", 2, 1)
  counts$births[counts$place == "blank" & counts$age == 20] <- NA
  counts$exposure[counts$place == "empty" & counts$age == 45] <- 0
  result <- expect_one_warning(birth_summary(counts), "missing.*blank.*no women.*empty")
  tfr <- 5 * sum(district$births / district$exposure)
  expect_equal(result$tfr, c(tfr, 2 * tfr, NA, NA))
  expect_equal(result$births, c(40, 80, NA, 40))
  expect_equal(is.na(result$tfr_upper), c(FALSE, FALSE, TRUE, TRUE))
})

test_that("a survey's standard errors widen the interval", {
  survey <- transform(district, asfr_se = 2 * sqrt(births) / exposure)
  expect_message(result <- birth_summary(survey), "survey_summary")
  quarter <- transform(district, births = births / 4, exposure = exposure / 4)
  quarter <- suppressMessages(birth_summary(quarter))
  expect_equal(result[-1], quarter[-1])
})

test_that("a birth among half a woman is chance, but women in thousands are an error", {
  village <- data.frame(age = c(20, 30), births = c(1, 0), exposure = c(0.5, 8))
  expect_equal(birth_summary(village)$tfr, 20)
  thousands <- transform(district, exposure = exposure / 1000)
  expect_fertilis_error(birth_summary(thousands), "value", "age 20.*thousands")
})

test_that("counts in thousands, and ten years' births among one year's women, are questioned", {
  thousands <- transform(district, births = births / 10, exposure = exposure / 10)
  expect_message(birth_summary(thousands), "thousands")
  decade <- transform(district, births = 900 * births, exposure = 100 * exposure)
  tfr <- signif(5 * sum(decade$births / decade$exposure), 3)
  expect_one_warning(birth_summary(decade), paste0("unlikely TFR of ", tfr, ".*several years"))
})

test_that("rows left out for having no births, and one group for all ages, are questioned", {
  places <- rbind(cbind(place = "a", district), transform(district, place = "b", births = 2))
  expect_silent(birth_summary(places))
  expect_one_warning(birth_summary(places[places$births > 0, ]), "fewer ages for place = \"a\"")
  all_ages <- data.frame(age = "15-44", births = 45, exposure = 900)
  expect_equal(expect_one_warning(birth_summary(all_ages), "30 years wide")$gfr, 0.05)
})

test_that("rates without counts and a level in per cent are refused", {
  expect_fertilis_error(birth_summary(india_five_year), "columns", "exposure")
  expect_fertilis_error(birth_summary(district, level = 95), "argument", "0.95")
})

test_that("standard errors are read in the unit of the rates beside them", {
  births <- c(20, 80, 90, 70, 40, 15, 0)
  for (per in c(1, 1000)) {
    counts <- data.frame(
      age = seq(15, 45, 5), births, exposure = 500, asfr = per * births / 500,
      asfr_se = per * 1.3 * sqrt(births) / 500
    )
    expect_equal(suppressMessages(birth_summary(counts))$tfr_se, 1.3 * sqrt(sum(births)) / 100)
  }
})
