# Which columns hold the values that were asked for, and what tells those columns apart.

# `table$series` cut down to the columns of values, with `measure` as it will be in the result (NA
# where the header does not say). Other numeric columns become labels or are left out.
choose_series <- function(table, job) {
  series <- table$series
  across <- is.null(table$age_column)
  label <- if (across) labels_beside_ages(table, job) else labels_beside_values(table)
  given <- series$column %in% given_column(table, "value")
  if (any(given)) {
    keep <- given
    series$measure <- job$measure %||% main_measures[[job$kind]]
    series$stated <- TRUE
  } else {
    open <- !label & if (across) series$ages$kind %in% c("age", "open") else TRUE
    series <- name_measures(series, open, table, job)
    keep <- series$keep
  }
  if (across) {
    keep <- keep | (!label & series$ages$kind %in% c("total", "tfr", "unknown"))
  }
  # Among years, a column with none is their sum or their mean.
  dated <- series$measure %in% series$measure[keep & !is.na(series$year)]
  keep <- keep & (across | !dated | !is.na(series$year) | length(unique(series$year[keep])) < 3L)
  check_headed(table, series[!label, ], job)
  keep <- keep & (nzchar(series$name) | !any(nzchar(series$name[keep])))
  left <- !keep & !label & !table$empty[series$column]
  if (any(left)) {
    names <- ifelse(nzchar(series$name), series$name, paste("column", series$column))
    add_note(job, "Left out the column", plural(sum(left)), " ", few(names[left]), ".")
  }
  table$role[series$column[keep]] <- "value"
  table$role[series$column[left]] <- "empty"
  table$series <- share_women(series[keep, ], job)
  table
}

# One column of women serves the births of every order, and of boys and girls alike.
share_women <- function(series, job) {
  women <- series[series$measure %in% "exposure", ]
  births <- series[series$measure %in% "births", ]
  parts <- nrow(births) > 1L && nrow(vctrs::vec_unique(births[c("year", "rests")])) == 1L
  if (job$kind != "asfr" || nrow(women) != 1L || !parts) {
    return(series)
  }
  women <- women[rep(1L, nrow(births)), ]
  women[c("sex", "order", "year", "rests")] <- births[c("sex", "order", "year", "rests")]
  vctrs::vec_rbind(births, women)
}

labels_beside_ages <- function(table, job) {
  series <- table$series
  aged <- series$ages$kind == "age"
  if (!any(aged)) {
    abort_no_ages(table, NULL, job)
  }
  ends <- range(series$column[aged])
  among <- series$column > ends[[1]] & series$column < ends[[2]]
  mistyped <- series$ages$kind == "bad" & is.na(table$role[series$column]) &
    (among | (series$column >= ends[[1]] - 1L & grepl("^\\W*[0-9]", series$name)))
  if (any(mistyped)) {
    abort_unknown_age(series$name[mistyped][[1]], "in its header", job)
  }
  unknown <- series$ages$kind == "aside" & is.na(table$role[series$column])
  check_end_labels(series$ages, series$name, seq_along(aged), unknown, job)
  whole <- vapply(series$column, holds_whole_numbers, logical(1), table = table)
  series$ages$kind %in% c("aside", "bad", "blank") & is.na(series$measure) & whole &
    (!is.na(table$role[series$column]) | series$column < ends[[1]])
}

labels_beside_values <- function(table) {
  series <- table$series
  plain <- is.na(series$measure) & is.na(series$year) & is.na(series$sex) & !series$total
  before <- series$column < table$age_column
  named <- any(!series$measure %in% c(NA, "other", "share")) & nzchar(series$name)
  whole <- vapply(series$column, holds_whole_numbers, logical(1), table = table)
  (plain & before & any(!before | !plain)) | (plain & named & whole & !nzchar(series$order)) |
    table$role[series$column] %in% "label"
}

holds_whole_numbers <- function(at, table) {
  cells <- as.character(as_cells(utils::head(table$cells[[at]], 200L)))
  !any(grepl("[0-9][.,][0-9]", cells))
}

# Columns that name a wanted measure come first; then those of "value", of a year or a sex; and only
# then any numbers at all.
name_measures <- function(series, open, table, job) {
  said <- replace(series$measure, !open, NA)
  said[is_secondary(said, series, job)] <- "other"
  said <- women_as_exposure(said, series, job)
  job$counted <- "count" %in% said
  ordered <- job$kind == "asfr" && ("order" %in% table$role || any(nzchar(series$order)))
  measure <- needed_measures(said, job, ordered)
  bare <- open & said %in% c(NA, "count", "value")
  faceted <- bare & (!is.na(series$year) | !is.na(series$sex) | nzchar(series$order))
  worded <- rowSums(series$rests != "") > 0L
  keep <- if (any(!is.na(measure))) {
    alike <- is.null(table$age_column) || length(unique(stats::na.omit(measure))) == 1L
    !is.na(measure) | (faceted & !worded & alike & job$kind == "population")
  } else {
    foreign <- any(said %in% setdiff(names(measure_words), c("other", "share", "tfr", "count")))
    by_sex <- bare & series$total & any(faceted)
    # Parts of each sex go with the other parts, which name no sex.
    parts <- worded & any(bare & worded & !faceted) & any(faceted & !worded)
    Find(any, list(
      bare & said %in% "value", (faceted | by_sex) & !parts, bare & !is.na(said), bare & !foreign
    ))
  }
  if (!is.null(job$measure) && !job$measure %in% measure) {
    keep <- keep %||% open
    measure[] <- job$measure
  }
  if (is.null(keep)) {
    abort_measure(said, job, series$name[open])
  }
  series$stated <- any(!is.na(measure))
  series$measure <- ifelse(is.na(measure), only_value(measure), measure)
  series$sex[measure %in% "exposure" & job$kind == "asfr"] <- NA
  series$keep <- keep | carried_counts(series, job)
  series$measure[series$keep & !keep] <- said[series$keep & !keep]
  series
}

