# Fifth stage: from rows and columns to one value for each schedule and age. A "stack" has
#   keys      a data frame with a row for each schedule
#   ages      the distinct ages, as from read_ages()
#   schedule, age   for each entry, its row of `keys` and of `ages`
#   values    for each measure, the entries
#   per       the unit that the file states for the rates, or NA

stack_values <- function(table, job) {
  title <- describe_title(table, job)
  table <- settle_measures(table, title, job)
  table <- drop_other_rows(table, job)
  series <- table$series
  across <- is.null(table$age_column)
  ages <- if (across) series$ages else table$groups
  ages <- ages[c("lower", "upper", "kind")]
  distinct <- vctrs::vec_unique(ages)
  age <- vctrs::vec_match(ages, distinct)
  if (!across) {
    table$row_age <- age[table$row_age]
  }
  job$dash_is_zero <- dash_is_zero(table, ages, job)
  read <- read_values(table, title, job)
  column_keys <- series_keys(series, names(table$facets), job)
  rows <- index_rows(table, distinct, read$values[[1]], job)
  stack <- cross_rows_and_columns(table, rows, column_keys, if (across) age, read$values)
  # The later stages judge a schedule by its first measure.
  stack$values <- stack$values[order(names(stack$values) == "exposure")]
  stack$ages <- distinct
  stack$per <- read$per
  stack$keys <- add_title_keys(stack$keys, title, job)
  job$layout <- describe_layout(across, names(column_keys))
  stack
}

describe_layout <- function(across, keys) {
  words <- c(year = "years", sex = "sexes", order = "birth orders", series = "series")
  spread <- c(if (across) "ages", words[intersect(names(words), keys)])
  parts <- c(if (!across) "ages down", if (length(spread) > 0L) paste(and_list(spread), "across"))
  paste(parts, collapse = ", ")
}

# Rows that are neither an age group nor a total go, or are an error where they may be one.
drop_other_rows <- function(table, job) {
  skip <- table$skip %||% FALSE
  aged <- TRUE
  if (!is.null(table$row_age) && !all(table$groups$kind == "age")) {
    kind <- table$groups$kind[table$row_age]
    check_row_ages(table, kind, skip, job)
    aside <- kind %in% c("aside", "bad") & !skip
    if (any(aside) && !table$ages_inside) {
      check_end_labels(table$groups, table$groups$label, table$row_age, aside, job)
      add_note(
        job, "Left out the rows ", few(unique(table$groups$label[table$row_age[aside]])), "."
      )
    }
    skip <- skip | aside | kind == "blank"
    aged <- kind %in% c("age", "open")
  }
  for (name in names(table$unread)) {
    unread <- is.na(table$facets[[name]]) & !skip
    check_unread(table, name, unread & aged, job)
    skip <- skip | unread
  }
  if (all(skip | !aged)) {
    abort_file(job, "empty", "has no rows of values by age.")
  }
  if (any(skip)) {
    keep <- !skip
    table <- slice_body(table, keep)
    table[c("labels", "facets")] <- lapply(table[c("labels", "facets")], lapply, `[`, keep)
    table$row_age <- table$row_age[keep]
    table$row_measure <- table$row_measure[keep]
  }
  table
}

check_row_ages <- function(table, kind, skip, job) {
  bad <- which(kind %in% c("bad", "blank") & !skip)
  bad <- bad[!is_year_label(table$groups$label[table$row_age[bad]])]
  blank <- utils::head(bad[!grepl("[[:alnum:]]", table$groups$label[table$row_age[bad]])], 5000L)
  if (length(blank) > 0L) {
    text <- plain_words(join_cells(cell_matrix(table$cells, blank)))
    harmless <- grepl(total_words, text, perl = TRUE) | is_note(text) | !grepl("[0-9]", text)
    bad <- setdiff(bad, blank[harmless])
  }
  if (length(bad) > 0L) {
    label <- table$groups$label[[table$row_age[[bad[[1]]]]]]
    abort_unknown_age(label, paste("in row", table$row[[bad[[1]]]]), job)
  }
}

