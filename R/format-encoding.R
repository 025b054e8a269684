# From bytes to lines of UTF-8.

byte_order_marks <- c(
  "UTF-8" = "efbbbf", "UTF-32LE" = "fffe0000", "UTF-32BE" = "0000feff", "UTF-16LE" = "fffe",
  "UTF-16BE" = "feff"
)

# The encoding that the bytes themselves show, or NULL.
marked_encoding <- function(bytes) {
  marked <- startsWith(paste(utils::head(bytes, 4L), collapse = ""), byte_order_marks)
  if (any(marked)) {
    return(names(byte_order_marks)[marked][[1]])
  }
  zeros <- which(utils::head(bytes, 2000L) == as.raw(0L))
  if (length(zeros) > min(length(bytes), 2000L) / 4) {
    if (mean(zeros %% 2L) < 0.5) "UTF-16LE" else "UTF-16BE"
  }
}

is_wide_encoding <- function(encoding) {
  isTRUE(grepl("^(UTF-?(16|32)|UCS)", toupper(encoding)))
}

# The lines as `text`, with their `encoding` and `notes`. With `whole = FALSE` the bytes may end
# within a line, which is left off.
decode_lines <- function(bytes, input, whole = TRUE) {
  encoding <- input$encoding %||% marked_encoding(bytes)
  wide <- is_wide_encoding(encoding)
  if (wide) {
    text <- or_damaged(iconv(list(bytes), encoding, "UTF-8", sub = "?"), input)
  } else {
    zeros <- grepRaw(as.raw(0L), bytes, fixed = TRUE)
    if (length(zeros) > 0L && any(bytes[zeros:length(bytes)] != as.raw(0L))) {
      abort_format(input, "a binary file (it holds NUL bytes)")
    }
    text <- or_damaged(rawToChar(bytes), input)
  }
  text <- gsub("\r\n?", "\n", text, perl = TRUE, useBytes = TRUE)
  lines <- strsplit(text, "\n", fixed = TRUE, useBytes = TRUE)[[1]]
  decoded <- decode_text(if (whole) lines else lines[-length(lines)], if (!wide) encoding)
  decoded$text <- gsub(unprinted_characters, "", decoded$text, perl = TRUE)
  # A table that was copied from a page of Markdown keeps the fence around it.
  decoded$text[startsWith(decoded$text, "```")] <- ""
  if (!any(grepl("\\S", decoded$text, perl = TRUE))) {
    abort_file(input$name, "empty", "is empty.")
  }
  if (wide) replace(decoded, "encoding", encoding) else decoded
}

# Text that is not valid UTF-8 is taken to be in a code page, line by line, since files get joined.
decode_text <- function(text, encoding = NULL) {
  if (!is.null(encoding) && encoding != "UTF-8") {
    return(list(text = iconv(text, encoding, "UTF-8", sub = "?"), encoding = encoding))
  }
  legacy <- !validUTF8(text)
  if (!any(legacy)) {
    Encoding(text) <- "UTF-8"
    return(list(text = text, encoding = "UTF-8"))
  }
  page <- guess_code_page(text[legacy])
  mixed <- page == "CP1252" &&
    any(grepl("[\\xc2-\\xf4]", text[!legacy], perl = TRUE, useBytes = TRUE))
  if (mixed) {
    text[legacy] <- mend_stray_bytes(text[legacy])
    Encoding(text) <- "UTF-8"
  } else {
    text <- iconv(text, page, "UTF-8", sub = "?")
  }
  name <- sub("^CP(?=125)", "Windows-", page, perl = TRUE)
  list(
    text = text, encoding = if (mixed) "UTF-8" else page,
    notes = paste0("The text is not UTF-8 and was read as ", name, " (`encoding` overrides).")
  )
}

# For each code page, words for age, year and sex that come out right only in it. On a tie the
# first counts.
code_page_words <- c(
  CP1252 = "a\u00f1o A\u00f1o \u00e2ge \u00c2ge nn\u00e9e \u00e4nn \u00e5lder",
  CP1250 = "v\u011bk V\u011bk \u0142e\u0107 \u0119\u017ccz N\u0151k \u00e2rst\u0103",
  CP1251 = paste(
    "\u043e\u0437\u0440\u0430\u0441\u0442 \u043b\u0435\u0442",
    "\u0433\u043e\u0434 \u0435\u043d\u0449 \u0443\u0436\u0447"
  ),
  CP1253 = "\u03bb\u03b9\u03ba\u03af \u039b\u0399\u039a\u0399 \u03b5\u03c4\u03ce\u03bd",
  CP1254 = "Ya\u015f ya\u015f ad\u0131n Y\u0131l",
  CP1257 = "m\u017eius \u012brie\u0161",
  CP932 = "\u5e74\u9f62 \u6b73 \u7dcf\u6570 \u4eba\u53e3",
  GB18030 = "\u5e74\u9f84 \u5c81 \u5408\u8ba1 \u4eba\u53e3",
  CP950 = "\u5e74\u9f61 \u6b72 \u7e3d\u8a08 \u4eba\u53e3",
  CP949 = "\uc5f0\ub839 \ub098\uc774 \ub0a8\uc790 \uc5ec\uc790 \uc778\uad6c 0\uc138 4\uc138",
  CP850 = "a\u00f1o A\u00f1o \u00e2ge nn\u00e9e \u00e4nn",
  MACINTOSH = "a\u00f1o A\u00f1o \u00e2ge nn\u00e9e \u00e4nn"
)

guess_code_page <- function(text) {
  text <- paste(utils::head(text, 300L), collapse = " ")
  scores <- vapply(names(code_page_words), function(page) {
    decoded <- tryCatch(iconv(text, page, "UTF-8", sub = "?"), error = function(condition) "")
    words <- strsplit(code_page_words[[page]], " ", fixed = TRUE)[[1]]
    sum(vapply(words, grepl, NA, decoded, fixed = TRUE, useBytes = TRUE))
  }, numeric(1))
  if (max(scores) > 0) names(which.max(scores)) else code_page_by_bytes(text)
}

# Western text has no long runs of bytes above 127, or of the pairs that Japanese is written in. Of
# the others, Korean keeps to Hangul, and Cyrillic words have no capital after a small letter.
code_page_by_bytes <- function(text) {
  has <- function(pattern) grepl(pattern, text, perl = TRUE, useBytes = TRUE)
  valid <- function(page) !is.na(tryCatch(iconv(text, page, "UTF-8"), error = function(error) NA))
  if (!has("[\\x80-\\xff]{4}|(?:[\\x81-\\x9f][\\x40-\\xfc]){3}")) {
    return("CP1252")
  }
  fits <- c(
    CP949 = valid("EUC-KR") && !has("^(?:[\\x01-\\x7f]|[\\xa1-\\xc8].)*+[\\xc9-\\xff]"),
    CP1251 = has("[\\xc0-\\xff]{4}") && !has("[\\xe0-\\xff][\\xc0-\\xdf]"),
    GB18030 = valid("GB2312"), CP932 = valid("CP932"), CP1252 = TRUE
  )
  names(which.max(fits))
}

# In a file that is otherwise UTF-8, only the bytes at fault are Windows-1252.
mend_stray_bytes <- function(text) {
  bytes <- as.raw(128:255)
  letters <- iconv(as.list(bytes), "CP1252", "UTF-8", sub = "?")
  rewrite(
    iconv(text, "UTF-8", "UTF-8", sub = "byte"), stats::setNames(letters, paste0("<", bytes, ">"))
  )
}