# Columns that give way to another of their measure: `reported_asfr` to `asfr` in the package's own
# tables, and the births of boys and of girls to all births.
is_secondary <- function(said, series, job) {
  main <- main_measures[[job$kind]]
  own <- said %in% main & series$name %in% setdiff(measure_columns, main) & main %in% series$name
  sexed <- series$sex %in% c("female", "male")
  own | (said %in% "births" & sexed & "births" %in% said[!sexed])
}

# Beside births, a column of women is their exposure.
women_as_exposure <- function(said, series, job) {
  women <- series$sex %in% "female" & said %in% c(NA, "count", "population")
  births <- sum(said %in% "births")
  # Married women give way to all women.
  some <- sum(women) > births & rowSums(cbind(series[["rests"]] %||% series$rest) != "") > 0L
  if (job$kind == "asfr" && sum(women & !some) %in% seq_len(births)) {
    said[said %in% "population" | women] <- "other"
    said[women & !some] <- "population"
  }
  said
}

# The package's own tables have the counts behind the rates, and get them back.
carried_counts <- function(series, job) {
  counts <- c(switch(job$kind, asfr = "births", mortality = "deaths"), "exposure")
  series$name %in% counts & all(c(counts, main_measures[[job$kind]]) %in% series$name) &
    length(counts) == 2L
}

# Numbers under no header are most often the second half of a number cut at an unquoted comma.
check_headed <- function(table, series, job) {
  unheaded <- series$column[!nzchar(series$name) & !table$empty[series$column]]
  if (any(nzchar(series$name))) {
    unheaded <- unheaded[unheaded == max(which(nzchar(table$names))) + 1L & is.null(job$sheet_name)]
  }
  if (length(unheaded) > 0L && nrow(series) > 1L) {
    at <- match(TRUE, nzchar(as.character(as_cells(table$cells[[unheaded[[1]]]]))))
    abort_file(
      job, "layout",
      "has a number in row {table$row[[at]]}, column {unheaded[[1]]}, under no header.",
      i = "Name every column of numbers. In a CSV file, a number with a comma needs quotes."
    )
  }
}

# The keys that the header gives to each column of values, as a data frame.
series_keys <- function(series, rows, job) {
  aged <- (series$ages$kind %||% rep("age", nrow(series))) %in% c("age", "open")
  keys <- header_dimensions(series, aged, rows, mothers = job$kind == "asfr")
  cells <- function(keys) frame_of(c(keys, list(series$measure), series$ages), nrow(series))
  clashes <- function(keys) sum(vctrs::vec_duplicate_detect(cells(keys)[aged, ]))
  extra <- c(rev(asplit(series$rests, 2L)), list(series$period))
  names <- c(rep("series", ncol(series$rests)), "period")
  for (i in seq_along(extra)) {
    labels <- as.vector(extra[[i]])
    more <- c(keys, stats::setNames(list(replace(labels, !nzchar(labels), "Total")), names[[i]]))
    if (clashes(more) < clashes(keys) || (i == 1L && names_populations(labels, keys, series))) {
      keys <- more
    }
  }
  if (clashes(keys) > 0L) {
    abort_same_columns(series, cells(keys), job)
  }
  frame_of(keys, nrow(series))
}

# The year, sex and order of each column. A single one yields if it is among those `known` already.
header_dimensions <- function(series, aged, known, mothers) {
  keys <- list(
    year = series$year, sex = replace(series$sex, is.na(series$sex), "total"),
    order = replace(parse_orders(series$order), !nzchar(series$order), 0)
  )
  stated <- c(
    !all(is.na(series$year[aged])), !all(is.na(series$sex[aged])), any(nzchar(series$order))
  )
  stated[[2]] <- stated[[2]] && (!mothers || "male" %in% series$sex)
  single <- vapply(keys, function(key) length(unique(key[aged])) == 1L, logical(1))
  keys[stated & !(single & names(keys) %in% known)]
}

# "Kenya 2010" and "Niger 2015" differ in more than their year.
names_populations <- function(labels, keys, series) {
  is.null(series$ages) && is.null(keys[["sex"]]) && all(nzchar(labels)) &&
    length(unique(labels)) > 1L && length(unique(series$measure)) == 1L
}

abort_same_columns <- function(series, cells, job) {
  same <- which(vctrs::vec_duplicate_detect(cells))
  same <- same[vctrs::vec_equal(cells[same, ], cells[same[[1]], ], na_equal = TRUE)]
  abort_file(
    job, "columns", "has duplicate columns that cannot be told apart: {few(series$name[same])}
    (columns {series$column[same]}).",
    i = "Give each its own header, or name the one to read with {.arg {main_measures[[job$kind]]}}."
  )
}

frame_of <- function(columns, rows) {
  names(columns) <- make.unique(
    replace(rlang::names2(columns), !rlang::have_name(columns), "x"), "_"
  )
  vctrs::new_data_frame(columns, n = as.integer(rows))
}
