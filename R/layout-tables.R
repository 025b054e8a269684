# Which tables of a file are read together: on several sheets, or one under another on a sheet.

# For each table its `layout`, and the `cells` of its sheet.
guess_tables <- function(source, sheet, sheets, stated) {
  source$cells <- read_once(source$cells)
  guess <- function(range, title = NULL) {
    guess_sheet(source, sheet, sheets, replace(stated, c("range", "title"), list(range, title)))
  }
  if (length(stated$range) > 1L) {
    after <- function(before, range) guess(range, before$layout$title)
    return(Reduce(after, stated$range, list(), accumulate = TRUE)[-1L])
  }
  tryCatch(list(guess(stated$range)), fertilis_error_tables = function(error) {
    if (is.null(error$ranges) || !is.null(stated$range)) {
      stop(error)
    }
    choose_tables(tables_in(error$ranges, guess), stated, error)
  })
}

# The tables of one sheet share its cells. It is read again only if just its top was read before.
read_once <- function(read) {
  force(read)
  cells <- NULL
  function(sheet, whole) {
    if (is.null(cells) || (whole && !is.null(cells$rest))) {
      cells <<- read(sheet, whole)
    }
    cells
  }
}

# The tables in two `ranges`, the second of which may hold more. One of something else is its error.
tables_in <- function(ranges, guess, title = NULL) {
  found <- list()
  while (length(ranges) > 0L) {
    table <- tryCatch(guess(ranges[[1]], title), fertilis_error = identity)
    ranges <- c(table$ranges, ranges[-1L])
    found <- c(found, if (is.null(table$ranges)) list(table))
    title <- (if (!inherits(table, "error")) table$layout$title) %||% title
  }
  found
}

# Of tables of several measures those of the best are read, as rates are before births.
choose_tables <- function(found, stated, error) {
  failed <- vapply(found, inherits, NA, "error")
  other <- vapply(found, inherits, NA, paste0("fertilis_error_", c("measure", "no_ages")))
  if (all(failed) || any(failed & !other)) {
    stop(error)
  }
  wanted <- c(if (!is.null(stated$exposure)) c("births", "deaths"), wanted_measures[[stated$what]])
  rank <- vapply(found, function(table) {
    if (inherits(table, "error")) Inf else min(which(wanted %in% value_measures(table$layout)))
  }, numeric(1))
  left <- vapply(found[rank > min(rank)], function(table) table$layout$range, "")
  lapply(found[rank == min(rank)], function(table) {
    table$layout <- noted(table$layout, length(left) > 0L, "Left out what is in ", few(left), ".")
    table
  })
}

# The layout of the first of the `tables` stands for them all.
joint_layout <- function(tables, sheets) {
  layout <- tables[[1]]$layout
  layout$range <- vapply(tables, function(table) table$layout$range, "")
  layout$header <- if (length(unique(lapply(tables, function(x) x$layout$header))) == 1L) {
    layout$header
  }
  layout$sheet <- sheets
  layout
}

# The positions of the sheets to read: those stated, or the one with a table, or else all that are
# named for years or sexes.
choose_sheets <- function(source, stated) {
  names <- source$sheets
  layout <- stated["file"]
  if (length(names) == 0L || (length(names) == 1L && is.null(stated$sheet))) {
    return(1L)
  }
  if (!is.null(stated$sheet)) {
    return(find_sheets(stated$sheet, names, layout))
  }
  front <- has_word(names, "front_sheet")
  if (sum(!front) > 1L && are_years_or_sexes(names[!front])) {
    return(which(!front))
  }
  found <- tables_on_sheets(source, stated, front)
  if (sum(found %in% "table") > 1L) {
    with_layout_in_errors(c(stated[c("file", "what")], list(sheet = names[!front])), stated, refuse(
      layout, "sheet", "has tables on several sheets.",
      i = "Choose with {.arg sheet}, one or several of the same shape: {few(names[!front], 20L)}."
    ))
  }
  # With none, the likeliest sheet is read for the sake of its own error.
  order(match(found, c("table", "other measure")), front)[[1]]
}

find_sheets <- function(sheet, names, layout) {
  at <- if (is.character(sheet)) match_name(sheet, names) else match(sheet, seq_along(names))
  if (anyNA(at)) {
    refuse(
      layout, "sheet", "has no sheet {.val {sheet[is.na(at)]}}.",
      i = "{.arg sheet} must be one of {few(names, 20L)}."
    )
  }
  unique(at)
}

tables_on_sheets <- function(source, stated, front) {
  found <- rep(NA_character_, length(front))
  for (at in order(front)) {
    if (sum(found %in% "table") > as.integer(!front[[at]])) {
      break
    }
    error <- rlang::catch_cnd(
      suppressWarnings(guess_tables(source, at, at, stated)), "fertilis_error"
    )
    is <- function(...) inherits(error, paste0("fertilis_error_", c(...)))
    if (!is("empty", "no_table", "no_ages")) {
      found[[at]] <- if (is("measure")) "other measure" else "table"
    }
  }
  found
}

are_years_or_sexes <- function(names) {
  said <- describe_sheet_names(names)
  !any(nzchar(said$rest) | (is.na(said$year) & is.na(said$sex))) &&
    !vctrs::vec_duplicate_any(said[c("year", "sex")])
}

describe_sheet_names <- function(names) {
  said <- describe_labels(names)
  said$sex[said$total & is.na(said$sex)] <- "total"
  said
}
