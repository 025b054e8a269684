groups <- c("0-4", "5-9", "10-14", "15+")
counts <- c(4100, 3900, 3500, 28500)

test_that("territorial changes keep their rows apart", {
  years <- rep(c("1958", "1959-", "1959+"), each = 4)
  x <- population_from("Year   Age   Female", sprintf("%-6s %-5s %.2f", years, groups, counts))
  expect_schedules(x, rep(40000, 3), c("year", "period", "sex"))
  expect_identical(unique(x$year), 1958:1959)
  expect_identical(unique(x$period), c("", "1959-", "1959+"))
  file <- text_file("Year Age Female", paste(years, groups, counts))
  expect_schedules(read_quietly(read_population, file, year = 1958), 40000, c("year", "sex"))
})

test_that("thousands become persons, wherever the file says so", {
  rows <- paste(groups, counts / 1000, sep = ",")
  expect_schedules(population_from("Population (thousands)", "Age,Value", rows), 40000)
  expect_schedules(population_from("Age,Population ('000)", rows), 40000)
  expect_schedules(population_from("Age,Value,UNIT_MULT", paste0(rows, ",3")), 40000)
  expect_schedules(population_from("Age,Value", rows, "", "Figures in thousands"), 40000)
  expect_schedules(population_from("LocID,AgeGrp,PopTotal", paste0("4,", rows)), 40000, "locid")
  expect_schedules(population_from("Rounded to thousands", "Age,Value", rows), 40)
  expect_schedules(read_quietly(read_population, text_file("Age,Value", rows), scale = 1000), 40000)
})

test_that("sexes are known in words, letters and codes", {
  cases <- list(
    c("M", "F"), c("H", "M"), c("1", "2"), c("Men+", "Women+"), c("1: Males", "2: Females"),
    c("m\u00e4n", "kvinnor")
  )
  for (sexes in cases) {
    x <- population_from("Sex,Age,Value", paste(rep(sexes, each = 4), groups, counts, sep = ","))
    expect_identical(x$sex, rep(c("male", "female"), each = 4))
  }
  expect_fertilis_error(
    population_from("Sex,Age,Value", paste(rep(0:1, each = 4), groups, counts, sep = ",")), "value",
    "sex"
  )
  twin <- population_from("SEXISTAT1,Sesso,ETA1,Et\u00e0,TIME,Value", paste(
    rep(c("1,maschi", "9,totale"), each = 4), c("Y0", "Y1", "Y2", "Y_GE3"),
    c("0 anni", "1 anni", "2 anni", "3 anni e pi\u00f9"), 2020, counts, sep = ","
  ))
  expect_schedules(twin, c(40000, 40000), c("sex", "year"))
  both <- text_file("Age,M,F", paste(groups, 1, counts, sep = ","))
  expect_schedules(read_quietly(read_population, both, sex = "female"), 40000, "sex")
  expect_fertilis_error(read_population(both, sex = "total"), "argument", "no values")
  file <- text_file("Age,Value", paste(groups, counts, sep = ","))
  expect_identical(read_quietly(read_population, file, sex = "female")$sex[[1]], "female")
})

test_that("headers may join sex, year and age in any way", {
  both <- c(40000, 80000)
  rows <- paste(groups, counts, 2 * counts, sep = ",")
  expect_schedules(population_from("Age,2020 men,2020 women", rows), both, c("year", "sex"))
  expect_schedules(population_from("Age,M,F", rows), both, "sex")
  expect_schedules(population_from("Age,population_2011,population_2012", rows), both, "year")
  expect_schedules(population_from("Age,2020Q1,2020Q2", rows), both, c("year", "period"))
  expect_schedules(population_from("Age,Kenya 2010,Niger 2015", rows), both, c("year", "series"))
  cases <- list(
    c("M%s", "F%s"), c("MPOP%s", "FPOP%s"),
    c(
      "Estimated Resident Population ; Male ; %s ;", "Estimated Resident Population ; Female ; %s ;"
    )
  )
  for (form in cases) {
    ages <- c("0", "1", "2", "3 and over")
    x <- population_from(
      line_of("Year", sprintf(form[[1]], ages), sprintf(form[[2]], ages)),
      line_of(2020, counts, 2 * counts)
    )
    expect_schedules(x, both, c("year", "sex"))
    expect_identical(unique(x$sex), c("male", "female"))
  }
})

