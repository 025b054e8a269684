# Each input of a projection or a stable population, checked and made a timeline.

blocks_timeline <- function(blocks, dated, arg) {
  c(timeline(blocks$keys, dated, arg), list(blocks = blocks))
}

population_timeline <- function(population, by, dated) {
  blocks <- population_blocks(population, keys_of_table(population, by), "population")
  line <- blocks_timeline(open_last_groups(blocks, "population"), dated, "population")
  if (!line$by_sex) {
    fertilis_inform("women_alone", c(
      i = "{.arg population} has no column {.field sex}, so it is taken as women alone."
    ))
  }
  line
}

fertility_timeline <- function(fertility, by, per, dated) {
  by <- keys_of_table(fertility, by)
  blocks <- asfr_blocks(fertility, by, per, "fertility", share_ages = TRUE)
  if ("order" %in% names(blocks$keys) && vctrs::vec_unique_count(blocks$keys$order) > 1L) {
    fertilis_abort("columns", c(
      "{.arg fertility} has rates by birth {.field order}.",
      i = "Add them up over the orders, or keep only the rates of all births."
    ))
  }
  c(blocks_timeline(blocks, dated, "fertility"), graduation = graduation_methods[[1]])
}

rate_timelines <- function(fertility, mortality, srb, by, per, dated) {
  list(
    fertility = fertility_timeline(fertility, by, per, dated),
    mortality = blocks_timeline(
      life_table_blocks(mortality, keys_of_table(mortality, by), "mortality"), dated, "mortality"
    ),
    srb = number_timeline(srb, "srb", by, dated, min = 0, max = highest_srb)
  )
}

# Above this, a sex ratio at birth must be per 100 girls.
highest_srb <- 10

migration_timeline <- function(migration, by) {
  if (is.numeric(migration) && length(migration) > 1L) {
    migration <- long_table(migration, "migration", arg = "migration")$table
  }
  names <- if (is.data.frame(migration)) standard_names(names(migration))
  if (!"age" %in% names && (sum(is_age_label(names)) < 2L || "migration" %in% names)) {
    return(number_timeline(migration, "migration", by, TRUE))
  }
  blocks <- count_blocks(migration, keys_of_table(migration, by), "migration")
  if (is.null(blocks$columns$migration)) {
    require_columns(migration, "migration", "migration")
  }
  blocks_timeline(blocks, TRUE, "migration")
}

# What the package's summaries hold. These are not keys when one of them serves as an input.
summary_columns <- c(
  "share_0_14", "share_15_64", "share_65_plus", "birth_rate", "death_rate", "growth_rate", "nrr",
  "grr", "generation_time", "replacement_tfr", "mean_age", "sd_age", "median_age", "skewness", "r1",
  "par1", "par2", "p1", "p3", "icb", "upwnr", "afb", "alb", "mean_cbi", "adjusted_tfr", "error",
  "converged", "on_bound", "first_age", "last_age"
)

# `x` is one number, or a table with a column `name`.
number_timeline <- function(x, name, by, dated, min = -Inf, max = Inf, arg = name) {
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
  c(timeline(keys, dated, arg), list(values = values))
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
