test_that("three groups are met by hand", {
  women <- data.frame(sex = "female", age = c(0, 5, 10, 15), population = c(100, 80, 60, 40))
  lived <- data.frame(age = women$age, Lx = c(4.5, 4, 3, 3))
  fertility <- data.frame(age = c(5, 10), asfr = c(0, 0.2))
  result <- project_population(women, fertility, lived, srb = 1, from = 0, to = 5)
  expect_named(result, c("year", "sex", "age", "width", "population"))
  # 60 women at 10-14 at both ends bear 60 children, half of them girls.
  expect_equal(result$population[5:8], c(30 * 0.9, 100 * 4 / 4.5, 60, 50))
})

test_that("each step is the plain R step, and balances", {
  set.seed(11)
  cases <- expand.grid(z = c(1, 5), timing = c("even", "end"), sexes = 1:2)
  for (case in split(cases, seq_len(nrow(cases)))) {
    z <- case$z
    age <- seq(0, 85, z)
    people <- made_up_population(age)[seq_len(case$sexes * length(age)), ]
    table <- life_table(made_up_mortality(age), radix = 1)
    asfr <- ifelse(age >= 15 & age < 50, stats::runif(length(age), 0, 0.15), 0)
    migrants <- cbind(people[2:3], migration = stats::runif(nrow(people), -0.5, 3))
    project <- function(output) {
      project_population(
        people, data.frame(age, asfr), table, migrants, srb = 1.07, to = 2020 + 4 * z,
        migration_timing = as.character(case$timing), output = output
      )
    }
    by_age <- project("population")
    totals <- project("summary")
    by_sex <- function(values) matrix(values, length(age))[, seq_len(case$sexes), drop = FALSE]
    now <- list(people = by_sex(people$population))
    for (step in 1:4) {
      now <- reference_step(
        now$people, asfr, by_sex(table$Lx), z * by_sex(migrants$migration), z, 1.07,
        w = if (case$timing == "even") 0.5 else 0
      )
      expect_within(by_age$population[by_age$year == 2020 + step * z] / now$people, 1, 1e-10)
      expect_within(z * totals[step, c("births", "deaths")], now[c("births", "deaths")], 1e-8)
    }
    flows <- totals[1:4, ]
    change <- z * (flows$births - flows$deaths + flows$migration)
    expect_within((flows$population + change) / totals$population[-1], 1, 1e-10)
    expect_equal(flows$migration, rep(sum(migrants$migration), 4))
    expect_equal(flows$birth_rate, 2 * flows$births / (flows$population + totals$population[-1]))
    expect_equal(flows$growth_rate, diff(log(totals$population)) / z)
    expect_equal(flows$tfr[[1]], z * sum(asfr))
    expect_equal(flows$nrr[[1]], sum(asfr * by_sex(table$Lx)[, 1]) / 2.07)
    bands <- rowsum(people$population, findInterval(people$age, c(15, 65))) / sum(people$population)
    expect_within(totals[1, c("share_0_14", "share_15_64", "share_65_plus")], bands, 1e-12)
    expect_true(all(is.na(totals[5, 6:13])))
  }
})

test_that("Preston's boxes 6.1 and 6.2 are met to the person", {
  box <- shared_data("textbook/preston_box6_sweden_1993.csv")
  project <- function(...) {
    project_population(
      data.frame(sex = "female", age = box$age, population = box$pop_1993), box[c("age", "asfr")],
      data.frame(age = box$age, Lx = box$nlx), ..., from = 1993
    )$population[-seq_along(box$age)]
  }
  expect_within(project(to = 2003), box[c("pop_1998_closed", "pop_2003_closed")], 0.5)
  migrants <- data.frame(age = box$age, migration = box$net_mig / 5)
  expect_within(project(migrants, to = 1998), box$pop_1998_open, 0.5)
})

test_that("all countries come close to the UN's own projection", {
  tables <- lapply(
    sprintf("wpp2024_%s.csv.gz", c("population", "asfr", "mx", "migration", "srb")), shared_data
  )
  totals <- suppressWarnings(
    do.call(project_population, c(tables, from = 2025, to = 2050, output = "summary")),
    classes = "fertilis_warning_emigration_limited"
  )
  un <- stats::xtabs(population ~ country_code + year, tables[[1]])
  ours <- stats::xtabs(population ~ country_code + year, totals)
  expect_equal(nrow(ours), 236L)
  error <- abs(ours[, "2050"] / un[, "2050"] - 1)[un[, "2025"] > 1000]
  expect_lt(stats::median(error), 0.0015)
})

