# Installs the package, prints the summary of a file of fertility rates, and writes the reports.

usage <- "Usage: Rscript inst/scripts/run.R [FILE] [OPTIONS]

Prints the non-reproductive life table's summary for the rates in FILE, or for the
88 bundled countries.

  --per N                  the rates are per N women (default: told from their size)
  --sheet NAME             the sheet of a workbook to read
  --report OUT             also write a report on fertility to this new file
  --projection-report OUT  also project a population with these rates, and write a report on it
  --population FILE        for the projection: the population by age and sex
  --mortality FILE         for the projection: death rates or a life table
  --migration FILE         for the projection: migrants (default: none)
  --to YEAR                the last year of the projection (default: 50 years on)
  --help                   show this

A report is a web page, or a Word document if its name ends in .docx (which needs pandoc)."

option_names <- c(
  "per", "sheet", "report", "projection-report", "population", "mortality", "migration", "to"
)

fail <- function(...) {
  message(...)
  quit(status = 1L)
}

parse_arguments <- function(words) {
  options <- list()
  while (length(words) > 0L) {
    name <- sub("^--", "", words[[1]])
    if (name == words[[1]] && is.null(options$file)) {
      options$file <- words[[1]]
      words <- words[-1L]
    } else if (words[[1]] %in% paste0("--", option_names) && length(words) > 1L) {
      options[[name]] <- words[[2]]
      words <- words[-(1:2)]
    } else {
      fail("Cannot use the argument ", words[[1]], ".\n\n", usage)
    }
  }
  projecting <- c("projection-report", "population", "mortality")
  absent <- setdiff(c(projecting, "file"), names(options))
  if (any(c(projecting, "migration", "to") %in% names(options)) && length(absent) > 0L) {
    fail("A projection also needs ", toString(sub("--file", "FILE", paste0("--", absent))), ".")
  }
  options
}

as_number <- function(text) {
  if (!is.null(text)) utils::type.convert(text, as.is = TRUE)
}

read_rates <- function(options) {
  if (is.null(options$file)) {
    return(fertilis::fertilis_data("world_2001"))
  }
  fertilis::read_asfr(options$file, per = as_number(options[["per"]]), sheet = options$sheet)
}

# The report reads the file itself, so that its data notes say what the reader found.
write_fertility_report <- function(options) {
  reading <- Filter(length, list(per = as_number(options[["per"]]), sheet = options$sheet))
  rates <- if (is.null(options$file)) quote(fertilis::fertilis_data("world_2001")) else options$file
  suppressMessages(do.call(fertilis::fertility_report, c(list(rates, options$report), reading)))
}

write_projection_report <- function(fertility, options) {
  population <- fertilis::read_population(options$population)
  mortality <- fertilis::read_mortality(options$mortality)
  migration <- if (!is.null(options$migration)) fertilis::read_migration(options$migration)
  from <- if (is.numeric(population[["year"]])) max(population$year) else 0
  to <- if (is.null(options[["to"]])) from + 50 else as_number(options[["to"]])
  project <- function(output) {
    fertilis::project_population(
      population, fertility, mortality, migration,
      from = from, to = to, output = output
    )
  }
  by_age <- project("population")
  totals <- suppressMessages(project("summary"))
  files <- unlist(options[c("file", "population", "mortality", "migration")])
  fertilis::projection_report(
    by_age, options[["projection-report"]], totals,
    population = population, fertility = fertility, mortality = mortality,
    source = paste0("File: ", basename(files), ".")
  )
}

words <- commandArgs(trailingOnly = TRUE)
if ("--help" %in% words) {
  writeLines(usage)
  quit()
}
given <- parse_arguments(words)

script <- gsub("~+~", " ", sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)[[1]]),
  fixed = TRUE
)
source(file.path(dirname(script), "setup.R"))
root <- normalizePath(file.path(dirname(script), "..", ".."))
install_fertilis(root, also = if (any(grepl("[.]docx$", given, ignore.case = TRUE))) "rmarkdown")

options(width = 200L, max.print = .Machine$integer.max, warn = 1L)
tryCatch(
  {
    rates <- read_rates(given)
    print(fertilis::nrlt_summary(rates), digits = 4L, row.names = FALSE)
    if (!is.null(given$report)) {
      message("\nWrote ", write_fertility_report(given))
    }
    if (!is.null(given$population)) {
      message("\nWrote ", write_projection_report(rates, given))
    } else if (is.null(given$report)) {
      message("\nFor a report with findings, charts and tables, add: --report report.html")
    }
  },
  fertilis_error = function(error) fail("Error: ", conditionMessage(error))
)

# The result stands, whatever becomes of the manual.
tryCatch(install_vignettes(root), error = function(error) message(conditionMessage(error)))
