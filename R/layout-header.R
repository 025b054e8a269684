# The rows of a header as one label over each column, and what those labels say.

read_header <- function(table, titles, layout) {
  header <- join_split_labels(rbind(commented_header(table, titles), table$printed))
  header[is_tag_row(header), ] <- ""
  header <- header[rowSums(header != "") > 0L, , drop = FALSE]
  if (!any(header[1L[nrow(header) > 0L], ] %in% names(layout$labels))) {
    header <- header[!is_numbering(header), , drop = FALSE]
  }
  # The first columns may have their names in the last line of the title.
  corner <- utils::head(titles[nrow(titles), ], ncol(header))
  stubs <- !table$numeric | seq_along(table$id) == table$lead
  if (nrow(header) > 0L && length(corner) == ncol(header) && names_stubs(corner[stubs])) {
    named <- stubs & nzchar(corner) & colSums(header != "") == 0L
    header[nrow(header), named] <- corner[named]
  }
  spans <- fill_spans(header, table$lead)
  table$headings <- join_cells(t(spans))
  table$header <- replace(header, TRUE, translate(header, layout))
  table$spans <- replace(spans, TRUE, translate(spans, layout))
  for (i in seq_len(nrow(spans))) {
    table$spans[i, ] <- in_full_years(table$spans[i, ], "^[0-9]{1,2} ?\u5e74$")
  }
  names <- Reduce(
    function(a, b) ifelse(nzchar(b), b, a), asplit(table$header, 1L), character(ncol(header))
  )
  # "GEO/AGE" and "geo\time" name the rows, and then the columns.
  table$names <- sub("(?i)\\s*(?:\\\\\\D.*|/(?:age|time|sex)| \\((?:labels|codes)\\))$", "",
                     sub("^[A-Z_]+: ", "", as.vector(names)), perl = TRUE)
  table$named <- named_role(table$names)
  for (i in rev(seq_len(nrow(header) - 1L + (nrow(header) == 0L)))) {
    open <- is.na(table$named) & (!table$numeric | seq_along(stubs) <= table$lead)
    roles <- named_role(table$header[i, ])
    table$named[open] <- roles[open]
    # The columns may be numbered from the ages on.
    table$named[table$names == "1" & roles %in% "age"] <- "age"
  }
  table
}

# A table with no header may have its names in a comment above it, such as "# age, male, female".
commented_header <- function(table, titles) {
  comment <- grep("^#", utils::tail(setdiff(join_cells(titles), ""), 1L), value = TRUE)
  if (nrow(table$printed) == 0L && length(comment) == 1L) {
    names <- lapply(c("\\s*[,;]\\s*", "\\s+"), strsplit, x = sub("^#+\\s*", "", comment))
    Find(function(x) length(x) == length(table$id), lapply(names, unlist))
  }
}

names_stubs <- function(text) {
  any(
    named_role(text) %in% c("age", "year", "sex", "country"), matches(text, "\\((Labels|Codes)\\)$")
  )
}

# "Under" above "20", and "40 and" above "over", are one label each.
join_split_labels <- function(above) {
  dangling <- "(?i)^(all|under|less than)$|^[0-9]+( years)? ?(and|or|to|[-\u2013])$"
  for (i in seq_len(max(nrow(above) - 1L, 0L))) {
    split <- matches(above[i, ], dangling) & nzchar(above[i + 1L, ]) &
      (!matches(above[i, ], "(?i)^all") | matches(above[i + 1L, ], "(?i)^age"))
    # The whole label goes to the row that holds the other labels.
    to <- if (sum(nzchar(above[i, ])) >= sum(nzchar(above[i + 1L, ]))) i else i + 1L
    above[to, split] <- paste(above[i, split], above[i + 1L, split])
    above[2L * i + 1L - to, split] <- ""
  }
  above
}

