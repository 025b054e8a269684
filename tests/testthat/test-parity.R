india <- fertilis_data("india_2003")

test_that("a two-year table matches a hand calculation", {
  table <- parity_table(c("20" = 0.5, "21" = 0.2), max_parity = 2, radix = 100, end_age = 22)
  expect_equal(table$age, c(20, 21, 20, 21))
  expect_identical(table$order, c(1L, 1L, 2L, 2L))
  expect_equal(table$women, c(100, 50, 0, 50))
  expect_equal(table$births, c(50, 10, 0, 10))
})

test_that("Table A.2 is met, with the intervals that its own columns imply", {
  births <- parity_table(india)$births
  expect_within(round(births), fertilis_data("nrlt_a2")[paste0("order", 1:6)], 5)
  expect_within(births, 1e5 * reference_births(india$asfr, 6), 1e-9)
  progression <- parity_progression(india)
  expect_within(progression$ppr, c(0.958, 0.849, 0.710, 0.580, 0.473, 0.389), 5e-4)
  expect_within(progression$cbi[-1], c(3.976, 2.943, 2.289, 1.829, 1.501), 5e-4)
  expect_identical(progression$cbi[1], NA_real_)
})

test_that("births of all orders add up to the TFR, and no woman is lost", {
  withr::local_seed(5)
  rates <- random_schedules(50)
  progression <- parity_progression(rates, max_parity = 36, radix = 10)
  tfr <- 5 * rowsum(rates$asfr, rates$id)
  expect_within(rowsum(progression$births, progression$id), 10 * tfr, 1e-10)
  table <- parity_table(rates, max_parity = 36, radix = 10)
  expect_within(rowsum(table$women, paste(table$id, table$age)), 10, 1e-12)
})

test_that("an order that no woman reaches has no ratio or age", {
  progression <- parity_progression(c("20" = 0.5, "21" = 0.2), max_parity = 4, end_age = 22)
  expect_equal(progression$ppr, c(0.6, 1 / 6, 0, NA))
  expect_equal(progression$mean_age, c(20.5 + 1 / 6, 21.5, NA, NA))
})

test_that("rates by order cannot be given orders again", {
  by_order <- data.frame(order = 1, india)
  expect_fertilis_error(parity_table(by_order), "columns", "key order")
  expect_fertilis_error(parity_table(india, max_parity = 0), "argument", "max_parity")
})
