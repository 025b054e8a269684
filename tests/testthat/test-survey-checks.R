set.seed(19)
survey <- made_survey(1000L)
women <- survey$women
bare <- women[!startsWith(names(women), "b3_")]
age <- (women$v008 - women$v011) %/% 12

test_that("a file of mothers, or of births, gets a warning", {
  expect_one_warning(survey_summary(women[!is.na(women$b3_01), ]), "only mothers")
  joined <- merge(bare, survey$births)
  expect_one_warning(survey_summary(joined), "only mothers")
  joined <- merge(bare, survey$births, all.x = TRUE)
  expect_one_warning(survey_summary(joined[-1]), "No woman has more than one birth")
})

test_that("an ever-married sample without its factor gets a warning", {
  married <- !is.na(women$b3_01) | runif(1000) < 0.12
  wives <- women[married, ]
  expect_one_warning(survey_summary(cbind(wives, v020 = 1)), "no all-women factor")
  expect_one_warning(survey_summary(cbind(wives, v502 = "currently married")), "no all-women")
  expect_silent(survey_summary(cbind(wives, v020 = 1), all_women = FALSE))
  expect_silent(survey_summary(cbind(women, v020 = 0, awfactt = 100, v502 = as.integer(married))))
  expect_one_warning(survey_summary(wives[rep(seq_len(nrow(wives)), 2), ]), "no all-women factor")
  expect_fertilis_error(survey_summary(cbind(wives, f = 0.8), all_women = "f"), "value", "0.8")
})

test_that("a few impossible dates get a warning, and many an error", {
  row <- which(!is.na(women$b3_02) & age > 30)[[3]]
  with_birth <- function(date) replace(women, cbind(row, match("b3_16", names(women))), date)
  rates <- expect_one_warning(
    survey_asfr(with_birth(9999)), paste("1 birth has a date after the interview.*row", row)
  )
  expect_equal(rates, survey_asfr(women))
  expect_one_warning(survey_asfr(with_birth(women$v011[[row]] + 119)), "before the mother was 10")
  survey$births$b3[[5]] <- NA
  expect_one_warning(survey_asfr(bare, survey$births), "1 birth has no date")
  in_years <- transform(survey$births[-5, ], b3 = 1900 + b3 %/% 12)
  expect_fertilis_error(survey_asfr(bare, in_years), "date", "after the interview")
  expect_fertilis_error(survey_asfr(transform(women, v011 = v011 / 12)), "date", "must hold dates")
  expect_fertilis_error(survey_asfr(women, interview = "v011", born = "v008"), "date", "age at")
  women$v011[[row]] <- NA
  rates <- expect_one_warning(survey_asfr(women), paste("1 woman has.*row", row))
  expect_equal(rates, survey_asfr(women[-row, ]))
})

test_that("a history of recent births alone still gives the right orders", {
  bare$v201 <- tabulate(survey$births$caseid, 1000)
  recent <- survey$births[survey$births$b3 > 1320, ]
  rates <- expect_one_warning(survey_asfr(bare, recent, by_order = TRUE), "earlier ones")
  expect_equal(rates, survey_asfr(women, by_order = TRUE))
  bare$v201 <- NULL
  expect_equal(survey_asfr(bare, recent), survey_asfr(women))
  expect_one_warning(survey_asfr(bare, recent, by_order = TRUE), "birth orders are too low")
  expect_one_warning(survey_asfr(bare, recent, months = 120), "this window are too low")
})

test_that("births that are listed twice get a warning", {
  twice <- rbind(survey$births, survey$births)
  expect_one_warning(survey_asfr(bare, twice), "too many for twins")
  bare$v201 <- tabulate(survey$births$caseid, 1000)
  expect_one_warning(survey_asfr(bare, twice), "Remove repeated rows")
})

test_that("a window that lacks the oldest ages has no total", {
  early <- expect_one_warning(survey_asfr(women, months = c(61, 120)), "aged 15 to 44, and not")
  expect_equal(is.na(early$asfr), rep(c(FALSE, TRUE), c(6, 1)))
  summary <- expect_one_warning(survey_summary(women, months = c(121, 180)), "so is total")
  expect_true(all(is.na(summary)))
  expect_silent(summary <- survey_summary(women, months = c(61, 120), ages = c(15, 44)))
  expect_equal(summary$tfr, 5 * sum(early$asfr[1:6]))
  expect_one_warning(survey_summary(women, months = c(37, 72)), "seen only in part")
  expect_one_warning(survey_summary(women[age < 30, ]), "aged 15 to 29")
  expect_one_warning(survey_summary(women[age >= 18, ]), "No woman was under 18")
  expect_message(under_45 <- survey_asfr(women[age < 45, ]), "ages 15 to 44")
  expect_equal(under_45$age, seq(15, 40, 5))
})

test_that("a subgroup that is too small is NA, and spoils no other", {
  women$kind <- ifelse(age < 25 & women$v025 == "urban", "young", "other")
  summary <- expect_one_warning(survey_summary(women, by = "kind"), "no exposure.*young")
  expect_equal(summary$tfr, c(survey_summary(women[women$kind == "other", ])$tfr, NA))
  women$kind <- women$v021 == 5
  summary <- expect_one_warning(survey_summary(women, by = "kind"), "one cluster.*TRUE")
  expect_equal(is.na(summary$tfr_se), c(FALSE, TRUE))
})

test_that("wrong windows and designs are explained", {
  expect_one_warning(survey_summary(women, months = c(0, 35)), "c\\(1, 36\\)")
  expect_one_warning(survey_summary(women[names(women) != "v005"]), "no sampling weights")
  expect_one_warning(survey_summary(cbind(women, v000 = "ET7"), years = 2014), "Ethiopia")
  expect_fertilis_error(survey_summary(women, years = 3), "argument", "calendar years")
  expect_fertilis_error(survey_summary(women, years = 2020), "window", "was in 2015")
  expect_fertilis_error(survey_summary(women, years = 1950), "window", "No woman")
  expect_fertilis_error(survey_summary(women, years = c(2008, 2010, 2012)), "argument", "gaps")
  expect_fertilis_error(survey_summary(women, months = 60, years = 2014), "argument", "not both")
  expect_fertilis_error(survey_summary(women, weights = "v005"), "argument", "weights")
  expect_fertilis_error(survey_summary(women, by = "v999"), "columns", "v999")
  expect_fertilis_error(survey_summary(transform(women, v005 = -v005)), "value", "0 or more")
  women$v021[[3]] <- NA
  expect_fertilis_error(survey_summary(women), "value", "v021")
  women$v005[[4]] <- NA
  expect_fertilis_error(survey_summary(women, se = "none"), "value", "row 4")
})
