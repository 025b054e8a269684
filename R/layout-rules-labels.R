# The rules that say what the labels of the rows, the headings and the title mean. They fill the
# layout's `meanings`, which has a row for each label of each role.

label_rules <- list(
  "a column may name the measure or the unit of each row" = rule(
    "age,item,value\n 0-14,Population,90\n 15+,Population,410\n 0-14,Deaths,1\n 15+,Deaths,6",
    function(layout, table) {
      hinted <- open_columns(layout, layout$columns$hint %in% c("measure", "unit"))
      layout <- with_role(layout, hinted, layout$columns$hint[hinted])
      unnamed <- open_columns(layout, layout$columns$hint %in% c(NA, "label") & !table$numeric)
      with_role(layout, Filter(function(at) {
        labels <- translate(column_labels(table, at, table$valued), layout, "measure")
        places <- all(matches(labels, "^[A-Z]{2}$")) && !"QX" %in% labels
        if (length(labels) > 40L || "" %in% labels || places) {
          return(FALSE)
        }
        said <- describe_labels(labels, flows = layout$what == "migration")
        several <- !anyNA(said$measure) && length(unique(said$measure)) > 2L - any(said$measure %in% flow_measures)
        several || mean(!is.na(said$measure) & !nzchar(said$rest)) >= 0.5
      }, unnamed), "measure")
    }
  ),
  "each label has a meaning" = rule(
    "sex,age,people\n 1,under 15,93\n 1,15 and over,400\n 2,under 15,88\n 2,15 and over,410",
    function(layout, table) {
      for (at in role_at(layout, label_roles)) {
        role <- layout$columns$role[[at]]
        # Headings share the column, and are read later.
        labels <- levels(drop_unused(as_cells(table$cells[[at]])))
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
  ),
  "ages 12, 17, 22 are the middles of five-year groups" = rule(
    "year,f17,f22,f27,f32,f37,f42,f47\n 2020,21,68,112,97,46,11,1", what = "asfr",
    function(layout, table) {
      ages <- setdiff(c(layout$meanings$age, layout$columns$age), c(NA, age_kinds))
      middles <- sort(as_number(ages), na.last = TRUE)
      if (length(ages) < 3L || !isTRUE(all(middles %% 5 == 2, diff(middles) == 5)) ||
            length(role_at(layout, "width", "age_end")) > 0L || any(ages %in% layout$labels)) {
        return(layout)
      }
      groups <- sprintf("%.0f-%.0f", middles - 2, middles + 2)
      layout <- with_ages_renamed(layout, sprintf("%.0f", middles), groups)
      noted(layout, TRUE, "Read the ages as midpoints: ", ages[[1]], " is ", groups[match(ages[[1]], sprintf("%.0f", middles))], ".")
    }
  ),
  "a label printed once holds for the blank cells below it" = rule(
    "town,age,people\n Aby,0-14,90\n ,15+,410\n Bro,0-14,70\n ,15+,350",
    function(layout, table) {
      columns <- layout$columns
      stubs <- which(columns$role %in% c(NA, "key", label_roles) & !columns$hint %in% "index")
      gapped <- Filter(function(at) {
        cells <- table$cells[[at]]
        if (is.factor(cells)) "" %in% levels(drop_unused(cells)) else anyNA(cells)
      }, stubs[stubs < max(value_columns(layout)) & (!columns$hint[stubs] %in% "bookkeeping" | !is.na(columns$role[stubs]))])
      if (length(gapped) > 0L) {
        data <- rep_len(is_data_row(table, layout), length(table$row))
        cells <- lapply(table$cells[gapped], as_cells)
        sparse <- vapply(cells, function(x) any(x[data] == ""), logical(1))
        complete <- group_ids(table$cells[setdiff(stubs, gapped[sparse])], length(data))
        once <- mapply(is_printed_once, cells, columns$role[gapped] %in% "age",
                       MoreArgs = list(data = data, repeated = anyDuplicated(complete[data]) > 0L))
        layout$columns$fill[gapped] <- first_given(columns$fill[gapped], sparse & once)
      }
      layout
    }
  ),
  "a row with a label and no values heads the rows below" = rule(
    "age,2020\n Males,\n 0-14,93\n 15+,400\n Females,\n 0-14,88\n 15+,410",
    function(layout, table) {
      if (length(role_at(layout, "age")) > 0L && !isTRUE(layout$ages_inside)) {
        layout$totals_head <- if (length(totals_above_ages(table, layout)) > 0L) TRUE
      }
      headings <- unique(find_headings(table, is_data_row(table, layout), layout)$text)
      if (length(headings) == 0L) {
        return(layout)
      }
      with_meanings(layout, table, "heading", headings, mean_headings(translate(headings, layout, "sex"), layout))
    }
  ),
  "rows of other measures are left out" = rule(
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
        keep[] <- !is.null(layout$measure) || any(layout$columns$picked) || refuse_measure(said, layout)
      }
      if (length(unique(layout$columns$role[value_columns(layout)])) > 1L || !is.null(layout$measure)) {
        measure[] <- NA
      }
      layout$row_measures <- stats::setNames(first_given(measure, "value"), first_given(said, "none"))[keep]
      layout$counted <- if ("count" %in% said) TRUE else layout$counted
      noted(layout, !all(keep), "Left out the rows of other measures.")
    }
  ),
  "the title gives what the table does not" = rule(
    "Female population in 2020 (thousands)\n age,value\n 0-14,88\n 15+,410",
    function(layout, table) {
      title <- describe_title(table$title, layout$sheet, table$footer, layout$what == "migration")
      if (table$stated$several) {
        own <- Filter(Negate(is.na), as.list(describe_sheet_names(layout$sheet)[c("year", "sex")]))
        title <- c(utils::modifyList(title, own), list(sheet_keys = names(own)))
      }
      layout$title <- title
      layout$title$values <- if (!names_measure(layout)) title_measure(title$measures, layout)
      layout
    }
  ),
  "the age may be that reached during the year" = rule(
    "year,ARDY,asfr\n 2020,15-19,0.02\n 2020,20-29,0.1\n 2020,30-49,0.03", what = "asfr",
    function(layout, table) {
      if (!is.null(layout$age_reached) || layout$what == "population") {
        return(layout)
      }
      # A column may say so row by row.
      for (at in which(!table$numeric & !table$empty & vapply(table$cells, nlevels, 1L) < 12L)) {
        labels <- column_labels(table, at, table$valued)
        reached <- labels[has_word(labels, "age_reached")]
        if (length(reached) > 0L && layout$what != "mortality") {
          layout$age_reached <- stats::setNames(reached, rep(table$id[[at]], length(reached)))
          return(layout)
        }
      }
      lines <- list(table$headings[c(role_at(layout, "age"), value_columns(layout)[[1]])], table$title, table$footer)
      lines <- Find(function(lines) any(has_word(lines, "age_reached", "age_completed")), lines)
      reached <- any(has_word(lines, "age_reached"))
      if (layout$what == "mortality") {
        return(noted(layout, reached, "It speaks of the age reached: see `age_reached`."))
      }
      layout$age_reached <- if (reached) TRUE
      layout
    }
  )
)

