# What the cells of the header say of the columns of numbers below them.

# What the header says of each column that may hold values. A lower cell overrules a higher one.
describe_series <- function(table, job) {
  across <- is.null(table$age_column)
  roles <- c(NA, "label", if (across) c("age", "index", "spare"))
  at <- union(which(table$numeric & table$role %in% roles), given_column(table, "value"))
  spans <- table$spans[, at, drop = FALSE]
  numbers <- if (across) "age" else if (has_orders_across(spans, table, job)) "order" else "none"
  series <- describe_labels(character(length(at)))
  series$rests <- matrix("", length(at), nrow(spans))
  for (i in seq_len(nrow(spans))) {
    coded <- are_place_codes(spans[i, ])
    spelled <- spell_symbols(spans[i, ])
    # A lone letter that is no symbol is the name of its column.
    coded <- coded | grepl("^[A-Za-z]$", spelled)
    said <- describe_labels(replace(spelled, coded, ""), numbers)
    # Among ages, "asfr2024" is 20-24.
    said[across & is_age_label(spans[i, ]), c("year", "period")] <- list(NA_integer_, "")
    series$rests[, i] <- ifelse(coded, spans[i, ], rest_labels(spans[i, ], said$rest))
    blank <- !nzchar(spans[i, ])
    series$rests[blank, i] <- series$rests[blank, max(i - 1L, 1L)]
    series <- overrule(series, said)
  }
  series$column <- at
  series$name <- join_cells(t(spans))
  if (across) {
    series$ages <- header_ages(spans)
  }
  series
}

overrule <- function(series, said) {
  weak <- said$measure %in% c("count", "value", "rate") &
    !series$measure %in% c(NA, "count", "value")
  stays <- is.na(said$measure) | series$measure %in% "share" |
    (weak & !(said$measure == "rate" & series$measure %in% c("births", "deaths")))
  series$measure[!stays] <- said$measure[!stays]
  for (name in c("per", "scale", "year", "sex", "period", "order")) {
    stated <- !said[[name]] %in% c(NA, "")
    series[[name]][stated] <- said[[name]][stated]
  }
  series$total <- series$total | said$total
  series
}

# Symbols that only the rest of their row explains.
spell_symbols <- function(labels) {
  if (all(c("m", "q") %in% labels)) {
    return(sub("^([mqlLadeT])$", "\\1x", labels))
  }
  if ("q0" %in% labels) {
    return(sub("^q([0-9]+)$", "qx \\1", labels))
  }
  # In a header of one case, the second lx of one table is Lx.
  lx <- which(tolower(labels) == "lx")
  if (length(lx) == 2L && !"Lx" %in% labels && sum(tolower(labels) %in% c("qx", "mx")) %in% 1:2 &&
        !anyDuplicated(labels[-lx], incomparables = "")) {
    labels[lx[[2]]] <- "Lx"
  }
  # Outside a life table, Dx is deaths and Ex, Nx or Px the population at risk.
  deaths <- grepl("^[n15]?Dx$", labels) & !any(grepl("^[n15]?[qlt]x$", tolower(labels)))
  labels[any(deaths) & grepl("^[n15]?[ENP]x$", labels)] <- "exposure"
  spell_sexes(replace(labels, deaths, "deaths"))
}

# A letter for the sex stands alone, or first as in "F_15_19", or after a measure as in "pop_f".
spell_sexes <- function(labels) {
  parts <- "^(\\p{L}{2,}?)(?:[ _.]|(?<=[a-z])(?=[A-Z]))([A-Za-z])$"
  turned <- labels
  last <- grep(parts, labels, perl = TRUE)
  if (length(last) > 1L) {
    last <- last[!is.na(describe_labels(labels[last])$measure)]
    turned[last] <- sub(parts, "\\2_\\1", labels[last], perl = TRUE)
  }
  first <- "^([A-Za-z])(?:[ .]?[0-9][^x]*|_(?!x).*|POP.*)?$|.*"
  letter <- toupper(sub(first, "\\1", turned, perl = TRUE))
  lettered <- letter %in% c("F", "M", "W", "H", "K", "V", "T")
  if (all(c("female", "male") %in% parse_sexes(unique(letter[lettered])))) {
    sex <- sub("total", "both", parse_sexes(letter[lettered]))
    labels[lettered] <- paste(sex, substring(turned[lettered], 2L))
  }
  labels
}

has_orders_across <- function(spans, table, job) {
  if (job$kind != "asfr" || length(spans) == 0L) {
    return(FALSE)
  }
  said <- describe_labels(c(spans), "order")
  ordered <- nzchar(said$order)
  worded <- any(grepl("[a-z]", said$order)) || !all(is.na(said$measure[ordered])) ||
    describe_title(table, job)$orders
  worded && 1 %in% floor(parse_orders(said$order[ordered])) && !any(nzchar(said$rest[ordered]))
}
