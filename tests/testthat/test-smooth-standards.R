national <- data.frame(age = 15:49, asfr = 1.6 * stats::dnorm(15:49, 30, 5.5))

test_that("TOPALS maximises its penalised likelihood, in single years and in groups", {
  set.seed(1)
  counts <- area_counts(1, 2000)[-4]
  expect_within(
    smooth_asfr(counts, "topals", national)$asfr,
    reference_topals(counts$births, counts$exposure, national$asfr), 1e-6
  )
  grouped <- group_ages(counts, 5)
  expect_within(
    smooth_asfr(grouped, "topals", national)$asfr,
    reference_topals(grouped$births, grouped$exposure, national$asfr, rep(1:7, each = 5)), 1e-6
  )
})

test_that("TOPALS agrees with Schmertmann's program", {
  simulated <- shared_data("small_areas/small_area_simulated.csv.gz")
  set <- simulated[simulated$set == 4, ]
  counts <- data.frame(age = 15:49, births = set$births_2000[set$area == 1], exposure = 2000 / 35)
  rates <- smooth_asfr(counts, "topals", c(tapply(set$asfr, set$age, mean)))$asfr
  answers <- shared_data("answers.csv")
  answers <- answers[answers$case == "small_area/topals_set4_area1_2000", ]
  found <- c(tfr = sum(rates), stats::setNames(rates, paste0("asfr_", 15:49)))
  expect_within(found[answers$quantity], answers$value, 1e-4)
})

test_that("TOPALS keeps each area's births, and gives an upper limit to an area without any", {
  set.seed(2)
  counts <- area_counts(5, 300)
  counts$births[1:35] <- 0
  result <- expect_silent(smooth_areas(counts, "topals"))
  expect_equal(
    area_tfr(result$asfr * counts$exposure, counts$area), area_tfr(counts$births, counts$area),
    tolerance = 1e-6
  )
  expect_equal(sum((result$asfr_upper * counts$exposure)[1:35]), stats::poisson.test(0)$conf.int[2])
})

test_that("a village is drawn to its own standard, and a wrong level does not hold back a town", {
  counts <- data.frame(state = rep(c("early", "late"), each = 35), age = 15:49, exposure = 1)
  counts$births <- as.double(counts$age == 28)
  standard <- data.frame(state = rep(c("late", "early"), each = 35), age = 15:49)
  standard$asfr <- c(1.2 * stats::dnorm(15:49, 32, 5), 2.4 * stats::dnorm(15:49, 27, 5))
  result <- schedule_summary(smooth_asfr(counts, standard = standard))
  expect_within(result$tfr, c(2.4, 1.2), 0.15)
  expect_within(result$mean_age, c(27.5, 32.5), 0.5)

  town <- data.frame(age = 15:49, births = round(200 * national$asfr), exposure = 200)
  tenth <- transform(national, asfr = asfr / 10)
  expect_equal(sum(smooth_asfr(town, standard = tenth)$asfr), 1.6, tolerance = 0.02)
})

test_that("a standard may be grouped, short or zero at its ends", {
  counts <- data.frame(age = 12:52, births = 0, exposure = 50)
  counts$births[counts$age %in% c(13, 20:38, 47)] <- 4
  standard <- group_ages(national, 5)
  standard$asfr[[7]] <- 0
  for (method in c("pooled", "topals")) {
    expect_message(result <- smooth_asfr(counts, method, standard), "continued")
    expect_true(all(result$asfr > 0))
    expect_equal(sum(result$asfr), 84 / 50, tolerance = 0.03)
  }
})

test_that("a standard that cannot serve is refused", {
  counts <- data.frame(area = "a", age = 15:49, births = 1, exposure = 30)
  refused <- function(standard, ...) {
    expect_fertilis_error(smooth_asfr(counts, standard = standard), ...)
  }
  refused(merge(national, data.frame(year = 1:2)), "key", "more than one.*year")
  refused(cbind(area = "b", national), "key", "area = \"a\"")
  refused(transform(national, asfr = 0), "value", "no births")
  other <- data.frame(area = "b", age = seq(15, 45, 5), births = 1, exposure = 30)
  expect_fertilis_error(smooth_asfr(rbind(counts, other), "topals"), "ages", "different age groups")
})

test_that("unsmoothed rates have exact Poisson intervals", {
  counts <- data.frame(age = seq(15, 30, 5), births = c(0, 1, 12, 0), exposure = c(40, 50, 80, 0))
  result <- expect_one_warning(smooth_asfr(counts, "none", level = 0.9), "no women")
  expect_equal(result$asfr, c(0, 0.02, 0.15, NA))
  for (row in 1:3) {
    exact <- stats::poisson.test(counts$births[[row]], counts$exposure[[row]], conf.level = 0.9)
    expect_within(result[row, c("asfr_lower", "asfr_upper")], exact$conf.int, 1e-12)
  }
  expect_equal(c(result$asfr_lower[[4]], result$asfr_upper[[4]]), c(NA_real_, NA_real_))
})
