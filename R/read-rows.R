# What each row of the body is about. The result is the table with only its rows of data, and
#   labels   factors that may be keys, and `spare`, whether each counts only if nothing else tells
#            rows apart
#   facets   for each row: `year`, `sex`, `order`, `measure`, `per`, `scale`, where the rows give them
#   ages, age   the distinct ages, and the one that each row has, if they run down the rows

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
  keys <- stubs[table$role[stubs] %in% c(NA, "label", "country", "code", "cohort", "spare", "index")]
  table$labels <- stats::setNames(table$cells[keys], label_names(table, keys))
  table$spare <- is_spare(table, keys)
  table$facets <- list()
  table <- read_row_ages(table, job)
  table <- read_dimensions(table, job)
  for (at in c(if (isTRUE(table$ages_inside)) table$age_column, indicator_columns(table, stubs))) {
    table <- read_indicator(table, at)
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
  if (!is.null(table$age_column)) {
    ages <- table$cells[[table$age_column]]
    aged <- (read_ages(levels(ages), table$ages_inside)$kind == "age")[ages]
    # An age alone in its row heads the rows below, which then have none of their own.
    return(data | (aged & !any(data & !nzchar(levels(ages))[ages] & c(FALSE, (aged & !data)[-length(data)]))))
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
  gapped <- stubs[vapply(table$cells[stubs], function(x) "" %in% levels(x), logical(1))]
  gapped <- gapped[!table$role[gapped] %in% c("spare", "index", "width") & gapped < max(table$series$column)]
  data <- rep_len(data, length(table$row))
  blank <- lapply(table$cells[gapped], function(x) as.integer(x) == match("", levels(x)))
  sparse <- vapply(blank, function(x) any(x & data), logical(1))
  if (!any(sparse)) {
    return(table)
  }
  complete <- setdiff(stubs, c(gapped[sparse], which(table$role %in% "index")))
  repeated <- anyDuplicated(group_ids(table$cells[complete], length(data))[data]) > 0L
  for (i in which(sparse)) {
    cells <- table$cells[[gapped[[i]]]]
    filled <- !blank[[i]]
    slip <- gapped[[i]] %in% table$age_column && mean(filled[data]) > 0.6
    if (!slip && is_printed_once(cells, filled, data) && (repeated || sum(filled) == 1L)) {
      table$cells[[gapped[[i]]]] <- fill_down(cells, filled | seq_along(filled) == 1L)
      table$filled <- c(table$filled, gapped[[i]])
    }
  }
  table
}

is_printed_once <- function(cells, filled, data) {
  again <- filled[-1L] & diff(as.integer(cells)) == 0L
  any(filled[seq_len(match(TRUE, data))]) && !any(again)
}

# Rows with a label and no values head the rows below. Returns the `headings`, the `run` of headings
# that each belongs to, and for each row of data the last heading above it (`under`, 0 if none).
read_sections <- function(table, stubs, data, job) {
  data <- rep_len(data, length(table$row))
  at <- c(which(!data), valued_headings(table, data))
  if (length(at) == 0L || length(at) > 1e5) {
    return(NULL)
  }
  at <- sort(at)
  shown <- setdiff(which(!table$role %in% "index"), table$filled)
  text <- cell_matrix(table$cells[shown], at)
  text[data[at], shown != c(table$age_column, 0L)[[1]]] <- ""
  headings <- join_cells(text)
  good <- nzchar(headings) & rowSums(text != "") <= 2L & !is_note(headings) & !startsWith(headings, "#")
  at <- c(rep(0L, length(table$first_headings)), at[good])
  if (length(at) == 0L) {
    return(NULL)
  }
  list(
    headings = c(table$first_headings, headings[good]),
    run = c(0L, cumsum(data))[pmax(at, 1L)], under = findInterval(which(data), at)
  )
}

# A row such as "Males 4,100" or "2020 8,250" gives the total of the ages that follow it.
valued_headings <- function(table, data) {
  if (is.null(table$age_column) || table$ages_inside) {
    return(integer())
  }
  cells <- table$cells[[table$age_column]]
  ages <- read_ages(levels(cells))
  named <- ages$kind %in% c("aside", "total", "bad") & !is_bare_number(levels(cells)) |
    is_year_label(levels(cells))
  if (!any(named)) {
    return(integer())
  }
  youngest <- (ages$kind == "age" & ages$lower == min(ages$lower, na.rm = TRUE))[cells]
  at <- which(data & named[cells] & c(youngest[-1L], FALSE))
  if (length(unique(cells[at])) > 1L && length(at) == sum(youngest)) at else integer()
}

add_sections <- function(table, sections) {
  if (is.null(sections)) {
    return(table)
  }
  headings <- without_footnotes(sections$headings)
  said <- describe_labels(headings)
  spread <- function(values) c(values[NA_integer_], fill_down(values, !is.na(values)))[sections$under + 1L]
  said$sex[said$total & !nzchar(said$rest) & any(!is.na(said$sex))] <- "total"
  said$measure[said$measure %in% c("value", "other")] <- NA
  if (length(unique(stats::na.omit(said$measure))) < 2L) {
    said$measure <- NA
  }
  used <- nzchar(said$rest) & is_year_label(headings) & anyNA(said$year)
  for (name in setdiff(c("year", "sex", "measure", "per", "scale"), names(table$facets))) {
    stated <- !is.na(said[[name]])
    if (any(stated) && (name != "year" || !any(!is.na(table$series$year)))) {
      table$facets[[name]] <- spread(said[[name]])
      used <- used | (stated & !nzchar(said$rest))
    }
  }
  names <- ifelse(used, NA, rest_or_whole(headings, said))
  depth <- stats::ave(as.integer(!used), sections$run, FUN = function(x) rev(cumsum(rev(x))))
  across <- is.null(table$age_column)
  for (level in 1:2) {
    labels <- spread(replace(names, depth != level, NA))
    table <- add_label(table, c("section", "part")[[level]], as_cells(labels), across || level > 1L)
  }
  add_label(table, "heading", as_cells(spread(headings)), TRUE)
}

rest_or_whole <- function(labels, said) {
  parsed <- !is.na(said$year) | !is.na(said$sex) | !is.na(said$measure) | !is.na(said$per)
  rest <- rest_labels(labels, said$rest)
  ifelse(parsed, ifelse(said$total & !is.na(said$per), sub("(?i) ?(live )?births.*", "", labels, perl = TRUE), rest), labels)
}

without_footnotes <- function(labels) {
  labels <- gsub("\\\\[0-9]+,?|:$", "", gsub("\\s+", " ", labels))
  plain <- sub("(?<=\\p{Ll}|\\))[0-9]{1,2}(?:,[0-9]{1,2})*$", "", labels, perl = TRUE)
  # "Zone1" and "Zone2" are two zones.
  ifelse(plain %in% plain[labels != labels[match(plain, plain)]], labels, plain)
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
    end <- ifelse(grepl("^1?[0-9]{1,2}$", ends[[1]]), paste0("-", ends[[1]]), "+")
    cells <- as_cells(paste0(cells, end))
  }
  ages <- read_ages(levels(cells), table$ages_inside)
  ages$label <- levels(cells)
  age <- as.integer(cells)
  widths <- which(table$role %in% "width" & table$numeric)
  if (length(widths) > 0L && is_width(table$cells[[widths[[1]]]], table$names[[widths[[1]]]])) {
    width <- table$cells[[widths[[1]]]]
    pairs <- age + nrow(ages) * (as.integer(width) - 1L)
    distinct <- vctrs::vec_unique(pairs) - 1L
    width <- suppressWarnings(as.double(chartr(",", ".", levels(width))))[distinct %/% nrow(ages) + 1L]
    exact <- table$names[[widths[[1]]]] == "width"
    ages <- apply_widths(ages[distinct %% nrow(ages) + 1L, ], width, exact, job)
    age <- vctrs::vec_match(pairs, distinct + 1L)
  }
  table$groups <- ages
  table$row_age <- age
  table
}

