skip_without_pandoc <- function() {
  testthat::skip_if_not_installed("rmarkdown")
  testthat::skip_if_not(rmarkdown::pandoc_available("2.0"), "pandoc is not installed")
}

# The page that `write(file)` makes, as one string.
written_page <- function(write) {
  file <- withr::local_tempfile(fileext = ".html")
  suppressMessages(write(file))
  paste(readLines(file, encoding = "UTF-8"), collapse = "\n")
}

all_matches <- function(page, pattern) {
  regmatches(page, gregexpr(paste0("(?s)", pattern), page, perl = TRUE))[[1]]
}

as_read <- function(html) {
  text <- gsub("<[^>]*>", "", html)
  entities <- c("&lt;" = "<", "&gt;" = ">", "&quot;" = "\"", "&#96;" = "`", "&amp;" = "&")
  for (entity in names(entities)) {
    text <- gsub(entity, entities[[entity]], text, fixed = TRUE)
  }
  text
}

# What a reader sees in each element of one kind.
texts_of <- function(page, name) {
  as_read(all_matches(page, sprintf("<%1$s( [^>]*)?>.*?</%1$s>", name)))
}

# The text of each row of the page's tables, with cells joined by "|".
table_rows <- function(page) {
  as_read(gsub("</t[dh]>", "|", all_matches(page, "<tr>.*?</tr>")))
}

# The page's downloads, as read.csv() opens them.
downloads <- function(page) {
  testthat::skip_if_not_installed("jsonlite")
  lapply(all_matches(page, "(?<=text/csv;base64,)[^\"]*"), function(code) {
    text <- rawToChar(jsonlite::base64_dec(code)[-(1:3)])
    Encoding(text) <- "UTF-8"
    utils::read.csv(text = text, check.names = FALSE, encoding = "UTF-8")
  })
}

expect_says <- function(page, text, element = "li") {
  testthat::expect_match(texts_of(page, element), text, fixed = TRUE, all = FALSE)
}

# Runs the code that a page shows, with the user's own `objects`, and returns what it made.
rerun <- function(page, objects) {
  made <- list2env(objects, parent = globalenv())
  suppressWarnings(suppressMessages(eval(parse(text = texts_of(page, "pre")), made)))
  made
}

# Five-year rates that add up to `tfr`, with a mean age of 29.5 and a peak at 25-29.
rates_of <- function(tfr, ...) {
  rows <- data.frame(..., tfr)
  shares <- data.frame(age = seq(15, 45, 5), share = c(5, 20, 32, 23, 14, 5, 1) / 100)
  rates <- merge(shares, rows)
  rates$asfr <- rates$tfr * rates$share / 5
  rates[setdiff(names(rates), c("share", "tfr"))]
}

# The page without its charts, which take most of the time. Their code is still run.
page_of <- function(report, ...) {
  original <- report_chart
  undrawn <- function(report, title, code, ..., noted = FALSE) {
    run_code(report, code, noted)
    element("h3", escaped(title))
  }
  utils::assignInNamespace("report_chart", undrawn, "fertilis")
  withr::defer(utils::assignInNamespace("report_chart", original, "fertilis"))
  suppressWarnings(written_page(function(file) report(..., file = file)))
}
