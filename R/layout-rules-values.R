# The rules that find the columns of values, and what tells those columns apart. While they run,
# `columns` also have what their header `said`, and whether each is a `candidate` for values.

rule_header_meaning <- rule(
  "the header says what the numbers below it are",
  "age,2020 men (thousands),2020 women (thousands)\n 0-14,93,88\n 15+,400,410",
  function(layout, table) {
    columns <- layout$columns
    across <- has_ages_across(layout)
    hints <- c(NA, "label", if (across) c("age", "index", "bookkeeping"))
    # A column of flagged numbers is known by its header, which is a year like its neighbours'.
    dated <- is_year_label(table$names)
    numeric <- table$numeric | (dated & cumsum(dated & table$numeric) > 0L)
    at <- union(open_columns(layout, numeric & columns$hint %in% hints), value_columns(layout))
    columns$candidate <- seq_along(dated) %in% at
    spans <- table$spans[, columns$candidate, drop = FALSE]
    ordered <- !across && has_orders_across(spans, layout, table)
    numbers <- if (across) "age" else if (ordered) "order" else "none"
    said <- describe_header(spans, numbers, layout$what == "migration")
    columns$said <- vctrs::vec_slice(said, match(seq_along(dated), which(columns$candidate)))
    layout$columns <- columns
    layout
  }
)

rule_numbered_labels <- rule(
  "numbers that stand among the labels are labels",
  "district,age,people\n 7,0-14,90\n 7,15+,410\n 8,0-14,70\n 8,15+,350",
  function(layout, table) {
    at <- open_columns(layout, layout$columns$candidate)
    columns <- layout$columns[at, ]
    said <- columns$said
    whole <- !vapply(table$cells[at], function(cells) {
      any(matches(as.character(utils::head(cells, 200L)), "[0-9][.,][0-9]"))
    }, logical(1))
    before <- at < age_position(layout, table)
    if (has_ages_across(layout)) {
      check_header_ages(layout, table)
      label <- columns$age %in% c(NA, "skip") & is.na(said$measure) & whole &
        (!is.na(columns$hint) | before)
    } else {
      plain <- is.na(said$measure) & is.na(said$year) & is.na(said$sex) & !said$total
      named <- any(!said$measure %in% c(NA, "other", "share")) & nzchar(columns$heading)
      label <- (plain & before & any(!before | !plain, length(value_columns(layout)) > 0L)) |
        (plain & named & whole & !nzchar(said$order)) | columns$hint %in% "label"
      steady <- plain & whole & !nzchar(said$order) & vapply(table$cells[at], is_steady, NA)
      label <- label | (steady & all(plain | label) & !all(label | steady))
    }
    layout$columns$candidate[at[label]] <- FALSE
    layout
  }
)

rule_value_columns <- rule(
  "the columns of the wanted measure are read",
  "age,population,per cent\n 0-14,90,18\n 15+,410,82",
  function(layout, table) {
    at <- which(layout$columns$candidate)
    columns <- layout$columns[at, ]
    check_headed(table, at, layout)
    aged <- !has_ages_across(layout) | !columns$age %in% c(NA, age_kinds[-1L])
    role <- choose_measures(columns, aged, layout)
    role[!aged & columns$age %in% c("total", "tfr", "unknown")] <- "beside"
    # Among years, a column with none is their sum or their mean.
    dated <- !is.na(role) & !is.na(columns$said$year)
    if (!has_ages_across(layout) && length(unique(columns$said$year[dated])) > 2L) {
      role[!dated & role %in% role[dated] & is.na(columns$role)] <- NA
    }
    headed <- nzchar(columns$heading)
    role[!headed & is.na(columns$role) & any(headed & !is.na(role))] <- NA
    beside <- role %in% "beside"
    role[beside] <- first_given(
      role[aged][match(columns$said$measure[beside], columns$said$measure[aged])],
      stats::na.omit(role[!beside])[1L]
    )
    left <- is.na(role) & !table$empty[at]
    names <- ifelse(nzchar(columns$heading), columns$heading, columns$column)
    layout$counted <- if ("count" %in% columns$said$measure[aged]) TRUE
    noted(with_role(layout, at, first_given(role, "skip")), any(left),
          "Left out the column", plural(sum(left)), " ", few(names[left]), ".")
  }
)

rule_header_keys <- rule(
  "years, sexes and other words in the header tell the columns apart",
  "age,North 2020,South 2020\n 0-14,90,70\n 15+,410,350",
  function(layout, table) {
    at <- value_columns(layout)
    columns <- layout$columns[at, ]
    columns[c("per", "scale")] <- Map(
      first_given, columns[c("per", "scale")], columns$said[c("per", "scale")]
    )
    if (!has_ages_across(layout)) {
      columns$sex[columns$age %in% "total"] <- "total"
      columns$age <- NA_character_
    }
    keys <- header_dimensions(columns, layout)
    keys <- c(keys, header_series(columns, keys))
    layout$columns[at, c("age", "per", "scale")] <- columns[c("age", "per", "scale")]
    layout$columns$age[-at] <- NA
    for (name in names(keys)) {
      layout$columns[[name]] <- keys[[name]][match(seq_along(table$id), at)]
    }
    layout
  }
)

