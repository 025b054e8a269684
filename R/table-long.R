# From the shapes that people keep their numbers in to a long table with an `age` column.

# Returns `table`, in long form and with standard names; `by`; the `measures`, which are not keys;
# and whether the table itself `named` its values. `measure` is the kind of table, and names them
# where it does not; `chosen` is as in rename_chosen().
long_table <- function(x, measure, by = NULL, chosen = list(), arg = "x") {
  check_given(x)
  by <- requested_keys(x, by)
  is_table <- is.data.frame(x)
  x <- plain_values(x)
  if (is.matrix(x)) {
    x <- matrix_table(x)
  } else if (is.numeric(x) && length(dim(x)) < 2L) {
    x <- vector_table(x, measure, arg)
  }
  table <- rename_chosen(plain_table(x, arg), chosen, arg)
  names(table) <- standard_names(names(table), measure)
  table <- with_row_ages(without_row_names(table, by), row_labels(x))
  if (measure == "asfr") {
    table <- with_counts_named(table, by, arg)
  } else if (measure == "population" && is.null(by)) {
    table <- with_total_named(table)
  }
  given <- names(table)
  men <- "men" %in% given
  measures <- measures_of(measure)
  if (!has_ages(table)) {
    table <- gather_ages(table, measure, row_labels(x), arg)
  } else if (!any(given %in% measures & !given %in% c(age_columns, if (men) "women"))) {
    table <- gather_populations(gather_series(table, measure), measure, by, arg)
  }
  # Keys that were spread across the columns could not be named in `by`.
  by <- if (!is.null(by)) union(by, setdiff(names(table), c(given, measures)))
  named <- all(is_table, measure %in% given, is.null(chosen[[measure]]))
  list(table = table, by = by, measures = measures, named = named)
}

# `population` beside a column for each sex is their total.
with_total_named <- function(table) {
  given <- names(table)
  if (length(given) > 3L && "population" %in% given && !any(c("sex", "total") %in% given)) {
    sex <- parse_sex_labels(given[vapply(table, is.numeric, logical(1))])
    if (all(c("female", "male") %in% sex)) names(table)[given == "population"] <- "total"
  }
  table
}

age_columns <- c("age", "age_reached", "width")

has_ages <- function(table) {
  any(c("age", "age_reached") %in% names(table))
}

by_age_reached <- function(table) {
  "age_reached" %in% names(table) && !"age" %in% names(table)
}

# As long_table(), for a method in which the `needed` columns are keys whatever `by` says.
long_table_with <- function(x, measure, by, needed, ...) {
  long <- long_table(x, measure, by)
  require_columns(long$table, needed, ...)
  by <- if (!is.null(long$by)) union(key_names(long$table, long$by), needed)
  list(table = long$table, by = by, measures = long$measures)
}

# A year as the name of a row or column, before which read.csv() puts an X.
year_heading <- "^X?[12][0-9]{3}$"

heading_years <- function(labels) {
  as.integer(sub("X", "", labels))
}

row_labels <- function(x) {
  labels <- attr(x, "row.names")
  if (is.character(labels)) labels else seq_along(labels)
}

are_ages <- function(labels) {
  is.character(labels) && length(labels) > 1L && all(is_age_label(labels))
}

# Row names are the ages of a table that has no others, unless they are the numbers of its rows.
with_row_ages <- function(table, labels) {
  if (!has_ages(table) && are_ages(labels) && sum(is_age_label(names(table))) < 2L) {
    numbers <- suppressWarnings(as.double(labels))
    if (anyNA(numbers) || (is_age_run(numbers) && numbers[[1]] != 1)) {
      table$age <- labels
    }
  }
  table
}

matrix_table <- function(x) {
  if (are_ages(rownames(x)) && !are_ages(colnames(x))) {
    x <- t(x)
  }
  as.data.frame(x)
}

