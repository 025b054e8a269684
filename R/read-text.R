# Second stage for text: from lines to cells. A "grid" has `cells`, a list of columns, and `row`,
# the number of each row in the file. A column of text is a factor, so that each distinct label is
# looked at once; in a large file a column may be numeric.

# A larger file has its layout found on this many bytes, and the rest read in one pass.
head_bytes <- 2^17

row_name_pattern <- "^(\"[0-9]+\"|1)[^0-9]"

# As distinct_rows(), for one column. Strings that differ only in their encoding stay apart.
distinct_cells <- function(cells) {
  cpp_distinct_rows(list(cells), length(cells))
}

# `decode` is applied to the distinct cells.
as_cells <- function(values, decode = identity) {
  if (is.factor(values)) {
    return(values)
  }
  found <- distinct_cells(values)
  distinct <- values[found$first]
  text <- if (is.double(distinct)) sprintf("%.15g", distinct) else as.character(distinct)
  text[is.na(distinct)] <- ""
  relabel(found$id, tidy_cells(decode(text)))
}

# Each accent that macOS stores apart, the letters that take it, and those letters with it.
loose_accents <- list(
  c("\u0300", "aeiou", "\u00e0\u00e8\u00ec\u00f2\u00f9"),
  c("\u0301", "aeiouy", "\u00e1\u00e9\u00ed\u00f3\u00fa\u00fd"),
  c("\u0302", "aeiou", "\u00e2\u00ea\u00ee\u00f4\u00fb"),
  c("\u0303", "ano", "\u00e3\u00f1\u00f5"),
  c("\u0308", "aeiou", "\u00e4\u00eb\u00ef\u00f6\u00fc"),
  c("\u030a", "a", "\u00e5"),
  c("\u0327", "c", "\u00e7")
)

# One spelling for text that looks the same, so that it makes one key.
tidy_cells <- function(text) {
  foreign <- grep("[^ -~]", text, perl = TRUE, useBytes = TRUE)
  tidy <- gsub(unprinted_characters, "", text[foreign], perl = TRUE)
  tidy <- chartr(intToUtf8(c(0x2019, 0xff0e, 0xff10:0xff19)), "'.0123456789", tidy)
  for (accent in if (any(grepl("\\p{M}", tidy, perl = TRUE))) loose_accents) {
    letters <- strsplit(paste0(accent[-1L], toupper(accent[-1L])), "")
    tidy <- rewrite(tidy, stats::setNames(letters[[2]], paste0(letters[[1]], accent[[1]])))
  }
  text[foreign] <- gsub("[\\h\\v]+", " ", tidy, perl = TRUE)
  gsub("^ +| +$", "", text, perl = TRUE)
}

# A factor of `labels[index]`. Equal labels become one level.
relabel <- function(index, labels) {
  levels <- unique(labels)
  codes <- if (length(levels) < length(labels)) match(labels, levels)[index] else index
  attributes(codes) <- list(levels = levels, class = "factor")
  codes
}

# fread() leaves the doubled quotes of a quoted cell as they are.
undouble_quotes <- function(text) {
  gsub("\"\"", "\"", text, fixed = TRUE)
}

# Of a large file only the head is read, unless `whole`; the grid then has the `path` of the rest.
text_grid <- function(path, job, whole = FALSE) {
  bytes <- first_bytes(path, head_bytes)
  large <- file.size(path) > head_bytes
  if (large && !any(bytes %in% as.raw(c(10L, 13L)))) {
    abort_file(job, "limit", "has a line of over {head_bytes} bytes, which is the limit.")
  }
  wide <- is_wide_encoding(job$encoding %||% marked_encoding(bytes))
  whole <- any(whole, !large, wide, !is.null(job$rows), sum(bytes == as.raw(10L)) < 30L)
  if (whole && file.size(path) > 1e9) {
    abort_file(job, "limit", "is over 1 GB, which only a regular table, not in UTF-16, may be.")
  }
  grid <- split_lines(decode_lines(if (whole) first_bytes(path, Inf) else bytes, job, whole), job)
  grid$path <- if (!whole) path
  grid
}

split_lines <- function(lines, job) {
  row <- seq_along(lines)
  declared <- regmatches(lines[[1]], regexec("^\"?sep ?= ?(.)\"?\\W*$", lines[[1]]))[[1]][-1L]
  lines[seq_along(declared)] <- ""
  if (!is.null(job$rows)) {
    row <- row[row %in% job$rows]
  }
  records <- join_quoted_lines(unquote_lines(lines[row]), row)
  job$separator <- job$sep %||% c(declared, guess_separator(records$text))[[1]]
  aligned <- job$separator == " "
  text <- if (aligned) aligned_to_tabs(records, job) else records$text
  cells <- parse_records(text, if (aligned) "\t" else job$separator, job)
  list(cells = cells, row = records$row)
}

# A spreadsheet that had each line in one cell saves it in quotes.
unquote_lines <- function(lines) {
  filled <- lines[nzchar(lines)]
  if (!all(grepl("^\"([^\"]|\"\")*+\"$", utils::head(filled, 100L), perl = TRUE))) {
    return(lines)
  }
  undouble_quotes(gsub("^\"|\"$", "", lines))
}

count_of <- function(character, text) {
  nchar(text, "bytes") - nchar(gsub(character, "", text, fixed = TRUE), "bytes")
}

