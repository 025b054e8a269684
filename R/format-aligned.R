# Text whose columns are aligned with spaces.

# "Death rates per 1,000" may have as many words as the table has columns, and pass for a row. Such
# lines are prose, and stand above the header: the first line with no number, over two with values.
titles_with_numbers <- function(lines, valued) {
  top <- utils::head(which(nzchar(lines)), 20L)
  wordy <- grepl("\\s", lines[top]) & !grepl("(^|\\s)[-+]?[0-9.,]+(\\s|$)", lines[top])
  header <- top[which(wordy & valued[top][seq_along(top) + 1L] & valued[top][seq_along(top) + 2L])]
  top[top < c(header, 0L)[[1]] & grepl("[[:alpha:]] [[:alpha:]]+ [0-9]", lines[top])]
}

# Columns aligned with spaces, as lines with tabs. Titles and notes stay whole.
aligned_to_tabs <- function(records, input) {
  lines <- trimws(records$text)
  valued <- grepl("\\s([-(]?[0-9][0-9.,eE+-]*[*)]?|[-.:]+|NA)$", lines, perl = TRUE)
  titled <- seq_along(lines) %in% titles_with_numbers(lines, valued)
  valued <- valued & !titled
  ways <- lapply(c("\\s+", "\\s{2,}|\t"), function(gap) {
    gsub(paste0("\"[^\"]*\"(*SKIP)(*FAIL)|", gap), "\t", lines, perl = TRUE)
  })
  counts <- lapply(ways, count_of, character = "\t")
  usual <- vapply(counts, function(count) c(commonest(count[valued]), 0L)[[1]], integer(1))
  regular <- Map(function(count, usual) valued & count == usual & usual > 0L, counts, usual)
  # Wide gaps serve where labels hold spaces, which shows in ragged lines or a header that misfits.
  way <- which.max(mapply(function(count, usual, regular) {
    header <- utils::tail(which(nzchar(lines) & cumsum(regular) == 0L), 1L)
    sum(regular) + sum(count[header] == usual)
  }, counts, usual, regular))
  first <- c(which(regular[[way]]), length(lines) + 1L)[[1]]
  inside <- seq_along(lines) > first
  numbers <- grepl("^\\S+(\\s+[-0-9.,+]+)+$|[0-9]\\.[0-9]+$", lines, perl = TRUE)
  ragged <- which(counts[[way]] != usual[[way]] & numbers & (inside | grepl("^[0-9]", lines)))
  ragged <- ragged[!grepl("^[[:alpha:]]", lines[ragged]) | ragged < max(0L, which(regular[[way]]))]
  if (length(ragged) > 0L) {
    abort_file(
      input$name, "layout", "is aligned with spaces, but line {records$row[[ragged[[1]]]]} does not
      have the {usual[[way]] + 1L} cells of the others: {few(lines[[ragged[[1]]]])}.",
      i = "Mark an empty cell with a dot, or give the separator with {.arg sep}."
    )
  }
  text <- gsub("[\t\"]", " ", lines)
  for (each in c(3L - way, way)) {
    fits <- counts[[each]] == usual[[way]] & !titled
    text[fits] <- ways[[each]][fits]
  }
  # Above the data only the last line is a header: a title may have as many words by chance.
  above <- which(!inside & !regular[[way]] & nzchar(lines))
  header <- utils::tail(above, 1L)
  titles <- setdiff(above, header)
  text[titles] <- gsub("[\t\"]", " ", lines[titles])
  short <- header[counts[[1]][header] == usual[[way]] - 1L & grepl(row_name_pattern, lines[first])]
  text[short] <- paste0("\t", ways[[1]][short])
  text
}
