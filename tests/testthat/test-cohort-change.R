random_counts <- function(places = c("a", "b", "c"), years = c(2010, 2015), age = seq(0, 85, 5)) {
  counts <- expand.grid(
    age = age, sex = c("female", "male"), year = years, place = places, stringsAsFactors = FALSE
  )
  counts$population <- stats::runif(nrow(counts), 900, 1100)
  counts
}

# Hamilton and Perry's method for five-year groups and steps, on arrays by age, sex and place.
reference_change <- function(counts, steps, damping) {
  count <- array(counts$population, c(18, 2, 2, nrow(counts) / 72))
  source <- function(before, after) {
    rbind(sum(after[4:9, 1]), before[1:16, ], before[17, ] + before[18, ])
  }
  ratios <- function(two) two[, , 2] / source(two[, , 1], two[, , 2])
  pooled <- ratios(apply(count, 1:3, sum))
  apply(count, 4, function(two) {
    ratio <- pooled * (ratios(two) / pooled)^(1 - damping)
    now <- two[, , 2]
    for (step in seq_len(steps)) {
      now <- ratio * source(now, ratio * source(now, now))
    }
    now
  })
}

test_that("a plain R version agrees, for each place", {
  withr::local_seed(1)
  counts <- random_counts()
  for (damping in c(0, 0.25, 1)) {
    result <- project_cohort_change(counts, 2030, damping = damping)
    expect_named(result, c("place", "year", "sex", "age", "width", "population"))
    expect_equal(result$population[result$year == 2015], counts$population[counts$year == 2015])
    last <- result[result$year == 2030, ]
    expect_equal(last$place, rep(c("a", "b", "c"), each = 36))
    expect_equal(last$population, c(reference_change(counts, 3, damping)))
  }
  mixed <- project_cohort_change(shuffled(counts), 2030, damping = 1)
  expect_equal(mixed[order(mixed$place), ], result, ignore_attr = TRUE)
})

test_that("steady growth goes on, at any width of group and length of step", {
  for (width in c(1, 5, 10)) {
    for (interval in unique(c(width, 10))) {
      counts <- random_counts("a", c(2020 - interval, 2020), seq(0, 90, width))
      counts$population <- (200 - counts$age) * 1.01^(counts$year - 2020)
      result <- project_cohort_change(counts, 2040)
      expect_equal(unique(result$year), seq(2020, 2040, interval))
      expect_equal(result$population, (200 - result$age) * 1.01^(result$year - 2020))
    }
  }
})

test_that("places add up to a control by age and sex, in wider groups, or in total", {
  withr::local_seed(2)
  counts <- random_counts()
  nation <- random_counts("all", c(2020, 2025))[-4]
  nation$population <- 3 * nation$population
  sums <- function(formula, x) aggregate(formula, x[x$year > 2015, ], sum)$population
  for (formula in c(population ~ year + sex + age, population ~ year + age, population ~ year + sex,
                    population ~ year)) {
    result <- project_cohort_change(counts, 2025, aggregate(formula, nation, sum))
    expect_within(sums(formula, result) / sums(formula, nation), 1, 1e-12)
  }
  broad <- group_ages(nation, c(0, 15, 65))
  result <- group_ages(project_cohort_change(counts, 2025, broad), c(0, 15, 65))
  cells <- population ~ year + sex + age
  expect_equal(sums(cells, result), sums(cells, broad))
})

test_that("each scenario of a control, and each country, is a whole of its own", {
  withr::local_seed(3)
  counts <- transform(random_counts(letters[1:4]), country = ifelse(place < "c", "X", "Y"))
  control <- expand.grid(year = 2020, country = c("X", "Y"), scenario = c("low", "high"))
  control$population <- c(70, 71, 73, 74) * 1000
  result <- project_cohort_change(counts, 2020, control)
  sums <- aggregate(population ~ country + scenario, result[result$year == 2020, ], sum)
  expect_equal(sums$population, control$population)
  alone <- project_cohort_change(counts[counts$country == "Y", ], 2020, control[4, ])
  expect_equal(subset(result, country == "Y" & scenario == "high")$population, alone$population)
})

test_that("counts are brought to the ages that they share, and to years that fit", {
  withr::local_seed(4)
  single <- random_counts(age = 0:100)
  grouped <- group_ages(single, seq(0, 85, 5))
  mixed <- rbind(subset(grouped, year == 2010), subset(as_population(single), year == 2015))
  expect_message(result <- project_cohort_change(mixed, 2020), "5-year groups.*85")
  expect_equal(result, project_cohort_change(grouped, 2020))
  yearly <- rbind(grouped, transform(subset(grouped, year == 2010), year = 2014))
  expect_message(expect_equal(project_cohort_change(yearly, 2020), result), "2010 and 2015")
})

test_that("an empty cohort borrows its ratio, and a missing value spoils its own place", {
  withr::local_seed(5)
  counts <- random_counts()
  empty <- transform(counts, population = replace(population, 5, 0))
  expect_message(result <- project_cohort_change(empty, 2025), "nobody")
  expect_true(all(is.finite(result$population)))
  missing <- transform(counts, population = replace(population, 5, NA))
  result <- expect_one_warning(project_cohort_change(missing, 2025), "place = \"a\"")
  expect_true(all(is.na(result$population[result$place == "a"])))
  others <- project_cohort_change(counts[counts$place != "a", ], 2025)
  expect_equal(result$population[result$place != "a"], others$population)
})

test_that("what cannot be projected is named", {
  withr::local_seed(6)
  counts <- random_counts()
  project <- function(x = counts, to = 2025, ...) project_cohort_change(x, to, ...)
  expect_fertilis_error(project(to = 2027), "year", "2025 or 2030")
  expect_fertilis_error(project(counts[-1:-36, ]), "year", "no two counts.*place = \"a\"")
  expect_fertilis_error(project(counts[-1:-18, ]), "sex", "one sex in 2010")
  expect_fertilis_error(project(random_counts(years = c(2012, 2015))), "year", "2012 and 2015")
  expect_fertilis_error(project(counts[counts$age > 0, ]), "ages", "every age from 0")
  expect_fertilis_error(project(damping = 2), "argument", "damping")
  control <- data.frame(year = c(2020, 2025), population = 108000)
  expect_fertilis_error(project(control = control[1, ]), "year", "lacks the year 2025")
  expect_one_warning(project(control = transform(control, population = 160000)), "same unit")
  few_old <- counts$place == "b" & counts$year == 2010 & counts$age >= 80
  odd <- transform(counts, population = replace(population, few_old, 1))
  expect_one_warning(project(odd), "15% a year for place = \"b\"\\.")
})

test_that("New Zealand's districts are within 4.5% ten years on", {
  people <- shared_data("regions/nz_districts_1996_2015.csv.gz")
  later <- people[people$year %in% c(2006, 2011), ]
  nation <- aggregate(population ~ year + sex + age, later, sum)
  result <- suppressMessages(project_cohort_change(people[people$year <= 2001, ], 2011, nation))
  totals <- function(x) with(x[x$year == 2011, ], tapply(population, region, sum))
  expect_lte(median(abs(totals(result) / totals(people) - 1)), 0.045)
})
