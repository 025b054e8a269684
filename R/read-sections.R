# Headings within the body of a table, which hold for the rows below them.

# Rows with a label and no values head the rows below. Returns the `headings`, the `run` of headings
# that each belongs to, and for each row of data the last heading above it (`under`, 0 if none).
read_sections <- function(table, stubs, data, job) {
  at <- c(which(!data), valued_headings(table, data))
  if (length(at) == 0L || length(at) > 1e5) {
    return(NULL)
  }
  at <- sort(at)
  data <- rep_len(data, length(table$row))
  shown <- setdiff(which(!table$role %in% "index"), table$filled)
  text <- cell_matrix(table$cells[shown], at)
  text[data[at], shown != c(table$age_column, 0L)[[1]]] <- ""
  headings <- join_cells(text)
  good <- nzchar(headings) & rowSums(text != "") <= 2L & !is_note(headings) &
    !startsWith(headings, "#")
  at <- c(rep(0L, length(table$first_headings)), at[good])
  if (length(at) == 0L) {
    return(NULL)
  }
  list(
    headings = c(table$first_headings, headings[good]),
    run = c(0L, cumsum(data))[pmax(at, 1L)], under = findInterval(which(data), at)
  )
}

# A row such as "Males 4,100" or "2020 8,250" gives the total of the ages that follow it.
valued_headings <- function(table, data) {
  if (is.null(table$age_column) || table$ages_inside) {
    return(integer())
  }
  cells <- table$cells[[table$age_column]]
  ages <- read_ages(levels(cells))
  named <- ages$kind %in% c("aside", "total", "bad") & !is_bare_number(levels(cells)) |
    is_year_label(levels(cells))
  if (!any(named)) {
    return(integer())
  }
  youngest <- (ages$kind == "age" & ages$lower == min(ages$lower, na.rm = TRUE))[cells]
  at <- which(data & named[cells] & c(youngest[-1L], FALSE))
  if (length(unique(cells[at])) > 1L && length(at) == sum(youngest)) at else integer()
}

add_sections <- function(table, sections) {
  if (is.null(sections)) {
    return(table)
  }
  headings <- without_footnotes(sections$headings)
  said <- describe_headings(headings)
  spread <- function(values) {
    c(values[NA_integer_], fill_down(values, !is.na(values)))[sections$under + 1L]
  }
  known <- c(names(table$facets), if (!all(is.na(table$series$year))) "year")
  facets <- setdiff(c("year", "sex", "measure", "per", "scale"), known)
  stated <- !is.na(said[facets])
  table$facets <- c(table$facets, lapply(said[facets[colSums(stated) > 0L]], spread))
  # What the facets leave of a heading names its section. One heading above that names a part.
  parsed <- rowSums(stated) > 0L
  names <- ifelse(parsed, rest_labels(headings, said$rest), headings)
  names[parsed & (!nzchar(names) | is_year_label(headings))] <- NA
  depth <- stats::ave(
    as.integer(!is.na(names)), sections$run, FUN = function(x) rev(cumsum(rev(x)))
  )
  section <- as_cells(spread(replace(names, depth != 1L, NA)))
  # Over rows that have names of their own, a heading only groups them.
  grouping <- is.null(table$age_column) & !all(table$spare)
  table <- add_label(table, "section", section, grouping | nlevels(section) == 1L)
  table <- add_label(table, "part", as_cells(spread(replace(names, depth != 2L, NA))), TRUE)
  add_label(table, "heading", as_cells(spread(headings)), TRUE)
}

describe_headings <- function(headings) {
  said <- describe_labels(headings)
  said$sex[said$total & !nzchar(said$rest) & !all(is.na(said$sex))] <- "total"
  said$measure[said$measure %in% c("value", "other")] <- NA
  # One measure among the headings is as likely a chance word.
  said$measure[length(unique(stats::na.omit(said$measure))) < 2L & !said$measure %in% "share"] <- NA
  said$rest <- ifelse(said$total & nzchar(said$rest), paste("all", said$rest), said$rest)
  said
}

without_footnotes <- function(labels) {
  labels <- gsub("\\\\[0-9]+,?|:$", "", gsub("\\s+", " ", labels))
  plain <- sub("(?<=\\p{Ll}|\\))[0-9]{1,2}(?:,[0-9]{1,2})*$", "", labels, perl = TRUE)
  # "Zone1" and "Zone2" are two zones.
  ifelse(plain %in% plain[labels != labels[match(plain, plain)]], labels, plain)
}
