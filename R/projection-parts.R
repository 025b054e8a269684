# Populations that are parts of a whole. The values of the key `between` are the parts. A system is
# the projections that differ only in their part, which are taken through time together.

# `between` as given, or else the key that it must be; NULL where there are no parts.
choose_between <- function(between, inputs, moves) {
  keys <- inputs$population$keys
  if (!is.null(between)) {
    if (!check_string(between) %in% names(keys)) {
      abort_between("{.arg between} is {.val {between}}, no key of {.arg population}.", keys)
    }
    return(between)
  }
  candidates <- names(keys)[!is_scenario_key(names(keys))]
  if (!is.null(moves)) {
    found <- if (length(candidates) > 1L) keys_with_origins(keys[candidates], moves) else candidates
    return(if (length(found) == 1L) found else abort_between(needs_between, keys))
  }
  whole <- inputs$control %||% if (!is.null(inputs$target$of_sum)) inputs$target
  lacking <- if (!is.null(whole)) setdiff(candidates, names(whole$keys))
  if (length(lacking) == 0L) {
    return(NULL)
  }
  finest <- Filter(function(name) all(lacking %in% keys_fixed_by(keys, name)), lacking)
  if (length(finest) > 0L) finest[[1]] else abort_between(needs_between, keys)
}

needs_between <- "{.arg between} must name the key of {.arg population} whose values are the parts."

abort_between <- function(problem, keys, envir = parent.frame()) {
  hint <- if (length(keys) > 0L) "Its keys are {.field {keys}}." else "It has no keys."
  fertilis_abort("key", c(problem, i = hint), rlang::env(envir, keys = names(keys)))
}

# The key `name`, and those that only describe its values, such as a district's code or province.
keys_fixed_by <- function(keys, name) {
  values <- vctrs::vec_unique_count(keys[name])
  fixed <- function(other) vctrs::vec_unique_count(keys[union(name, other)]) == values
  Filter(fixed, names(keys)[names(keys) == name | !is_scenario_key(names(keys))])
}

# Completes the moves and the control, and adds `parts`: the `keys` that tell the parts apart, each
# projection's `part` and `system`, and the `members` of the systems with their `offsets`.
link_parts <- function(inputs, between) {
  population <- inputs$population
  projections <- inputs$projections
  part_keys <- if (!is.null(between)) keys_fixed_by(population$keys, between)
  if (!is.null(inputs$control)) {
    warn_copied_counts(inputs$control, population, part_keys)
    inputs$control <- follow_control(inputs$control, projections)
  }
  if (is.null(between) || is.null(inputs$moves %||% inputs$control %||% inputs$target$of_sum)) {
    return(inputs)
  }
  other_keys <- function(keys) keys[!names(keys) %in% part_keys]
  whole <- vctrs::vec_group_id(other_keys(population$keys))
  part <- vctrs::vec_group_id(population$keys[between])
  system <- vctrs::vec_group_id(other_keys(projections$keys))
  check_systems(projections, system, tabulate(whole)[whole[population$rows]], between, part_keys)
  if (!is.null(inputs$moves)) {
    inputs$moves <- follow_moves(inputs$moves, inputs, whole, part)
  }
  inputs$parts <- list(
    keys = part_keys, part = part[population$rows], system = system,
    members = order(system) - 1L, offsets = c(0L, cumsum(tabulate(system)))
  )
  inputs
}

# `parts` is the number of parts that each projection's system should have.
check_systems <- function(projections, system, parts, between, part_keys) {
  keys <- projections$keys
  short <- which(tabulate(system)[system] < parts)
  if (length(short) > 0L) {
    fertilis_abort("key", c(
      "Some values of {.field {between}} have no assumptions
       {trimws(for_keys(keys[!names(keys) %in% part_keys], short[[1]]))}.",
      i = "Parts are projected together, so each needs the same scenarios and draws."
    ))
  }
  first <- match(system, system)
  unlike <- which(
    projections$from != projections$from[first] | projections$step != projections$step[first]
  )
  if (length(unlike) > 0L) {
    at <- c(first[[unlike[[1]]]], unlike[[1]])
    starts <- paste0(
      "from ", projections$from[at], " in steps of ", projections$step[at], " for ",
      describe_keys(keys, at)
    )
    fertilis_abort("year", c(
      "Parts are projected together, but the projection goes {starts}.",
      i = "Give {.arg from} and {.arg step} that suit them all."
    ))
  }
}

# A control without ages is one open group.
control_input <- function(control, by) {
  names <- standard_names(names(plain_table(control, "control")))
  if (any(c("age", "age_reached") %in% names) || sum(is_age_label(names)) > 1L) {
    blocks <- population_blocks(control, keys_of_table(control, by), "control")
    return(blocks_input(open_last_groups(blocks, "control"), TRUE, "control"))
  }
  input <- number_input(control, "population", by, TRUE, min = 0, arg = "control")
  rows <- length(input$values)
  input$blocks <- list(offsets = 0:rows, columns = list(
    age = numeric(rows), width = rep(Inf, rows), population = input$values
  ))
  input
}

# A control that is not by sex is under `female` alone.
follow_control <- function(input, projections) {
  sexed <- input$by_sex && !all(is.na(input$series[, c("female", "male")]))
  if (sexed || projections$sexes == 1L) {
    input <- follow_sexes(input, projections$sexes, input$rows)
  } else {
    input$female <- series_of_sex(input, input$rows, "total")
  }
  check_control_years(input, projections)
  check_control_ages(input$blocks, max(projections$step))
  input
}

check_control_years <- function(input, projections) {
  for (sex in sexes_followed(input)) {
    followed <- vctrs::data_frame(
      series = input[[sex]], from = projections$from, step = projections$step
    )
    distinct <- vctrs::vec_unique_loc(followed)
    at <- rep(distinct, projections$steps[distinct])
    wanted <- vctrs::data_frame(
      series = followed$series[at],
      year = followed$from[at] + followed$step[at] * sequence(projections$steps[distinct])
    )
    lacking <- which(!input$dated | is.na(place_of_year(input, wanted$series, wanted$year)))
    if (length(lacking) > 0L) {
      first <- lacking[[1]]
      years <- as.character(wanted$year[lacking][wanted$series[lacking] == wanted$series[[first]]])
      years <- cli::cli_vec(years, list("vec-trunc" = 6))
      place <- for_keys(input$keys, input$rows[[at[[first]]]])
      fertilis_abort("year", c(
        "{.arg control} lacks the {cli::qty(length(years))}year{?s} {years}{place}.",
        i = "It needs a {.field year} for the end of every step. {.fn interpolate_years} fills the
             years between two that are given."
      ))
    }
  }
}

check_control_ages <- function(blocks, step) {
  age <- blocks$columns$age
  width <- blocks$columns$width
  first <- seq_along(age) %in% (blocks$offsets + 1L)
  straddles <- age %% step != 0 & age %% step + width > step & is.finite(width)
  wrong <- which((first & age > 0) | straddles)
  if (length(wrong) > 0L) {
    fertilis_abort("ages", c(
      "{.arg control} has a group that starts {at_position(blocks, wrong[[1]])}.",
      i = "It needs every age from 0, in groups that can be made from those of the projection,
           which are {step} year{?s} wide."
    ))
  }
}
