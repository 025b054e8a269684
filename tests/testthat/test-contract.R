# Programs are written against these names. A release may add to them, and never rename or drop one.

arguments_of <- function(formals) {
  vapply(formals, function(value) paste(deparse(value), collapse = ""), character(1))
}

test_that("the exports keep their arguments and defaults, and new arguments come last", {
  for (signature in readLines(test_path("fixtures", "signatures.txt"))) {
    name <- sub("[(].*", "", signature)
    promised <- arguments_of(str2lang(paste0(sub(name, "function", signature), " NULL"))[[2]])
    offered <- arguments_of(formals(getExportedValue("fertilis", name)))
    expect_identical(offered[seq_along(promised)], promised, label = name)
  }
})

test_that("every export and argument is pinned", {
  promised <- readLines(test_path("fixtures", "signatures.txt"))
  names(promised) <- sub("[(].*", "", promised)
  expect_setequal(names(promised), getNamespaceExports("fertilis"))
  for (name in names(promised)) {
    offered <- formals(getExportedValue("fertilis", name))
    pinned <- str2lang(sub("^\\w+(.*)", "function\\1 NULL", promised[[name]]))[[2]]
    expect_identical(names(pinned), names(offered), label = name)
  }
})

rates <- data.frame(place = "a", age = seq(15, 45, 5), asfr = india_five_year)
history <- merge(rates, data.frame(year = 1991:2000))
history$asfr <- history$asfr * (1 + 0.03 * sin(history$year + history$age))
future <- forecast_asfr(history, 2003, draws = 5, seed = 1)
by_order <- merge(history, data.frame(order = 1:2))
conditional <- merge(data.frame(place = "a", age = 15:49, mx = 0.1), data.frame(order = 1:3))
census <- cbind(rates, parity = c(0.1, 0.8, 1.9, 2.6, 3, 3.2, 3.2))
marital <- data.frame(place = "a", age = seq(20, 45, 5), births = 6:1 * 10, exposure = 200)
age <- seq(0, 85, 5)
people <- data.frame(place = "a", year = 2000, sex = "female", age, population = 100)
deaths <- data.frame(place = "a", age, mx = 0.002 + 0.00005 * exp(0.095 * age))
counts <- transform(history, exposure = 1000, births = round(1000 * asfr))
censuses <- expand.grid(place = "a", year = c(1995, 2000), sex = c("female", "male"), age = age)
censuses$population <- 1000 * exp(-0.02 * censuses$age + 0.01 * (censuses$year - 2000))
life_spans <- expand.grid(place = "a", year = seq(1960, 1995, 5), sex = c("female", "male"))
life_spans$e0 <- 60 + 0.3 * (life_spans$year - 1960) + sin(life_spans$year) / 4
past_deaths <- model_mortality(life_spans)
past_rates <- merge(rates, data.frame(year = seq(1960, 1995, 5)))
past_rates$asfr <- past_rates$asfr * (1 + 0.03 * sin(past_rates$year))
past_migration <- data.frame(year = seq(1960, 1995, 5), migration_rate = sin(1:8) / 500)
women <- data.frame(
  v008 = 1400, v011 = 1400 - 181:599, v005 = 1e6, v021 = 1:419 %% 20, v022 = 1,
  b3_01 = ifelse(1:419 %% 3 == 0, 1390, NA), b3_02 = ifelse(1:419 > 200, 1250, NA)
)
projected <- paste(
  "year population share_0_14 share_15_64 share_65_plus births deaths migration",
  "birth_rate death_rate growth_rate tfr nrr"
)

