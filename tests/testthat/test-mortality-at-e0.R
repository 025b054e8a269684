base <- made_up_mortality(c(0, 1, seq(5, 100, 5)))

test_that("each row gets its own life expectancy, by an independent life table", {
  wanted <- expand.grid(
    sex = c("male", "female"), year = c(2030, 2060), draw = 1:3, stringsAsFactors = FALSE
  )
  wanted$e0 <- c(62, 66, 70, 74, 78, 82, 86, 90, 94, 98, 70.5, 71)
  rates <- expect_silent(mortality_at_e0(base, wanted))
  expect_named(rates, c("draw", "year", "sex", "age", "width", "mx"))
  for (row in seq_len(nrow(wanted))) {
    own <- merge(rates, wanted[row, ])
    mx <- own$mx[order(own$age)]
    expect_within(reference_life_table(mx, wanted$sex[[row]])$ex[[1]], wanted$e0[[row]], 0.001)
  }
})

test_that("any ages and any e0 within reach are met, and rates fall steadily", {
  for (age in list(0:110, c(0, 1, seq(5, 65, 5)), seq(0, 100, 5), c(0, 15, 45, 65))) {
    rates <- group_ages(made_up_mortality(0:110), age)[c("sex", "age", "width", "mx")]
    wanted <- data.frame(sex = "female", year = 1:21, e0 = seq(10, 110, 5))
    moved <- mortality_at_e0(rates, wanted)
    expect_within(suppressWarnings(e0_of(moved)), wanted$e0, 0.001)
    expect_true(all(diff(t(matrix(moved$mx, length(age)))) < 0))
  }
})

test_that("a table's own e0 gives its own rates", {
  own <- stats::setNames(e0_of(base), c("female", "male"))
  expect_equal(mortality_at_e0(base, own)$mx, base$mx, tolerance = 1e-9)
})

test_that("a low open age changes nothing where the ages inside it follow Kannisto's law", {
  rates <- base[base$sex == "female", ]
  rates$mx[rates$age >= 50] <- c(kannisto_groups(50, 100)$mx, 1 / kannisto_expectancy(100))
  breaks <- c(0, 1, seq(5, 70, 5))
  whole <- group_ages(mortality_at_e0(rates, 90), breaks)
  expect_within(mortality_at_e0(group_ages(rates, breaks), 90)$mx / whole$mx, 1, 0.01)
})

test_that("each population starts from its own latest year, in any order of rows", {
  shaped <- function(place, year, hump) {
    data.frame(place, year, transform(base, mx = mx * ifelse(age == 20, hump, 1)))
  }
  history <- rbind(shaped("a", 2010, 9), shaped("a", 2020, 2), shaped("b", 2000, 3))
  wanted <- data.frame(year = 2030, sex = c("female", "male"), e0 = c(80, 75))
  set.seed(1)
  moved <- mortality_at_e0(shuffled(history), wanted)
  for (own in list(shaped("a", 2020, 2), shaped("b", 2000, 3))) {
    expect_equal(moved$mx[moved$place == own$place[[1]]], mortality_at_e0(own, wanted)$mx)
  }
  expect_message(mortality_at_e0(history, transform(wanted, year = 2015)), "those\\s+of\\s+2020")
})

test_that("rates without a sex serve each sex, but one e0 does not", {
  women <- base[base$sex == "female", c("age", "mx")]
  expect_within(e0_of(mortality_at_e0(women, c(F = 80, M = 70))), c(80, 70), 0.001)
  expect_within(e0_of(mortality_at_e0(women, 77)), 77, 0.001)
  wide <- data.frame(year = 2030:2031, e0_female = 80:81, e0_male = 70:71)
  expect_within(e0_of(mortality_at_e0(base, wide)), c(80, 70, 81, 71), 0.001)
  expect_fertilis_error(mortality_at_e0(base, 77), "sex", "same life expectancy")
  expect_fertilis_error(mortality_at_e0(women, c(70, 80)), "duplicate")
})

test_that("an e0 out of reach is named, and a missing one spoils only itself", {
  wanted <- data.frame(year = 2030:2032, sex = "male", e0 = c(80, 130, 81))
  expect_fertilis_error(mortality_at_e0(base, wanted), "e0", "e0 = 130 for year = 2031")
  expect_fertilis_error(mortality_at_e0(base, c(male = 0.8)), "e0", "e0 = 0.8")
  expect_fertilis_error(mortality_at_e0(base[base$age >= 60, ], c(male = 80)), "ages", "age 60")
  expect_fertilis_error(mortality_at_e0(base, wanted[1:2]), "columns", "no column e0")
  wanted$e0[[2]] <- NA
  moved <- expect_one_warning(mortality_at_e0(base, wanted), "year = 2031")
  expect_equal(is.na(moved$mx), moved$year == 2031)
  base$mx[[5]] <- NA
  moved <- expect_one_warning(mortality_at_e0(base, c(female = 80, male = 75)), "female")
  expect_equal(is.na(moved$mx), moved$sex == "female")
})

test_that("the UN's later rates are met from their life expectancy", {
  people <- shared_data("wpp2024_population.csv.gz")
  sizes <- with(people[people$year == 2020, ], tapply(population, country_code, sum))
  rates <- shared_data("wpp2024_mx.csv.gz")
  rates <- rates[rates$country_code %in% names(which(sizes > 1000)), ]
  e0 <- shared_data("wpp2024_e0.csv.gz")
  error <- function(from, to) {
    wanted <- e0[e0$year == to & e0$country_code %in% rates$country_code, ]
    moved <- mortality_at_e0(rates[rates$year == from, ], wanted)
    both <- merge(moved, rates[rates$year == to & rates$age < 100, ], by = names(rates)[1:4])
    mean(abs(log(both$mx.x / both$mx.y)))
  }
  expect_lte(error(2015, 2050), 0.085)
  expect_lte(error(1995, 2015), 0.155)
})
