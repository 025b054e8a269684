# The rules that find the columns of ages, years, sexes and birth orders. While a layout is being
# guessed, its `columns` also have the `hint` that each one's name gives, and a role may be NA.

rule_hints <- rule(
  "a column's name hints at what it holds",
  "No,age,people\n 1,0-14,90\n 2,15+,410",
  function(layout, table) {
    columns <- stated_columns(table, layout)
    hint <- table$named
    hint[hint %in% "index" & seq_along(hint) > table$lead] <- NA
    hint[c(misnamed_columns(table), which(are_place_codes(table$names) & table$numeric))] <- NA
    columns$hint <- hint
    columns$numeric <- table$numeric
    columns$role[is.na(columns$role) & table$empty & !table$numeric] <- "skip"
    layout$columns <- columns
    layout
  }
)

rule_named_ages <- rule(
  "ages stand in a column that is named for them",
  "age,people\n 0,90\n 15,410",
  function(layout, table) {
    named <- open_columns(layout, layout$columns$hint %in% "age")
    # Where the header has the ages, "group" is something else and "Age 0" is one of them.
    across <- if (length(named) > 0L && sum(table$numeric) > 5L) header_ages(table$spans)$lower
    if (length(setdiff(across, NA)) > 5L) {
      among <- named[named >= match(FALSE, is.na(across)) & table$numeric[named]]
      among <- Filter(function(at) across[at] %in% 0 || !runs_like_ages(table, at), among)
      vague <- named[!has_word(table$headings[named], "age")]
      layout$columns$hint[vague] <- "code"
      layout$columns$hint[among] <- NA
      named <- setdiff(named, c(vague, among))
    }
    # Of several, the one with ranges says most: "15-19" rather than 15.
    with_best_ages(layout, table, named, 0.5, 0.1 * !table$numeric[named], least = 1L)
  }
)

rule_labelled_ages <- rule(
  "ages stand in a column of labels such as 15-19",
  "kor,people\n 0-14,90\n 15-64,300\n 65+,110",
  function(layout, table) {
    with_best_ages(layout, table, text_columns(layout, table), 0.8, least = 3L)
  }
)

rule_ages_across <- rule(
  "ages run across the header",
  "town,0-14,15-64,65+\n Aby,90,300,110",
  function(layout, table) {
    if (length(role_at(layout, "age")) > 0L || nrow(table$spans) == 0L) {
      return(layout)
    }
    at <- sort(union(open_columns(layout, table$numeric), value_columns(layout)))
    ages <- header_ages(table$spans[, at, drop = FALSE])
    aged <- ages[ages$kind == "age", ]
    if (has_ages_across(layout) || length(unique(aged$lower)) > 1L + anyNA(aged$upper)) {
      layout$columns$age[at] <- first_given(layout$columns$age[at], age_text(ages))
      layout$columns$mistyped <- seq_along(table$id) %in% at[ages$kind == "bad"]
    }
    layout
  }
)

rule_ages_inside <- rule(
  "ages stand within longer labels",
  "series,2020\n People aged 0-14,90\n People aged 15-64,300\n People aged 65+,110",
  function(layout, table) {
    at <- text_columns(layout, table)
    spaced <- vapply(at, function(at) mean(matches(column_labels(table, at), " ")) > 0.5, TRUE)
    with_best_ages(layout, table, at, 0.8, 0.1 * spaced, inside = TRUE, least = 3L)
  }
)

rule_bare_ages <- rule(
  "ages stand in an unnamed column that runs 0, 1, 2 or 0, 5, 10",
  "kor,people\n 0,90\n 5,80\n 10,410",
  function(layout, table) {
    if (has_ages_placed(layout)) {
      return(layout)
    }
    unnamed <- layout$columns$hint %in% c(NA, "age", "index", "measure")
    at <- utils::head(open_columns(layout, table$numeric & !table$empty & unnamed), 3L)
    layout <- with_role(layout, Find(function(at) runs_like_ages(table, at), at), "age")
    if (!has_ages_placed(layout) && (layout$what != "migration" || "age" %in% table$named)) {
      refuse_no_ages(layout, table)
    }
    layout
  }
)

rule_twin_ages <- rule(
  "a second column of ages only repeats the first",
  "age group,age start,people\n 0-14,0,90\n 15+,15,410",
  function(layout, table) {
    age <- role_at(layout, "age")
    for (at in open_columns(layout, layout$columns$hint %in% "age" & is.na(layout$columns$age))) {
      # After the ages, "X" and "Y" name values as often as they repeat the age.
      lettered <- nchar(table$names[[at]]) == 1L && table$numeric[[at]] && any(at > age)
      twin <- if (lettered) {
        runs_like_ages(table, at)
      } else {
        length(age) > 0L || age_share(column_labels(table, at)) > 0
      }
      layout$columns$hint[[at]] <- if (twin) "bookkeeping" else NA
    }
    layout
  }
)

rule_widths <- rule(
  "a column may give the width or the end of each age group",
  "age,span,people\n 0,15,90\n 15,50,300\n 65,-1,110",
  function(layout, table) {
    ends <- c("width", "age_end")
    if (length(role_at(layout, "age")) == 0L || length(role_at(layout, ends)) > 0L) {
      return(layout)
    }
    at <- utils::head(open_columns(layout, layout$columns$hint %in% ends & table$numeric), 1L)
    with_role(layout, at, layout$columns$hint[at])
  }
)

rule_years <- rule(
  "years stand in a column",
  "age,,people\n 0-14,2020,90\n ,2021,91\n 15+,2020,410\n ,2021,412",
  function(layout, table) {
    with_best_column(layout, table, "year", function(labels, named) {
      mean(if (named) !is.na(parse_years(labels)) else is_year_label(labels))
    })
  }
)