test_that("spanning headers hold whether typed over the first column or the middle", {
  rows <- paste(groups, counts, 1, 2, 2 * counts, 3, 4, sep = ",")
  for (top in c("Age,2010,,,2020,,", "Age,,2010,,,2020,")) {
    x <- population_from(top, ",Total,Male,Female,Total,Male,Female", rows)
    expect_schedules(x, c(40000, 4, 8, 80000, 12, 16), c("year", "sex"))
    expect_identical(unique(x$year), c(2010L, 2020L))
  }
  x <- population_from(
    "Age,Number,,Percent,", ",Male,Female,Male,Female",
    paste(groups, counts, counts, 25, 25, sep = ",")
  )
  expect_schedules(x, c(40000, 40000), "sex")
})

test_that("labels printed once hold for the rows below", {
  rows <- paste(groups, counts, sep = ";")
  once <- population_from(
    "Region;Sex;Age;2020", paste0(c("North;Men;", rep(";;", 3), ";Women;", rep(";;", 3)), rows)
  )
  expect_schedules(once, c(40000, 40000), c("region", "sex", "year"))
  stairs <- population_from(
    "\" \";\" \";\" \";\"2020\"", "\"North\"", "\" \";\"Men\"", paste0(";;", rows),
    "\" \";\"Women\"", paste0(";;", rows)
  )
  expect_schedules(stairs, c(40000, 40000), c("label", "sex", "year"))
  totals <- population_from(
    "Age;2020", "Total;80000", paste0(".", groups, ";", 2 * counts), "Median age;38.5",
    "MALE;40000", rows, "FEMALE;40000", rows
  )
  expect_schedules(totals, c(80000, 40000, 40000), c("sex", "year"))
})

test_that("stacked and side-by-side tables with one header are one table", {
  rows <- paste(groups, counts, sep = ",")
  stacked <- population_from("Males", "Age,2020", rows, "", "Females", "Age,2020", rows)
  expect_identical(stacked$sex, rep(c("male", "female"), each = 4))
  expect_schedules(
    population_from("Age,Count,,Age,Count", paste0(rows[1:2], ",,", rows[3:4])), 40000
  )
  two <- text_file("Age,2020", rows, "", "Age,2021", rows)
  expect_schedules(read_quietly(read_population, two), c(40000, 40000), "year")
  expect_identical(read_quietly(read_population, two, rows = 7:11)$year[[1]], 2021L)
})

test_that("the finest complete set of ages is kept, and checked against the total", {
  lines <- c(
    "Age,Value", "Total,40100", "0-14,11500", "Unknown,100", paste(groups, counts, sep = ","),
    "0,800", "10+,32000", "Median age,31"
  )
  expect_match(
    reading_message(x <- read_population(text_file(lines))), "unknown age.*overlap.*add up"
  )
  expect_identical(x$population, counts)
  expect_one_warning(
    suppressMessages(read_population(text_file(sub("40100", "45000", lines)))),
    "40,100 where the file has 45,000"
  )
  open <- population_from("geo,Y_LT1,Y1,Y2,Y3,Y_OPEN", "A,1,2,3,4,50", "B,1,2,:,:,57")
  expect_identical(open$age[open$width == Inf], c(4, 2))
  expect_identical(
    population_from("Age,Value", paste0(c("0-5", "5-10", "10-15", "over 15"), ",", counts))$width,
    c(5, 5, 5, Inf)
  )
})

test_that("a gap is an error, except in one schedule of a database's export", {
  rows <- paste(groups, counts, sep = ",")
  expect_fertilis_error(population_from("Age,Value", rows[-2]), "age_gap")
  file <- text_file(
    "geo,Age,Value", paste0(rep(c("A,", "B,", "C,"), each = 5), c(rows, "Total,40000"))[-7]
  )
  x <- expect_one_warning(suppressMessages(read_population(file)), "gap.*geo = \"B\"")
  expect_identical(which(is.na(x$population)), 6L)
})

test_that("by sums over the other keys, or takes their total", {
  rows <- paste(groups, counts, sep = ",")
  states <- paste0("North,", rep(c("single,", "married,"), each = 4), rows)
  read <- function(...) {
    read_quietly(read_population, text_file("Region,Marital status,Age,Value", ...), by = "Region")
  }
  expect_schedules(read(states), 80000, "region")
  expect_schedules(read(states, paste0("North,Total,", groups, ",", 2 * counts)), 80000, "region")
})

