# Labels and headers as yearbooks print them, with made-up numbers.
lower <- seq(0, 70, 10)

test_that("ages are known by the style of their neighbours", {
  styles <- list(
    paste0(lower, "-"), c(paste(lower + 9, "-", lower)[-8], "+70"), sub("-", " -- ", decades),
    paste0(1:8, ".", sub("-", " to ", decades)), c(decades[-8], "70 va undan katta"),
    c("0-9\u6b73 years old", decades[-1L]), c("-10", decades[-1L]),
    c(paste0(decades[[1]], "\u00b9\u207e"), decades[-1L])
  )
  for (labels in styles) {
    x <- population_from("Age,People", rows_of(labels, men))
    expect_equal(x$population[match(lower, x$age)], men, label = toString(labels))
  }
})

test_that("an unknown label is left out only where no age is lacking", {
  file <- rates_file("Kvot (15 - 49 ak),0.05")
  expect_match(reading_message(x <- read_asfr(file)), "Left out the rows \"Kvot")
  expect_schedules(x, typed_tfr)
  expect_fertilis_error(read_asfr(rates_file("5O+,0.001")), "age_label")
  mistyped <- rows_of(rep(2020:2021, each = 8), c(decades, decades[-8], "7O and over"), men)
  expect_fertilis_error(population_from("Year,Age,People", mistyped), "age_label")
})

test_that("a unit in the margin of the header holds for every column", {
  x <- population_from(
    ",,,,(thousands)", ",2020,,2021,", "Age,Men,Women,Men,Women",
    rows_of(decades, men, women, men, women)
  )
  expect_equal(sums_by(x, "sex"), c(female = 8.16e6, male = 8e6))
})

test_that("a year spans columns that have empty ones between them", {
  x <- population_from(
    ",People,,,,,,", ",2020,,,,2021,,", "Age,Men,,Women,,Men,,Women",
    paste(decades, men, "", women, "", 2 * men, "", 2 * women, sep = ",")
  )
  expect_equal(sums_by(x[x$sex == "female", ], "year"), c("2020" = 4080, "2021" = 8160))
})

test_that("the numbers of the columns are neither ages nor keys", {
  x <- population_from(
    "Area,Age,Rural,,,Urban,,", ",,All,Men,Women,All,Men,Women", line_of("", 1:7),
    rows_of("Aby", 0:7 * 5, men + women, men, women, 2 * (men + women), 2 * men, 2 * women)
  )
  expect_equal(sums_by(x[x$sex == "male", ], "series"), c(Rural = 4000, Urban = 8000))
})

test_that("commas that separate a header separate its numbers too", {
  spaced <- function(x) paste(x, "000")
  x <- population_from("Table 4,,", "Age,Men,Women", rows_of(decades, spaced(men), spaced(women)))
  expect_equal(sums_by(x, "sex"), c(female = 4.08e6, male = 4e6))
})

test_that("births with decimals under a title of \"per 1,000\" are rates", {
  x <- asfr_from("Per 1000 women", "Age,Live births", rows_of(typed_ages, typed_rates + 0.5))
  expect_schedules(x, typed_tfr + 0.0175)
})

test_that("life tables are known by their numbers, for each sex", {
  qx <- list(male = c(0.2, 0.25, 0.5, 0.5, 1), female = c(0.1, 0.2, 0.5, 0.5, 1))
  lx <- list(male = c(1000, 800, 600, 300, 150), female = c(1000, 900, 720, 360, 180))
  ages <- c(0:3, "4+")
  x <- mortality_from(
    "Age,male foo,male bar,female foo,female bar",
    rows_of(ages, qx$male, lx$male, qx$female, lx$female)
  )
  expect_equal(split(x$qx, x$sex)[names(qx)], qx)
  x <- mortality_from("Age,Men,Women", rows_of(ages, lx$male, lx$female))
  expect_equal(split(x$lx, x$sex)[names(lx)], lx)
  x <- mortality_from(
    "Age,Women alive,Central death rate,m.e.(qx)", "(x),(lx),(mx),",
    rows_of(ages, lx$female, qx$male / 2, 0.001)
  )
  expect_named(x, c("sex", "age", "width", "mx", "lx"))
  expect_identical(x$sex, rep("female", 5L))
})

