test_that("abridged tables follow the UN's conventions at every level of mortality", {
  for (sex in c("female", "male")) {
    for (m0 in c(0.004, 0.04, 0.09, 0.2)) {
      rates <- made_up_mortality()
      rates <- rates[rates$sex == sex, ]
      rates$mx[[1]] <- m0
      expected <- reference_life_table(rates$mx, sex)
      table <- life_table(rates)
      expect_named(table, c("sex", "age", "width", names(expected)))
      expect_equal(as.data.frame(table)[names(expected)], expected, tolerance = 1e-12)
    }
  }
})

test_that("a small table is met by hand", {
  table <- life_table(data.frame(age = 0:2, mx = c(0.15, 0.03, 0.05)), radix = 1)
  a0 <- (0.31411 + 0.29915) / 2
  expect_equal(table$qx, c(0.15 / (1 + (1 - a0) * 0.15), 0.03 / 1.015, 1))
  expect_equal(table$ex[[3]], 20)
  expect_equal(sum(table$dx), 1)
})

test_that("qx stays a probability at any rate", {
  old <- life_table(data.frame(age = c(75, 80, 85, 90), mx = c(0.35, 0.60, 0.71, 0.83)))
  expect_true(all(diff(old$qx) > 0 & old$qx[-4] > 0))
  set.seed(5)
  for (width in c(1, 5)) {
    wild <- data.frame(id = rep(1:200, each = 6), age = 80 + width * 0:5)
    wild$mx <- exp(stats::runif(1200, -9, 3))
    table <- expect_one_warning(life_table(wild), "No population")
    expect_true(all(table$qx >= 0 & table$qx <= 1 & table$lx >= 0 & table$ex > 0))
    expect_equal(table$dx, table$mx * table$Lx)
  }
})

test_that("a table from age 20 has no infant rule, and a zero rate is kept", {
  table <- life_table(data.frame(age = 20:23, mx = c(0.01, 0, 0.02, 0.1)))
  expect_equal(table$ax, c(0.5, 0.5, 0.5, 10))
  expect_equal(table$lx[1:3], 1e5 * c(1, 0.995 / 1.005, 0.995 / 1.005))
  abridged <- life_table(data.frame(age = c(20, 25, 30), mx = c(0.01, 0, 0.1)))
  expect_equal(abridged$Lx[[2]], 5 * abridged$lx[[2]])
})

test_that("ages 0-4 as one group come close to 0 and 1-4 apart", {
  split <- life_table(made_up_mortality())
  joined <- life_table(group_ages(split, 5)[c("sex", "age", "mx")])
  expect_within(joined$ex[joined$age == 0], split$ex[split$age == 0], 0.02)
})

test_that("a table with a gap, or with no deaths, is NA", {
  gaps <- data.frame(id = rep(1:3, each = 3), age = 0:2, mx = c(1, NA, 1, 1, 1, 1, NA, NA, NA) / 10)
  table <- expect_one_warning(life_table(gaps), "2 of 3 life tables have missing")
  expect_equal(is.na(table$ex), gaps$id != 2)
  expect_one_warning(life_table(data.frame(age = 0:2, mx = 0)), "no deaths")
})

test_that("any sufficient set of columns gives the table back", {
  for (age in list(abridged_ages, 0:100)) {
    table <- life_table(made_up_mortality(age))
    sets <- list(
      c("mx", "ax"), c("qx", "ax"), c("qx", "ex"), c("lx", "ex"), c("lx", "Lx"), c("mx", "qx"),
      c("mx", "lx"), c("mx", "Lx"), names(table)[-(1:2)]
    )
    for (columns in sets) {
      expect_equal(life_table(table[c("sex", "age", columns)]), table, tolerance = 1e-9)
    }
    alone <- life_table(transform(table[c("sex", "age")], Lx = table$Lx / 1e5))
    expect_equal(alone$Lx, table$Lx)
    expect_within(alone$ex, table$ex, 0.2)
  }
})

test_that("survivors may run out before the last age", {
  rounded <- suppressMessages(life_table(data.frame(age = 105:109, lx = c(5, 2, 1, 1, 0))))
  expect_equal(rounded$lx, c(5, 2, 1, 1, 0) * 2e4)
  extinct <- life_table(data.frame(age = 0:2, qx = c(0.1, 1, 1), ex = c(NA, NA, 2)))
  expect_equal(extinct$ex[2:3], c(0.5, 2))
})

test_that("given ax are respected unless impossible, and contradictions are reported", {
  rates <- data.frame(age = c(80, 85, 90), mx = c(0.1, 0.3, 0.6), ax = c(2, 1, NA))
  expect_equal(life_table(rates)$qx, c(0.5 / 1.3, 1.5 / 2.2, 1))
  rates$ax[[2]] <- 4
  table <- expect_one_warning(life_table(rates), "ax too large")
  expect_equal(table$qx[[2]], 1 - exp(-1.5))

  edited <- life_table(made_up_mortality())
  expect_one_warning(life_table(transform(edited, mx = 0.9 * mx)), "mx that disagrees")
  expect_one_warning(life_table(transform(edited, lx = lx / 10)), "cannot have lived")
  expect_fertilis_error(life_table(edited, radix = 0), "argument", "radix")
})

test_that("life expectancy is within 0.02 years of the UN's and the HMD's", {
  tables <- life_table(shared_data("wpp2024_mx.csv.gz"))
  un <- merge(tables[tables$age == 0, ], shared_data("wpp2024_e0.csv.gz"))
  expect_equal(nrow(un), 14160L)
  expect_within(un$ex, un$e0, 0.02)

  hmd <- shared_data("hmd_sweden_life_tables.csv")
  expect_within(life_table(hmd[c("sex", "year", "age", "mx")])$ex, hmd$ex, 0.02)
  hmd$Lx <- hmd$person_years
  printed <- expect_silent(life_table(hmd, by = "year"))
  expect_equal(printed$Lx[hmd$age <= 100], hmd$Lx[hmd$age <= 100])
})

test_that("a cohort that is still young is not closed at its last known age", {
  cohort <- data.frame(age = 0:110, mx = c(rep(0.002, 41), rep(NA, 70)))
  expect_true(all(is.na(expect_one_warning(life_table(cohort), "missing")$ex)))
})
