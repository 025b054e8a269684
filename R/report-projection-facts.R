# From a projection's results to the numbers that its report is written from.

# What the sections need to know:
#   totals     a row for each series and year, with the middle values of a forecast and the limits
#              `population_lower` and `population_upper` of its `interval`; `.part` is FALSE for
#              a region that is the total of others
#   overall    the same for all regions together, or NULL if they cannot be added up
#   scenarios, regions  the keys that vary, of each kind
#   whole      the name of the object to draw: "overall" where there is one, or else "totals"
projection_facts <- function(report) {
  objects <- report$objects
  derive_totals(report)
  keys <- setdiff(result_keys(objects$totals), c("year", "draw", "prob"))
  years <- range(keep_shared_years(report, keys))
  first <- plain_table(objects$totals)[time_values(objects$totals$year) == years[[1]], ]
  varying <- Filter(function(key) varies(first, key), keys)
  scenarios <- Filter(function(key) names_scenarios(first, key, varying), varying)
  regions <- setdiff(varying, scenarios)
  wholes <- totals_among(report, first, regions)
  summed <- length(regions) > 0L && length(wholes) == 0L && !"prob" %in% names(first)
  if (summed) {
    add_up_regions(report, scenarios)
  }
  for (name in c("totals", if (summed) "overall")) {
    if (has_draws(objects[[name]])) {
      run_code(report, sprintf("%1$s <- draw_quantiles(%1$s, %2$s)", name, as_code(report_probs)))
    }
  }
  totals <- with_intervals(objects$totals, keys)
  check_all_projected(totals, keys)
  probs <- unique(objects$totals[["prob"]])
  totals$.part <- !row_names_by(totals, regions) %in% wholes
  list(
    totals = totals, keys = keys, scenarios = scenarios, regions = regions, years = years,
    overall = if (summed) with_intervals(objects$overall, scenarios),
    whole = if (summed) "overall" else "totals", noun = plural_noun(totals, regions),
    uncertain = !is.null(probs), forecast = length(c(probs, objects$by_age[["prob"]])) > 0L,
    one_sex = only_sex(objects$by_age %||% objects$population),
    interval = if (length(probs) > 1L) interval_names(stated_probs(probs))
  )
}

check_all_projected <- function(totals, keys) {
  if (anyNA(totals$population)) {
    fertilis_abort("value", c(
      "The projection has no result{for_keys(totals[keys], which(is.na(totals$population))[1L])}.",
      i = "Mend its inputs, or leave that population out of the table."
    ))
  }
}

# Series can only be added up or compared in the years that all of them have.
keep_shared_years <- function(report, keys) {
  cells <- vctrs::vec_unique(plain_table(report$objects$totals)[c(keys, "year")])
  counts <- vctrs::vec_count(cells$year, sort = "key")
  shared <- counts$key[counts$count == vctrs::vec_unique_count(cells[keys])]
  if (length(shared) < 2L) {
    fertilis_abort("year", c(
      "The populations do not have two years in common, so they cannot be compared.",
      i = "Project them over the same years, or write a report for each."
    ))
  }
  if (length(shared) < nrow(counts)) {
    code <- sprintf("totals <- subset(totals, year %%in%% %s)", as_code(as.vector(shared)))
    run_code(report, code)
    add_data_note(report, "Only the years that all the populations have are shown.")
  }
  time_values(shared)
}

# "female" or "male" if the table has no other.
only_sex <- function(table) {
  if (!is.null(table[["sex"]]) && !varies(table, "sex") && table$sex[[1]] != "total") {
    as.character(table$sex[[1]])
  }
}

report_probs <- c(0.025, 0.1, 0.5, 0.9, 0.975)

# Of nested intervals, a report states that which is nearest to 80%.
stated_probs <- function(probs) {
  c(probs[[which.min(abs(probs - 0.1))]], probs[[which.min(abs(probs - 0.9))]])
}

derive_totals <- function(report) {
  objects <- report$objects
  if (!is.null(objects$totals)) {
    return(check_same_projection(objects$totals, objects$by_age))
  }
  if (!"prob" %in% names(objects$by_age)) {
    return(run_code(report, "totals <- population_summary(by_age)"))
  }
  run_code(report, "totals <- population_summary(subset(by_age, prob == 0.5, -prob))")
  add_data_note(
    report, "The totals are sums of the forecast's medians at each age. They are close to ",
    "the medians of the totals, but have no intervals, because quantiles cannot be added up."
  )
}