abort_unknown_age <- function(label, place, job) {
  abort_file(
    job, "age_label", "has an unknown age {place}: {few(label)}.",
    i = "Ages are whole years, or labels such as {.val 15-19}, {.val under 20} or {.val 45+}.",
    i = "Correct the label, or leave its row out with {.arg rows}."
  )
}

# A row whose year, sex or order is in words, such as "unknown" or "average", is left out.
check_unread <- function(table, name, unread, job) {
  labels <- as.character(table$unread[[name]][unread])
  wrong <- !grepl("^\\p{L}{2}", labels, perl = TRUE) & !is.null(table$row_age)
  if (name == "sex") {
    wrong <- !grepl(any_word(unknown_words, "other", "diverse?"), plain_words(labels), perl = TRUE)
  }
  if (any(wrong)) {
    abort_file(
      job, "value", "has {few(labels[wrong][[1]])} in row {table$row[unread][wrong][[1]]}, which is
      no {name}.",
      i = "Correct it, or name the right column with {.arg {name}}."
    )
  }
  if (any(unread)) {
    add_note(job, "Left out the rows whose ", name, " is ", few(unique(labels)), ".")
  }
}

# Statistical offices print a dash for none; others mean that the value is missing.
dash_is_zero <- function(table, ages, job) {
  notes <- fold_text(c(table$title, table$footer))
  legend <- grepl("(^|\\s)-\\W.{0,30}(zero|nil\\b|nichts|cero|neant|none)", notes, perl = TRUE)
  any(legend) || (job$kind == "population" && "total" %in% ages$kind)
}

# The `values` of each column, in persons or in one unit of rates, which is `per`.
read_values <- function(table, title, job) {
  series <- table$series
  units <- function(name) {
    rows <- table$facets[[name]] %||% NA_real_
    rows <- if (length(distinct_cells(rows)$first) == 1L) rows[[1]] else rows
    lapply(series[[name]], function(unit) {
      if (is.na(unit)) replace(rows, is.na(rows), title[[name]]) else unit
    })
  }
  per <- units("per")
  measures <- unique(c(series$measure, table$row_measure))
  large <- !all(measures %in% c("asfr", "mx", "qx", "ax", "ex")) ||
    any(unlist(per) > 1000, na.rm = TRUE)
  values <- parse_numbers(table$cells[series$column], series$name, table$row, large, job)
  values <- counts_in_persons(values, units("scale"), table, job)
  switch(job$kind,
    asfr = fertility_in_one_unit(values, per, table, job),
    population = list(values = values, per = NA),
    mortality = mortality_per_person(values, per, table, job)
  )
}

# The `keys` of each distinct population in the rows, the `group` of each row, and the `cell` that
# the row fills.
index_rows <- function(table, ages, values, job) {
  rows <- length(table$row)
  cell <- table$row_age %||% rep(1L, rows)
  if (!is.null(table$row_measure)) {
    cell <- pair_codes(cell, vctrs::vec_group_id(table$row_measure))
  }
  grouped <- ages$kind %in% c("age", "open")
  aged <- if (is.null(table$row_age) || all(grouped)) TRUE else grouped[table$row_age]
  keys <- row_keys(table, aged, cell, job)
  group <- group_ids(keys, rows)
  codes <- if (isTRUE(aged)) pair_codes(group, cell) else pair_codes(group, cell)[aged]
  if (count_distinct(codes) < length(codes)) {
    keys <- number_namesakes(keys, cell, values, job)
    group <- group_ids(keys, rows)
    check_no_duplicates(table, keys, replace(pair_codes(group, cell), !aged, NA), ages, job)
  }
  first <- distinct_cells(group)$first
  list(keys = lapply(keys, function(key) key_values(key[first])), group = group)
}

