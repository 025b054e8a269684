test_that("rates that can only be per 1,000 are converted, with a message", {
  niger <- c(161, 287, 268, 255, 197, 120, 58)
  expect_message(summary <- schedule_summary(niger), class = "fertilis_message_per_1000")
  expect_equal(summary$tfr, 6.73)
  expect_equal(expect_silent(as_asfr(10 * niger, per = 1e4))$asfr, niger / 1000)
})

test_that("a percentage distribution is refused until `per` settles it", {
  shares <- c(9, 27, 29, 20, 10, 4, 1)
  expect_fertilis_error(as_asfr(shares), "units", "percentages or rates per 1,000.*per = 1000")
  expect_equal(schedule_summary(shares, per = 1000)$tfr, 0.5)
})

test_that("a slip in one value does not rescale a table", {
  expect_fertilis_error(as_asfr(replace(india_five_year, 2, 2.144)), "units", "2.144 at age 20")
  expect_fertilis_error(as_asfr(1e4 * india_five_year), "units", "neither")
  mixed <- data.frame(
    id = rep(1:2, each = 7), age = seq(15, 45, 5), asfr = c(india_five_year, 1e3 * india_five_year)
  )
  expect_fertilis_error(as_asfr(mixed), "units", "mix.*id = 1")
  expect_fertilis_error(as_asfr(1e3 * india_five_year, per = 1), "value", "at most 1")
})

test_that("a guessed unit that gives an unlikely TFR is questioned", {
  low <- c(0.01, 0.05, 0.1, 0.11, 0.06, 0.012, 0.001)
  guess <- function(x, ...) suppressMessages(as_asfr(x, ...))
  expect_one_warning(guess(100 * low), "per 1,000 women.*TFR of 0.17")
  expect_one_warning(guess(c(63, 246, 541, 830, 610, 155, 13)), "TFR of 12.3")
  expect_one_warning(guess(low / 1000), "per woman.*TFR of 0.0017")
  expect_one_warning(guess(4 * india_five_year), "TFR of 11.8")
  expect_one_warning(guess(c(1000 * low[-7], 999)), "999 at age 45.*missing")
  expect_silent(guess(100 * low, per = 100))
  expect_silent(guess(1000 * low * 0.55 / 1.715))
  expect_silent(guess(data.frame(order = 3, age = seq(15, 45, 5), asfr = 100 * low)))
})

test_that("stating a unit for a table of two units does not end the matter", {
  mixed <- data.frame(
    id = rep(1:2, each = 7), age = seq(15, 45, 5), asfr = c(india_five_year, 1e3 * india_five_year)
  )
  expect_one_warning(as_asfr(mixed, per = 1000), "TFR of 0.00296 for id = 1")
})

test_that("proportions in five-year groups are not a TFR of 5 in silence", {
  expect_one_warning(as_asfr(india_five_year / sum(india_five_year)), "add up to 1")
})

counts <- data.frame(age = seq(15, 45, 5), births = c(9, 41, 83, 96, 44, 8, 1), women = 900)

test_that("births beside women are counts, under their usual names or any given", {
  usual <- list(
    c("births", "women"), c("n_births", "n_women"), c("Live births", "Female population"),
    c("births_2020", "person_years"), c("Naissances", "Femmes"), c("births", "population")
  )
  for (names in usual) {
    rates <- suppressMessages(as_asfr(setNames(counts, c("age", names))))
    expect_equal(rates$asfr, counts$births / 900)
  }
  short <- setNames(counts, c("age", "B", "W"))
  expect_equal(as_asfr(short, births = "B", exposure = "W"), as_asfr(counts))
})

test_that("counts of births are never read as rates per 1,000", {
  expect_fertilis_error(as_asfr(counts[1:2], asfr = "births"), "columns", "counts of births")
  years <- data.frame(counts[1], births_2019 = counts$births, births_2020 = counts$births + 1)
  expect_fertilis_error(as_asfr(years), "columns", "counts of births")
  export <- data.frame(counts[1], unit = "Live births", value = counts$births)
  expect_fertilis_error(as_asfr(export), "columns", "Live births.*counts")
  daughters <- setNames(counts, c("age", "female_births", "women"))
  expect_fertilis_error(as_asfr(daughters), "columns", "all births")
  everyone <- data.frame(counts[1:2], sex = "total", population = 1800)
  expect_fertilis_error(as_asfr(everyone), "columns", "women alone")
  parity <- rbind(cbind(counts, order = 1), cbind(transform(counts, women = 300), order = 2))
  expect_fertilis_error(as_asfr(parity), "measure", "by parity")
})

test_that("more births than women spoil one place among many, and stop a table of them", {
  places <- merge(data.frame(place = 1:3), counts)
  places$women[places$place == 2 & places$age == 20] <- 0
  rates <- expect_one_warning(as_asfr(places), "41 births.*age 20.*NA for place = 2")
  expect_equal(which(is.na(rates$asfr)), 9L)
  expect_fertilis_error(as_asfr(transform(counts, women = 0.9)), "value", "same unit")
})

test_that("a name is a measure only in its own kind of table", {
  rates <- data.frame(origin = "a", emigration = "high", age = counts$age, asfr = india_five_year)
  rates[c("asfr_se", "asfr_lower", "asfr_upper")] <- lapply(1:3, `*`, rates$asfr)
  expect_named(as_asfr(rates), append(names(rates), "width", 3))
  expect_named(as_asfr(rates, by = "origin"), c("origin", "age", "width", "asfr"))
  grouped <- group_ages(rates, c(15, 25))
  expect_equal(grouped$asfr_se[[1]], sqrt(sum(rates$asfr_se[1:2]^2)) / 2)
  per_1000 <- transform(rates, asfr = 1000 * asfr, asfr_se = 1000 * asfr_se)
  expect_equal(asfr_blocks(per_1000, per = 1000, also = "asfr_se")$columns$asfr_se, rates$asfr_se)
  people <- data.frame(immigration = "low", age = c(0, 5), population = 500)
  expect_named(group_ages(people, 5), c("immigration", "age", "width", "population"))
})
