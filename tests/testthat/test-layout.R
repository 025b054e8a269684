groups <- c("0-14", "15-64", "65+")

census <- function(year, ..., header = paste0("Town,Age,", year, " men,", year, " women")) {
  towns <- c(...)
  text_file(
    "Population (thousands)", header,
    paste(rep(towns, each = 3), groups, 1:3, 4:6, sep = ","), "", "Source: made up"
  )
}

test_that("each rule makes a guess in its own example, which then reads", {
  for (rule in unlist(layout_rules(), recursive = FALSE)) {
    file <- text_file(rule$example)
    layout <- file_layout(file, rule$what)
    expect_true(rule$name %in% layout$rules, label = rule$name)
    reader <- get(paste0("read_", layout$what))
    expect_gt(nrow(suppressWarnings(suppressMessages(reader(file, layout = layout)))), 1L)
  }
})

test_that("a layout shows its guesses, and survives dput() and saveRDS()", {
  file <- census(2020, "Aby", "Bro")
  layout <- file_layout(file, "population")
  expect_identical(layout$range, "A2:D8")
  expect_identical(layout$columns$role, c("key", "age", "value", "value"))
  expect_output(print(layout), "D +2020 women +value +2020 female.*65\\+")
  dput(layout, text <- tempfile())
  saveRDS(layout, binary <- tempfile())
  expect_identical(readRDS(binary), layout)
  expect_identical(dget(text), layout)
  expect_identical(
    read_quietly(read_population, file, layout = layout), read_quietly(read_population, file)
  )
})

test_that("a layout serves next year's file, with new years, rows and columns", {
  layout <- file_layout(census(2020, "Aby"), "population", columns = c(A = "key place"))
  later <- read_quietly(read_population, census(2021, "Aby", "Bro"), layout = layout)
  expect_schedules(later, rep(c(6000, 15000), 2), c("place", "year", "sex"))
  expect_identical(unique(later$year), 2021L)

  turned <- census(2021, "Aby", header = "Town,Age,2021 women,2021 men")
  expect_identical(read_quietly(read_population, turned, layout = layout)$sex[[1]], "female")
  other <- census(2021, "Aby", header = "Village,Age,2021 men,2021 women")
  expect_one_warning(
    suppressMessages(read_population(other, layout = layout)), "column A is \"Village\""
  )
  layout$columns$role[[3]] <- "skip"
  layout$range <- "A2:D4"
  edited <- read_quietly(read_population, census(2020, "Aby", "Bro"), layout = layout)
  expect_schedules(edited, 9000, c("place", "year", "sex"))
})

test_that("a table of codes with no header is read as stated", {
  file <- text_file("9,9,9,9,9", paste(rep(1:2, each = 3), 1:3, 2020, 77, 11:16, sep = ","), "1,2")
  read <- read_quietly(
    read_population, file, range = "A2:E7", header = 0,
    columns = c(A = "sex", B = "age", C = "year", D = "skip", E = "population"),
    labels = c("1" = "female", "2" = "male", stats::setNames(groups, 1:3))
  )
  expect_identical(
    as.list(read),
    list(
      sex = rep(c("female", "male"), each = 3), year = rep(2020L, 6), age = rep(c(0, 15, 65), 2),
      width = rep(c(15, 50, Inf), 2), population = as.double(11:16)
    )
  )
})

test_that("columns of values are told apart by position or by labels", {
  file <- text_file("k,z,z,z", "Aby,1,2,3")
  by_age <- c(B = "0-14 female", C = "15-64 female", D = "65+ female")
  read <- read_quietly(read_population, file, columns = by_age)
  expect_identical(paste(read$sex, read$age, read$population), paste("female", c(0, 15, 65), 1:3))
  coded <- text_file("k,ab,cd,ef", "Aby,1,2,3")
  read <- read_quietly(read_population, coded, labels = c(ef = "0-14", cd = "15-64", ab = "65+"))
  expect_identical(read$population, c(3, 2, 1))
  two <- text_file("age,z,z", paste(typed_ages, typed_rates, 2 * typed_rates, sep = ","))
  read <- read_quietly(read_asfr, two, columns = c(B = "asfr urban", C = "asfr rural"))
  expect_identical(unique(read$series), c("urban", "rural"))
  expect_schedules(read_quietly(read_asfr, two, asfr = 3), 2 * typed_tfr)
})

