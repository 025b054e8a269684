# The rules that say how the numbers are written and in what unit. Some try the layout out.

rule_decimal <- rule(
  "the decimal mark is the one that fits all numbers",
  "age;people\n 0-14;1.234\n 15+;5.678,5",
  function(layout, table) if (is.null(layout$decimal)) guess_decimal(layout, table) else layout
)

rule_dash <- rule(
  "a dash is zero where a note says so, or among counts with a total",
  "age,people\n 0-14,90\n 15-99,410\n 100+,-\n Total,500",
  function(layout, table) {
    if (!has_dashes(layout, table)) {
      return(layout)
    }
    notes <- fold_text(c(table$title, table$footer))
    totalled <- all(value_measures(layout) %in% count_measures) &&
      "total" %in% c(layout$meanings$age, layout$columns$age)
    if (totalled || any(matches(notes, "(^|\\s)-\\W.{0,30}", words("nil"), "\\b"))) {
      layout$zero <- c(layout$zero, "-")
      return(noted(layout, TRUE, dash_notes[["zero"]]))
    }
    noted(layout, TRUE, dash_notes[["missing"]])
  }
)

rule_un_bulk <- rule(
  "the UN's bulk files count in thousands, or in per cent",
  "LocID,AgeGrp,PopTotal\n 4,0-14,90.5\n 4,15+,410.5",
  function(layout, table) {
    headings <- table$names[value_columns(layout)]
    if (!"LocID" %in% table$names || !all(matches(headings, "^(Pop|Death|Births|ASFR)"))) {
      return(layout)
    }
    people <- layout$what == "population" && is.null(layout$scale)
    stack <- if (people) try_layout(layout, first_rows_of(table))
    sums <- if (!is.null(stack)) schedule_sums(stack$values[[1]], stack)
    if (isTRUE(mean(abs(sums - 100) < 0.1, na.rm = TRUE) > 0.8)) {
      refuse(
        layout, "units", "holds percentages, not people: the ages add up to 100.",
        i = "The UN publishes the counts in a file of the same name without {.val Percentage}."
      )
    }
    layout$title$scale <- 1000
    layout
  }
)

rule_totals <- rule(
  "the file's totals choose between readings",
  "age,2020\n 15-19,2.1\n 20-29,9.3\n 30-39,7.2\n 40-49,0.6\n TFR,1.815", what = "asfr",
  function(layout, table) {
    totalled <- any(c("total", "tfr") %in% c(layout$meanings$age, layout$columns$age))
    if (totalled && length(table$row) * length(value_columns(layout)) <= 2e5) {
      layout <- best_reading(layout, table)
    }
    check_decimal_known(layout)
    warn_unknown_ends(layout, table)
    layout
  }
)

dash_notes <- c(
  zero = "Read a dash as zero (`na = \"-\"` overrides).",
  missing = "Read a dash as missing (`zero = \"-\"` overrides)."
)

stated_units <- function(layout) {
  setdiff(c(layout$per, layout$title$per, layout$columns$per, layout$meanings$per), NA)
}

# The distinct cells of the columns of values that are text in the file.
typed_values <- function(layout, table) {
  lapply(Filter(is.factor, table$cells[value_columns(layout)]), function(x) levels(drop_unused(x)))
}

has_dashes <- function(layout, table) {
  dashes <- grep(dash_pattern, unlist(typed_values(layout, table)), value = TRUE, perl = TRUE)
  length(dashes) > 0L && !any(c("-", dashes) %in% c(layout$na, layout$zero))
}

# Where only "1.234" and the like occur, the layout gets that `doubt`, and perhaps no mark.
guess_decimal <- function(layout, table) {
  columns <- typed_values(layout, table)
  text <- undress_numbers(as.character(unlist(columns)))
  marked <- text[matches(text, "[.,]") & is_bare_number(text) & !is_stored_number(text)]
  point <- fits_decimal(marked, ".")
  comma <- fits_decimal(marked, ",")
  if (any(point != comma)) {
    return(c(layout, decimal = if (sum(comma) > sum(point)) "," else "."))
  }
  if (!any(point)) {
    return(layout)
  }
  example <- marked[point][[1]]
  mark <- gsub("[^.,]", "", example)
  if (all(value_measures(layout) %in% c(rate_measures, "ax", "ex"), stated_units(layout) <= 1000)) {
    return(c(layout, decimal = mark))
  }
  # Those who print three decimals print them for whole numbers too.
  column <- rep(seq_along(columns), lengths(columns))
  beside <- text[column %in% column[is_ambiguous_number(text)]]
  thousands <- any(matches(beside, "^[1-9][0-9]{0,2}$")) && !any(matches(beside, "^[0-9]{5,}$"))
  layout$doubt <- example
  layout$decimal <- if (thousands) other_mark(mark) else if (identical(layout$sep, ",")) "."
  noted(layout, !is.null(layout$decimal), decimal_note(layout))
}

decimal_note <- function(layout) {
  number <- chartr(",", ".", gsub(other_mark(layout$decimal), "", layout$doubt, fixed = TRUE))
  paste0("Read ", layout$doubt, " as ", number, " (`decimal` overrides).")
}

check_decimal_known <- function(layout) {
  if (!is.null(layout$doubt) && is.null(layout$decimal)) {
    refuse(
      layout, "decimal", "has numbers such as {.val {layout$doubt}}: is the mark one of decimals or
      of thousands?",
      i = "Give the decimal mark: {.code decimal = \".\"} or {.code decimal = \",\"}."
    )
  }
}

