long <- data.frame(
  place = rep(c("b", "a"), each = 3), age = c(15, 20, 25), asfr = c(1, 2, 3, 4, 5, 6) / 20
)
standard <- list(place = long$place, age = long$age, width = rep(5, 6), asfr = long$asfr)

test_that("long, wide and transposed tables give the same result", {
  wide <- data.frame(
    place = c("b", "a"), "15-19" = c(1, 4) / 20, "20-24" = c(2, 5) / 20, "25-29" = c(3, 6) / 20,
    TFR = c(1.5, 3.75),
    check.names = FALSE
  )
  expect_equal(as.list(as_asfr(long)), standard)
  expect_equal(as.list(as_asfr(wide)), standard)
  expect_equal(as.list(as_asfr(data.frame(wide))), standard)
  grid <- matrix(long$asfr, 3, dimnames = list(c("15-19", "20-24", "25-29"), c("b", "a")))
  expect_equal(as.list(as_asfr(grid)), c(list(id = long$place), standard[-1]))
  years <- as_asfr(data.frame(Age = c(15, 20), "2000" = c(0.1, 0.2), "2001" = c(0.3, 0.4)))
  expect_equal(years$year, c(2000, 2000, 2001, 2001))
  expect_equal(years$asfr, 1:4 / 10)
})

test_that("vectors get their ages from their length or their names", {
  expect_equal(as_asfr(india_five_year)$age, seq(15, 45, 5))
  expect_equal(as_asfr(rep(0.05, 35))$age, 15:49)
  expect_equal(as_asfr(c("25-34" = 0.2, "20-24" = 0.1))$width, c(5, 10))
  expect_fertilis_error(as_asfr(1:6 / 100), "ages", "6 values and no ages")
})

test_that("an open group is as wide as its neighbour", {
  open <- as_asfr(c("under 20" = 0.1, "20-24" = 0.2, "25-34" = 0.1, "35+" = 0.01))
  expect_equal(open$age, c(15, 20, 25, 35))
  expect_equal(open$width, c(5, 5, 10, 10))
  expect_equal(as_asfr(c("12-" = 0, "13" = 0, "14" = 0.1, "15+" = 0))$age, 12:15)
  expect_equal(as_asfr(c("0-14" = 0, "15-19" = 0.1))$age, c(10, 15))
  expect_equal(as_asfr(data.frame(age = c(40, 45), width = c(5, Inf), asfr = 0))$width, c(5, 5))
  expect_equal(as_asfr(c("15" = 0, "18" = 0, "20" = 0, "25" = 0, "30" = 0))$width, c(3, 2, 5, 5, 5))
})

test_that("rates come from counts, from other names and from text", {
  counts <- as_asfr(data.frame(age = c(20, 25), births = c(10, 0), exposure = c(100, 0)))
  expect_named(counts, c("age", "width", "asfr", "births", "exposure"))
  expect_identical(counts$asfr, c(0.1, NA))
  other <- data.frame(alter = c("20", "25"), ziffer = c(" 0.1", "0.2"))
  expect_equal(as_asfr(other, age = "alter", asfr = "ziffer")$asfr, c(0.1, 0.2))
  expect_equal(as_asfr(data.frame(AGE = c(20, 25), Rate = 0.1))$asfr, c(0.1, 0.1))
})

test_that("rates conditional on parity keep their name and stay out of the TFR", {
  conditional <- data.frame(order = rep(1:2, each = 2), age = 20:21, mx = c(0.1, 0.2, 1.2, 0.3))
  expect_equal(expect_silent(as_asfr(conditional))$mx, conditional$mx)
  expect_fertilis_error(schedule_summary(conditional), "columns", "conditional on parity")
})

test_that("each structural fault has an error that names it", {
  expect_fertilis_error(
    as_asfr(transform(long, asfr = replace(asfr, 5, -0.1))), "value", "negative.*-0.1.*20.*\"a\""
  )
  expect_fertilis_error(as_asfr(transform(long, asfr = Inf)), "value", "infinite")
  expect_fertilis_error(as_asfr(fertilis_data("india_2003")[-5, -2]), "age_gap", "age 19")
  expect_fertilis_error(as_asfr(c("15-19" = 0, "25-29" = 0)), "age_gap", "age 20")
  expect_fertilis_error(as_asfr(long[c(1:6, 5), ]), "duplicate_age", "20.*\"a\"")
  expect_fertilis_error(as_asfr(long, by = character()), "duplicate_age", "`by`: place")
  expect_fertilis_error(as_asfr(c("15-19" = 0, "18-24" = 0)), "age_overlap", "15-19 and 18-24")
  expect_fertilis_error(as_asfr(c("15-19" = 0, "15-17" = 0)), "age_overlap")
  expect_fertilis_error(as_asfr(c("15-19" = 0, "young" = 0)), "age_label", "young")
  expect_fertilis_error(as_asfr(transform(long, age = age + 2.5)), "age_label", "17.5")
  expect_fertilis_error(as_asfr(transform(long, age = replace(age, 2, NA))), "age_label", "NA")
  expect_fertilis_error(as_asfr(transform(long, width = 0)), "ages", "width of 0")
  expect_fertilis_error(as_asfr(transform(long, note = 1:6)), "ages", "varies with age")
  expect_fertilis_error(as_asfr(long[0, ]), "empty", "no rows")
  expect_fertilis_error(as_asfr(numeric()), "empty")
  expect_fertilis_error(as_asfr(transform(long, asfr = "n/a")), "type", "n/a")
  expect_fertilis_error(as_asfr(long[1:2]), "columns", "no fertility rates")
  expect_fertilis_error(as_asfr(long[-2]), "columns", "no ages")
  expect_fertilis_error(as_asfr(cbind(long, asfr = 0)), "columns", "more than one")
  expect_fertilis_error(as_asfr("rates.csv"), "type", "data frame")
  mistyped <- data.frame("15-19" = 0, "20-24" = 0, "25-2g" = 0, check.names = FALSE)
  expect_fertilis_error(as_asfr(mistyped), "age_label", "25-2g")
})

test_that("a column for each population is a wide table, with ages in a column or as row names", {
  wide <- data.frame(Kenya = typed_rates / 1000, Niger = typed_rates / 500)
  tables <- list(cbind(age = typed_ages, wide), `rownames<-`(wide, typed_ages))
  for (table in tables) {
    expect_message(summary <- schedule_summary(table), "Kenya and Niger")
    expect_identical(summary$series, c("Kenya", "Niger"))
    expect_equal(summary$tfr, c(1, 2) * typed_tfr)
  }
  with_errors <- data.frame(age = typed_ages, rate = wide$Kenya, se = wide$Kenya / 10)
  expect_fertilis_error(as_asfr(with_errors), "ages", "se of `x` varies")
  expect_fertilis_error(as_asfr(`rownames<-`(wide, as.character(1:7))), "columns", "no ages")
  expect_fertilis_error(as_asfr(cbind(age = typed_ages, code = 404, wide[1])), "columns", "asfr")
})
