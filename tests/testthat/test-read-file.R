clean <- c("region,age,asfr", paste0("S\u00fcd,", typed_ages, ",", typed_rates / 1000))

test_that("encodings, line endings and separators make no difference", {
  expected <- asfr_from(clean)
  expect_identical(expected$region[[1]], "S\u00fcd")
  for (encoding in c("CP1252", "UTF-16", "UTF-16BE")) {
    expect_identical(
      read_quietly(read_asfr, text_file(clean, encoding = encoding, eol = "\r")), expected
    )
  }
  semicolons <- chartr(",.", ";,", clean)
  for (lines in list(
    c(paste0("\ufeff", clean[[1]]), clean[-1]), semicolons, c("sep=;", semicolons),
    chartr(";", " ", semicolons),
    gsub(",", "   ", clean), paste0(clean, ",,"), paste0(",", clean), c(rbind(clean, "")),
    c(clean[[1]], "#region,#age,#value", clean[-1]),
    c("\"A title", "on two lines\"", "A 5\" disk", clean),
    c("Updated,45000", "", clean, "", "Source: made up,2020"), paste0("\"", clean, "\"")
  )) {
    expect_identical(asfr_from(lines), expected)
  }
  expect_identical(asfr_from(replace(clean, 2, sub("\u00fc", "u\u0308", clean[[2]]))), expected)
  stray <- text_file(replace(clean, 2, sub("\u00fc", "@", clean[[2]])))
  bytes <- readBin(stray, "raw", 1000L)
  writeBin(replace(bytes, bytes == charToRaw("@"), as.raw(0xfc)), stray)
  expect_identical(read_quietly(read_asfr, stray), expected)
  czech <- text_file(sub("S\u00fcd", "Plze\u0148", clean), encoding = "CP1250")
  expect_identical(read_quietly(read_asfr, czech, encoding = "CP1250")$region[[1]], "Plze\u0148")
})

test_that("a workbook gives its one table, or asks which", {
  skip_if_not_installed("writexl")
  rates <- data.frame(Age = typed_ages, ASFR = typed_rates + 0.125)
  notes <- data.frame(About = c("Made up", "in 2020"))
  file <- writexl::write_xlsx(list(Cover = notes, Data = rates))
  expect_schedules(read_quietly(read_asfr, file), typed_tfr + 0.004375)
  file.copy(writexl::write_xlsx(list(A = rates, B = rates)), file <- tempfile(fileext = ".csv"))
  expect_fertilis_error(read_asfr(file), "sheet", "several sheets.*\"A\" and \"B\"")
  expect_identical(
    read_quietly(read_asfr, file, sheet = "b"), read_quietly(read_asfr, file, sheet = 1)
  )
  expect_fertilis_error(read_asfr(file, sheet = 3), "sheet", "no sheet")
  dated <- data.frame(
    Date = as.Date("2020-07-01"), Age = c("0", "1+"), Population = c(1.234, 5.678)
  )
  expect_schedules(read_quietly(read_population, writexl::write_xlsx(dated)), 6.912, "year")
  expect_identical(
    read_quietly(read_asfr, writexl::write_xlsx(data.frame(clean), col_names = FALSE)),
    asfr_from(clean)
  )
})

test_that("a file with no table by age says so", {
  expect_fertilis_error(asfr_from(""), "empty")
  expect_fertilis_error(asfr_from("age,asfr"), "no_table")
  expect_fertilis_error(asfr_from("age,asfr", paste0(typed_ages, ",NA")), "empty", "missing")
  expect_fertilis_error(asfr_from("a,b", "x,1", "y,2"), "no_ages", "`age`")
})

test_that("text from a file is never run or read as markup", {
  label <- "{stop('run')} {.emph x"
  expect_identical(asfr_from(sub("S\u00fcd", label, clean))$region[[1]], label)
  expect_match(reading_message(read_asfr(rates_file(paste0(label, ",1")))), label, fixed = TRUE)
  mistyped <- text_file(sub("0.08", label, clean))
  expect_one_warning(suppressMessages(read_asfr(mistyped)), "stop\\('run'\\)")
})

