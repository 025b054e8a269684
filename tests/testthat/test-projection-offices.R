test_that("a year by age reached is met by hand", {
  women <- data.frame(year = 2020, sex = "female", age = 0:60, population = 0)
  women$population[c(30, 60, 61)] <- c(1000, 40, 60)
  rates <- data.frame(age_reached = 0:60, qx = 0.01, asfr = 0, migration = 0)
  rates[c(1, 31, 61), -1] <- list(c(0.1, 0.02, 0.5), c(0, 0.82, 0), c(30, 100, -20))
  end <- function(...) {
    result <- project_population(
      women, rates[15:50, c("age_reached", "asfr")], rates[c("age_reached", "qx")],
      rates[c("age_reached", "migration")], to = 2021, ...
    )
    result$population[result$year == 2021 & result$age %in% c(0, 30, 60)]
  }
  # 1000 + 100 - 0.02 (1000 + 50) women reach 30, and 0.82 * 100 / 205 of their mean are girls.
  girls <- 0.4 * (1000 + 1079) / 2
  expect_equal(end(), c(girls + 30 - 0.1 * (girls + 15), 1079, 100 - 20 - 0.5 * 90))
  expect_equal(end(newborn_exposure = 0)[[1]], girls + 30 - 0.1 * girls)
})

test_that("regions by age reached follow the plain R step", {
  set.seed(61)
  given <- random_regions("offices")
  given$moves$rate <- given$migration$emigration_rate <- NULL
  result <- expect_silent(project_given(given, newborn_exposure = 2 / 3))
  people <- cell_array(given$population, "population")
  for (year in 2021:2024) {
    people <- reference_offices_step(people, given, 2 / 3)
    expect_within(cell_array(result[result$year == year, ], "population") / people, 1, 1e-12)
  }
})

test_that("rates by age reached apply to the mean of the cohort at the two ends of the year", {
  set.seed(62)
  given <- random_regions("offices")
  given$migration$emigration_probability <- given$moves <- NULL
  people <- project_given(given, to = 2021)
  start <- one_group_older(cell_array(people[people$year == 2020, ], "population"))
  years <- (start + cell_array(people[people$year == 2021, ], "population")) / 2
  emigrants <- cell_array(project_given(given, to = 2021, output = "components"), "emigration")
  expected <- years * cell_array(given$migration, "emigration_rate")
  expect_equal(emigrants[-1, , ], expected[-1, , ])
})

test_that("tables by completed age are read as the manual says", {
  set.seed(63)
  given <- random_regions("offices")
  expected <- project_given(given, output = "summary")
  renamed <- function(table) stats::setNames(table, sub("_reached", "", names(table)))
  for (name in c("migration", "moves")) {
    changed <- replace(given, name, list(renamed(given[[name]])))
    expect_message(result <- project_given(changed, output = "summary"), "is\\s+taken\\s+as")
    expect_equal(result, expected)
  }
  smooth <- data.frame(age_reached = 13:50, asfr = 1.6 * stats::dnorm(13:50, 30, 4))
  births <- function(rates) project_given(given, fertility = rates, output = "summary")$births
  expect_equal(births(suppressMessages(as_asfr(smooth))), births(smooth), tolerance = 1e-3)
  later <- stats::setNames(smooth, c("age", "asfr"))
  expect_gt(max(abs(births(later) / births(smooth) - 1), na.rm = TRUE), 0.005)
})

test_that("arguments that belong to the other step are not passed over", {
  set.seed(64)
  given <- random_regions("offices")
  expect_fertilis_error(project_given(given, migration_timing = "end"), "argument", "age reached")
  expect_fertilis_error(project_given(given, newborn_exposure = 2), "argument", "at most 1")
  expect_one_warning(project_made_up(newborn_exposure = 0), "newborn_exposure. is not used")
  expect_fertilis_error(
    suppressMessages(project_given(given, step = 5, to = 2025)), "ages", "moves. is by age reached"
  )
})

test_that("INSEE's France is met within 10 persons", {
  rates <- shared_data("official/insee_2013_rates.csv.gz")
  published <- shared_data("official/insee_2013_population.csv.gz")
  rates <- transform(rates, qx = q, asfr = fertility, q = NULL, fertility = NULL)
  ours <- expect_silent(
    project_population(published, rates, rates, rates, from = 2013, to = 2070, newborn_exposure = 0)
  )
  both <- merge(ours, published, by = c("year", "sex", "age"))
  both <- both[both$age < 100, ]
  expect_equal(nrow(both), 58L * 200L)
  expect_within(both$population.x, both$population.y, 10)
})

test_that("the Swiss office's Aargau is met within 1 person in three scenarios", {
  fso <- shared_data("official/fso_aargau_2025.csv.gz")
  table <- function(...) cbind(fso[1:5], ...)
  moves <- table(probability = fso$naturalisation)
  moves$newborn_share <- fso$swiss_share_of_foreign_births
  ours <- suppressMessages(project_population(
    table(population = fso$start)[fso$year == 2025, ], table(asfr = fso$fertility),
    table(qx = fso$q),
    list(
      table(immigration = fso$immigrants_abroad, emigration_probability = fso$emigration_abroad),
      table(immigration = fso$immigrants_cantons, emigration_probability = fso$emigration_cantons)
    ),
    moves = cbind(moves, destination = "swiss")[fso$nationality == "foreign", ],
    between = "nationality", newborn_exposure = 2 / 3, to = 2056
  ))
  both <- merge(ours, transform(fso, year = year + 1L, age = age_reached))
  expect_equal(nrow(both), nrow(fso))
  expect_within(both$population, both$population_end, 1)
})
