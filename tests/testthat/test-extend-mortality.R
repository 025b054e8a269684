test_that("rates that follow Kannisto's law are continued exactly", {
  extended <- expect_silent(
    extend_mortality(data.frame(age = 70:89, width = 1, mx = kannisto_rate(70:89)))
  )
  expect_named(extended, c("age", "width", "mx"))
  expect_equal(extended$width, c(rep(1, 40), Inf))
  expect_equal(extended$mx, kannisto_rate(70:110), tolerance = 1e-9)

  grouped <- extend_mortality(kannisto_groups(), open_age = 100)
  expected <- c(kannisto_groups(to = 100)$mx, 1 / kannisto_expectancy(100))
  expect_within(grouped$mx / expected, 1, 0.005)
})

test_that("an open group is split so that its life expectancy stays", {
  rates <- made_up_mortality(c(0, 1, seq(5, 75, 5)))
  rates$mx[rates$age == 75] <- c(1 / 11, 1 / 8)
  rates$width <- c(1, 4, rep(5, 14), Inf)
  extended <- extend_mortality(rates, 100)
  table <- life_table(extended)
  expect_equal(table$ex[table$age == 75], c(11, 8), tolerance = 1e-6)
  expect_equal(extended$mx[extended$age < 75], rates$mx[rates$age < 75])
  expect_true(all(diff(extended$mx[extended$sex == "male" & extended$age >= 70]) > 0))
  expect_equal(extend_mortality(extended, 80), extended)
  expect_fertilis_error(extend_mortality(rates, 100.5), "argument", "open_age")
})

test_that("Sweden's rates of 2010 are extended as MortCast extends them", {
  counts <- shared_data("mortality/hmd_12_countries.csv.gz")
  counts <- counts[counts$code == "SWE" & counts$year == 2010 & counts$age < 90, ]
  expect_message(own <- extend_mortality(counts), class = "fertilis_message_closed")
  women <- own$sex == "female" & own$age %in% c(95, 100, 110)
  expect_within(own$mx[women], known_answer("kannisto")$value, 1e-6)
  shared <- suppressMessages(extend_mortality(counts, coherent = TRUE))
  expect_within(shared$mx[shared$age == 100], known_answer("coherent kannisto")$value, 1e-6)
})

test_that("coherent curves share the mean of the sexes' slopes", {
  rates <- data.frame(sex = rep(c("female", "male"), each = 10), age = 80:89, width = 1)
  rates$mx <- stats::plogis(rep(c(-3, -2.5), each = 10) + c(0.13 * 0:9, 0.09 * 0:9))
  slopes <- function(...) {
    extended <- extend_mortality(rates, ...)
    with(extended, stats::qlogis(mx[age == 101]) - stats::qlogis(mx[age == 100]))
  }
  expect_equal(slopes(), c(0.13, 0.09))
  expect_equal(slopes(coherent = TRUE), c(0.11, 0.11))
})
