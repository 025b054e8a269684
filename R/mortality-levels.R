# Tables of the level of mortality: life expectancy at birth, or chances of dying.

level_spellings <- c(
  e0 = "e0", lifeexpectancy = "e0", q5 = "q5", "5q0" = "q5", x5q0 = "q5", u5mr = "q5",
  q1545 = "q15_45", "45q15" = "q15_45", x45q15 = "q15_45"
)
level_columns <- unique(level_spellings)

# The `keys` of each row of `x`, and its `values`: those of the `wanted` columns that it has. A
# vector, or a table with a column for each sex or year, holds life expectancies.
mortality_levels <- function(x, wanted, by, arg) {
  by <- requested_keys(x, by)
  if (is.numeric(x) && is.null(dim(x))) {
    x <- vctrs::data_frame(sex = names(x), e0 = unname(x))
  }
  table <- plain_table(x, arg)
  names(table) <- level_names(names(table))
  table <- without_row_names(table, by)
  given <- names(table)
  if (!any(level_columns %in% given)) {
    names(table) <- sub("^e0_(female|male)$", "\\1", given)
    table <- gather_series(table, "e0")
  }
  if (!any(wanted %in% names(table))) {
    fertilis_abort("columns", c(
      "{.arg {arg}} has no column {paste(wanted, collapse = ' or ')}.",
      i = "Its columns are {.field {given}}.",
      i = if ("ex" %in% given) "Keep the rows at age 0, and name their {.field ex} {.field e0}."
    ))
  }
  if (!is.null(by)) {
    by <- union(by, intersect(c("year", "sex"), names(table)))
  }
  measures <- c(measure_columns, summary_columns, level_columns)
  keyed <- keyed_by_sex(list(table = table, by = by), arg, measures)
  keys <- keyed$table[keyed$keys]
  if (is.null(by)) {
    keys <- without_yearly_measures(keys)
  }
  check_distinct_keys(keys, arg)
  names <- intersect(wanted, names(table))
  list(keys = keys, values = Map(numeric_column, table[names], names, arg))
}

level_names <- function(names) {
  names <- standard_names(names)
  standard <- unname(level_spellings[bare_names(names)])
  known <- !is.na(standard) & !standard %in% names & !duplicated(standard)
  replace(names, known, standard[known])
}

# 'e0 = 120 for sex = "male"', for the first of the given rows, and how many more there are.
describe_levels <- function(levels, rows) {
  values <- vapply(levels$values, function(values) signif(values[[rows[[1]]]], 6L), double(1))
  values <- values[!is.na(values)]
  paste0(
    paste(names(values), "=", values, collapse = " and "), for_keys(levels$keys, rows[[1]]),
    if (length(rows) > 1L) paste0(" (", with_commas(length(rows)), " rows in all)")
  )
}

# The codes of Sex in src/core/mortality/mortality.h, for each row of `keys`.
sex_codes <- function(keys) {
  rep_len(match(.subset2(keys, "sex") %||% "total", sexes) - 1L, row_count(keys))
}
