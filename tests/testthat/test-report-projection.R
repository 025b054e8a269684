# Two regions that change by a fixed number a year in each of two scenarios.
totals <- expand.grid(
  year = seq(2020, 2040, 5), region = c("Hills", "Coast"), scenario = c("low", "high"),
  stringsAsFactors = FALSE
)[3:1]
totals$population <- rep(c(1000, 3000), each = 5) +
  (totals$year - 2020) * rep(c(-10, -5, -5, 30), each = 5)
totals$share_65_plus <- ifelse(totals$region == "Hills", 0.4, 0.2)
totals$births <- ifelse(totals$scenario == "low", 40 - (totals$year - 2020), 60)
totals$deaths <- 32

test_that("regions are added up within each scenario, and compared", {
  page <- written_page(function(file) projection_report(totals, file))
  expect_equal(texts_of(page, "h1"), "Population projection for 2 regions, 2020 to 2040")
  expect_says(page, paste(
    "\u201clow\u201d, the population of all the regions together falls from 4,000 in 2020 to 3,700",
    "in 2040, a change of -7.5%."
  ))
  expect_says(page, "rises from 4,000 in 2020 to 4,500 in 2040, a change of +12.5%.")
  expect_says(page, "ranges from -20.0% (low, Hills) to +20.0% (high, Coast).")
  # 1,000 * 0.4 + 3,000 * 0.2 of 4,000, and not the mean of the two shares.
  expect_says(page, "aged 65 and over is 25.0%. In 2040 it ranges from 24.0% (high) to 24.3% (low)")
  expect_says(page, "3,700 in 2040: low")
  expect_says(page, "4,500 in 2040: high")
  expect_says(page, "growth in 0 to 1 of the 2 regions")
  expect_says(page, "Deaths outnumber births from 2030 on (low).")
  expect_says(page, "Births outnumber deaths throughout (high).")
  expect_equal(rerun(page, list(totals = totals))$last$change, c(-20, -10 / 3, -10, 20))
})

test_that("a whole is not added to its parts", {
  parts <- totals[totals$scenario == "low", c("region", "year", "population")]
  whole <- transform(aggregate(population ~ year, parts, sum), region = "Land")
  page <- written_page(function(file) projection_report(rbind(parts, whole), file))
  expect_says(page, "The population of Land falls from 4,000 in 2020 to 3,700 in 2040")
  expect_false(grepl("8,000", page))
})

test_that("the interval of a sum comes from the sums of the draws", {
  draws <- expand.grid(year = c(2020, 2030), draw = 0:100, region = c("a", "b"))[3:1]
  gain <- ifelse(draws$region == "a", 2 * draws$draw, -draws$draw)
  draws$population <- 1000 + (draws$year == 2030) * gain
  page <- written_page(function(file) projection_report(draws, file))
  expect_says(page, "from 2,000 in 2020 to 2,050 in 2030 (80% interval: 2,010 to 2,090)")
})

test_that("each sex is told its own life expectancy", {
  one <- data.frame(year = c(2020, 2030), population = 1000, e0_female = 80:81, e0_male = 74:73)
  page <- written_page(function(file) projection_report(one, file))
  expect_says(page, "of women rises from 80.0 years in 2020-2030 to 81.0 years")
  expect_says(page, "of men falls from 74.0 years in 2020-2030 to 73.0 years")
})

test_that("a whole report has every section, and says what it lacks otherwise", {
  people <- expand.grid(age = seq(0, 85, 5), sex = c("female", "male"), year = c(1995, 2000))
  people$population <- 1000
  deaths <- model_mortality(c(female = 80, male = 75))
  project <- function(output, tfr = 2) {
    suppressMessages(project_population(people, rates_of(tfr), deaths, to = 2020, output = output))
  }
  page <- written_page(function(file) {
    projection_report(
      project("population"), file, project("summary"),
      population = people, mortality = deaths, code = "hide"
    )
  })
  expect_equal(texts_of(page, "h2")[1:7], c(
    "Main findings", "Assumptions", "The size of the population", "Components of change",
    "Ages and ageing", "Method", "Sources"
  ))
  expect_says(page, "36,000 people in 2000")
  expect_says(page, "Population by age and sex in 2000 and 2020", "h3")
  expect_says(page, "The total fertility rate is 2.00 both in 2000-2005 and in 2015-2020.")
  expect_length(texts_of(page, "pre"), 0L)
  expect_message(projection_report(project("population"), NULL), "summary")
  expect_fertilis_error(
    projection_report(project("population"), NULL, project("summary", 3)), "value", "not of one"
  )
  expect_fertilis_error(projection_report(totals, NULL, totals), "argument", "same output")
})

test_that("an office's one table of all rates serves the report as it does the projection", {
  office <- expand.grid(age_reached = 0:90, sex = c("female", "male"))
  office$qx <- 1e-4 * exp(0.08 * office$age_reached)
  office$asfr <- 0.05 * (office$sex == "female" & office$age_reached %in% 16:49)
  office$migration <- office$age_reached
  sizes <- data.frame(year = 2020:2021, population = 100)
  page <- written_page(function(file) {
    projection_report(sizes, file, fertility = office, mortality = office)
  })
  made <- rerun(page, list(sizes = sizes, office = office))
  expect_equal(sum(made$fertility$asfr), 34 * 0.05)
  expect_says(page, "The table of fertility is by the age reached")
})
