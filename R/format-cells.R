# "Cells" are what every format gives the reader, with titles, header and notes as ordinary rows:
#   columns      a list of factors of tidy UTF-8 text, so that each distinct label is looked at
#                once; an empty cell is ""
#   row, column  their positions in the file
#   sep, encoding, notes   how text was read, and sentences for the reader's message
#   rest         for a large table, of which `columns` are only the head, a function of a row of
#                the head. It returns the `columns`, `row` and `footer` from there on, with plain
#                numbers as numbers; or NULL, if the cells must be asked for `whole`.

# As distinct_rows(), for one column. Strings that differ only in their encoding stay apart.
distinct_cells <- function(cells) {
  cpp_distinct_rows(list(cells), length(cells))
}

# `decode` is applied to the distinct cells.
as_cells <- function(values, decode = identity) {
  if (is.factor(values)) values else as_columns(list(values), decode)[[1]]
}

# The text of all columns is tidied at once, which matters where there are thousands.
as_columns <- function(columns, decode = identity) {
  found <- lapply(columns, distinct_cells)
  text <- Map(function(values, found) {
    distinct <- values[found$first]
    text <- if (is.double(distinct)) sprintf("%.15g", distinct) else as.character(distinct)
    replace(text, is.na(distinct), "")
  }, columns, found)
  tidy <- vctrs::vec_chop(
    tidy_cells(decode(as.character(unlist(text, use.names = FALSE)))),
    Map(seq.int, cumsum(lengths(text)) - lengths(text) + 1L, length.out = lengths(text))
  )
  unname(Map(function(found, labels) relabel(found$id, labels), found, tidy))
}

unprinted_characters <- paste0("[", intToUtf8(c(0x1a, 0xad, 0x200b, 0xfeff, 0xfffe, 0xffff)), "]")

# Each accent that macOS stores apart, the letters that take it, and those letters with it.
loose_accents <- list(
  c("\u0300", "aeiou", "\u00e0\u00e8\u00ec\u00f2\u00f9"),
  c("\u0301", "aeiouy", "\u00e1\u00e9\u00ed\u00f3\u00fa\u00fd"),
  c("\u0302", "aeiou", "\u00e2\u00ea\u00ee\u00f4\u00fb"),
  c("\u0303", "ano", "\u00e3\u00f1\u00f5"),
  c("\u0308", "aeiou", "\u00e4\u00eb\u00ef\u00f6\u00fc"),
  c("\u030a", "a", "\u00e5"),
  c("\u0327", "c", "\u00e7")
)

# One spelling for text that looks the same, so that it makes one key.
tidy_cells <- function(text) {
  foreign <- grep("[^ -~]", text, perl = TRUE, useBytes = TRUE)
  tidy <- gsub(unprinted_characters, "", text[foreign], perl = TRUE)
  wide <- c(0xff0e, 0xff10:0xff19, 0xff21:0xff3a, 0xff41:0xff5a)
  tidy <- chartr(intToUtf8(c(0x2019, wide)), intToUtf8(c(0x27, wide - 0xfee0)), tidy)
  for (accent in if (any(grepl("\\p{M}", tidy, perl = TRUE))) loose_accents) {
    letters <- strsplit(paste0(accent[-1L], toupper(accent[-1L])), "")
    tidy <- rewrite(tidy, stats::setNames(letters[[2]], paste0(letters[[1]], accent[[1]])))
  }
  text[foreign] <- gsub("[\\h\\v]+", " ", tidy, perl = TRUE)
  # A typed line, such as "------", is no content.
  gsub("^ *[-=_]{6,} *$|^ +| +$", "", text, perl = TRUE)
}

# A factor of `labels[index]`. Equal labels become one level.
relabel <- function(index, labels) {
  levels <- unique(labels)
  codes <- if (length(levels) < length(labels)) match(labels, levels)[index] else index
  attributes(codes) <- list(levels = levels, class = "factor")
  codes
}

# A number that a file stores as one. Fractions get an exponent, which keeps every digit and tells
# them from numbers typed as text.
stored_number_text <- function(numbers) {
  text <- sprintf(c("%.16e", "%.0f")[1L + (is.na(numbers) | numbers == round(numbers))], numbers)
  replace(text, is.na(numbers), "")
}

# The cells of a sheet, from the position and the `text` of those that are filled.
sheet_cells <- function(row, column, text, input, notes = NULL) {
  text <- tidy_cells(text)
  kept <- which(nzchar(text) & (is.null(input$rows) | row %in% input$rows))
  if (length(kept) == 0L) {
    abort_file(input$name, "empty", "is empty.")
  }
  rows <- without_wide_gaps(row[kept])
  rows <- rows[is.null(input$rows) | rows %in% input$rows]
  columns <- without_wide_gaps(column[kept])
  check_shape(length(rows), length(columns), input)
  at <- match(row[kept], rows)
  members <- split(seq_along(kept), factor(match(column[kept], columns), seq_along(columns)))
  cells <- as_columns(lapply(members, function(i) {
    replace(character(length(rows)), at[i], text[kept[i]])
  }))
  used <- which(lengths(members) > 0L)
  if (length(used) == 1L) {
    # Lines of a CSV file that were opened with the wrong separator.
    return(c(split_lines(as.character(cells[[used]]), rows, input), list(notes = notes)))
  }
  list(columns = cells, row = rows, column = columns, notes = notes)
}

