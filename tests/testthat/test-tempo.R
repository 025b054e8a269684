test_that("steady postponement is undone exactly", {
  result <- expect_silent(tempo_adjust(postponed_births()))
  expect_named(result, c("year", "tfr", "adjusted_tfr"))
  expect_identical(result$year, 2001:2005)
  expect_equal(result$tfr, rep(1.7, 5))
  expect_equal(result$adjusted_tfr, c(NA, 2, 2, 2, NA))
  orders <- subset(tempo_adjust(postponed_births(), by_order = TRUE), year == 2002)
  expect_identical(orders$order, 1:2)
  expect_within(orders[c("tfr", "adjusted_tfr", "mean_age")], c(0.8, 0.9, 1, 1, 29.2, 31.1), 1e-8)
})

test_that("Sweden's published adjusted TFR is met", {
  x <- shared_data("hfd_sweden_asfr_by_order.csv.gz")
  expect_message(result <- tempo_adjust(x), class = "fertilis_message_missing_as_zero")
  published <- subset(shared_data("hfd_sweden_adjusted_tfr.csv"), order == "all" & year <= 2015)
  expect_within(result$adjusted_tfr[match(published$year, result$year)], published$adjtfr, 0.01)
})

test_that("series are kept apart, whatever the row order and the type of year", {
  set.seed(1)
  x <- rbind(cbind(postponed_births(), id = "a"), cbind(postponed_births(2006:2008), id = "b"))
  result <- tempo_adjust(transform(shuffled(x), year = factor(year), note = age), by = "id")
  expect_named(result, c("id", "year", "tfr", "adjusted_tfr"))
  expect_equal(result$adjusted_tfr[order(result$id)], c(NA, 2, 2, 2, NA, NA, 2, NA))
})

test_that("years that are not consecutive get a message", {
  gap <- postponed_births(c(2001:2003, 2005:2007))
  result <- expect_one_warning(tempo_adjust(gap), "not consecutive: 2003 is followed by 2005")
  expect_equal(result$adjusted_tfr, c(NA, 2, NA, NA, 2, NA))
  short <- rbind(cbind(postponed_births(), id = 1), cbind(postponed_births(2001), id = 2))
  expect_one_warning(tempo_adjust(short), "No three years are consecutive for id = 2")
  expect_fertilis_error(tempo_adjust(postponed_births(c(2000, 2005, 2010))), "year", "consecutive")
  expect_fertilis_error(tempo_adjust(transform(gap, year = paste0("y", year))), "year", "y2001")
  expect_fertilis_error(tempo_adjust(india_five_year), "columns", "year")
})

test_that("missing orders and rates, and runaway mean ages, are explained", {
  x <- postponed_births(2001:2007)
  lacking <- x[x$order == 1 | x$year != 2003, ]
  expect_fertilis_error(tempo_adjust(lacking), "orders", "missing birth order 2 for year = 2003")
  hole <- transform(x, asfr = replace(asfr, age == 30 & year == 2003, NA))
  result <- expect_one_warning(tempo_adjust(hole), "missing rates .*year = 2003")
  expect_equal(result$adjusted_tfr, c(NA, NA, NA, NA, 2, 2, NA))
  expect_identical(is.na(result$tfr), result$year == 2003)
  leap <- transform(x, age = age + 3 * (year == 2007))
  result <- expect_one_warning(tempo_adjust(leap), "rises by a year or more.*year = 2006")
  expect_equal(result$tfr[[6]], 1.7)
  expect_identical(result$adjusted_tfr[[6]], NA_real_)
  unused <- rbind(x, transform(x[x$order == 1, ], order = 3, asfr = 0))
  expect_equal(tempo_adjust(unused), tempo_adjust(x))
})

test_that("old ages missing in one year are not taken for a change of timing", {
  x <- transform(postponed_births(2001:2003), asfr = ifelse(order == 1, 0.02, 0.01))
  x$asfr[x$year == 2003 & x$age >= 45] <- NA
  result <- suppressMessages(tempo_adjust(x))
  expect_equal(result$adjusted_tfr[[2]], 43 * 0.03)
})
