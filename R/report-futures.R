# The projections that fertility_report() adds: present, replacement and zero-growth fertility.

futures_section <- function(report, to) {
  objects <- report$objects
  dated <- "year" %in% names(objects$population)
  from <- if (dated) max(time_values(objects$population$year)) else 0
  run_code(report, paste("fertility_now <-", rates_at_start(objects, "rates", from)))
  run_code(report, paste("mortality_now <-", rates_at_start(objects, "mortality", from)))
  run_code(report, paste(
    "targets <- list(present = NULL, replacement = target_nrr(1),",
    "\"zero growth\" = target_growth(0))"
  ))
  run_code(report, sprintf(paste0(
    "futures <- lapply(targets, function(target) {\n",
    "  project_population(population, fertility_now, mortality_now,\n",
    "    from = %s, to = %s, target = target, output = \"summary\")\n})"
  ), from, to %||% (from + 100)))
  run_code(report, "totals <- vctrs::vec_rbind(!!!futures, .names_to = \"future\")")
  facts <- projection_facts(report)
  totals_section(
    report, facts, "Projections",
    paragraph(
      "These three futures have no migration, and mortality stays as it is at the start.",
      "In \u201cpresent\u201d, fertility stays as it is too. In \u201creplacement\u201d, it moves",
      "at once to the level at which each generation of women replaces itself.",
      "In \u201czero growth\u201d, it is whatever keeps the total constant. They are not forecasts."
    ),
    bullet_list(projection_findings(facts))
  )
}

# Code for each population's latest rates up to the year `from`, or else its earliest.
rates_at_start <- function(objects, name, from) {
  table <- objects[[name]]
  if (!varies(table, "year")) {
    return(sprintf("%1$s[names(%1$s) != \"year\"]", name))
  }
  years <- time_values(table$year)
  pick <- function(own) if (from > 0) max(min(own), own[own <= from]) else max(own)
  series <- series_labels(table, setdiff(keys_before(table, "age"), "year"))
  chosen <- which(years == stats::ave(years, series, FUN = pick))
  if (vctrs::vec_unique_count(table$year[chosen]) == 1L) {
    year <- as_code(as.vector(table$year[chosen[[1]]]))
    return(sprintf("subset(%s, year == %s, -year)", name, year))
  }
  sprintf("%1$s[%2$s, names(%1$s) != \"year\"]", name, as_code(chosen))
}