test_that("other indicators, shares and rates are not taken for people", {
  x <- population_from(
    "\"Data Source\",\"World Development Indicators\",", "",
    "\"Last Updated Date\",\"2024-01-01\",", "", "Country Name,Indicator Name,Indicator Code,2020,",
    sprintf(
      "Utopia,\"Population ages %s, female\",SP.%d,%s,",
      c("00-04", "05-09", "10-14", "15 and above"), 1:4, counts
    ),
    "Utopia,\"Population ages 00-04, female (% of female population)\",SP.5,10.2,",
    "Utopia,\"Population, female\",SP.6,40000,", "Utopia,\"Literacy rate, ages 15-24\",SE.1,98,",
    "Utopia,GDP,NY.1,5,"
  )
  expect_schedules(x, 40000, c("country", "sex", "year"))
  expect_fertilis_error(
    population_from("Age,2020", paste(groups, c(10, 10, 9, 71), sep = ",")), "units", "scale"
  )
  rates <- paste(typed_ages, typed_rates, sep = ",")
  expect_fertilis_error(population_from("Age,2020", rates), "measure", "read_asfr")
  deaths <- text_file("Utopia, Deaths (period 5x1)", "Age,Female", paste(groups, counts, sep = ","))
  expect_fertilis_error(read_population(deaths), "measure", "deaths")
  expect_schedules(read_quietly(read_population, deaths, measure = "population"), 40000, "sex")
})

test_that("namesakes are numbered, and true duplicates refused", {
  block <- function(place, count) paste(place, 0:5, count, sep = ",")
  file <- text_file("place,age,population", block("Rio", 9), block("Angra", 2), block("Rio", 7))
  x <- expect_one_warning(
    suppressMessages(read_population(file)), "several schedules named \"Rio\""
  )
  expect_identical(unique(x$place), c("Rio", "Angra", "Rio (2)"))
  expect_fertilis_error(
    population_from("place,age,population", block("Rio", 9), "Rio,3,8"), "duplicate_age",
    "rows 5 and 8"
  )
  expect_fertilis_error(
    population_from("Age,Male,Male", paste0(groups, ",1,2")), "columns", "told apart"
  )
})

test_that("a time-series workbook's descriptive rows are passed over", {
  x <- population_from(
    line_of("", paste("Population ; Persons ;", c(0:2, "3 and over"), ";")),
    line_of("Unit", rep("Persons", 4)),
    line_of("Collection Month", rep(6, 4)), line_of("No. Obs", rep(2, 4)),
    line_of("Series ID", paste0("A", 1:4)),
    line_of("Jun-2019", counts), line_of("Jun-2020", counts)
  )
  expect_schedules(x, c(40000, 40000), "year")
})

test_that("values and names are not taken for something that they only look like", {
  header <- line_of("Town", groups)
  expect_schedules(population_from(header, "Aby,1980,2010,1995,2100"), 8085, "town")
  states <- population_from("Age,CA,TX,ID", paste(groups, counts, counts, counts, sep = ","))
  expect_identical(unique(states$series), c("CA", "TX", "ID"))
  shares <- c("Age,2020", paste(groups, counts, sep = ","), "Per cent,", paste0(groups, ",25"))
  expect_schedules(population_from(shares), 40000, "year")
  places <- population_from(
    line_of("Year", groups), "Aby", line_of(2010, counts), "Bro", line_of(2011, counts)
  )
  expect_identical(unique(places$section), c("Aby", "Bro"))
})

test_that("panels side by side must agree on their ages", {
  read <- function(ages) {
    rows <- paste(groups, counts, "", ages, counts, sep = ",")
    population_from("Aby,,,Bro,", "Age,Count,,Age,Count", rows)
  }
  expect_identical(unique(read(groups)$series), c("Aby", "Bro"))
  expect_fertilis_error(read(rev(groups)), "tables", "ages differ")
})

test_that("unnamed counts of deaths are not taken for a population", {
  by_fives <- function(counts) text_file("age,2020", paste(0:17 * 5, counts, sep = ","))
  old <- round(20 * exp(0.4 * 0:17))
  expect_fertilis_error(read_population(by_fives(old)), "measure", "their ages.*deaths")
  expect_fertilis_error(read_population(by_fives(c(9000, rep(500, 17)))), "measure", "deaths")
  told <- read_quietly(read_population, by_fives(old), measure = "population")
  expect_schedules(told, sum(old), "year")
  even <- by_fives(rep(500, 18))
  expect_schedules(read_quietly(read_population, even), 9000, "year")
  named <- file.path(withr::local_tempdir(), "Deaths_5x1.csv")
  file.copy(even, named)
  expect_fertilis_error(read_population(named), "measure", "its name")
})