test_that("typed lines, leaders, broken words and a row of numbers are passed over", {
  line <- line_of(rep("--------", 4L))
  labels <- paste0(sub("-", " a ", decades), "......")
  x <- population_from(
    line, "Alter,m\u00e4nnlich,weib- lich,zusam- men", line,
    rows_of(labels, men, women, men + women)
  )
  expect_equal(sums_by(x, "sex"), c(female = 4080, male = 4000, total = 8080))
  x <- asfr_from(
    line_of("Region", typed_ages), line_of("A", 1:7), line_of("North", typed_rates),
    line_of("South", 2 * typed_rates)
  )
  expect_schedules(x, c(1, 2) * typed_tfr, "region")
})

test_that("three panels under one total are one table", {
  rows <- paste(decades[1:3], men[1:3], decades[4:6], men[4:6], c(decades[7:8], ""),
                c(men[7:8], ""), sep = ",")
  x <- population_from(line_of(rep(c("Age", "People"), 3L)), "Total,4000,,,,", ",,,,,", rows)
  expect_equal(x$population, men)
})

test_that("an empty age or sex is the total only where none is lacking", {
  block <- function(sex, people) rows_of(sex, c("", decades), c(sum(people), people))
  x <- population_from(
    "sex,age,value", block("", men + women), block("male", men), block("female", women)
  )
  expect_equal(sums_by(x, "sex"), c(female = 4080, male = 4000, total = 8080))
  lost <- rows_of(c(seq(0, 95, 5), ""), 121:101)
  expect_fertilis_error(population_from("age,population", lost), "age_label")
  lost[[21]] <- "100 va undan katta,101"
  expect_fertilis_error(population_from("age,population", lost), "age_label")
})

test_that("a second column may say that deaths are a rate", {
  rows <- function(metric, values) rows_of("Deaths", metric, decades, values)
  x <- mortality_from(
    "measure_name,metric_name,age,val", rows("Number", men), rows("Rate", 2^(0:7) / 1000)
  )
  expect_equal(x$mx, 2^(0:7) / 1000)
})

test_that("settings above a table are not its first rows", {
  x <- mortality_from(
    "Table name:,Made up", "Minimum age:,0", "Maximum age:,4", "Age,qx", rows_of(0:4, 6:10 / 10)
  )
  expect_equal(x$qx, 6:10 / 10)
})

test_that("two rows of a header tell columns apart that neither does alone", {
  x <- population_from(
    ",Aby,,Bro,", "Age,Urban,Rural,Urban,Rural", rows_of(decades, men, women, 2 * men, 2 * women)
  )
  expect_equal(sums_by(x[x$series == "Rural", ], "series_1"), c(Aby = 4080, Bro = 8160))
})

test_that("a district and its town of one name are kept apart where the ages run across", {
  file <- text_file(
    line_of("Place", decades), line_of("Aby", men + women), line_of("Bro", men),
    line_of("Aby", women)
  )
  expect_warning(x <- suppressMessages(read_population(file)), class = "fertilis_warning_namesakes")
  expect_equal(sums_by(x, "place")[c("Aby", "Aby (2)")], c(Aby = 8080, "Aby (2)" = 4080))
})

test_that("the ages are checked against the total, and not against a subtotal", {
  rows <- rows_of(decades, men)
  file <- text_file("Age,People", rows[1:4], "Total,2750", rows[5:8], "Total,1250", "Total,4000")
  expect_match(reading_message(expect_no_warning(read_population(file))), "add up as stated")
})

