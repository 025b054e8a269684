test_that("bad cells and lacking rows spoil their own schedules, in one warning", {
  rates <- replace(rep(typed_rates / 1000, 5), c(2, 10, 18), c("0.O8", "-0.11", "9"))
  rows <- rows_of(rep(2001:2005, each = 7), typed_ages, rates)[-25]
  warning <- expect_warning(
    read <- suppressMessages(read_asfr(text_file("year,age,asfr", rows))),
    class = "fertilis_warning_bad_cells"
  )
  expect_identical(paste0(warning$cells$column, warning$cells$row), c("C3", "C11", "C19"))
  expect_match(gsub("\\s+", " ", conditionMessage(warning)), "row 11, column C.*year = 2004")
  expect_schedules(read, c(NA, NA, NA, NA, typed_tfr), "year")
  mostly <- rows_of(typed_ages, c("0.02", "0.08", paste0("a", 1:5)))
  expect_error(
    read_asfr(text_file("age,asfr", mostly), asfr = "asfr"), "5 bad cells",
    class = "fertilis_error_number"
  )
})

test_that("a population that lacks a bare age or its last group gets NA there", {
  read <- function(ages, lacking) {
    rows <- rows_of(rep(c("A", "B"), each = 5), ages, 10)[-lacking]
    file <- text_file("town,age,population", rows)
    which(is.na(expect_one_warning(suppressMessages(read_population(file)), "\"B\"")$population))
  }
  expect_identical(read(0:4 * 5, 8), 8L)
  expect_identical(read(c("0-4", "5-9", "10-14", "15-19", "20+"), 10), 10L)
  mixed <- population_from(
    "town,age,population", rows_of("A", 0:15, 1), rows_of("B", 0:3 * 5, 4), rows_of("C", 0:12, 1)
  )
  expect_schedules(mixed, c(16, 16, 13), "town")
})

test_that("a flag that is not known costs no value", {
  rates <- asfr_from("age,2020,2021", rows_of(typed_ages, typed_rates, paste(typed_rates, "q")))
  expect_schedules(rates, rep(typed_tfr, 2), "year")
})

test_that("counts are summed over the keys that by leaves out, and matched to their women", {
  rows <- rows_of(rep(c("NORTH", "SOUTH"), each = 14), rep(1:2, each = 7), typed_ages, typed_rates)
  births <- text_file("Area,Month,Age,Births", rows)
  women <- data.frame(
    region = rep(c("North", "South"), each = 7), age = typed_ages,
    population = rep(c(2000, 6000), each = 7)
  )
  read <- function(...) read_quietly(read_asfr, births, ...)
  expect_schedules(read(exposure = women, by = "area"), typed_tfr / c(1, 3), "area")
  names(women)[[1]] <- "Area"
  expect_schedules(read(exposure = women, by = character()), typed_tfr / 2)
  expect_one_warning(suppressMessages(read_asfr(births, exposure = women)), "lacks the keys month")
  expect_fertilis_error(read(exposure = women[1:7, ], by = "area"), "exposure", "SOUTH.*North")
  beside <- text_file("Area,Month,Age,Births,Women", paste0(rows, ",2000"))
  expect_schedules(read_quietly(read_asfr, beside, by = character()), typed_tfr)
})

test_that("only the schedules by age reached are converted", {
  rows <- rows_of(rep(c("COMPLET", "REACH"), each = 35), 15:49, 0.05)
  file <- text_file("agedef,age,asfr", rows)
  mean_ages <- function(...) schedule_summary(read_quietly(read_asfr, file, ...))$mean_age
  expect_equal(mean_ages(), c(32.5, 32))
  expect_equal(mean_ages(age_reached = FALSE), c(32.5, 32.5))
})

test_that("the survivors of a life table show what its other columns are", {
  qx <- c(0.1, 0.2, 0.5, 0.5, 1)
  lx <- c(900, 810, 648, 324, 162)
  ages <- c(1:4, "5+")
  expect_equal(mortality_from("age,Lx,Qx", rows_of(ages, lx, qx))$lx, lx)
  expect_equal(mortality_from("age,lx,death rate", rows_of(ages, lx, qx))$qx, qx)
  expect_equal(mortality_from("age,S(x),Q(x)", rows_of(ages, lx, 1000 * qx))$qx, qx)
  lived <- lx * (1 - qx / 2)
  expect_equal(mortality_from("age,Lx,qx", rows_of(ages, lived, qx))$Lx, lived)
})

