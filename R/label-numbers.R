# Numbers as publishers print them: with flags, marks of thousands and decimal commas.

dash_pattern <- "^[-\u2010-\u2015\u2212\uff0d]$"

missing_pattern <- paste0("^", any_of(
  "[-.:*/?_ \u2010-\u2015\u2026\u00b7\u2022\u2020\u2021\u30fb\uff0d]+", ": ?[a-zA-Z@|]{1,4}",
  "\\[[a-z]{1,3}\\]", "(?i:n[./]? ?[ad]\\.?|nan|null|none|missing|not (?:available|applicable))",
  "(?i:suppressed|unreliable|\\(?x\\)?|\\((?!.x)[a-z]{1,2}\\))",
  "#(?:N/?A|NV|DIV/0!|VALUE!|REF!|NUM!|NULL!)"
), "$")

number_dressing <- rewrite_rules(
  "^(?:'|=\"?)|\"$", "",
  "\u2212|^[\u2013\u25b3\u25b2] ?(?=[0-9])", "-",
  paste0("(?<=[0-9)\\]])\\h*", any_of(
    "[*\u2020\u2021\u2666\u00b9\u00b2\u00b3\u2070-\u207e\u1d43-\u1d9c]+", "[bcdefinprsuz]{1,5}",
    "[aA-EPR]", "[(\\[][a-zA-Z0-9]{1,3}[)\\]]",
    # A flag that is new to us, but not a word for years or for thousands.
    "(?<=\\h)(?![kKmMyYjJvV]$|[aA][nr]s?$|yrs?$|mi[lo]$|ml[nd]$|tsd$|le?a?t$)[a-zA-Z@|]{1,3}"
  ), "$"), "",
  "^[(\\[]([0-9.,\\h]+)[)\\]]$|^[*\u2666\u00b1]\\h?", "\\1",
  "(?<=[0-9])[\\h'\u2019](?=[0-9]{3}(?![0-9]))", ""
)

is_bare_number <- function(text) {
  matches(text, "^[-+]?(?:[0-9][0-9.,]*|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?$")
}

# Without flags, brackets and spaces between thousands. Points and commas stay.
undress_numbers <- function(text) {
  dressed <- which(!is_bare_number(text))
  text[dressed] <- rewrite(text[dressed], number_dressing)
  text
}

cell_kinds <- c(blank = 0L, text = 1L, mark = 2L, number = 3L)

cell_kind <- function(text, layout) {
  kind <- rep(cell_kinds[["number"]], length(text))
  rest <- which(!is_bare_number(text))
  odd <- text[rest]
  unsigned <- sub("\\h?[%\u2030]$", "", undress_numbers(odd), perl = TRUE)
  kind[rest[!is_bare_number(unsigned) & odd != "Inf"]] <- cell_kinds[["text"]]
  kind[rest[matches(odd, missing_pattern)]] <- cell_kinds[["mark"]]
  kind[text %in% c(layout$na, layout$zero)] <- cell_kinds[["mark"]]
  kind[!nzchar(text)] <- cell_kinds[["blank"]]
  kind
}

# `transform` of the distinct cells of all the `columns` at once, given back by column and level.
by_level <- function(columns, transform) {
  levels <- lapply(columns, levels)
  text <- as.character(unlist(levels))
  owner <- relabel(rep(seq_along(columns), lengths(levels)), as.character(seq_along(columns)))
  distinct <- unique(text)
  unname(split(transform(distinct)[match(text, distinct)], owner))
}

# For each column the kind of each cell, or a single kind if all are alike.
column_kinds <- function(columns, layout) {
  Map(function(column, kinds) {
    if (!is.factor(column)) {
      return(cell_kinds[["number"]] * if (anyNA(column)) !is.na(column) else 1L)
    }
    if (all(kinds == kinds[[1]])) kinds[[1]] else kinds[column]
  }, columns, by_level(columns, function(text) cell_kind(text, layout)))
}

# "1,234" and "1.234" may be a thousand and more, or one and a fraction.
is_ambiguous_number <- function(text) {
  matches(text, "^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$")
}

is_stored_number <- function(text) {
  matches(text, "^-?[0-9]\\.[0-9]{16}e")
}

other_mark <- function(mark) {
  setdiff(c(".", ","), mark)
}

fits_decimal <- function(text, decimal) {
  matches(text, sprintf(
    "^[-+]?(?:[0-9]*|[1-9][0-9]{0,2}(?:[%1$s][0-9]{2,3})*[%1$s][0-9]{3})(?:[%2$s][0-9]*)?%3$s",
    other_mark(decimal), decimal, "(?:[eE][-+]?[0-9]+)?$"
  ))
}

# The value of each cell: NA if it is missing, and NaN if it is not a number.
parse_numbers <- function(text, layout) {
  decimal <- layout$decimal %||% "."
  kind <- cell_kind(text, layout)
  bare <- undress_numbers(text)
  typed <- !is_stored_number(bare)
  number <- kind == cell_kinds[["number"]] & (!typed | fits_decimal(bare, decimal))
  bare[typed] <- chartr(",", ".", gsub(other_mark(decimal), "", bare[typed], fixed = TRUE))
  values <- ifelse(kind %in% cell_kinds[c("text", "number")], NaN, NA)
  values[number] <- first_given(suppressWarnings(as.double(bare[number])), NaN)
  # Accountants put a loss in brackets. Elsewhere they mark a figure as uncertain.
  losses <- layout$what == "migration" & matches(text, "^\\([0-9].*\\)$")
  values[losses] <- -values[losses]
  dashes <- matches(text, dash_pattern) & "-" %in% layout$zero
  replace(values, (text %in% layout$zero | dashes) & !text %in% layout$na, 0)
}
