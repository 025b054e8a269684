#' A report on fertility rates, as one web page
#'
#' Writes a self-contained HTML file: what was read, the schedules, the life-table and parity
#' measures with what each means, and the fit of every model. Given a population and its mortality,
#' it adds projections at present, replacement and zero-growth fertility. Each part shows its code.
#'
#' The report needs the rmarkdown package and the pandoc program. To change what it says, start from
#' its source with `rmarkdown::draft("report.Rmd", "fertility-report", package = "fertilis")`.
#'
#' @param x Fertility rates: a string with the path of a file for [read_asfr()], or anything that
#'   [as_asfr()] accepts. Rates by birth order are added up.
#' @param file A string: the path of the HTML file to write. If the report fails, nothing is written
#'   and a file already there is left as it was.
#' @param population,mortality Data frames or strings with paths, as for [as_population()] and
#'   [as_mortality()] or their readers. Give both or neither.
#' @param to A whole number: the last year of the projections. `NULL` is 100 years on.
#' @param overwrite `TRUE` or `FALSE`: whether to replace a file that exists.
#' @param ... Passed to [read_asfr()] or [as_asfr()], such as `sheet`, `by` or `per`.
#' @return The path of the report, invisibly.
#' @examplesIf requireNamespace("rmarkdown", quietly = TRUE) && rmarkdown::pandoc_available("2.0")
#' \donttest{
#' file <- tempfile(fileext = ".html")
#' fertility_report(fertilis_data("india_1971"), file)
#' if (interactive()) utils::browseURL(file)
#' }
#' @export
fertility_report <- function(x, file, population = NULL, mortality = NULL, to = NULL,
                             overwrite = FALSE, ...) {
  check_report_file(if (!missing(file)) file, check_flag(overwrite))
  check_pandoc()
  if (is.null(population) != is.null(mortality)) {
    fertilis_abort("argument", "Projections need both {.arg population} and {.arg mortality}.")
  }
  inputs <- list(
    rates = report_input(x, read_asfr, as_asfr, ...),
    population = report_input(population, read_population, as_population),
    mortality = report_input(mortality, read_mortality, as_mortality)
  )
  require_columns(inputs$rates$table, "asfr")
  params <- lapply(inputs, `[[`, "table")
  params$notes <- as.character(unlist(lapply(inputs, `[[`, "notes")))
  params$to <- if (!is.null(to)) check_number(to, whole = TRUE)

  folder <- tempfile("fertilis")
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE))
  place_file(render_report(params, folder), file)
  invisible(file)
}

check_report_file <- function(file, overwrite) {
  check_string(file)
  if (dir.exists(file) || file.access(dirname(file), 2L) != 0L || !dir.exists(dirname(file))) {
    fertilis_abort("file", c(
      "Cannot write the report to {.file {file}}.",
      i = "{.arg file} must name a file in a folder that exists and that you may write to."
    ))
  }
  if (file.exists(file) && !overwrite) {
    fertilis_abort("file_exists", c(
      "{.file {file}} already exists.",
      i = "Choose another name, or replace it with {.code overwrite = TRUE}."
    ))
  }
}

check_pandoc <- function() {
  if (!requireNamespace("rmarkdown", quietly = TRUE)) {
    fertilis_abort("package", c(
      "The report needs the rmarkdown package.",
      i = "Install it with {.code install.packages(\"rmarkdown\")}."
    ))
  }
  if (!rmarkdown::pandoc_available("2.0")) {
    fertilis_abort("package", c(
      "The report needs the program pandoc, version 2 or later.",
      i = "RStudio includes it. Otherwise install it with {.code apt install pandoc},
           {.code brew install pandoc} or {.code winget install pandoc}, and restart R."
    ))
  }
}

# The `table`, and as `notes` what was said while reading it.
report_input <- function(x, read, convert, ...) {
  if (is.null(x)) {
    return(NULL)
  }
  notes <- if (rlang::is_string(x)) paste0("File: ", basename(x))
  note <- function(condition) {
    notes <<- c(notes, cli::ansi_strip(conditionMessage(condition)))
  }
  table <- withCallingHandlers(
    if (rlang::is_string(x)) read(x, ...) else convert(x, ...),
    fertilis_message = note, fertilis_warning = note
  )
  list(table = table, notes = notes)
}

render_report <- function(params, folder) {
  source <- file.path(folder, "report.Rmd")
  template <- file.path("rmarkdown", "templates", "fertility-report", "skeleton", "skeleton.Rmd")
  file.copy(system.file(template, package = "fertilis", mustWork = TRUE), source, copy.mode = FALSE)
  # The report's chunks may have the same labels as those of a document that calls this function.
  rlang::local_options(knitr.duplicate.label = "allow", cli.num_colors = 1L)
  rmarkdown::render(source, params = params, envir = new.env(parent = globalenv()), quiet = TRUE)
}

# Copies beside the target and then renames, so that the target is never half written.
place_file <- function(from, to) {
  partial <- tempfile(".report", tmpdir = dirname(to))
  on.exit(unlink(partial))
  if (!file.copy(from, partial) || !file.rename(partial, to)) {
    fertilis_abort("file", "Could not write {.file {to}}. Is the disk full, or the file in use?")
  }
}