# The stack that a layout gives, or NULL if it gives none.
try_layout <- function(layout, table) {
  tryCatch(
    suppressWarnings(settle_ages(stack_values(table, layout, checked = FALSE), layout)),
    fertilis_error = function(error) NULL
  )
}

# The layout as guessed stands, unless another reading meets more of the file's totals.
best_reading <- function(layout, table) {
  met <- function(layout) {
    stack <- try_layout(layout, table)
    sums <- if (!is.null(stack)) stated_sums(stack)
    c(sum(abs(sums$ours - sums$stated) <= sums$slack, na.rm = TRUE), sum(!is.na(sums$stated)))
  }
  guessed <- met(layout)
  unsure <- is_tfr_by_age(layout) || (!is.null(layout$doubt) && is.null(layout$decimal))
  if (guessed[[1]] >= 0.9 * guessed[[2]] && !unsure) {
    return(layout)
  }
  readings <- other_readings(layout, table)
  scores <- vapply(readings, function(reading) met(reading)[[1]], numeric(1))
  if (is.null(layout$decimal) && !is.null(layout$doubt)) {
    guessed[[1]] <- min(scores[matches(names(scores), "decimal")])
  }
  best <- which.max(scores)
  if (!any(scores > guessed[[1]] & scores >= 0.8 * guessed[[2]])) {
    return(layout)
  }
  noted(readings[[best]], TRUE, "The file's totals show that ", names(readings)[[best]], ".")
}

# The parts of a TFR by five-year group are rates per five women, and add up to it.
is_tfr_by_age <- function(layout) {
  layout$what == "asfr" && identical(layout$title$measures, "tfr")
}

# Each is named by the end of the sentence "The totals show that".
other_readings <- function(layout, table) {
  with <- function(...) utils::modifyList(layout, list(...))
  ages <- c(layout$meanings$age, layout$columns$age)
  readings <- list()
  if (layout$what == "asfr" &&
        length(stated_units(layout)) == 0L) {
    for (per in c(1, 100, 1000, 1e4, 1e5, 5)) {
      readings[[paste("the rates are per", with_commas(per))]] <- with(title = list(per = per))
    }
  }
  for (mark in c(".", ",")[!is.null(layout$doubt)]) {
    notes <- layout$notes[!matches(layout$notes, "`decimal`")]
    readings[[paste0("the decimal mark is \"", mark, "\"")]] <- with(decimal = mark, notes = notes)
  }
  if (has_dashes(layout, table)) {
    notes <- setdiff(layout$notes, dash_notes)
    readings[["a dash is zero"]] <- with(zero = c(layout$zero, "-"), notes = notes)
  }
  if (layout$what == "asfr") {
    wide <- grep("^([0-9]|10)-19$|^45-5[4-9]$", ages, value = TRUE)
    narrow <- with_ages_renamed(layout, wide, ifelse(startsWith(wide, "45"), "45-49", "15-19"))
    readings[["the groups at the ends count as five years"]] <- if (length(wide) > 0L) narrow
  }
  ends <- unknown_ends(layout, table)
  if (length(ends) > 0L) {
    ended <- layout
    at <- which(layout$meanings$role == "age" & layout$meanings$label %in% names(ends))
    ended$meanings$age[at] <- ends[layout$meanings$label[at]]
    ended$notes <- layout$notes[!startsWith(as.character(layout$notes), "Left out the rows")]
    readings[[paste(few(names(ends)), "is an age group")]] <- ended
  }
  readings
}

# Unknown words, just where the infants or the open group are lacking, may name that group. Returns
# the age that each would be.
unknown_ends <- function(layout, table) {
  at <- role_at(layout, "age")
  if (layout$what == "asfr" || isTRUE(layout$ages_inside) || !has_ages_placed(layout)) {
    return(NULL)
  }
  if (length(at) > 0L) {
    if (!"skip" %in% layout$meanings$age) {
      return(NULL)
    }
    labels <- as.character(as_cells(utils::head(table$cells[[at]][table$valued], 2000L)))
    text <- meanings_of(labels, "age", layout)$age
  } else {
    labels <- layout$columns$heading
    other <- table$numeric & is.na(layout$columns$hint) & layout$columns$role %in% c("key", "skip")
    text <- first_given(layout$columns$age, ifelse(other & nzchar(labels), "skip", NA))
  }
  ages <- ages_from_text(text)
  youngest <- min(ages$lower, Inf, na.rm = TRUE)
  heads <- c(ages$lower[-1L] %in% youngest, FALSE)
  closed <- !any(ages$upper %in% Inf & ages$lower > 0, text %in% "open")
  last <- c(FALSE, utils::head(ages$lower %in% max(ages$lower, 0, na.rm = TRUE), -1L)) & !heads &
    closed
  ends <- which(text %in% "skip" & (last | (heads & youngest %in% c(1, 5))) & !duplicated(labels))
  known <- !is.na(describe_labels(labels[ends])$measure) | is_note(labels[ends])
  ends <- ends[!known & !labels[ends] %in% names(layout$labels)]
  stats::setNames(ifelse(last[ends], "open", sprintf("under %.0f", youngest)), labels[ends])
}

warn_unknown_ends <- function(layout, table) {
  labels <- names(unknown_ends(layout, table))
  if (length(labels) > 0L) {
    fertilis_warn("age_label", c(
      "{.file {layout$file}} has values for {few(labels)}, which is no known age and was left out.",
      i = "If it is an age group, say which with {.arg labels}."
    ))
  }
}
