migration_counts <- c("migration", "immigration", "emigration")
migration_rates <- c("migration_rate", "emigration_rate", "emigration_probability")

#' Migration in standard form
#'
#' Checks a table of migration and returns it in long form. [project_population()] reads its
#' migration this way, so you need to call it yourself only to see how your table was understood, or
#' to say which columns to use.
#'
#' @section Measures:
#' A table may have any mix of these columns.
#'
#' | Column | Meaning | Also found under |
#' |---|---|---|
#' | `migration` | net migrants a year | `net_migration`, `net_migrants`, `net` |
#' | `immigration` | people who arrive in a year | `immigrants`, `arrivals`, `inflow` |
#' | `emigration` | people who leave in a year | `emigrants`, `departures`, `outflow` |
#' | `migration_rate` | net migrants per person-year | `net_migration_rate`, `immigration_rate` |
#' | `emigration_rate` | emigrants per person-year | `out_migration_rate` |
#' | `emigration_probability` | the share of those there at the start of a step who leave in it | |
#'
#' Only the two net measures may be negative. A projection adds up all the measures, with one
#' exception. If the table has `migration` as well as both `immigration` and `emigration`, it is
#' taken to be their balance and is not counted a second time. If it does not equal their balance,
#' only `migration` is used, with a warning. There is a warning too where a count and a rate of the
#' same flow are added.
#'
#' @section Shapes:
#' * A long table with one or more of the measures, and any of `year`, `sex` and `age`.
#' * A wide table of net migrants with a column for each age, each year or each sex.
#' * A vector of net migrants named by age, or a single number.
#'
#' Migration by the age reached during the year has a column `age_reached` in place of `age`. It
#' keeps that column, because a projection by age reached uses it as it is. Any other projection
#' converts it to completed age, with a message.
#'
#' @inheritSection as_population Ages and sexes
#' @inheritParams as_asfr
#' @param x A data frame, matrix or numeric vector of migration, in one of the shapes below.
#' @param age,sex,migration,immigration,emigration A string: the name of that column in `x`, if it
#'   is called something else.
#' @param migration_rate,emigration_rate,emigration_probability A string: the same for the rates and
#'   the probability.
#' @param per A number: the rates and probabilities are per this many people. `NULL` means per
#'   person.
#' @return A data frame with the keys, among them `year` and `sex` if `x` has them; then `age` (the
#'   lower bound) and `width` (`Inf` if open) if `x` has ages; then the measures that were given.
#' @seealso [project_population()], and [wpp()] for the net migration of any country.
#' @concept immigration
#' @concept emigration
#' @examples
#' as_migration(data.frame(
#'   age = c("0-14", "15-64", "65+"),
#'   Immigrants = c(120, 900, 30),
#'   Emigrants = c(80, 610, 45)
#' ))
#'
#' as_migration(data.frame(year = c(2025, 2030), net_migration_rate = c(4.1, 2.5)), per = 1000)
#' @export
as_migration <- function(x, ..., age = NULL, sex = NULL, migration = NULL, immigration = NULL,
                         emigration = NULL, migration_rate = NULL, emigration_rate = NULL,
                         emigration_probability = NULL, by = NULL, per = NULL) {
  check_no_dots(...)
  chosen <- mget(c("age", "sex", migration_counts, migration_rates))
  migration_table(given_migration(x, by, "x", chosen, per))
}

migration_table <- function(blocks) {
  if (blocks$age_reached) {
    names(blocks$columns)[[1]] <- "age_reached"
  }
  from_blocks(blocks$keys, blocks, "migration")
}

# The door for migration: anything as_migration() accepts, as blocks whose measures can all be added
# up. Unless they are `by_age`, each block is one row and there is no column `age` or `width`.
migration_blocks <- function(x, by = NULL, arg = "x", keep_age_reached = FALSE) {
  blocks <- without_balance(given_migration(x, by, arg), arg)
  warn_flows_given_twice(blocks, arg)
  if (blocks$age_reached && !keep_age_reached) migration_by_completed_age(blocks, arg) else blocks
}

given_migration <- function(x, by, arg, chosen = list(), per = NULL) {
  long <- long_migration(x, by, chosen, arg)
  keyed <- keyed_by_sex(long, arg)
  table <- keyed$table
  keys <- union(keyed$keys, intersect("year", names(table)))
  values <- intersect(c(migration_counts, migration_rates), names(table))
  check_no_flow_is_key(table[keys], !is.null(long$by), arg)
  if (length(values) == 0L) {
    fertilis_abort("columns", c(
      "{.arg {arg}} has no column {.field migration}, or any other measure of migration; it has
       {.field {names(table)}}.",
      i = flows_hint
    ))
  }
  blocks <- if (has_ages(table)) {
    c(to_blocks(table, keys, values, arg = arg), by_age = TRUE)
  } else {
    total_blocks(table, keys, values, !is.null(long$by), arg)
  }
  for (name in intersect(migration_rates, values)[!is.null(per)]) {
    blocks$columns[[name]] <- blocks$columns[[name]] / check_number(per, above = 0)
  }
  check_migration_values(blocks, arg)
  blocks
}

# As long_table(), but totals for all ages pass too.
long_migration <- function(x, by, chosen, arg) {
  check_given(x)
  if (!is.data.frame(x) && length(x) <= 1L) {
    x <- vctrs::data_frame(migration = check_number(x, arg = arg))
  }
  table <- if (is.data.frame(x)) rename_chosen(plain_table(x, arg), chosen, arg)
  given <- standard_names(as.character(names(table)), "migration")
  measured <- any(c(migration_counts, migration_rates) %in% given)
  by_age <- any(c("age", "age_reached") %in% given) || (!measured && sum(is_age_label(given)) > 1L)
  if (by_age || is.null(table)) {
    return(long_table(x, "migration", by, chosen, arg))
  }
  long_totals(stats::setNames(table, given), requested_keys(x, by), measured)
}

long_totals <- function(table, by, measured) {
  table <- without_row_names(table, by)
  given <- names(table)
  if (!measured) {
    table <- gather_series(table, "migration")
  }
  by <- if (!is.null(by)) union(by, setdiff(names(table), c(given, "migration", "migration_rate")))
  list(table = table, by = by, measures = c(measures_of("migration"), summary_columns))
}

total_blocks <- function(table, keys, values, keys_named, arg) {
  list(
    keys = if (keys_named) table[keys] else without_yearly_measures(table[keys]),
    offsets = 0:nrow(table),
    columns = Map(numeric_column, table[values], values, arg),
    age_reached = FALSE,
    by_age = FALSE
  )
}
