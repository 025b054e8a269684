# Which of the measures that a file names each reader takes.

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
  ),
  migration = stats::setNames(nm = c(migration_counts, migration_rates))
)

main_measures <- c(
  asfr = "asfr", population = "population", mortality = "mx", migration = "migration"
)

# Measures that serve only beside another.
side_measures <- c("exposure", "ax", "ex")

# Whether the user, the header, the rows or (with `title`) the title says what the values are.
names_measure <- function(layout, title = TRUE) {
  named <- c(
    layout$measure, layout$columns$role, layout$row_measures, if (title) layout$title$values
  )
  any(named %in% wanted_measures[[layout$what]])
}

unnamed_measure <- function(layout) {
  c(layout$measure, layout$title$values, main_measures[[layout$what]])[[1]]
}

# The measures of all the values that are read.
value_measures <- function(layout) {
  named <- c(layout$row_measures, layout$columns$role[value_columns(layout)])
  sub("^value$", unnamed_measure(layout), named)
}

# The measure that each label's `said` becomes in the result, or NA if it is not needed.
needed_measures <- function(said, layout, ordered = FALSE) {
  wanted <- c(wanted_measures[[layout$what]], if (ordered && layout$what == "asfr") c(mx = "mx"))
  # Deaths and their exposure say more than a "rate" in no unit. A life table's exposure is Lx.
  if (layout$what == "mortality" && "deaths" %in% said) {
    wanted <- wanted[names(wanted) != "rate" | !any(c("exposure", "population") %in% said)]
  } else if (layout$what == "mortality" && any(c("lx", "qx") %in% said)) {
    wanted <- c(wanted[wanted != "exposure"], if (!"Lx" %in% said) c(exposure = "Lx"))
  }
  # A label that says more wins over one that says less: "fertility rate" over "rate".
  wanted <- wanted[names(wanted) %in% said]
  wanted <- wanted[!duplicated(wanted)]
  sets <- switch(layout$what,
    asfr = list("asfr", "mx", "births"), population = list("population"),
    mortality = list(c("mx", "qx", "lx", "Lx"), "deaths"),
    migration = list(migration_counts, migration_rates)
  )
  set <- Find(function(set) any(set %in% wanted), sets)
  set <- c(
    set, if (any(c("births", "deaths") %in% set)) "exposure", if ("qx" %in% set) c("ax", "ex")
  )
  unname(wanted[wanted %in% set][as.character(said)])
}

# Beside births, a column or row of women is their exposure. Married women give way to all women.
women_as_exposure <- function(said, sex, worded, layout) {
  women <- sex %in% "female" & said %in% c(NA, "count", "population")
  births <- sum(said %in% "births")
  some <- sum(women) > births & worded
  if (layout$what == "asfr" && sum(women & !some) %in% seq_len(births)) {
    said[said %in% "population" | women] <- "other"
    said[women & !some] <- "population"
  }
  said
}

# The one measure that the title names, or NULL.
title_measure <- function(said, layout, ruled_out) {
  said <- setdiff(said, c("count", "value", ruled_out))
  # Death rates are not fertility rates, nor is a rate "per 1,000 population" a population.
  if (any(c("asfr", "mx", "qx", "conditional") %in% said)) {
    said <- if ("conditional" %in% said) "conditional" else setdiff(said, c("rate", "population"))
  }
  measures <- setdiff(needed_measures(said, layout), c(NA, side_measures))
  if (length(measures) > 1L) {
    refuse(layout, "measure", "does not say which of {.field {measures}} its values are.",
           i = "Say so with {.arg measure}.")
  }
  # A title may name only the summary that stands beside the values.
  beside <- c("tfr", if (layout$what %in% c("population", "migration") || "tfr" %in% said) "other")
  if (length(measures) == 0L && !all(said %in% beside)) {
    refuse_measure(said, layout)
  }
  if (length(measures) == 0L && layout$what %in% c("mortality", "migration")) {
    name <- sub("(?<=^[mql]x)[FMB]", "", layout$file, perl = TRUE)
    named <- describe_labels(name, flows = layout$what == "migration")$says
    known <- setdiff(c("mx", "qx", "lx", "Lx", "deaths", migration_counts), ruled_out)
    measures <- stats::na.omit(only_value(intersect(colnames(named)[named], known)))
  }
  if (length(measures) > 0L) measures[[1]]
}

refuse_measure <- function(said, layout, headings = NULL) {
  found <- setdiff(known_measures[names(known_measures) %in% said], NA)
  wanted <- c(asfr = "fertility rates", population = "population counts")[layout$what]
  wanted <- first_given(wanted, layout$what)
  counts <- c(asfr = "births", mortality = "deaths")[layout$what] %in% setdiff(said, NA)
  refuse(
    layout, "measure",
    if (length(found) > 0L) "holds {found}, not {wanted}." else "has no column of values.",
    i = if (length(headings) > 0L) "Its columns of numbers are {few(headings, 12L)}.",
    i = if (counts) "To make rates of them, give the population at risk as {.arg exposure}.",
    i = if ("share" %in% said) "Multiply them by the total that they are shares of.",
    i = "If that is wrong, say what the values are with {.arg measure} or {.arg columns}.",
    also = "columns"
  )
}
