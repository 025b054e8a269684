test_that("one schedule has the paper's numbers, worded headings, and three projections", {
  age <- seq(0, 85, 5)
  women <- data.frame(year = 2000, sex = "female", age, population = 1000)
  deaths <- data.frame(age, mx = 0.002 + 0.00005 * exp(0.095 * age))
  india <- fertilis_data("india_2003")
  page <- written_page(function(file) fertility_report(india, file, women, deaths, to = 2050))
  expect_says(page, "The total fertility rate is 2.93 children per woman. That is above 2.1")
  expect_says(page, "4% would never become mothers", "p")
  expect_says(page, "first child at 22.8 and their last at 32.3", "p")
  expect_says(page, "zero growth\u201d, the female population is 18,000 both in 2000 and in 2050.")
  expect_false(any(grepl("upwnr|afb|p1|tfr", texts_of(page, "th"))))
  expect_false(any(grepl("^(Beta|Gamma)", table_rows(page))))
  expect_false(grepl("(src|href)=\"(?!data:)", page, perl = TRUE))
  made <- rerun(page, list(india = india, women = women, deaths = deaths))
  expect_within(made$measures$tfr, 2.93, 0.005)
})

test_that("a survey's subgroups are named in words, and a small share is not rounded to none", {
  rates <- rates_of(c(5.5, 3.5), v025 = c("rural", "urban"))
  page <- written_page(function(file) fertility_report(rates, file))
  expect_equal(texts_of(page, "h1"), "Fertility by residence")
  expect_true("Residence" %in% texts_of(page, "th"))
  expect_says(page, "at or above the replacement level of 2.1 in each of the 2 populations")
  expect_match(texts_of(page, "p"), "between 0\\.[1-4]% and [23]% would never", all = FALSE)
})

test_that("a time series is told by its latest value, its change and its extremes", {
  tfr <- c(seq(2.5, 3, 0.1), seq(2.9, 1.5, -0.05))
  rates <- rates_of(tfr, country = "Atlantis", year = 1981:2015)
  page <- written_page(function(file) fertility_report(rates[rev(seq_len(245)), ], file))
  expect_equal(texts_of(page, "h1"), "Fertility in Atlantis, 1981 to 2015")
  expect_says(page, "In 2015, the total fertility rate was 1.50 children per woman. That is below")
  expect_says(page, "It fell from 2.00 in 2005 to 1.50 in 2015.")
  expect_says(page, "highest value is 3.00 (1986) and the lowest is 1.50 (2015).")
  expect_says(page, "Every value after 2003 is below 2.1.")
  expect_says(page, "highest at ages 25 to 29, with 96 births per 1,000 women")
  expect_says(page, "Total fertility rate, 1981 to 2015", "h3")
  expect_says(page, "Fertility at every age and year", "h3")
  expect_equal(downloads(page)[[1]][["Total fertility rate"]], tfr)
})

test_that("places are compared in their latest years, each under its own name", {
  rates <- rates_of(
    c(3, 2.4, 1.9, 1.2, 1.5, 1.7),
    region = rep(c("North", "East", "West"), each = 2), year = c(2000, 2010, 2000, 2010, 1999, 2009)
  )
  page <- written_page(function(file) fertility_report(rates, file))
  expect_equal(texts_of(page, "h1"), "Fertility in 3 regions, 1999 to 2010")
  expect_says(page, "from 1.20 children per woman (East, 2010) to 2.40 (North, 2010).")
  expect_says(page, "below the replacement level of 2.1 in 2 of the 3 regions")
  expect_says(page, "10 years of each series, fertility fell in 2 of the 3 regions and rose in 1.")
  expect_says(page, "The largest fall is from 1.90 in 2000 to 1.20 in 2010 (East).")
  expect_says(page, "The largest rise is from 1.50 in 1999 to 1.70 in 2009 (West).")
  expect_says(page, "1.20 children per woman: East, 2010")
  expect_says(page, "2.40 children per woman: North, 2010")
  expect_match(table_rows(page), "West|2009|1.70|29.5|25.0|20.0|", fixed = TRUE, all = FALSE)
  expect_equal(rerun(page, list(rates = rates))$last_years$year, c(2009, 2010, 2010))
})

