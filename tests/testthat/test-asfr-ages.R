groups <- paste0(seq(15, 45, 5), "-", seq(19, 49, 5))
five_year <- c(0.01, 0.05, 0.1, 0.11, 0.06, 0.012, 0.001)
cohort <- function(born, age) data.frame(cohort = born, age, asfr = 1.9 * dnorm(age, 29, 5))

test_that("a stated 0-19 keeps its width and births, which count at the ages of mothers", {
  wide <- data.frame(age = c(0, seq(20, 45, 5)), width = c(20, rep(5, 6)), asfr = five_year)
  wide$asfr[[1]] <- 0.0025
  expect_equal(expect_silent(as_asfr(wide))$width[[1]], 20)
  expect_message(summary <- schedule_summary(wide), "0-19.*15-19")
  expect_equal(summary, schedule_summary(five_year))
  counts <- data.frame(age = c("0-19", groups[-1]), births = 1000 * five_year, exposure = 1000)
  counts$exposure[[1]] <- 4000
  expect_equal(suppressMessages(schedule_summary(counts)), summary)
  old <- data.frame(age = c(groups[1:5], "40-99"), asfr = c(five_year[1:5], 0.001))
  expect_message(summary <- schedule_summary(old), "40-99.*40-49")
  expect_equal(summary$tfr, 5 * sum(five_year[1:5]) + 0.06)
})

test_that("a rate that is only labelled 0-19 is that of women aged 15-19, with a message", {
  expect_message(rates <- as_asfr(setNames(five_year, c("0-19", groups[-1]))), "aged\\s+15-19")
  expect_equal(rates, as_asfr(five_year))
  expect_message(as_asfr(setNames(five_year[-1], c("0-24", groups[-1:-2]))), "aged\\s+15-24")
  expect_equal(as_asfr(setNames(five_year[-1], c("under 25", groups[-1:-2])))$width[[1]], 10)
})

test_that("women who do not fit the ages of an end group are questioned", {
  counts <- data.frame(age = c("under 20", groups[2:5], "40+"), births = 50, exposure = 1000)
  expect_silent(as_asfr(counts))
  women <- function(at, count) transform(counts, exposure = replace(exposure, at, count))
  expect_one_warning(as_asfr(women(1, 4000)), "4 times as many women.*15-19")
  expect_one_warning(as_asfr(women(6, 9000)), "9 times as many women.*40-44")
  expect_one_warning(as_asfr(transform(counts, age = replace(age, 1, "0-19"))), "0.25 times")
})

test_that("rates by age reached keep their TFR and mean age", {
  reached <- data.frame(age_reached = 15:49, asfr = 0.08 * exp(-((15:49 - 28) / 8)^2))
  expect_message(rates <- as_asfr(reached), class = "fertilis_message_age_reached")
  expect_equal(rates$age, 14:49)
  expect_equal(rates$asfr, (c(0, reached$asfr) + c(reached$asfr, 0)) / 2)
  expect_equal(suppressMessages(as_asfr(reached, age = "age_reached")), rates)
  grouped <- suppressMessages(schedule_summary(data.frame(age_reached = groups, asfr = five_year)))
  expect_equal(grouped$tfr, 5 * sum(five_year))
  expect_equal(grouped$mean_age, weighted.mean(seq(17, 47, 5), five_year))

  counts <- data.frame(
    id = rep(1:2, each = 35), age_reached = 15:49, births = c(1:35, 35:1), exposure = 1000 + 1:70
  )
  both <- suppressMessages(as_asfr(counts))
  expect_equal(both$births / both$exposure, both$asfr)
  expect_equal(c(rowsum(both$births, both$id)), c(630, 630))
  expect_equal(rowsum(both$asfr, both$id), rowsum(counts$births / counts$exposure, counts$id))
})

test_that("a schedule that lacks ages is named, alone or among others", {
  both <- rbind(cohort(1960, 15:49), cohort(1995, 15:28))
  expect_one_warning(schedule_summary(both), "lacks.*cohort = 1995.*15 to 28")
  for (age in list(15:28, 30:49, 22:35, 18:49 + 4, seq(15, 25, 5))) {
    expect_warning(as_asfr(cohort(1990, age)), class = "fertilis_warning_short_schedule")
  }
  expect_silent(as_asfr(rbind(cohort(1960, 12:55), cohort(1980, 15:44))))
  expect_silent(as_asfr(setNames(five_year[1:5], c("under 20", groups[2:4], "35+"))))
})

test_that("the newest and oldest cohorts spoil only themselves", {
  all <- rbind(cohort(1841, 50:54), cohort(1960, 15:49), cohort(2009, 15))
  summary <- expect_one_warning(suppressMessages(nrlt_summary(all)), "1841; cohort = 2009")
  expect_true(is.na(summary$tfr[[1]]))
  expect_equal(summary[2, ], nrlt_summary(cohort(1960, 15:49)), ignore_attr = TRUE)
  per_1000 <- transform(all, asfr = 1000 * asfr)
  expect_one_warning(suppressMessages(as_asfr(per_1000)), "lacks")
})

test_that("a high birth order may lack ages that its population has", {
  orders <- rbind(cbind(order = 1, cohort(1960, 15:49)), cbind(order = 2, cohort(1960, 22:40)))
  expect_silent(as_asfr(orders))
  expect_one_warning(as_asfr(orders[orders$age < 30, ]), "lacks")
})

test_that("a column that marks bands of age does not split a table in silence", {
  for (cut in c(20, 30, 45)) {
    rates <- data.frame(age = groups, asfr = five_year, young = seq(15, 45, 5) < cut)
    expect_one_warning(schedule_summary(rates), "young changes with age")
  }
  people <- data.frame(age = 0:90, population = 100, adult = 0:90 >= 18)
  expect_one_warning(as_population(people), "adult changes with age")
  expect_silent(as_population(people, by = character()))
})

test_that("ages that are codes, midpoints or those of everyone are not taken for mothers'", {
  expect_fertilis_error(as_asfr(data.frame(age = 1:7, asfr = five_year)), "ages", "1 to 7.*codes")
  expect_fertilis_error(as_asfr(data.frame(age = 0:90, asfr = 0.02)), "ages", "not those of")
  expect_silent(as_asfr(data.frame(age = 0:90, asfr = 1.9 * dnorm(0:90, 29, 5))))
  middles <- data.frame(age = seq(17, 47, 5), asfr = five_year)
  expect_one_warning(as_asfr(middles), "17, 22.*15, 20")
  expect_fertilis_error(as_asfr(transform(middles, age = age + 0.5)), "age_label", "midpoints")
})

test_that("the published schedules of the HFD and the UN pass in silence", {
  expect_silent(as_asfr(shared_data("hfd_asfr.csv.gz")))
  expect_silent(as_asfr(shared_data("wpp2024_asfr.csv.gz")))
  expect_silent(as_asfr(shared_data("hfd_sweden_asfr_by_order.csv.gz")))
})
