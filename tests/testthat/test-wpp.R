test_that("wpp() gives the UN's published figures in the package's units", {
  skip_if_not_installed("wpp2019")
  people <- wpp("population", "kenya")
  expect_named(people, c("country", "year", "sex", "age", "width", "population"))
  expect_equal(range(people$year), c(1950L, 2020L))
  expect_within(sum(people$population[people$year == 2020]), 53771000, 1000)
  # Kenya had 27.05 million women and 26.72 million men, and its women outlived its men.
  by_sex <- with(people[people$year == 2020, ], tapply(population, sex, sum))
  expect_within(by_sex[c("female", "male")], c(27053000, 26719000), 1000)
  tables <- life_table(wpp("mortality", "Kenya"))
  born <- tables[tables$year == 2015 & tables$age == 0, ]
  expect_within(born$ex[match(c("female", "male"), born$sex)], c(68.5, 63.8), 0.1)
  fertility <- schedule_summary(wpp("fertility", 404))
  expect_equal(fertility$year, seq(1950L, 2095L, 5L))
  expect_within(fertility$tfr[fertility$year == 2015], 3.52, 0.005)
  migration <- wpp("migration", "Kenya")
  expect_equal(migration$migration[migration$year == 2015], -10000)
  expect_equal(unique(wpp("srb", "Kenya")$srb), 1.03)
  expect_length(unique(wpp("srb")$country), 201L)
  regions <- wpp("mortality", c("Europe", "Latin America and the Caribbean"))
  expect_equal(nrow(regions), 2L * 30L * 2L * 22L)
})

test_that("wpp() alone projects a country to near the UN's figure", {
  skip_if_not_installed("wpp2019")
  kenya <- lapply(c("population", "fertility", "mortality", "migration", "srb"), wpp, "Kenya")
  totals <- do.call(project_population, c(kenya, to = 2050, output = "summary"))
  expect_within(totals$population[totals$year == 2050] / 91575000, 1, 0.005)
})

test_that("wpp() explains an unknown name and an absent package", {
  expect_fertilis_error(wpp("deaths"), "argument", "what")
  expect_fertilis_error(wpp(), "argument", "missing")
  without <- wpp
  environment(without) <- rlang::env(environment(wpp), has_wpp = function() FALSE)
  expect_fertilis_error(without("srb"), "package", "install.packages")
  skip_if_not_installed("wpp2019")
  expect_fertilis_error(wpp("srb", "Tanzania"), "key", "United Republic of Tanzania")
})

test_that("a region under two codes is one place, with every table", {
  skip_if_not_installed("wpp2019")
  region <- "Latin America and the Caribbean"
  expect_identical(unique(wpp("migration", c("Kenya", region))$country), c("Kenya", region))
  expect_identical(wpp("migration", 1830), wpp("migration", 904))
})
