ages <- c("0", "1-4", "5-9", "10+")
mx <- c(0.02, 0.002, 0.001, 0.02)

test_that("life table columns are known by symbol or by name", {
  table <- life_table(data.frame(age = ages, mx))
  body <- do.call(
    paste, c(list(ages), table[c("mx", "qx", "lx", "dx", "Lx", "Tx", "ex")], sep = ";")
  )
  for (header in c(
    "x;nmx;nqx;lx;ndx;nLx;Tx;ex", "AGE;MX;QX;LX;DX;LX;TX;EX", "age;m;q;l;d;L;T;e",
    paste0(
      "Age (x);Central death rate m(x,n);Probability of dying q(x,n);",
      "Number of survivors l(x);Number of deaths d(x,n);Number of person-years lived L(x,n);",
      "Person-years lived T(x);Expectation of life e(x)"
    )
  )) {
    x <- mortality_from(header, body)
    expect_named(x, c("age", "width", "mx", "qx", "lx", "Lx"))
    expect_equal(as.list(x), as.list(table[names(x)]))
  }
})

test_that("measures in rows become columns", {
  measures <- rep(c("DEATHRATE", "PROBDEATH", "LIFEXP", "PROBSURV"), each = 4)
  x <- mortality_from(
    "freq,indic_de,sex,age,geo\\TIME_PERIOD\t2020 \t2021 ",
    paste0("A,", measures, ",F,Y", ages, ",XX\t", c(mx, 2 * mx, 80:77, 1 - mx), "\t:")
  )
  expect_named(x, c("sex", "geo", "year", "age", "width", "mx", "qx"))
  expect_equal(x$qx, 2 * mx)
  elements <- rep(
    c(
      "Death probability between age x and x+1 (qx)",
      "Margin of error of the death probability (m.e.(qx))", "Number of survivors at age x (lx)"
    ),
    each = 4
  )
  x <- mortality_from(
    "REF_DATE,Age group,Element,VALUE",
    paste("2018/2020", ages, elements, c(mx, mx / 9, 1000:997), sep = ",")
  )
  expect_equal(as.list(x[c("year", "qx", "lx")]), list(year = rep(2018, 4), qx = mx, lx = 1000:997))
})

test_that("rates per 1,000 or 100,000 are converted if stated, and refused if not", {
  expect_equal(
    mortality_from("Deaths per 1,000 population", "Age,2020", paste(ages, 1000 * mx, sep = ","))$mx,
    mx
  )
  x <- mortality_from(
    "\u00c2ge;Quotient de mortalit\u00e9 pour 100 000;Survie pour 100 000",
    paste(ages, 1e5 * mx, 1e5 - 0:3, sep = ";")
  )
  expect_equal(as.list(x[c("qx", "lx")]), list(qx = mx, lx = 1e5 - 0:3))
  file <- text_file("Age,Death rate", paste(ages, 1000 * mx, sep = ","))
  expect_fertilis_error(read_mortality(file), "units", "per = 1000")
  expect_equal(read_quietly(read_mortality, file, per = 1000)$mx, mx)
})

test_that("deaths need an exposure", {
  rows <- paste(ages, 5000 * mx, sep = ",")
  expect_equal(mortality_from("Age,Deaths,Population", paste0(rows, ",5000"))$mx, mx)
  deaths <- text_file("Utopia, Deaths (period 5x1)", "Age,Total", rows)
  expect_fertilis_error(read_mortality(deaths), "measure", "exposure")
  expect_equal(
    read_quietly(read_mortality, deaths, exposure = data.frame(age = ages, population = 5000))$mx,
    mx
  )
})

test_that("unnamed values are death rates only if they can be", {
  expect_match(
    reading_message(read_mortality(text_file("Age,2020", paste(ages, mx, sep = ",")))),
    "taken as death rates"
  )
  chances <- text_file("Age,2020", paste(ages, c(mx[-4], 1), sep = ","))
  expect_match(reading_message(read_mortality(chances)), "by their numbers as qx")
  expect_equal(read_quietly(read_mortality, chances)$qx, c(mx[-4], 1))
  expect_fertilis_error(
    mortality_from("Life expectancy", "Age,2020", paste(ages, 80:77, sep = ",")), "measure"
  )
  expect_fertilis_error(
    mortality_from("Death rates and survivors", "Age,2020", paste(ages, mx, sep = ",")), "measure",
    "which"
  )
})

test_that("unnamed chances of dying in five-year groups are questioned, and rates are not", {
  age <- c(0, 1, seq(5, 90, 5))
  rate <- c(0.005, 0.0002 + 0.00003 * exp(0.095 * (age[-1L] + 2.5)))
  chance <- 1 - exp(-rate * c(diff(age), 5))
  expect_equal(mortality_from("Age,2020", rows_of(age, rate))$mx, rate)
  chances <- text_file("Age,2020", rows_of(age, chance))
  expect_warning(
    suppressMessages(read_mortality(chances)), "chances of dying", class = "fertilis_warning"
  )
  expect_equal(read_quietly(read_mortality, chances, measure = "qx")$qx, chance)
  expect_equal(read_quietly(read_mortality, chances, measure = "mx")$mx, chance)
})

test_that("ages sorted as text, missing last ages and a closed last age reach life_table()", {
  x <- mortality_from("age,mx", "0-4,0.01", "10-14,0.002", "15+,0.03", "5-9,0")
  expect_identical(x$mx, c(0.01, 0, 0.002, 0.03))
  x <- mortality_from(
    "Age  Female", sprintf("%-5s %s", c(107:109, "110+"), c("0.6", "0.7", ".", "."))
  )
  expect_identical(x$mx, c(0.6, 0.7, NA, NA))
  expect_message(life_table(x), "extrapolated")
  expect_identical(mortality_from("age,qx", paste0(98:100, ",0.3"))$width, c(1, 1, 1))
})

test_that("a first value that has lost its age is an error, but a year or a unit there is none", {
  rows <- paste(c(1, 5, 10, 15), c(0.002, 0.001, 0.001, 0.002), sep = ",")
  expect_fertilis_error(read_mortality(text_file("age,mx", ",0.03", rows)), "age_label", "row 2")
  expect_identical(mortality_from("age,mx", ",2020", rows)$age, c(1, 5, 10, 15))
  people <- population_from("age,population", ",000", "0,12", "5,11", "10,13")
  expect_equal(people$population, c(12000, 11000, 13000))
})
