# Layouts of the kind that offices publish, with made-up numbers.

test_that("a heading may hold an age among other words, in any script", {
  low <- seq(0, 70, 10)
  range <- function(closed, open) c(sprintf(closed, low[-8], low[-8] + 9), open)
  korean <- range("%d~%d\uc138", "70\uc138 \uc774\uc0c1")
  japanese <- range("%d-%d\u6b73", "70\u6b73\u4ee5\u4e0a")
  coded <- range("Age_yr_%d_%d", "Age_yr_70_ov")
  headers <- list(
    paste0("2023\ub14412\uc6d4_", rep(c("\ub0a8", "\uc5ec"), each = 8), "_", korean),
    paste0(japanese, "\u306e", rep(c("\u7537\u6027", "\u5973\u6027"), each = 8)),
    paste0(coded, rep(c("_M", "_F"), each = 8)),
    paste0(rep(c("men", "women"), each = 8), ";", decades, ";2023")
  )
  for (header in headers) {
    x <- population_from(line_of("town", dQuote(header, FALSE)), line_of("Aby", men, women))
    expect_equal(x$age, rep(low, 2))
    expect_equal(sums_by(x, "sex"), c(female = 4080, male = 4000))
  }
  header <- dQuote(paste0(typed_ages, ";2021"), FALSE)
  x <- asfr_from(line_of("town", header), line_of("Aby", typed_rates))
  expect_schedules(x, typed_tfr, c("town", "year"))
  joined <- paste0("AGE", c("04", "59", "1014", "15PLUS"), "_TOT")
  x <- population_from(line_of("town", joined), line_of("Aby", men[1:4]))
  expect_equal(x$width, c(5, 5, 5, Inf))
})

test_that("a column named for age is no column of ages where they run across", {
  header <- paste0("ASFR_", seq(15, 45, 5))
  x <- asfr_from(line_of("group", header), rows_of(0:1, line_of(typed_rates / 1000)))
  expect_schedules(x, rep(typed_tfr, 2), "group")
  header <- paste("Age", c("0", "1-9", decades[-1], "unknown"))
  x <- population_from(line_of("Year", header), line_of(2020, 90, men, 3))
  expect_schedules(x, 4090, "year")
  expect_equal(x$age[1:3], c(0, 1, 10))
})

test_that("a first row of totals is no header", {
  x <- asfr_from("Age,2021,2022", "TFR,1755,1755", rows_of(typed_ages, typed_rates, typed_rates))
  expect_schedules(x, rep(typed_tfr, 2), "year")
  x <- population_from("Sex,Age,2020", "Men,\"Age, total\",4000", rows_of("Men", decades, men))
  expect_schedules(x, 4000, c("sex", "year"))
})

test_that("infants may stand beside a group that includes them", {
  x <- population_from("Age,People", "Under 1 year,90", rows_of(decades, men))
  expect_equal(x$population, men)
})

test_that("broad groups below the table may repeat a narrow one, but not contradict it", {
  rows <- c("Age,People", rows_of(decades, men), "0-19,1500")
  expect_equal(population_from(rows, "0-9,800")$population, men)
  expect_fertilis_error(population_from(rows, "0-9,801"), "duplicate_age")
})

test_that("a footnote may be glued to an age, and a subtotal may name its ages", {
  x <- asfr_from("Age,Rate", rows_of(c("15-191)", typed_ages[-1]), typed_rates))
  expect_schedules(x, typed_tfr)
  subtotal <- "\u0438\u0442\u043e\u0433\u043e \u043e\u0442 0 \u0434\u043e 19 \u043b\u0435\u0442:"
  rows <- append(rows_of(decades, men), rows_of(subtotal, 1500), 2L)
  expect_equal(population_from("Age,People", rows)$population, men)
})

test_that("the end of a group may be where the next begins", {
  low <- seq(15, 45, 5)
  for (end in list(low + 4, low + 5)) {
    expect_schedules(asfr_from("StartAge,EndAge,ASFR", rows_of(low, end, typed_rates)), typed_tfr)
  }
})