vector_table <- function(x, measure, arg) {
  age <- names(x)
  if (length(x) == 0L) {
    age <- numeric()
  } else if (is.null(age) && measure == "asfr") {
    age <- if (length(x) == 7L) seq(15, 45, 5) else if (length(x) == 35L) 15:49
  }
  if (is.null(age)) {
    fertilis_abort("ages", c(
      "{.arg {arg}} has {length(x)} value{?s} and no ages.",
      i = if (measure == "asfr") "A bare vector holds 7 rates (15-19 to 45-49) or 35 (15 to 49).",
      i = "Name the values by age, or give a data frame with a column {.field age}."
    ))
  }
  vctrs::new_data_frame(stats::setNames(list(age, as.vector(x)), c("age", measure)))
}

# Stacks `columns` into one column `measure`, labelled in a new column `key`, row by row.
gather_columns <- function(table, columns, key, labels, measure, arg = "x") {
  values <- lapply(columns, function(name) numeric_column(table[[name]], name, arg))
  long <- vctrs::vec_rep_each(table[!names(table) %in% columns], length(columns))
  long[[key]] <- rep(labels, nrow(table))
  long[[measure]] <- as.vector(do.call(rbind, values))
  long
}

gather_ages <- function(table, measure, row_ids, arg) {
  ages <- names(table)[is_age_label(names(table))]
  if (length(ages) < 2L) {
    fertilis_abort("columns", c(
      "{.arg {arg}} has no ages.",
      i = "It needs a column {.field age}, or columns named by age such as {.val 15-19}.",
      i = "Its columns are {.field {names(table)}}."
    ))
  }
  # A mistyped age must not pass for a key, which would leave its values out.
  mistyped <- grep("^[XY]?[0-9<>]", setdiff(names(table), ages), value = TRUE)
  if (length(mistyped) > 0L) {
    abort_age_label(mistyped[[1]], "", arg)
  }
  table <- table[!tolower(names(table)) %in% c("total", "tfr", "all ages")]
  if (length(table) == length(ages) && nrow(table) > 1L) {
    years <- is.character(row_ids) && all(grepl(year_heading, row_ids))
    table[[if (years) "year" else "id"]] <- if (years) heading_years(row_ids) else row_ids
  }
  gather_columns(table, ages, "age", factor(ages, ages), measure, arg)
}

# Ages down the rows, with years or sexes across the columns, or with one column of values.
gather_series <- function(table, measure) {
  years <- grep(year_heading, names(table), value = TRUE)
  sex <- parse_sex_labels(names(table))
  # A letter names a sex only beside the other sex.
  sexed <- !is.na(sex) & (nchar(names(table)) > 1L | all(c("female", "male") %in% sex))
  plain <- tolower(names(table)) %in% c("value", if (measure != "population") "rate")
  if (length(years) > 0L && !"year" %in% names(table)) {
    table <- gather_columns(table, years, "year", heading_years(years), measure)
  } else if (sum(sexed) > 1L && !"sex" %in% names(table)) {
    table <- gather_columns(table, names(table)[sexed], "sex", sex[sexed], measure)
  } else if (sum(plain) == 1L) {
    is_rate <- measure == "migration" && tolower(names(table)[plain]) == "rate"
    names(table)[plain] <- if (is_rate) "migration_rate" else measure
  }
  table
}

# A row for each age, and several columns of numbers that vary with it: one for each population.
gather_populations <- function(table, measure, by, arg) {
  columns <- setdiff(names(table), c(age_columns, by))
  varies <- function(column) is.numeric(column) && vctrs::vec_unique_count(column) > 1L
  wide <- length(columns) > 1L && !any(columns %in% measures_of(measure)) &&
    !anyDuplicated(table[!names(table) %in% columns]) &&
    all(vapply(table[columns], varies, logical(1)))
  if (!wide) {
    return(table)
  }
  if (measure == "asfr") {
    check_not_counts(columns, arg)
  } else if (measure == "migration") {
    check_net_series(table[columns], arg)
  }
  fertilis_inform("columns", c(
    i = "Read each of the columns {.field {columns}} of {.arg {arg}} as one {.field series}."
  ))
  gather_columns(table, columns, "series", columns, measure, arg)
}
