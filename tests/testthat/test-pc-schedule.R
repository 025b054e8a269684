world <- fertilis_data("world_2001")
shares <- schedule_summary(world)
kept <- c("tfr", "p1", "p3")

schedules_for <- function(wanted, ...) {
  pc_schedule(wanted$tfr, wanted$p1, wanted$p3, ...)
}

test_that("India 1971 gives the printed rates", {
  rates <- expect_silent(schedules_for(schedule_summary(fertilis_data("india_1971"))))
  expect_named(rates, c("age", "width", "asfr"))
  expect_within(1000 * rates$asfr, fertilis_data("pca_a1")$pc, 0.15)
})

test_that("the raw model solves the paper's equations, and is negative for 39 countries", {
  raw <- expect_silent(schedules_for(shares, negative = "keep"))
  expect_within(raw$asfr, c(mapply(reference_pc_rates, shares$tfr, shares$p1, shares$p3)), 1e-12)
  expect_length(unique(raw$id[raw$asfr < 0]), 39L)
})

test_that("negative rates are adjusted within their span, with one message", {
  messages <- capture_messages(rates <- schedules_for(shares))
  expect_length(messages, 1L)
  expect_match(messages, "39 of 88.*adjusted")
  expect_gte(min(rates$asfr), 0)
  expect_within(schedule_summary(rates)[kept], shares[kept], 1e-12)

  raw <- reference_pc_rates(1.2, 0.3, 0.05)
  expect_equal(which(raw < 0), 6:7)
  expect_message(rates <- pc_schedule(1.2, 0.3, 0.05), class = "fertilis_message_adjusted")
  expect_equal(rates$asfr, c(raw[1:4], 1.2 * 0.05 / 5, 0, 0))
})

test_that("a span may have no births", {
  wanted <- data.frame(tfr = c(2, 4, 0.01, 3), p1 = c(0, 1, 0.7, 0), p3 = c(0, 0, 0.3, 1))
  rates <- suppressMessages(schedules_for(wanted))
  expect_gte(min(rates$asfr), 0)
  expect_within(schedule_summary(rates)[kept], wanted, 1e-12)
})

test_that("every HFD and UN schedule keeps its three measures, with no negative rate", {
  for (file in c("hfd_asfr.csv.gz", "wpp2024_asfr.csv.gz")) {
    wanted <- schedule_summary(shared_data(file))
    rates <- suppressMessages(schedules_for(wanted))
    expect_gte(min(rates$asfr), 0)
    expect_within(schedule_summary(rates)[kept], wanted[kept], 1e-8)
  }
})

test_that("any basis serves: logarithms, single years, more components", {
  single_years <- graduate_asfr(world_without_zeros())
  for (basis in list(asfr_pca(world_without_zeros(), 3, "log"), asfr_pca(single_years, 4))) {
    rates <- suppressMessages(schedules_for(shares, basis))
    expect_equal(unique(rates$age), basis$ages$age)
    expect_gte(min(rates$asfr), 0)
    expect_within(schedule_summary(rates)[kept], shares[kept], 1e-10)
  }
  five <- asfr_pca(world, 5)
  model <- list(mean = five$ages$mean, effect = matrix(five$loadings$loading, 7) * five$ages$sd)
  expect_within(pc_schedule(3, 0.3, 0.2, five)$asfr, reference_pc_rates(3, 0.3, 0.2, model), 1e-12)
})

test_that("a log basis says when it cannot reach a schedule", {
  basis <- asfr_pca(world_without_zeros(), transform = "log")
  rates <- expect_one_warning(pc_schedule(2, c(0.3, 0), 0.2, basis), "cannot be reached.*id = 2")
  expect_equal(is.na(rates$asfr), rates$id == 2L)
})

test_that("impossible requests name their cause", {
  expect_fertilis_error(pc_schedule(2, c(0.3, 0.7), 0.4), "value", "id = 2.*p1 \\+ p3 <= 1")
  expect_fertilis_error(pc_schedule(2, 30, 0.2), "argument", "p1")
  expect_fertilis_error(pc_schedule(-1, 0.3, 0.2), "argument", "tfr")
  expect_fertilis_error(pc_schedule(2), "argument", "`p1` and `p3` are missing")
  expect_fertilis_error(pc_schedule(1:3, c(0.1, 0.2), 0.2), "argument", "`p1` has 2 values")
  expect_fertilis_error(pc_schedule(2, 0.3, 0.2, negative = "drop"), "argument", "negative")
  expect_fertilis_error(pc_schedule(2, 0.3, 0.2, asfr_pca(world, 2)), "basis", "2 components")
  decades <- asfr_pca(group_ages(world, c(15, 20, 30, 40)))
  expect_fertilis_error(pc_schedule(2, 0.3, 0.2, decades), "basis", "begin at 25 and at 35")
})

test_that("a missing value spoils its own schedule alone", {
  expect_warning(rates <- pc_schedule(c(5, NA), 0.3, 0.25), "1 of 2 schedules has missing")
  expect_equal(rates$asfr, c(pc_schedule(5, 0.3, 0.25)$asfr, rep(NA, 7)))
})
