# The population, fertility, mortality and single numbers, each checked and made an input.

population_input <- function(population, by, dated) {
  blocks <- population_blocks(population, keys_of_table(population, by), "population")
  input <- blocks_input(open_last_groups(blocks, "population"), dated, "population")
  if (!input$by_sex) {
    fertilis_inform("women_alone", c(
      i = "{.arg population} has no column {.field sex}, so it is taken as women alone."
    ))
  }
  input
}

open_last_groups <- function(blocks, arg) {
  last <- last_positions(blocks)
  closed <- which(is.finite(blocks$columns$width[last]))
  if (length(closed) > 0L) {
    fertilis_inform("opened", c(
      i = "The last age group of {.arg {arg}}, from {blocks$columns$age[[last[[closed[[1]]]]]]}, is
           taken as open{for_keys(blocks$keys, closed)}."
    ))
    blocks$columns$width[last] <- Inf
  }
  blocks
}

fertility_input <- function(fertility, by, per, dated, keep_age_reached = FALSE) {
  blocks <- asfr_blocks(
    without_men(fertility), keys_of_table(fertility, by), per, "fertility",
    share_ages = TRUE, keep_age_reached = keep_age_reached
  )
  check_all_births(blocks$keys)
  c(blocks_input(blocks, dated, "fertility"), graduation = graduation_methods[[1]])
}

check_all_births <- function(keys, arg = "fertility") {
  if ("order" %in% names(keys) && vctrs::vec_unique_count(keys$order) > 1L) {
    fertilis_abort("columns", c(
      "{.arg {arg}} has rates by birth {.field order}.",
      i = "Add them up over the orders, or keep only the rates of all births."
    ))
  }
}

# Offices publish one table for both sexes, in which the fertility of men is zero or blank.
without_men <- function(fertility) {
  column <- if (is.data.frame(fertility)) which(standard_names(names(fertility)) == "sex")
  if (length(column) != 1L) {
    return(fertility)
  }
  men <- standard_sex(plain_table(fertility, "fertility")[[column]], "fertility") == "male"
  if (all(men) || !any(men)) fertility else vctrs::vec_slice(fertility, !men)
}

# Their table by age reached also has the migration, which is no key of the other rates.
without_migration <- function(rates) {
  if (!is.data.frame(rates) || !"age_reached" %in% names(rates)) {
    return(rates)
  }
  migration <- standard_names(names(rates), "migration") %in% c(migration_counts, migration_rates)
  migration <- migration & vapply(rates, is.numeric, logical(1))
  if (any(migration)) plain_table(rates)[!migration] else rates
}

# With `keep_age_reached`, mortality by age reached stays so, and then fertility does too.
rate_inputs <- function(fertility, mortality, srb, by, per, dated, keep_age_reached = FALSE,
                        whole_life = TRUE) {
  fertility <- without_migration(fertility)
  mortality <- without_migration(mortality)
  life_tables <- life_table_blocks(
    mortality, keys_of_table(mortality, by), "mortality", whole_life, keep_age_reached
  )
  list(
    fertility = fertility_input(fertility, by, per, dated, life_tables$age_reached),
    mortality = blocks_input(life_tables, dated, "mortality"),
    srb = number_input(srb, "srb", by, dated, min = 0, max = highest_srb)
  )
}

# Above this, a sex ratio at birth must be per 100 girls.
highest_srb <- 10

# What the package's summaries hold. These are not keys when one of them serves as an input.
summary_columns <- c(
  "share_0_14", "share_15_64", "share_65_plus", "birth_rate", "death_rate", "growth_rate", "nrr",
  "grr", "generation_time", "replacement_tfr", "mean_age", "sd_age", "median_age", "skewness", "r1",
  "par1", "par2", "p1", "p3", "icb", "upwnr", "afb", "alb", "mean_cbi", "adjusted_tfr", "error",
  "converged", "on_bound", "first_age", "last_age", "tfr_se", "tfr_lower", "tfr_upper", "gfr",
  "gfr_se", "sex_ratio", "child_dependency", "old_dependency", "adjustment", "e0_female", "e0_male"
)

# `x` is one number, or a table with a column `name`.
number_input <- function(x, name, by, dated, min = -Inf, max = Inf, arg = name) {
  if (!is.data.frame(x)) {
    x <- vctrs::new_data_frame(stats::setNames(list(check_number(x, min, max, arg = arg)), name))
  }
  table <- plain_table(x, arg)
  names(table) <- standard_names(names(table))
  by <- keys_of_table(x, by)
  table <- without_row_names(table, by)
  if (!name %in% names(table)) {
    given <- names(table)
    table <- gather_series(table, name)
    by <- if (!is.null(by)) union(by, setdiff(names(table), c(given, name)))
  }
  require_columns(table, name, arg)
  keys <- table[key_names(table, by, c(measure_columns, summary_columns), arg)]
  if (is.null(by)) {
    keys <- without_yearly_measures(keys)
  }
  values <- numeric_column(table[[name]], name, arg)
  seen <- cpp_value_range(values, FALSE)
  if (any(seen$min < min, seen$max > max, seen$min == -Inf, seen$max == Inf)) {
    row <- which(values < min | values > max | is.infinite(values))[[1]]
    fertilis_abort("value", c(
      "{.arg {arg}} has an impossible {.field {name}}: {values[[row]]}{for_keys(keys, row)}.",
      i = "It must be finite{describe_limits(min, max, -Inf)}."
    ))
  }
  c(new_input(keys, dated, arg), list(values = values))
}

# Fractions that change with the year and tell no rows apart, such as the parameters of a fit, are
# measures. As keys they would make each year a scenario that holds for ever.
without_yearly_measures <- function(keys) {
  fractional <- function(key) is.double(key) && !cpp_value_range(key, TRUE)$whole
  measures <- vapply(keys, fractional, logical(1)) & !names(keys) %in% c("year", "prob")
  if (!any(measures) || !"year" %in% names(keys) || vctrs::vec_duplicate_any(keys[!measures])) {
    return(keys)
  }
  series <- function(keys) vctrs::vec_unique_count(keys[names(keys) != "year"])
  if (series(keys) > series(keys[!measures])) keys[!measures] else keys
}