check_no_duplicates <- function(table, keys, codes, ages, job) {
  again <- anyDuplicated(codes, incomparables = NA)
  if (again == 0L) {
    return(invisible())
  }
  rows <- table$row[c(match(codes[[again]], codes), again)]
  what <- if (is.null(table$row_age)) {
    "row"
  } else {
    paste("age,", age_labels(ages[table$row_age[[again]], ]))
  }
  place <- for_keys(frame_of(keys, length(codes)), again)
  abort_file(
    job, "duplicate_age", "has a duplicate {what}{place}: rows {rows} cannot be told apart.",
    i = if ("cohort" %in% table$role) {
      "These may be Lexis triangles, two to an age. Use the file by year and age, or by cohort."
    },
    i = if (job$kind == "asfr" && "parity" %in% tolower(table$names)) {
      "If its parity is the order of the birth, name that column with {.arg order}."
    },
    i = "Remove one, add a column that tells them apart, or choose a part with {.arg rows}."
  )
}

cross_rows_and_columns <- function(table, rows, column_keys, column_age, columns) {
  series <- table$series
  size <- length(table$row)
  key <- group_ids(column_keys, nrow(series))
  slot <- group_ids(list(key, column_age %||% key), nrow(series))
  heads <- which(!duplicated(slot))
  values <- lapply(stats::setNames(nm = unique(series$measure)), function(measure) {
    own <- which(series$measure == measure)
    parts <- lapply(own[match(slot[heads], slot[own])], function(at) {
      if (is.na(at)) rep(NA_real_, size) else columns[[at]]
    })
    if (length(parts) == 1L) parts[[1]] else unlist(parts, use.names = FALSE)
  })
  count <- max(key)
  groups <- max(rows$group)
  keys <- c(
    lapply(rows$keys, rep, each = count),
    lapply(column_keys[!duplicated(key), , drop = FALSE], rep, times = groups)
  )
  # A dimension in the header keeps its name, and one in the rows gives way.
  clash <- which(duplicated(names(keys), fromLast = TRUE))
  names(keys)[clash] <- paste0(names(keys)[clash], "_label")
  stack <- list(
    keys = frame_of(keys, groups * count), values = values,
    schedule = if (length(heads) == 1L) {
      rows$group
    } else {
      c(outer((rows$group - 1L) * count, key[heads], `+`))
    },
    age = if (is.null(column_age)) {
      rep.int(table$row_age, length(heads))
    } else {
      rep(column_age[heads], each = size)
    }
  )
  storage.mode(stack$schedule) <- "integer"
  if (length(unique(table$row_measure)) > 1L) spread_measures(stack, table$row_measure) else stack
}

# Measures that were in rows of their own become columns.
spread_measures <- function(stack, measure) {
  entry <- vctrs::vec_group_id(pair_codes(stack$schedule, stack$age))
  measure <- rep_len(measure, length(entry))
  first <- !duplicated(entry)
  values <- stack$values[[1]]
  stack$values <- lapply(stats::setNames(nm = unique(measure)), function(name) {
    replace(rep(NA_real_, sum(first)), entry[measure == name], values[measure == name])
  })
  stack[c("schedule", "age")] <- lapply(stack[c("schedule", "age")], `[`, first)
  stack
}

# The year or sex that the user gives, or else the title, for a table that has none.
add_title_keys <- function(keys, title, job) {
  if ("sex" %in% names(keys)) {
    keys$sex[is.na(keys$sex)] <- c(stats::na.omit(title$sex), "total")[[1]]
  }
  unwanted <- c(if (job$kind == "asfr") "sex", if ("cohort" %in% names(keys)) "year")
  for (name in setdiff(c("year", "sex"), c(names(keys), unwanted))) {
    if (!is.null(given_value(job, name))) {
      keys[[name]] <- given_value(job, name)
    } else if (!is.na(title[[name]])) {
      keys[[name]] <- title[[name]]
      add_note(job, "Took the ", name, ", ", title[[name]], ", from the title.")
    }
  }
  keys
}

# `year` and `sex` may be a value, in place of a column's name.
given_value <- function(job, name) {
  if (is.numeric(job[[name]]) || isTRUE(job[[name]] %in% sexes)) job[[name]]
}
