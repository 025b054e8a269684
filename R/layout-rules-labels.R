# The rules that say what the labels of the rows, the headings and the title mean. They fill the
# layout's `meanings`, which has a row for each label of each role.

rule_measure_columns <- rule(
  "a column may name the measure or the unit of each row",
  "age,item,value\n 0-14,Population,90\n 15+,Population,410\n 0-14,Deaths,1\n 15+,Deaths,6",
  function(layout, table) {
    hinted <- open_columns(layout, layout$columns$hint %in% c("measure", "unit"))
    layout <- with_role(layout, hinted, layout$columns$hint[hinted])
    unnamed <- open_columns(layout, layout$columns$hint %in% c(NA, "label") & !table$numeric)
    with_role(layout, Filter(function(at) {
      labels <- translate(column_labels(table, at, table$valued), layout, "measure")
      places <- all(matches(labels, "^[A-Z]{2}$")) && !"QX" %in% labels
      if (length(labels) > 40L || places) {
        return(FALSE)
      }
      said <- describe_labels(labels, flows = layout$what == "migration")
      # The direction of a flow may be printed only above its first row.
      if ("" %in% labels) {
        first <- table$cells[[at]][table$valued][[1]]
        return(!first %in% c("", NA) && all(said$measure[nzchar(labels)] %in% flow_measures))
      }
      several <- !anyNA(said$measure) &&
        length(unique(said$measure)) > 2L - any(said$measure %in% flow_measures)
      several || mean(!is.na(said$measure) & !nzchar(said$rest)) >= 0.5
    }, unnamed), "measure")
  }
)

rule_meanings <- rule(
  "each label has a meaning",
  "sex,age,people\n 1,under 15,93\n 1,15 and over,400\n 2,under 15,88\n 2,15 and over,410",
  function(layout, table) {
    for (at in role_at(layout, label_roles)) {
      role <- layout$columns$role[[at]]
      labels <- all_labels(table$cells[[at]])
      text <- translate(labels, layout, role)
      said <- switch(role,
        age = mean_ages(text, layout), measure = mean_measures(text, layout),
        unit = mean_units(text, table$names[[at]]), mean_dimension(text, role, labels, layout)
      )
      if (role == "unit" && all(has_word(text, "count") | !nzchar(text))) {
        layout$counted <- TRUE
      }
      said$skip <- (said$skip %||% FALSE) | text == "skip"
      layout <- with_meanings(layout, table, role, labels, said)
      coded <- role == "sex" && all(c("1", "2") %in% text)
      layout <- noted(layout, coded, "Read sex 1 as male and 2 as female (`labels` overrides).")
    }
    layout$meanings <- layout$meanings %||% no_meanings
    layout
  }
)

rule_printed_once <- rule(
  "a label printed once holds for the blank cells below it",
  "town,age,people\n Aby,0-14,90\n ,15+,410\n Bro,0-14,70\n ,15+,350",
  function(layout, table) {
    columns <- layout$columns
    stubs <- which(columns$role %in% c(NA, "key", label_roles) & !columns$hint %in% "index")
    remarks <- open_columns(layout, columns$hint %in% "bookkeeping")
    gapped <- Filter(function(at) {
      cells <- table$cells[[at]]
      if (is.factor(cells)) "" %in% levels(cells) && any(cells == "") else anyNA(cells)
    }, setdiff(stubs[stubs < max(value_columns(layout))], remarks))
    if (length(gapped) > 0L) {
      data <- rep_len(is_data_row(table, layout), length(table$row))
      cells <- lapply(table$cells[gapped], as_cells)
      sparse <- vapply(cells, function(x) any(x[data] == ""), logical(1))
      complete <- group_ids(table$cells[setdiff(stubs, gapped[sparse])], length(data))
      once <- mapply(is_printed_once, cells, columns$role[gapped] %in% "age",
                     MoreArgs = list(data = data, repeated = anyDuplicated(complete[data]) > 0L))
      above <- vapply(cells, rows_above_label, integer(1), data)
      layout$centred <- if (any(above > 0L)) stats::setNames(above, table$id[gapped])[above > 0L]
      layout$columns$fill[gapped] <- first_given(columns$fill[gapped], sparse & (once | above > 0L))
    }
    layout
  }
)

rule_headings <- rule(
  "a row with a label and no values heads the rows below",
  "age,2020\n Males,\n 0-14,93\n 15+,400\n Females,\n 0-14,88\n 15+,410",
  function(layout, table) {
    if (length(role_at(layout, "age")) > 0L && !isTRUE(layout$ages_inside)) {
      layout$totals_head <- if (length(totals_above_ages(table, layout)) > 0L) TRUE
    }
    headings <- unique(find_headings(table, is_data_row(table, layout), layout)$text)
    if (length(headings) == 0L) {
      return(layout)
    }
    with_meanings(
      layout, table, "heading", headings,
      mean_headings(translate(headings, layout, "sex"), layout)
    )
  }
)

