# An input as dated series, which is how src/run_inputs.h reads it. An "entry" is one block of a
# table by age, or one row of a table of numbers. A timeline is a list of
#   keys     one row for each population, without `year` and `sex`
#   series   a matrix of series numbers, with a row for each population and a column for each sex
#   by_sex   whether the table had a `sex`; if not, every column of `series` is the same
#   offsets  series i holds places offsets[i] + 1 to offsets[i + 1] of `entries` and `years`
#   entries  the entries' numbers, from 0, in order of series and year

# `keys` has a row for each entry. Unless `dated`, `year` is a key like any other.
timeline <- function(keys, dated, arg) {
  dated <- dated && "year" %in% names(keys)
  by_sex <- "sex" %in% names(keys)
  if (by_sex) {
    keys$sex <- standard_sex(keys$sex, arg)
  }
  series <- group_rows(keys[setdiff(names(keys), if (dated) "year")])
  years <- if (dated) year_numbers(keys$year, arg) else integer(nrow(keys))
  index <- cpp_index_series(series$run_starts, series$run_blocks, nrow(series$keys), years)
  if (index$repeated > 0L) {
    fertilis_abort("duplicate", c(
      "{.arg {arg}} has more than one value{for_keys(keys, index$repeated)}.",
      i = "Remove the repeated rows, or tell them apart by {.field year} or by a key in {.arg by}."
    ))
  }
  line <- list(arg = arg, by_sex = by_sex, dated = dated)
  c(line, series_by_sex(series$keys), index[c("offsets", "entries", "years")])
}

# The `keys` of the populations, and their `series`, from the keys of each series.
series_by_sex <- function(keys) {
  numbers <- seq_len(nrow(keys))
  by_sex <- function(values, rows) matrix(values, rows, 3L, dimnames = list(NULL, sexes))
  if (!"sex" %in% names(keys)) {
    return(list(keys = keys, series = by_sex(numbers, nrow(keys))))
  }
  populations <- group_rows(keys[names(keys) != "sex"])
  series <- by_sex(NA_integer_, nrow(populations$keys))
  series[cbind(group_numbers(populations, nrow(keys)), match(keys$sex, sexes))] <- numbers
  list(keys = populations$keys, series = series)
}

# A period such as "2020-2025" is dated by its start.
year_numbers <- function(year, arg) {
  years <- year
  if (!is.numeric(year)) {
    labels <- unique(as.character(year))
    starts <- sub("^([0-9]{4}) ?[-/\u2013] ?[0-9]{2,4}$", "\\1", trimws(labels))
    years <- suppressWarnings(as.double(starts))[match(as.character(year), labels)]
  }
  if (!is.finite(min(years)) || !is.finite(max(years))) {
    fertilis_abort("year", c(
      "{.arg {arg}} has an unknown {.field year}: {.val {as.vector(year[!is.finite(years)][1L])}}.",
      i = "A year is a number, or a period such as {.val 2020-2025}."
    ))
  }
  if (is.integer(years)) years else as.double(years)
}

# The series of one `sex` that each run follows. Where it is absent, `otherwise` stands in.
series_of_sex <- function(line, rows, sex, otherwise = sex) {
  series <- unname(line$series[, sex])
  if (anyNA(series)) {
    series[is.na(series)] <- line$series[is.na(series), otherwise]
  }
  series <- series[rows]
  if (anyNA(series)) {
    lacking <- unique(rows[is.na(series)])
    hint <- if (line$arg == "migration") {
      "Add them, with 0 if none move."
    } else if (sex == "male") {
      "Add them, or keep only the women of the population."
    } else {
      "Add them: births depend on the women."
    }
    fertilis_abort("sex", c(
      "{.arg {line$arg}} has no rows with {.field sex} {.val {sex}}{for_keys(line$keys, lacking)}.",
      i = hint,
      i = if (line$arg == "mortality") "A table without a column {.field sex} serves both sexes."
    ))
  }
  series
}

# The sexes of a table that decides whether there are men.
sexes_in <- function(line, rows = TRUE) {
  if (line$by_sex && !all(is.na(line$series[rows, "male"]))) c("female", "male") else "female"
}

# The `runs` whose series starts after they do, and the `first` year of each. A series with one year
# holds at all times.
late_starts <- function(line, runs) {
  cpp_late_starts(line, sexes_followed(line), runs$from)
}

sexes_followed <- function(line) {
  sexes[sexes %in% names(line)]
}

# A forecast starts in the year after the last data, so a gap of one year is bridged.
check_starts_in_time <- function(line, runs) {
  late <- late_starts(line, runs)
  if (length(late$runs) == 0L) {
    return(invisible())
  }
  latest <- which.max(late$first - runs$from[late$runs])
  run <- late$runs[[latest]]
  first <- late$first[[latest]]
  problem <- "{.arg {line$arg}} starts in {first}, but is needed from
              {runs$from[[run]]}{for_keys(runs$keys, run)}."
  if (first - runs$from[[run]] > 1) {
    fertilis_abort("year", c(
      problem,
      i = "Add values for {runs$from[[run]]}, or start from a later population."
    ))
  }
  fertilis_inform("late_start", c(i = paste(problem, "Its first values serve for that year too.")))
}

# For each run, the least of `values`, one for each entry, among the entries that it uses.
least_in_force <- function(line, values, runs) {
  if (min(values) == max(values)) {
    return(rep.int(values[[1]], length(runs$from)))
  }
  to <- runs$from + if (runs$frozen) 0 else runs$step * runs$steps
  least <- lapply(sexes_followed(line), function(sex) {
    cpp_least_in_force(line, sex, values, runs$from, to)
  })
  do.call(pmin, least)
}