# 1 to the last of `filled`, but of a long run of empty rows or columns only the first.
without_wide_gaps <- function(filled) {
  filled <- sort(unique(filled))
  before <- c(0L, filled[-length(filled)])
  gap <- filled - before - 1L
  sort(as.integer(c(filled, sequence(ifelse(gap > 100L, 1L, gap), before + 1L))))
}

# A table with more rows than this has a head and a `rest`.
head_rows <- 2000L

# A format's `cells()` for a list of named `columns`, each text, a factor or numbers.
table_cells <- function(columns, input, whole, titles = NULL, notes = NULL) {
  titles <- titles[!is.na(titles) & nzchar(titles)]
  above <- length(titles) + 1L
  count <- max(0L, lengths(columns))
  if (count == 0L) {
    abort_file(input$name, "empty", "is empty.")
  }
  check_shape(count, length(columns), input)
  whole <- whole || count <= head_rows || !is.null(input$rows)
  row <- seq_len(above + if (whole) count else head_rows)
  kept <- if (is.null(input$rows)) row else row[row %in% input$rows]
  if (length(kept) == 0L) {
    abort_file(input$name, "empty", "has nothing in the {.arg rows} that were asked for.")
  }
  text <- Map(function(values, name, first) {
    values <- values[seq_len(length(row) - above)]
    body <- if (is.numeric(values)) stored_number_text(values) else as.character(values)
    c(if (first) titles else character(length(titles)), name, body)[kept]
  }, columns, names(columns), seq_along(columns) == 1L)
  rest <- function(from) {
    if (from == above + 1L) {
      body <- lapply(unname(columns), function(values) {
        if (is.numeric(values)) values else as_cells(as.character(values))
      })
      list(columns = body, row = seq.int(from, length.out = count), footer = character())
    }
  }
  list(
    columns = as_columns(text), row = kept, column = seq_along(columns), notes = notes,
    rest = if (!whole) rest
  )
}

# The long table of a cube whose last dimension runs fastest. A dimension is a list of its `name`,
# and the `labels`, `codes` and perhaps `units` of its categories.
cube_cells <- function(dimensions, values, input, whole, title, unit = NULL, notes = NULL) {
  sizes <- cube_sizes(dimensions, input)
  if (length(values) != prod(sizes)) {
    abort_damaged(input, paste(
      "it has", count_text(length(values), "value"), "where its labels call for",
      with_commas(prod(sizes))
    ))
  }
  columns <- list()
  for (i in seq_along(dimensions)) {
    each <- dimensions[[i]]
    index <- rep(seq_len(sizes[[i]]), each = prod(sizes[-seq_len(i)]), length.out = length(values))
    # Two places of one name are told apart by their codes.
    shared <- each$labels %in% each$labels[duplicated(each$labels)] & length(each$codes) > 0L
    labels <- replace(each$labels, shared, paste0(each$labels, " (", each$codes, ")")[shared])
    columns <- c(columns, stats::setNames(list(labels[index]), each$name))
    units <- unique(each$units[!is.na(each$units)])
    if (length(units) > 1L) {
      columns <- c(columns, list(unit = each$units[index]))
    }
    unit <- if (length(units) == 0L) unit else if (length(units) == 1L) units
  }
  titles <- c(title, sprintf("Unit: %s", unit[nzchar(unit)]))
  table_cells(c(columns, list(value = values)), input, whole, titles, notes)
}

cube_sizes <- function(dimensions, input) {
  sizes <- vapply(dimensions, function(each) length(each$labels), numeric(1))
  if (length(sizes) == 0L || any(sizes == 0)) {
    abort_damaged(input, "the labels of a variable are missing")
  }
  check_shape(prod(sizes), length(sizes) + 1L, input)
  sizes
}

# Values written as text with a decimal point, as numbers. Among them a slip stays as it is, so that
# the reader can name it.
written_numbers <- function(text) {
  text[grepl("^([.:]*|NA)$", text)] <- NA
  numbers <- suppressWarnings(as.double(text))
  slips <- is.na(numbers) & !is.na(text)
  if (any(slips)) ifelse(slips, text, stored_number_text(numbers)) else numbers
}

# Every match of `pattern` in one string of UTF-8. By bytes, since by characters it is quadratic.
matches_in <- function(text, pattern) {
  found <- regmatches(text, gregexpr(pattern, text, perl = TRUE, useBytes = TRUE))[[1]]
  Encoding(found) <- "UTF-8"
  found
}
