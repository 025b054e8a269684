set.seed(17)
survey <- made_survey()
women <- survey$women
lived <- woman_months(women)

test_that("three women worked by hand give their births and exposure", {
  # The window is months 1164 to 1199. The first woman turns 20 in month 1176, and has a birth a
  # month before, twins in that month, and one in the month of the interview.
  three <- data.frame(
    interview = 1200, born = c(936, 900, 1000), weight = c(2, 1, 1),
    kid1 = c(1175, 1163, NA), kid2 = c(1176, 1199, NA), kid3 = c(1176, NA, NA),
    kid4 = c(1200, NA, NA)
  )
  rates <- function(...) {
    suppressWarnings(survey_asfr(three, children = "kid", ages = c(15, 24), se = "none", ...))
  }
  expect_named(rates(), c("age", "width", "births", "exposure", "asfr"))
  expect_equal(rates()$births, c(2, 2 * 2 + 1))
  expect_equal(rates()$exposure, c(2 * 12 + 20, 2 * 24 + 36) / 12)
  expect_equal(rates(by_order = TRUE, max_order = 3)$births, c(2, 0, 0, 2 + 1, 0, 2))
  months <- c(2 * 11.5 + 20, 0, 2 * 0.5, 2 / 3 + 35.5, 0, 2 * (24 - 1 / 3) + 0.5)
  conditional <- suppressMessages(rates(conditional = TRUE, max_order = 3))
  expect_equal(conditional$exposure, months / 12)
  expect_equal(conditional$mx, ifelse(months > 0, 12 * c(2, 0, 0, 3, 0, 2) / months, 0))
})

test_that("rates and both errors agree with a count of woman-months", {
  expect_silent(rates <- survey_asfr(women))
  expect_named(rates, c("age", "width", "births", "exposure", "asfr", "asfr_se"))
  expect_equal(rates$asfr, reference_survey_rates(lived))
  summary <- survey_summary(women)
  expect_named(summary, c("tfr", "tfr_se", "gfr", "gfr_se", "mean_age"))
  expect_equal(c(rates$asfr_se, summary$tfr_se), reference_linearised(lived, women))
  expect_equal(summary$gfr, 12 * sum(lived$weight * lived$born) / sum(lived$weight[lived$age < 45]))
  all_ages <- rep(1, nrow(lived))
  expect_equal(summary$gfr_se, reference_linearised(lived, women, lived$age < 45, all_ages)[[1]])
  expect_equal(summary$mean_age, weighted.mean(seq(17.5, 47.5, 5), rates$asfr))
  expect_equal(
    c(survey_asfr(women, se = "jackknife")$asfr_se, survey_summary(women, se = "jackknife")$tfr_se),
    reference_jackknife(lived)
  )
  expect_equal(
    survey_asfr(women, months = c(13, 24))$asfr, reference_survey_rates(woman_months(women, 13:24))
  )
  expect_equal(survey_asfr(women, months = 60), survey_asfr(women, months = 1:60))
})

test_that("each subgroup has its own rates, and keeps all the clusters", {
  rates <- survey_asfr(shuffled(women), by = c("v025", "v106"))
  expect_equal(rates$v025, rep(c("rural", "urban"), each = 14))
  own <- rates[rates$v025 == "urban" & rates$v106 == "none", ]
  part <- lived[lived$v025 == "urban" & lived$v106 == "none", ]
  expect_equal(own$asfr, reference_survey_rates(part))
  expect_equal(own$asfr_se, reference_linearised(part, women)[1:7])
  urban <- survey_summary(women, by = "v025", se = "jackknife")[2, ]
  expect_equal(urban$tfr_se, reference_jackknife(lived[lived$v025 == "urban", ])[[8]])
})

test_that("a window of calendar years runs from January to December", {
  all_months <- woman_months(women, 1:60)
  month <- all_months$v008 - as.integer(sub("^[0-9]+\\.?", "0", rownames(all_months))) - 1L
  expected <- reference_survey_rates(all_months[month %in% 1345:1380, ])
  expect_equal(survey_asfr(women, years = 2012:2014)$asfr, expected)
  expect_equal(survey_asfr(women, years = c(2012, 2014))$asfr, expected)
  expect_message(late <- survey_asfr(women, years = 2012:2016), "stops at the month")
  expect_equal(late$asfr, reference_survey_rates(all_months[month >= 1345, ]))
})