# The row that numbers the columns of a printed table, or calls the first A and numbers the rest.
is_numbering <- function(header) {
  vapply(seq_len(nrow(header)), function(i) {
    numbers <- gsub("[()]", "", header[i, nzchar(header[i, ])])
    lettered <- matches(numbers, "^\\p{L}$")
    nrow(header) > 1L && nzchar(header[i, 1L]) && sum(!lettered) > 1L &&
      all(numbers[!lettered] == seq_len(sum(!lettered)))
  }, logical(1))
}

# A merged cell is stored in its first column only. It spans those to its right that have a label
# further down, until the cell above it ends.
fill_spans <- function(header, lead) {
  columns <- seq_len(ncol(header))
  parent <- rep(1L, ncol(header))
  names_age <- if (nrow(header) > 1L) named_role(header[nrow(header), ]) %in% "age"
  for (i in seq_len(max(nrow(header) - 1L, 0L))) {
    below <- join_cells(t(header[-seq_len(i), , drop = FALSE]))
    row <- centre_spans(header[i, ], below, lead)
    # The name of the first column spans nothing, unless the table is in panels that repeat it.
    panels <- below[[lead]] %in% setdiff(below[-seq_len(lead)], "")
    starts <- !duplicated(parent) | (columns == lead + 1L & !panels)
    from <- cummax(ifelse(nzchar(row) | starts, columns, 0L))
    header[i, ] <- ifelse(nzchar(below), row[from], row)
    # An empty column ends no span, unless another table begins after it.
    anew <- c(FALSE, !nzchar(below))[columns] & names_age
    parent <- cumsum(anew | c(TRUE, diff(parent) != 0L | diff(match(row, row)[from]) != 0L))
  }
  header
}

# Where the labels below repeat in blocks with one cell above each, that cell spans its whole block
# even if it was typed over the middle.
centre_spans <- function(row, below, lead) {
  inside <- which(nzchar(below) & below %in% below[duplicated(below)] & seq_along(row) > lead)
  block <- cumsum(below[inside] == below[inside[1L]])
  typed <- nzchar(row[inside])
  if (length(inside) > 0L && identical(block[typed], seq_len(max(block)))) {
    row[inside] <- row[inside][typed][block]
  }
  row
}

# What the `spans` say of each column, as describe_labels() has it; `rests` has what each row of
# them leaves. A lower cell overrules a higher one, save that "number" says less than "births".
describe_header <- function(spans, numbers, flows) {
  header <- describe_labels(character(ncol(spans)))
  rests <- matrix("", ncol(spans), nrow(spans))
  for (i in seq_len(nrow(spans))) {
    spelled <- spell_symbols(spans[i, ])
    # A lone letter that is no symbol is the name of its column.
    coded <- are_place_codes(spans[i, ]) | matches(spelled, "^[A-Za-z]$")
    said <- describe_labels(replace(spelled, coded, ""), numbers, flows)
    # Among "place7" and "place8", "place2020" has no year.
    shape <- gsub("[0-9]+", "0", spelled)
    numbered <- shape %in% shape[!is.na(said$year)] & shape %in% shape[is.na(said$year)]
    coded <- coded | (numbered & numbers != "age")
    # Among ages, "asfr2024" is 20-24.
    undated <- if (numbers == "age") is_age_label(spans[i, ]) else numbered
    said[undated, c("year", "period")] <- list(NA_integer_, "")
    rests[, i] <- ifelse(coded, spans[i, ], rest_labels(spans[i, ], said$rest))
    rests[!nzchar(spans[i, ]), i] <- rests[!nzchar(spans[i, ]), max(i - 1L, 1L)]
    weak <- said$measure %in% c("count", "value", "rate") &
      !header$measure %in% c(NA, "count", "value")
    rated <- said$measure %in% "rate" & header$measure %in% c("births", "deaths", migration_counts)
    said$measure[header$measure %in% "share" | (weak & !rated)] <- NA
    flow <- rated & header$measure %in% migration_counts
    said$measure[flow] <- paste0(header$measure[flow], "_rate")
    for (name in c("measure", "per", "scale", "year", "sex", "period", "order")) {
      header[[name]] <- ifelse(said[[name]] %in% c(NA, ""), header[[name]], said[[name]])
    }
    header$total <- header$total | said$total
  }
  header$rests <- rests
  header
}