no_meanings <- vctrs::data_frame(
  role = character(), label = character(), age = character(), year = integer(), sex = character(),
  order = character(), measure = character(), per = numeric(), scale = numeric(),
  rest = character(), skip = logical()
)

# A label keeps the meaning that it has in an earlier layout, unless the user now gives it another.
with_meanings <- function(layout, table, role, labels, said) {
  said <- vctrs::data_frame(role = role, label = labels, !!!said[intersect(names(said), names(no_meanings))])
  earlier <- vctrs::vec_rbind(no_meanings, table$stated$meanings)
  earlier <- earlier[earlier$role == role & earlier$label %in% labels, ]
  all <- vctrs::vec_rbind(layout$meanings, earlier, said)
  layout$meanings <- vctrs::vec_slice(all, !duplicated(all[c("role", "label")]))
  layout$ages_inside <- if (role == "age" && !all(is.na(said[["rest"]]))) TRUE else layout$ages_inside
  layout
}

with_ages_renamed <- function(layout, from, to) {
  rename <- function(ages) first_given(to[match(ages, from)], ages)
  layout$meanings$age <- rename(layout$meanings$age)
  layout$columns$age <- rename(layout$columns$age)
  layout
}

mean_ages <- function(labels, layout) {
  inside <- age_share(labels, least = 1L) < 0.5 && age_share(labels, TRUE) >= 0.5
  said <- if (inside) mean_measures(labels, layout, "age") else list()
  said$age <- age_text(read_ages(labels, inside))
  said$age[is.na(said$age) & is_year_label(labels)] <- "skip"
  said$age[labels %in% age_kinds] <- labels[labels %in% age_kinds]
  said
}

