# The inputs of a projection or a stable population, as src/projection_inputs.h reads them.
#
# An input is one of the user's tables, such as fertility. Its blocks (or rows, if it has no ages)
# form series: a series is what one population and sex has, year after year. An input is a list of
#   keys           one row for each population, without `year` and `sex`
#   series         a matrix of series numbers: a row for each population, a column for each sex
#   by_sex         whether the table had a `sex`; if not, every column of `series` is the same
#   offsets        series i holds places offsets[i] + 1 to offsets[i + 1] of the next two
#   block_numbers  the blocks, numbered from 0, in order of series and year
#   years          their years
#
# A projection is one population under one set of assumptions. Matching gives each input the `rows`
# of its `keys` that the projections use, and as `female` and `male` the series that they follow.

# `keys` has a row for each block. Unless `dated`, `year` is a key like any other.
new_input <- function(keys, dated, arg) {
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
      i = "Tell them apart by {.field year}, or by a key in {.arg by}. If they are counts of the
           same population, add them up; if one is a copy, remove it."
    ))
  }
  c(
    list(arg = arg, by_sex = by_sex, dated = dated), series_by_sex(series$keys),
    list(offsets = index$offsets, block_numbers = index$order, years = index$years)
  )
}

blocks_input <- function(blocks, dated, arg) {
  c(new_input(blocks$keys, dated, arg), list(blocks = blocks))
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

# Matches the inputs, the first of which leads, and adds `projections`. Fertility and the sex ratio
# at birth are not by sex, so their totals serve too.
match_inputs <- function(inputs) {
  matched <- match_tables(lapply(inputs, `[[`, "keys"))
  for (i in seq_along(inputs)) {
    inputs[[i]]$rows <- matched$rows[[i]]
  }
  for (name in intersect(c("fertility", "srb", "target"), names(inputs))) {
    inputs[[name]]$female <- series_of_sex(inputs[[name]], inputs[[name]]$rows, "female", "total")
  }
  counted <- inputs$population %||% inputs$mortality
  sex_count <- length(sexes_in(counted, tabulate(counted$rows, nrow(counted$keys)) > 0L))
  for (name in intersect(c("population", "mortality"), names(inputs))) {
    inputs[[name]] <- follow_sexes(inputs[[name]], sex_count, inputs[[name]]$rows)
  }
  c(inputs, list(projections = list(keys = matched$keys, sexes = sex_count)))
}

# Gives an input the series of each projected sex, for the populations in `rows`.
follow_sexes <- function(input, sex_count, rows = seq_len(nrow(input$keys))) {
  input$rows <- rows
  for (sex in sexes[seq_len(sex_count)]) {
    input[[sex]] <- series_of_sex(input, rows, sex)
  }
  input
}

# The series of one `sex` in each of the `rows`. Where it is absent, `otherwise` stands in.
series_of_sex <- function(input, rows, sex, otherwise = sex) {
  series <- unname(input$series[, sex])
  if (anyNA(series)) {
    series[is.na(series)] <- input$series[is.na(series), otherwise]
  }
  series <- series[rows]
  if (anyNA(series)) {
    lacking <- unique(rows[is.na(series)])
    hint <- if (input$arg == "migration") {
      "Add them, with 0 if none move."
    } else if (input$arg == "control") {
      "Add them. A control without a column {.field sex} is for all the sexes that are projected."
    } else if (sex == "male") {
      "Add them, or keep only the women of the population."
    } else {
      "Add them: births depend on the women."
    }
    fertilis_abort("sex", c(
      "{.arg {input$arg}} has no rows with {.field sex}
       {.val {sex}}{for_keys(input$keys, lacking)}.",
      i = hint
    ))
  }
  series
}

# The sexes of a table that decides whether there are men.
sexes_in <- function(input, rows = TRUE) {
  if (input$by_sex && !all(is.na(input$series[rows, "male"]))) c("female", "male") else "female"
}

sexes_followed <- function(input) {
  sexes[sexes %in% names(input)]
}

# The one block, numbered from 1, of each of the given series of an input that is not dated.
only_blocks <- function(input, series) {
  input$block_numbers[input$offsets[series] + 1L] + 1L
}

# The place among an input's `years` of each pair of `series` and `year`, or NA.
place_of_year <- function(input, series, year) {
  held <- vctrs::data_frame(series = block_of_each(input), year = input$years)
  vctrs::vec_match(vctrs::data_frame(series = series, year = year), held)
}

# Whether any population has rows of women or of men, and not only totals.
has_sexes <- function(input) {
  input$by_sex && !all(is.na(input$series[, c("female", "male")]))
}
