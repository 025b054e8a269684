drawn <- function(x) ggplot2::layer_data(plot(x))

test_that("fertility tables are drawn per 1,000 women and in per cent", {
  x <- conditional_schedules()
  table <- fertility_table(x, radix = 1000)
  expect_equal(sort(drawn(table)$y), sort(table$births))
  summary <- fertility_table_summary(x)
  expect_equal(drawn(summary)$y, with(summary, c(patfr, 100 * ppr, mean_age)))
})

test_that("adjusted rates are drawn beside those observed", {
  tempo <- suppressWarnings(tempo_adjust(postponed_births(c(2001:2003, 2010))))
  expect_equal(drawn(tempo)$y, c(1.7, 1.7, 1.7, NA, 1.7, NA, NA, 2, NA, NA, NA, NA))
  expect_length(unique(drawn(tempo_adjust(postponed_births(), by_order = TRUE))$PANEL), 2)
  census <- brass_pf(bangladesh_1974)
  expect_equal(drawn(census)$y, 1000 * c(census$reported_asfr, census$asfr))
})
