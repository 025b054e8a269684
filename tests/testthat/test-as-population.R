test_that("wide, labelled and shuffled populations give one long table", {
  wide <- data.frame(age = c("5-9", "10+", "0-4"), Females = c(2, 3, 1), Males = c(5, 6, 4))
  long <- as_population(wide)
  expect_named(long, c("sex", "age", "width", "population"))
  expect_equal(long$sex, rep(c("female", "male"), each = 3))
  expect_equal(long$width, rep(c(5, 5, Inf), 2))
  expect_equal(long$population, 1:6)
  expect_equal(as_population(c("0" = 1, "5" = 2, "10" = 3))$population, 1:3)
  named <- data.frame(Alter = c(0, 5), koen = "F", n = 1:2, note = c("a", "b"))
  read <- as_population(named, age = "Alter", sex = "koen", population = "n", by = character())
  expect_named(read, c("sex", "age", "width", "population"))
})

test_that("sex labels are made standard, and a factor stays a factor", {
  x <- data.frame(sex = rep(c("Women", " M", "Both sexes"), each = 2), age = c(0, 5), pop = 1)
  expect_equal(unique(as_population(x)$sex), c("female", "male", "total"))
  x$sex <- factor(x$sex, c(" M", "Women", "Both sexes"))
  expect_equal(levels(as_population(x)$sex), c("male", "female", "total"))
  csv <- utils::read.csv(text = "sex,age,population\nF,0,1\nF,5,2")
  expect_equal(as_population(csv)$sex, c("female", "female"))
})

test_that("bad populations are refused", {
  x <- data.frame(age = c(0, 5), population = c(1, -2))
  expect_fertilis_error(as_population(x), "value", "negative population: -2 at age 5")
  expect_fertilis_error(as_population(data.frame(age = 0:1, n = 1)), "columns", "no column")
  expect_fertilis_error(as_population(cbind(x, sex = 1)), "sex", "unknown sex")
  expect_fertilis_error(as_population(x, agee = "a"), "argument")
})

test_that("the sexes may head columns in any of their usual spellings", {
  for (names in list(c("F", "M"), c("women", "men"), c("Females", "Males"))) {
    people <- as_population(stats::setNames(data.frame(0:2, 1:3, 4:6), c("age", names)))
    expect_identical(people$sex, rep(c("female", "male"), each = 3))
    expect_equal(people$population, 1:6)
  }
})

test_that("percentages are not counts in silence", {
  shares <- data.frame(age = c(0, 15, 30), Females = c(9.5, 30.2, 11.1), Males = c(10, 30.2, 9))
  expect_one_warning(as_population(shares), "percentages")
  expect_silent(as_population(data.frame(age = c(0, 15, 30), population = c(20, 50, 30))))
})

test_that("a population by age reached is dated by whether anyone reaches 0", {
  december <- data.frame(age_reached = 0:3, population = c(5, 6, 7, 8))
  expect_message(people <- as_population(december), "31 December")
  expect_equal(people$age, 0:3)
  expect_message(people <- as_population(transform(december, population = 0:3)), "1 January")
  expect_equal(as.list(people), list(age = 0:2, width = c(1, 1, Inf), population = 1:3))
})

test_that("the sexes are not lost beside their total, or under another name", {
  wide <- data.frame(age = 0:1, male = 1:2, female = 3:4, population = c(4, 6))
  expect_equal(as_population(wide)$sex, rep(c("male", "female", "total"), each = 2))
  long <- data.frame(age = 0:1, Gender = rep(c("M", "F"), each = 2), population = 500)
  expect_one_warning(as_population(long), "sex = \"Gender\"")
  expect_silent(as_population(long, sex = "Gender"))
  prefixed <- data.frame(age = 0:1, pop_m = 1:2, pop_f = 3:4)
  expect_one_warning(suppressMessages(as_population(prefixed)), "female and male")
})
