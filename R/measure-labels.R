# How each measure is named and written in charts, reports and summaries.

# `times` turns the measure into the unit of its `label`; `digits` are its decimals in that unit.
worded <- function(label, times = 1, digits = 1L) {
  list(label = label, times = times, digits = digits)
}

# The measures that sum up a population, those most worth showing first.
measure_labels <- list(
  population = worded("Population", digits = 0L),
  tfr = worded("Total fertility rate", digits = 2L),
  growth_rate = worded("Growth (% a year)", 100, 2L),
  share_65_plus = worded("Aged 65 and over (%)", 100),
  upwnr = worded("Never a mother (%)", 100),
  afb = worded("Mean age at first birth"),
  alb = worded("Mean age at last birth"),
  ppr = worded("Progression to this birth (%)", 100),
  mean_age = worded("Mean age at childbearing"),
  sd_age = worded("SD of age (years)"),
  median_age = worded("Median age at childbearing"),
  gfr = worded("Births per 1,000 women", 1000),
  grr = worded("Gross reproduction rate", digits = 2L),
  nrr = worded("Net reproduction rate", digits = 2L),
  e0 = worded("Life expectancy at birth (years)"),
  e0_female = worded("Life expectancy of women (years)"),
  e0_male = worded("Life expectancy of men (years)"),
  births = worded("Births", digits = 0L),
  deaths = worded("Deaths", digits = 0L),
  migration = worded("Net migration", digits = 0L),
  immigration = worded("Immigrants", digits = 0L),
  emigration = worded("Emigrants", digits = 0L),
  moves_in = worded("Moves in", digits = 0L),
  moves_out = worded("Moves out", digits = 0L),
  adjustment = worded("Adjustment to the control", digits = 0L),
  migration_rate = worded("Net migration per 1,000 people", 1000),
  emigration_rate = worded("Emigrants per 1,000 people", 1000),
  emigration_probability = worded("Share who emigrate (%)", 100),
  birth_rate = worded("Births per 1,000 people", 1000),
  death_rate = worded("Deaths per 1,000 people", 1000),
  share_0_14 = worded("Aged under 15 (%)", 100),
  share_15_64 = worded("Aged 15 to 64 (%)", 100),
  old_dependency = worded("Aged 65 and over, per 100 aged 15 to 64", 100),
  child_dependency = worded("Aged under 15, per 100 aged 15 to 64", 100),
  sex_ratio = worded("Men per 100 women", 100),
  srb = worded("Boys per 100 girls", 100),
  p1 = worded("Fertility before age 25 (%)", 100),
  p3 = worded("Fertility from age 35 (%)", 100),
  years_mother = worded("Years lived as a mother before 50"),
  icb = worded("Births per year lived as a mother", digits = 3L),
  mean_cbi = worded("Mean years between births"),
  cbi = worded("Years since the birth before"),
  patfr = worded("Births per woman", digits = 2L),
  adjusted_tfr = worded("Total fertility rate, adjusted for timing", digits = 2L),
  rate_effect = worded("Due to the rates", digits = 0L),
  women_effect = worded("Due to the number of women", digits = 0L),
  generation_time = worded("Generation time (years)"),
  replacement_tfr = worded("Replacement fertility", digits = 2L),
  momentum = worded("Momentum", digits = 2L),
  error = worded("Error of the fit (%)", 100)
)

# The measures of a table by age, in the same order.
age_measure_labels <- list(
  childless = worded("Women still childless"),
  ex = worded("Life expectancy (years)"),
  population = worded("Population", digits = 0L),
  asfr = worded("Births per 1,000 women", 1000),
  share = worded("Share of the population (%)", 100),
  births = worded("Births", digits = 0L),
  mx = worded("Rate per 1,000", 1000)
)

# The words for those `measures` that the table `x` has. One that is not known keeps its name.
words_for <- function(x, measures = names(measure_labels)) {
  known <- measure_labels
  if (any(c("population", "sex_ratio", "share_65_plus") %in% names(x))) {
    known$mean_age$label <- "Mean age"
    known$median_age$label <- "Median age"
  }
  if ("cohort" %in% names(x) && !"year" %in% names(x)) {
    known$tfr$label <- "Completed fertility"
  }
  if ("order" %in% names(x)) {
    known$tfr$label <- "Births per woman"
  }
  known <- c(known, age_measure_labels)
  lapply(rlang::set_names(intersect(measures, names(x))), function(name) {
    known[[name]] %||% worded(name, digits = 3L)
  })
}

# A measure's values as text, in the unit of its label.
format_measure <- function(values, words) {
  scaled <- round(words$times * as.double(values), words$digits) + 0
  text <- formatC(scaled, format = "f", digits = words$digits, big.mark = ",", decimal.mark = ".")
  replace(text, !is.finite(scaled), "")
}

# "Share who emigrate (%)" as it is written inside a sentence or a title.
without_unit <- function(label) {
  sub(" [(].*[)]$", "", label)
}

# "a, b and c"
in_a_list <- function(items) {
  last <- length(items)
  paste(c(if (last > 1L) toString(items[-last]), items[last]), collapse = " and ")
}

capitalised <- function(text) {
  paste0(toupper(substr(text, 1L, 1L)), substring(text, 2L))
}

uncapitalised <- function(text) {
  paste0(tolower(substr(text, 1L, 1L)), substring(text, 2L))
}
