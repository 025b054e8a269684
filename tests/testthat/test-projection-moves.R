test_that("moves sum to zero, and at rate zero change nothing", {
  set.seed(81)
  for (step in c("1", "5", "offices")) {
    given <- random_regions(step)
    flows <- project_given(given, output = "components")
    expect_gt(min(flows$moves_in), 0)
    expect_within(with(flows, rowsum(moves_in - moves_out, paste(year, sex, age))), 0, 1e-9)

    given$migration <- list(given$migration, data.frame(migration_rate = 0.01))
    given$target <- target_growth(0.01)
    given$moves[c("rate", "probability", "newborn_share")] <- 0
    apart <- project_given(given, moves = NULL)
    expect_within(project_given(given)$population, apart$population, 1e-9)
  }
})

test_that("regions with the same vital rates add up to the whole, however they move", {
  set.seed(82)
  given <- random_regions(5)
  given[c("fertility", "mortality")] <- list(made_up_fertility, made_up_mortality())
  given$migration <- NULL
  whole <- stats::aggregate(population ~ age + sex + year, given$population, sum)
  parts <- stats::aggregate(population ~ age + sex + year, project_given(given), sum)
  expected <- project_made_up(whole, to = 2040, output = "population")
  expect_within(parts$population, expected$population, 1e-9)
})

test_that("rates of moving follow Rogers' matrices", {
  set.seed(83)
  given <- random_regions(5)
  given[c("mortality", "migration")] <- list(data.frame(age = 0:17 * 5, Lx = 5, lx = 1), NULL)
  given$mortality$Lx[[18]] <- 10
  given$moves[c("probability", "newborn_share")] <- NULL
  result <- suppressWarnings(project_given(given, to = 2025))
  rates <- stats::xtabs(rate ~ destination + origin + age + sex, given$moves)
  out <- function(group) diag(colSums(rates[, , group, "male"])) - rates[, , group, "male"]
  start <- cell_array(given$population, "population")
  end <- cell_array(result[result$year == 2025, ], "population")
  for (group in 1:15) {
    halfway <- (diag(3) - 2.5 * out(group)) %*% start[group, 2, ]
    expect_within(end[group + 1, 2, ], solve(diag(3) + 2.5 * out(group + 1), halfway), 1e-8)
  }
})

test_that("Rogers' Slovenia and the rest of Yugoslavia are met within 0.1%", {
  x <- shared_data("regions/rogers_yugoslavia_1961.csv")
  table <- function(...) cbind(x[c("region", "age")], ...)
  totals <- project_population(
    table(sex = "female", population = x$population), table(asfr = x$births / x$population),
    table(mx = x$deaths / x$population, ax = 2.5),
    moves = table(destination = x$destination, rate = x$migrants / x$population),
    srb = 0, from = 1961, to = 2001, output = "summary"
  )
  expect_within(totals$population[totals$year == 2001] / c(1085799, 12685753), 1, 0.001)
})

three <- withr::with_seed(1, keyed(made_up_population(), region = regions))
moved <- function(moves, ...) project_made_up(three, moves = moves, ..., output = "components")
total <- function(flows, column) tapply(flows[[column]], flows[c("year", "region")], sum)

test_that("a sparse table moves only those whom it names", {
  students <- data.frame(origin = "east", destination = "west", age = c(15, 25), probability = 0.2)
  students$width <- 5
  flows <- expect_silent(moved(students, to = 2025))
  leaving <- flows[flows$moves_out > 0, ]
  expect_equal(unique(leaving[c("region", "age")]), data.frame(region = "east", age = c(20, 30)),
    ignore_attr = TRUE
  )
  expect_equal(5 * leaving$moves_out, 0.2 * three$population[c(4, 6, 22, 24)])
  expect_equal(flows$moves_in[flows$region == "west"], flows$moves_out[flows$region == "east"])

  unstated <- rbind(students[1:4], list("north", "north", 20, 0.9))
  expect_message(same <- moved(unstated, to = 2025), "ends at age 29")
  expect_equal(same, flows)
  labelled <- transform(students[1:4], age = c("15-19", "25-29"))
  expect_equal(moved(labelled, to = 2025), flows)
})

test_that("the last age is open in a whole table, and not in one that leaves out its zeros", {
  whole <- by_sex_and_age(seq(0, 70, 5), origin = "east", destination = "west", rate = 0.01)
  oldest <- function(flows) max(flows$age[flows$moves_out > 0])
  expect_equal(oldest(expect_silent(moved(whole))), 85)
  expect_message(expect_equal(oldest(moved(whole[-1, ])), 75), "ends at age 74")
})

