india <- fertilis_data("india_2003")

test_that("a two-year table matches a hand calculation", {
  table <- nrlt(c("20" = 0.5, "21" = 0.2), radix = 100, end_age = 22)
  expect_equal(table$childless, c(100, 50))
  expect_equal(table$first_births, c(50, 10))
  expect_equal(table$last_births, c(40, 20))
  expect_equal(table$years_childless, c(1.2, 0.9))
  expect_equal(table$years_mother, c(0.8, 0.1))
})

test_that("Table A.1 is met to its rounding", {
  printed <- fertilis_data("nrlt_a1")
  table <- nrlt(india)
  counts <- table[c("childless", "first_births", "last_births")]
  expect_within(counts, printed[c("cl", "nfb", "nlb")], 0.51)
  well_printed <- printed$age != 29
  expect_within(table$years_childless[well_printed], printed$ecl[well_printed], 0.0051)

  summary <- nrlt_summary(india)
  expect_within(summary[c("tfr", "icb")], c(2.930, 0.112), 5e-4)
  expect_within(summary$upwnr, 0.04216, 5e-6)
  ages <- summary[c("mean_age", "years_mother", "afb", "alb")]
  expect_within(ages, c(27.27, 26.09, 22.76, 32.29), 0.005)
})

test_that("the paper's interpolation changes the TFR and the default keeps it", {
  expect_within(nrlt_summary(india_five_year, graduation = "linear")$tfr, 2.89552, 1e-12)
  world <- fertilis_data("world_2001")
  expect_within(nrlt_summary(world)$tfr, 5 * colSums(matrix(world$asfr, 7)), 1e-12)
})

test_that("every HFD schedule agrees with the plain R reference, shuffled or not", {
  hfd <- shared_data("hfd_asfr.csv.gz")
  rates <- matrix(hfd$asfr, 44)
  folded <- rbind(rates[1:37, ], colSums(rates[38:44, ]))
  summary <- nrlt_summary(hfd)
  expect_equal(nrow(summary), 1777L)
  expect_within(summary[-(1:2)], t(apply(folded, 2, reference_nrlt_summary, 12)), 1e-12)

  withr::local_seed(1)
  again <- nrlt_summary(shuffled(hfd))
  again <- again[match(paste(summary$code, summary$year), paste(again$code, again$year)), ]
  expect_identical(as.list(again), as.list(summary))
})

test_that("every UN schedule agrees with the plain R reference", {
  un <- shared_data("wpp2024_asfr.csv.gz")
  expected <- apply(matrix(un$asfr, 7), 2, function(f) reference_nrlt_summary(reference_linear(f)))
  withr::local_seed(2)
  summary <- nrlt_summary(shuffled(un), graduation = "linear")
  position <- match(
    unique(paste(un$country_code, un$year)), paste(summary$country_code, summary$year)
  )
  expect_equal(nrow(summary), 7080L)
  expect_within(summary[position, -(1:2)], t(expected), 1e-12)
})

test_that("the table agrees with the reference, and mothers are counted once each way", {
  withr::local_seed(3)
  rates <- random_schedules(40, 15:49)
  table <- nrlt(rates, radix = 1)
  expected <- do.call(rbind, lapply(split(rates$asfr, rates$id), function(f) {
    as.data.frame(reference_nrlt(f))
  }))
  expect_within(table[names(expected)], expected, 1e-11)
  mothers <- 1 - nrlt_summary(rates)$upwnr
  expect_within(rowsum(table$first_births, table$id), mothers, 1e-13)
  expect_within(rowsum(table$last_births, table$id), mothers, 1e-13)
})

test_that("a result depends on neither row order, other schedules nor threads", {
  withr::local_seed(4)
  rates <- rbind(random_schedules(3000), transform(random_schedules(5, 12:54), id = id + 3000L))
  together <- nrlt_summary(rates)
  mixed <- nrlt_summary(shuffled(rates))
  expect_identical(as.list(mixed[order(mixed$id), ]), as.list(together))
  for (id in c(1, 2999, 3003)) {
    expect_identical(as.list(nrlt_summary(rates[rates$id == id, ])), as.list(together[id, ]))
  }
  expect_identical(withr::with_options(list(fertilis.threads = 1), nrlt_summary(rates)), together)
})

test_that("later births count at the last age, and a short schedule is announced", {
  table <- nrlt(india, end_age = 45)
  expect_equal(range(table$age), c(15, 44))
  expect_equal(table$asfr[30], sum(india$asfr[30:35]))
  expect_message(longer <- nrlt(india, end_age = 52), class = "fertilis_message_short_schedule")
  expect_equal(longer$asfr, c(india$asfr, 0, 0))
  expect_fertilis_error(nrlt(india, end_age = 15), "argument", "start at age 15")
  expect_true(is.na(expect_one_warning(nrlt_summary(india, end_age = 20), "above 1")$tfr))
})

test_that("one missing rate spoils its own schedule alone, with one warning", {
  world <- fertilis_data("world_2001")
  whole <- nrlt_summary(world)
  world$asfr[10] <- NA
  summary <- expect_one_warning(nrlt_summary(world), "1 of 88 schedules.*Mauritius")
  expect_true(all(is.na(summary[2, -(1:2)])))
  expect_identical(summary[-2, ], whole[-2, ])
  table <- expect_one_warning(nrlt(world), "missing")
  expect_equal(is.na(table$childless), table$country == "Mauritius")
  expect_equal(table$age, rep(15:49, 88))
})

test_that("no births, and certain births, are handled", {
  none <- expect_silent(nrlt_summary(rep(0, 7)))
  expect_equal(c(none$tfr, none$upwnr, none$years_mother), c(0, 1, 0))
  expect_identical(none$afb, NA_real_)
  certain <- nrlt(c("20" = 1, "21" = 0.5), radix = 1, end_age = 22)
  expect_equal(certain$years_childless, c(0.5, 0.75))
})

test_that("wrong arguments are named", {
  expect_fertilis_error(nrlt(india, radix = 0), "argument", "radix.*above 0")
  expect_fertilis_error(nrlt(india, end_age = 49.5), "argument", "end_age.*whole")
  expect_fertilis_error(nrlt_summary(india, graduation = "cubic"), "argument", "linear")
  expect_fertilis_error(nrlt_summary(india, metod = "linear"), "argument", "metod")
})

test_that("a life table can be read again as rates", {
  expect_equal(nrlt_summary(nrlt(india)), nrlt_summary(india))
})
