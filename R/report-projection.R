#' A report on a population projection
#'
#' Writes a report on scenarios, regions or a forecast, as a web page or a Word document. It has key
#' figures and findings, the assumptions, the total population, the components of change, pyramids
#' for the first and last years, and the ageing of the population. A forecast is drawn as fans.
#'
#' @section What to give it:
#' A projection returns one kind of table at a time, and the report shows what it is given.
#'
#' * `output = "population"` gives the totals, the pyramids and the ageing.
#' * `output = "summary"` gives the totals, the ageing, fertility, births, deaths and migration.
#' * `output = "components"` gives every flow, including moves between regions.
#'
#' For a whole report, pass the first two. A message names any section that had to be left out. Use
#' the same `seed` for both results of a forecast.
#'
#' A key is taken to name scenarios if it is called `scenario` or `variant`, or if all its values
#' start from the same population. Any other key names regions. Regions are added up for the key
#' figures, unless one of them is the total of the others or the table holds quantiles. Quantiles
#' must include the median. Only the years that all the populations have are shown.
#'
#' @inheritSection fertility_report The file
#' @param x A data frame returned by [project_population()], [project_cohort_change()] or
#'   [forecast_population()]. It may also have been saved as CSV and read again.
#' @param ... Further data frames from the same projection, with another `output`.
#' @param population,fertility,mortality Data frames or strings with paths: the tables that the
#'   projection was made from, as for [as_population()], [as_asfr()] and [as_mortality()]. Their
#'   years before the projection are drawn as its history. `mortality` also gives the life
#'   expectancy that was assumed.
#' @inheritParams fertility_report
#' @inherit fertility_report return
#' @concept report
#' @concept population pyramid
#' @concept scenarios
#' @examplesIf requireNamespace("wpp2019", quietly = TRUE)
#' \donttest{
#' people <- wpp("population", "Kenya")
#' fertility <- wpp("fertility", "Kenya")
#' mortality <- wpp("mortality", "Kenya")
#' targets <- data.frame(scenario = c("low", "high"), tfr = c(1.7, 2.7))
#' project <- function(output) {
#'   target <- target_tfr(targets, reach = 2050)
#'   project_population(people, fertility, mortality, to = 2070, target = target, output = output)
#' }
#' file <- tempfile(fileext = ".html")
#' projection_report(
#'   project("population"), file, project("summary"),
#'   population = people, fertility = fertility, mortality = mortality
#' )
#' }
#' @export
projection_report <- function(x, file, ..., population = NULL, fertility = NULL, mortality = NULL,
                              title = NULL, code = "fold", source = NULL, overwrite = FALSE) {
  check_given(x, file)
  rlang::local_options(OutDec = ".", scipen = 10L)
  report <- new_report(report_format(file, overwrite), code)
  check_report_text(title, source)
  report$lines <- "library(fertilis)"
  take_results(report, list(x, ...), c(substitute(x), eval(substitute(alist(...)))))
  inputs <- list(population = population, fertility = fertility, mortality = mortality)
  doors <- c(population = "population", fertility = "asfr", mortality = "mortality")
  for (name in names(Filter(Negate(is.null), inputs))) {
    given <- eval(call("substitute", as.name(name)))
    input <- as_projected(inputs[[name]], code_for_table(given, name), name)
    take_input(report, name, input$table, input$code, doors[[name]])
  }
  facts <- projection_facts(report)
  say_what_is_missing(report$objects)
  body <- c(
    report_opening(
      report, projection_scope(facts), projection_figures(facts), projection_findings(facts)
    ),
    assumptions_section(report, facts),
    totals_section(report, facts),
    regions_section(report, facts),
    components_section(report, facts),
    ageing_section(report, facts),
    report_closing(report, source)
  )
  deliver_report(report, title %||% projection_title(facts), body, file)
}

# An office's one table holds all the rates of both sexes. Returns the part of it that a projection
# takes as its input `name`, and the `code` that gives that part.
as_projected <- function(table, code, name) {
  part <- if (name == "population") table else without_migration(table)
  part <- if (name == "fertility") without_men(part) else part
  arguments <- list()
  if (NROW(part) < NROW(table)) {
    sex <- names(table)[standard_names(names(table)) == "sex"]
    arguments <- list(call("%in%", as.name(sex), as.vector(unique(part[[sex]]))))
  }
  if (length(part) < length(table)) {
    arguments$select <- names(part)
  }
  if (length(arguments) > 0L) {
    code <- as.call(c(quote(subset), code, arguments))
  }
  list(table = part, code = code)
}

# Makes each result the object `by_age`, `totals` or `components`, as its columns tell.
take_results <- function(report, results, given) {
  for (i in seq_along(results)) {
    argument <- if (i == 1L) "x" else "..."
    table <- without_row_names(plain_table(results[[i]], argument), NULL)
    name <- output_name(table, argument)
    check_has_median(table)
    if (!is.null(report$objects[[name]])) {
      fertilis_abort("argument", c(
        "Result {i} has the same output as another.",
        i = "Give the results of one projection. Bind scenarios into one table, under a key."
      ))
    }
    if (name == "by_age" && !any(c("width", "prob") %in% names(table))) {
      take_input(report, name, table, given[[i]], "population")
      next
    }
    kind <- c(by_age = "population", totals = "projection_summary", components = "components")
    kind <- if ("prob" %in% names(table)) "quantiles" else kind[[name]]
    classes <- c(paste0("fertilis_", kind), "fertilis_table", "data.frame")
    take_input(report, name, keys_first(structure(table, class = classes)), given[[i]])
    if (!inherits(results[[i]], classes[[1]])) {
      run_code(report, sprintf("class(%s) <- %s", name, as_code(classes)))
    }
  }
  if (is.null(report$objects$by_age) && is.null(report$objects$totals)) {
    fertilis_abort("columns", c(
      "The components of change do not hold the population.",
      i = "Add the result of the same projection with {.code output = \"population\"}."
    ))
  }
}

output_name <- function(table, argument) {
  of_flows <- has_ages(table) && !"population" %in% names(table) && "deaths" %in% names(table)
  require_columns(table, c("year", if (!of_flows) "population"), argument)
  if (!of_flows && !varies(table, "year")) {
    fertilis_abort("year", "{.arg {argument}} has one year only, and so is no projection.")
  }
  if (of_flows) "components" else if (has_ages(table)) "by_age" else "totals"
}

say_what_is_missing <- function(objects) {
  no_flows <- is.null(objects$components) && !"births" %in% names(objects$totals)
  if (is.null(objects$by_age) || no_flows) {
    lacks <- if (no_flows) "births, deaths or migration" else "pyramids"
    output <- if (no_flows) "summary" else "population"
    fertilis_inform("report", c(
      "The report has no {lacks}.",
      i = "To add them, also pass the projection's result with {.code output = \"{output}\"}."
    ))
  }
}