check_same_projection <- function(totals, by_age) {
  if (is.null(by_age) || "prob" %in% c(names(totals), names(by_age))) {
    return(invisible())
  }
  sums <- plain_table(quietly(population_summary(by_age)))
  keys <- intersect(result_keys(totals), result_keys(sums))
  same <- sums$population[match_shared(plain_table(totals)[keys], sums[keys])]
  differs <- which(abs(same / totals$population - 1) > 1e-3)
  if (length(differs) > 0L) {
    fertilis_abort("value", c(
      "The results are not of one projection: their totals
       differ{for_keys(totals[keys], differs[1L])}.",
      i = "Make them with the same inputs and seed, and change only {.arg output}."
    ))
  }
}

names_scenarios <- function(first, key, keys) {
  if (is_scenario_key(key) || is_place_key(key)) {
    return(!is_place_key(key))
  }
  others <- first[c(setdiff(keys, key), intersect(c("draw", "prob"), names(first)))]
  starts <- cbind(others, population = signif(first$population, 9L))
  vctrs::vec_unique_count(starts) == vctrs::vec_unique_count(others)
}

# The names of the regions that are, or may be, totals of the others.
totals_among <- function(report, first, regions) {
  if (length(regions) == 0L) {
    return(character())
  }
  sizes <- tapply(first$population, row_names_by(first, regions), mean)
  named <- names(sizes)[is_total_name(names(sizes))]
  half <- names(sizes)[length(sizes) > 2L & (abs(2 * sizes / sum(sizes) - 1) < 0.001) %in% TRUE]
  # People who move between regions show that these are the parts of one whole.
  if (any(report$objects$components[["moves_in"]] > 0, na.rm = TRUE)) {
    half <- character()
  }
  if (length(c(named, half)) > 0L) {
    add_data_note(report, "The populations were not added up, because ", if (length(named) > 0L) {
      paste0("there are totals among them: ", paste(named, collapse = "; "), ".")
    } else {
      paste(half[[1]], "starts as large as all the others together, and is taken as their total.")
    })
  }
  if (length(named) > 0L) named else half
}

add_up_regions <- function(report, scenarios) {
  objects <- report$objects
  keys <- c(scenarios, intersect("draw", names(objects$totals)), "year")
  counts <- intersect(c("population", "births", "deaths", "migration"), names(objects$totals))
  shares <- intersect(c("share_0_14", "share_15_64", "share_65_plus"), names(objects$totals))
  keep_order(report, "totals", scenarios)
  run_code(report, sprintf("counts <- totals[%s]", as_code(counts)))
  for (share in shares) {
    run_code(report, sprintf("counts$%1$s <- totals$%1$s * totals$population", share))
  }
  run_code(report, sprintf("overall <- aggregate(counts, totals[%s], sum)", as_code(keys)))
  for (share in shares) {
    run_code(report, sprintf("overall$%1$s <- overall$%1$s / overall$population", share))
  }
  run_code(report, "class(overall) <- class(totals)")
}

# aggregate() would put scenarios in alphabetical order.
keep_order <- function(report, object, keys) {
  for (key in keys) {
    column <- column_code(object, key)
    name_missing_keys(report, object, key)
    run_code(report, sprintf("%1$s <- factor(%1$s, unique(%1$s))", column))
  }
}

with_intervals <- function(table, keys) {
  table <- plain_table(table)
  table$year <- time_values(table$year)
  if ("prob" %in% names(table)) {
    middle <- middle_quantile(table)
    limits <- stats::setNames(stated_probs(unique(table$prob)), c("_lower", "_upper"))
    for (limit in names(limits)[limits[[1]] < limits[[2]]]) {
      rows <- table[table$prob == limits[[limit]], ]
      rows <- rows[match_shared(middle[c(keys, "year")], rows), ]
      measures <- intersect(names(measure_labels), names(table))
      middle[paste0(measures, limit)] <- rows[measures]
    }
    table <- middle
  }
  table$.name <- row_names_by(table, keys)
  table[order(match(table$.name, table$.name), table$year), ]
}
