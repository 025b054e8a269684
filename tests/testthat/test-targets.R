# The largest gaps from Matthiessen's tables, each as a share of what is allowed.
matthiessen_gaps <- function(population, fertility, mortality) {
  project <- function(target) {
    project_population(
      population, fertility, mortality,
      srb = 1.06, to = 2071, target = target, output = "summary", step = 5
    )
  }
  beside <- function(result, table) {
    merge(fertilis_data(table), result, by = c("country", "year"), all.x = TRUE)
  }
  replacement <- project(target_nrr(1))
  sizes <- beside(replacement, "matthiessen_2")
  rates <- beside(replacement, "matthiessen_3")
  constant <- project(target_growth(0))
  at_start <- rep(constant$population[constant$year == 1971], each = 21)
  printed <- beside(constant, "matthiessen_5")
  misprint <- printed$country == "Denmark" & printed$year == 2016
  c(
    size = max(abs(sizes$population / sizes$thousands - 1)) / 0.005,
    birth_rate = max(abs(1000 * rates$birth_rate - rates$cbr)) / 0.15,
    death_rate = max(abs(1000 * rates$death_rate - rates$cdr)) / 0.45,
    constant = max(abs(constant$population / at_start - 1)) / 1e-10,
    tfr = max(abs(printed$tfr.x - printed$tfr.y)[!misprint]) / 0.10
  )
}

test_that("Matthiessen's tables are met from the UN's five-year data", {
  expect_within(do.call(matthiessen_gaps, matthiessen_inputs()), 0, 1)
})

test_that("Matthiessen's tables are met from Sweden's single-year registers", {
  hfd <- shared_data("hfd_asfr.csv.gz")
  hmd <- shared_data("hmd_sweden_life_tables.csv")
  gaps <- matthiessen_gaps(
    matthiessen_inputs()$population,
    hfd[hfd$code == "SWE" & hfd$year == 1968, c("age", "asfr")],
    stats::aggregate(mx ~ sex + age, hmd, mean)
  )
  expect_within(gaps, 0, 1)
})

test_that("targets are met with migration and changing mortality", {
  mortality <- rbind(
    keyed(made_up_mortality(level = 3), year = 2020), keyed(made_up_mortality(), year = 2033)
  )
  for (timing in c("even", "end")) {
    project <- function(...) {
      project_made_up(mortality = mortality, migration = 15, migration_timing = timing, ...)[1:6, ]
    }
    expect_within(project(target = target_growth(0.004))$growth_rate, 0.004, 1e-12)
    expect_within(project(target = target_tfr(1.7))$tfr, 1.7, 1e-12)
    replacement <- project(target = target_nrr(1))
    expect_within(replacement$nrr, 1, 1e-12)
    expect_equal(replacement$tfr[c(1, 6)], c(
      stable_summary(made_up_fertility, made_up_mortality(level = 3))$replacement_tfr,
      stable_summary(made_up_fertility, made_up_mortality())$replacement_tfr
    ))
  }
})

test_that("a target is the same as scaling the rates, and a summary can be its path", {
  half <- transform(made_up_fertility, asfr = asfr / 2)
  halved <- target_tfr(5 * sum(half$asfr))
  expect_equal(project_made_up(target = halved), project_made_up(fertility = half))
  constant <- project_made_up(target = target_growth(0))
  expect_equal(project_made_up(target = target_tfr(constant)), constant)
  expect_equal(project_made_up(target = target_nrr(0))$births[[1]], 0)
})

test_that("reach gives a straight path from the first step's value", {
  given <- project_made_up()
  targets <- list(
    tfr = target_tfr(1.5, 2040), nrr = target_nrr(1, 2040), growth_rate = target_growth(0, 2040)
  )
  for (name in names(targets)) {
    end <- targets[[name]]$value
    expected <- c(seq(given[[name]][[1]], end, length.out = 5), end, NA)
    expect_equal(project_made_up(target = targets[[name]])[[name]], expected)
  }
  late <- target_tfr(data.frame(year = c(2030, 2040), tfr = c(2, 1)))
  expect_message(totals <- project_made_up(target = late), "left\\s+as\\s+given")
  expect_equal(totals$tfr, c(given$tfr[1:2], 2, 2, 1, 1, NA))
})

test_that("a target that needs negative births gets none, with a warning", {
  set.seed(41)
  people <- keyed(made_up_population(), country = "A")
  arriving <- data.frame(year = c(2020, 2030), migration = c(0, 2000))
  totals <- expect_one_warning(
    project_made_up(people, migration = arriving, target = target_growth(0)),
    "could not be met.* country = \"A\", year = 2030"
  )
  expect_equal(totals$births[3:6], rep(0, 4))
  expect_equal(totals$tfr[3:6], rep(0, 4))
  expect_true(all(totals$growth_rate[3:6] > 0))
  barren <- transform(made_up_fertility, asfr = 0)
  expect_one_warning(project_made_up(fertility = barren, target = target_nrr(1)), "not be met")
})

test_that("a growth target holds when emigration empties a first group", {
  leaving <- keyed(data.frame(age = c(0, 5)), sex = c("female", "male"))
  leaving$migration <- c(0, 0, -1e4, 0)
  totals <- expect_one_warning(
    project_made_up(migration = leaving, target = target_growth(0)), "limited"
  )
  expect_within(totals$growth_rate[1:6], 0, 1e-12)
})

test_that("targets print, and bad ones are refused", {
  expect_output(print(target_nrr(1, 2050)), "nrr: 1, reached by 2050")
  expect_output(print(target_tfr(data.frame(draw = 1:3, tfr = 2))), "tfr: a table of 3 rows")
  expect_fertilis_error(target_nrr(), "argument", "value. is missing")
  expect_fertilis_error(target_tfr(-1), "argument", "at least 0")
  expect_fertilis_error(target_growth(1), "argument", "at most 0.2")
  expect_fertilis_error(target_nrr(data.frame(tfr = 2)), "columns", "nrr")
  expect_fertilis_error(project_made_up(target = 1), "argument", "target_nrr")
  expect_fertilis_error(project_made_up(target = target_nrr(1, reach = 30)), "year", "reach")
})

test_that("any summary by year serves as a path of the TFR", {
  rates <- fertility_in(c(2020, 2025), c(2, 3))
  people <- withr::with_seed(1, made_up_population())
  fit <- suppressWarnings(suppressMessages(fit_schedule(rates, "pc")))
  for (path in list(nrlt_summary(rates), fit)) {
    result <- project_population(
      people, made_up_fertility, made_up_mortality(),
      to = 2030, target = target_tfr(path), output = "summary"
    )
    expect_equal(result$tfr, c(schedule_summary(rates)$tfr, NA))
  }
})

test_that("a target that needs an impossible fertility is applied with a warning", {
  totals <- expect_one_warning(
    project_made_up(target = target_growth(0.15), to = 2025),
    "no population has had .* year = 2020"
  )
  expect_gt(totals$tfr[[1]], 11)
})
