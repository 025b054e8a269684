# What the values of a table measure, by its header, its rows or its title.

# For each reader, the measure that it takes each kind of label to mean.
wanted_measures <- list(
  asfr = c(
    asfr = "asfr", rate = "asfr", conditional = "mx", births = "births", exposure = "exposure",
    population = "exposure"
  ),
  population = c(population = "population", exposure = "population"),
  mortality = c(
    mx = "mx", rate = "mx", qx = "qx", ax = "ax", lx = "lx", Lx = "Lx", ex = "ex",
    deaths = "deaths", exposure = "exposure", population = "exposure"
  )
)

main_measures <- c(asfr = "asfr", population = "population", mortality = "mx")

measure_descriptions <- c(
  asfr = "fertility rates", conditional = "fertility rates conditional on parity", rate = "rates",
  births = "counts of births", deaths = "counts of deaths", exposure = "person-years of exposure",
  population = "population counts", share = "percentages or shares", mx = "death rates",
  qx = "probabilities of dying", lx = "survivors", Lx = "person-years lived",
  ex = "life expectancy", ax = "years lived by those who die", tfr = "total fertility",
  other = "another measure"
)

# The measure that each label's `said` becomes in the result, or NA if it is not needed.
needed_measures <- function(said, job, ordered = FALSE) {
  wanted <- wanted_measures[[job$kind]]
  if (ordered) {
    wanted[["mx"]] <- "mx"
  }
  if (job$kind == "mortality") {
    wanted <- mortality_measures(wanted, said)
  }
  # A label that says more wins over one that says less: "fertility rate" over "rate".
  wanted <- wanted[names(wanted) %in% said]
  wanted <- wanted[!duplicated(wanted)]
  sets <- switch(job$kind,
    asfr = list("asfr", "mx", "births"), population = list("population"),
    mortality = list(c("mx", "qx", "lx", "Lx"), "deaths")
  )
  set <- Find(function(set) any(set %in% wanted), sets)
  set <- c(set, if (any(c("births", "deaths") %in% set)) "exposure", if ("qx" %in% set) "ax")
  set <- c(set, if ("qx" %in% set && !any(c("mx", "Lx") %in% wanted)) "ex")
  unname(wanted[wanted %in% set][said])
}

# In a life table person-years are Lx. Deaths and their exposure say more than a "rate" in no unit.
mortality_measures <- function(wanted, said) {
  if ("deaths" %in% said) {
    return(wanted[names(wanted) != "rate" | !any(c("exposure", "population") %in% said)])
  }
  if (any(c("lx", "qx") %in% said)) {
    wanted <- wanted[wanted != "exposure"]
    wanted[if (!"Lx" %in% said) "exposure"] <- "Lx"
  }
  wanted
}

# Gives every column a measure, or else every row; and drops the rows that measure something else.
settle_measures <- function(table, title, job) {
  if (!is.null(table$facets$measure)) {
    table <- settle_row_measures(table, job)
  }
  measure <- table$series$measure
  job$measure_stated <- job$column_named <- any(table$series$stated, !is.null(job$measure))
  if (!job$measure_stated) {
    measure[] <- title_measure(title, job)
  }
  table$series$measure <- replace(measure, is.na(measure), measure[!is.na(measure)][[1]])
  table
}

settle_row_measures <- function(table, job) {
  kinds <- unique(table$facets$measure)
  kind <- match(table$facets$measure, kinds)
  table$facets$measure <- NULL
  row_kind <- if (is.null(table$row_age)) "age" else table$groups$kind[table$row_age]
  aged <- row_kind %in% c("age", "open")
  present <- seq_along(kinds) %in% kind[aged]
  measure <- needed_measures(replace(kinds, !present, NA), job, "order" %in% names(table$facets))
  named <- !all(is.na(measure))
  keep <- if (named) !is.na(measure) else kinds %in% c(NA, "count", "value")
  if (!any(keep & present)) {
    keep[] <- !is.null(job$measure) || abort_measure(kinds[present], job)
  }
  table$skip <- !keep[kind] & row_kind != "tfr"
  if (any(present & !keep)) {
    add_note(job, "Left out the rows of other measures.")
  }
  if (all(named, length(unique(table$series$measure)) == 1L, is.null(job$measure))) {
    table$series$measure <- measure[keep][[1]]
    table$series$stated <- TRUE
    table$row_measure <- replace(measure, !keep, measure[keep][[1]])[kind]
  }
  table
}

title_measure <- function(title, job) {
  said <- setdiff(title$measures, c("count", "value"))
  # Death rates are not fertility rates, nor is a rate "per 1,000 population" a population.
  if (any(c("asfr", "mx", "qx", "conditional") %in% said)) {
    said <- setdiff(said, c("rate", "population"))
  }
  said <- if ("conditional" %in% said) "conditional" else said
  measures <- setdiff(needed_measures(said, job), c(NA, "exposure", "ax", "ex"))
  if (length(measures) > 1L) {
    abort_file(
      job, "measure", "does not say which of {.field {measures}} its values are.",
      i = "Say so with {.arg measure}."
    )
  }
  # A title may name only the summary that stands beside the values.
  foreign <- setdiff(said, c("tfr", if (job$kind == "population" || "tfr" %in% said) "other"))
  if (length(measures) == 0L && length(foreign) > 0L) {
    abort_measure(said, job)
  }
  if (length(measures) == 0L && job$kind == "mortality") {
    named <- describe_labels(sub("(?<=^[mql]x)[FMB]", "", job$name, perl = TRUE))$measure
    measures <- intersect(named, c("mx", "qx", "lx", "Lx", "deaths"))
  }
  job$measure_stated <- length(measures) > 0L
  c(measures, main_measures[[job$kind]])[[1]]
}

abort_measure <- function(said, job, columns = NULL) {
  found <- unique(measure_descriptions[intersect(names(measure_descriptions), said)])
  wanted <- c(asfr = "fertility rates", population = "population counts", mortality = "mortality")
  counts <- any(c(asfr = "births", mortality = "deaths", population = "")[[job$kind]] %in% said)
  abort_file(
    job, "measure",
    if (length(found) > 0L) {
      "holds {found}, not {wanted[[job$kind]]}."
    } else {
      "has no column of values."
    },
    i = if (length(columns) > 0L) "Its columns of numbers are {few(columns, 12L)}.",
    i = if (counts) "To make rates of them, give the population at risk as {.arg exposure}.",
    i = if ("share" %in% said) "Multiply them by the total that they are shares of.",
    i = "If that is wrong, name the column with {.arg {main_measures[[job$kind]]}}, or say what the
         values are with {.arg measure}.",
    also = "columns"
  )
}
