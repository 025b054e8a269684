# Applying, fourth step: from rows and columns to one value for each schedule and age. A "stack" has
#   keys            a data frame with a row for each schedule
#   stated          likewise: the `total`, `tfr` and `unknown` ages that the file gives, and whether
#                   its ages are those `reached` during the year
#   ages            the distinct ages, as from read_ages()
#   schedule, age   for each entry, its row of `keys` and of `ages`
#   values          for each measure, the entries
#   per, scale, bad, notes   the units applied, the bad cells, and sentences for the message

stack_values <- function(table, layout, checked = TRUE) {
  rows <- read_rows(table, layout)
  read <- read_values(rows, layout, checked)
  rows <- skip_repeats(rows, read$values, layout)
  index <- index_rows(rows, read$values[[1]], layout)
  stack <- cross_rows_and_columns(rows, index, read, layout)
  # The later steps judge a schedule by its first measure.
  beside <- names(stack$values) %in% c("exposure", "ex", own_measures$asfr)
  stack$values <- stack$values[order(beside)]
  stack$keys <- add_title_keys(stack$keys, layout)
  notes <- c(layout$notes, rows$notes)
  set_totals_aside(c(stack, read[c("per", "scale", "bad")], list(notes = notes)))
}

# A list of broad groups under the table may give one of its narrow groups again.
skip_repeats <- function(rows, values, layout) {
  if (is.null(rows$age) || !ages_overlap(ages_from_text(levels(rows$age)))) {
    return(rows)
  }
  group <- group_ids(lapply(layout$keys, key_cells, rows, layout), length(rows$row))
  places <- pair_codes(group, row_slots(rows))
  # Comparing the values is slow, and most tables have each age once.
  if (count_distinct(places) == length(places)) {
    return(rows)
  }
  again <- duplicated(group_ids(c(list(places), values), length(places)))
  if (mean(again) < 0.25) {
    ages <- c(levels(rows$age), "skip")
    rows$age <- relabel(replace(as.integer(rows$age), again, length(ages)), ages)
    rows <- noted(rows, any(again), "Left out ", count_text(sum(again), "repeated row"), ".")
  }
  rows
}

frame_of <- function(columns, rows) {
  names(columns) <- make.unique(sub("^$", "x", rlang::names2(columns)), "_")
  vctrs::new_data_frame(columns, n = as.integer(rows))
}

# The number of each row's combination of `columns`, in order of first appearance.
group_ids <- function(columns, rows) {
  group_numbers(group_rows(frame_of(as.list(columns), rows)), rows)
}

# One number for each pair of positive integers.
pair_codes <- function(major, minor) {
  size <- max(minor)
  one <- if (as.double(max(major)) * size < .Machine$integer.max) 1L else 1
  (major - one) * size + minor
}

count_distinct <- function(codes) {
  if (!is.unsorted(codes, strictly = TRUE)) {
    return(length(codes))
  }
  if (max(codes) > 4 * length(codes)) vctrs::vec_unique_count(codes) else sum(tabulate(codes) > 0L)
}

# A number for the age and the measure of each row.
row_slots <- function(rows) {
  slot <- if (is.null(rows$age)) rep(1L, length(rows$row)) else as.integer(rows$age)
  measure <- rows$facts$measure
  if (is.null(measure)) slot else pair_codes(slot, as.vector(vctrs::vec_group_id(measure)))
}

# The `keys` of each distinct population in the rows, its `first` row, and the `group` of each row.
index_rows <- function(rows, values, layout) {
  keys <- lapply(layout$keys, key_cells, rows, layout)
  slot <- row_slots(rows)
  aged <- is_aged(rows)
  groups <- group_rows(frame_of(keys, length(slot)))
  group <- group_numbers(groups, length(slot))
  if (has_duplicates(groups, group, slot, aged)) {
    keys <- number_namesakes(keys, slot, values, layout)
    groups <- group_rows(frame_of(keys, length(slot)))
    group <- group_numbers(groups, length(slot))
    check_no_duplicates(rows, keys, replace(pair_codes(group, slot), !aged, NA), layout)
  }
  list(
    keys = groups$keys, group = group, first = groups$run_starts[!duplicated(groups$run_blocks)],
    age = if (!is.null(rows$age) && is.null(rows$facts$measure)) slot
  )
}

