# Migration as inputs: one for each table while they are matched, then one for each measure.

# `migration` as a list of tables, each named for the argument.
migration_tables <- function(migration) {
  tables <- if (rlang::is_bare_list(migration)) migration else list(migration)
  tables <- Filter(Negate(is.null), tables)
  stats::setNames(tables, rep("migration", length(tables)))
}

migration_input <- function(migration, by, by_age_reached) {
  blocks <- migration_blocks(migration, keys_of_table(migration, by), "migration", by_age_reached)
  if (by_age_reached && blocks$by_age && !blocks$age_reached) {
    inform_age_as_reached("migration")
  }
  blocks_input(blocks, TRUE, "migration")
}

inform_age_as_reached <- function(arg) {
  fertilis_inform("age_reached", c(
    i = "{.arg mortality} is by age reached, so the {.field age} of {.arg {arg}} is taken as the age
         reached during the year too."
  ))
}

# Gives a matched table the series of each sex, and the `share` of a count that is that sex's.
follow_migration <- function(input, inputs) {
  counts <- input$blocks$columns[names(input$blocks$columns) %in% migration_counts]
  if (any(vapply(counts, function(count) any(count != 0, na.rm = TRUE), logical(1)))) {
    warn_copied_counts(input, inputs$population)
  }
  sex_count <- inputs$projections$sexes
  sexed <- input$by_sex & rowSums(!is.na(input$series[, c("female", "male"), drop = FALSE])) > 0L
  input$series[sexed, "total"] <- NA
  for (sex in sexes[seq_len(sex_count)]) {
    input[[sex]] <- series_of_sex(input, input$rows, sex, "total")
  }
  input$share <- ifelse(sexed[input$rows], 1, if (input$by_sex) 0.5 else 1 / sex_count)
  input
}

# A table in single years of age nearly always has the probabilities of one year.
warn_yearly_probabilities <- function(input) {
  columns <- input$blocks$columns
  name <- intersect(c("emigration_probability", "probability"), names(columns))
  single <- columns$width == 1 & columns$age >= 5
  if (length(name) > 0L && any(columns[[name]][single] > 0, na.rm = TRUE)) {
    fertilis_warn("step_probability", c(
      "{.arg {input$arg}} is in single years of age, but its {.field {name}} is applied only once in
       each step of five years.",
      i = "If it is the share who leave in one year, give it as a rate, {.code -log(1 - p)}. If it
           is for five years, give it by five-year age groups."
    ))
  }
}

# `kind` counts from 1 in the order of MigrationKind in src/core/projection/assumptions.h.
split_measures <- function(input) {
  kinds <- c(migration_counts, migration_rates)
  lapply(intersect(kinds, names(input$blocks$columns)), function(measure) {
    totals <- if (!input$blocks$by_age) list(values = input$blocks$columns[[measure]])
    c(input, list(measure = measure, kind = match(measure, kinds)), totals)
  })
}