# A column "n" may as well be the size of a sample.
is_width <- function(cells, name) {
  nchar(name) > 2L || (nlevels(cells) <= 6L && any(c("1", "5") %in% levels(cells)))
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
      table <- add_label(table, if (name == "year") "period" else paste0(name, "_label"), cells, TRUE)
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
    if (nlevels(cells) > 40L) {
      return(FALSE)
    }
    said <- describe_labels(levels(cells))
    mean(!is.na(said$measure) & !nzchar(said$rest)) >= 0.5
  }, logical(1))
  c(stubs[table$role[stubs] %in% c("indicator", "unit")], unnamed[measures])
}

read_indicator <- function(table, at) {
  cells <- table$cells[[at]]
  labels <- levels(cells)
  unit <- table$role[[at]] %in% "unit"
  said <- describe_labels(labels, if (table$role[[at]] %in% "ages") "age" else "none")
  if (unit && grepl("mult", tolower(table$names[[at]]))) {
    said$scale <- 10^suppressWarnings(as.double(labels))
  }
  said$measure[said$measure %in% c("count", "value") & (unit || length(labels) == 1L)] <- NA
  if (unit && !any(said$measure %in% "share")) {
    said$measure <- NA
  }
  said$sex[is.na(said$sex) & any(!is.na(said$sex))] <- "total"
  for (name in c("measure", "per", "scale", if (!unit) "sex")) {
    if (any(!is.na(said[[name]]))) {
      table$facets[[name]] <- merge_facet(table$facets[[name]], said[[name]][cells], name)
    }
  }
  own <- vapply(table$labels, identical, logical(1), cells)
  table[c("labels", "spare")] <- list(table$labels[!own], table$spare[!own])
  name <- label_names(table, at)
  rest <- relabel(cells, rest_labels(labels, said$rest))
  table <- add_label(table, name, rest, unit || any(!is.na(said$measure)))
  if (table$role[[at]] %in% "ages") table else add_label(table, name, cells, TRUE)
}

# The first column to state a facet has the last word, save that a unit of per cent makes a share.
merge_facet <- function(known, said, name) {
  if (is.null(known)) {
    return(said)
  }
  take <- is.na(known) | (name == "measure" & said %in% "share")
  replace(known, take, said[take])
}
