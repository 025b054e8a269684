test_that("base64 gives the examples of RFC 4648", {
  encoded <- vapply(c("f", "fo", "foo", "foobar"), function(text) base64(charToRaw(text)), "")
  expect_equal(unname(encoded), c("Zg==", "Zm8=", "Zm9v", "Zm9vYmFy"))
})

test_that("a Word document has the findings, the charts, and names as text", {
  skip_without_pandoc()
  file <- withr::local_tempfile(fileext = ".docx")
  rates <- rates_of(c(1.5, 2.5), place = c("*a* <b>", "$x$"))
  expect_identical(fertility_report(rates, file), file)
  parts <- utils::unzip(file, exdir = withr::local_tempdir())
  xml <- readLines(grep("word/document.xml$", parts, value = TRUE), warn = FALSE)
  text <- as_read(paste(xml, collapse = ""))
  expect_match(text, "from 1.50 children per woman (*a* <b>) to 2.50 ($x$)", fixed = TRUE)
  expect_gte(sum(endsWith(parts, ".png")), 3L)
})

test_that("the template knits with the report inside it", {
  skip_without_pandoc()
  source <- file.path(withr::local_tempdir(), "report.Rmd")
  rmarkdown::draft(source, "fertility-report", package = "fertilis", edit = FALSE)
  rates <- rates_of(c(1.5, 2.5), place = c("`r 6 * 7`", "*b*"))
  page <- readLines(rmarkdown::render(source, params = list(rates = rates), quiet = TRUE))
  text <- gsub("\\s+", " ", as_read(paste(page, collapse = " ")))
  expect_match(text, "from 1.50 children per woman (`r 6 * 7`) to 2.50 (*b*)", fixed = TRUE)
})

test_that("a file is not replaced unasked, nor by a run that fails", {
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
  expect_fertilis_error(fertility_report(india_five_year, NULL, code = "x"), "argument", "fold")
  alone <- data.frame(age = 0, population = 1)
  expect_fertilis_error(fertility_report(india_five_year, tempfile(), alone), "argument", "both")
})

test_that("without pandoc a Word report says how to get it", {
  skip_if_not_installed("rmarkdown")
  withr::defer(rmarkdown::find_pandoc(cache = FALSE))
  withr::local_envvar(PATH = "", RSTUDIO_PANDOC = "")
  skip_if(!is.null(rmarkdown::find_pandoc(cache = FALSE)$dir), "pandoc cannot be hidden")
  file <- tempfile(fileext = ".docx")
  expect_fertilis_error(fertility_report(india_five_year, file), "package", "install pandoc")
})

test_that("a report that is knitted to Word has each chart's title once", {
  skip_without_pandoc()
  source <- file.path(withr::local_tempdir(), "report.Rmd")
  sizes <- data.frame(year = c(2020, 2030), population = c(100, 110))
  writeLines(c("```{r, message = FALSE}", "projection_report(sizes, NULL)", "```"), source)
  file <- rmarkdown::render(source, "word_document", quiet = TRUE)
  parts <- utils::unzip(file, exdir = withr::local_tempdir())
  xml <- readLines(grep("word/document.xml$", parts, value = TRUE), warn = FALSE)
  text <- as_read(paste(xml, collapse = ""))
  expect_match(text, "Figure 1. Population", fixed = TRUE)
  expect_false(grepl("Chart:", text, fixed = TRUE))
  expect_equal(sum(endsWith(parts, ".png")), 1L)
})
