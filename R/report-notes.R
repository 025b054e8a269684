# The data notes of a report, for a reader who does not use R.

add_data_note <- function(report, ...) {
  report$notes <- union(report$notes, paste0(...))
}

# Evaluates `value`, and makes a data note of each message and warning that it gives.
noting <- function(report, value, muffle = FALSE, table = "the table") {
  rlang::local_options(cli.condition_width = Inf)
  note <- function(condition) {
    text <- for_readers(conditionMessage(condition), table)
    # Each section would say the same again of its own rows.
    repeated <- muffle && any(startsWith(report$notes, sub(" for .*", "", text)))
    if (nzchar(text) && !repeated && !inherits(condition, "fertilis_message_design_effect")) {
      add_data_note(report, text)
    }
    if (muffle) rlang::cnd_muffle(condition)
  }
  withCallingHandlers(value, fertilis_message = note, fertilis_warning = note)
}

# A message without what speaks to the programmer: its bullets, the cells that a file was read from,
# its advice on what to type, and the way in which it writes keys and columns.
for_readers <- function(message, table) {
  lines <- strsplit(cli::ansi_strip(message), "\n", fixed = TRUE)[[1]]
  lines <- trimws(sub("^[ivx!*\u2139\u2714\u2716\u2022] ", "", lines))
  lines <- lines[!grepl("^Read '.*, from [A-Z]+[0-9]+", lines)]
  sentences <- unlist(strsplit(lines, "(?<=[.]) (?=[A-Z`])", perl = TRUE))
  sentences <- gsub("`(x|file)`", table, sub(" [(]see the column \\w+[)]", "", sentences))
  is_advice <- seq_along(sentences) > 1L & grepl("^(If|To) |^`|`[^`]*[=(][^`]*`", sentences)
  text <- paste(capitalised(sentences[!is_advice]), collapse = " ")
  for (pattern in names(reader_words)) {
    text <- gsub(pattern, reader_words[[pattern]], text, perl = TRUE)
  }
  text
}

reader_words <- c(
  "[^ ]+ = \"([^\"]*)\"" = "\\1", "(\\w) = (?=[0-9])" = "\\1 ", "`" = "",
  "\\badjusted_tfr\\b" = "adjusted rate", "\\basfr\\b" = "fertility rate",
  "(^|[.] )Read the (.*?) as " = "\\1The \\2 was read as ",
  "\\b(is|are) NA\\b" = "\\1 missing"
)

# "North (2001 to 2003 and 2010); South (2005)" for the rows of a table of `keys`.
list_schedules <- function(table, keys, most = 40L) {
  dated <- utils::head(intersect(c("year", "cohort"), names(Filter(is.numeric, table[keys]))), 1L)
  names <- row_names_by(table, setdiff(keys, dated))
  if (length(dated) > 0L) {
    years <- vapply(split(table[[dated]], factor(names, unique(names))), runs_of_years, "")
    names <- unique(names)
    names <- ifelse(nzchar(names), paste0(names, " (", years, ")"), years)
  }
  more <- if (length(names) > most) paste("and", with_commas(length(names) - most), "more")
  paste(c(utils::head(names, most), more), collapse = "; ")
}

runs_of_years <- function(years) {
  years <- sort(years)
  in_a_list(vapply(split(years, cumsum(diff(c(-Inf, years)) > 1)), time_span, ""))
}
