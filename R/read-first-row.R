# Which row of a grid is the first of data, and which rows of numbers are headers.

first_data_row <- function(top, kinds, job) {
  filled <- kinds > cell_kinds[["blank"]]
  counts <- rowSums(filled)
  lead <- max.col(filled, "first")
  # In a header "x" is the age, and "000" a unit or the end of a title's "per 1,000".
  value <- kinds >= cell_kinds[["mark"]] & !tolower(top) %in% c("x", "(x)", "000", "'000")
  valued <- rowSums(value & col(top) > lead) > 0L | leads_with_value(top, kinds)
  valued <- valued & !startsWith(top[, 1L], "# ")
  # A lone pair such as "Updated, 45000" stands above the header, not in the table.
  following <- which(counts > 0L)[cumsum(counts > 0L) + 1L]
  lone <- counts == 2L & (!valued & counts > 1L)[following] %in% TRUE &
    !is_age_label(top[cbind(seq_along(lead), lead)])
  is_data <- function(i) isTRUE(valued[i]) && !is_header_row(top, kinds, i)
  first <- Find(is_data, which(valued & !lone & counts >= stats::median(counts[valued]) / 2))
  if (is.null(first)) {
    abort_file(
      job, "no_table", "has no table of numbers in its first {nrow(top)} row{?s}.",
      i = "It begins {few(utils::head(setdiff(join_cells(top), ''), 2L))}.",
      i = "If there is one, give its {.arg rows} or the separator {.arg sep}."
    )
  }
  while (is_data(first - 1L) || is_younger_row(top, kinds, first)) {
    first <- first - 1L
  }
  first - is_unlabelled_row(top, kinds, first - 1L)
}

# Whether row `i` is a lone value between a column's name and its other values. It has lost its age,
# and must not pass for part of the header.
is_unlabelled_row <- function(top, kinds, i) {
  at <- which(top[i, ] != "")
  expected <- cell_kinds[c("text", "number", "number")]
  if (i <= 1L || length(at) != 1L) {
    return(FALSE)
  }
  year_or_unit <- is_year_label(top[i, at]) || grepl("^'?1?[, ]?0{3}$", top[i, at])
  all(at > 1L, kinds[i + -1:1, at] == expected, !year_or_unit)
}

# Whether the row above row `i` holds the age group before it, whatever stands in place of values.
is_younger_row <- function(top, kinds, i) {
  if (i == 1L || sum(nzchar(top[i - 1L, ])) < 2L) {
    return(FALSE)
  }
  # A bare age may come before a range, as "0" does before "1-4".
  at <- which((kinds[i - 1L, ] == kinds[i, ] | kinds[i, ] == cell_kinds[["text"]]) & top[i, ] != "")
  ends <- group_ends(parse_age_labels(top[i - 1L, at]))
  any(ends == parse_age_labels(top[i, at])$lower, na.rm = TRUE) &&
    !is_header_row(top, kinds, i - 1L)
}

# The first column is one of labels, unless it has numbers and an age range stands to its right.
leads_with_value <- function(top, kinds) {
  lead <- cbind(seq_len(nrow(top)), max.col(kinds > cell_kinds[["blank"]], "first"))
  leads <- kinds[lead] == cell_kinds[["number"]] & !is_year_label(top[lead])
  aged <- kinds == cell_kinds[["text"]] & leads
  aged[aged] <- is_age_label(top[aged])
  rowSums(aged) == 1L
}

# Whether the numbers in row `i` are years or ages that head their columns.
is_header_row <- function(top, kinds, i) {
  below <- top[utils::head(seq_len(nrow(top))[-seq_len(i)], 5L), , drop = FALSE]
  new <- colSums(below == rep(top[i, ], each = nrow(below))) == 0L
  if (any(column_role(top[i, new & kinds[i, ] == cell_kinds[["text"]]]) %in% c("age", "year"))) {
    return(TRUE)
  }
  groups <- parse_age_labels(top[i, kinds[i, ] == cell_kinds[["text"]]])$lower
  if (length(setdiff(groups, NA)) > 2L) {
    return(TRUE)
  }
  at <- which(kinds[i, ] == cell_kinds[["number"]])
  length(at) > 0L && !any(kinds[i, ] == cell_kinds[["mark"]]) &&
    numbers_head(top, i, below, at) && !starts_ages(top, i)
}

numbers_head <- function(top, i, below, at) {
  # Numbers that each have an age above them are values, unless they number all the columns.
  if (min(at) > 1L && sum(is_age_label(unique(top[i - 1L, at]))) > max(2, 0.6 * length(at))) {
    return(FALSE)
  }
  if (all(is_year_label(top[i, at]))) {
    return(heads_years(top[i, ], below, at))
  }
  is_age_run(suppressWarnings(as.double(gsub("[()]", "", top[i, at]))))
}

# Whether an age in row `i` is followed by the next ones in the rows below. Its values are then no
# header, even if they happen to run 20, 21, 22.
starts_ages <- function(top, i) {
  below <- utils::head(which(seq_len(nrow(top)) > i & rowSums(top != "") > 1L), 3L)
  if (length(below) < 3L) {
    return(FALSE)
  }
  any(vapply(which(is_age_label(top[i, ])), function(at) {
    ages <- parse_age_labels(top[c(i, below), at])
    if (anyNA(ages$lower) || !all(is.na(ages$upper))) {
      isTRUE(all(group_ends(ages)[-4L] == ages$lower[-1L]))
    } else {
      all(diff(ages$lower) == 1) || all(diff(ages$lower) == 5) || all(ages$lower == c(0, 1, 5, 10))
    }
  }, logical(1)))
}

# A row of data may hold a year, or a value that looks like one, in its columns `at`.
heads_years <- function(row, below, at) {
  under <- below[, at][nzchar(below[, at])]
  following <- c(below[seq_len(min(1L, nrow(below))), ], character(length(row)))[seq_along(row)]
  continued <- any(nzchar(row) & row == following) && all(is_bare_number(following[at]))
  !continued && sum(is_age_label(row)) != 1L && !(length(under) > 0L && all(is_year_label(under)))
}

is_age_run <- function(numbers) {
  numbers <- numbers[!is.na(numbers)]
  steps <- diff(numbers)
  length(numbers) >= 3L && all(numbers * 2 == round(numbers * 2) & numbers < 1000) &&
    mean(steps == 1 | steps == 5 | (steps == 4 & numbers[-1L] == 5)) >= 0.75
}
