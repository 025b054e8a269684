test_that("later births that are half of all are not taken for the total", {
  page <- page_of(fertility_report, rates_of(c(1, 1, 2), order = 1:3))
  expect_says(page, "The total fertility rate is 4.00 children per woman.")
})

test_that("a place whose name is missing keeps its rates and its own row", {
  rates <- rates_of(c(1, 0.5, 1, 2), iso = rep(c(NA, "NA"), each = 2), order = 1:2)
  page <- page_of(fertility_report, rates)
  expect_says(page, "from 1.50 children per woman (not stated) to 3.00 (NA).")
  labels <- series_labels(data.frame(a = c("x, y", "x", "z"), b = c("", "y", NA)), c("a", "b"))
  expect_equal(as.character(labels), c("x, y", "x, y #1", "z, not stated"))
})

test_that("a total is named, and not counted among its parts", {
  rates <- rates_of(c(1.2, 1.3, 1.4, 1.8, 2.2, 1.9), geo = c(LETTERS[1:5], "EU27_2020"))
  page <- page_of(fertility_report, rates)
  expect_equal(texts_of(page, "h1"), "Fertility in 5 places")
  expect_says(page, "The median is 1.40. As a whole, it is 1.90 (EU27_2020).")
  expect_says(page, "in 4 of the 5 places")
})

test_that("the groups of one place are each named, and have no median", {
  counts <- expand.grid(age = seq(15, 45, 5), residence = c("urban", "rural"), country = "Mali")
  counts <- transform(counts, exposure = 70, births = ifelse(residence == "urban", 4, 5))
  page <- page_of(fertility_report, counts)
  expect_equal(texts_of(page, "h1"), "Fertility in Mali by residence")
  expect_says(page, "2.00 children per woman: urban")
  expect_says(page, "The gap could be due to chance.")
  expect_says(page, "at a birth is 32.5 years in every case.")
  expect_false(any(grepl("median", texts_of(page, "li"))))
})

test_that("a change is told with its own span, and of the places that have one", {
  rates <- rates_of(
    c(2, 1.9, 3, 2, 1.5),
    region = c("a", "a", "b", "b", "c"), year = c(2019, 2020, 1990, 2020, 2020)
  )
  expect_says(page_of(fertility_report, rates), paste(
    "Over the last 1 to 30 years of each series, fertility fell in each of the 2 regions that have",
    "earlier rates."
  ))
})

test_that("surveys that are named for their years make one series", {
  rates <- rates_of(c(6, 5), survey = c("MW2000DHS", "MW2010DHS"), year = c(2000, 2010))
  page <- page_of(fertility_report, rates)
  expect_says(page, "It fell from 6.00 in 2000 to 5.00 in 2010.")
  expect_equal(rerun(page, list(rates = rates))$measures$tfr, c(6, 5))
})

test_that("quantiles are not places, and a cohort that is still young is projected", {
  cohort <- as.integer(format(Sys.Date(), "%Y")) - 30L
  rates <- rates_of(c(1, 1.6, 2), cohort, prob = c(0.1, 0.5, 0.9))
  expect_says(page_of(fertility_report, rates), "completed fertility is projected to be 1.60")
  expect_fertilis_error(fertility_report(rates[rates$prob != 0.5, ], NULL), "value", "median")
})

test_that("rates by parity are refused with the way out", {
  rates <- data.frame(order = 1, age = seq(15, 45, 5), mx = 0.1)
  expect_fertilis_error(fertility_report(rates, NULL), "columns", "fertility_table_summary")
})

test_that("data notes are for a reader, and say each thing once", {
  rates <- rates_of(2, region = rep(c("a", "b"), each = 6), year = 2001:2006)
  rates$asfr <- 1000 * rates$asfr
  rates$asfr[rates$region == "a" & rates$year %in% c(2001:2003, 2005) & rates$age == 25] <- NA
  file <- withr::local_tempfile(fileext = ".csv")
  utils::write.csv(rates[rates$age < 45, ], file, row.names = FALSE)
  notes <- texts_of(sub(".*<h2>Data notes", "", page_of(fertility_report, file)), "li")
  expect_match(notes, "(4 of 12): a (2001 to 2003 and 2005).", fixed = TRUE, all = FALSE)
  expect_length(grep("The rates end before age 50", notes), 1L)
  expect_false(any(grepl("\\bNA\\b|asfr|overrides|A1:|\u2714", notes)))
})

test_that("a report does not depend on how numbers are printed", {
  rates <- rates_of(c(2, 1.5), year = c(2000, 2010), district = 100000)
  plain <- page_of(fertility_report, rates)
  withr::local_options(OutDec = ",", scipen = -9)
  expect_identical(page_of(fertility_report, rates), plain)
})

sizes <- data.frame(
  country = rep(c("Early", "Late"), each = 3), year = c(2015, 2020, 2025, 2020, 2025, 2030),
  population = c(100, 110, 120, 1000, 1100, 1200)
)

test_that("populations are added up only in the years that they share", {
  page <- page_of(projection_report, sizes)
  expect_says(page, "all the countries together rises from 1,110 in 2020 to 1,220 in 2025")
  expect_fertilis_error(projection_report(sizes[-2L, ], NULL), "year", "two years in common")
})

test_that("each region is compared with its own start, whatever the order of the rows", {
  shuffled <- sizes[c(2L, 5L, 4L, 3L), ]
  last <- rerun(page_of(projection_report, shuffled), list(shuffled = shuffled))$last
  expect_equal(last$change[order(last$country)], c(100 / 11, 10))
})

test_that("a forecast without its median is refused, and not told by another quantile", {
  limits <- data.frame(prob = c(0.05, 0.95), year = rep(c(2020, 2030), each = 2), population = 1:4)
  expect_fertilis_error(projection_report(limits, NULL), "value", "Include 0.5")
  class(limits) <- c("fertilis_quantiles", "fertilis_table", "data.frame")
  expect_output(print(summary(limits[limits$prob == 0.95, ])), "95% quantiles")
})

test_that("a projection of women says so", {
  women <- expand.grid(age = seq(0, 85, 5), sex = "female", year = c(2000, 2005), population = 10)
  page <- page_of(projection_report, women)
  expect_equal(texts_of(page, "h1"), "Population projection (females only), 2000 to 2005")
  expect_says(page, "180 females in 2000")
})

test_that("a total is not counted as one of the regions", {
  parts <- expand.grid(year = c(2020, 2030), region = c("a", "b", "Total"))
  parts$population <- c(100, 90, 300, 330, 400, 420)
  page <- page_of(projection_report, parts)
  expect_says(page, "there is growth in 1 of the 2 regions.")
  expect_says(page, "there are totals among them: Total.")
})

test_that("keys may have letters that the locale lacks", {
  withr::local_locale(LC_CTYPE = "C")
  rates <- rates_of(1:4, key = c("\u00c5land", "z"), year = c(2000, 2001, 2010, 2011))
  names(rates)[names(rates) == "key"] <- "r\u00e9gion"
  expect_says(page_of(fertility_report, rates), "3.00 children per woman: \u00c5land, 2010")
})
