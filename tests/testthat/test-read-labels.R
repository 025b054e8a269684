mothers <- c(5000, 4000, 3000, 3000, 2000, 2000, 1000)
born <- mothers * typed_rates / 1000
people <- c(410, 1590, 1500, 6500)
people_ages <- c("0", "1-4", "5-9", "10+")
death_rates <- c(0.02, 0.001, 0.002, 0.04)

test_that("infants are known in words, and the open group by its name", {
  infants <- c(
    "Less than one year", "Moins d'un an", "Weniger als 1 Jahr", "Menores de un a\u00f1o", "AGELT1"
  )
  for (label in infants) {
    x <- population_from("Age,Value", rows_of(c(label, people_ages[-1]), people))
    expect_equal(x$age, c(0, 1, 5, 10))
  }
  x <- population_from("Alter,Wert", rows_of(c(people_ages[-4], "Offene Altersklasse"), people))
  expect_equal(x$width, c(1, 4, 5, Inf))
  expect_equal(
    parse_age_labels(c("- 4", "Y_UN17", "asfr2024", "-4", "2024")),
    list(lower = c(-Inf, -Inf, 20, NA, NA), upper = c(5, 18, 25, NA, NA))
  )
})

test_that("10-14 is known when a spreadsheet took it for October 2014", {
  for (date in c("01/10/2014", "10/1/2014", "01.10.2014")) {
    expect_equal(parse_age_labels(date), list(lower = 10, upper = 15))
  }
})

test_that("values may stand in the first column, with only labels to their right", {
  x <- asfr_from("asfr,age,country", rows_of(typed_rates, typed_ages, "Utopia"))
  expect_schedules(x, typed_tfr, "country")
  rows <- rows_of(people, people_ages, rep(c("female", "male"), each = 4))
  expect_schedules(population_from("population,age,sex", rows), c(10000, 10000), "sex")
  rows <- rows_of(people, c(0:2, "3+"))
  expect_schedules(population_from("Value,Age", rows, "", "Source: made up"), 10000)
})

test_that("a mistyped value in the first or last row does not pass for a title or a note", {
  spoiled <- function(reader, pattern, ...) {
    x <- expect_one_warning(suppressMessages(reader(text_file(...))), pattern)
    which(is.na(x[[3]]))
  }
  for (ages in list(typed_ages, seq(15, 45, 5))) {
    for (at in c(1L, 7L)) {
      rows <- rows_of(ages, replace(typed_rates, at, "<5"))
      expect_identical(spoiled(read_asfr, "<5", "age,asfr", rows), at)
    }
  }
  rows <- rows_of(people_ages, c("about 0.02", death_rates[-1]))
  expect_identical(spoiled(read_mortality, "about", "age,mx", rows), 1L)
  rows <- rows_of(people_ages, c(people[-4], "withheld"))
  expect_identical(spoiled(read_population, "withheld", "age,pop", rows), 4L)
  rows <- rows_of(people_ages, people)
  expect_schedules(population_from("age,pop", rows, "1,Provisional for 2001"), 10000)
})

test_that("the corner of a turned table may name its columns", {
  x <- population_from("sex,male,female", rows_of(people_ages, people, people))
  expect_schedules(x, c(10000, 10000), "sex")
})

test_that("a cell in per cent is refused as such", {
  rows <- rows_of(typed_ages, paste0(typed_rates / 10, "%"))
  expect_error(asfr_from("age,asfr", rows), "Percentages", class = "fertilis_error")
})

test_that("an unknown label where the first or last group is lacking gives a warning", {
  for (at in c(1, 5)) {
    ages <- replace(c("0", "1-4", "5-9", "10-14", "15+"), at, "Others")
    down <- text_file("Age,Value", rows_of(ages, c(people, 900)))
    across <- text_file(line_of("Area", ages), line_of("North", people, 900))
    for (file in c(down, across)) {
      expect_warning(
        suppressMessages(read_population(file)), "Others", class = "fertilis_warning_age_label"
      )
    }
  }
  whole <- population_from("Age,Value", rows_of(c(people_ages, "Pupils"), c(people, 900)))
  expect_schedules(whole, 10000)
})

test_that("of a code and its label, the one that can be read gives the ages", {
  codes <- c("YA_FIRST20", paste0("Y", typed_ages[-1]))
  x <- asfr_from("Code of group,Label,ASFR", rows_of(codes, typed_ages, typed_rates))
  expect_schedules(x, typed_tfr)
})

test_that("ages in a header may lead its words, run together or precede a code", {
  headers <- list(
    paste(typed_ages, "Fertility rate"), paste0("asfr", sub("-", "", typed_ages)),
    paste0("Fertility rate ages ", typed_ages, " [SP.ASFR.", sub("-", "", typed_ages), ".FE]")
  )
  for (header in headers) {
    x <- asfr_from(line_of("Year", header), line_of(2001, typed_rates), line_of(2002, typed_rates))
    expect_schedules(x, rep(typed_tfr, 2), "year")
  }
})

test_that("a column named as the measure wins over the package's other columns", {
  x <- asfr_from("age,asfr,reported_asfr", rows_of(typed_ages, typed_rates, typed_rates / 2))
  expect_schedules(x, typed_tfr)
  x <- asfr_from("year_id,age,val,upper", rows_of(2001, typed_ages, typed_rates, 1.1 * typed_rates))
  expect_schedules(x, typed_tfr, "year")
})

