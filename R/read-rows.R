# What each row of the body is about. The result is the table with only its rows of data, and
#   labels   factors that may be keys, and `spare`, whether each counts only if nothing else tells
#            rows apart
#   facets   for each row: `year`, `sex`, `order`, `measure`, `per` and `scale`, if given
#   groups, row_age   the distinct ages, and the one that each row has, if they run down the rows

describe_rows <- function(table, job) {
  stubs <- which(!table$role %in% c("value", "empty") & !table$empty)
  table$cells[stubs] <- lapply(table$cells[stubs], as_cells)
  data <- is_data_row(table, job)
  table <- fill_down_stubs(table, stubs, data)
  sections <- read_sections(table, stubs, data, job)
  if (!all(data)) {
    table <- slice_body(table, data)
  }
  table$cells[stubs] <- lapply(table$cells[stubs], drop_unused)
  roles <- c(NA, "label", "country", "code", "cohort", "spare", "index")
  keys <- stubs[table$role[stubs] %in% roles]
  table$labels <- stats::setNames(table$cells[keys], label_names(table, keys))
  table$spare <- is_spare(table, keys)
  table$facets <- list()
  table <- read_row_ages(table, job)
  table <- read_dimensions(table, job)
  for (at in c(if (isTRUE(table$ages_inside)) table$age_column, indicator_columns(table, stubs))) {
    table <- read_indicator(table, at, job)
  }
  add_sections(table, sections)
}

label_names <- function(table, columns) {
  names <- key_name(table$names[columns])
  names[table$role[columns] %in% "country"] <- "country"
  names[table$role[columns] %in% "index" | (columns == table$lead & names %in% c("", "x"))] <- "id"
  replace(names, !nzchar(names), "label")
}

is_spare <- function(table, columns) {
  unnamed <- !nzchar(table$names[columns]) | table$role[columns] %in% "index"
  spare <- table$role[columns] %in% "spare" | (unnamed & table$numeric[columns]) |
    (unnamed & columns > min(table$series$column))
  # In the package's own tables all that stands before the ages is a key.
  if (identical(table$names[table$age_column + 0:1], c("age", "width"))) {
    spare <- unnamed | columns > table$age_column
  }
  spare
}

is_data_row <- function(table, job) {
  data <- FALSE
  for (at in table$series$column) {
    if (!isTRUE(all(data))) {
      data <- data | column_kinds(table$cells[[at]], job) >= cell_kinds[["mark"]]
    }
  }
  if (all(data)) {
    return(TRUE)
  }
  data <- rep_len(data, length(table$row))
  if (!is.null(table$age_column)) {
    ages <- table$cells[[table$age_column]]
    aged <- (read_ages(levels(ages), table$ages_inside)$kind == "age")[ages]
    # An age alone in its row heads the rows below, which then have none of their own.
    under_age <- c(FALSE, utils::head(aged & !data, -1L))
    return(data | (aged & !any(under_age & data & !nzchar(levels(ages))[ages])))
  }
  worded <- lapply(table$cells[table$series$column], function(x) column_kinds(x, job) == 1L)
  data | Reduce(`+`, worded) > 2L
}

fill_down <- function(values, filled) {
  from <- cummax(seq_along(filled) * filled)
  values[replace(from, from == 0L, NA)]
}

# A label printed once, or in a merged cell, holds for the blank cells below it.
fill_down_stubs <- function(table, stubs, data) {
  stubs <- stubs[!table$role[stubs] %in% "index"]
  gapped <- stubs[vapply(table$cells[stubs], function(x) "" %in% levels(x), logical(1))]
  gapped <- gapped[!table$role[gapped] %in% c("spare", "width") & gapped < max(table$series$column)]
  filled <- lapply(table$cells[gapped], function(x) as.integer(x) != match("", levels(x)))
  sparse <- which(vapply(filled, function(x) any(!x & data), logical(1)))
  if (length(sparse) == 0L) {
    return(table)
  }
  data <- rep_len(data, length(table$row))
  complete <- table$cells[setdiff(stubs, gapped[sparse])]
  repeated <- anyDuplicated(group_ids(complete, length(data))[data]) > 0L
  for (i in sparse) {
    at <- gapped[[i]]
    if (is_printed_once(table$cells[[at]], filled[[i]], data, repeated, at %in% table$age_column)) {
      table$cells[[at]] <- fill_down(table$cells[[at]], replace(filled[[i]], 1L, TRUE))
      table$filled <- c(table$filled, at)
    }
  }
  table
}

# Blanks are real where a label is printed twice running, or no rows are `repeated` without it.
# A rare blank among ages is a slip.
is_printed_once <- function(cells, filled, data, repeated, ages) {
  again <- filled[-1L] & diff(as.integer(cells)) == 0L
  any(filled[seq_len(match(TRUE, data))]) & !any(again) & (repeated | sum(filled) == 1L) &
    !(ages & mean(filled[data]) > 0.6)
}

add_label <- function(table, name, cells, spare) {
  if (any(nzchar(levels(cells)))) {
    table$labels <- c(table$labels, stats::setNames(list(cells), name))
    table$spare <- c(table$spare, spare)
  }
  table
}

