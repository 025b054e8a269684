# A layout as the user gets it: as a value, in print, and in errors.

# Without the notes that the rules made for one another. `guessed` has the parts that hold for this
# file only.
published_layout <- function(layout, stated) {
  drafts <- c("hint", "numeric", "candidate", "said", "mistyped", "given", "picked")
  layout$columns <- layout$columns[setdiff(names(layout$columns), drafts)]
  own <- c("sheet", "range", "header", "sep", "encoding", "zero", "age_reached")
  layout$guessed <- layout[setdiff(intersect(own, names(layout)), names(stated))]
  layout[intersect(c("range", "zero"), names(stated))] <- stated[intersect(c("range", "zero"), names(stated))]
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

# The runs of neighbouring columns that have the same `text`, named "C" or "C:K".
column_runs <- function(id, text) {
  runs <- rle(text)
  last <- cumsum(runs$lengths)
  first <- last - runs$lengths + 1L
  list(first = first, last = last, name = ifelse(first == last, id[first], paste0(id[first], ":", id[last])))
}

layout_call <- function(layout, stated) {
  arguments <- c(layout[intersect(c("sheet", "range", "header"), names(layout))], stated[intersect(layout_arguments[-(1:3)], names(stated))])
  columns <- layout$columns
  if (!is.null(columns)) {
    roles <- first_given(columns$role, ifelse(columns$candidate %||% (columns$numeric & is.na(columns$hint)), "value", NA))
    given <- names(stated$columns) %in% columns$column
    roles[match(names(stated$columns)[given], columns$column)] <- stated$columns[given]
    runs <- column_runs(columns$column, first_given(roles, ""))
    roles <- stats::setNames(roles[runs$first], runs$name)
    arguments$columns <- if (!all(is.na(roles))) roles[!is.na(roles)]
  }
  text <- vapply(arguments, function(x) deparse1(x, width.cutoff = 500L, control = "niceNames"), "")
  lines <- c(encodeString(stated$path, quote = "\""), sprintf("%s = %s", names(text), text))
  paste0("read_", layout$what, "(\n", paste0("  ", lines, collapse = ",\n"), "\n)")
}

#' @export
print.fertilis_layout <- function(x, ...) {
  cat(format(x), sep = "\n")
  invisible(x)
}

#' @export
format.fertilis_layout <- function(x, ...) {
  shown <- c(x[c("sheet", "range", "header", "by", "sep", "decimal", "na", "zero", "age_reached")], x$title[c("values", "year", "sex", "per", "scale")])
  shown <- utils::modifyList(shown[!is.na(names(shown))], x[intersect(c("measure", "year", "sex", "per", "scale"), names(x))])
  shown <- Filter(function(value) !all(is.na(value)), shown)
  text <- vapply(shown, function(value) if (is.character(value)) few(value, 6L) else toString(format(value, scientific = FALSE)), "")
  c(
    paste0("Layout of ", x$file, ", for read_", x$what, "()"),
    strwrap(paste(names(text), text, sep = ": ", collapse = "; "), exdent = 2L),
    if (!is.null(x$columns)) format_columns(x$columns),
    if (NROW(x$meanings) > 0L) format_meanings(x$meanings),
    strwrap(paste(x$notes, collapse = " "))[length(x$notes) > 0L]
  )
}

# What each row of `columns` or `meanings` says, in a few words.
in_words <- function(rows) {
  fields <- grep("^(measure|age|year|sex|order|series.*|period|per|scale)$", names(rows), value = TRUE)
  parts <- lapply(fields, function(name) {
    values <- rows[[name]]
    text <- if (is.numeric(values)) sprintf("%.15g", as.double(values)) else values
    prefix <- if (name %in% c("order", "per", "scale")) paste0(name, " ")
    ifelse(is.na(values), "", paste0(prefix, text))
  })
  trimws(gsub(" +", " ", do.call(paste, parts)))
}

# Of a long run only the first two and the last are shown.
format_columns <- function(columns) {
  role <- trimws(paste(first_given(columns$role, "?"), first_given(columns$name, "")))
  holds <- paste0(in_words(columns), ifelse(columns$fill %in% TRUE, "(blanks repeat the label above)", ""))
  runs <- column_runs(columns$column, paste(role, columns$sex))
  hidden <- unlist(Map(function(first, last) if (last - first > 5L) (first + 2L):(last - 1L), runs$first, runs$last))
  cells <- cbind(columns$column, strtrim(columns$heading, 34L), role, holds)
  cells[hidden, ] <- rep(c("...", "", "", ""), each = length(hidden))
  cells <- cells[!seq_along(role) %in% hidden[(hidden - 1L) %in% hidden], , drop = FALSE]
  text_table(rbind(c("column", "heading", "role", "holds"), utils::head(cells, 40L), if (nrow(cells) > 40L) c("...", "", "", "")))
}

# For each role, the labels that are left out or not understood, and a few of the others.
format_meanings <- function(meanings) {
  means <- ifelse(meanings$skip %in% TRUE, "skip", in_words(meanings))
  means <- ifelse(nzchar(means), means, first_given(meanings$rest, "?"))
  shown <- unlist(lapply(split(seq_along(means), factor(meanings$role, unique(meanings$role))), function(at) {
    at <- at[nzchar(meanings$label[at])]
    odd <- at[means[at] %in% c("?", age_kinds)]
    sort(unique(c(utils::head(setdiff(at, odd), 2L), utils::tail(setdiff(at, odd), 1L), utils::head(odd, 5L))))
  }))
  cells <- cbind(meanings$role, strtrim(meanings$label, 34L), means)[shown, , drop = FALSE]
  text_table(rbind(c("role", paste0("label (", length(shown), " of ", sum(nzchar(meanings$label)), ")"), "means"), cells))
}

text_table <- function(cells) {
  c("", trimws(do.call(paste, c(lapply(asplit(cells, 2L), function(x) format(as.vector(x))), sep = "  ")), "right"))
}
