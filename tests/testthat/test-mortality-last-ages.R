test_that("a closed last group is followed by an open one from the curve", {
  rates <- kannisto_groups()
  expect_message(table <- life_table(rates), class = "fertilis_message_extended")
  expect_equal(table$age, seq(60, 85, 5))
  expect_equal(table$mx[1:5], rates$mx)
  expect_within(table$ex[[6]], kannisto_expectancy(85), 0.03)
  labelled <- data.frame(age = paste0(rates$age, "-", rates$age + 4), mx = rates$mx)
  expect_equal(suppressMessages(life_table(labelled)), table)
})

test_that("survivors, chances or person-years alone get their last ages from the curve", {
  cohort <- kannisto_cohort()[1:31, ]
  expected <- kannisto_expectancy(90)
  expect_message(table <- life_table(cohort[c("age", "lx")]), "extrapolated")
  expect_within(table$ex[[31]], expected, 0.001)
  expect_message(blank <- life_table(data.frame(age = 60:90, qx = c(table$qx[-31], NA))))
  expect_equal(blank, table)
  lived <- data.frame(age = 60:89, width = 1, Lx = cohort$Lx[-31])
  expect_within(suppressMessages(life_table(lived))$ex[[31]], expected, 0.01)
})

test_that("a table's own ex or Tx is believed, whether its last group is closed or not", {
  whole <- life_table(made_up_mortality(c(0, 1, seq(5, 100, 5))))
  cut <- whole[whole$age <= 70, ]
  sets <- list(names(whole), c("sex", "age", "mx", "ex"), c("sex", "age", "lx", "Lx", "Tx"))
  for (columns in c(sets, list(c("sex", "age", "width", "qx", "ex")))) {
    expect_message(table <- life_table(cut[columns]), class = "fertilis_message_own_expectancy")
    expect_within(table$ex[table$age <= 70], cut$ex, 0.02)
    expect_equal(suppressMessages(life_table(as_mortality(cut[columns]))), table)
  }
  at_birth <- transform(cut[c("sex", "age", "width", "mx", "ex")], ex = ifelse(age == 0, ex, NA))
  expect_within(suppressMessages(e0_of(at_birth)), e0_of(whole), 1e-6)
  changed <- transform(whole[c("sex", "age", "mx", "ex")], mx = 0.7 * mx)
  expect_one_warning(suppressMessages(life_table(changed)), "Its own ex")
})

test_that("a last group that nobody outlives is open, whatever its label", {
  table <- data.frame(age = c("75-79", "80-84"), qx = c(0.3, 1), ex = c(NA, 7))
  expect_message(table <- life_table(table), "taken as\\s+open")
  expect_equal(table$width, c(5, Inf))
  expect_equal(table$ex[[2]], 7)
})

test_that("missing last ages keep their place, in the population that lacks them", {
  rates <- data.frame(id = rep(c("a", "b"), each = 31), age = 80:110, mx = kannisto_rate(80:110))
  rates$mx[32:62] <- 1.2 * rates$mx[32:62]
  holed <- transform(rates, mx = replace(mx, id == "a" & age %in% c(104, 109:110), NA))
  expect_message(table <- life_table(holed), 'from\\s+age\\s+104\\s+for\\s+id\\s+=\\s+"a"\\.')
  expect_equal(table$age, rates$age)
  expect_equal(table$mx, rates$mx, tolerance = 1e-8)
})

test_that("an open group with few deaths keeps its exposure, and takes the curve's rate", {
  counts <- function(deaths, exposure) {
    data.frame(
      age = c("75-79", "80-84", "85-89", "90+"),
      deaths = c(3, 4, 3, deaths), exposure = c(90, 60, 35, exposure)
    )
  }
  open <- function(x) suppressMessages(life_table(x))$ex[[4]]
  expect_message(table <- life_table(counts(0, 12)), class = "fertilis_message_open_rate")
  expect_equal(table$age, seq(75, 90, 5))
  # No population's women or men of 90 live less than 2 or more than 8 years.
  expect_within(table$ex[[4]], 5, 3)
  expect_gt(open(counts(0, 12)), open(counts(0, 1)))
  expect_gt(open(counts(0, 12)), open(counts(4, 12)))
  expect_equal(open(counts(10, 50)), 5)
  expect_equal(suppressMessages(group_ages(counts(0, 12), c(75, 85)))$exposure, c(150, 47))
})

test_that("no deaths among many people are unrecorded, and do not lower the curve", {
  counts <- data.frame(age = 70:100, exposure = 1e6)
  counts$deaths <- ifelse(counts$age < 90, 1e6 * kannisto_rate(counts$age), 0)
  expect_message(table <- life_table(counts), class = "fertilis_message_open_rate")
  expect_equal(table$mx[21:30], kannisto_rate(90:99))
})

test_that("deaths in thousands are not taken for few deaths", {
  rates <- kannisto_groups(to = 80)
  counts <- data.frame(age = seq(60, 80, 5), deaths = c(100 * rates$mx, 7.5), exposure = 100)
  counts$exposure[[5]] <- 7.5 * kannisto_expectancy(80)
  expect_equal(expect_silent(life_table(counts))$ex[[5]], kannisto_expectancy(80))
})

test_that("a table cut short without a width is questioned", {
  rates <- kannisto_groups()[c("age", "mx")]
  expect_message(
    expect_one_warning(life_table(rates), "lead to about"),
    class = "fertilis_message_looks_closed"
  )
  rates$mx[[5]] <- 1 / kannisto_expectancy(80)
  table <- expect_silent(life_table(rates))
  table$Lx[[5]] <- 4.3 * table$lx[[5]]
  expect_one_warning(life_table(table[c("age", "lx", "Lx")]), "4.3 years at age 80")
})

test_that("a life expectancy that no population has gets one warning, which names it", {
  rates <- made_up_mortality()
  slow <- transform(rates, mx = ifelse(sex == "male", mx / 100, mx))
  expect_one_warning(life_table(slow), 'sex = "male". No population lives so long')
  expect_one_warning(as_mortality(slow), "No population lives so long")
  expect_one_warning(life_table(transform(rates, mx = 1000 * mx)), "per 1,000")
  expect_one_warning(life_table(transform(rates, mx = replace(mx, 19, 3))), "dies so soon")
  young <- data.frame(age = seq(0, 45, 5), width = 5, mx = 0.003)
  expect_one_warning(suppressMessages(life_table(young)), "end at age 50")
})

test_that("the UN's tables cut at 80-84 keep their e0, and whole ones are not questioned", {
  rates <- as_mortality(shared_data("wpp2024_mx.csv.gz"))
  whole <- expect_silent(e0_of(rates))
  expect_lte(stats::median(abs(suppressMessages(e0_of(rates[rates$age <= 80, ])) - whole)), 0.15)
  recent <- rates[rates$year %in% c(2000, 2020), ]
  expect_silent(life_table(group_ages(recent, c(0, 1, seq(5, 80, 5)))))
})
