# Numbers as publishers print them: with flags, marks of thousands and decimal commas.

dash_pattern <- "^[-\u2010-\u2015\u2212]$"

missing_pattern <- paste0("^", any_of(
  "[-.:*/?_ \u2010-\u2015\u2026\u00b7\u2022\u2020\u2021]+", ": ?[a-z@]{1,4}", "\\[[a-z]{1,3}\\]",
  "(?i:n[./]? ?[ad]\\.?|nan|null|none|missing|not available|\\(?x\\)?|\\([a-z]{1,2}\\))",
  "#(?:N/?A|NV|DIV/0!|VALUE!|REF!|NUM!|NULL!)"
), "$")

number_dressing <- rewrite_rules(
  "^(?:'|=\"?)|\"$", "",
  "\u2212", "-",
  paste0("(?<=[0-9)\\]])\\h*", any_of(
    "[*\u2020\u2021\u2666\u00b9\u00b2\u00b3\u2070-\u2079\u1d43-\u1d9c]+", "[bcdefnprsuz]{1,4}",
    "[aA-EPR]", "[(\\[][a-zA-Z0-9]{1,3}[)\\]]"
  ), "$"), "",
  "^[(\\[]([0-9.,\\h]+)[)\\]]$|^\\*\\h?", "\\1",
  "(?<=[0-9])[\\h'\u2019](?=[0-9]{3}(?![0-9]))", ""
)

is_bare_number <- function(text) {
  grepl("^[-+]?(?:[0-9][0-9.,]*|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?$", text, perl = TRUE)
}

# Without flags, brackets and spaces between thousands. Points and commas stay.
undress_numbers <- function(text) {
  dressed <- which(!is_bare_number(text))
  text[dressed] <- rewrite(text[dressed], number_dressing)
  text
}

cell_kinds <- c(blank = 0L, text = 1L, mark = 2L, number = 3L)

cell_kind <- function(text, job) {
  kind <- rep(cell_kinds[["number"]], length(text))
  rest <- which(!is_bare_number(text))
  odd <- text[rest]
  unsigned <- sub("\\h?[%\u2030]$", "", undress_numbers(odd), perl = TRUE)
  number <- is_bare_number(unsigned) | odd == "Inf"
  kind[rest[!number]] <- cell_kinds[["text"]]
  kind[rest[grepl(missing_pattern, odd, perl = TRUE)]] <- cell_kinds[["mark"]]
  kind[text %in% c(job$na, job$zero)] <- cell_kinds[["mark"]]
  kind[!nzchar(text)] <- cell_kinds[["blank"]]
  kind
}

# The kind of each cell, or a single kind if all are alike.
column_kinds <- function(column, job) {
  if (is.factor(column)) {
    kinds <- cell_kind(levels(column), job)
    return(if (all(kinds == kinds[[1]])) kinds[[1]] else kinds[column])
  }
  if (anyNA(column)) cell_kinds[["number"]] * !is.na(column) else cell_kinds[["number"]]
}

# "1,234" and "1.234" may be a thousand and more, or one and a fraction.
is_ambiguous_number <- function(text) {
  grepl("^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$", text, perl = TRUE)
}

is_stored_number <- function(text) {
  grepl("^-?[0-9]\\.[0-9]{16}e", text, perl = TRUE)
}

fits_decimal <- function(text, decimal) {
  pattern <- sprintf(
    "^[-+]?(?:[0-9]*|[1-9][0-9]{0,2}(?:[%1$s][0-9]{2,3})*[%1$s][0-9]{3})%2$s",
    setdiff(c(".", ","), decimal), sprintf("(?:[%s][0-9]*)?(?:[eE][-+]?[0-9]+)?$", decimal)
  )
  grepl(pattern, text, perl = TRUE)
}

