quietly <- function(...) suppressMessages(reverse_survival(...))
assumptions <- function(...) {
  gsub("\\s+", " ", paste(capture_messages(reverse_survival(...)), collapse = " "))
}

# 1,000 girls and 1,050 boys at each age: with no deaths, every woman has 2.05 children.
steady <- data.frame(year = 2020, sex = rep(c("female", "male"), each = 80), age = 0:79, width = 1)
steady$population <- ifelse(steady$sex == "female", 1000, 1050)

# A population projected under falling fertility and mortality, and those rates.
mortality <- model_mortality(data.frame(
  year = rep(c(2005, 2010, 2015), each = 2), sex = c("female", "male"),
  q5 = c(0.14, 0.16, 0.09, 0.11, 0.05, 0.06)
))
tfr <- seq(6, 3.2, -0.2)
shape <- proportions(dgamma(15:49 - 13.5, 4, 0.28))
fertility <- data.frame(year = rep(2005:2019, each = 35), age = 15:49, asfr = c(shape %o% tfr))
start <- transform(steady, year = 2005, population = population * exp(-0.025 * age), width = NULL)
projected <- suppressMessages(project_population(start, fertility, mortality, to = 2020))
census <- projected[projected$year == 2020, ]

test_that("a steady population with no deaths replaces itself, however it is given", {
  found <- quietly(steady)
  expect_named(found, c("year", "tfr"))
  expect_equal(found$year, 2005:2019)
  expect_equal(found$tfr, rep(2.05, 15))
  expect_equal(quietly(group_ages(as_population(steady), 5))$year, c(2005, 2010, 2015))
  women <- steady[steady$sex == "female", ]
  expect_equal(quietly(women, srb = 1.2)$tfr, rep(2.2, 15))
  apart <- data.frame(
    sex = rep(c("total", "female"), c(3, 7)), age = seq(0, 45, 5),
    population = c(15000, 10000, 5000, rep(5000, 7))
  )
  expect_equal(as.list(quietly(apart)), list(year = c(-15, -10, -5), tfr = c(1, 2, 3)))
})

test_that("it undoes a projection", {
  expect_silent(found <- reverse_survival(census, mortality, fertility))
  expect_within(found$tfr / tfr, 1, 0.002)
  grouped <- reverse_survival(group_ages(census, 5), mortality, 100 * shape)
  expect_within(grouped$tfr / colMeans(matrix(tfr, 5)), 1, 0.005)
  by_q5 <- quietly(census, data.frame(year = c(2005, 2010, 2015), q5 = c(0.15, 0.1, 0.055)), shape)
  expect_within(by_q5$tfr / tfr, 1, 0.005)
})

test_that("with no pattern, the shape lies between those of low and of high fertility", {
  low <- c(0.084, 0.267, 0.301, 0.215, 0.104, 0.027, 0.002)
  high <- proportions(c(0.095, 0.221, 0.235, 0.202, 0.151, 0.078, 0.020))
  found <- quietly(census, mortality)$tfr[[10]]
  between <- low + (found - 2) / 4 * (high - low)
  expect_equal(quietly(census, mortality, between)$tfr[[10]], found)
})

test_that("values change in a straight line across a long gap", {
  young <- data.frame(age = 15:49, asfr = 0.1 * (15:49 < 25))
  old <- data.frame(age = 15:49, asfr = 0.1 * (15:49 >= 40))
  both <- rbind(cbind(young, year = 2005), cbind(old, year = 2019))
  ends <- sapply(list(young, old), function(pattern) quietly(census, mortality, pattern)$tfr)
  along <- 0:14 / 14
  expected <- 1 / ((1 - along) / ends[, 1] + along / ends[, 2])
  expect_equal(quietly(census, mortality, both)$tfr, expected)
})

test_that("each census gets its own mortality, and keeps its keys", {
  two <- rbind(cbind(steady, area = "a"), cbind(census, area = "b"))
  found <- quietly(shuffled(two), data.frame(area = c("b", "a"), q5 = c(0.1, 0.02)))
  expect_equal(found$tfr[found$area == "a"], quietly(steady, 0.02)$tfr)
  expect_equal(found$tfr[found$area == "b"], quietly(census, 0.1)$tfr)
  by_sex <- data.frame(sex = c("female", "male"), q5 = c(0.1, 0.2))
  expect_equal(quietly(census, c(male = 0.2, female = 0.1)), quietly(census, by_sex))
  twice <- quietly(projected[projected$year >= 2019, ], mortality, fertility)
  expect_named(twice, c("census", "year", "tfr"))
  expect_equal(twice$tfr[twice$census == 2019][-1], twice$tfr[twice$census == 2020][-15])
  two$population[two$area == "a" & two$age == 3] <- NA
  found <- expect_one_warning(quietly(two), "1 of 2 populations has missing.*\"a\"")
  expect_equal(found$year[is.na(found$tfr)], 2016)
})