test_that("marks of thousands are settled by the whole table, or asked about", {
  read <- function(cells, ...) {
    read_quietly(
      read_population, text_file("Age;Value", paste(c("0", "1", "2+"), cells, sep = ";")), ...
    )$population
  }
  expect_identical(read(c("1.234", "2.345", "1.000.000")), c(1234, 2345, 1e6))
  expect_identical(read(c("1,234", "987", "12,000")), c(1234, 987, 12000))
  expect_identical(read(c("1.234", "2.5", "1'200.5 *")), c(1.234, 2.5, 1200.5))
  expect_fertilis_error(read(c("1.234", "2.345", "3.456")), "decimal", "decimal = ")
  expect_identical(read(c("1.234", "2.345", "3.456"), decimal = ","), c(1234, 2345, 3456))
  mixed <- text_file("Age;Value", "0;1.5", "1;2.5", "2+;3,5")
  expect_one_warning(suppressMessages(read_population(mixed)), "\"3,5\" in row 4")
  expect_identical(read(c("5", "-", "-99"), na = "-99"), c(5, NA, NA))
  expect_identical(read(c("5", "-", "nil"), zero = c("-", "nil")), c(5, 0, 0))
})

test_that("slips in a table are errors, not other numbers", {
  expect_fertilis_error(asfr_from(sub("0.08", "0,08", clean)), "layout", "row 3.*no header")
  expect_fertilis_error(asfr_from(sub("45-49", "45-4g", clean)), "age_label", "row 8.*45-4g")
  expect_fertilis_error(asfr_from(sub("45-49", "", clean)), "age_label", "row 8")
  expect_fertilis_error(
    asfr_from(line_of("id", sub("45-", "4S-", typed_ages)), line_of("a", typed_rates)), "age_label"
  )
  expect_fertilis_error(asfr_from(clean[-4]), "age_gap")
  expect_identical(
    asfr_from(replace(clean, 2, paste0(clean[[2]], ",,TFR,1.755"))), asfr_from(clean)
  )
  expect_fertilis_error(
    asfr_from("Year Age ASFR", "2000 15 0.1", "2000 0.1", "2000 17 0.1"), "layout", "line 3"
  )
  expect_identical(
    asfr_from("age,asfr", "15-19,", "20-24,0.1", "25-29,0.1", "30-34,")$asfr, c(NA, 0.1, 0.1, NA)
  )
})

test_that("the package's own tables come back from write.csv() and write.table()", {
  rates <- fertilis_data("world_2001")[15:70, ]
  people <- as_population(
    data.frame(variant = "low", age = c("0-4", "5-14", "15+"), female = 1:3, male = 4:6)
  )
  table <- life_table(data.frame(id = 7L, age = c(0, 1, 5, 10), mx = c(0.02, 0.002, 0.001, 0.02)))
  cases <- list(list(read_asfr, rates), list(read_population, people), list(read_mortality, table))
  writers <- list(utils::write.csv, utils::write.csv2, utils::write.table)
  for (case in cases) {
    for (i in 0:5) {
      writers[[i %/% 2L + 1L]](case[[2]], file <- tempfile(), row.names = i %% 2L == 0L)
      read <- read_quietly(case[[1]], file)
      expect_equal(
        as.list(read), as.list(case[[2]][setdiff(names(case[[2]]), c("dx", "Tx", "ex"))])
      )
    }
  }
})

test_that("a large file gives what a small one does, footer and all", {
  withr::local_seed(1)
  rates <- random_schedules(500, 15:49)
  rates$asfr <- round(rates$asfr, 6)
  lines <- c(
    "Fertility rates", "code,id,age,asfr", paste("007", rates$id, rates$age, rates$asfr, sep = ",")
  )
  cases <- list(
    text_file(lines), text_file(lines, "", "Source: made up"), text_file(chartr(",", " ", lines)),
    text_file(chartr(",.", ";,", lines))
  )
  for (file in cases) {
    expect_gt(file.size(file), 2^18)
    read <- read_quietly(read_asfr, file)
    expect_equal(as.list(read[names(rates)]), as.list(rates))
    expect_identical(unique(read$code), "007")
  }
  # Rows below a break, or with a slip, far down the file.
  expect_identical(nrow(asfr_from(append(lines, "", 17000))), nrow(rates))
  expect_fertilis_error(asfr_from(replace(lines, 17000, "007,486,37,0,05")), "layout", "row 17000")
})

test_that("random layouts come back as they were written", {
  withr::local_seed(2)
  expect_true(all(replicate(25, round_trips(random_layout()))))
})

test_that("damaged files give a result or a refusal", {
  withr::local_seed(3)
  outcomes <- replicate(30, {
    layout <- random_layout()
    reading_outcome(layout$reader, damaged_copy(layout$file))
  })
  expect_setequal(outcomes, c("result", "refusal"))
})