# In most long tables each population is one run of rows with the same ages as the first.
has_duplicates <- function(groups, group, slot, aged) {
  runs <- groups$run_starts
  if (length(runs) == nrow(groups$keys) && length(runs) > 1L &&
        cpp_runs_repeat(list(slot), runs, length(slot))) {
    slot <- slot[seq_len(runs[[2]] - 1L)]
    return(anyDuplicated(slot[utils::head(aged, length(slot))]) > 0L)
  }
  codes <- if (isTRUE(aged)) pair_codes(group, slot) else pair_codes(group, slot)[aged]
  count_distinct(codes) < length(codes)
}

# Different places of one name, whose schedules follow one another, are numbered.
number_namesakes <- function(keys, slot, values, layout) {
  named <- names(Filter(function(key) is.factor(key) && any(key != key[[1]]), keys))
  groups <- group_ids(keys, length(slot))
  codes <- pair_codes(groups, slot)
  turn <- data.table::rowidv(list(codes))
  turns <- tapply(turn, groups, max)
  sizes <- tabulate(groups)
  complete <- all(sizes == turns * tabulate(groups[turn == 1L])) &&
    (has_ages_across(layout) || all(sizes >= 5L * turns))
  copied <- all(vctrs::vec_equal(values, values[match(codes, codes)], na_equal = TRUE))
  if (length(named) != 1L || !complete || copied || all(turns > 1L)) {
    return(keys)
  }
  label <- as.character(keys[[named]])
  fertilis_warn("namesakes", c(
    "{.file {layout$file}} has several schedules named {few(unique(label[turn > 1L]))}.",
    i = "They are kept apart, and numbered in the order of the file."
  ))
  keys[[named]] <- as_cells(ifelse(turn > 1L, paste0(label, " (", turn, ")"), label))
  keys
}

check_no_duplicates <- function(rows, keys, codes, layout) {
  again <- anyDuplicated(codes, incomparables = NA)
  if (again > 0L) {
    what <- if (is.null(rows$age)) "row" else paste("age,", rows$age[[again]])
    headings <- layout$columns$heading
    refuse(
      layout, "duplicate_age", "has a duplicate {what}{for_keys(frame_of(keys, length(codes)),
      again)}: rows {rows$row[c(match(codes[[again]], codes), again)]} cannot be told apart.",
      i = if ("cohort" %in% named_role(headings)) {
        "These may be Lexis triangles, two to an age. Use the file by year and age, or by cohort."
      },
      i = if (layout$what == "asfr" && "parity" %in% key_name(headings)) {
        "If its parity is the order of the birth, name that column with {.arg order}."
      },
      i = "Make what tells them apart a key in {.arg columns}, or choose a part with {.arg range}."
    )
  }
}

# What a layout says of its columns of values that makes them different populations.
header_keys <- function(columns) {
  keys <- columns[matches(names(columns), "^(year|sex|order|series.*|period)$")]
  keys[!vapply(keys, function(key) all(is.na(key)), logical(1))]
}

cross_rows_and_columns <- function(rows, index, read, layout) {
  columns <- layout$columns[value_columns(layout), ]
  measure <- vapply(read$measure, function(x) if (length(x) == 1L) x else "mixed", character(1))
  # One column of women serves the births of every order, and of boys and girls alike.
  shared <- measure == "exposure" & sum(measure == "exposure") == 1L & length(measure) > 1L
  column_keys <- header_keys(columns[!shared, ])
  key <- group_ids(column_keys, sum(!shared))
  slot <- group_ids(list(key, columns$age[!shared]), sum(!shared))
  check_columns_differ(columns[!shared, ], paste(slot, measure[!shared]), layout)
  heads <- which(!duplicated(slot))
  values <- lapply(stats::setNames(nm = unique(measure)), function(name) {
    own <- which(measure[!shared] == name)
    from <- first_given(which(!shared)[own[match(slot[heads], slot[own])]],
                        which(shared & measure == name)[1L])
    parts <- lapply(from, function(at) {
      if (is.na(at)) rep(NA_real_, length(rows$row)) else read$values[[at]]
    })
    if (length(parts) == 1L) parts[[1]] else unlist(parts, use.names = FALSE)
  })
  count <- max(key)
  keys <- c(
    lapply(index$keys, rep, each = count),
    lapply(column_keys[!duplicated(key), , drop = FALSE], rep, times = nrow(index$keys))
  )
  # A dimension in the header keeps its name, and one in the rows gives way.
  clash <- which(duplicated(names(keys), fromLast = TRUE))
  names(keys)[clash] <- paste0(names(keys)[clash], "_label")
  # A table with no ages has one group for them all.
  age <- rows$age %||% as_cells(first_given(columns$age[!shared][heads], "0+"))
  stack <- list(
    keys = frame_of(keys, nrow(index$keys) * count), values = values,
    stated = vctrs::data_frame(reached = rep(is_reached(rows, index$first, layout), each = count)),
    ages = ages_from_text(levels(age)), schedule = index$group, age = index$age %||% as.integer(age)
  )
  if (length(heads) > 1L || is.null(rows$age)) {
    stack$schedule <- c(outer((index$group - 1L) * count, key[heads], `+`))
    each <- if (is.null(rows$age)) length(rows$row) else 1L
    stack$age <- rep(stack$age, each = each, length.out = length(stack$schedule))
  }
  if ("mixed" %in% measure) spread_measures(stack, read$measure[[1]]) else stack
}