# Columns named "CA", "TX" and "ID" are places, whatever else such letters may stand for.
are_place_codes <- function(names) {
  coded <- matches(names, "^[A-Z]{2}$")
  coded & sum(coded) > 2L & !any(c("MX", "QX", "LX") %in% names)
}

# Symbols that only the rest of their row explains.
spell_symbols <- function(labels) {
  if (all(c("m", "q") %in% labels)) {
    return(sub("^([mqlLadeT])$", "\\1x", labels))
  }
  if ("q0" %in% labels) {
    return(sub("^q([0-9]+)$", "qx \\1", labels))
  }
  labels <- sub("^q(?=[ _](?:[MF]\\b|[0-9]{4}))", "qx", labels, perl = TRUE)
  # Where there is no lx, S(x) is survivors.
  if (!any(matches(labels, "^[lL] ?\\(?x"))) {
    labels[labels == "S(x)"] <- "lx"
  }
  # An actuary's columns D(x), M(x), A(x) and so on follow the life table.
  if (all(c("d(x)", "D(x)", "N(x)") %in% labels)) {
    labels[match("D(x)", labels):length(labels)] <- "tx"
  }
  spell_sexes(spell_counts(spell_survivors(labels)))
}

# In a header of one case, the second lx of one table is Lx.
spell_survivors <- function(labels) {
  lower <- lower_case(labels)
  lx <- which(lower == "lx")
  if (length(lx) == 2L && !"Lx" %in% labels && sum(lower %in% c("qx", "mx")) %in% 1:2 &&
        !anyDuplicated(labels[-lx], incomparables = "")) {
    labels[lx] <- c("lx", "Lx")
  }
  labels
}

# Outside a life table, Dx is deaths and Ex, Nx, Px or Kx the population at risk. Beside those, M is
# their rate.
spell_counts <- function(labels) {
  deaths <- matches(labels, "^[n15]?Dx$") & !any(matches(labels, "(?i)^[n15]?[qlt]x$"))
  labels[any(deaths) & matches(labels, "^[n15]?[ENPK]x$")] <- "exposure"
  if (any(labels %in% c("exposure", "Exposure")) && sum(matches(labels, "^[A-Za-z]$")) == 1L) {
    labels[labels %in% c("M", "m")] <- "mx"
  }
  replace(labels, deaths, "deaths")
}

# A letter for the sex stands alone, first as in "F_15_19", or last as in "pop_f" and "2020 F".
spell_sexes <- function(labels) {
  parts <- paste0(
    "^(\\p{L}{2,}?|.*[0-9].{0,6}?)(?:[ _.]|(?<=[a-z])(?=[A-Z]))([A-Za-z])([ _.][0-9]{4}.*)?$"
  )
  turned <- labels
  last <- which(matches(labels, parts))
  if (length(last) > 1L) {
    said <- describe_labels(labels[last], "age")
    last <- last[!is.na(said$measure) | !is.na(said$year) | nzchar(said$age) | said$total]
    turned[last] <- sub(parts, "\\2_\\1\\3", labels[last], perl = TRUE)
  }
  first <- "^([A-Za-z])(?:[ .]?[0-9][^x]*|_(?!x).*|POP.*)?$|.*"
  letter <- lower_case(sub(first, "\\1", turned, perl = TRUE))
  letter[letter == "p" & turned != labels] <- "t"
  lettered <- letter %in% c("f", "m", "w", "h", "k", "v", "t")
  if (sum(lettered) > 1L && all(c("female", "male") %in% parse_sexes(letter[lettered]))) {
    sex <- sub("total", "both", parse_sexes(letter[lettered]))
    labels[lettered] <- paste(sex, substring(turned[lettered], 2L))
  }
  labels
}
