test_that("a table of two ages and two orders matches the hand calculation", {
  x <- data.frame(age = 20:21, order = rep(1:2, each = 2), mx = c(0.5, 0.5, 0.1, 0.2))
  # q = 0.4 for first births. Mothers live 200 years at age 20, and 400 + 120 at 21.
  table <- fertility_table(x, radix = 1000)
  expect_named(table, c("age", "order", "women", "births"))
  expect_identical(table$order, rep(1:2, each = 2))
  expect_equal(table$women, c(1000, 600, 0, 400))
  expect_equal(table$births, c(400, 240, 20, 104))

  # Closed, 380 mothers of one reach 21, and live 380 (1 - 1 / 11) + 120 years there.
  second <- 20 + 0.2 * (380 * 10 / 11 + 120)
  expect_equal(sum(fertility_table(x, 1000, last_open = FALSE)$births[3:4]), second)
  summary <- fertility_table_summary(x)
  expect_named(summary, c("order", "patfr", "ppr", "mean_age"))
  expect_equal(summary$patfr, c(0.64, 0.124))
  expect_equal(summary$ppr, c(0.64, second / 640))
  expect_equal(summary$mean_age, 20.5 + c(240 / 640, 104 / 124))
  expect_equal(fertility_table_summary(x, last_open = FALSE)$ppr, summary$ppr)
})

test_that("Sweden's published tables are met from their rates, gaps and all", {
  published <- shared_data("hfd_sweden_fertility_table.csv.gz")
  x <- data.frame(published[c("year", "age", "order")], mx = published$m)
  expect_message(table <- fertility_table(x, 1e4), class = "fertilis_message_missing_as_zero")
  known <- !is.na(published$b)
  expect_within(table$women[known], published$l[known], 1)
  expect_within(table$births[known], published$b[known], 1)
  summary <- suppressMessages(fertility_table_summary(x))
  totals <- rowsum(published$b[known], published$year[known]) / 1e4
  expect_within(rowsum(summary$patfr, summary$year), totals, 0.003)
})

test_that("row order, labels, units, groups and `by` do not matter", {
  set.seed(1)
  x <- conditional_schedules(1:3)
  expected <- fertility_table(x)
  expect_equal(as.vector(rowsum(expected$women, paste(expected$id, expected$age))), rep(1e5, 129))
  mixed <- fertility_table(shuffled(x))
  expect_equal(mixed[order(mixed$id), ], expected, ignore_attr = TRUE)
  labelled <- transform(x, order = factor(order, labels = c(1:3, "4+")), note = age, asfr = 0)
  expect_identical(fertility_table(labelled, by = "id"), expected)
  expect_equal(fertility_table(transform(x, mx = 1000 * mx), per = 1000), expected)
  grouped <- conditional_schedules(age = seq(15, 45, 5))
  single <- transform(conditional_schedules(age = 15:49), mx = rep(grouped$mx, each = 5))
  expect_identical(fertility_table(grouped), fertility_table(single))
})

test_that("missing rates are zero where that is safe, and give NA where it is not", {
  x <- conditional_schedules(1:2)
  edges <- x$age < c(14, 15, 17, 20)[x$order] | x$age >= 45
  expected <- fertility_table_summary(transform(x, mx = replace(mx, edges, 0)))
  gappy <- transform(x, mx = replace(mx, edges, NA))
  expect_message(expect_identical(fertility_table_summary(gappy), expected), "as zero for id = 1")
  expect_message(expect_equal(fertility_table_summary(x[!edges, ]), expected), "as zero")

  holes <- with(x, list(age == 30 & order == 4, age < 25 & order == 2, age > 40, order == 3, TRUE))
  for (hole in holes) {
    y <- transform(x, mx = replace(mx, hole & id == 2, NA))
    result <- expect_one_warning(fertility_table_summary(y), "missing rates .*: id = 2")
    expect_identical(is.na(result$patfr), result$id == 2)
  }
})

test_that("rates and orders that cannot be are explained", {
  x <- conditional_schedules(1:2)
  steep <- transform(x, mx = replace(mx, age == 30 & order == 2 & id == 1, 2.5))
  result <- expect_one_warning(fertility_table(steep), "rate above 2.*id = 1")
  expect_identical(is.na(result$women), result$id == 1)
  expect_fertilis_error(
    fertility_table(x[x$order != 2 | x$id == 1, ]), "orders", "missing birth order 2 for id = 2"
  )
  expect_one_warning(fertility_table(x[x$order < 4 | x$id == 1, ]), "stop at 3 for id = 2")
  first <- expect_silent(fertility_table_summary(x[x$order == 1, ], last_open = FALSE))
  expect_equal(first$patfr, fertility_table_summary(x)$patfr[c(1, 5)])
  expect_fertilis_error(fertility_table(transform(x, order = order - 1)), "orders", "unknown")
  twice <- transform(x, order = c("1", "2", "3", "3+")[order])
  expect_fertilis_error(fertility_table(twice), "orders", "order 3 under two labels")
  expect_fertilis_error(fertility_table(postponed_births()), "columns", "no column mx")
  expect_fertilis_error(fertility_table(india_five_year), "ages")
  expect_fertilis_error(fertility_table(x[c("age", "mx")]), "columns", "order")
  expect_fertilis_error(fertility_table(x, last_open = NA), "argument")
})

test_that("the Human Fertility Database's files go in as they are read", {
  read_hfd <- function(name) suppressMessages(read_asfr(shared_path("files", "hfd", name)))
  expect_message(summary <- fertility_table_summary(read_hfd("DEUTEmi.txt")), "as zero")
  # East Germany's published table for 1986 has 9,005 first births and 17,535 in all.
  patfr <- summary$patfr[summary$year == 1986]
  expect_within(c(patfr[[1]], sum(patfr)), c(0.9005, 1.7535), 2e-4)
  tempo <- expect_one_warning(tempo_adjust(read_hfd("DEUTEasfrRRbo.txt")), "1989 is followed by")
  expect_equal(tempo$year[is.na(tempo$adjusted_tfr)], c(1980, 1989, 2009, 2017))
})
