# Fourth stage: what each column holds. To a table this adds
#   names, role   for each column; a role is one of `column_roles`, or NA
#   age_column    the column of ages, or NULL where they run across the header
#   ages_inside   whether that column holds them within longer labels
#   series        a row for each column that may hold values, with what its header says

name_columns <- function(table, job) {
  table$names <- header_names(table$header)
  table$role <- column_role(table$names)
  for (i in rev(seq_len(nrow(table$header)))) {
    unsettled <- is.na(table$role) & (!table$numeric | seq_along(table$role) <= table$lead)
    table$role[unsettled] <- column_role(table$header[i, unsettled])
  }
  table$role[table$role %in% "index" & seq_along(table$role) > table$lead] <- NA
  table$role[c(is_misnamed(table), which(are_place_codes(table$names) & table$numeric))] <- NA
  table$role[table$empty & !table$numeric] <- "empty"
  table$given <- given_columns(table, job)
  table <- find_ages(table, job)
  check_same_ages(table, job)
  table <- find_dimensions(table, job)
  table$series <- describe_series(table, job)
  table
}

# Columns of values whose names suggest something else: a count "n", or "years" as a unit.
is_misnamed <- function(table) {
  suspects <- which(table$numeric & table$role %in% c("width", "year", "indicator"))
  measured <- describe_labels(join_cells(t(table$header[, suspects, drop = FALSE])))$measure
  counts <- vapply(suspects, function(at) {
    table$role[[at]] == "width" && nchar(table$names[[at]]) <= 2L &&
      !any(c("1", "5") %in% utils::head(column_labels(table, at), 3L))
  }, logical(1))
  suspects[counts | !is.na(measured)]
}

header_names <- function(header) {
  names <- character(ncol(header))
  for (i in seq_len(nrow(header))) {
    names <- ifelse(nzchar(header[i, ]), header[i, ], names)
  }
  names <- sub("^[A-Z_]+: ", "", names)
  # "GEO/AGE" and "geo\time" name the rows, and then the columns.
  sub("(?i)\\s*(?:\\\\\\D.*|/(?:age|time|sex)| \\((?:labels|codes)\\))$", "", names, perl = TRUE)
}

# The columns that the user named. `year`, `sex` and `order` may be values instead.
given_columns <- function(table, job) {
  given <- Filter(is.character, job$columns)
  at <- lapply(given, match_name, table$names)
  absent <- names(at)[is.na(at)]
  values <- c(sex = job$sex %in% sexes, order = job$order %in% "total")
  absent <- setdiff(absent, names(values)[values])
  if (length(absent) > 0L) {
    abort_file(
      job, "no_ages",
      "has no column {.val {given[[absent[[1]]]]}}, which {.arg {absent[[1]]}} names.",
      i = "Its columns are {few(table$names, 20L)}.", also = "columns"
    )
  }
  unlist(at[!is.na(at)])
}

given_column <- function(table, name) {
  if (name %in% names(table$given)) table$given[[name]]
}

# The distinct cells of a column, or enough of them to tell what it holds.
column_labels <- function(table, at, rows = TRUE) {
  column <- if (all(rows)) table$cells[[at]] else table$cells[[at]][rows]
  if (is.factor(column)) {
    levels(drop_unused(column))
  } else {
    levels(as_cells(utils::head(column, 5000L)))
  }
}

with_ages_in <- function(table, at, inside = FALSE) {
  table$age_column <- at
  table$ages_inside <- inside
  table
}

find_ages <- function(table, job) {
  shares <- function(columns, ...) {
    vapply(columns, function(at) age_share(column_labels(table, at), ...), numeric(1))
  }
  named <- given_column(table, "age") %||% which(table$role %in% "age")
  table$cells[named] <- lapply(table$cells[named], as_cells)
  share <- shares(named, least = 1L)
  if (any(share >= 0.5)) {
    # Of several, the one with ranges says most: "15-19" rather than 15.
    return(with_ages_in(table, named[[which.max(share + 0.1 * !table$numeric[named])]]))
  }
  free <- which(table$role %in% c(NA, "age", "index", "indicator") & !table$empty)
  text <- which(!table$numeric & !table$empty & !table$role %in% c("order", "unit"))
  if (any((share <- shares(text, least = 3L)) >= 0.8)) {
    return(with_ages_in(table, text[[which.max(share)]]))
  }
  if (has_ages_across(table)) {
    return(table)
  }
  if (any((share <- shares(text, inside = TRUE, least = 3L)) >= 0.8)) {
    return(with_ages_in(table, text[[which.max(share + 0.1 * is_worded(table, text))]], TRUE))
  }
  for (at in utils::head(setdiff(free, text), 3L)) {
    if (is_bare_age_column(table, at)) {
      return(with_ages_in(table, at))
    }
  }
  abort_no_ages(table, c(named, given_column(table, "age")), job)
}

# Panels side by side may each have their own column of ages. They are read by one of them.
check_same_ages <- function(table, job) {
  at <- table$age_column
  for (other in setdiff(which(table$names %in% table$names[at] & table$role %in% "age"), at)) {
    if (!identical(as.character(table$cells[[at]]), as.character(table$cells[[other]]))) {
      abort_file(
        job, "tables", "has tables side by side whose ages differ (columns {at} and {other}).",
        i = "Give them the same ages in the same rows, or save each by itself."
      )
    }
  }
}

# Columns named "CA", "TX" and "ID" are places, whatever else such letters may stand for.
are_place_codes <- function(names) {
  coded <- grepl("^[A-Z]{2}$", names)
  coded & sum(coded) > 2L & !any(c("MX", "QX", "LX") %in% names)
}

is_worded <- function(table, columns) {
  vapply(columns, function(at) mean(grepl(" ", column_labels(table, at))) > 0.5, logical(1))
}