# A code stays the same from one age to the next, as no count above zero does.
is_steady <- function(cells) {
  text <- as.character(utils::head(cells, 200L))
  same <- text[-1L] == text[-length(text)] & matches(text[-1L], "^0*[1-9]")
  length(text) > 10L && isTRUE(mean(same) > 0.9)
}

has_orders_across <- function(spans, layout, table) {
  if (layout$what != "asfr" || length(spans) == 0L) {
    return(FALSE)
  }
  said <- describe_labels(c(spans), "order")
  ordered <- nzchar(said$order)
  worded <- any(matches(said$order, "[a-z]"), !is.na(said$measure[ordered])) ||
    any(has_word(c(table$title, table$header), "order"))
  worded && any(c("1", "1+") %in% parse_orders(said$order[ordered])) &&
    !any(nzchar(said$rest[ordered]))
}

check_header_ages <- function(layout, table) {
  columns <- layout$columns
  ends <- range(which(!columns$age %in% c(NA, age_kinds)))
  at <- seq_len(nrow(columns))
  among <- (at > ends[[1]] & at < ends[[2]]) |
    (at >= ends[[1]] - 1L & matches(columns$heading, "^[^\\p{L}0-9]*[0-9]"))
  mistyped <- open_columns(
    layout, columns$mistyped & among & is.na(columns$hint) & is.na(columns$age)
  )
  if (length(mistyped) > 0L) {
    refuse_age(columns$heading[[mistyped[[1]]]], "in its header", layout)
  }
}

# Numbers under no header are most often the second half of a number cut at an unquoted comma.
check_headed <- function(table, at, layout) {
  unheaded <- intersect(open_columns(layout, !nzchar(table$headings) & !table$empty), at)
  if (any(nzchar(table$headings[at]))) {
    unheaded <- unheaded[unheaded == max(which(nzchar(table$names))) + 1L & !is.null(layout$sep)]
  }
  if (length(unheaded) > 0L && length(at) > 1L && !any(layout$columns$given[at])) {
    row <- table$row[[match(TRUE, nzchar(as.character(as_cells(table$cells[[unheaded[[1]]]]))))]]
    refuse(
      layout, "layout",
      "has a number in row {row}, column {table$id[[unheaded[[1]]]]}, under no header.",
      i = "Give its role in {.arg columns}. In a CSV file, a number with a comma needs quotes."
    )
  }
}

# The role of each candidate: its measure, "value" if the header does not name one, or NA. Columns
# that name a wanted measure come first; then those of "value", of a year or a sex; and only then
# any numbers at all.
choose_measures <- function(columns, aged, layout) {
  named <- header_measures(columns, aged, layout)
  ordered <- length(role_at(layout, "order")) > 0L || any(nzchar(columns$said$order))
  measure <- needed_measures(named, layout, ordered)
  keep <- columns_to_read(
    columns, aged & named %in% c(NA, "count", "value"), named, measure, layout
  )
  if (!is.null(layout$measure) && !layout$measure %in% measure) {
    keep <- if (any(keep)) keep else aged
    measure[] <- layout$measure
  }
  role <- replace(first_given(measure, first_given(only_value(measure), "value")), !keep, NA)
  role <- obey_measures(first_given(carried_measures(columns$heading, layout), role), columns)
  if (all(is.na(role[aged]))) {
    refuse_measure(named, layout, columns$heading[aged])
  }
  role
}

# The measure that each column's header or the user names, or "other" where it gives way to another
# column: `reported_asfr` to `asfr`, and the births of boys and of girls to all births.
header_measures <- function(columns, aged, layout) {
  said <- columns$said
  main <- main_measures[[layout$what]]
  named <- replace(said$measure, !aged, NA)
  own <- columns$heading %in% setdiff(c(measure_columns, own_measures$asfr), main)
  named[named %in% main & own & main %in% columns$heading] <- "other"
  # With no counts to divide, "Total population" only says whose the rates are.
  whose <- layout$what %in% c("asfr", "mortality") && all(named %in% c(NA, "population"))
  named[whose & said$total & anyNA(named[aged])] <- NA
  sexed <- said$sex %in% c("female", "male")
  named[named %in% "births" & sexed & "births" %in% named[!sexed]] <- "other"
  named <- women_as_exposure(named, said$sex, rowSums(said$rests != "") > 0L, layout)
  wanted <- wanted_measures[[layout$what]]
  first_given(names(wanted)[match(columns$role, wanted)], named)
}

