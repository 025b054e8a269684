set.seed(18)
survey <- made_survey()
women <- survey$women
births <- survey$births
bare <- women[!startsWith(names(women), "b3_")]
expected <- survey_asfr(women, by_order = TRUE)
by_order <- function(...) survey_asfr(..., by_order = TRUE)

test_that("wide, long and joined files give the same rates, in any row order", {
  expect_equal(by_order(shuffled(bare), shuffled(births)), expected)
  expect_equal(by_order(shuffled(merge(bare, births, all.x = TRUE))), expected)
  spss <- stats::setNames(women, toupper(sub("_", "$", names(women))))
  expect_equal(by_order(spss), expected)
  bare$caseid <- sprintf("%8d", bare$caseid)
  expect_equal(by_order(bare, births), expected)
})

test_that("MICS files are understood, with women who were not interviewed", {
  wm <- with(women, data.frame(
    HH1 = v021, HH2 = caseid %/% 3, LN = caseid %% 3, WDOI = v008, WDOB = v011,
    wmweight = v005 / 1e6, stratum = v022
  ))
  bh <- cbind(wm[births$caseid, c("HH1", "HH2", "LN")], BH4C = births$b3)
  wm <- rbind(wm, list(1, 999, 1, NA, NA, 0, 1))
  expect_message(rates <- by_order(wm, bh), "Left out 1 woman")
  expect_equal(rates, expected)
  gfr <- suppressMessages(survey_summary(wm, bh))$gfr
  expect_equal(gfr, sum(expected$births) / sum(expected$exposure[1:7]))
  expect_equal(survey_summary(women, gfr_ages = c(15, 49))$gfr, gfr)
  expect_fertilis_error(survey_asfr(wm), "columns", "give it as `births`")
})

test_that("any other survey is read by naming its columns, with dates of any kind", {
  as_date <- function(code) {
    as.Date(sprintf("%d-%d-28", 1900 + (code - 1) %/% 12, (code - 1) %% 12 + 1))
  }
  own <- with(women, data.frame(
    person = caseid, asked = as_date(v008), dob = format(as_date(v011)), w = v005 / 1e6,
    region = v022, village = ave(v021, v022, FUN = function(x) x - min(x))
  ))
  kids <- data.frame(person = births$caseid, day = as.POSIXct(as_date(births$b3)))
  attr(kids$day, "tzone") <- "UTC"
  rates <- function(...) {
    by_order(own, kids, interview = "asked", born = "dob", children = "day", id = "person", ...)
  }
  expect_equal(rates(weight = "w", cluster = "village", stratum = "region"), expected)
  expect_one_warning(rates(weight = "w", cluster = "village"), "numbered afresh")
  expect_message(rates(weight = "w"), "no clusters")
  expect_message(rates(cluster = FALSE), "no sampling weights")
  expect_fertilis_error(rates(weight = "wt"), "columns", "no column wt, which `weight` names")
  expect_fertilis_error(survey_asfr(own, kids), "columns", "date of the interview")
  own$dob[[7]] <- "1990-13-01"
  expect_fertilis_error(rates(weight = "w"), "date", "row 7")
})

test_that("files are read by their path, and labelled subgroups by their labels", {
  skip_if_not_installed("haven")
  coded <- women
  coded$v025 <- haven::labelled(match(women$v025, c("urban", "rural")), c(urban = 1, rural = 2))
  coded$v008 <- haven::labelled(women$v008, c(missing = 9999L))
  stata <- withr::local_tempfile(fileext = ".dta")
  haven::write_dta(coded, stata)
  text <- withr::local_tempfile(fileext = ".csv")
  utils::write.csv(births, text)
  summary <- survey_summary(stata, text, by = "v025")
  expect_equal(summary$v025, factor(c("urban", "rural"), c("urban", "rural")))
  expect_equal(summary$tfr_se, rev(survey_summary(women, by = "v025")$tfr_se))
  expect_equal(survey_summary(haven::read_dta(stata), by = "v025"), summary)
})

test_that("births must be matched to one woman each", {
  expect_fertilis_error(survey_asfr(bare[-1], births), "columns", "`id`")
  expect_fertilis_error(survey_asfr(bare[c(1:600, 9), ], births), "duplicate", "caseid = 9")
  expect_fertilis_error(survey_asfr(bare, transform(births, caseid = -caseid)), "key", "no mother")
  joined <- merge(bare, births, all.x = TRUE)
  expect_fertilis_error(survey_asfr(joined, id = "v021"), "duplicate", "v008 differs")
  joined$girl <- joined$b3 %% 2
  expect_fertilis_error(survey_asfr(joined, by = "girl"), "duplicate", "girl differs")
  urban <- women$v025 == "urban"
  rates <- expect_one_warning(survey_asfr(bare[urban, ], births), "no mother")
  expect_equal(rates, survey_asfr(women[urban, ]))
  bare$v201 <- tabulate(births$caseid, 600)
  expect_message(survey_asfr(bare[urban, ], births), "no mother")
})
