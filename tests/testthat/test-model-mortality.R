# The three measures of a model table, by the reference life table.
measures_of_model <- function(x) {
  table <- reference_life_table(model_mortality(x)$mx, x$sex)
  alive <- function(age) table$lx[[match(age, c(0, 1, seq(5, 110, 5)))]]
  data.frame(e0 = table$ex[[1]], q5 = 1 - alive(5) / 1e5, q15_45 = 1 - alive(60) / alive(15))
}

test_that("child mortality alone gives the published quadratic", {
  rates <- model_mortality(data.frame(sex = "female", q5 = 0.05))
  expect_named(rates, c("sex", "age", "width", "mx"))
  expect_equal(rates$age, c(0, 1, seq(5, 110, 5)))
  h <- log(0.05)
  expect_within(log(rates$mx[[1]]), -0.6619 + 0.7684 * h - 0.0277 * h^2, 0.001)
  expect_within(log(rates$mx[rates$age == 60]), -2.8907 + 0.3988 * h + 0.0042 * h^2, 0.001)
})

test_that("any one or two measures are met", {
  known <- data.frame(e0 = 64, q5 = 0.06, q15_45 = 0.25)
  for (sex in c("female", "male")) {
    for (given in c(as.list(1:3), utils::combn(3L, 2L, simplify = FALSE))) {
      met <- measures_of_model(cbind(sex, known[given]))
      expect_within(met[given] / known[given], 1, 1e-5)
    }
  }
  e0 <- seq(25, 85, 5)
  expect_within(e0_of(model_mortality(data.frame(id = 1:13, e0))), e0, 0.001)
})

test_that("each row is judged by the measures that it has, and messages say so", {
  x <- data.frame(id = 1:3, sex = "male", e0 = c(60, NA, 60), q5 = c(NA, 0.1, 0.1))
  expect_message(rates <- model_mortality(x), "only one measure")
  expect_equal(rates$mx[rates$id == 2], model_mortality(x[2, -3])$mx)
  expect_message(model_mortality(cbind(x[3, ], q15_45 = 0.3)), "not\\s+used")
  x$q5[[2]] <- NA
  rates <- expect_one_warning(model_mortality(x[1:2, ]), "id = 2")
  expect_equal(is.na(rates$mx), rates$id == 2)
})

test_that("values beyond the model are refused or questioned", {
  expect_fertilis_error(model_mortality(data.frame(q5 = 45)), "value", "q5 = 45.*per 1,000")
  expect_fertilis_error(model_mortality(c(male = 105)), "e0", 'e0 = 105 for sex = "male"')
  expect_fertilis_error(model_mortality(data.frame(q5 = 0.4, e0 = 80)), "e0", "q5 = 0.4")
  expect_one_warning(model_mortality(data.frame(q5 = 0.005, q15_45 = 0.5)), "far from")
})

test_that("the model agrees with MortCast's, and with the published coefficients", {
  for (sex in c("female", "male")) {
    for (e0 in c(50, 75)) {
      rates <- model_mortality(data.frame(sex, e0))
      expected <- known_answer(paste0("logquad ", sex, " e0=", e0))$value
      expect_within(log(rates$mx[rates$age %in% c(0, 20, 60)]), expected, 0.01)
    }
  }
  published <- shared_data("mortality/logquad_coefficients.csv")
  rates <- model_mortality(data.frame(sex = c("female", "male", "total"), q5 = exp(-3)))
  expected <- with(published, a - 3 * b + 9 * c)
  expect_within((log(rates$mx) - expected)[rates$age != 1], 0, 1e-5)
})
