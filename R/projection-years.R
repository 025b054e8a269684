# The years of a projection: where it starts, how many steps it takes, and which of each input's
# years it uses.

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

# Gives the population's input the year `from` of each population, and in place of each sex's series
# its block for that year.
choose_start <- function(input, from) {
  given <- sexes_followed(input)
  if (!input$dated && is.null(from)) {
    fertilis_abort("year", c(
      "{.arg from} is missing, and {.arg population} has no column {.field year}.",
      i = "Say in which year the population was counted."
    ))
  }
  latest <- lapply(input[given], function(series) input$years[input$offsets[series + 1L]])
  input$from <- if (is.null(from)) do.call(pmax, unname(latest)) else rep(from, nrow(input$keys))
  for (sex in given) {
    place <- place_of_year(input, input[[sex]], if (input$dated) input$from else 0)
    if (anyNA(place)) {
      at <- which.max(is.na(place))
      years <- input$years[block_of_each(input) == input[[sex]][[at]]]
      fertilis_abort("year", c(
        "{.arg population} has no {sex} rows in
         {input$from[[at]]}{for_keys(input$keys, at)}.",
        i = "Choose {.arg from} among its years: {years}."
      ))
    }
    input[[sex]] <- input$block_numbers[place] + 1L
  }
  input
}

count_steps <- function(from, step, to, keys) {
  steps <- (to - from) / step
  wrong <- which(steps < 0.5 | abs(steps - round(steps)) > 1e-9 | steps > most_steps)
  if (length(wrong) > 0L) {
    at <- wrong[[1]]
    nearest <- pmin(pmax(c(floor(steps[[at]]), ceiling(steps[[at]])), 1), most_steps)
    years <- paste(unique(from[[at]] + step[[at]] * nearest), collapse = " or ")
    fertilis_abort("year", c(
      "{.arg to} is {to}, but the projection moves in steps of {step[[at]]} year{?s} from
       {from[[at]]}{for_keys(keys, at)}.",
      i = paste0("Choose ", years, "."),
      i = if (steps[[at]] < 0.5) "Or give {.arg from}, which by default is the latest year."
    ))
  }
  as.integer(round(steps))
}

most_steps <- 1e6

# The `projections` whose series starts after they do, and the `first` year of each. A series with
# one year holds at all times.
late_starts <- function(input, projections) {
  cpp_late_starts(input, sexes_followed(input), projections$from)
}

# A forecast starts in the year after the last data, so a gap of one year is bridged.
check_starts_in_time <- function(input, projections, by_age_reached = FALSE) {
  late <- late_starts(input, projections)
  if (length(late$projections) == 0L) {
    return(invisible())
  }
  latest <- which.max(late$first - projections$from[late$projections])
  at <- late$projections[[latest]]
  first <- late$first[[latest]]
  problem <- "{.arg {input$arg}} starts in {first}, but is needed from
              {projections$from[[at]]}{for_keys(projections$keys, at)}."
  if (first - projections$from[[at]] > 1) {
    fertilis_abort("year", c(
      problem,
      i = "Add values for {projections$from[[at]]}, or start from a later population."
    ))
  }
  fertilis_inform("late_start", c(
    i = paste(problem, "Its first values serve for that year too."),
    i = if (by_age_reached) "If the population was counted on 31 December, give it the next year."
  ))
}

# A year that some series of a table have and another lacks may have been lost, or left out because
# its values were zero. A series with one year is meant to be constant.
inform_missing_years <- function(input, projections, to) {
  sizes <- diff(input$offsets)
  if (min(sizes) == max(sizes)) {
    return(invisible())
  }
  used <- sort(unique(unlist(input[sexes_followed(input)], use.names = FALSE)))
  used <- used[sizes[used] > 1L]
  years <- input$years[sequence(sizes[used], input$offsets[used] + 1L)]
  needed <- years >= max(projections$from) & years < to
  held <- tabulate(rep.int(seq_along(used), sizes[used])[needed], length(used))
  all_years <- sort(unique(years[needed]))
  for (series in used[held < length(all_years)]) {
    own <- input$years[input$offsets[[series]] + seq_len(sizes[[series]])]
    lacking <- setdiff(all_years[all_years > own[[1]]], own)
    if (length(lacking) > 0L) {
      return(fertilis_inform("missing_years", c(
        i = "{.arg {input$arg}} has the year {lacking[[1]]}, but
             not{for_keys(series_keys(input, series), 1L)}. There, the values of
             {max(own[own < lacking[[1]]])} still hold."
      )))
    }
  }
}

# The keys of one series, as the user knows them.
series_keys <- function(input, series) {
  place <- which(input$series == series, arr.ind = TRUE)[1L, ]
  keys <- vctrs::vec_slice(input$origins %||% input$keys, place[[1]])
  if (!is.null(input$origins)) {
    keys$origin <- input$part_names[[1]][keys$origin]
  }
  keys$sex <- if (input$by_sex) sexes[[place[[2]]]]
  keys
}

# For each projection, the least of `values`, one for each block, among the blocks that it uses.
least_in_force <- function(input, values, projections) {
  if (min(values) == max(values)) {
    return(rep.int(values[[1]], length(projections$from)))
  }
  to <- projections$from + if (projections$frozen) 0 else projections$step * projections$steps
  least <- lapply(sexes_followed(input), function(sex) {
    cpp_least_in_force(input, sex, values, projections$from, to)
  })
  do.call(pmin, least)
}

# The UN's periods are this long. Someone who gives years further apart expects a line between them.
longest_period <- 5

inform_distant_years <- function(inputs, projections, to) {
  gaps <- lapply(inputs, cpp_distant_years, projections$from, to, longest_period)
  distant <- lengths(gaps) > 0L
  if (any(distant)) {
    args <- unique(vapply(inputs[distant], `[[`, "", "arg"))
    years <- gaps[distant][[1]]
    fertilis_inform("distant_years", c(
      i = "{.arg {args[[1]]}} keeps its values of {years[[1]]} until {years[[2]]}, and then changes
           at once.",
      i = if (length(args) > 1L) "{.arg {args[-1L]}} also {?has/have} years that far apart.",
      i = "For a gradual change, give the table to {.fn interpolate_years} first."
    ))
  }
}
