# Which columns hold the values that were asked for, and what tells those columns apart.

# For each reader, the measure that it takes each kind of label to mean.
wanted_measures <- list(
  asfr = c(
    asfr = "asfr", rate = "asfr", conditional = "mx", births = "births", exposure = "exposure",
    population = "exposure"
  ),
  population = c(population = "population", exposure = "population"),
  mortality = c(
    mx = "mx", rate = "mx", qx = "qx", ax = "ax", lx = "lx", Lx = "Lx", ex = "ex", deaths = "deaths",
    exposure = "exposure", population = "exposure"
  )
)

main_measures <- c(asfr = "asfr", population = "population", mortality = "mx")

measure_descriptions <- c(
  asfr = "fertility rates", conditional = "fertility rates conditional on parity", rate = "rates",
  births = "counts of births", deaths = "counts of deaths", exposure = "person-years of exposure",
  population = "population counts", share = "percentages or shares", mx = "death rates",
  qx = "probabilities of dying", lx = "survivors", Lx = "person-years lived", ex = "life expectancy",
  ax = "years lived by those who die", tfr = "total fertility", other = "another measure"
)

# The measure that each label's `said` becomes in the result, or NA if it is not needed.
needed_measures <- function(said, job, ordered = FALSE) {
  wanted <- wanted_measures[[job$kind]]
  if (ordered) {
    wanted[["mx"]] <- "mx"
  }
  if (job$kind == "mortality" && any(c("lx", "qx") %in% said) && !"deaths" %in% said) {
    wanted <- wanted[wanted != "exposure"]
    wanted[if (!"Lx" %in% said) "exposure"] <- "Lx"
  }
  # A label that says more wins over one that says less: "fertility rate" over "rate".
  wanted <- wanted[names(wanted) %in% said]
  wanted <- wanted[!duplicated(wanted)]
  sets <- switch(job$kind,
    asfr = list("asfr", "mx", "births"), population = list("population"),
    mortality = list(c("mx", "qx", "lx", "Lx"), "deaths")
  )
  set <- Find(function(set) any(set %in% wanted), sets)
  set <- c(set, if (any(c("births", "deaths") %in% set)) "exposure", if ("qx" %in% set) "ax")
  set <- c(set, if ("qx" %in% set && !any(c("mx", "Lx") %in% wanted)) "ex")
  unname(wanted[wanted %in% set][said])
}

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
  check_headed(table, series[!label, ], job)
  keep <- keep & (nzchar(series$name) | !any(nzchar(series$name[keep])))
  left <- !keep & !label & !table$empty[series$column]
  if (any(left)) {
    names <- ifelse(nzchar(series$name), series$name, paste("column", series$column))
    add_note(job, "Left out the column", plural(sum(left)), " ", few(names[left]), ".")
  }
  table$role[series$column[keep]] <- "value"
  table$role[series$column[left]] <- "empty"
  table$series <- series[keep, ]
  table
}