# The decimal mark of a table, from the distinct cells of each column. `large` says whether the
# values could run into thousands.
guess_decimal <- function(columns, large, job) {
  text <- unlist(columns, use.names = FALSE)
  marked <- text[grepl("[.,]", text, perl = TRUE) & is_bare_number(text) & !is_stored_number(text)]
  point <- fits_decimal(marked, ".")
  comma <- fits_decimal(marked, ",")
  if (any(point != comma) || !any(point)) {
    return(if (sum(comma & !point) > sum(point & !comma)) "," else ".")
  }
  example <- marked[point][[1]]
  mark <- gsub("[^.,]", "", example)
  if (!large) {
    return(mark)
  }
  # Those who print three decimals print them for whole numbers too.
  beside <- unlist(Filter(function(cells) any(is_ambiguous_number(cells)), columns))
  if (any(grepl("^[1-9][0-9]{0,2}$", beside)) && !any(grepl("^[0-9]{5,}$", beside))) {
    add_note(job, "Read ", example, " as ", gsub("[.,]", "", example), " (`decimal` overrides).")
    return(setdiff(c(".", ","), mark))
  }
  if (!identical(job$separator, ",")) {
    abort_file(
      job, "decimal", "has numbers such as {.val {example}}: is the mark one of decimals or of
      thousands?",
      i = "Give the decimal mark: {.code decimal = \".\"} or {.code decimal = \",\"}."
    )
  }
  add_note(job, "Read ", example, " as ", gsub(",", "", example), " (`decimal` overrides).")
  "."
}

# The cells of the value columns as numbers. `names` and `row` place a cell that is none.
parse_numbers <- function(columns, names, row, large, job) {
  typed <- which(vapply(columns, is.factor, logical(1)))
  columns[typed] <- lapply(columns[typed], drop_unused)
  bare <- lapply(columns[typed], function(cells) undress_numbers(levels(cells)))
  decimal <- job$decimal %||% guess_decimal(bare, large, job)
  for (i in seq_along(typed)) {
    at <- typed[[i]]
    columns[[at]] <- parse_cells(columns[[at]], bare[[i]], decimal, names[[at]], row, job)
  }
  codes <- suppressWarnings(as.double(job$na))
  lapply(columns, function(values) {
    if (length(codes) > 0L) replace(as.double(values), values %in% codes, NA) else as.double(values)
  })
}

drop_unused <- function(cells) {
  used <- tabulate(cells, nlevels(cells)) > 0L
  if (all(used)) cells else relabel(cumsum(used)[cells], levels(cells)[used])
}

parse_cells <- function(cells, bare, decimal, name, row, job) {
  text <- levels(cells)
  kind <- cell_kind(text, job)
  stored <- is_stored_number(bare)
  number <- kind == cell_kinds[["number"]] & (stored | fits_decimal(bare, decimal))
  unread <- which(!number & kind %in% cell_kinds[c("text", "number")])
  if (length(unread) > 0L) {
    at <- match(TRUE, as.integer(cells) %in% unread)
    abort_file(
      job, "number", "has {few(text[cells[at]])} in row {row[[at]]}, column {few(name)}, which is
      not a number with the decimal mark {.val {decimal}}.",
      i = if (endsWith(text[cells[at]], "%")) {
        "Percentages are not read. If these are rates shown as per cent, save them as numbers."
      },
      i = if (endsWith(text[cells[at]], "\u2030")) {
        "Remove the signs for per mille, and give {.code per = 1000}."
      },
      i = "Correct it, list it in {.arg na} if it marks a missing value, or give {.arg decimal}."
    )
  }
  typed <- number & !stored
  thousands <- setdiff(c(".", ","), decimal)
  bare[typed] <- sub(",", ".", gsub(thousands, "", bare[typed], fixed = TRUE), fixed = TRUE)
  values <- rep(NA_real_, length(text))
  values[number] <- suppressWarnings(as.double(bare[number]))
  dash <- grepl(dash_pattern, text, perl = TRUE)
  values[text %in% job$zero | (dash & "-" %in% job$zero)] <- 0
  dash <- dash & !text %in% job$na & !"-" %in% c(job$na, job$zero)
  if (any(dash) && job$dash_is_zero) {
    values[dash] <- 0
    add_note(job, "Read a dash as zero (`na = \"-\"` overrides).")
  } else if (any(dash)) {
    add_note(job, "Read a dash as missing (`zero = \"-\"` overrides).")
  }
  values[cells]
}