# `bare` columns name no measure.
columns_to_read <- function(columns, bare, named, measure, layout) {
  said <- columns$said
  worded <- rowSums(said$rests != "") > 0L
  faceted <- bare & (!is.na(said$year) | !is.na(said$sex) | nzchar(said$order))
  wanted <- !is.na(measure)
  if (any(wanted)) {
    further_ages <- (bare | named %in% "rate") & !columns$age %in% c(NA, columns$age[wanted])
    return(wanted | further_ages | (faceted & !worded & layout$what == "population"))
  }
  foreign <- any(named %in% setdiff(names(known_measures), c("other", "share", "tfr", "count")))
  by_sex <- bare & said$total & any(faceted)
  # Parts of each sex go with the other parts, which name no sex.
  parts <- worded & any(bare & worded & !faceted) & any(faceted & !worded)
  choices <- list(
    bare & named %in% "value", (faceted | by_sex) & !parts, bare & !is.na(named), bare & !foreign
  )
  Find(any, choices) %||% wanted
}

# The package's own tables have counts and errors beside their rates, and get them back.
carried_measures <- function(headings, layout) {
  counts <- c(switch(layout$what, asfr = "births", mortality = "deaths", NA), "exposure")
  own <- c(if (all(counts %in% headings)) counts, if (layout$what == "asfr") own_measures$asfr)
  ifelse(headings %in% own & main_measures[[layout$what]] %in% headings, headings, NA)
}

# A stated measure holds, and columns that the user has just picked stand in for all others of
# their measure. A stated "value" has the measure that its header names.
obey_measures <- function(role, columns) {
  valued <- columns$role %in% "value"
  role[valued] <- first_given(
    role[valued], first_given(only_value(role[!is.na(columns$role)]), "value")
  )
  role <- first_given(replace(columns$role, valued, NA), role)
  rivals <- c(role[columns$picked], if (any(valued & columns$picked)) role)
  rivals <- c(rivals, if (length(rivals) > 0L) "value")
  replace(role, is.na(columns$role) & role %in% rivals, NA)
}

# The year, sex and order of each column. A single one yields to a column that holds the same.
header_dimensions <- function(columns, layout) {
  said <- columns$said
  aged <- !columns$age %in% age_kinds[-1L]
  said$sex[columns$role == "exposure" & layout$what == "asfr"] <- NA
  keys <- list(
    year = first_given(columns$year, said$year), sex = first_given(columns$sex, said$sex),
    order = first_given(columns$order, ifelse(nzchar(said$order), parse_orders(said$order), NA))
  )
  # "Probability that a woman dies" speaks for the columns of other measures too.
  keys[1:2] <- lapply(keys[1:2], function(key) {
    apart <- !any(columns$role[is.na(key)] %in% columns$role[!is.na(key)])
    if (apart && layout$what == "mortality") first_given(key, only_value(key)) else key
  })
  stated <- vapply(keys, function(key) !all(is.na(key[aged])), logical(1))
  stated[["sex"]] <- stated[["sex"]] && (layout$what != "asfr" || "male" %in% keys$sex)
  keys[-1L] <- lapply(keys[-1L], first_given, "total")
  single <- vapply(keys, function(key) length(unique(key[aged])) == 1L, logical(1))
  keys[stated & !(single & names(keys) %in% layout$columns$role)]
}

# What else the header says, row by row from below, as far as it is needed to tell columns apart.
header_series <- function(columns, keys) {
  aged <- !columns$age %in% age_kinds[-1L] &
    (columns$role != "exposure" | sum(columns$role == "exposure") > 1L)
  clashes <- function(more, detect) {
    sum(detect(frame_of(c(keys, more, columns[c("role", "age")]), nrow(columns))[aged, ]))
  }
  series <- as.list(header_keys(columns)[matches(names(header_keys(columns)), "^series|^period")])
  series <- Filter(function(labels) !anyNA(labels), series)
  rests <- rev(lapply(asplit(columns$said$rests, 2L), as.vector))
  # Numbers that count the columns, those of labels included, say least.
  counting <- function(x) isTRUE(all(as_number(x) == seq_along(x) + 1))
  rests <- rests[order(vapply(rests, counting, logical(1)))]
  extra <- c(
    stats::setNames(rests, rep("series", length(rests))), list(period = columns$said$period)
  )
  with_row <- function(i) {
    c(series, lapply(extra[i], function(labels) replace(labels, !nzchar(labels), "Total")))
  }
  # "Kenya 2010" and "Niger 2015" differ in more than their year.
  if (length(rests) > 0L && length(series) == 0L && all(
    is.na(columns$age), is.null(keys$sex), nzchar(rests[[1]]), length(unique(rests[[1]])) > 1L,
    length(unique(columns$role)) == 1L
  )) {
    series <- with_row(1L)
  }
  # First the rows that single out a column, and then those that do so only together.
  for (detect in list(vctrs::vec_duplicate_detect, duplicated)) {
    for (i in seq_along(extra)) {
      more <- with_row(i)
      series <- if (clashes(more, detect) < clashes(series, detect)) more else series
    }
  }
  as.list(frame_of(series, nrow(columns)))
}