is_reached <- function(rows, first, layout) {
  reached <- layout$age_reached
  if (!is.character(reached)) {
    return(rep(isTRUE(reached), length(first)))
  }
  rows$cells[[match(names(reached)[[1]], rows$id)]][first] %in% reached
}

check_columns_differ <- function(columns, places, layout) {
  places[columns$age %in% age_kinds[-1L]] <- NA
  again <- anyDuplicated(places, incomparables = NA)
  if (again > 0L) {
    same <- columns[places %in% places[[again]], ]
    refuse(
      layout, "columns", "has duplicate columns that cannot be told apart: {few(same$heading)}
      (columns {same$column}).",
      i = "Say what each holds in {.arg columns}, such as {.val female 2020}, or {.val skip}."
    )
  }
}

# Measures that were in rows of their own become columns.
spread_measures <- function(stack, measure) {
  entry <- vctrs::vec_group_id(pair_codes(stack$schedule, stack$age))
  measure <- rep_len(measure, length(entry))
  values <- stack$values[[1]]
  aged <- stack$ages$kind[stack$age] != "tfr"
  measure[!aged] <- measure[aged][[1]]
  stack <- slice_stack(stack, !duplicated(entry))
  stack$values <- lapply(stats::setNames(nm = unique(measure)), function(name) {
    replace(rep(NA_real_, length(stack$age)), entry[measure == name], values[measure == name])
  })
  stack
}

# The year or sex that the user gives, or else the title, for a table that has none.
add_title_keys <- function(keys, layout) {
  if ("sex" %in% names(keys)) {
    keys$sex <- first_given(keys$sex, first_given(layout$title$sex, "total"))
  }
  unwanted <- c(if (layout$what == "asfr") "sex", if ("cohort" %in% names(keys)) "year")
  for (name in setdiff(c("year", "sex"), c(names(keys), unwanted))) {
    value <- first_given(if (!name %in% layout$title$sheet_keys) layout[[name]],
                         layout$title[[name]])
    keys[[name]] <- if (!anyNA(value)) value
  }
  keys
}

slice_stack <- function(stack, entries) {
  stack[c("schedule", "age")] <- lapply(stack[c("schedule", "age")], `[`, entries)
  stack$values <- lapply(stack$values, `[`, entries)
  stack
}

set_totals_aside <- function(stack) {
  stack$stated[c("total", "tfr", "unknown")] <- list(NA_real_, NA_real_, 0)
  if (all(stack$ages$kind %in% c("age", "open"))) {
    return(stack)
  }
  kind <- stack$ages$kind[stack$age]
  for (name in c("total", "tfr", "unknown")) {
    at <- rev(which(kind == name & !is.na(stack$values[[1]])))
    # Beside the totals of some ages, that of them all is the largest.
    if (names(stack$values)[[1]] %in% count_measures) {
      at <- at[order(abs(stack$values[[1]][at]))]
    }
    stack$stated[[name]][stack$schedule[at]] <- stack$values[[1]][at]
  }
  unknown <- stack$stated$unknown
  noted(
    slice_stack(stack, kind %in% c("age", "open")), any(unknown > 0),
    "Left out those of unknown age, up to ", with_commas(signif(max(unknown), 7L)), " in ",
    count_text(sum(unknown > 0), "schedule"), "."
  )
}

# A stack or a layout with one more sentence for the message, `when` that holds.
noted <- function(x, when, ...) {
  if (when) {
    x$notes <- union(x$notes, paste0(...))
  }
  x
}
