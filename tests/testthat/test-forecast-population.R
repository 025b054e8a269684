history <- withr::with_seed(1, {
  places <- c("A", "B")
  people <- expand.grid(
    age = seq(0, 95, 5), sex = c("female", "male"), year = c(1990, 2020), country = places,
    stringsAsFactors = FALSE
  )
  people$population <- 1e4 * exp(-people$age / ifelse(people$country == "A", 40, 90))
  flows <- expand.grid(year = 1990:2019, country = places, stringsAsFactors = FALSE)
  list(
    population = people,
    fertility = wandering_rates(places, 1990:2019),
    mortality = do.call(rbind, lapply(places, falling_mortality, 1990:2019)),
    migration = data.frame(flows, migration = stats::rnorm(60, 200, 300))
  )
})

quick <- function(..., to = 2040, draws = 10) {
  tables <- history
  tables[names(list(...))] <- list(...)
  rlang::exec(forecast_population, !!!tables, to = to, draws = draws, seed = 1)
}
of_a <- function(table) table[table$country == "A", ]

by_parts <- function(tables, to, output, pool = FALSE) {
  forecast <- function(f, ...) f(..., to = to, draws = 10, seed = 1, pool = pool)
  project_population(
    tables$population, forecast(forecast_asfr, tables$fertility),
    forecast(forecast_mortality, tables$mortality),
    forecast(forecast_migration, tables$migration, tables$population),
    to = to, output = output
  )
}

test_that("its draws are the three forecasts fed to a projection", {
  single <- expand.grid(age = 0:90, sex = "female", year = 2020, country = c("B", "A"))
  periods <- lapply(history, function(table) table[table$year %% 5 == 0, ])
  periods$mortality <- periods$mortality[periods$mortality$sex == "male", -3]
  yearly <- replace(history, "population", list(cbind(single, population = 900)))
  cases <- list(history, yearly, periods)
  for (i in seq_along(cases)) {
    for (output in c("summary", "population")) {
      arguments <- list(to = 2030, output = output, pool = i == 3)
      expected <- suppressMessages(rlang::exec(by_parts, cases[[i]], !!!arguments))
      drawn <- suppressMessages(rlang::exec(quick, !!!cases[[i]], !!!arguments, probs = NULL))
      expect_named(drawn, c(names(expected), if (output == "summary") c("e0_female", "e0_male")))
      expect_equal(drawn[names(expected)], expected, tolerance = 1e-12)
    }
  }
})

test_that("the sex ratio at birth and the long-run fertility are those asked for", {
  people <- quick(srb = 3, migration = NULL, probs = NULL, output = "population", to = 2025)
  born <- people[people$year == 2025 & people$age == 0, ]
  # Boys die a little more often than girls.
  ratio <- born$population[born$sex == "male"] / born$population[born$sex == "female"]
  expect_within(ratio, 2.98, 0.02)
  expect_true(all(quick(long_run = 3, probs = 0.5)$tfr > quick(probs = 0.5)$tfr, na.rm = TRUE))
})

test_that("the summary's life expectancies are those of the drawn rates", {
  rates <- history$mortality[history$mortality$year %% 5 == 0, ]
  drawn <- quick(mortality = rates, probs = NULL)
  expected <- drawn_e0(forecast_mortality(rates, 2040, 10, seed = 1), 2030)
  expect_within(as.matrix(drawn[drawn$year == 2030, c("e0_female", "e0_male")]), expected, 1e-9)
})

test_that("its quantiles are those of its draws, in the order asked for", {
  for (output in c("summary", "population")) {
    drawn <- quick(probs = NULL, output = output)
    expect_equal(expect_silent(quick(output = output)), draw_quantiles(drawn))
    expect_equal(quick(output = output, probs = c(0.9, 0)), draw_quantiles(drawn, c(0.9, 0)))
  }
})