test_that("counts get an interval, and a change within chance is called so", {
  counts <- data.frame(year = rep(2019:2020, each = 7), age = seq(15, 45, 5), exposure = 200)
  counts$births <- c(2, 14, 24, 22, 12, 4, 0, 2, 14, 26, 22, 12, 4, 0)
  page <- written_page(function(file) fertility_report(counts, file))
  # With equal exposures the TFR is births / 40, so its limits are those of a Poisson count.
  limits <- paste(sprintf("%.2f", stats::poisson.test(80)$conf.int / 40), collapse = " to ")
  expect_says(page, paste0("2.00 children per woman (95% interval: ", limits, ")"))
  expect_says(page, "The interval includes 2.1")
  expect_says(page, "rose from 1.95 in 2019 to 2.00 in 2020. A change of this size could be due to")
})

test_that("each place has its own interval and mean age", {
  counts <- data.frame(place = rep(c("Late", "Early"), each = 7), age = 3:9 * 5, exposure = 200)
  counts$births <- c(0, 0, 10, 20, 10, 0, 0, 20, 40, 20, 0, 0, 0, 0)
  page <- written_page(function(file) fertility_report(counts, file))
  expect_says(page, "ranges from 22.5 years (Early) to 32.5 (Late).")
  for (place in list(list("Late", 40), list("Early", 80))) {
    limits <- sprintf("%.2f", stats::poisson.test(place[[2]])$conf.int / 40)
    row <- paste0("^", place[[1]], ".*", limits[[1]], ".*", limits[[2]])
    expect_match(table_rows(page), row, all = FALSE)
  }
})

test_that("of many places, the key figures name the lowest and the highest", {
  rates <- rates_of(c(2, 3, 1, 2.5, 1.5, 2.2), place = letters[1:6])
  page <- written_page(function(file) fertility_report(rates, file))
  expect_match(texts_of(page, "li"), "^1.00 .*lowest: c$", all = FALSE)
  expect_match(texts_of(page, "li"), "^3.00 .*highest: b$", all = FALSE)
})

test_that("the interval of draws holds their middle 95%", {
  draws <- rates_of(1 + 0:40 / 100, draw = 0:40)
  page <- written_page(function(file) fertility_report(draws, file))
  expect_says(page, "1.20 children per woman (95% interval: 1.01 to 1.39)")
})

test_that("birth orders are added up once, even beside their total", {
  rates <- rates_of(c(0.9, 0.6, 0.3, 1.8), order = c("1", "2", "3+", "all"))
  page <- written_page(function(file) fertility_report(rates, file))
  expect_says(page, "The total fertility rate is 1.80 children per woman.")
  expect_says(page, "First births make up 50% of fertility")
})

test_that("a cohort that is not yet complete is named and left out", {
  rates <- rates_of(c(2, 1.9, 1.8), cohort = c(1960, 1965, 1995))
  rates <- rates[rates$cohort < 1995 | rates$age < 30, ]
  page <- suppressWarnings(written_page(function(file) fertility_report(rates, file)))
  expect_says(page, "For women born in 1965, completed fertility was 1.90 children per woman.")
  expect_says(page, "(1 of 3): 1995.")
})

test_that("users' text stays text, in the page and in its downloads", {
  names <- c(
    "<script>alert(1)</script>", "$x$ *y* {stop('z')}", "=1+1", "C\u00f4te & \"<b>\"", "@a", "```"
  )
  rates <- rates_of(1:6, place = names)
  rates$asfr[rates$place == "```"][[1]] <- NA
  folder <- withr::local_tempdir()
  source <- file.path(folder, "rates $HOME.csv")
  utils::write.csv(rates, source, row.names = FALSE, fileEncoding = "UTF-8")
  page <- suppressWarnings(written_page(function(file) {
    fertility_report(source, file, title = "</title><i>mine", source = "<u>office</u>")
  }))
  for (i in 1:5) {
    expect_match(table_rows(page), paste0(names[[i]], "|", i, ".00|"), fixed = TRUE, all = FALSE)
  }
  expect_false(grepl("<script|<b>|<i>|<u>|`", page))
  expect_equal(texts_of(page, "title"), "</title><i>mine")
  expect_says(page, "File: rates $HOME.csv.")
  expect_says(page, "(1 of 6): ```.")
  expect_equal(downloads(page)[[1]]$Place, paste0(c("", "", "'", "", "'"), names[1:5]))
})