labels_beside_ages <- function(table, job) {
  series <- table$series
  aged <- series$ages$kind == "age"
  mistyped <- series$ages$kind == "bad" & series$column >= min(series$column[aged]) - 1L &
    is.na(table$role[series$column]) & (grepl("^\\W*[0-9]", series$name) | series$column > min(
    series$column[aged]
  ) & series$column < max(series$column[aged]))
  if (any(mistyped)) {
    abort_unknown_age(series$name[mistyped][[1]], "in its header", job)
  }
  whole <- vapply(series$column, holds_whole_numbers, logical(1), table = table)
  series$ages$kind %in% c("aside", "bad", "blank") & is.na(series$measure) & whole &
    (!is.na(table$role[series$column]) | series$column < min(series$column[aged]))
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
  said <- women_as_exposure(said, series, job)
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
    Find(any, list(bare & said %in% "value", faceted | by_sex, bare & !is.na(said), bare & !foreign))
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

# Beside births, a column of women is their exposure.
women_as_exposure <- function(said, series, job) {
  women <- series$sex %in% "female" & said %in% c(NA, "count", "population")
  if (job$kind == "asfr" && "births" %in% said && sum(women) == 1L) {
    said[said %in% "population"] <- "other"
    said[women] <- "population"
  }
  said
}

# The package's own tables have the counts behind the rates, and get them back.
carried_counts <- function(series, job) {
  counts <- c(switch(job$kind, asfr = "births", mortality = "deaths"), "exposure")
  series$name %in% counts & all(c(counts, main_measures[[job$kind]]) %in% series$name) &
    length(counts) == 2L
}

abort_measure <- function(said, job, columns = NULL) {
  found <- unique(measure_descriptions[intersect(names(measure_descriptions), said)])
  wanted <- c(asfr = "fertility rates", population = "population counts", mortality = "mortality")
  counts <- any(c(asfr = "births", mortality = "deaths", population = "")[[job$kind]] %in% said)
  abort_file(
    job, "measure",
    if (length(found) > 0L) "holds {found}, not {wanted[[job$kind]]}." else "has no column of values.",
    i = if (length(columns) > 0L) "Its columns of numbers are {few(columns, 12L)}.",
    i = if (counts) "To make rates of them, give the population at risk as {.arg exposure}.",
    i = if ("share" %in% said) "Multiply them by the total that they are shares of.",
    i = "If that is wrong, name the column with {.arg {main_measures[[job$kind]]}}, or say what the
         values are with {.arg measure}.",
    also = "columns"
  )
}

# Numbers under no header are most often the second half of a number cut at an unquoted comma.
check_headed <- function(table, series, job) {
  unheaded <- series$column[!nzchar(series$name) & !table$empty[series$column]]
  if (any(nzchar(series$name))) {
    unheaded <- unheaded[unheaded > max(which(nzchar(table$names))) & is.null(job$sheet_name)]
  }
  if (length(unheaded) > 0L && nrow(series) > 1L) {
    at <- match(TRUE, nzchar(as.character(as_cells(table$cells[[unheaded[[1]]]]))))
    abort_file(
      job, "layout", "has a number in row {table$row[[at]]}, column {unheaded[[1]]}, under no header.",
      i = "Name every column of numbers. In a CSV file, a number with a comma needs quotes."
    )
  }
}

# The keys that the header gives to each column of values, as a data frame.
series_keys <- function(series, rows, job) {
  aged <- (series$ages$kind %||% rep("age", nrow(series))) %in% c("age", "open")
  keys <- list()
  if (any(!is.na(series$year[aged]))) {
    keys[["year"]] <- series$year
  }
  if (any(!is.na(series$sex[aged]))) {
    keys[["sex"]] <- replace(series$sex, is.na(series$sex), "total")
  }
  if (any(nzchar(series$order))) {
    keys[["order"]] <- replace(parse_orders(series$order), !nzchar(series$order), 0)
  }
  # One year or sex in the header yields to a column of them.
  single <- vapply(keys, function(key) length(unique(key[aged])) == 1L, logical(1))
  keys <- keys[!(single & (names(keys) %in% rows | (names(keys) == "sex" & job$kind == "asfr")))]
  cells <- c(list(series$measure), series$ages)
  clashes <- function(keys) {
    sum(vctrs::vec_duplicate_detect(frame_of(c(keys, cells), nrow(series))[aged, ]))
  }
  extra <- c(rev(asplit(series$rests, 2L)), list(series$period))
  names(extra) <- c(make.unique(rep("series", length(extra) - 1L), "_"), "period")
  for (name in names(extra)) {
    labels <- as.vector(extra[[name]])
    more <- c(keys, list(replace(labels, !nzchar(labels), "Total")))
    apart <- name != "period" && names_populations(labels, keys, series)
    if (apart || clashes(more) < clashes(keys)) {
      names(more)[[length(more)]] <- if (name != "period" && !"series" %in% names(keys)) "series" else name
      keys <- more
    }
  }
  if (clashes(keys) > 0L) {
    abort_same_columns(series, frame_of(c(keys, cells), nrow(series)), job)
  }
  frame_of(keys, nrow(series))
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
  names(columns) <- make.unique(replace(rlang::names2(columns), !rlang::have_name(columns), "x"), "_")
  vctrs::new_data_frame(columns, n = as.integer(rows))
}
