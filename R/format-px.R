# PC-Axis, after Statistics Sweden's "PX-file format specification" (2013). The file is a list of
# statements, KEYWORD[language]("variable")="value","value"; and the last of them is DATA.

open_px <- function(input) {
  bytes <- first_bytes(input$path, Inf)
  input$encoding <- input$encoding %||% marked_encoding(bytes) %||% px_encoding(bytes)
  lines <- decode_lines(bytes, input)
  text <- paste(lines$text, collapse = "\n")
  parts <- strsplit(
    sub("\"[^\"\n]*\"(*SKIP)(*FAIL)|\\bDATA\\s*=", "\001", text, perl = TRUE), "\001", fixed = TRUE
  )[[1]]
  if (length(parts) != 2L) {
    abort_damaged(input, "it has no DATA")
  }
  statements <- px_statements(parts[[1]])
  # The reader knows most words in English.
  english <- any(grepl("^VALUES\\[en\\]", names(statements)))
  language <- if (english) "[en]" else ""
  dimensions <- px_dimensions(statements, language)
  values <- px_values(parts[[2]], px_dimensions(statements, ""), input)
  said <- function(keyword) statements[[paste0(keyword, language)]]
  list(cells = function(sheet = 1L, whole = FALSE) {
    cube_cells(
      dimensions, values, input, whole,
      title = said("TITLE") %||% said("DESCRIPTION") %||% said("CONTENTS"), unit = said("UNITS"),
      notes = c(lines$notes, if (english) "Of the file's languages, English was read.")
    )
  })
}

# The CODEPAGE that the file states, unless it has since been saved as UTF-8.
px_encoding <- function(bytes) {
  text <- rawToChar(bytes[bytes != as.raw(0L)])
  stated <- toupper(matches_in(text, "CODEPAGE *= *\"\\K[-A-Za-z0-9]+")[1L])
  stated <- sub("^ISO-8859-1$", "CP1252", sub("^WINDOWS-", "CP", stated))
  if (!validUTF8(text) && stated %in% toupper(iconvlist())) stated
}

# The values of each statement, named as in `VALUES[en](age)`. A long value is written as several
# strings with no comma between them.
px_statements <- function(text) {
  statements <- matches_in(text, "(?:\"[^\"\n]*\"|[^;])++")
  key <- "^(?:\"[^\"]*\"|[^=\"])*+"
  names <- trimws(sub(paste0("(?s)(", key, ").*"), "\\1", statements, perl = TRUE))
  values <- lapply(sub(paste0(key, "=?"), "", statements, perl = TRUE), function(value) {
    strings <- matches_in(value, "(?:\"[^\"]*\"\\s*)+|[^\\s,\"]+")
    gsub("\"\\s*\"|^\"|\"\\s*$", "", strings, perl = TRUE)
  })
  stats::setNames(values, gsub("\"", "", names, fixed = TRUE))
}

px_dimensions <- function(statements, language) {
  said <- function(keyword, subject = NULL) {
    statements[[paste0(keyword, language, if (!is.null(subject)) paste0("(", subject, ")"))]]
  }
  lapply(c(said("STUB"), said("HEADING")), function(name) {
    labels <- said("VALUES", name) %||% said("CODES", name)
    units <- if (identical(name, said("CONTVARIABLE"))) {
      vapply(labels, function(label) c(said("UNITS", label), NA_character_)[[1]], "")
    }
    list(
      name = name, labels = labels, codes = said("CODES", name), units = unname(units),
      keys = said("KEYS", name)
    )
  })
}

# Dots are missing values, and a dash is nil. With KEYS each row begins with its labels or codes,
# and the rows that hold only zeros are not written.
px_values <- function(text, dimensions, input) {
  cells <- gsub("\"", "", matches_in(text, "\"[^\"\n]*\"|[^\\s,;\"]+"), fixed = TRUE)
  as_values <- function(cells) written_numbers(replace(cells, cells == "-", "0"))
  keyed <- which(!vapply(dimensions, function(each) is.null(each$keys), logical(1)))
  if (length(keyed) == 0L) {
    return(as_values(cells))
  }
  sizes <- cube_sizes(dimensions, input)
  across <- prod(sizes[-keyed])
  if (length(cells) %% (length(keyed) + across) != 0 || !grepl(";\\s*$", text)) {
    abort_damaged(input, "a row of DATA is not whole")
  }
  rows <- matrix(cells, length(keyed) + across)
  position <- 0
  for (i in seq_along(keyed)) {
    each <- dimensions[[keyed[[i]]]]
    known <- if (identical(each$keys, "CODES")) each$codes else each$labels
    position <- position * length(each$labels) + match(rows[i, ], known) - 1
  }
  if (anyNA(position) || anyDuplicated(position)) {
    abort_damaged(input, "a row of DATA has labels that are unknown or repeated")
  }
  values <- rep("0", prod(sizes))
  values[outer(seq_len(across), position * across, "+")] <- rows[-seq_along(keyed), ]
  as_values(values)
}