test_that("births find their women among several columns", {
  rows <- rows_of(typed_ages, mothers, born, mothers / 2, born)
  x <- asfr_from("Age,Women 2001,Births 2001,Women 2011,Births 2011", rows)
  expect_schedules(x, typed_tfr * 1:2, "year")
  x <- asfr_from("Age,Married women,Women,Births", rows_of(typed_ages, mothers / 2, mothers, born))
  expect_schedules(x, typed_tfr)
  rows <- rows_of(typed_ages, mothers, 0.6 * born, 0.4 * born)
  x <- asfr_from("Age,Women,First births,Second and later births", rows)
  expect_schedules(x, typed_tfr * c(0.6, 0.4), "order")
  rows <- rows_of(typed_ages, mothers, born / 2, born / 2, born)
  expect_schedules(asfr_from("Age,Women,Male births,Female births,Total births", rows), typed_tfr)
  rows <- rows_of(c("10-14", typed_ages, "50+"), c(900, mothers, 900), c("", born, ""))
  expect_schedules(asfr_from("Age,Women,Births", rows), typed_tfr)
})

test_that("rows of men go whichever of births and exposure comes first", {
  rows <- function(sex, births) rows_of(sex, typed_ages, mothers, births)
  header <- "sex,age,exposure,births"
  expect_schedules(asfr_from(header, rows("female", born), rows("male", 0)), typed_tfr)
  expect_error(
    asfr_from(header, rows("female", 0), rows("total", born)), "both sexes",
    class = "fertilis_error"
  )
})

test_that("birth orders are known in other languages and as B1, B2", {
  orders <- rep(c("Primero", "Segundo y m\u00e1s"), each = 7)
  x <- asfr_from("Orden de nacimiento,Edad,Valor", rows_of(orders, typed_ages, typed_rates))
  expect_schedules(x, rep(typed_tfr, 2), "order")
  file <- text_file(
    "Live births", "Age,Total,B1,B2p", rows_of(typed_ages, born, 0.6 * born, 0.4 * born)
  )
  women <- data.frame(age = typed_ages, population = mothers)
  x <- read_quietly(read_asfr, file, exposure = women)
  expect_schedules(x, typed_tfr * c(0.6, 0.4), "order")
})

test_that("births over the women of each parity do not come back as rates", {
  rows <- rows_of(typed_ages, rep(1:2, each = 7), c(mothers, mothers / 2), born)
  expect_error(asfr_from("age,order,women,births", rows), "by parity", class = "fertilis_error")
})

test_that("the source and the summaries in a title say nothing of the values", {
  titles <- c(
    "Population and Housing Census",
    "Age-specific and total fertility rates and the crude birth rate"
  )
  for (title in titles) {
    expect_schedules(asfr_from(title, "Age,Rural", rows_of(typed_ages, typed_rates)), typed_tfr)
  }
  rows <- rows_of(people_ages, people / 1000)
  expect_schedules(population_from("Population (000's)", "Age,Value", rows), 10000)
})

test_that("a letter after a measure is a sex, and after another word is not", {
  rows <- rows_of(people_ages, people, 2 * people)
  for (header in c("age,pop_m,pop_f", "age,popM,popF")) {
    expect_identical(unique(population_from(header, rows)$sex), c("male", "female"))
  }
  expect_schedules(population_from("age,Ward M,Ward F", rows), c(10000, 20000), "series")
  expect_schedules(population_from("age,X2001,X2011", rows), c(10000, 20000), "year")
})

test_that("mortality is known by the symbols of textbooks and offices", {
  counts <- rows_of(people_ages, people, people * death_rates)
  for (header in c("x,nNx,nDx", "Age,Ex,Dx")) {
    expect_equal(mortality_from(header, counts)$mx, death_rates)
  }
  rows <- rows_of(counts, 1e5 * death_rates)
  expect_equal(mortality_from("Age,Population,Deaths,Crude Rate", rows)$mx, death_rates)
  chances <- c(0.02, 0.004, 0.01, 1)
  rows <- rows_of(people_ages, 1000 * chances)
  for (header in c("Age,1000qx", "Idade,Q ( X ) (Por Mil)")) {
    expect_equal(mortality_from(header, rows)$qx, chances)
  }
  expect_equal(mortality_from("Mortality rates (qx) per 1000", "Age,2001", rows)$qx, chances)
  wide <- mortality_from("year,q0,q1,q2,q3", line_of(2001, chances), line_of(2002, chances))
  expect_equal(wide$qx, rep(chances, 2))
})

test_that("an unnamed column of described measures is an indicator", {
  measures <- c("nMx - rate in the interval", "nqx - chance in it", "ex - years still to live")
  values <- c(death_rates, 0.02, 0.004, 0.01, 1, 33, 33, 30, 25)
  x <- mortality_from("GHO,Age,Value", rows_of(rep(measures, each = 4), people_ages, values))
  expect_equal(x$mx, death_rates)
})

test_that("a title with a number and as many words as there are columns stays a title", {
  rows <- paste("2020", people_ages, 1000 * death_rates, 2000 * death_rates)
  for (title in c("Death rates per 1,000", "Rates per 1000 persons")) {
    x <- mortality_from(title, "Year Age Female Male", rows)
    expect_equal(x$mx, c(death_rates, 2 * death_rates))
  }
})

test_that("a last row with another separator is not taken for a note", {
  rows <- paste(people_ages, people, sep = ";")
  rows[4] <- "10+,6500"
  expect_error(population_from("Age;Population", rows), "separated", class = "fertilis_error")
})
