test_that("counts of people and migrants are added up", {
  people <- data.frame(sex = "F", age = 0:12, population = 1:13)
  grouped <- group_ages(people, 5)
  expect_s3_class(grouped, "fertilis_population")
  expect_equal(grouped$population, c(15, 40, 36))
  expect_equal(grouped$width, c(5, 5, Inf))
  migrants <- data.frame(year = 2020, age = 0:9, migration = -4:5)
  expect_equal(group_ages(migrants, c(0, 3))$migration, c(-9, 14))
  shares <- stable_population(made_up_fertility, made_up_mortality())
  expect_equal(sum(group_ages(shares, c(0, 15, 65))$share), 1)
  expect_fertilis_error(group_ages(grouped, c(0, 3)), "ages", "falls inside")
})

test_that("regrouped mortality keeps survivors and life expectancy", {
  rates <- made_up_mortality(0:100)
  single <- life_table(rates)
  abridged <- group_ages(rates, abridged_ages)
  kept <- single[single$age %in% abridged_ages, ]
  expect_equal(abridged$lx, kept$lx)
  expect_equal(abridged$ex, kept$ex)
  expect_equal(abridged$mx[[2]], sum(single$dx[2:5]) / sum(single$Lx[2:5]))
  expect_equal(life_table(abridged[c("sex", "age", "mx", "ax")]), abridged)
  expect_equal(group_ages(life_table(rates, radix = 1), 5)$lx[[1]], 1)

  counts <- group_ages(data.frame(age = 0:9, deaths = 1:10, exposure = 100), 5)
  expect_equal(counts$deaths, c(15, 40))
  expect_equal(counts$exposure, c(500, 500))
})
