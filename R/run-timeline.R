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
  series <- number_rows(keys[setdiff(names(keys), if (dated) "year")])
  years <- if (dated) year_numbers(keys$year, arg) else numeric(nrow(keys))
  entries <- order(series$number, years, method = "radix")
  offsets <- c(0L, cumsum(tabulate(series$number)))
  years <- years[entries]
  check_distinct_entries(keys, entries, years, offsets, arg)

  populations <- number_rows(series$keys[setdiff(names(series$keys), "sex")])
  numbers <- seq_len(nrow(series$keys))
  chosen <- matrix(NA_integer_, nrow(populations$keys), 3L, dimnames = list(NULL, sexes))
  if (by_sex) {
    chosen[cbind(populations$number, match(series$keys$sex, sexes))] <- numbers
  } else {
    chosen[] <- numbers
  }
  list(
    arg = arg, keys = populations$keys, series = chosen, by_sex = by_sex, dated = dated,
    offsets = offsets, entries = entries - 1L, years = years
  )
}

# The distinct `keys`, and the `number` of each row among them.
number_rows <- function(keys) {
  groups <- group_rows(keys)
  lengths <- diff(c(groups$run_starts, nrow(keys) + 1L))
  list(keys = groups$keys, number = rep.int(groups$run_blocks, lengths))
}

# A period such as "2020-2025" is dated by its start.
year_numbers <- function(year, arg) {
  years <- year
  if (!is.numeric(year)) {
    labels <- unique(as.character(year))
    starts <- sub("^([0-9]{4}) ?[-/\u2013] ?[0-9]{2,4}$", "\\1", trimws(labels))
    years <- suppressWarnings(as.double(starts))[match(as.character(year), labels)]
  }
  if (!all(is.finite(years))) {
    fertilis_abort("year", c(
      "{.arg {arg}} has an unknown {.field year}: {.val {as.vector(year[!is.finite(years)][1L])}}.",
      i = "A year is a number, or a period such as {.val 2020-2025}."
    ))
  }
  as.double(years)
}

check_distinct_entries <- function(keys, entries, years, offsets, arg) {
  repeated <- which(years[-1L] == years[-length(years)])
  repeated <- repeated[!repeated %in% offsets]
  if (length(repeated) > 0L) {
    fertilis_abort("duplicate", c(
      "{.arg {arg}} has more than one value{for_keys(keys, entries[[repeated[[1]]]])}.",
      i = "Remove the repeated rows, or tell them apart by {.field year} or by a key in {.arg by}."
    ))
  }
}

# The series of one `sex` that each run follows. Where it is absent, `otherwise` stands in.
series_of_sex <- function(line, rows, sex, otherwise = sex) {
  series <- line$series[, sex]
  series[is.na(series)] <- line$series[is.na(series), otherwise]
  series <- unname(series[rows])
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

# For each run, the year in which its series starts. A series with one year holds at all times.
first_years <- function(line) {
  starts <- line$years[line$offsets[-length(line$offsets)] + 1L]
  starts[block_sizes(line) == 1L] <- -Inf
  do.call(pmax, lapply(unname(line[sexes_followed(line)]), function(series) starts[series]))
}

sexes_followed <- function(line) {
  sexes[sexes %in% names(line)]
}

# A forecast starts in the year after the last data, so a gap of one year is bridged.
check_starts_in_time <- function(line, runs) {
  first <- first_years(line)
  late <- which(first > runs$from)
  if (length(late) == 0L) {
    return(invisible())
  }
  run <- late[[which.max((first - runs$from)[late])]]
  problem <- "{.arg {line$arg}} starts in {first[[run]]}, but is needed from
              {runs$from[[run]]}{for_keys(runs$keys, run)}."
  if (first[[run]] - runs$from[[run]] > 1) {
    fertilis_abort("year", c(
      problem,
      i = "Add values for {runs$from[[run]]}, or start from a later population."
    ))
  }
  fertilis_inform("late_start", c(i = paste(problem, "Its first values serve for that year too.")))
}

# For each run, the least of `values`, one for each entry, among the entries that it uses.
least_in_force <- function(line, values, runs) {
  to <- runs$from + if (runs$frozen) 0 else runs$step * runs$steps
  least <- lapply(sexes_followed(line), function(sex) {
    cpp_least_in_force(line, sex, values, runs$from, to)
  })
  do.call(pmin, least)
}
