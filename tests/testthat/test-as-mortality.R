test_that("counts give rates, and no exposure gives none", {
  counts <- data.frame(age = 0:2, deaths = c(1, 4, 0), population = c(100, 50, 0))
  rates <- as_mortality(counts)
  expect_named(rates, c("age", "width", "mx", "deaths", "exposure"))
  expect_equal(rates$mx, c(0.01, 0.08, NA))
  expect_equal(as_mortality(rates), rates)
})

test_that("only the columns that define a life table are kept", {
  table <- life_table(made_up_mortality())
  expect_named(as_mortality(table), c("sex", "age", "width", "mx", "qx", "ax", "lx", "Lx"))
  expect_named(as_mortality(data.frame(age = 0:1, nLx = 2:1)), c("age", "width", "Lx"))
  expect_equal(as_mortality(data.frame(x = 0:1, m = 1:2 / 10), age = "x", mx = "m")$mx, 1:2 / 10)
  expect_equal(as_mortality(data.frame(age = 0:1, Dx = 1:2, Ex = 10))$mx, 1:2 / 10)
  expect_named(as_mortality(data.frame(age = 0:1, l_x = 2:1, px = 1:0)), c("age", "width", "lx"))
  wide <- data.frame(age = 0:1, Female = c(0.1, 0.2), Male = c(0.3, 0.4))
  expect_equal(as_mortality(wide)$mx, 1:4 / 10)
})

test_that("impossible mortality is refused, and rates per 1,000 are questioned", {
  table <- function(...) data.frame(age = c(0, 1, 5), ...)
  expect_fertilis_error(as_mortality(table(ax = 0.5)), "columns", "no mortality")
  expect_fertilis_error(as_mortality(table(qx = c(0.1, 1.2, 1))), "value", "1.2 at age 1")
  expect_fertilis_error(as_mortality(table(lx = c(9, 8, 10))), "value", "lx: 10 at age 5")
  expect_fertilis_error(as_mortality(table(mx = 0.1, ax = 2)), "value", "ax: 2 at age 0")
  expect_one_warning(as_mortality(table(mx = c(35, 2, 20))), "per 1,000")
  expect_silent(as_mortality(data.frame(age = 107:109, mx = c(0.9, 6, 1))))
})

test_that("a column that holds another part of the life table is renamed or questioned", {
  table <- function(...) data.frame(age = 0:3, ...)
  expect_message(french <- as_mortality(table(Lx = c(1e5, 99600, 99570, 99550))), "read as")
  expect_named(french, c("age", "width", "lx"))
  expect_named(as_mortality(table(Lx = c(99650, 99580, 99560, 7e6))), c("age", "width", "Lx"))
  expect_one_warning(as_mortality(table(mx = c(0.1, 0.2, 0.5, 1))), "chances of dying")
  expect_one_warning(as_mortality(table(mx = c(1, 0.9, 0.8, 0.5))), "survivors")
  expect_fertilis_error(as_mortality(table(qx = c(40, 3, 2, 1000))), "units", "per 1,000")
})
