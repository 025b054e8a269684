# The chances of dying within a calendar year that a life table's person-years imply.
by_age_reached_of <- function(table) {
  lived <- matrix(table$Lx / 1e5, ncol = 2L)
  open <- nrow(lived)
  qx <- 1 - lived / rbind(1, lived[-open, ])
  qx[open, ] <- 1 - lived[open, ] / colSums(lived[open - 0:1, ])
  data.frame(sex = table$sex, age_reached = table$age, qx = c(qx))
}

test_that("chances by age reached are kept at the door, and converted for a life table", {
  table <- life_table(made_up_mortality(0:100))
  reached <- by_age_reached_of(table)
  kept <- expect_silent(as_mortality(reached))
  expect_named(kept, c("sex", "age_reached", "width", "qx"))
  expect_equal(kept$qx, reached$qx)
  expect_message(converted <- life_table(kept), class = "fertilis_message_age_reached")
  expect_equal(converted$Lx, table$Lx)
  expect_equal(converted$ex[table$age == 0], table$ex[table$age == 0])
  expect_within((converted$mx / table$mx)[table$age %in% c(0, 10:95)], 1, 0.02)
})

test_that("rates by age reached become chances, and other tables are refused", {
  rates <- data.frame(age_reached = 0:2, mx = c(0.008, 0.001, 0.1))
  expect_equal(as_mortality(rates)$qx, 1 - exp(-c(0.004, 0.001, 0.1)))
  expect_fertilis_error(as_mortality(data.frame(age_reached = 0:2, lx = 3:1)), "columns", "exact")
  expect_fertilis_error(
    as_mortality(data.frame(age_reached = c(0, 5, 10), qx = 0.1)), "ages", "5 years wide"
  )
})

test_that("a projection extends chances that stop short, and questions impossible ones", {
  whole <- data.frame(age_reached = 0:110, qx = 1 - exp(-kannisto_rate(0:110)))
  people <- data.frame(year = 2020, sex = "female", age = 0:110, population = 1000)
  births <- data.frame(age_reached = 15:49, asfr = 0.05)
  project <- function(chances) project_population(people, births, chances, to = 2030)
  expected <- expect_silent(project(whole))
  expect_message(closed <- project(cbind(whole[1:90, ], width = 1)), "Kannisto")
  expect_equal(closed, expected)
  expect_message(blank <- project(transform(whole, qx = replace(qx, 91:111, NA))), "Kannisto")
  expect_equal(blank, expected)
  expect_one_warning(project(transform(whole, qx = qx / 100)), "No population lives so long")
})