test_that("one-year and five-year runs agree closely", {
  set.seed(12)
  single <- made_up_population(0:85)
  migrants <- data.frame(age = seq(0, 60, 5), migration = 8)
  annual <- project_made_up(single, migration = migrants, to = 2120)
  grouped <- project_made_up(group_ages(single, 5), migration = migrants, to = 2120)
  expect_within(annual$population[annual$year %% 5 == 0] / grouped$population, 1, 0.004)
  expect_equal(annual$tfr[[1]], grouped$tfr[[1]])
  expect_equal(project_made_up(single, migration = migrants, to = 2120, step = 5), grouped)
})

test_that("an abridged life table is split into single years that add up to it", {
  abridged <- life_table(made_up_mortality(level = 3))
  stationary <- function(mortality) {
    replacement <- stable_summary(made_up_fertility, mortality, step = 1)
    rates <- transform(made_up_fertility, asfr = asfr / replacement$nrr)
    stable_population(rates, mortality, step = 1)
  }
  split <- stationary(abridged)
  women <- split[split$sex == "female", ]
  expected <- abridged$Lx[abridged$sex == "female"]
  expect_equal(group_ages(women, abridged_ages)$share / sum(women$share), expected / sum(expected))
  expect_true(all(diff(women$share[1:85]) < 0))

  truth <- made_up_mortality(0:85, level = 3)
  split <- stationary(group_ages(truth, abridged_ages))
  expect_within(split$share / stationary(truth)$share, 1, 0.01)
})

test_that("different open ages close at the lower, and 0 and 1-4 are joined", {
  set.seed(13)
  old <- made_up_population(seq(0, 100, 5))
  closed <- group_ages(old, seq(0, 90, 5))
  to_100 <- made_up_mortality(c(0, 1, seq(5, 100, 5)))
  to_90 <- group_ages(to_100, c(0, 1, seq(5, 90, 5)))
  expected <- project_made_up(closed, mortality = to_90, output = "population")
  expect_equal(max(expected$age), 90)
  followed <- project_made_up(closed, mortality = to_100, output = "population")
  expect_equal(followed[followed$age < 90, ], expected[expected$age < 90, ])
  expect_message(
    result <- project_made_up(old, mortality = to_90, output = "population"), "closed at 90\\+"
  )
  expect_equal(result, expected)
  infants <- made_up_population(abridged_ages)
  expect_equal(project_made_up(infants), project_made_up(group_ages(infants, 5)))
  to_60 <- project_made_up(group_ages(old, seq(0, 60, 5)))
  expect_true(all(is.na(to_60$share_65_plus) & to_60$share_0_14 > 0))
})

test_that("totals of migrants are spread by age and shared by the sexes", {
  by_age <- function(...) {
    result <- project_made_up(..., to = 2025, migration_timing = "end", output = "population")
    result$population[result$year == 2025]
  }
  age <- 0:89 + 0.5
  workers <- 0.06 * exp(-0.1 * (age - 20) - exp(-0.4 * (age - 20)))
  standard <- 0.02 * exp(-0.1 * age) + workers + 0.003
  lived <- matrix(group_ages(made_up_mortality(), 5)$Lx, ncol = 2)
  weights <- prop.table(lived * colMeans(matrix(standard, 5)), 2)
  expect_equal(by_age(migration = 20) - by_age(), 50 * as.vector(weights))

  totals <- data.frame(year = c(2020, 2030), migration = c(-30, 10))
  expect_equal(project_made_up(migration = totals)$migration, c(-30, -30, 10, 10, 10, 10, NA))
  wide <- data.frame(`2020` = -30, `2030` = 10, check.names = FALSE)
  expect_equal(project_made_up(migration = wide), project_made_up(migration = totals))
  men <- data.frame(sex = c("female", "male", "total"), migration = c(0, 20, 20))
  expect_equal(colSums(matrix(by_age(migration = men) - by_age(), ncol = 2)), c(0, 100))

  set.seed(14)
  women <- made_up_population()[1:18, ]
  women$population[[7]] <- 0
  expect_equal(expect_silent(project_made_up(women, migration = -20))$migration[[1]], -20)
  both <- data.frame(sex = "total", migration = 20)
  expect_equal(project_made_up(women, migration = both)$migration[[1]], 10)
})

