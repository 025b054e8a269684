# Checking a reader's result against an answer that is stated for one population.

# The rows of the one schedule of `x` that has these `labels`, a named list; none if no schedule or
# several have them. Schedules that differ only in the keys `summed` count as one.
labelled_schedule <- function(x, labels, summed = character()) {
  rows <- rep(all(names(labels) %in% names(x)), nrow(x))
  for (key in intersect(names(labels), names(x))) {
    rows <- rows & as.character(x[[key]]) %in% labels[[key]]
  }
  repeated <- anyDuplicated(as.data.frame(x)[rows, c(intersect(summed, names(x)), "age")]) > 0L
  x[rows & !repeated, ]
}

# NA for a schedule with no rows.
schedule_measure <- function(x, measure) {
  total <- function(values, ages = 0:150) if (nrow(x) > 0L) sum(values[x$age %in% ages]) else NA
  switch(measure,
    tfr_15_49 = total(x$asfr * x$width, 15:49),
    mean_age = total(x$asfr * x$width * (x$age + x$width / 2)) / total(x$asfr * x$width),
    patfr_order1 = 1 - exp(total(log1p(-x$mx / (1 + x$mx / 2)), 12:44)),
    e0_from_Lx = total(x$Lx) / 1e5,
    l50_over_l15_constant_hazard = exp(-total(x$mx, 15:49)),
    l50_over_l0_from_qx = exp(total(log1p(-x$qx), 0:49)),
    total(if ("asfr" %in% names(x)) x$asfr * x$width else x$population)
  )
}
