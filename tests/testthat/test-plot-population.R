layer_of <- function(x, layer = 1L) {
  expect_silent(ggplot2::layer_data(plot(x), layer))
}

test_that("a pyramid draws the last year as bars and the first as an outline", {
  result <- project_made_up(output = "population")
  bars <- layer_of(result)
  last <- result[result$year == 2050, ]
  expect_equal(sum(abs(bars$xmax - bars$xmin) * (bars$ymax - bars$ymin)), sum(last$population))
  expect_equal(max(layer_of(result, 2L)$x), max(result$population[1:17]) / 5)
  expect_equal(plot(result)$labels$caption, "Bars: 2050. Outline: 2020.")
  expect_equal(short_counts(c(-2e6, 0, 1500)), c("2M", "0", "1.5k"))
})

test_that("charts use demographers' units", {
  totals <- project_made_up()
  expect_equal(max(layer_of(totals)$y, na.rm = TRUE), max(totals$population))
  mortality <- as_mortality(made_up_mortality())
  expect_equal(max(layer_of(mortality)$y), log10(1000 * max(mortality$mx)))
  expect_equal(max(layer_of(life_table(mortality, radix = 1))$y), 100)
  roots <- lotka_roots(made_up_fertility, mortality)
  expect_equal(layer_of(roots, 2L)$y, 100 / roots$period)
})

test_that("every result draws with one population and with many", {
  set.seed(61)
  mortality <- made_up_mortality()
  for (count in c(1L, 14L)) {
    fertility <- random_schedules(count)
    people <- keyed(made_up_population(), id = seq_len(count))
    results <- list(
      as_population(people[people$sex == "female", -3]), project_made_up(people),
      as_mortality(life_table(mortality)[c("sex", "age", "Lx")]),
      stable_population(fertility, mortality), stable_summary(fertility, mortality),
      lotka_roots(fertility, mortality, n = 3), momentum(people, fertility, mortality),
      group_ages(data.frame(people[1:4], migration = 1), 10)
    )
    for (result in results) {
      expect_gt(nrow(layer_of(result)), 0L)
    }
  }
  skip_if_not_installed("wpp2019")
  expect_equal(unique(layer_of(wpp("srb", "Kenya"))$y), 103)
  expect_equal(range(layer_of(wpp("migration", "Kenya"))$x), c(1950, 2095))
})