rule_sexes <- rule(
  "sexes stand in a column",
  "nem,age,people\n M,0-14,93\n M,15+,400\n F,0-14,88\n F,15+,410",
  function(layout, table) {
    with_best_column(layout, table, "sex", function(labels, named) {
      sex <- if (length(labels) < 8L) parse_sexes(labels) else NA
      listed <- all(!is.na(sex), !is_bare_number(labels)) && any(sex != "total") &&
        sum(nchar(labels, "bytes")) > 1L &&
        !any(nzchar(describe_labels(labels[nchar(labels) > 1L])$rest))
      (if (named) max(0.5, mean(!is.na(sex))) else listed) + 0.1 * all(nchar(labels) > 1L)
    })
  }
)

rule_orders <- rule(
  "birth orders stand in a column that is named for them",
  "order,age,asfr\n 1,15-29,0.05\n 1,30-49,0.01\n 2+,15-29,0.03\n 2+,30-49,0.02", what = "asfr",
  function(layout, table) {
    with_best_column(layout, table, "order", function(labels, named) {
      if (named && layout$what == "asfr") mean(!is.na(parse_orders(labels))) else 0
    })
  }
)

open_columns <- function(layout, among = TRUE) {
  which(is.na(layout$columns$role) & among)
}

with_role <- function(layout, at, role) {
  layout$columns$role[at] <- role
  layout
}

has_ages_placed <- function(layout) {
  length(role_at(layout, "age")) > 0L || has_ages_across(layout)
}

# The position of the ages, or of the first of them; or else of the first column.
age_position <- function(layout, table) {
  across <- which(!layout$columns$age %in% c(NA, "skip", "tfr"))
  c(role_at(layout, "age"), across, table$lead + 0.5)[[1]]
}

text_columns <- function(layout, table) {
  coded <- vapply(table$cells, function(x) {
    any(levels(x) %in% names(layout$labels)) && any(all_labels(x) %in% names(layout$labels))
  }, logical(1))
  open_columns(layout, (!table$numeric | coded) & !layout$columns$hint %in% c("order", "unit"))
}

# The distinct cells of a column, or enough of them to tell what it holds.
column_labels <- function(table, at, rows = TRUE) {
  column <- if (all(rows)) table$cells[[at]] else table$cells[[at]][rows]
  levels(if (is.factor(column)) drop_unused(column) else as_cells(utils::head(column, 5000L)))
}

# Columns of values whose names suggest something else: a count "n", or "years" as a unit.
misnamed_columns <- function(table) {
  Filter(function(at) {
    counts <- table$named[[at]] == "width" && nchar(table$names[[at]]) <= 2L &&
      !any(c("1", "5") %in% utils::head(column_labels(table, at), 3L))
    counts || !is.na(describe_labels(join_cells(t(table$header[, at])))$measure)
  }, which(table$numeric & table$named %in% c("width", "year", "measure")))
}

with_best_ages <- function(layout, table, columns, enough, bonus = 0, ...) {
  if (has_ages_placed(layout)) {
    return(layout)
  }
  share <- vapply(columns, function(at) {
    age_share(translate(column_labels(table, at), layout, "age"), ...)
  }, numeric(1))
  with_role(layout, columns[which.max(share + bonus)][any(share >= enough)], "age")
}

# Row numbers start at 1, and ages hardly ever do.
runs_like_ages <- function(table, at) {
  labels <- column_labels(table, at)
  ages <- if (age_share(labels) >= 0.8) sort(unique(read_ages(labels)$lower))
  is_age_run(ages[is.finite(ages)]) && ages[[1]] != 1
}

refuse_no_ages <- function(layout, table) {
  named <- match("age", table$named)
  refuse(
    layout, "no_ages", "has no ages that can be read, in a column or across the header.",
    x = if (!is.na(named)) "Column {table$id[named]} holds {few(column_labels(table, named))}.",
    i = if (any(nzchar(table$names))) "Its columns are {few(table$names, 12L)}.",
    i = "Name their column with {.arg age} or {.arg columns}, and say what codes mean with
         {.arg labels}. {.arg range}, {.arg header} and {.arg sep} place the table.",
    also = "columns"
  )
}

# Gives `role` to the column that passes `test` best. Any other column that is named for it only
# repeats that one, unless it tells rows apart.
with_best_column <- function(layout, table, role, test) {
  hint <- layout$columns$hint
  named <- open_columns(layout, hint %in% role)
  if (length(role_at(layout, role)) == 0L) {
    # A number to the right of the ages is a value, even if it looks like a year, unless it has no
    # name and the values follow.
    position <- seq_along(hint)
    before <- position < age_position(layout, table) |
      (!nzchar(table$headings) & position < max(0L, which(table$numeric & nzchar(table$headings))))
    unnamed <- (hint %in% c(NA, "unit") & (!table$numeric | before)) | hint %in% "index"
    columns <- setdiff(c(named, open_columns(layout, unnamed)), which(table$empty))
    scores <- vapply(columns, function(at) {
      # Headings share the column, unless each label has a row to itself.
      labels <- setdiff(column_labels(table, at, table$valued), "")
      labels <- if (length(labels) > 0L) labels else setdiff(column_labels(table, at), "")
      test(translate(utils::head(labels, 500L), layout, role), at %in% named) - 0.2 * !at %in% named
    }, numeric(1))
    good <- which(scores >= 0.5)
    layout <- with_role(layout, columns[good[which.max((scores + columns %in% named)[good])]], role)
  }
  layout$columns$hint[named] <- if (length(role_at(layout, role)) > 0L) "bookkeeping" else "label"
  layout
}
