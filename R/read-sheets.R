# The choice of sheet, and its cells as a "grid".

source_grid <- function(source, sheet, job, whole = FALSE) {
  cells <- source$cells(sheet, whole)
  job$separator <- cells$sep
  job$notes <- union(job$notes, cells$notes)
  list(
    cells = cells$columns, row = cells$row, rest = cells$rest,
    whole = function() source_grid(source, sheet, job, whole = TRUE)
  )
}

choose_sheet <- function(source, job) {
  sheets <- source$sheets
  if (is.null(sheets)) {
    return(1L)
  }
  sheet <- job$sheet %||% if (length(sheets) == 1L) 1L else only_data_sheet(source, sheets, job)
  at <- if (is.character(sheet)) match_name(sheet, sheets) else match(sheet, seq_along(sheets))
  if (is.na(at)) {
    abort_file(
      job, "sheet", "has no sheet {.val {sheet}}.",
      i = "{.arg sheet} must be one of {few(sheets, 20L)}."
    )
  }
  job$sheet_name <- sheets[[at]]
  at
}

only_data_sheet <- function(source, sheets, job) {
  aside <- grepl(aside_sheet_words, plain_words(sheets), perl = TRUE)
  found <- integer()
  for (at in order(aside)) {
    if (length(found) > as.integer(!aside[[at]])) {
      break
    }
    if (has_age_table(source, at, job)) {
      found <- c(found, at)
    }
  }
  if (length(found) > 1L) {
    abort_file(
      job, "sheet", "has tables by age on several sheets.",
      i = "Choose one with {.arg sheet}: {few(sheets[!aside], 20L)}."
    )
  }
  # With none, the likeliest sheet is read for the sake of its own error.
  c(found, order(aside))[[1]]
}

has_age_table <- function(source, at, job) {
  trial <- list2env(as.list(job))
  tryCatch(
    is.list(name_columns(find_table(source_grid(source, at, trial), trial), trial)),
    fertilis_error = function(error) {
      !inherits(error, paste0("fertilis_error_", c("empty", "no_table", "no_ages")))
    }
  )
}
