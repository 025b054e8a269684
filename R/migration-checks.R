# What can go wrong in a table of migration: people who leave are added, a flow is counted twice, or
# rates per 1,000 are taken as per person.

flow_words <- "immig|(^|[^a-z])(emig|(in|out).?(mig|flow))|arriv(als|ed)|departures|leavers|^left$"

flows_hint <- "{.fn as_migration} takes each measure from the column that you name for it, as in
               {.code as_migration(x, immigration = \"came\", emigration = \"left\")}."

# As a key, a flow would be left out, or would make those who leave a scenario of those who come.
check_no_flow_is_key <- function(keys, keys_named, arg) {
  for (name in setdiff(names(keys), c("year", "sex"))) {
    key <- keys[[name]]
    if (is.numeric(key) && !is_labelled(key)) {
      if (!keys_named) check_not_flows(name, arg)
      next
    }
    heads <- vctrs::vec_slice(key, cpp_run_starts(keys[name], nrow(keys)))
    labels <- label_text(vctrs::vec_unique(heads))
    outward <- own_synonyms$migration[bare_names(labels)] %in% "emigration"
    if (any(outward)) {
      fertilis_abort("columns", c(
        "{.arg {arg}} has {.val {labels[which(outward)[[1]]]}} as a value of the key
         {.field {name}}, so those who leave would be counted as arriving.",
        i = "Put each direction in a column of its own, {.field immigration} and
             {.field emigration}, and remove {.field {name}}."
      ))
    }
  }
}

check_not_flows <- function(columns, arg) {
  names <- lower_case(columns)
  flows <- columns[grepl(flow_words, names) & !grepl("scenario|variant|level|status", names)]
  if (length(flows) > 0L) {
    fertilis_abort("columns", c(
      "{.arg {arg}} has {cli::qty(flows)}{?a column/columns} of migrants that {?is/are} none of the
       known measures: {.field {flows}}.",
      i = "Add up counts as {.field immigration} and {.field emigration}, or rates as
           {.field migration_rate} and {.field emigration_rate}, and remove the parts.",
      i = flows_hint
    ))
  }
}

# `series` are columns that are about to be read as the net migrants of one population each.
check_net_series <- function(series, arg) {
  check_not_flows(names(series), arg)
  if (!any(vapply(series, function(values) any(values < 0, na.rm = TRUE), logical(1)))) {
    fertilis_warn("columns", c(
      "Each of the columns {.field {names(series)}} of {.arg {arg}} is read as net migration, so
       all these people arrive.",
      i = flows_hint
    ))
  }
}

check_migration_values <- function(blocks, arg) {
  per_hint <- "For rates per 100 or per 1,000, give the unit: {.code as_migration(x, per = 1000)}."
  for (name in setdiff(names(blocks$columns), age_columns)) {
    net <- name %in% c("migration", "migration_rate")
    largest <- check_block_values(
      blocks, name, if (net) -Inf else 0, if (name == "emigration_probability") 1 else Inf, arg,
      hint = if (name == "emigration_probability") per_hint
    )
    if (name %in% c("migration_rate", "emigration_rate") && largest > -Inf) {
      check_rate_unit(blocks, name, per_hint, arg)
    }
  }
  warn_fractions_of_emigrants(blocks, arg)
}

# Counts in thousands are small too, but then so are those of the immigrants.
warn_fractions_of_emigrants <- function(blocks, arg) {
  largest <- function(name) cpp_value_range(blocks$columns[[name]] %||% numeric(), FALSE)$max
  small <- function(count) count > 0 && count < 0.5
  if (small(largest("emigration")) && !small(largest("immigration") / 10)) {
    fertilis_warn("units", c(
      "{.field emigration} of {.arg {arg}} is read as a count of people, but it is never above
       {signif(largest('emigration'), 3)}.",
      i = "Name a rate {.field emigration_rate}, and a share {.field emigration_probability}."
    ))
  }
}

# Students move at 30% a year, and a country in a crisis at 10%, but not on average.
check_rate_unit <- function(blocks, name, per_hint, arg) {
  usual <- mean(abs(blocks$columns[[name]]), na.rm = TRUE)
  problem <- "{.arg {arg}} has a mean {.field {name}} of {signif(usual, 3)}, which would move
              {round(100 * usual)}% of the people every year."
  if (usual > 1) {
    fertilis_abort("units", c(problem, i = per_hint))
  }
  if (usual > if (blocks$by_age) 0.2 else 0.1) {
    fertilis_warn("units", c(problem, i = per_hint))
  }
}

# Net migration beside both of its parts is the same people again.
without_balance <- function(blocks, arg) {
  if (!all(migration_counts %in% names(blocks$columns))) {
    return(blocks)
  }
  flows <- blocks$columns[migration_counts]
  balance <- flows$immigration - flows$emigration
  rounding <- pmax(1, 0.01 * (flows$immigration + flows$emigration))
  differs <- which(abs(flows$migration - balance) > rounding)
  if (length(differs) > 0L) {
    at <- differs[[1]]
    fertilis_warn("columns", c(
      "{.arg {arg}} has a {.field migration} of {flows$migration[[at]]} {at_position(blocks, at)},
       but {.field immigration} less {.field emigration} is {balance[[at]]}.",
      x = "Only {.field migration} was used.",
      i = "If these are separate flows, add the net one to {.field immigration} where it is positive
           and to {.field emigration} where it is negative, and remove it."
    ))
  }
  net_alone <- length(differs) > 0L || (anyNA(balance) && !anyNA(flows$migration))
  blocks$columns[if (net_alone) c("immigration", "emigration") else "migration"] <- NULL
  blocks
}

# Publishers print a flow's count and its rate side by side.
warn_flows_given_twice <- function(blocks, arg) {
  columns <- blocks$columns
  pairs <- list(c("migration", "migration_rate"), c("emigration", "emigration_rate"))
  for (pair in Filter(function(pair) all(pair %in% names(columns)), pairs)) {
    if (any(columns[[pair[[1]]]] * columns[[pair[[2]]]] > 0, na.rm = TRUE)) {
      fertilis_warn("columns", c(
        "{.arg {arg}} has both {.field {pair}}, and they are added together.",
        i = "If they describe the same people, remove one of them."
      ))
    }
  }
}