# Each result, with the columns that follow its keys.
results <- list(
  list(as_asfr(rates), "age width asfr"),
  list(as_population(people), "year sex age width population"),
  list(as_mortality(deaths), "age width mx"),
  list(graduate_asfr(rates), "age width asfr"),
  list(group_ages(rates, c(15, 30)), "age width asfr"),
  list(schedule_summary(rates), "tfr mean_age sd_age median_age skewness r1 par1 par2 p1 p3"),
  list(nrlt(rates), "age asfr childless first_births last_births years_childless years_mother"),
  list(nrlt_summary(rates), "tfr icb upwnr mean_age years_mother afb alb mean_cbi"),
  list(parity_table(rates), "age order women births"),
  list(parity_progression(rates), "order births ppr mean_age cbi"),
  list(fertility_table(conditional), "age order women births"),
  list(fertility_table_summary(conditional), "order patfr ppr mean_age"),
  list(tempo_adjust(by_order), "year tfr adjusted_tfr"),
  list(coale_mcneil(14, 0.6), "age first_marriages ever_married"),
  list(coale_mcneil_parameters(14, 0.6), "a0 k mean_age sd_age"),
  list(coale_trussell(14, 0.6, 1), "age width asfr"),
  list(coale_trussell_moments(27.269, 5.672, 0.248), "a0 k m converged"),
  list(coale_trussell_parities(census[-3], m = 0.2), "a0 k m tfr mean_age converged"),
  list(coale_trussell_tables(), "a0 k m mean_age sd_age median_age skewness r1 par1 par2"),
  list(marital_fertility(1), "age width asfr"),
  list(fit_marital_fertility(marital), "level m"),
  list(pc_schedule(3, 0.3, 0.2), "age width asfr"),
  list(fit_schedule(rates, "gompertz"), "model alpha beta tfr error converged"),
  list(model_schedule(fit_schedule(rates, "gompertz")), "age width asfr"),
  list(compare_models(rates, "gompertz"), "model error chi_square converged"),
  list(brass_pf(census), "age width asfr reported_asfr parity parity_equivalent pf_ratio"),
  list(gompertz_pf(census), "age width asfr"),
  list(future, "draw year age width asfr"),
  list(draw_quantiles(future), "prob year age width asfr"),
  list(life_table(deaths), "age width mx qx ax lx dx Lx Tx ex"),
  list(
    stable_summary(rates, deaths),
    "tfr grr nrr growth_rate generation_time birth_rate death_rate replacement_tfr"
  ),
  list(stable_population(rates, deaths), "sex age width share"),
  list(lotka_roots(rates, deaths, n = 2), "root real imaginary period"),
  list(momentum(people[-2], rates, deaths), "momentum"),
  list(project_population(people, rates, deaths, to = 2010), "year sex age width population"),
  list(project_population(people, rates, deaths, to = 2010, output = "summary"), projected),
  list(
    project_population(people, rates, deaths, to = 2010, output = "components"),
    "year sex age width births deaths immigration emigration moves_in moves_out adjustment"
  ),
  list(project_cohort_change(censuses, 2010), "year sex age width population"),
  list(
    population_summary(censuses),
    paste(
      "year population median_age mean_age sex_ratio share_0_14 share_15_64 share_65_plus",
      "child_dependency old_dependency"
    )
  ),
  list(
    as_migration(data.frame(year = 1:2, immigrants = 5, emigrants = 3)),
    "year immigration emigration"
  ),
  list(interpolate_years(as_asfr(past_rates), 1961:1962), "year age width asfr"),
  list(birth_summary(counts), "year births tfr tfr_se tfr_lower tfr_upper gfr grr"),
  list(decompose_births(counts), "year age width rate_effect women_effect"),
  list(smooth_asfr(counts), "year age width asfr asfr_lower asfr_upper"),
  list(smooth_asfr(counts, draws = 2, seed = 1), "year draw age width asfr"),
  list(survey_asfr(women), "age width births exposure asfr asfr_se"),
  list(survey_summary(women), "tfr tfr_se gfr gfr_se mean_age"),
  list(reverse_survival(censuses[censuses$year == 2000, ]), "year tfr"),
  list(cohort_asfr(past_rates, cohorts = 1945), "cohort age width asfr"),
  list(extend_mortality(deaths), "age width mx"),
  list(past_deaths, "year sex age width mx"),
  list(mortality_at_e0(past_deaths, life_spans), "year sex age width mx"),
  list(forecast_mortality(past_deaths, 2010, 3, 1), "draw year sex age width mx"),
  list(forecast_migration(past_migration, censuses, 2010, 3, 1), "draw year migration_rate"),
  list(
    forecast_population(censuses, past_rates, past_deaths, to = 2010, draws = 5, seed = 1),
    paste("prob", projected, "e0_female e0_male")
  )
) |>
  suppressMessages()

test_that("every result has its promised columns, in order after the keys", {
  for (result in results) {
    promised <- strsplit(result[[2]], " ")[[1]]
    columns <- setdiff(names(result[[1]]), "place")
    expect_identical(utils::head(columns, length(promised)), promised)
    expect_setequal(names(attributes(result[[1]])), c("names", "row.names", "class"))
  }
})

test_that("every result can be drawn", {
  for (result in results) {
    expect_gt(nrow(ggplot2::ggplot_build(ggplot2::autoplot(result[[1]]))$data[[1]]), 0L)
  }
})

test_that("every result that holds rates feeds the fertility functions, also through CSV", {
  file <- withr::local_tempfile()
  for (result in Filter(function(result) "asfr" %in% names(result[[1]]), results)) {
    table <- result[[1]]
    utils::write.csv(table, file, row.names = FALSE)
    births <- sum(table$asfr * if (is.null(table$width)) 1 else table$width)
    expect_equal(sum(suppressMessages(nrlt_summary(table))$tfr), births)
    expect_equal(sum(schedule_summary(utils::read.csv(file))$tfr), births)
    expect_equal(sum(schedule_summary(suppressMessages(read_asfr(file)))$tfr), births)
  }
})
