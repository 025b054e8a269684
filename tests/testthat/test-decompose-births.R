two_years <- data.frame(
  year = rep(c(2010, 2020), each = 2), age = c(20, 30),
  births = c(100, 40, 64, 60), exposure = c(1000, 800, 800, 1000)
)

test_that("a case worked by hand", {
  result <- decompose_births(two_years)
  expect_named(result, c("year", "age", "width", "rate_effect", "women_effect"))
  expect_equal(result$year, c(2020, 2020))
  # Rates go from 0.10 to 0.08 and from 0.05 to 0.06, among 900 women on average.
  expect_equal(result$rate_effect, c(-18, 9))
  expect_equal(result$women_effect, c(-18, 11))
  rates <- transform(two_years, asfr = births / exposure, births = NULL)
  expect_equal(decompose_births(rates), result)
})

test_that("the effects add up to each population's own change, in any row order", {
  set.seed(1)
  counts <- expand.grid(age = seq(15, 45, 5), year = c(2000, 2001, 2005), place = c("a", "b"))
  counts$exposure <- replace(stats::runif(42, 50, 200), 9, 0)
  counts$births <- stats::rpois(42, 0.05 * counts$exposure)
  result <- decompose_births(shuffled(counts))
  result <- result[order(result$place), ]
  expect_equal(result$year, counts$year[counts$year > 2000])
  expect_equal(
    result$rate_effect + result$women_effect,
    counts$births[counts$year > 2000] - counts$births[counts$year < 2005]
  )
})

test_that("years that cannot be compared are named", {
  expect_fertilis_error(decompose_births(two_years[1:2, ]), "too_few", "one year")
  expect_fertilis_error(decompose_births(two_years[1:2, -1]), "columns", "year")
  expect_fertilis_error(
    decompose_births(transform(two_years, age = c(20, 30, 25, 35))), "ages", "2010.*2020"
  )
  places <- rbind(cbind(place = "old", two_years), cbind(place = "new", two_years[3:4, ]))
  expect_equal(expect_one_warning(decompose_births(places), "new")$place, c("old", "old"))
  two_years$births[[1]] <- NA
  result <- expect_one_warning(decompose_births(two_years), "missing.*2020")
  expect_equal(result$rate_effect, c(NA_real_, NA_real_))
})