is_bare_age_column <- function(table, at) {
  labels <- column_labels(table, at)
  ages <- sort(unique(read_ages(labels)$lower))
  # Row numbers start at 1, and ages hardly ever do.
  age_share(labels) >= 0.8 && is_age_run(ages[is.finite(ages)]) && ages[[1]] != 1
}

has_ages_across <- function(table) {
  if (nrow(table$spans) == 0L) {
    return(FALSE)
  }
  ages <- header_ages(table$spans[, table$numeric, drop = FALSE])
  lower <- unique(ages$lower[ages$kind == "age"])
  length(lower) >= 2L && (length(lower) > 2L || !anyNA(ages$upper[ages$kind == "age"]))
}

abort_no_ages <- function(table, named, job) {
  labels <- if (length(named) > 0L) column_labels(table, named[[1]])
  abort_file(
    job, "no_ages", "has no ages that can be read, in a column or across the header.",
    x = if (length(named) > 0L) "Column {few(table$names[named[[1]]])} holds {few(labels)}.",
    i = if (any(nzchar(table$names))) "Its columns are {few(table$names, 12L)}.",
    i = "Name their column with {.arg age}, or place the table with {.arg sep} or {.arg rows}.",
    also = "columns"
  )
}

# The age of each column, from the lowest of its header cells that gives one. `rows` says which.
header_ages <- function(spans) {
  ages <- read_ages(character(ncol(spans)))
  for (i in seq_len(nrow(spans))) {
    labels <- unique(spans[i, ])
    row <- read_header_ages(labels)[match(spans[i, ], labels), ]
    if (length(unique(row$lower[row$kind == "age"])) < 2L) {
      row$kind[row$kind != "tfr" & ages$kind != "blank"] <- "blank"
      row$kind[row$kind %in% c("age", "bad")] <- "aside"
    }
    take <- row$kind == "age" | (row$kind != "blank" & ages$kind != "age")
    ages[take, ] <- row[take, ]
  }
  ages
}

# "Male 0-4" holds an age where the same words come with other ages. "ISO3" holds none.
read_header_ages <- function(labels) {
  ages <- read_ages(labels)
  worded <- which(ages$kind %in% c("bad", "aside") & grepl("[0-9]", labels) &
                    grepl("^\\p{L}|\\s\\p{L}{3}", labels, perl = TRUE))
  if (length(worded) > 1L) {
    inside <- read_ages(labels[worded], TRUE)
    rest <- describe_labels(labels[worded], "age")$rest
    weight <- (inside$kind == "age") * ifelse(is.na(inside$upper), 1, 1.5)
    found <- weight > 0 & stats::ave(weight, rest, FUN = sum) >= 3
    ages[worded[found], ] <- inside[found, ]
  }
  ages
}

# Settles which column, if any, holds each of the year, the sex and the birth order. Any other
# column that is named like one of these only repeats it, unless it tells rows apart.
find_dimensions <- function(table, job) {
  role <- table$role
  table$first_age <- table$age_column %||%
    match(TRUE, header_ages(table$spans)$kind %in% c("age", "total") & table$numeric)
  role[table$age_column] <- "ages"
  role[role %in% "age"] <- ifelse(is_twin_of_ages(table, which(role %in% "age")), "spare", NA)
  tests <- list(
    year = function(labels, named) {
      mean(if (named) !is.na(parse_years(labels)) else is_year_label(labels))
    },
    sex = function(labels, named) {
      sex <- if (length(labels) < 8L) parse_sexes(labels) else NA
      known <- if (named) max(0.5, mean(!is.na(sex))) else is_sex_list(labels, sex)
      known + 0.1 * all(nchar(labels) > 1L)
    },
    order = function(labels, named) {
      (named && job$kind == "asfr") * mean(!is.na(parse_orders(labels)))
    }
  )
  for (name in names(tests)) {
    at <- given_column(table, name) %||% best_column(table, role, name, tests[[name]])
    role[role %in% name] <- if (length(at) > 0L) "spare" else "label"
    role[at] <- name
  }
  table$role <- role
  table
}

is_twin_of_ages <- function(table, columns) {
  vapply(columns, function(at) {
    # After the ages, "X" and "Y" name values as often as they repeat the age.
    if (nchar(table$names[[at]]) == 1L && table$numeric[[at]] && any(at > table$age_column)) {
      return(is_bare_age_column(table, at))
    }
    length(table$age_column) > 0L || age_share(column_labels(table, at)) > 0
  }, logical(1))
}

is_sex_list <- function(labels, sex) {
  all(!is.na(sex) & !is_bare_number(labels)) && any(sex != "total") &&
    sum(nchar(labels)) > 1L && !any(nzchar(describe_labels(labels[nchar(labels) > 1L])$rest))
}

best_column <- function(table, role, name, test) {
  named <- which(role %in% name)
  # A number to the right of the ages is a value, even if it looks like a year.
  before <- seq_along(role) < table$first_age
  unnamed <- which(role %in% c(NA, "unit") & !table$empty & (!table$numeric | before))
  unnamed <- c(unnamed, which(role %in% "index"))
  score <- function(at) {
    # Headings share the column, unless each label has a row to itself.
    labels <- setdiff(column_labels(table, at, table$valued), "")
    labels <- if (length(labels) > 0L) labels else setdiff(column_labels(table, at), "")
    if (at %in% named) test(labels, TRUE) + 1 else test(labels, FALSE) - 0.2
  }
  columns <- c(named[!table$empty[named]], unnamed)
  scores <- vapply(columns, score, numeric(1))
  good <- which(scores - (columns %in% named) >= 0.5)
  columns[good[which.max(scores[good])]]
}
