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
    said <- describe_labels(replace(single_letters(spans[i, ]), coded, ""), numbers)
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

# Columns named by one letter: the sexes, or the columns of a life table.
single_letters <- function(labels) {
  if (all(c("m", "q") %in% labels)) {
    return(sub("^([mqlLadeT])$", "\\1x", labels))
  }
  # In a header of one case, the second lx of one table is Lx.
  lx <- which(tolower(labels) == "lx")
  if (length(lx) == 2L && !"Lx" %in% labels && sum(tolower(labels) %in% c("qx", "mx")) %in% 1:2 &&
        !anyDuplicated(labels[-lx], incomparables = "")) {
    labels[lx[[2]]] <- "Lx"
  }
  letter <- toupper(sub("^([A-Za-z])(?:[ _.]?[0-9][^x]*|POP.*)?$|.*", "\\1", labels, perl = TRUE))
  lettered <- letter %in% c("F", "M", "W", "H", "K", "V", "T")
  if (all(c("female", "male") %in% parse_sexes(unique(letter[lettered])))) {
    sex <- sub("total", "both", parse_sexes(letter[lettered]))
    labels[lettered] <- paste(sex, substring(labels[lettered], 2L))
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