read_row_ages <- function(table, job) {
  if (is.null(table$age_column)) {
    return(table)
  }
  cells <- table$cells[[table$age_column]]
  ends <- table$cells[which(table$role %in% "age_end")]
  if (length(ends) > 0L && all(is_bare_number(levels(cells)))) {
    number <- function(cells) suppressWarnings(as.double(levels(cells)))[cells]
    closed <- number(ends[[1]]) >= number(cells) & number(ends[[1]]) < oldest_age
    cells <- as_cells(paste0(cells, ifelse(closed %in% TRUE, paste0("-", ends[[1]]), "+")))
  }
  ages <- read_ages(levels(cells), table$ages_inside)
  ages$label <- levels(cells)
  age <- as.integer(cells)
  widths <- which(table$role %in% "width" & table$numeric)
  if (length(widths) > 0L) {
    width <- table$cells[[widths[[1]]]]
    pairs <- distinct_cells(pair_codes(age, as.integer(width)))
    width <- suppressWarnings(as.double(chartr(",", ".", width[pairs$first])))
    exact <- table$names[[widths[[1]]]] == "width"
    ages <- apply_widths(ages[age[pairs$first], ], width, exact, job)
    age <- as.vector(pairs$id)
  }
  table$groups <- ages
  table$row_age <- age
  table
}

read_dimensions <- function(table, job) {
  for (name in intersect(c("year", "sex", "order"), table$role)) {
    cells <- table$cells[[match(name, table$role)]]
    labels <- levels(cells)
    values <- switch(name,
      year = parse_years(labels), sex = parse_sexes(labels), order = parse_orders(labels)
    )
    table$facets[[name]] <- values[cells]
    if (anyDuplicated(values) > 0L) {
      # Only the labels that would merge need a key, so that the other years stay one series.
      shared <- relabel(cells, ifelse(values %in% values[duplicated(values)], labels, ""))
      key <- if (name == "year") "period" else paste0(name, "_label")
      table <- add_label(table, key, shared, TRUE)
    }
    if (anyNA(values)) {
      table$unread[[name]] <- cells
    }
    if (name == "sex" && all(is_bare_number(labels))) {
      add_note(job, "Read sex 1 as male and 2 as female, as in ISO 5218.")
    }
  }
  table
}

parse_years <- function(labels) {
  numbers <- suppressWarnings(as.double(labels))
  years <- as.double(first_year(labels))
  plain <- which(abs(numbers) < 1e4)
  years[plain] <- numbers[plain]
  serial <- which(numbers > 2e4 & numbers < 6e4)
  years[serial] <- first_year(format(as.Date(numbers[serial], origin = "1899-12-30")))
  if (all(years == round(years), na.rm = TRUE)) as.integer(years) else years
}

# Columns that say what the value in their row measures, or in what unit.
indicator_columns <- function(table, stubs) {
  unnamed <- stubs[table$role[stubs] %in% c(NA, "label") & !table$numeric[stubs]]
  measures <- vapply(table$cells[unnamed], function(cells) {
    if (nlevels(cells) > 40L || "" %in% levels(cells)) {
      return(FALSE)
    }
    said <- describe_labels(levels(cells))
    several <- !anyNA(said$measure) && length(unique(said$measure)) > 2L
    several || mean(!is.na(said$measure) & !nzchar(said$rest)) >= 0.5
  }, logical(1))
  c(stubs[table$role[stubs] %in% c("indicator", "unit")], unnamed[measures])
}

read_indicator <- function(table, at, job) {
  cells <- table$cells[[at]]
  aged <- table$role[[at]] %in% "ages"
  unit <- table$role[[at]] %in% "unit"
  said <- describe_labels(levels(cells), if (aged) "age" else "none")
  job$counted <- any(job$counted, said$measure %in% "count")
  said <- if (unit) as_units(said, levels(cells), table$names[[at]]) else as_indicators(said, job)
  facets <- c("measure", "per", "scale", "sex")
  for (name in facets[colSums(!is.na(said[facets])) > 0L]) {
    table$facets[[name]] <- merge_facet(table$facets[[name]], said[[name]][cells], name)
  }
  own <- vapply(table$labels, identical, logical(1), cells)
  table[c("labels", "spare")] <- list(table$labels[!own], table$spare[!own])
  name <- label_names(table, at)
  rest <- relabel(cells, rest_labels(levels(cells), said$rest))
  table <- add_label(table, name, rest, unit | !all(is.na(said$measure)))
  if (aged) table else add_label(table, name, cells, TRUE)
}

# A unit such as "per 1,000 women" says nothing of the sex, nor (save per cent) of the measure.
as_units <- function(said, labels, name) {
  if (grepl("mult", tolower(name), fixed = TRUE)) {
    said$scale <- 10^suppressWarnings(as.double(labels))
  }
  said$measure[!said$measure %in% "share"] <- NA
  said$sex <- NA
  said
}

as_indicators <- function(said, job) {
  said$measure <- women_as_exposure(said$measure, said, job)
  said$measure[said$measure %in% c("count", "value") & nrow(said) == 1L] <- NA
  said$sex[job$kind == "asfr" & said$measure %in% c("population", "asfr", "tfr")] <- NA
  said$sex[is.na(said$sex) & !all(is.na(said$sex))] <- "total"
  said
}

# The first column to state a facet has the last word, save that a unit of per cent makes a share.
merge_facet <- function(known, said, name) {
  if (is.null(known)) {
    return(said)
  }
  take <- is.na(known) | (name == "measure" & said %in% "share")
  replace(known, take, said[take])
}