mean_measures <- function(labels, layout, numbers = "none") {
  said <- describe_labels(labels, numbers, layout$what == "migration")
  said$measure <- women_as_exposure(said$measure, said$sex, nzchar(said$rest), layout)
  said$measure[said$measure %in% c("count", "value") & length(labels) == 1L] <- NA
  said$sex[layout$what == "asfr" & said$measure %in% c("population", "asfr", "tfr")] <- NA
  said$sex[is.na(said$sex) & !all(is.na(said$sex))] <- "total"
  said$rest <- rest_labels(labels, said$rest)
  as.list(said[c("measure", "per", "scale", "sex", "rest")])
}

# A unit such as "per 1,000 women" says nothing of the sex, nor (save per cent) of the measure.
mean_units <- function(labels, name) {
  said <- describe_labels(labels)
  list(
    measure = ifelse(said$measure %in% "share", "share", NA), per = said$per,
    scale = if (matches(name, "(?i)mult")) 10^as_number(labels) else said$scale,
    rest = rest_labels(labels, said$rest)
  )
}

# A year, sex or order in words, such as "unknown" or "average", is left out. Labels that would
# merge keep a `rest`, so that they can be a key.
mean_dimension <- function(text, role, labels, layout) {
  values <- switch(role, year = parse_years(text), sex = parse_sexes(text), order = parse_orders(text))
  worded <- if (role == "sex") has_word(text, "unknown", "other_sex") else matches(text, "^\\p{L}{2}") | has_ages_across(layout)
  merged <- values %in% values[duplicated(values, incomparables = NA)]
  stats::setNames(list(values, is.na(values) & worded, ifelse(merged, labels, "")), c(role, "skip", "rest"))
}

mean_headings <- function(headings, layout) {
  said <- describe_labels(headings, flows = layout$what == "migration")
  said$sex[said$total & !nzchar(said$rest) & !all(is.na(said$sex))] <- "total"
  said$measure[said$measure %in% c("value", "other")] <- NA
  # One measure among the headings is as likely a chance word.
  said$measure[length(unique(stats::na.omit(said$measure))) < 2L & !said$measure %in% "share"] <- NA
  facts <- c("year", "sex", "measure", "per", "scale")
  parsed <- rowSums(!is.na(said[facts])) > 0L
  rest <- rest_labels(headings, ifelse(said$total & nzchar(said$rest), paste("all", said$rest), said$rest))
  said$rest <- ifelse(parsed, ifelse(nzchar(rest) & !is_year_label(headings), rest, NA), headings)
  known <- c(colSums(!is.na(layout$meanings[facts])) > 0L)
  known[["year"]] <- known[["year"]] || !all(is.na(layout$columns$year))
  c(as.list(said[c(facts[!known], "rest")]), list(skip = headings == "skip"))
}

# Blanks are real where a label is printed twice running, or no rows are `repeated` without it.
# A rare blank among `ages` is a slip.
is_printed_once <- function(cells, ages, data, repeated) {
  filled <- nzchar(levels(cells))[cells]
  again <- filled[-1L] & diff(as.integer(cells)) == 0L
  any(filled[seq_len(match(TRUE, data, 1L))]) & !any(again) & (repeated | sum(filled) == 1L) &
    !(ages & mean(filled[data]) > 0.6)
}
