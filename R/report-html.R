# The pieces of a report, as HTML. Every piece of text passes through escaped().

element <- function(name, content, attributes = "") {
  paste0("<", name, attributes, ">", content, "</", name, ">", recycle0 = TRUE)
}

valid_text <- function(text) {
  iconv(replace(as_utf8(text), is.na(text), "NA"), "UTF-8", "UTF-8", sub = "?")
}

# A backtick could end the block that holds a report in a knitted document.
escaped <- function(text) {
  text <- gsub("[\001-\010\013\014\016-\037]", " ", valid_text(text))
  entities <- c("&" = "&amp;", "<" = "&lt;", ">" = "&gt;", "\"" = "&quot;", "`" = "&#96;")
  for (mark in names(entities)) {
    text <- gsub(mark, entities[[mark]], text, fixed = TRUE)
  }
  text
}

paragraph <- function(...) {
  sentences <- c(...)
  if (length(sentences) > 0L) element("p", escaped(paste(sentences, collapse = " ")))
}

bullet_list <- function(items) {
  if (length(items) > 0L) c("<ul>", element("li", escaped(items)), "</ul>")
}

# `figures` is a list of c(value, what it is).
key_figures <- function(report, figures) {
  figures <- utils::head(Filter(function(figure) length(figure) == 2L, figures), 4L)
  values <- escaped(vapply(figures, `[[`, character(1), 1L))
  labels <- escaped(vapply(figures, `[[`, character(1), 2L))
  items <- element("li", paste(element("strong", values), labels))
  c("<ul class=\"figures\">", items, "</ul>")
}

base64 <- function(bytes) {
  padding <- -length(bytes) %% 3L
  triples <- colSums(matrix(as.integer(c(bytes, raw(padding))), 3L) * c(65536, 256, 1))
  sixes <- rbind(triples %/% 262144, triples %/% 4096 %% 64, triples %/% 64 %% 64, triples %% 64)
  digits <- charToRaw(paste(c(LETTERS, letters, 0:9, "+", "/"), collapse = ""))[sixes + 1]
  digits[length(digits) + 1L - seq_len(padding)] <- charToRaw("=")
  rawToChar(digits)
}

# Draws the chart that `code` makes. Its title and notes become text, which can wrap on a phone.
report_chart <- function(report, title, code, height = 3.4, note = NULL, noted = FALSE) {
  drawing <- run_code(report, code, noted)
  labels <- drawing$labels
  crowded <- grepl("^(The first|[0-9,]+ populations)", labels$subtitle)
  note <- c(if (isTRUE(crowded)) paste0(labels$subtitle, "."), labels$caption, note)
  file <- tempfile(fileext = ".png")
  on.exit(unlink(file))
  drawing <- drawing + ggplot2::labs(title = NULL, subtitle = NULL, caption = NULL) +
    ggplot2::theme(axis.text = ggplot2::element_text(size = 9.5, colour = "grey15"))
  suppressMessages(ggplot2::ggsave(file, drawing, width = 5.8, height = height, dpi = 220))
  image <- paste0(
    "<img alt=\"", escaped(paste("Chart:", uncapitalised(title))), "\" width=\"580\" ",
    "src=\"data:image/png;base64,", base64(readBin(file, "raw", file.size(file))), "\">",
    # Pandoc would repeat the description under an image that has its paragraph to itself.
    if (report$format == "word") "&#8203;"
  )
  exhibit(report, "Figure", title, element("p", image), note)
}

exhibit <- function(report, kind, title, content, note) {
  report$counts[[kind]] <- report$counts[[kind]] + 1L
  c(
    paste0("<div class=\"exhibit ", tolower(kind), "\">"),
    element("h3", escaped(paste0(kind, " ", report$counts[[kind]], ". ", title))), content,
    if (length(note) > 0L) element("p", escaped(paste(note, collapse = " ")), " class=\"note\""),
    "</div>"
  )
}

most_table_rows <- 120L

# The `keys` of `table` and the measures in `words`. `rows` are shown; the download has all.
report_table <- function(report, title, table, keys, words, rows = seq_len(nrow(table))) {
  table <- plain_table(table)
  words <- words[names(words) %in% names(table)]
  keys <- Filter(function(key) varies(table, key) || key %in% c("year", "cohort"), keys)
  headings <- c(capitalised(key_words(keys)), vapply(words, `[[`, character(1), "label"))
  labels <- lapply(table[keys], key_label)
  rows <- utils::head(rows, most_table_rows)
  cells <- c(
    lapply(labels, `[`, rows),
    Map(function(values, words) format_measure(values[rows], words), table[names(words)], words)
  )
  part <- paste("The table shows", length(rows), "of", with_commas(nrow(table)), "rows.")
  content <- c(
    html_table(headings, cells, length(keys), report$format),
    if (report$format == "html") download_link(report, headings, labels, table, words)
  )
  exhibit(report, "Table", title, content, if (length(rows) < nrow(table)) part)
}

html_table <- function(headings, cells, key_count, format) {
  is_key <- seq_along(headings) <= key_count
  sides <- ifelse(is_key, " align=\"left\"", " align=\"right\"")
  columns <- Map(function(text, side) element("td", escaped(text), side), cells, sides)
  c(
    sprintf("<div class=\"rows%s\"><table>", if (length(cells[[1]]) > 30L) " long" else ""),
    if (format == "word") column_widths(headings, cells),
    element("thead", element("tr", paste(element("th", escaped(headings), sides), collapse = ""))),
    "<tbody>", element("tr", do.call(paste0, unname(columns))), "</tbody></table></div>"
  )
}

# Word does not size columns by their content, and breaks a number that does not fit.
column_widths <- function(headings, cells) {
  longest <- function(text, words) max(nchar(c(text, words), "width", TRUE), 0, na.rm = TRUE)
  room <- 3 + pmin(14, mapply(longest, cells, strsplit(headings, " ", fixed = TRUE)))
  widths <- sprintf("<col style=\"width: %d%%\">", as.integer(round(100 * room / sum(room))))
  element("colgroup", paste(widths, collapse = ""))
}

download_link <- function(report, headings, labels, table, words) {
  numbers <- Map(function(values, words) {
    ifelse(is.finite(values), sprintf("%.10g", words$times * values), "")
  }, table[names(words)], words)
  columns <- c(lapply(labels, spreadsheet_text), numbers)
  lines <- c(
    paste(spreadsheet_text(headings), collapse = ","), do.call(paste, c(unname(columns), sep = ","))
  )
  # The mark at the start tells Excel that the file is UTF-8.
  bytes <- c(as.raw(c(0xef, 0xbb, 0xbf)), charToRaw(paste0(lines, "\r\n", collapse = "")))
  name <- paste0("table-", report$counts[["Table"]] + 1L, ".csv")
  link <- paste0(" download=\"", name, "\" href=\"data:text/csv;base64,", base64(bytes), "\"")
  element("p", element("a", "Download the whole table (CSV)", link), " class=\"download\"")
}

# A spreadsheet would run text that starts like a formula, and turn "10-14" into a date or "007"
# into 7. An apostrophe in front keeps each as text.
spreadsheet_text <- function(text) {
  text <- valid_text(text)
  changed <- "^\\s*[-=+@]|^[\t\r]|^0[0-9]+$|^[0-9]{1,2}[-/][0-9]{1,2}$"
  risky <- grepl(changed, text) & !grepl("^-[0-9.]+$", text)
  paste0("\"", ifelse(risky, "'", ""), gsub("\"", "\"\"", text, fixed = TRUE), "\"")
}
