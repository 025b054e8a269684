people <- data.frame(
  year = 2020, sex = rep(c("female", "male"), each = 4), age = c("0-14", "15-39", "40-64", "65+"),
  population = c(150, 250, 200, 100, 150, 250, 100, 50)
)

test_that("a case worked by hand", {
  # Of 1,250 people, 300 are under 15 and 20 are of each age from 15 to 39.
  expect_equal(as.list(population_summary(people)), list(
    year = 2020, population = 1250, median_age = 15 + 325 / 20,
    mean_age = (300 * 7.5 + 500 * 27.5 + 300 * 52.5 + 150 * 73.8) / 1250, sex_ratio = 550 / 700,
    share_0_14 = 0.24, share_15_64 = 0.64, share_65_plus = 0.12, child_dependency = 300 / 800,
    old_dependency = 150 / 800
  ))
})

test_that("a total beside the sexes is not counted again, and serves alone", {
  total <- transform(people[1:4, ], sex = "total", population = c(300, 500, 300, 150))
  expected <- population_summary(people)
  expect_equal(population_summary(rbind(total, people)), expected)
  expected$sex_ratio <- NA_real_
  expect_equal(population_summary(total), expected)
  expect_equal(population_summary(total[-2]), expected)
  two <- rbind(people, transform(people[1:4, ], year = 2021))
  expect_one_warning(population_summary(two), "only one sex for year = 2021")
})

test_that("the sexes may have different groups, and rows any order", {
  withr::local_seed(1)
  single <- data.frame(
    year = 2020, sex = "male", age = 0:65, width = c(rep(1, 65), Inf),
    population = rep(c(10, 10, 4, 50), c(15, 25, 25, 1))
  )
  mixed <- shuffled(rbind(as.data.frame(as_population(people[1:4, ])), single))
  expect_equal(population_summary(mixed), population_summary(people))
})

test_that("each draw and year of a projection gets its own row", {
  base <- data.frame(year = 2020, sex = rep(c("female", "male"), each = 21), age = 0:20 * 5)
  base$population <- 1000 - 9 * base$age
  rates <- data.frame(draw = rep(1:3, each = 7), age = 3:9 * 5, asfr = india_five_year)
  rates$asfr <- rates$asfr * rates$draw / 2
  deaths <- data.frame(age = 0:20 * 5, mx = 0.001 + 0.00003 * exp(0.1 * 0:20 * 5))
  columns <- c("draw", "year", "population", "share_0_14", "share_15_64", "share_65_plus")
  summary <- population_summary(project_population(base, rates, deaths, to = 2040))
  own <- project_population(base, rates, deaths, to = 2040, output = "summary")
  expect_equal(as.list(summary[columns]), as.list(own[columns]))
})

test_that("what the ages cannot give is NA, with a warning", {
  short <- data.frame(age = c("0-14", "15-59", "60+"), population = c(300, 600, 100))
  summary <- expect_one_warning(population_summary(short), "open age group")
  expect_equal(c(summary$share_0_14, summary$share_65_plus), c(0.3, NA))
  adults <- expect_one_warning(population_summary(people[people$age != "0-14", ]), "youngest")
  expect_equal(c(adults$population, adults$median_age), c(950, NA))
  two <- rbind(people, transform(people, year = 2021, population = replace(population, 2, NA)))
  summary <- expect_one_warning(population_summary(two), "missing.*2021")
  expect_equal(summary$population, c(1250, NA))
  expect_one_warning(population_summary(cbind(prob = 0.1, people)), "quantiles")
})

test_that("a group that holds age 15 or 65 is split evenly, with a message", {
  decades <- data.frame(age = seq(0, 80, 10), population = 100)
  expect_message(summary <- population_summary(decades), "10-19")
  expect_equal(c(summary$share_0_14, summary$share_65_plus), c(1.5, 2.5) / 9)
})
