survey_file <- function(name) shared_data(paste0("surveys/", name, ".csv.gz"))

# Every quantity that the reference answers name, for one group of women.
survey_quantities <- function(..., group = NULL) {
  unlist(lapply(c("linearised", "jackknife"), function(se) {
    own <- function(x) if (is.null(group)) x else x[x[[1]] == group, ]
    rates <- own(suppressMessages(survey_asfr(..., se = se)))
    summary <- own(suppressMessages(survey_summary(..., se = se)))
    names <- c(paste0("asfr_", rates$age), "tfr", "gfr")
    c(
      stats::setNames(c(rates$asfr, summary$tfr, summary$gfr), names),
      stats::setNames(c(rates$asfr_se, summary$tfr_se, summary$gfr_se), paste0(names, "_se_", se)),
      births_weighted = sum(rates$births), exposure_weighted = sum(rates$exposure)
    )
  }))
}

expect_answers <- function(case, found) {
  answers <- shared_data("answers.csv")
  answers <- answers[answers$case == case, ]
  expect_gt(nrow(answers), 0L)
  met <- abs(found[answers$quantity] - answers$value) <= answers$tolerance
  expect_equal(answers$quantity[!met %in% TRUE], character(), label = case)
}

test_that("the DHS model survey gives the reference answers, wide and long", {
  wide <- survey_file("dhs_model_women")
  for (births in list(NULL, survey_file("dhs_model_births"))) {
    women <- if (is.null(births)) wide else wide[!startsWith(names(wide), "b")]
    found <- function(...) survey_quantities(women, births, ...)
    check <- function(case, values) expect_answers(paste0("dhs_model/", case), values)
    as_mics <- survey_summary(women, births, gfr_ages = c(15, 49))
    check("total", c(found(), gfr_women_15_49_mics = as_mics$gfr))
    for (group in c("urban", "rural")) {
      check(group, found(by = "v025", group = group))
    }
    for (group in unique(women$v106)) {
      check(paste0("v106=", group), found(by = "v106", group = group))
    }
    residence <- survey_summary(women, births, by = "v025")
    check("published", c(found(), stats::setNames(residence$tfr, paste0("tfr_", residence$v025))))
    for (last in c(12, 60, 120)) {
      check(paste0("months_1_", last), found(months = c(1, last)))
    }
    check("months_61_120", suppressWarnings(found(months = c(61, 120))))
    check("months_121_180", suppressWarnings(found(months = c(121, 180))))
    check("calendar_2012_2014", found(years = 2012:2014))
    check("single_years", found(width = 1))
    orders <- survey_summary(women, births, by_order = TRUE)$tfr
    check("by_order", stats::setNames(orders, paste0("tfr_order_", c(1:4, "5plus"))))
  }
})

test_that("the usual mistakes give their wrong numbers only with a warning", {
  women <- survey_file("dhs_model_women")
  mistake <- function(case, pattern, ...) {
    expect_answers(case, unlist(expect_one_warning(survey_summary(...), pattern)))
  }
  mistake("dhs_model/trap_mothers_only", "only mothers", women[women$v201 > 0, ])
  mistake("dhs_model/trap_unweighted", "no sampling weights", women[names(women) != "v005"])
  mistake("dhs_model/trap_months_0_35", "Month 0", women, months = c(0, 35))
  wives <- survey_file("dhsrates_ever_married")
  wives <- wives[!startsWith(names(wives), "awfact")]
  mistake("dhsrates_ever_married/trap_factor_ignored", "all-women factor", wives)
})

test_that("the samples of DHS.rates give the reference answers", {
  expect_answers("dhsrates_all_women/total", survey_quantities(survey_file("dhsrates_all_women")))
  wives <- survey_file("dhsrates_ever_married")
  expect_answers("dhsrates_ever_married/total", survey_quantities(wives))
  for (group in c("urban", "rural")) {
    found <- survey_quantities(wives, by = "v025", group = group)
    expect_answers(paste0("dhsrates_ever_married/", group), found)
  }
})

test_that("the National Survey of Family Growth agrees with registered births", {
  found <- survey_quantities(
    survey_file("nsfg_2002_women"), survey_file("nsfg_2002_births"),
    years = 1999:2001, interview = "cmintvw", born = "cmbirth", children = "datend",
    weight = "finalwgt", cluster = "secu_r", stratum = "sest"
  )
  expect_answers("nsfg_2002/calendar_1999_2001", c(found, tfr_registered = found[["tfr"]]))
})