test_that("orders add up to all births, and parities to all exposure", {
  total <- survey_asfr(women)
  orders <- survey_asfr(women, by_order = TRUE)
  expect_equal(orders$order, rep(1:5, each = 7))
  expect_equal(as.vector(rowsum(orders$asfr, orders$age)), total$asfr)
  first <- lived
  first$born <- first$born > 0 & first$parity == 0
  expect_equal(orders$asfr[1:7], reference_survey_rates(first))
  expect_equal(survey_summary(women, by_order = TRUE)$tfr[[1]], 5 * sum(orders$asfr[1:7]))

  conditional <- survey_asfr(women, conditional = TRUE, max_order = 3)
  expect_equal(as.vector(rowsum(conditional$exposure, conditional$age)), total$exposure)
  childless <- lived[lived$parity == 0, ]
  years <- rowsum(childless$weight / 12 / (childless$born + 1), childless$age %/% 5)
  expect_equal(conditional$exposure[1:7], as.vector(years))
  at_risk <- (lived$parity == 0) / (lived$born + 1)
  expect_equal(conditional$mx_se[1:7], reference_linearised(first, women, at_risk)[1:7])
  expect_fertilis_error(survey_summary(women, conditional = TRUE), "argument", "fertility_table")
})

test_that("the all-women factor multiplies exposure, and is the one made for the subgroups", {
  age <- (women$v008 - women$v011) %/% 12
  women$awfactt <- 100 + 2 * (50 - age)
  women$awfactu <- 100 + ifelse(women$v025 == "urban", 5, 1) * (50 - age)
  lived <- woman_months(women)
  urban <- lived[lived$v025 == "urban", ]
  expected <- reference_survey_rates(urban, urban$awfactu / 100)
  expect_message(total <- survey_asfr(women), "awfactt")
  expect_equal(total$asfr, reference_survey_rates(lived, lived$awfactt / 100))
  women$town <- women$v025 == "urban"
  expect_message(by_town <- survey_asfr(women, by = "town"), "awfactu")
  expect_equal(by_town$asfr[by_town$town], expected)
  expect_message(cut_down <- survey_asfr(women[women$town, ]), "awfactu")
  expect_equal(cut_down$asfr, expected)
  expect_one_warning(survey_asfr(women, by = "v106"), "no all-women factor that was made for")
  expect_one_warning(survey_asfr(women, by = c("v025", "v106")), "awfactt is used")
  regions <- transform(women, v024 = paste(v025, v106), awfactr = awfactt)
  expect_message(survey_asfr(regions, by = "v024"), "awfactr")
  expect_one_warning(survey_asfr(regions[regions$town, ], by = "v024"), "awfactt is used")
  expect_equal(suppressMessages(survey_asfr(transform(women, awfactt = awfactt / 100))), total)
  women$ratio <- women$awfactt / 100
  expect_equal(survey_asfr(women, all_women = "ratio"), total)
  expect_equal(survey_asfr(women, all_women = FALSE)$asfr, reference_survey_rates(lived))

  # Those who never married are at risk of a first birth only.
  exposure <- function(...) survey_asfr(women, conditional = TRUE, max_order = 2, ...)$exposure
  added <- exposure(all_women = "ratio") - exposure(all_women = FALSE)
  expect_equal(added, c(total$exposure - survey_asfr(women, all_women = FALSE)$exposure, rep(0, 7)))
})

test_that("stacked surveys each keep their own clusters and women", {
  other <- made_survey(400L)
  stacked <- function(table) {
    rbind(cbind(survey[[table]], v000 = "AA7"), cbind(other[[table]], v000 = "BB7"))
  }
  both <- survey_summary(stacked("women"), stacked("births"), by = "v000")
  expect_equal(both$tfr_se, c(survey_summary(women)$tfr_se, survey_summary(other$women)$tfr_se))

  other$women$v022 <- other$women$v021 %% 3L
  renamed <- function(table) stats::setNames(table, sub("v000", "round", names(table)))
  apart <- c(survey_summary(women)$tfr_se, survey_summary(other$women)$tfr_se)
  rounds <- renamed(stacked("women"))
  expect_equal(survey_summary(rounds, renamed(stacked("births")), by = "round")$tfr_se, apart)
  expect_equal(survey_summary(rounds[-1], by = "round")$tfr_se, apart)
})

test_that("the results go unchanged into other functions", {
  rates <- survey_asfr(women, by = "v025")
  expect_equal(schedule_summary(rates)$tfr, survey_summary(women, by = "v025")$tfr)
  expect_equal(nrlt_summary(rates)$v025, c("rural", "urban"))
  expect_equal(nrow(fit_schedule(survey_asfr(women), "hadwiger")), 1L)
  conditional <- survey_asfr(women, conditional = TRUE, max_order = 3)
  chance <- conditional$mx[1:7] / (1 + conditional$mx[1:7] / 2)
  expect_equal(fertility_table_summary(conditional)$patfr[[1]], 1 - prod((1 - chance)^5))
})