test_that("a year may leave out the century or the era of the one before", {
  x <- asfr_from(line_of("Year", typed_ages), rows_of(c(1980, 95, "05"), line_of(typed_rates)))
  expect_equal(unique(x$year), c(1980, 1995, 2005))
  rows <- rows_of(typed_ages, typed_rates, typed_rates, typed_rates)
  x <- asfr_from("Age,\u5e73\u62107\u5e74,17\u5e74,\u4ee4\u548c2\u5e74", rows)
  expect_equal(unique(x$year), c(1995, 2005, 2020))
})

test_that("a comment may name the columns", {
  x <- population_from("# age, male, female", "", sprintf("%-7s %5d %5d", decades, men, women))
  expect_equal(sums_by(x, "sex"), c(female = 4080, male = 4000))
})

test_that("a code that is the same at every age is no population", {
  x <- population_from("age,zone,n", rows_of(decades, rep(7:8, each = 8), c(men, women)))
  expect_equal(sums_by(x, "zone"), c("7" = 4000, "8" = 4080))
})

test_that("the numbers of age groups do not pass for ages", {
  expect_fertilis_error(
    population_from("AGE,POP", rows_of(0:8, c(4000, men))), "age_label", "sum of the others"
  )
  file <- text_file("AGEGRP,POP", rows_of(1:8, men))
  expect_one_warning(suppressMessages(read_population(file)), "numbers of age groups")
  x <- read_quietly(read_population, file, labels = stats::setNames(decades, 1:8))
  expect_equal(x$age, seq(0, 70, 10))
})

test_that("fractions under a title of births are rates, and whole numbers are not", {
  x <- asfr_from("Live births", "Age,2020", rows_of(typed_ages, typed_rates + 0.5))
  expect_schedules(x, typed_tfr + 7 * 5 * 0.0005, "year")
  expect_fertilis_error(
    asfr_from("Live births", "Age,2020", rows_of(typed_ages, typed_rates)), "measure"
  )
})

test_that("with women aged 15 to 49 alone, other births count in the nearest group", {
  at_risk <- data.frame(age = seq(15, 45, 5), width = 5, population = 1000)
  ages <- c("under 15", typed_ages, "50+")
  file <- text_file("Age,Value", rows_of(ages, c(2, typed_rates, 3)))
  said <- reading_message(x <- read_asfr(file, exposure = at_risk))
  expect_match(said, "nearest group")
  expect_equal(x$asfr, (typed_rates + c(2, 0, 0, 0, 0, 0, 3)) / 1000)
})

test_that("the columns of a life table are known by their numbers", {
  lx <- c(100000, 90000, 72000, 36000, 18000)
  qx <- c(0.1, 0.2, 0.5, 0.5, 1)
  rows <- rows_of(c(0:3, "4+"), lx * qx, 1000 * qx, lx)
  for (header in list(NULL, "Age,foo,bar,baz")) {
    x <- mortality_from(header, rows)
    expect_equal(x$qx, qx)
    expect_equal(x$lx, lx)
  }
})

test_that("a code beside the name of the measure stays a key", {
  rows <- rows_of(11, "Fertility rate", typed_ages, typed_rates)
  x <- asfr_from("MEASURE,Measure,Age,Value", rows)
  expect_schedules(x, typed_tfr, "measure")
})

test_that("a word of one language does not cost a column in another", {
  pairs <- list(
    c("Nam", "N\u1eef"), c("Homes", "Dones"), c("Gutter", "Jenter"), c("Any", "Some"),
    c("DOB", "EV"), c("Fro", "To")
  )
  for (pair in pairs) {
    x <- population_from(line_of("Age", pair), rows_of(decades, men, women))
    expect_equal(unname(sums_by(x, "series")[pair]), c(4000, 4080))
  }
})

test_that("any mixture of age labels gives a result or a refusal", {
  labels <- c(
    "0", "1", "under 1", "under 5", "0-4", "1-4", "0-5", "5-9", "5-10", "5 and under", "10-14",
    "10-15", "10", "10+", "15+", "over 15", "15-", "0-14", "0-0", "Total", "unknown", "-"
  )
  withr::local_seed(7)
  outcomes <- replicate(40L, {
    ages <- sample(labels, sample(3:9, 1L))
    file <- text_file("age,population", rows_of(ages, sample(900, length(ages))))
    reading_outcome(read_population, file)
  })
  expect_setequal(outcomes, c("result", "refusal"))
})