# A quoted cell may run over several lines. A quote that opens no such cell is a stray, and goes.
join_quoted_lines <- function(text, row) {
  odd <- which(count_of("\"", text) %% 2L == 1L)
  opens <- grepl("(^|[,;\t|])\"[^\"]*(\"\"[^\"]*)*$", text[odd], perl = TRUE)
  numeric <- cumsum(grepl("[,;\t|]\"?[0-9.]+\"?([,;\t|]|$)", text, perl = TRUE))
  keep <- rep(TRUE, length(text))
  i <- 1L
  while (i <= length(odd)) {
    from <- odd[[i]]
    to <- from
    # The line that closes one cell may open the next, and so have an even number of quotes.
    if (opens[[i]] && i < length(odd) && numeric[[odd[[i + 1L]] - 1L]] == numeric[[from]]) {
      i <- i + 1L
      to <- odd[[i]]
      keep[(from + 1L):to] <- FALSE
    }
    joined <- paste(text[from:to], collapse = " ")
    text[[from]] <- if (to > from) joined else sub("\"([^\"]*)$", "\\1", joined)
    i <- i + 1L
  }
  list(text = text[keep], row = row[keep])
}

commonest <- function(values) {
  distinct <- unique(values)
  distinct[which.max(tabulate(match(values, distinct)))]
}

# The separator that cuts most lines into cells of which one is a number.
guess_separator <- function(lines) {
  lines <- utils::head(grep("[0-9]", lines, value = TRUE), 500L)
  lines <- if (length(lines) > 1L) lines[-1L] else lines
  bare <- gsub("\"[^\"]*\"", "0", lines)
  separators <- c("\t", ";", "|", ",")
  scores <- vapply(separators, function(sep) {
    cell <- sprintf("[-+(]?[0-9.:][^%1$s[:alpha:]]*[[:alpha:]]{0,3}[-+0-9]*|NA", sep)
    sum(grepl(sprintf("[%1$s] *(%2$s) *([%1$s]|$)|^[0-9]+[%1$s]", sep, cell), bare, perl = TRUE))
  }, numeric(1))
  spaced <- grepl("\\S +[-0-9.,]*[0-9.] *$", bare, perl = TRUE)
  # Commas that stand only within numbers, under a line with none, are marks of those numbers.
  within <- spaced & grepl("[0-9],[0-9]", bare) & !grepl("[^0-9],|,[^0-9]", bare)
  if (sum(within) >= 0.8 * scores[[","]] && any(grepl("[0-9+]  +[0-9]|[0-9] [0-9]+,", bare))) {
    scores[[","]] <- 0
  }
  if (max(scores) <= 0.3 * sum(spaced)) {
    return(if (any(spaced)) " " else ",")
  }
  separators[scores >= 0.5 * max(scores)][[1]]
}

# "Death rates per 1,000" may have as many words as the table has columns, and pass for a row. Such
# lines are prose, and stand above the header that names the age.
titles_with_numbers <- function(lines) {
  top <- utils::head(lines, 20L)
  header <- Position(function(words) {
    "age" %in% column_role(words) && !any(is_bare_number(words))
  }, strsplit(top, "\\s+"), nomatch = 0L)
  which(seq_along(top) < header & grepl("[[:alpha:]] [[:alpha:]]+ [0-9]", top))
}

# Columns aligned with spaces, as lines with tabs. Titles and notes stay whole.
aligned_to_tabs <- function(records, job) {
  lines <- trimws(records$text)
  valued <- grepl("\\s([-(]?[0-9][0-9.,eE+-]*[*)]?|[-.:]+|NA)$", lines, perl = TRUE)
  titled <- seq_along(lines) %in% titles_with_numbers(lines)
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
      job, "layout", "is aligned with spaces, but line {records$row[[ragged[[1]]]]} does not have
      the {usual[[way]] + 1L} cells of the others: {few(lines[[ragged[[1]]]])}.",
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

# fread() reports what it skips in warnings, and must be left to finish after one.
quiet_fread <- function(...) {
  warned <- FALSE
  table <- withCallingHandlers(
    data.table::fread(
      ..., header = FALSE, data.table = FALSE, showProgress = FALSE, verbose = FALSE,
      integer64 = "double", logical01 = FALSE, stringsAsFactors = FALSE, nThread = thread_count()
    ),
    warning = function(condition) {
      warned <<- TRUE
      invokeRestart("muffleWarning")
    }
  )
  list(table = table, warned = warned)
}

# Titles and notes break the rules of quoting, which fread() then guesses at. So it gets regular
# lines, with tabs between the cells, and the quotes come off afterwards.
parse_records <- function(text, sep, job) {
  if (length(text) == 0L) {
    abort_file(job, "empty", "has nothing in the {.arg rows} that were asked for.")
  }
  quoted <- sprintf("(?<![^%1$s]) *\"(?:[^\"]++|\"\")*+\" *(?![^%1$s])(*SKIP)(*FAIL)|[%1$s]", sep)
  text <- chartr("\t\001", " \t", gsub(quoted, "\001", text, perl = TRUE))
  fields <- count_of("\t", text) + 1L
  width <- max(fields, 2L)
  check_shape(length(text), width, job)
  # write.table() leaves the header one cell short where it writes row names.
  if (fields[[1]] == width - 1L && grepl(row_name_pattern, text[2L])) {
    text[[1]] <- paste0("\t", text[[1]])
    fields[[1]] <- width
  }
  lines <- paste0("x\t", text, strrep("\t", width - fields), "\n", collapse = "")
  read <- or_damaged(quiet_fread(
    text = lines, sep = "\t", quote = "", colClasses = "character", na.strings = "",
    encoding = "UTF-8"
  ), job)
  if (!identical(dim(read$table), c(length(text), width + 1L))) {
    abort_file(job, "layout", "cannot be cut into cells.", i = "Give its separator as {.arg sep}.")
  }
  unquote <- function(cells) undouble_quotes(sub("^\"(.*)\"$", "\\1", cells, perl = TRUE))
  lapply(unname(as.list(read$table))[-1L], as_cells, unquote)
}