test_that("it says what it assumed", {
  expect_match(assumptions(steady), "nobody is taken to have died.*usual at this level")
  expect_match(assumptions(steady, 0.05, shape), "log-quadratic.*taken as unchanged")
  expect_match(assumptions(steady[steady$age < 50, ], 0, shape), "only up to 49")
  expect_match(assumptions(steady[1:80, -(1:2)], 0, shape), "girls alone.*from the census")
  girls <- mortality[mortality$sex == "female", ]
  expect_match(assumptions(census, girls, shape), "survive as girls do")
})

test_that("what it cannot use is refused", {
  expect_fertilis_error(quietly(steady[steady$age >= 5, ]), "ages", "no children")
  expect_fertilis_error(quietly(steady[steady$age < 40, ]), "ages", "from 15 to 49")
  expect_fertilis_error(quietly(group_ages(as_population(steady), 10)), "ages", "0-4, 5-9")
  expect_fertilis_error(quietly(steady, 68), "argument", "mortality")
  expect_fertilis_error(quietly(steady, mortality[mortality$age >= 10, ]), "ages", "from age 0")
  expect_fertilis_error(quietly(steady[-1], mortality), "year", "no date")
  expect_fertilis_error(quietly(steady, data.frame(q5 = 68)), "value", "`mortality`")
  orders <- data.frame(order = rep(1:2, each = 35), age = 15:49, asfr = shape)
  expect_fertilis_error(quietly(steady, 0, orders), "columns", "order")
  expect_one_warning(quietly(group_ages(census, c(0, 5, 10, 15, 50))), "more than ten years")
  in_thousands <- transform(steady, population = population / ifelse(age < 15, 1, 1000))
  expect_one_warning(quietly(in_thousands), "above 10")
})

test_that("the UN's populations give back its fertility of the five years before", {
  un <- function(name) subset(shared_data(paste0("wpp2024_", name, ".csv.gz")), year <= 2020)
  population <- subset(un("population"), year > 1950)
  rates <- un("asfr")
  error <- function(...) {
    # Migration has given a few small territories an impossible rate.
    found <- subset(suppressWarnings(quietly(population, ...)), year == census - 5)
    found <- merge(found, schedule_summary(rates), c("country_code", "year"))
    median(abs(found$tfr.x / found$tfr.y - 1))
  }
  tables <- life_table(un("mx"), radix = 1)
  expect_lt(error(tables, rates), 0.014)
  at_5 <- tables[tables$age == 5, ]
  expect_lt(error(data.frame(at_5[c("country_code", "year", "sex")], q5 = 1 - at_5$lx)), 0.03)
})

test_that("Cambodia's census of 2008 gives the reference answers", {
  data <- shared_data("surveys/cambodia_2008_reverse_survival.csv")
  series <- split(data[c("x", "value")], data$series)
  logit <- function(lx) 0.5 * log((1 - lx) / lx)
  shifted <- function(standard, alpha) 1 / (1 + exp(2 * (alpha + logit(standard$value))))
  tables <- do.call(rbind, lapply(1:3, function(period) {
    children <- series$lx_standard_children
    women <- series$lx_standard_women
    q5 <- series$q5_by_years_before$value[[period]]
    q45 <- series$q45_15_female_by_years_before$value[[period]]
    gap <- function(alpha) 1 - shifted(women, alpha)[[11]] / shifted(women, alpha)[[2]] - q45
    data.frame(
      year = 2008.17 - 5 * period, sex = rep(c("total", "female"), c(16, 12)),
      age = c(children$x, women$x),
      lx = c(
        shifted(children, logit(1 - q5) - logit(children$value[[6]])),
        shifted(women, uniroot(gap, c(-2, 2))$root)
      )
    )
  }))
  counts <- rbind(series$children, series$women)
  people <- data.frame(
    year = 2008.17, sex = rep(c("total", "female"), c(15, 11)), age = counts$x,
    population = counts$value
  )
  rates <- rbind(series$asfr_15_years_before, series$asfr_recent)
  years <- rep(c(1993.17, 2007.17), each = 8)
  pattern <- data.frame(year = years, age = rates$x, asfr = rates$value)
  found <- reverse_survival(people, tables, pattern)
  answers <- subset(shared_data("answers.csv"), case == "reverse_survival/cambodia_2008")
  expect_equal(sprintf("tfr_%.2f", found$year + 0.5), rev(answers$quantity))
  expect_within(found$tfr / rev(answers$value), 1, 0.02)
})
