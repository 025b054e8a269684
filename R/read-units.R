# The units that a file states. `per` and `scale` give, for each column, one unit or one a row.

largest <- function(values) {
  max(vapply(values, function(x) cpp_value_range(x, FALSE)$max, numeric(1)))
}

# Whether each entry of column `at` is one of `measures`.
holds_measure <- function(table, at, measures) {
  measure <- table$row_measure %||% table$series$measure[[at]]
  measure %in% measures & !identical(table$series$ages$kind[at], "tfr")
}

fertility_in_one_unit <- function(values, per, table, job) {
  rates <- lapply(seq_along(values), holds_measure, table = table, measures = c("asfr", "mx"))
  units <- unique(unlist(Map(function(unit, rate) unit[rep_len(rate, length(unit))], per, rates)))
  units <- units[!is.na(units)]
  if (length(units) > 1L && is.null(job$per)) {
    values <- Map(
      function(x, unit) x * units[[1]] / ifelse(is.na(unit), units[[1]], unit), values, per
    )
  }
  list(values = values, per = c(units, NA)[[1]])
}

counts_in_persons <- function(values, scale, table, job) {
  # The UN's bulk files count in thousands, and say so only on the page that they come from.
  if ("LocID" %in% table$names && all(grepl("^(Pop|Death|Births|ASFR)", table$series$name))) {
    scale <- list(1000)
  }
  counts <- c("population", "births", "deaths", "exposure")
  counted <- lapply(seq_along(values), holds_measure, table = table, measures = counts)
  units <- Map(unit_where, if (is.null(job$scale)) scale else list(job$scale), counted)
  stated <- setdiff(unlist(lapply(units, unique)), 1)
  if (length(stated) == 0L) {
    job$unit <- "as given (`scale = 1000` if they are thousands)"
    return(values)
  }
  unit <- if (identical(stated, 1000)) "thousands" else paste("units of", and_list(stated))
  job$unit <- paste0("in ", unit, ", converted to persons (`scale` overrides)")
  Map(`*`, values, units)
}

mortality_per_person <- function(values, per, table, job) {
  job$unit <- "per person"
  for (measure in intersect(c("mx", "qx"), c(table$series$measure, table$row_measure))) {
    rates <- lapply(seq_along(values), holds_measure, table = table, measures = measure)
    # A title's "per 100,000" may be the radix of the survivors, not the unit of the rates.
    own <- if (measure == "mx") as.list(table$series$per) else list(1)
    stated <- if (largest(Map(`[`, values, rates)) > 1) per else own
    units <- Map(unit_where, if (is.null(job$per)) stated else list(job$per), rates)
    if (largest(units) != 1) {
      values <- Map(`/`, values, units)
      job$unit <- paste0("per ", with_commas(largest(units)), ", converted to per person")
    }
  }
  list(values = values, per = NA)
}

# `unit` where it is stated and `applies`, and 1 elsewhere.
unit_where <- function(unit, applies) {
  ifelse(applies & !is.na(unit), unit, 1)
}