test_that("emigration beyond a cohort is limited, and the summary shows what was applied", {
  set.seed(15)
  people <- keyed(made_up_population(), region = c("north", "south"))
  leaving <- keyed(
    data.frame(age = c(0, 5)),
    region = c("north", "south", "south"), year = c(2020, 2020, 2030), migration = c(0, 0, -900)
  )
  for (timing in c("even", "end")) {
    project <- function(...) {
      project_made_up(people, migration = leaving, migration_timing = timing, ...)
    }
    totals <- expect_one_warning(project(), "limited .* region = \"south\", year = 2030")
    south <- totals[totals$region == "south", ]
    expect_true(all(south$migration[3:6] > -1800 & south$migration[3:6] < 0))
    expect_true(all(south$deaths[3:6] > 0 & south$deaths[3:6] < 1.5 * south$deaths[[2]]))
    expect_equal(min(suppressWarnings(project(output = "population"))$population), 0)
  }
})

test_that("a missing value spoils only its own projection", {
  set.seed(16)
  people <- keyed(made_up_population(), id = 1:4)
  people$population[[40]] <- NA
  fertility <- keyed(made_up_fertility, id = 1:4)
  fertility$asfr[[16]] <- NA
  migrants <- data.frame(id = 1:4, migration = c(0, 0, 0, NA))
  totals <- expect_one_warning(
    project_made_up(people, fertility, migration = migrants), "3 of 4 projections have missing"
  )
  expect_equal(is.na(totals$population), totals$id > 1L)
  expect_equal(totals$year, rep(seq(2020L, 2050L, 5L), 4))
})

test_that("inputs that cannot be projected get a clear error", {
  set.seed(17)
  people <- made_up_population()
  mortality <- made_up_mortality()
  expect_fertilis_error(project_made_up(to = 2052), "year", "Choose 2050 or 2055")
  expect_fertilis_error(project_made_up(to = 2020), "year", "Choose 2025")
  expect_fertilis_error(project_population(people, made_up_fertility, mortality), "argument", "to")
  expect_fertilis_error(project_made_up(people[-1]), "year", "from. is missing")
  expect_fertilis_error(project_made_up(from = 2015), "year", "no female rows in 2015")
  expect_fertilis_error(project_made_up(mortality = mortality[1:19, ]), "sex", "\"male\"")
  expect_fertilis_error(project_made_up(people[19:36, ]), "sex", "population.*\"female\"")
  expect_fertilis_error(project_made_up(keyed(people, id = 1:2)[1:54, ]), "sex", "id = 2")
  women_only <- data.frame(sex = "female", migration = 1)
  expect_fertilis_error(project_made_up(migration = women_only), "sex", "migration")
  expect_fertilis_error(project_made_up(migration = people), "columns", "migration")
  expect_fertilis_error(project_made_up(people[people$age > 0, ]), "ages", "starts at age 5")
  expect_fertilis_error(project_made_up(group_ages(people, 10)), "ages", "10 years wide")
  expect_fertilis_error(project_made_up(mortality = mortality[-(1:2), ]), "ages", "starts at age 5")
  expect_fertilis_error(project_made_up(group_ages(people, 0:6 * 5)), "ages", "open group at 30")
  expect_one_warning(project_made_up(group_ages(people, 0:9 * 5)), "before childbearing ends")
  expect_fertilis_error(project_made_up(step = 1), "ages", "not in single years")
  expect_fertilis_error(project_made_up(step = 2), "argument", "step")
  expect_fertilis_error(project_made_up(srb = 105), "argument", "srb")
  expect_fertilis_error(project_made_up(srb = data.frame(srb = -1)), "value", "srb")
  expect_fertilis_error(project_made_up(output = "totals"), "argument", "output")
  by_order <- keyed(made_up_fertility, order = 1:2)
  expect_fertilis_error(project_made_up(fertility = by_order), "columns", "birth order")
  expect_message(project_made_up(people[1:18, -2]), "women alone")
})

test_that("migrants may be a vector named by age", {
  table <- data.frame(age = c(20, 25, 30), migration = c(4, 2, 0))
  expect_equal(
    project_made_up(migration = c("20" = 4, "25" = 2, "30" = 0)), project_made_up(migration = table)
  )
})

test_that("a population that overflows is reported", {
  people <- data.frame(sex = "female", age = 0:12 * 5, population = 1e300)
  deaths <- data.frame(age = 0:12 * 5, mx = c(rep(0.001, 12), 0.1))
  grow <- function(to) project_population(people, rep(0.3, 7), deaths, from = 0, to = to)
  expect_one_warning(grow(1000), "grew past the largest number")
  expect_no_warning(grow(50))
})
