# Made-up numbers for the reader's tests.
typed_rates <- c(20, 80, 110, 90, 40, 10, 1)
typed_tfr <- 1.755
typed_ages <- paste0(seq(15, 45, 5), "-", seq(19, 49, 5))
decades <- c(paste0(seq(0, 60, 10), "-", seq(9, 69, 10)), "70+")
men <- c(800, 700, 650, 600, 500, 400, 250, 100)
women <- men + 10

sums_by <- function(x, key) c(tapply(x$population, x[[key]], sum))

text_file <- function(..., extension = ".csv", eol = "\n", encoding = "UTF-8") {
  path <- tempfile(fileext = extension)
  text <- paste0(paste(enc2utf8(c(...)), collapse = eol), eol)
  writeBin(iconv(text, "UTF-8", encoding, toRaw = TRUE)[[1]], path)
  path
}

# One line of the values in `...`.
line_of <- function(..., sep = ",") {
  paste(c(...), collapse = sep)
}

# A line for each row of the columns in `...`.
rows_of <- function(...) {
  paste(..., sep = ",")
}

rates_file <- function(...) {
  text_file("age,asfr", paste(typed_ages, typed_rates / 1000, sep = ","), ...)
}

# Reads without the message. A warning is a failure.
read_quietly <- function(reader, file, ...) {
  withCallingHandlers(
    suppressMessages(reader(file, ...)),
    warning = function(condition) stop("unexpected warning: ", conditionMessage(condition))
  )
}

asfr_from <- function(...) read_quietly(read_asfr, text_file(...))
population_from <- function(...) read_quietly(read_population, text_file(...))
mortality_from <- function(...) read_quietly(read_mortality, text_file(...))

reading_message <- function(code) {
  gsub("\\s+", " ", paste(testthat::capture_messages(code), collapse = " "))
}

# `x` has exactly these `keys`, and its schedules, in order, these `sums`: TFRs, or total counts.
expect_schedules <- function(x, sums, keys = character()) {
  testthat::expect_setequal(names(x)[seq_len(match("age", names(x)) - 1L)], keys)
  values <- if ("asfr" %in% names(x)) x$asfr * x$width else x[[match("width", names(x)) + 1L]]
  group <- do.call(paste, c(list(character(nrow(x))), x[keys]))
  testthat::expect_equal(as.vector(rowsum(values, group, reorder = FALSE)), sums)
}

# A random table of rates or counts, saved in a random layout: its `file`, `reader` and `truth`.
random_layout <- function() {
  pick <- function(...) list(...)[[sample.int(...length(), 1L)]]
  fertility <- pick(TRUE, FALSE)
  step <- pick(1, 5)
  age <- if (fertility) seq(15, 49, step) else seq(0, 85, step)
  truth <- expand.grid(
    age = age, year = sample(1950:2030, pick(1, 2, 4)),
    region = sample(c("North", "S\u00fcd", "C\u00f4te d'Or", "Isles, outer"), pick(1, 3)),
    stringsAsFactors = FALSE
  )
  size <- if (fertility) c(12, 250) else c(3000, 4e6)
  printed <- round(stats::runif(nrow(truth), size[[1]], size[[2]]), if (fertility) 1L else 0L)
  truth$value <- printed / if (fertility) 1000 else 1
  sep <- pick(",", ";", "\t", "|")
  marks <- if (sep == ",") {
    pick(c(".", ""), c(".", ","))
  } else {
    pick(c(".", ""), c(",", "."), c(",", " "))
  }
  cell <- formatC(
    printed, format = "f", digits = as.integer(fertility), decimal.mark = marks[[1]],
    big.mark = marks[[2]]
  )
  cell <- paste0(cell, ifelse(stats::runif(length(cell)) < pick(0, 0.1), " p", ""))
  label <- if (step == 1) {
    sprintf(pick("%d", "Y%d", "%d years", "%d ans"), truth$age)
  } else {
    sprintf(
      pick("%d-%d", "Y%d-%d", "%d to %d years", "De %d a %d a\u00f1os"), truth$age, truth$age + 4
    )
  }
  names <- pick(
    c("Region", "Year", "Age"), c("REGION", "JAHR", "ALTER"), c("region", "ann\u00e9e", "\u00e2ge")
  )
  cells <- spread_cells(cbind(truth$region, truth$year, label), cell, names, pick(0L, 2L, 3L))
  quoted <- pick(TRUE, FALSE) | grepl(sep, cells, fixed = TRUE)
  cells[quoted] <- paste0("\"", cells[quoted], "\"")
  lines <- apply(cells, 1L, paste, collapse = sep)
  file <- text_file(
    pick(NULL, "Table 3", c("Table 3. By age, all regions", "")), lines[[1]],
    pick(lines[-1L], sample(lines[-1L])), pick(NULL, c("", "Source: made up, 2031")),
    eol = pick("\n", "\r\n", "\r"), encoding = pick("UTF-8", "CP1252", "UTF-16LE", "UTF-16")
  )
  list(file = file, reader = if (fertility) read_asfr else read_population, truth = truth)
}

# A matrix with a header, and column `across` of `labels` spread over it (none if 0).
spread_cells <- function(labels, cell, names, across) {
  if (across == 0L) {
    return(rbind(c(names, "Value"), cbind(labels, cell)))
  }
  row <- paste(labels[, 1L], labels[, 5L - across])
  wide <- tapply(
    cell, list(factor(row, unique(row)), factor(labels[, across], unique(labels[, across]))), c
  )
  stubs <- labels[!duplicated(row), -across, drop = FALSE]
  rbind(c(names[-across], colnames(wide)), cbind(stubs, wide))
}

round_trips <- function(layout) {
  read <- read_quietly(layout$reader, layout$file)
  id <- function(x) paste(x$region, x$year, x$age)
  nrow(read) == nrow(layout$truth) &&
    isTRUE(all.equal(read[[ncol(read)]][match(id(layout$truth), id(read))], layout$truth$value))
}

# A copy of a file with bytes changed, cut out, repeated or put in.
damaged_copy <- function(file) {
  bytes <- readBin(file, "raw", file.size(file))
  for (i in seq_len(sample.int(4L, 1L))) {
    at <- sample.int(length(bytes), 1L)
    span <- at:min(length(bytes), at + sample.int(60L, 1L))
    bytes <- switch(sample.int(5L, 1L),
      replace(bytes, at, as.raw(sample.int(256L, 1L) - 1L)),
      c(bytes[-span], bytes[[1]]),
      append(bytes, bytes[span], at),
      append(bytes, sample(charToRaw("\"\",;\t\n\n{}-.+ 019"), 1L), at),
      bytes[seq_len(at)]
    )
  }
  path <- tempfile(fileext = ".csv")
  writeBin(bytes, path)
  path
}

# "result", "refusal", or the text of any other error or warning.
reading_outcome <- function(reader, file) {
  tryCatch(
    withCallingHandlers(
      if (is.data.frame(suppressMessages(reader(file)))) "result",
      fertilis_warning = function(condition) invokeRestart("muffleWarning")
    ),
    fertilis_error = function(condition) "refusal",
    error = conditionMessage, warning = conditionMessage
  )
}
