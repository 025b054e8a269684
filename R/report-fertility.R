#' A report on fertility
#'
#' Writes a report that is ready to publish, as a web page or a Word document. It opens with key
#' figures and findings in plain sentences. Charts and tables follow, and it ends with the method,
#' the sources and notes on the data. Any warning about the data is repeated in those notes.
#'
#' @section What the report holds:
#' The report depends on what you give it.
#'
#' * Every report has the level of fertility, the ages of mothers, the childlessness and family
#'   sizes that the rates imply, and a fitted model.
#' * Several years or cohorts add trends, and a long series adds a Lexis surface.
#' * Several places are ranked and compared, each in its latest year. A place with a name such as
#'   "Total", "World" or "EU27_2020" is shown, but is not counted as one of the places.
#' * Rates by birth order add a section on birth order and timing.
#' * Counts of births and women, a survey's standard errors, or draws add intervals.
#' * `population` and `mortality` add projections at present, replacement and zero-growth fertility.
#'   For your own scenarios, use [projection_report()].
#'
#' @section The file:
#' A web page is one file that needs no other, and no connection. It fits a phone, prints without
#' its code and links, and offers each table as a CSV file. In those files, a label that a
#' spreadsheet would take for a formula, a date or a number starts with an apostrophe.
#'
#' A Word document needs the rmarkdown package and the pandoc program.
#'
#' To put the report inside a document of your own, call the function in an R Markdown chunk with
#' `file = NULL`. `rmarkdown::draft("report.Rmd", "fertility-report", package = "fertilis")` starts
#' such a document.
#'
#' @param x Fertility rates or counts: a string with the path of a file for [read_asfr()], or
#'   anything that [as_asfr()] accepts.
#' @param file A string: the path to write. A name that ends in `.docx` gives a Word document, and
#'   any other a web page. If the report fails, a file that is already there is left as it was.
#'   `NULL` writes nothing, and returns the report for knitting.
#' @param population,mortality Data frames or strings with paths, as for [as_population()] and
#'   [as_mortality()] or their readers. Give both or neither.
#' @param to A whole number: the last year of the projections. `NULL` is 100 years on.
#' @param overwrite `TRUE` or `FALSE`: whether to replace a file that exists.
#' @param ... Passed to [read_asfr()] or [as_asfr()], such as `sheet`, `by` or `per`.
#' @param title A string. `NULL` makes a title from the place and the years.
#' @param code A string that says how the R code for each section appears. With `"fold"` it opens on
#'   a click, or in Word stands at the end. `"show"` prints it, and `"hide"` leaves it out.
#' @param source A character vector: where the data come from, for the list of sources.
#' @return The path of the report, invisibly. With `file = NULL`, an object that knitr prints.
#' @concept report
#' @concept Word
#' @examples
#' \donttest{
#' file <- tempfile(fileext = ".html")
#' fertility_report(fertilis_data("india_1971"), file, title = "Fertility in India, 1971")
#' if (interactive()) utils::browseURL(file)
#' }
#' @export
fertility_report <- function(x, file, population = NULL, mortality = NULL, to = NULL,
                             overwrite = FALSE, ..., title = NULL, code = "fold", source = NULL) {
  check_given(x, file)
  rlang::local_options(OutDec = ".", scipen = 10L)
  report <- new_report(report_format(file, overwrite), code)
  check_report_text(title, source)
  if (is.null(population) != is.null(mortality)) {
    fertilis_abort("argument", "Projections need both {.arg population} and {.arg mortality}.")
  }
  to <- if (!is.null(to)) check_number(to, whole = TRUE)
  report$lines <- "library(fertilis)"
  take_input(report, "rates", x, substitute(x), "asfr", ...)
  facts <- fertility_facts(report)
  body <- c(
    report_opening(
      report, fertility_scope(facts), fertility_figures(facts), fertility_findings(facts)
    ),
    level_section(report, facts),
    ages_section(report, facts),
    birth_order_section(report, facts),
    family_section(report, facts),
    model_section(report, facts)
  )
  if (!is.null(population)) {
    take_input(report, "population", population, substitute(population), "population")
    take_input(report, "mortality", mortality, substitute(mortality), "mortality")
    body <- c(body, futures_section(report, to))
  }
  body <- c(body, report_closing(report, source))
  deliver_report(report, title %||% fertility_title(facts), body, file)
}
