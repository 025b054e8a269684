# Applying, third step: the cells of values as numbers, in persons or per person.

count_measures <- c("population", "births", "deaths", "exposure", migration_counts)
rate_measures <- c("asfr", "asfr_se", "asfr_lower", "asfr_upper", "mx", "qx", migration_rates)

# For each column of values its `values` and their `measure`; the `bad` cells, which are now NA; and
# the units, `per` and `scale`, that were applied.
read_values <- function(rows, layout, checked = TRUE) {
  at <- value_columns(layout)
  numbers <- by_level(rows$cells[at], function(text) parse_numbers(text, layout))
  facts <- lapply(rows$facts[intersect(c("measure", "per", "scale"), names(rows$facts))], as_one)
  codes <- stats::na.omit(as_number(layout$na))
  read <- Map(function(cells, numbers, role, age, per, scale) {
    values <- if (is.factor(cells)) numbers[cells] else as.double(cells)
    if (length(codes) > 0L) {
      values[values %in% codes] <- NA
    }
    measure <- first_given(facts$measure, "value")
    measure[measure == "value"] <- if (role == "value") unnamed_measure(layout) else role
    aged <- if (is.na(age)) is_aged(rows) else !age %in% age_kinds[-1L]
    per <- layout$per %||% Reduce(first_given, list(per, facts$per, layout$title$per))
    scale <- layout$scale %||% Reduce(first_given, list(scale, facts$scale, layout$title$scale))
    list(
      values = values, measure = measure, aged = aged,
      per = ifelse(measure %in% setdiff(rate_measures, layout$unitless) & aged, per, NA),
      scale = ifelse(measure %in% count_measures & !is.na(scale), scale, 1)
    )
  }, rows$cells[at], numbers, layout$columns$role[at], layout$columns$age[at],
  layout$columns$per[at], layout$columns$scale[at])
  units <- function(name) setdiff(unlist(lapply(read, function(x) unique(x[[name]]))), NA)
  per <- units("per")
  read <- lapply(read, in_package_units, if (layout$what == "asfr") per[1L] else NA)
  wrong <- lapply(read, impossible_cells)
  if (checked) {
    wrong <- Map(union, wrong, outsized_cells(read, length(per) > 0L, layout))
  }
  list(
    values = Map(function(x, at) if (length(at) > 0L) replace(x$values, at, NA) else x$values,
                 read, wrong),
    measure = lapply(read, `[[`, "measure"), per = per, scale = setdiff(units("scale"), 1),
    bad = list_bad_cells(wrong, read, rows, layout)
  )
}

as_one <- function(values) {
  if (length(distinct_cells(values)$first) == 1L) values[[1]] else values
}

# Rates with no unit of their own have the `usual` one.
in_package_units <- function(column, usual) {
  per <- first_given(column$per, ifelse(column$measure %in% rate_measures & column$aged, usual, NA))
  if (!all(per %in% c(NA, 1))) {
    column$values <- column$values / first_given(per, 1)
  }
  if (any(column$scale != 1)) {
    column$values <- column$values * column$scale
  }
  column
}

impossible_cells <- function(column) {
  values <- column$values
  seen <- cpp_value_range(values, FALSE)
  if (!anyNA(values) && seen$min >= 0 && seen$max < Inf) {
    return(integer())
  }
  signed <- column$measure %in% c("migration", "migration_rate")
  which(is.nan(values) | is.infinite(values) | (values < 0 & !signed))
}

# A few rates above 1 are slips. Many are a matter of the unit, which the door judges.
outsized_cells <- function(read, unit_known, layout) {
  per_1000 <- layout$what == "asfr" && !unit_known && names_measure(layout)
  for (limit in c(1, if (per_1000) 1000)) {
    limited <- lapply(read, function(column) column$measure %in% c("asfr", "qx") & column$aged)
    above <- Map(function(column, limited) {
      if (any(limited) && largest(column$values) > limit) which(column$values > limit & limited)
    }, read, limited)
    rates <- sum(vapply(limited, mean, numeric(1))) * length(read[[1]]$values)
    if (sum(lengths(above)) <= max(rates >= 5, 0.03 * rates)) {
      return(above)
    }
  }
  vector("list", length(read))
}

largest <- function(values) {
  cpp_value_range(values, FALSE)$max
}

list_bad_cells <- function(wrong, read, rows, layout) {
  if (sum(lengths(wrong)) == 0L) {
    return(NULL)
  }
  at <- value_columns(layout)
  text <- Map(function(cells, i) as.character(as_cells(cells[i])), rows$cells[at], wrong)
  bad <- vctrs::data_frame(
    sheet = layout$sheet %||% NA_character_, row = rows$row[unlist(wrong)],
    column = rep(rows$id[at], lengths(wrong)), cell = unlist(text)
  )
  stored <- is_stored_number(bad$cell)
  bad$cell[stored] <- sprintf("%.15g", as.double(bad$cell[stored]))
  bad <- bad[order(bad$row), ]
  filled <- sum(vapply(read, function(x) sum(!is.na(x$values) | is.nan(x$values)), numeric(1)))
  if (nrow(bad) >= filled / 2) {
    refuse(
      layout, "number", "has {nrow(bad)} bad cell{?s} among {filled}: {describe_cells(bad, 3L)}.",
      i = if (endsWith(bad$cell[[1]], "%")) {
        "Percentages are not read. If these are rates shown as per cent, save them as numbers."
      },
      i = if (endsWith(bad$cell[[1]], "\u2030")) {
        "Remove the signs for per mille, and give {.code per = 1000}."
      },
      i = "Check the decimal mark ({.arg decimal}) and the roles of the {.arg columns}, or list the
           marks for missing values in {.arg na}.",
      also = "value"
    )
  }
  bad
}

describe_cells <- function(bad, most) {
  shown <- utils::head(bad, most)
  sheet <- if (length(unique(bad$sheet)) > 1L) paste0(" of ", shown$sheet)
  places <- paste0(vapply(shown$cell, few, ""), " in row ", shown$row, ", column ", shown$column)
  more <- if (nrow(bad) > most) paste("and", nrow(bad) - most, "more")
  paste(c(paste0(places, sheet), more), collapse = "; ")
}

# One warning for the cells that are bad and the rows that are lacking. It carries the `cells`.
warn_bad_cells <- function(stack, layout) {
  bad <- stack$bad
  gaps <- stack$gaps
  classes <- c(if (!is.null(bad)) "bad_cells", if (!is.null(gaps)) "age_gap")
  if (length(classes) > 0L) {
    cli::cli_warn(
      c(
        "{.file {layout$file}} has values that cannot be used. They are NA, and spoil only their own
         schedules.",
        x = if (!is.null(bad)) "Not a number, or impossible: {describe_cells(bad, 10L)}.",
        x = if (!is.null(gaps)) "There is a gap in the ages{gaps}.",
        i = if (!is.null(bad)) "Correct the cells, or list a mark for missing values in {.arg na}."
      ),
      class = c(paste0("fertilis_warning_", classes), "fertilis_warning"), cells = bad
    )
  }
}
