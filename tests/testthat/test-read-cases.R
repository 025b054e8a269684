# Small made-up files, each in a layout that publishers use and that is easy to misread.

case_file <- function(name) test_path("fixtures", "files", name)

case_read <- function(reader, name, ...) read_quietly(reader, case_file(name), ...)

# The one schedule of `x` with the labels in `...` has this TFR, total or other `measure`.
expect_answer <- function(x, answer, ..., measure = "sum") {
  found <- schedule_measure(labelled_schedule(x, list(...)), measure)
  expect_equal(found, answer, tolerance = 1e-6)
}

test_that("ages are found in midpoints, and beside their own name", {
  midpoints <- case_read(read_asfr, "midpoint_headers.csv")
  expect_answer(midpoints, 29.112451, year = 2020, measure = "mean_age")
  expect_answer(case_read(read_asfr, "age_name_in_first_row.csv"), 1.7975, series = "Urbain")
})

test_that("a bad cell spoils its own schedule alone, with a warning", {
  read <- function(name, ...) suppressMessages(read_asfr(case_file(name), ...))
  expect_warning(typo <- read("one_typo_cell.csv"), "6 8.0", class = "fertilis_warning")
  expect_answer(typo, 1.7835, year = 2021)
  expect_answer(typo, NA_real_, year = 2020)
  expect_warning(rates <- read("few_impossible_rates.csv", per = 1e6), class = "fertilis_warning")
  expect_answer(rates, 1.692789, reg = 100)
  expect_answer(rates, NA_real_, reg = 200)
  expect_answer(rates, NA_real_, reg = 300)
})

test_that("of tables side by side, the one asked for is read", {
  rates <- case_read(
    read_asfr, "side_by_side_chinese.xlsx", per = 1000, columns = c(J = "age", K = "asfr")
  )
  expect_answer(rates, 1.3914)
  people <- case_read(read_population, "second_table_to_the_right.csv")
  expect_answer(people, 4885, population_group = "A", sex = "female", year = 2020)
})

test_that("births are matched with their women, and summed over the keys left out", {
  women <- case_file("monthly_births_women.csv")
  monthly <- case_read(read_asfr, "monthly_births.tsv", exposure = women, by = "state")
  expect_answer(monthly, 1.755, year = 2020, state = "Aland")
  women <- case_file("births_unnamed_area_women.csv")
  areas <- case_read(read_asfr, "births_unnamed_area.csv", exposure = women)
  expect_answer(areas, 1.75, year = 2020, id = "North Region")
})

test_that("populations are read from PxWeb's exports, from sections and from several sheets", {
  read <- function(name) case_read(read_population, name)
  expect_answer(read("pxweb_flat_header.csv"), 27183, sex = "female", year = 2022)
  expect_answer(read("pxweb_unnamed_year_column.xlsx"), 1141, sex = "female", year = 2023)
  expect_answer(read("japanese_sections_thousands.csv"), 4925000, sex = "female", year = 2015)
  expect_answer(read("one_sheet_per_sex.xlsx"), 4925, sex = "female")
  expect_answer(read("one_sheet_per_sex.xlsx"), 4880, sex = "male")
})

test_that("the columns of a life table are understood from each other", {
  table_of <- function(name) suppressMessages(life_table(case_read(read_mortality, name)))
  expect_within(table_of("Lx_means_survivors.csv")$ex[[1]], 77.947483, 0.02)
  japanese <- table_of("japanese_life_table.csv")
  expect_within(japanese$ex[japanese$sex == "female" & japanese$age == 0], 77.963488, 0.02)
  spaced <- case_read(read_mortality, "spaced_symbols.csv")
  expect_equal(spaced$qx[spaced$age == 100], 0.40104)
})

test_that("the age reached during the year is converted, and the message says so", {
  for (name in c("age_reached_hfd.txt", "age_reached_eurostat.tsv")) {
    expect_within(schedule_measure(case_read(read_asfr, name), "mean_age"), 30, 1e-3)
    expect_match(reading_message(read_asfr(case_file(name))), "reached")
  }
})

test_that("a flag costs no year, and percentages are not people", {
  expect_answer(case_read(read_asfr, "eurostat_flag_i.tsv"), 1.5435, geo = "EU27_2020", year = 2021)
  shares <- "WPP2024_PopulationByAge5GroupSex_Percentage_Medium.csv"
  expect_error(case_read(read_population, shares), "percentages", class = "fertilis_error")
})

test_that("archives, workbooks and saved tables give their rates", {
  expect_fertilis_error(case_read(read_asfr, "damaged.zip"), "file", "checksum")
  expect_answer(case_read(read_asfr, "member_with_dot.zip"), 1.715)
  expect_answer(case_read(read_asfr, "rates.rds"), 1.78, year = 2020)
  expect_answer(case_read(read_population, "population.px"), 4925, sex = "female")
  expect_identical(nrow(case_read(read_asfr, "stray_cell_far_away.xlsx")), 4900L)
})

test_that("the formats of suggested packages give their numbers", {
  skip_if_not_installed("xml2")
  expect_answer(case_read(read_population, "population.ods"), 4925, sex = "female")
  skip_if_not_installed("jsonlite")
  expect_answer(case_read(read_asfr, "rates_jsonstat.json"), 1.5435, year = 2021)
  skip_if_not_installed("haven")
  expect_answer(case_read(read_asfr, "rates.dta"), 1.715)
})
