skip_without_pandoc <- function() {
  skip_if_not_installed("rmarkdown")
  skip_if_not(rmarkdown::pandoc_available("2.0"), "pandoc is not installed")
}

# The page as one string, without its pictures.
read_report <- function(file) {
  page <- paste(readLines(file, encoding = "UTF-8"), collapse = "\n")
  gsub("src=\"data:[^\"]*\"", "", page)
}

# The text of each row of the page's tables, with cells joined by "|".
table_rows <- function(page) {
  rows <- regmatches(page, gregexpr("(?s)<tr>.*?</tr>", page, perl = TRUE))[[1]]
  gsub("\\s*<[^>]*>\\s*", "", gsub("</t[dh]>", "|", rows))
}

test_that("the report has the paper's numbers, its code, and the three projections", {
  skip_without_pandoc()
  file <- withr::local_tempfile(fileext = ".html")
  age <- seq(0, 85, 5)
  women <- data.frame(year = 2000, sex = "female", age, population = 1000)
  mortality <- data.frame(age, mx = 0.002 + 0.00005 * exp(0.095 * age))
  written <- fertility_report(fertilis_data("india_2003"), file, women, mortality, to = 2050)
  expect_identical(written, file)
  page <- read_report(file)
  rows <- table_rows(page)
  expect_match(rows, "2.930|0.112|0.042|26.09|22.76|32.29|", fixed = TRUE, all = FALSE)
  expect_match(rows, "2|0.813|0.849|26.74|3.98|", fixed = TRUE, all = FALSE)
  expect_match(rows, "^present\\|2000\\|18,000\\|0.167\\|0.278\\|2.93\\|", all = FALSE)
  expect_match(rows, "^zero growth\\|2050\\|18,000\\|", all = FALSE)
  expect_match(page, "nrlt_summary")
  expect_false(grepl("(src|href)=\"[^#]", page))
})

test_that("names from a file stay text, and incomplete schedules are named", {
  skip_without_pandoc()
  names <- c(
    "<script>alert(1)</script>", "$x$ *y* {stop('z')}", "`r 6 * 7`", "C\u00f4te & <b>", "```"
  )
  rates <- data.frame(place = rep(names, each = 7), age = seq(15, 45, 5), asfr = india_five_year)
  rates$asfr[35] <- NA
  folder <- withr::local_tempdir()
  source <- file.path(folder, "rates $HOME.csv")
  utils::write.csv(rates, source, row.names = FALSE, fileEncoding = "UTF-8")
  file <- file.path(folder, "report.html")
  suppressMessages(fertility_report(source, file))
  page <- read_report(file)
  shown <- c(
    "&lt;script&gt;alert(1)&lt;/script&gt;", "$x$ *y* {stop(&#39;z&#39;)}", "`r 6 * 7`",
    "C\u00f4te &amp; &lt;b&gt;"
  )
  rows <- gsub("&#96;", "`", gsub("'", "&#39;", table_rows(page)))
  for (name in shown) {
    expect_match(rows, paste0(name, "|2.959|"), fixed = TRUE, all = FALSE)
  }
  expect_false(grepl("<script>alert|<b>", page))
  expect_match(page, "File: rates $HOME.csv", fixed = TRUE)
  expect_match(page, "Left\\s+out\\s+for\\s+a\\s+missing\\s+rate")
  expect_false(grepl("Projections", page))
  expect_setequal(list.files(folder, all.files = TRUE, no.. = TRUE), basename(c(source, file)))
})

test_that("a file is not replaced unasked, nor by a run that fails", {
  skip_without_pandoc()
  folder <- withr::local_tempdir()
  file <- file.path(folder, "report.html")
  writeLines("mine", file)
  expect_fertilis_error(fertility_report(india_five_year, file), "file_exists", "overwrite")
  failing <- function() suppressMessages(fertility_report(rep(0, 7), file, overwrite = TRUE))
  expect_fertilis_error(failing(), "empty", "no births")
  expect_identical(readLines(file), "mine")
  expect_identical(list.files(folder, all.files = TRUE, no.. = TRUE), "report.html")
})

test_that("wrong arguments are explained before any work", {
  nowhere <- file.path(tempfile(), "report.html")
  expect_fertilis_error(fertility_report(india_five_year, nowhere), "file", "folder that exists")
  expect_fertilis_error(fertility_report(india_five_year), "argument", "`file`")
  skip_without_pandoc()
  alone <- data.frame(age = 0, population = 1)
  expect_fertilis_error(fertility_report(india_five_year, tempfile(), alone), "argument", "both")
})

test_that("without pandoc the report says how to get it", {
  skip_if_not_installed("rmarkdown")
  withr::defer(rmarkdown::find_pandoc(cache = FALSE))
  withr::local_envvar(PATH = "", RSTUDIO_PANDOC = "")
  skip_if(!is.null(rmarkdown::find_pandoc(cache = FALSE)$dir), "pandoc cannot be hidden")
  expect_fertilis_error(fertility_report(india_five_year, tempfile()), "package", "install pandoc")
})