test_that("Chinese, Japanese, Korean and Russian tables are read", {
  tables <- list(
    c("\u5e74\u9f84,\u7537,\u5973", "0-14\u5c81", "15-64\u5c81", "65\u5c81\u53ca\u4ee5\u4e0a"),
    c(
      "\u5e74\u9f62,\u7537,\u5973", "15\u6b73\u672a\u6e80", "15\uff5e64\u6b73",
      "65\u6b73\u4ee5\u4e0a"
    ),
    c(
      "\uc5f0\ub839\ubcc4,\ub0a8\uc790,\uc5ec\uc790", "0~14\uc138", "15~64\uc138",
      "65\uc138 \uc774\uc0c1"
    ),
    c(
      paste0(
        "\u0412\u043e\u0437\u0440\u0430\u0441\u0442,\u041c\u0443\u0436\u0447\u0438\u043d\u044b,",
        "\u0416\u0435\u043d\u0449\u0438\u043d\u044b"
      ),
      "\u0434\u043e 15 \u043b\u0435\u0442", "15-64",
      "65 \u0438 \u0441\u0442\u0430\u0440\u0448\u0435"
    )
  )
  for (lines in tables) {
    people <- population_from(lines[[1]], rows_of(lines[-1], 1:3, 4:6))
    expect_identical(people$width, rep(c(15, 50, Inf), 2))
    expect_identical(people$population[people$sex == "female"], c(4, 5, 6))
  }
})

test_that("migration is read by age or in total, and its direction is never assumed", {
  migration_from <- function(...) read_quietly(read_migration, text_file(...))
  flows <- migration_from("Age,Immigrants,Emigrants", "0-14,12,8", "15-64,90,61", "65+,3,4")
  expect_identical(as.list(flows[3:4]), list(immigration = c(12, 90, 3), emigration = c(8, 61, 4)))
  totals <- migration_from("Flow,2020,2021", "Arrivals,50,60", "Departures,70,40", "Net,-20,20")
  expect_identical(
    as.list(totals[c("year", "immigration", "emigration", "migration")]),
    list(year = 2020:2021, immigration = c(50, 60), emigration = c(70, 40), migration = c(-20, 20))
  )
  rates <- migration_from("Year,\"Net migration rate (per 1,000)\"", "2020,-2.5", "2021,4")
  expect_identical(as.list(rates), list(year = 2020:2021, migration_rate = c(-0.0025, 0.004)))
  expect_identical(migration_from("Year,Net", "2020,(12)", "2021,7")$migration, c(-12, 7))
  expect_fertilis_error(migration_from("Year,Value", "2020,5", "2021,7"), "measure", "immigration")
})

test_that("stacked tables keep a header of two rows, and their own titles", {
  table <- function(area) c(area, "Age,Sex,", ",Male,Female", "0-14,1,2", "15-64,3,4", "65+,5,6")
  people <- population_from(table("Aby"), table("Bro"))
  expect_schedules(people, c(9, 12, 9, 12), c("section", "sex"))
  expect_identical(unique(people$section), c("Aby", "Bro"))
})

test_that("a number in a heading is a year or a month only among others of its kind", {
  rows <- c("0-14,1,2", "15-64,3,4", "65+,5,6")
  expect_identical(unique(population_from("age,p900,p2020", rows)$series), c("p900", "p2020"))
  expect_identical(unique(population_from("age,2020 M,2020 F", rows)$sex), c("male", "female"))
  chances <- mortality_from("age,q M 2014,q F 2014", "0,0.4,0.3", "1+,1,1")
  expect_identical(chances$qx[chances$sex == "female" & chances$year == 2014], c(0.3, 1))
  months <- population_from(
    "Item,2024.06,2024.06,2024.06", "Item,0-14,15-64,65+", "Male (Person),1,2,3",
    "Female (Person),4,5,6"
  )
  expect_identical(months$population[months$sex == "female" & months$year == 2024], c(4, 5, 6))
})

test_that("the package's own errors of rates and flows of migrants come back from a file", {
  rates <- asfr_from("age,asfr,asfr_se", rows_of(typed_ages, typed_rates / 1000, 0.002))
  expect_identical(rates$asfr_se, rep(0.002, 7))
  file <- text_file("year,sex,age,migration", rows_of(2020, "female", 0:2 * 5, c(5, 9, -1)))
  expect_identical(read_quietly(read_migration, file)$migration, c(5, 9, -1))
})
