# A layout as the user gets it: as a value, in print, and in errors.

# Without the notes that the rules made for one another. `guessed` has the parts that hold for this
# file only.
published_layout <- function(layout, stated) {
  drafts <- c("hint", "numeric", "candidate", "said", "mistyped", "given", "picked")
  layout$columns <- layout$columns[setdiff(names(layout$columns), drafts)]
  own <- c("sheet", "range", "header", "sep", "encoding", "zero", "age_reached")
  layout$guessed <- layout[setdiff(intersect(own, names(layout)), names(stated))]
  for (name in intersect(c("range", "zero"), names(stated))) {
    layout[[name]] <- stated[[name]]
  }
  structure(Filter(Negate(is.null), layout), class = "fertilis_layout")
}

# An error gains the `layout` as far as it got, and a call that states it.
with_layout_in_errors <- function(layout, stated, code, rule = NULL) {
  tryCatch(code, fertilis_error = function(error) {
    if (is.null(error$layout)) {
      error$layout <- published_layout(layout, stated)
      error$rule <- rule
      error$code <- layout_call(layout, stated)
      error$message <- paste0(
        conditionMessage(error), "\nThis call states the layout as far as it was understood. ",
        "Correct it, and run it:\n", error$code
      )
      error[c("body", "use_cli_format")] <- NULL
      error$rlang$use_cli_format <- NULL
    }
    stop(error)
  })
}

# The runs of neighbouring columns that have the same `text`.
column_runs <- function(text) {
  sizes <- rle(text)$lengths
  list(first = cumsum(sizes) - sizes + 1L, last = cumsum(sizes))
}

layout_call <- function(layout, stated) {
  placing <- c("sheet", "range", "header")
  arguments <- c(
    layout[names(layout) %in% placing],
    stated[names(stated) %in% setdiff(layout_arguments, placing)]
  )
  arguments$columns <- if (!is.null(layout$columns)) columns_argument(layout$columns, stated)
  text <- vapply(arguments, deparse1, character(1), control = "niceNames")
  lines <- c(encodeString(stated$path, quote = "\""), sprintf("%s = %s", names(text), text))
  exposure <- if (rlang::is_string(stated$exposure)) deparse1(stated$exposure) else "at_risk"
  lines <- c(lines, if (!is.null(stated$exposure)) paste("exposure =", exposure))
  paste0("read_", layout$what, "(\n", paste0("  ", lines, collapse = ",\n"), "\n)")
}

# The argument `columns` that gives these roles, or NULL if none is known yet.
columns_argument <- function(columns, stated) {
  roles <- columns$role
  roles[is.na(roles) & columns$candidate %||% (columns$numeric & is.na(columns$hint))] <- "value"
  given <- stated$columns[names(stated$columns) %in% columns$column]
  roles[match(names(given), columns$column)] <- given
  runs <- column_runs(first_given(roles, ""))
  first <- columns$column[runs$first]
  last <- columns$column[runs$last]
  roles <- stats::setNames(
    roles[runs$first], ifelse(first == last, first, paste0(first, ":", last))
  )
  if (!all(is.na(roles))) roles[!is.na(roles)]
}

#' @export
print.fertilis_layout <- function(x, ...) {
  cat(format(x), sep = "\n")
  invisible(x)
}

#' @export
format.fertilis_layout <- function(x, ...) {
  c(
    paste0("Layout of ", x$file, ", for read_", x$what, "()"),
    format_parts("Table:", x[names(x) %in% setdiff(layout_arguments, c("labels", "rows"))]),
    format_parts("Title:", x$title[c("values", "year", "sex", "per", "scale")]),
    if (!is.null(x$columns)) format_columns(x$columns),
    if (NROW(x$meanings) > 0L) format_meanings(x$meanings),
    if (length(x$notes) > 0L) c("", strwrap(paste(x$notes, collapse = " ")))
  )
}

format_parts <- function(lead, parts) {
  text <- vapply(Filter(function(part) !all(is.na(part)), parts), function(part) {
    if (is.character(part)) few(part, 6L) else toString(format(part, scientific = FALSE))
  }, character(1))
  if (length(text) > 0L) strwrap(paste(lead, toString(paste(names(text), text))), exdent = 2L)
}

# What each row of `columns` or `meanings` says, in a few words.
in_words <- function(rows) {
  fields <- c("measure", "age", "year", "sex", "order", names(header_keys(rows)), "per", "scale")
  fields <- intersect(fields, names(rows))
  parts <- lapply(fields, function(name) {
    values <- rows[[name]]
    text <- if (is.numeric(values)) sprintf("%.15g", as.double(values)) else values
    ifelse(is.na(values), "", paste(if (name %in% c("order", "per", "scale")) name, text))
  })
  trimws(gsub(" +", " ", do.call(paste, parts)))
}

# Of a long run of like columns only the first two and the last are shown.
format_columns <- function(columns) {
  role <- trimws(paste(first_given(columns$role, "?"), first_given(columns$name, "")))
  holds <- replace(in_words(columns), columns$fill %in% TRUE, "blanks repeat the label above")
  runs <- column_runs(paste(role, columns$sex, columns$age %in% age_kinds))
  long <- runs$last - runs$first > 5L
  hidden <- sequence((runs$last - runs$first - 2L)[long], runs$first[long] + 2L)
  hidden <- c(hidden, utils::tail(setdiff(seq_along(role), hidden), -40L))
  cells <- cbind(column = columns$column, heading = strtrim(columns$heading, 34L), role, holds)
  cells[hidden, ] <- rep(c("...", "", "", ""), each = length(hidden))
  text_table(cells[!seq_along(role) %in% intersect(hidden, hidden + 1L), , drop = FALSE])
}

# For each role, the labels that are no ordinary ones, and the first and last of the others.
format_meanings <- function(meanings) {
  meanings <- meanings[nzchar(meanings$label), ]
  means <- replace(in_words(meanings), meanings$skip %in% TRUE, "skip")
  means <- ifelse(nzchar(means), means, first_given(meanings$rest, "?"))
  odd <- means %in% c("?", age_kinds)
  turn <- data.table::rowidv(list(meanings$role, odd))
  shown <- turn <= ifelse(odd, 5L, 2L) | !duplicated(paste(meanings$role, odd), fromLast = TRUE)
  cells <- cbind(role = meanings$role, label = strtrim(meanings$label, 34L), means)
  c(
    text_table(cells[shown, , drop = FALSE]),
    if (!all(shown)) paste("... and", sum(!shown), "more in $meanings")
  )
}

text_table <- function(cells) {
  columns <- lapply(colnames(cells), function(name) format(c(name, cells[, name])))
  c("", trimws(do.call(paste, c(columns, sep = "  ")), "right"))
}
