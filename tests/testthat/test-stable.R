test_that("Preston's boxes 7.1 to 7.3 are met", {
  box <- function(name) {
    x <- shared_data(paste0("textbook/preston_box7_", name, ".csv"))
    rates <- data.frame(age = x$age, asfr = 2.05 * x$maternity)
    list(x = x, rates = rates, lived = data.frame(age = x$age, Lx = x$nlx))
  }
  egypt <- box("1_egypt_1997")
  expect_message(summary <- stable_summary(egypt$rates, egypt$lived), "Some measures are NA")
  expect_within(summary$growth_rate, 0.01424406, 5e-9)
  expect_within(summary[c("nrr", "mean_age")], c(1.527414, 29.47248), 5e-6)

  usa <- box("2_usa_1991")
  summary <- stable_summary(usa$rates, usa$lived)
  expect_within(summary$growth_rate, -0.00016648, 5e-9)
  expect_within(summary$birth_rate, 0.01258426, 1e-7)
  expect_within(stable_population(usa$rates, usa$lived)$share, usa$x$stable_share, 1e-5)

  # The box gives ages from 50 only through its total and its life expectancy.
  asia <- box("3_western_asia")
  women <- data.frame(sex = "female", age = 0:10 * 5)
  women$population <- c(asia$x$pop, 87176 - sum(asia$x$pop))
  lived <- rbind(asia$lived, c(50, 70.3 - sum(asia$lived$Lx)))
  expect_within(momentum(women, asia$rates, lived)$momentum, 1.609443, 5e-7)
})

test_that("births in one group give the growth rate by hand", {
  lived <- data.frame(age = seq(15, 30, 5), Lx = c(4.6, 4.5, 4.4, 4.3))
  rates <- data.frame(age = lived$age, asfr = c(0, 0, 0.5, 0))
  summary <- suppressMessages(stable_summary(rates, lived, srb = 0))
  expect_within(
    summary[c("tfr", "grr", "nrr", "growth_rate", "generation_time", "replacement_tfr")],
    c(2.5, 2.5, 2.2, log(2.2) / 27.5, 27.5, 2.5 / 2.2), 1e-12
  )
  roots <- lotka_roots(rates, lived, srb = 0, n = 3)
  expect_equal(sort(roots$period), c(27.5 / 2, 27.5, Inf))
})

test_that("long runs reach the stable population, its rates and the momentum", {
  set.seed(51)
  fertility <- random_schedules(6)
  for (z in c(1, 5)) {
    mortality <- made_up_mortality(if (z == 1) 0:85 else abridged_ages)
    people <- made_up_population(seq(0, 85, z))
    project <- function(...) project_made_up(people, fertility, mortality, to = 5020, ...)
    last <- project(output = "population")
    last <- last[last$year == 5020, ]
    shares <- last$population / stats::ave(last$population, last$id, FUN = sum)
    expect_within(stable_population(fertility, mortality)$share, shares, 1e-8)

    rates <- c("growth_rate", "birth_rate", "death_rate", "tfr", "nrr")
    totals <- project()
    stable <- stable_summary(fertility, mortality)
    expect_within(stable[rates], totals[totals$year == 5020 - z, rates], 2e-5 * z^2)
    expect_equal(stable$nrr, exp(stable$growth_rate * stable$generation_time))

    totals <- project(target = target_nrr(1))
    growth <- totals$population[totals$year == 5020] / sum(people$population)
    expect_within(momentum(people, fertility, mortality)$momentum, growth, 1e-8)
  }
})

test_that("at replacement the stable population is the life table's, without momentum", {
  table <- life_table(made_up_mortality(0:85)[1:86, ])
  rates <- transform(made_up_fertility, asfr = asfr / stable_summary(made_up_fertility, table)$nrr)
  summary <- stable_summary(rates, table)
  expect_equal(summary$birth_rate, 1 / table$ex[[1]])
  expect_equal(summary$generation_time, summary$mean_age)
  stationary <- stable_population(rates, table)
  expect_equal(stationary$share, table$Lx / sum(table$Lx))
  expect_equal(momentum(stationary, made_up_fertility, table)$momentum, 1)
})