rule_row_measures <- rule(
  "rows of other measures are left out",
  "age,2020\n 0-14,90\n 15+,410\n Per cent,\n 0-14,18\n 15+,82",
  function(layout, table) {
    if (all(is.na(layout$meanings$measure))) {
      return(layout)
    }
    rows <- describe_rows(table, layout)
    said <- unique(rows$facts$measure[is_aged(rows) & !(rows$skip %||% FALSE)])
    measure <- needed_measures(said, layout, !is.null(rows$facts$order))
    keep <- if (all(is.na(measure))) said %in% c(NA, "count", "value") else !is.na(measure)
    if (!any(keep)) {
      keep[] <- !is.null(layout$measure) || any(layout$columns$picked) ||
        refuse_measure(said, layout)
    }
    if (length(unique(layout$columns$role[value_columns(layout)])) > 1L ||
          !is.null(layout$measure)) {
      measure[] <- NA
    }
    measure <- stats::setNames(first_given(measure, "value"), first_given(said, "none"))
    layout$row_measures <- measure[keep]
    layout$counted <- if ("count" %in% said) TRUE else layout$counted
    noted(layout, !all(keep), "Left out the rows of other measures.")
  }
)

rule_title <- rule(
  "the title gives what the table does not",
  "Female population in 2020 (thousands)\n age,value\n 0-14,88\n 15+,410",
  function(layout, table) {
    title <- describe_title(table$title, layout$sheet, table$footer, layout$what == "migration")
    title <- continued_title(title, table$stated$title)
    if (table$stated$several) {
      own <- Filter(Negate(is.na), as.list(describe_sheet_names(layout$sheet)[c("year", "sex")]))
      title <- c(utils::modifyList(title, own), list(sheet_keys = names(own)))
    }
    layout$title <- title
    layout <- with_counts_as_rates(layout, table)
    if (!names_measure(layout)) {
      # Percentages that have columns of their own are not these values.
      others <- c(ruled_out(layout, table), intersect("share", layout$columns$said$measure))
      layout$title$values <- title_measure(title$measures, layout, others)
    }
    if (!is.null(table$stated$exposure) && !names_measure(layout)) {
      layout$title$values <- switch(layout$what, asfr = "births", mortality = "deaths")
    }
    chances <- layout$what == "mortality" && title$life_table && !names_measure(layout)
    layout$title$values <- if (chances) "qx" else layout$title$values
    noted(layout, chances, "Took the one measure of a life table as qx (`measure` overrides).")
  }
)

rule_age_reached <- rule(
  "the age may be that reached during the year",
  "year,ARDY,asfr\n 2020,15-19,0.02\n 2020,20-29,0.1\n 2020,30-49,0.03", what = "asfr",
  function(layout, table) {
    if (!is.null(layout$age_reached) || layout$what == "population") {
      return(layout)
    }
    by_row <- if (layout$what != "mortality") labels_of_age_reached(table)
    if (!is.null(by_row)) {
      return(c(layout, list(age_reached = by_row)))
    }
    lines <- list(
      table$headings[c(role_at(layout, "age"), value_columns(layout)[[1]])], table$title,
      table$footer
    )
    lines <- Find(function(lines) any(has_word(lines, "age_reached", "age_completed")), lines)
    reached <- any(has_word(lines, "age_reached"))
    if (layout$what == "mortality") {
      return(noted(layout, reached, "It speaks of the age reached: see `age_reached`."))
    }
    layout$age_reached <- if (reached) TRUE
    layout
  }
)

# Events are counted in whole numbers. Over fractions, a title of "births" means their rate.
ruled_out <- function(layout, table) {
  numbers <- undress_numbers(as.character(unlist(typed_values(layout, table))))
  fraction <- if (layout$what == "asfr") "^0[.,]|[.,][0-9]{1,2}$" else "^0[.,]"
  if (is.na(layout$title$scale) && is.null(table$stated$exposure) &&
        isTRUE(mean(matches(numbers, fraction)) > 0.8)) {
    switch(layout$what, asfr = "births", mortality = "deaths")
  }
}

# So does a heading of "births", under a title that says "per 1,000".
with_counts_as_rates <- function(layout, table) {
  at <- value_columns(layout)
  counts <- unique(layout$columns$role[at])
  if (!is.na(layout$title$per) && !any(layout$columns$given[at]) &&
        identical(counts, ruled_out(layout, table))) {
    layout$columns$role[at] <- main_measures[[layout$what]]
  }
  layout
}

# The labels by which a column says so row by row, each named by that column.
labels_of_age_reached <- function(table) {
  for (at in which(!table$numeric & !table$empty & vapply(table$cells, nlevels, 1L) < 12L)) {
    labels <- column_labels(table, at, table$valued)
    reached <- labels[has_word(labels, "age_reached")]
    if (length(reached) > 0L) {
      return(stats::setNames(reached, rep(table$id[[at]], length(reached))))
    }
  }
}
