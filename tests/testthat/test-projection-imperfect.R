# Tables with parts missing or columns to spare.

test_that("columns that only describe the flows do not make scenarios of them", {
  set.seed(101)
  given <- random_regions(5)
  moves <- given$moves
  moves$people <- round(1000 * moves$probability)
  moves$origin_name <- toupper(moves$origin)
  expect_message(described <- project_given(given, moves = moves), "people and origin_name")
  expect_identical(described, project_given(given))

  # A number that tells rows apart, or that another table has, is a key.
  twice <- project_given(given, moves = keyed(given$moves, scenario = 1:2))
  expect_identical(unique(twice$scenario), 1:2)
  one_way <- data.frame(case = 1:2, origin = regions[1:2], destination = "west", rate = 0.01)
  cases <- project_given(given, population = keyed(given$population, case = 1:2), moves = one_way,
                         migration = NULL)
  alone <- project_given(given, moves = one_way[2L, -1L], migration = NULL)
  expect_equal(cases$population[cases$case == 2L], alone$population)
})

test_that("a year that one sex or origin lacks is named", {
  set.seed(102)
  given <- random_regions(5)
  mortality <- keyed(given$mortality, year = c(2020, 2025, 2030))
  lost <- mortality$year == 2025 & mortality$sex == "male" & mortality$region == "north"
  expect_message(
    project_given(given, mortality = mortality[!lost, ]),
    "year\\s+2025.*north.*\"male\".*of\\s+2020", class = "fertilis_message_missing_years"
  )
  moves <- keyed(given$moves, year = c(2020, 2025, 2030))
  lost <- moves$year == 2030 & moves$origin == "west"
  expect_message(project_given(given, moves = moves[!lost, ]), "2030.*west.*of\\s+2025")
  expect_silent(project_given(given, moves = moves[!lost, ], to = 2030))
  expect_silent(project_given(given, moves = moves, mortality = mortality))
})

test_that("probabilities by single years of age in a five-year step get a warning", {
  set.seed(103)
  given <- random_regions(1)
  given[c("step", "to")] <- list(5, 2025)
  expect_one_warning(project_given(given, migration = NULL), "moves.* only once")
  expect_one_warning(project_given(given, moves = NULL), "emigration_probability .* only once")
  given$moves$probability <- NULL
  expect_no_warning(project_given(given, migration = NULL))
})

test_that("a control that was cut off at some age gets a warning", {
  set.seed(104)
  given <- random_regions(1)
  control <- stats::aggregate(population ~ year + sex + age, project_given(given), sum)
  expect_silent(project_given(given, control = control))
  expect_one_warning(project_given(given, control = control[control$age < 65, ]), "oldest.* 2020")
})

test_that("an open group that is not the one given is explained", {
  set.seed(105)
  people <- made_up_population()
  short <- people[people$sex == "female" | people$age <= 70, ]
  expect_message(project_made_up(short), "85\\s+for\\s+women\\s+and\\s+70\\s+for\\s+men")
  given <- random_regions("offices")
  early <- given$population[given$population$age <= 65, ]
  expect_message(project_given(given, population = early), "65\\+ is split")
})

test_that("the summary's migration is that of the components, also where it is limited", {
  set.seed(106)
  people <- made_up_population()
  for (timing in c("even", "end")) {
    migration <- data.frame(people[c("sex", "age")], migration = stats::runif(36, -300, 100))
    migration$migration[migration$age == 0] <- -2000
    project <- function(output) {
      expect_one_warning(project_made_up(
        people, migration = migration, migration_timing = timing, output = output,
        target = target_tfr(2)
      ), "limited")
    }
    flows <- project("components")
    net <- as.vector(tapply(flows$immigration - flows$emigration, flows$year, sum))
    expect_equal(project("summary")$migration, c(net, NA))
  }
})
