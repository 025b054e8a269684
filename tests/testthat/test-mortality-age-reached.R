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
