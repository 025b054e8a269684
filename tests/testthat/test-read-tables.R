# Sheets with more than one table, or with a table that is broken over pages.
by_year <- function(year, people) c(paste0("Age,", year), rows_of(decades, people), "")

test_that("tables one under another go on with other years, under the first one's title", {
  file <- text_file("Women (thousands)", by_year(2020, men), by_year(2021, women), by_year(2022, 1))
  x <- read_quietly(read_population, file)
  expect_equal(sums_by(x, "year"), c("2020" = 4e6, "2021" = 4.08e6, "2022" = 8000))
  expect_identical(unique(x$sex), "female")
  layout <- file_layout(file, "population")
  expect_identical(layout$range, c("A2:B10", "A12:B20", "A22:B30"))
  expect_identical(read_quietly(read_population, file, layout = layout), x)
})

test_that("a wide table that is wrapped goes on with other ages", {
  part <- function(at) {
    c(line_of("Town", decades[at]), line_of("Aby", men[at]), line_of("Bro", women[at]), "")
  }
  expect_equal(sums_by(population_from(part(1:4), part(5:8)), "town"), c(Aby = 4000, Bro = 4080))
})

test_that("of tables of births and of rates, the one that was asked for is read", {
  file <- text_file(
    "Age,Births,Stillbirths", rows_of(typed_ages, 7 * typed_rates, 7:1), "",
    "Age,Fertility rate,Standard error", rows_of(typed_ages, typed_rates / 1000, 0.001)
  )
  expect_match(reading_message(x <- read_asfr(file)), "Left out what is in \"A1:C8\"")
  expect_schedules(x, typed_tfr)
  at_risk <- data.frame(age = seq(15, 45, 5), width = 5, population = 3500)
  expect_schedules(read_quietly(read_asfr, file, exposure = at_risk), 2 * typed_tfr)
})

test_that("tables that nothing tells apart are read only when their ranges are given", {
  file <- text_file(by_year("Aby", men), by_year("Bro", women))
  expect_fertilis_error(read_population(file), "tables", "A1:B9.*A11:B19")
  x <- read_quietly(read_population, file, range = c("A1:B9", "A11:B19"))
  expect_equal(sums_by(x, "range"), c("A1:B9" = 4000, "A11:B19" = 4080)[sort(unique(x$range))])
  expect_fertilis_error(read_population(file, range = c("A1:B9", "9 rows")), "argument", "range")
})

test_that("the notes and the title at a page's end cost no ages", {
  qx <- c(0.1, 0.2, 0.3, 0.4, 0.5, 1)
  rows <- rows_of(c(0:4, "5+"), qx)
  page <- c("Table 1. Women,", "Age,qx")
  x <- mortality_from(page, rows[1:3], "Notes:,", "lx = survivors,", "ex = life expectancy,", page,
                      rows[4:6])
  expect_equal(x$qx, qx)
})

test_that("ages and places that head the sexes in one column become columns of their own", {
  rows <- rbind(rows_of(decades, ""), rows_of("Men", men), rows_of("Women", women))
  expect_equal(sums_by(population_from("Age,2020", rows), "sex"), c(female = 4080, male = 4000))
  town <- function(name, times) {
    c(line_of(name, times * (men + women)), line_of("Men", times * men),
      line_of("Women", times * women))
  }
  x <- population_from(line_of("Town", decades), town("Aby", 1), town("Bro", 2))
  expect_equal(sums_by(x[x$id == "Bro", ], "sex"), c(female = 8160, male = 8000, total = 16160))
})

test_that("a label in the middle row of its block holds for the whole block", {
  town <- function(name, times) {
    c(line_of("", "Total", times * (men + women)), line_of(name, "Men", times * men),
      line_of("", "Women", times * women))
  }
  x <- population_from(line_of("Town", "Sex", decades), town("Aby", 1), town("Bro", 2))
  expect_equal(sums_by(x[x$sex == "total", ], "town"), c(Aby = 8080, Bro = 16160))
})

test_that("a place's total heads its ages across an empty row", {
  town <- function(name, people) c(line_of(name, sum(people)), ",", rows_of(decades, people), ",")
  x <- population_from("Age,People", town("Aby", men), town("Bro", women))
  expect_equal(sums_by(x, "section"), c(Aby = 4000, Bro = 4080))
})

test_that("a later table goes on under the last title, and not under the first", {
  x <- population_from(
    "Population (thousands)", "Males", by_year(2020, men), by_year(2021, men),
    "Females", by_year(2020, women), "1) Provisional", "(continued)", by_year(2021, women),
    "Total population", by_year(2022, men + women)
  )
  expect_equal(sums_by(x, "sex"), c(female = 8.16e6, male = 8e6, total = 8.08e6))
})

test_that("other years of another place are not joined to those of the first", {
  file <- text_file("People of Aby", by_year(2020, men), "People of Bro", by_year(2021, women))
  expect_fertilis_error(read_population(file), "tables", "A2:B10.*A13:B21")
  x <- read_quietly(read_population, file, range = c("A2:B10", "A13:B21"))
  expect_equal(sum(x$population[x$range == "A13:B21"]), 4080)
})

test_that("a table takes no unit from another that has a title of its own", {
  counted <- c("Population (persons)", by_year(2020, men))
  rounded <- c("Population (thousands)", by_year(2021, women))
  for (file in c(text_file(counted, rounded), text_file(rounded, counted))) {
    expect_fertilis_error(read_population(file), "tables", "other measures or units")
  }
  x <- read_quietly(read_population, text_file(counted, rounded), range = "A2:B10")
  expect_equal(sum(x$population), 4000)
})