test_that("each root satisfies Lotka's equation, and none is missed", {
  set.seed(52)
  for (z in c(1, 5)) {
    age <- seq(15, 49, z)
    fertility <- random_schedules(20, age)
    table <- life_table(made_up_mortality(seq(0, 85, z)), radix = 1)
    lived <- table$Lx[table$sex == "female" & table$age %in% age]
    roots <- lotka_roots(fertility, table, n = 4)
    expect_equal(roots$real[roots$root == 1L], stable_summary(fertility, table)$growth_rate)
    for (id in 1:20) {
      maternity <- fertility$asfr[fertility$id == id] * lived / 2.05
      found <- with(roots[roots$id == id, ], complex(real = real, imaginary = imaginary))
      expect_within(colSums(maternity * exp(-outer(age + z / 2, found))), 1, 1e-9)
      coefficients <- replace(c(-1, numeric(100 / z - 1)), 2 * age / z + 2, maternity)
      top <- -rev(coefficients)[-1] / maternity[[length(age)]]
      companion <- rbind(top, diag(1, 100 / z - 2, 100 / z - 1))
      all <- -2 / z * log(eigen(companion, only.values = TRUE)$values)
      all <- all[Im(all) >= 0 & Im(all) <= pi / z]
      expect_within(Re(found), sort(Re(all), decreasing = TRUE)[1:4], 1e-6)
    }
  }
  few <- expect_one_warning(lotka_roots(made_up_fertility, made_up_mortality(), n = 8), "than 8")
  expect_true(is.na(few$real[[8]]))
})

test_that("the Leslie matrix takes women one step", {
  set.seed(53)
  women <- made_up_population()[1:18, ]
  leslie <- leslie_matrix(made_up_fertility, made_up_mortality())
  expect_equal(rownames(leslie), as.character(women$age))
  next_step <- project_made_up(women, to = 2025, output = "population")$population[19:36]
  expect_equal(as.vector(leslie %*% women$population), next_step)
  expect_fertilis_error(leslie_matrix(random_schedules(2), made_up_mortality()), "key", "hold 2")
})

test_that("years are keys of stable measures, and dates of the rates for momentum", {
  mortality <- rbind(
    keyed(made_up_mortality(level = 3), year = 2000), keyed(made_up_mortality(), year = 2022)
  )
  expect_equal(stable_summary(made_up_fertility, mortality)$year, c(2000, 2022))
  expect_fertilis_error(stable_summary(fertility_in(2010, 2), mortality), "key", "2010")
  set.seed(54)
  people <- made_up_population()[-1]
  dated <- momentum(keyed(people, year = c(2020, 2025)), made_up_fertility, mortality)
  expect_equal(dated$momentum, momentum(people, made_up_fertility, mortality)$momentum)
})

test_that("what cannot be computed is NA and said so", {
  mortality <- made_up_mortality()
  barren <- transform(made_up_fertility, asfr = 0)
  expect_message(summary <- stable_summary(barren, mortality), "need some births")
  expect_equal(unlist(summary[c("nrr", "growth_rate")]), c(nrr = 0, growth_rate = NA))
  expect_one_warning(stable_population(barren, mortality), "no stable structure")
  expect_one_warning(lotka_roots(barren, mortality), "no births")
  set.seed(55)
  expect_one_warning(momentum(made_up_population(), barren, mortality), "no births")
  unknown <- transform(made_up_population(), population = NA_real_)
  expect_one_warning(momentum(unknown, made_up_fertility, mortality), "missing")
  adults <- life_table(mortality[mortality$age >= 15, ])
  expect_fertilis_error(stable_summary(made_up_fertility, adults), "ages", "starts at age 15")
  expect_fertilis_error(stable_population(barren, mortality, steps = 1), "argument", "steps")
  expect_fertilis_error(stable_population(made_up_fertility), "argument", "mortality")
})

test_that("a life table that stops with childbearing does not pass for a whole life", {
  age <- seq(0, 45, 5)
  lived <- data.frame(age, Lx = 4.9 - age / 100)
  rates <- data.frame(age = seq(15, 45, 5), asfr = c(india_five_year[-7], 0))
  women <- data.frame(sex = "female", age, population = 100)
  expect_one_warning(momentum(women, rates, lived), "stops at age 45")
  expect_message(result <- stable_summary(rates, lived), "open group in old age")
  expect_true(is.na(result$birth_rate))
})