test_that("the direction of a flow, printed once, holds for the rows below", {
  flows <- function(...) read_quietly(read_migration, text_file(",Age,2022", ...))
  once <- function(label) c(label, character(7))
  leaving <- rows_of(once("Departures"), decades, women)
  both <- flows(rows_of(once("Arrivals"), decades, men), leaving)
  expect_named(both, c("year", "age", "width", "immigration", "emigration"))
  expect_equal(both$immigration, men)
  expect_equal(both$emigration, women)
  expect_equal(flows(leaving)$emigration, women)
})

test_that("rows above the first direction of a flow are not dropped as another measure", {
  leaving <- rows_of(c("Departures", character(7)), decades, women)
  file <- text_file(",Age,2022", rows_of("", decades, men), leaving)
  expect_fertilis_error(read_migration(file), "duplicate_age", "cannot be told apart")
})

test_that("the first month of life is not taken for the first year", {
  file <- text_file("Age,People", "0 months,9", "1-11 months,90", "1-4,400", "5-9,500", "10+,900")
  expect_fertilis_error(read_population(file), "age_label", "0 months")
})

test_that("rows with no sex are questioned if they are too few to be both sexes", {
  with_blank <- function(people) {
    rows <- rows_of(rep(c("Male", "Female", ""), each = 8), decades, c(men, women, people))
    suppressMessages(read_population(text_file("Sex,Age,People", rows)))
  }
  expect_equal(sums_by(expect_no_warning(with_blank(men + women)), "sex")[["total"]], 8080)
  expect_warning(with_blank(1:8), "rows with no sex", class = "fertilis_warning_sex")
})

test_that("a first group that ends where the next begins holds all the younger ages", {
  for (first in c("-9", "miaka 9 au chini")) {
    x <- population_from("Age,People", rows_of(c(first, decades[-1L]), men))
    expect_equal(x$age, seq(0, 70, 10))
  }
})

test_that("one column of exposure for events of another sex or year is questioned", {
  headed <- function(...) text_file(line_of("Age", ...), rows_of(decades, 11:18, 12:19, men))
  rates <- function(...) suppressMessages(read_mortality(...))
  both <- headed("Male deaths", "Female deaths", "Population")
  expect_warning(rates(both), "another sex", class = "fertilis_warning_exposure")
  expect_warning(rates(headed("Deaths 2010", "Deaths 2020", "Population")), "another year")
  expect_warning(rates(headed("Female deaths", "Code", "Total population")), "another sex")
  expect_no_warning(rates(headed("Female deaths", "Code", "Female population")))
  expect_no_warning(rates(both, columns = c(D = "exposure")))
  at_risk <- data.frame(
    sex = rep(c("male", "female"), each = 8), age = seq(0, 70, 10), population = c(men, women)
  )
  expect_no_warning(rates(both, exposure = at_risk))
  births <- text_file("Age,Births,Male population", rows_of(typed_ages, typed_rates, 1000))
  expect_warning(suppressMessages(read_asfr(births)), class = "fertilis_warning_exposure")
})

test_that("counts in hundreds and in lakhs become persons", {
  total <- function(unit) sum(population_from(unit, "Age,People", rows_of(decades, men))$population)
  expect_equal(total("Population (in hundreds)"), 4e5)
  expect_equal(total("Population in lakhs"), 4e8)
  expect_equal(total("Population (hundreds of thousands)"), 4e8)
})

test_that("other measures by the age of women are not fertility rates", {
  rows <- rows_of(typed_ages, typed_rates)
  abortions <- text_file("Abortion rates per 1000 women", "Age,2020", rows)
  expect_fertilis_error(read_asfr(abortions), "measure", "another measure")
  parities <- text_file("Age,Mean children ever born", rows_of(typed_ages, 1:7 / 10))
  expect_fertilis_error(read_asfr(parities), "measure", "another measure")
})
