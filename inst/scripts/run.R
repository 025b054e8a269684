# Installs the package and prints the life-table summary of a file of fertility rates.

usage <- "Usage: Rscript inst/scripts/run.R [FILE] [OPTIONS]

Prints the non-reproductive life table's summary for the rates in FILE, or for the
88 bundled countries.

  --per N        the rates are per N women (default: told from their size)
  --sheet NAME   the sheet of a workbook to read
  --report HTML  also write a report to this new file (needs pandoc)
  --help         show this"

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
    } else if (words[[1]] %in% c("--per", "--sheet", "--report") && length(words) > 1L) {
      options[[name]] <- words[[2]]
      words <- words[-(1:2)]
    } else {
      fail("Cannot use the argument ", words[[1]], ".\n\n", usage)
    }
  }
  options
}

read_rates <- function(options) {
  if (is.null(options$file)) {
    return(fertilis::fertilis_data("world_2001"))
  }
  per <- if (!is.null(options$per)) utils::type.convert(options$per, as.is = TRUE)
  fertilis::read_asfr(options$file, per = per, sheet = options$sheet)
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
install_fertilis(
  normalizePath(file.path(dirname(script), "..", "..")),
  also = if (!is.null(given$report)) c("knitr", "rmarkdown")
)

options(width = 200L, max.print = .Machine$integer.max, warn = 1L)
tryCatch(
  {
    rates <- read_rates(given)
    print(fertilis::nrlt_summary(rates), digits = 4L, row.names = FALSE)
    if (is.null(given$report)) {
      message("\nFor charts, parity measures and model fits, add: --report report.html")
    } else {
      message("\nWrote ", fertilis::fertility_report(rates, given$report))
    }
  },
  fertilis_error = function(error) fail("Error: ", conditionMessage(error))
)