test_that("a total is the sum of the populations in each draw", {
  parts <- quick(probs = NULL)
  total <- quick(probs = NULL, total = TRUE)
  expect_named(total, names(parts)[-1])
  a <- of_a(parts)
  b <- parts[parts$country == "B", ]
  for (name in c("population", "births", "deaths", "migration")) {
    expect_equal(total[[name]], a[[name]] + b[[name]])
  }
  for (name in c("tfr", "nrr", "e0_female", "e0_male")) {
    beyond <- abs(total[[name]] - (a[[name]] + b[[name]]) / 2) - abs(a[[name]] - b[[name]]) / 2
    expect_lt(max(beyond / total[[name]], na.rm = TRUE), 0.01)
  }
  by_age <- quick(probs = NULL, output = "population")
  expect_equal(
    quick(probs = NULL, output = "population", total = TRUE)$population,
    rowSums(matrix(by_age$population, ncol = 2))
  )
  # Under the same rates, the rates of the sum are those rates.
  same <- list(
    fertility = of_a(history$fertility)[-1], migration = NULL, probs = NULL,
    mortality = of_a(history$mortality[history$mortality$year %% 5 == 0, ])[-1]
  )
  rates <- c("tfr", "nrr", "e0_female", "e0_male")
  expect_equal(do.call(quick, c(same, total = TRUE))[rates], of_a(do.call(quick, same))[rates])
  scenarios <- quick(srb = data.frame(scenario = 1:2, srb = c(1.05, 1.2)), total = TRUE)
  expect_equal(scenarios[scenarios$scenario == 1, -1], quick(total = TRUE))
})

test_that("a result depends on no other population, row order or thread", {
  withr::local_seed(2)
  expected <- of_a(quick())
  expect_identical(do.call(quick, lapply(history, of_a)), expected)
  mixed <- do.call(quick, lapply(history, shuffled))
  expect_identical(of_a(mixed)$population, expected$population)
  expect_identical(withr::with_options(list(fertilis.threads = 1), of_a(quick())), expected)
})

test_that("nothing from the population's year on is seen", {
  later <- rbind(history$fertility, transform(history$fertility, year = year + 30, asfr = asfr / 2))
  expect_message(found <- quick(fertility = later), class = "fertilis_message_later_years")
  expect_identical(found, quick())
  expect_fertilis_error(quick(fertility = later[later$year > 2019, ]), "year", "before 2020")
})

test_that("a series that is short, skips years or ends early gets a message or an error", {
  for (name in c("fertility", "mortality", "migration")) {
    only <- function(years) {
      rlang::exec(quick, !!name := history[[name]][history[[name]]$year %in% years, ])
    }
    expect_message(early <- only(1990:2012), "ends in 2012", "fertilis_message_early_end")
    expect_message(gappy <- only(c(1990:2005, 2010:2019)), class = "fertilis_message_skipped_years")
    expect_within(c(early$population, gappy$population) / quick()$population, 1, 0.15)
    expect_message(only(seq(1993, 2018, 5)), "starts in 2023", "fertilis_message_late_start")
    expect_fertilis_error(only(2018:2019), "too_few", name)
  }
})

test_that("a population that cannot be forecast is NA, and so is its total", {
  short <- history$mortality[history$mortality$country == "A" | history$mortality$year > 2017, ]
  found <- expect_one_warning(quick(mortality = short), "`mortality`.*\"B\"")
  expect_equal(is.na(found$population), found$country == "B")
  total <- expect_one_warning(quick(mortality = short, total = TRUE), "`mortality`")
  expect_true(all(is.na(total$population)))
})

test_that("bad input names its cause", {
  expect_fertilis_error(quick(to = 2042), "year", "2040 or 2045")
  expect_fertilis_error(quick(probs = 2), "argument", "probs")
  expect_fertilis_error(quick(fertility = of_a(history$fertility)), "key", "fertility.*\"B\"")
  undated <- history$population[history$population$year == 2020, -3]
  expect_fertilis_error(quick(population = undated), "columns", "no column year")
  unlike <- transform(history$population, year = year - 5 * (country == "B"))
  expect_fertilis_error(suppressMessages(quick(population = unlike, total = TRUE)), "ages", "added")
  expect_fertilis_error(quick(draws = 1e9), "memory", "draws")
})

test_that("a population without a sex is women, and gets only the migrants who are women", {
  women <- history$population[history$population$sex == "female", ]
  flows <- rbind(
    data.frame(history$migration, sex = "female"),
    data.frame(history$migration[c("year", "country")], migration = 2000, sex = "male")
  )
  unsexed <- suppressMessages(quick(population = women[names(women) != "sex"], migration = flows))
  expect_equal(unsexed, quick(population = women))
})