test_that("a table of stayers alone moves nobody", {
  stayers <- data.frame(origin = regions, destination = regions, sex = "female", probability = 1)
  expect_equal(moved(stayers), moved(NULL))
})

test_that("a year's rows replace all the moves of their origin", {
  moves <- data.frame(
    year = c(2020, 2025, 2025), origin = c("east", "east", "west"),
    destination = c("west", "north", "north"), rate = 0.01
  )
  flows <- moved(moves, to = 2035)
  expect_equal(unname(total(flows, "moves_in") > 0), cbind(FALSE, 1:3 > 1, 1:3 == 1))
  expect_equal(unname(total(flows, "moves_out") > 0), cbind(TRUE, FALSE, 1:3 > 1))
})

test_that("the newborn's share belongs to the destination from birth", {
  births <- function(moves) total(moved(moves, to = 2025), "births")[1, ]
  share <- data.frame(origin = "east", destination = "north", newborn_share = 0.25)
  expect_equal(births(share) / births(NULL), c(east = 0.75, north = 1.25, west = 1))
  adults <- data.frame(share[1:2], sex = c("female", "male"), age = "15+", rate = 0.01)
  expect_equal(moved(vctrs::vec_rbind(adults, share)), moved(cbind(adults, share[3])))
})

test_that("scenarios, draws and keys that describe a part are kept apart or together", {
  set.seed(84)
  given <- random_regions(5)
  alone <- project_given(given, target = target_tfr(1.5))
  still <- transform(given$moves, rate = 0)
  given$moves <- shuffled(rbind(keyed(still, scenario = "a"), keyed(given$moves, scenario = "b")))
  given$population$code <- toupper(given$population$region)
  project <- function(threads) {
    withr::local_options(fertilis.threads = threads)
    draws <- target_tfr(data.frame(draw = 1:20, tfr = 1:20 / 2))
    project_given(given, between = NULL, target = draws)
  }
  all <- project(2)
  expect_equal(all$population[all$scenario == "b" & all$draw == 3], alone$population)
  expect_identical(project(1), all)
})

test_that("each part meets its own target while people move", {
  set.seed(85)
  for (step in c("5", "offices")) {
    given <- random_regions(step)
    totals <- stats::na.omit(project_given(given, target = target_growth(0.01), output = "summary"))
    expect_within(totals$growth_rate, 0.01, 1e-11)
  }
})

test_that("moves that would lose or make people are refused by name", {
  move <- function(...) utils::modifyList(list(origin = "east", destination = "west"), list(...))
  refused <- function(moves, ...) expect_fertilis_error(moved(data.frame(moves)), ...)
  refused(move(origin = "south", rate = 0.1), "key", "origin \"south\"")
  refused(move(destination = "south", rate = 0.1), "key", "destination \"south\"")
  two <- regions[-1]
  refused(move(destination = two, probability = 0.6), "value", "sum to 1.2 at age 0 .*\"east\"")
  refused(move(destination = two, newborn_share = 0.6), "value", "newborn_share.* sum to 1.2")
  refused(move(age = c(0, 65), newborn_share = 1:2 / 10), "value", "several values")
  refused(move(rate = c(0.1, 0.2)), "duplicate", "more than one row.*\"west\"")
  refused(move(rate = 35), "value", "impossible rate: 35")
  refused(move(people = 35), "columns", "no column rate or probability")
  refused(move(rate = 0.1, sex = "female"), "sex", "\"male\"")
  half <- data.frame(move(probability = 0.5))
  leaving <- data.frame(emigration_probability = 0.6)
  expect_fertilis_error(moved(half, migration = leaving), "value", "sum to 1.1")
  expect_fertilis_error(moved(half, between = "district"), "key", "no key of .population")
  ragged <- keyed(three, group = c("a", "b"))[1:180, ]
  expect_fertilis_error(project_made_up(ragged, moves = half), "key", "\"west\" for group = \"b\"")
  later <- transform(three, year = year + 5L * (region == "west"))
  expect_fertilis_error(project_made_up(later, moves = half), "year", "from 2025 .*\"west\"")
  unknown <- expect_one_warning(moved(data.frame(move(rate = NA))), "1 of 3 .* linked .*\"east\"")
  expect_true(all(is.na(unknown$deaths)))
})