test_that("a range takes its own title, and not that of the table above", {
  rows <- paste(groups, 1:3, sep = ",")
  file <- text_file("Males", "Age,2020", rows, "Females (thousands)", "Age,2021", rows)
  read <- read_quietly(read_population, file, range = "a7:b10")
  expect_identical(unique(paste(read$sex, read$year)), "female 2021")
  expect_identical(sum(read$population), 6000)
})

test_that("an error carries the layout, and a call that runs once it is corrected", {
  file <- text_file("Age,Male,Male", paste0(groups, ",1,2"))
  error <- expect_error(read_population(file, scale = 10), class = "fertilis_error_columns")
  expect_s3_class(error$layout, "fertilis_layout")
  expect_true(endsWith(conditionMessage(error), error$code))
  corrected <- sub("\"B:C\" = \"value\"", "B = \"male\", C = \"female\"", error$code)
  expect_schedules(suppressMessages(eval(str2lang(corrected))), c(30, 60), "sex")
})

test_that("what is stated is checked", {
  file <- census(2020, "Aby")
  cases <- list(
    list(range = "K9:A1"), list(header = -1), list(columns = c(A = "yaer")), list(labels = "x"),
    list(labels = c(nowhere = "0")), list(layout = list(what = "asfr")), list(shet = 1),
    list(columns = c(A = "age", B = "age"))
  )
  for (wrong in cases) {
    expect_fertilis_error(
      do.call(file_layout, c(list(file, "population"), wrong)), "argument", names(wrong)
    )
  }
  expect_fertilis_error(read_population(file, columns = c(Z = "age")), "columns", "no column")
})

test_that("the file's totals choose the unit, the decimal mark and what a dash or a word means", {
  rates <- function(rates, ...) asfr_from("age,2020", paste(typed_ages, rates, sep = ","), ...)
  expect_schedules(rates(typed_rates / 10, "TFR,1.76"), typed_tfr, "year")
  expect_schedules(rates(typed_rates * 10, "TFR,175.5"), typed_tfr, "year")
  expect_schedules(rates(typed_rates / 200, "TFR,1.755"), typed_tfr, "year")
  expect_schedules(rates(c(typed_rates[-7], "-"), "TFR,1.75"), 1.75, "year")
  people <- population_from("age,people", "0-4,10", "5-9,20", "Oldest,170", "Total,200")
  expect_identical(people$width, c(5, 5, Inf))
  people <- population_from("age;people", "0-4;1.500", "5-9;2", "10+;3.250", "Total;6.750")
  expect_identical(people$population, c(1.5, 2, 3.25))
})

test_that("sheets of one shape are read together", {
  skip_if_not_installed("writexl")
  sheet <- function(size) data.frame(Age = groups, Population = size * 1:3)
  years <- writexl::write_xlsx(
    list(Notes = data.frame(a = "b"), "2020" = sheet(1), "2021" = sheet(2))
  )
  read <- read_quietly(read_population, years)
  expect_identical(c(tapply(read$population, read$year, sum)), c("2020" = 6, "2021" = 12))
  towns <- writexl::write_xlsx(list(Aby = sheet(1), Bro = sheet(2), Cel = sheet(3)))
  layout <- file_layout(towns, "population", sheet = c("Cel", "Aby"))
  read <- read_quietly(read_population, towns, layout = layout)
  expect_identical(c(tapply(read$population, read$sheet, sum)), c(Aby = 6, Cel = 18))
})

test_that("reading does not depend on OutDec, scipen or the locale", {
  file <- text_file(
    "\u00c5lder;K\u00d6N;Kod;Folkm\u00e4ngd",
    paste0(c("0 \u00e5r", "1-99", "100+"), ";M\u00c4N;100000;1,5")
  )
  expected <- read_quietly(read_population, file)
  expect_identical(expected$sex, rep("male", 3))
  withr::local_options(OutDec = ",", scipen = -5)
  withr::local_locale(c(LC_CTYPE = "C", LC_COLLATE = "C"))
  expect_identical(read_quietly(read_population, file), expected)
})

test_that("a label for a heading does not make ages of the numbers below it", {
  file <- text_file("Year,0-14,15-59/64,65+", rows_of(2020:2022, 11:13, c(45, 49, 52), 7:9))
  x <- read_quietly(read_population, file, labels = c("15-59/64" = "15-64"))
  expect_schedules(x, c(63, 69, 74), "year")
})
