# The headings within a table, and the sections that they make of its rows.

# Rows with a label and no values head the rows below. Returns their `text`, the `run` of headings
# that each belongs to, and for each row of data the last heading above it (`under`, 0 if none).
find_headings <- function(table, data, layout) {
  at <- sort(c(which(!data), if (isTRUE(layout$totals_head)) totals_above_ages(table, layout)))
  if (length(at) == 0L || length(at) > 1e5) {
    return(NULL)
  }
  data <- rep_len(data, length(table$row))
  age <- role_at(layout, "age")
  shown <- setdiff(seq_len(max(value_columns(layout), age)), which(layout$columns$fill))
  text <- cell_matrix(table$cells[shown], at)
  text[data[at], !shown %in% age] <- ""
  text[is_bare_number(text) & !is_year_label(text) & !shown[col(text)] %in% age] <- ""
  lines <- join_cells(text)
  good <- nzchar(lines) & rowSums(text != "") <= 2L & !is_note(lines) & !startsWith(lines, "#")
  good <- good & !ages_go_on(table, data, at, layout)
  first <- if (any(good)) layout$first_headings
  at <- c(rep(0L, length(first)), at[good])
  list(
    text = without_footnotes(c(first, lines[good])),
    run = c(0L, cumsum(data))[pmax(at, 1L)], under = findInterval(which(data), at)
  )
}

# Whether the ages go on across the rows `at`, as they do over the notes and title at a page's end.
ages_go_on <- function(table, data, at, layout) {
  if (length(role_at(layout, "age")) == 0L) {
    return(FALSE)
  }
  cells <- as_cells(table$cells[[role_at(layout, "age")]])
  lower <- ages_from_text(meanings_of(levels(cells), "age", layout)$age)$lower[cells]
  aged <- which(data & !is.na(lower))
  step <- c(NA, diff(lower[aged]), NA)[findInterval(at, aged) + 1L]
  step %in% 1:10 & !data[at]
}

# Rows such as "Males 4,100" or "2020 8,250", just above the youngest age.
totals_above_ages <- function(table, layout) {
  cells <- as_cells(table$cells[[role_at(layout, "age")]])
  ages <- ages_from_text(meanings_of(levels(cells), "age", layout)$age)
  named <- ages$kind %in% c("skip", "total", NA) & nzchar(levels(cells)) &
    (!is_bare_number(levels(cells)) | is_year_label(levels(cells)))
  if (sum(named) < 2L) {
    return(integer())
  }
  youngest <- (ages$lower %in% min(ages$lower, Inf, na.rm = TRUE))[cells]
  valued <- column_kinds(table$cells[value_columns(layout)[[1]]], layout)[[1]] > 1L
  filled <- which(nzchar(levels(cells))[cells])
  at <- filled[(valued & named[cells])[filled] & c(youngest[filled[-1L]], FALSE)]
  if (length(unique(cells[at])) > 1L && length(at) == sum(youngest)) at else integer()
}

without_footnotes <- function(labels) {
  labels <- gsub("\\\\[0-9]+,?|:$", "", gsub("\\s+", " ", labels))
  plain <- sub("(?<=\\p{Ll}|\\))[0-9]{1,2}(?:,[0-9]{1,2})*$", "", labels, perl = TRUE)
  # "Zone1" and "Zone2" are two zones.
  as.character(ifelse(plain %in% plain[labels != labels[match(plain, plain)]], labels, plain))
}

# What its facts leave of a heading names a section. One heading above that names a part.
add_sections <- function(rows, headings, layout) {
  said <- meanings_of(headings$text, "heading", layout)
  carry <- function(values) c(values[NA_integer_], fill_down(values, !is.na(values)))
  under <- headings$under + 1L
  rows <- add_facts(rows, lapply(said, carry), under)
  named <- as.integer(!is.na(said$rest))
  depth <- stats::ave(named, headings$run, FUN = function(x) rev(cumsum(rev(x))))
  names <- list(
    section = replace(said$rest, depth != 1L, NA), part = replace(said$rest, depth != 2L, NA),
    heading = headings$text
  )
  rows$sections <- lapply(names, function(text) drop_unused(as_cells(carry(text))[under]))
  rows
}
