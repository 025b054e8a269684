# The age groups of a projection, and whether each table has the ages that they need.

in_single_years <- function(blocks) {
  block_open_ages(blocks) - block_first_ages(blocks) == block_sizes(blocks) - 1L
}

check_step <- function(step) {
  if (!is.null(step) && !(is.numeric(step) && length(step) == 1L && step %in% c(1, 5))) {
    fertilis_abort("argument", "{.arg step} must be 1, 5 or NULL, not {describe_value(step)}.")
  }
  step
}

# The `step` and `open_age` that each population allows. `input` has a block for each sex.
population_ages <- function(input, step) {
  blocks <- input$blocks
  used <- unname(input[sexes_followed(input)])
  check_population_ages(blocks, unique(unlist(used)))
  single <- Reduce(`&`, lapply(used, function(block) in_single_years(blocks)[block]))
  if (isTRUE(step == 1) && !all(single)) {
    fertilis_abort("ages", c(
      "{.arg step} is 1, but {.arg population} is not in single years of
       age{for_keys(input$keys, unique(input$rows[!single]))}.",
      i = "Leave {.arg step} out to project in five-year steps."
    ))
  }
  by_sex <- lapply(used, function(block) block_open_ages(blocks)[block])
  open_age <- do.call(pmin, by_sex)
  unlike <- which(open_age < do.call(pmax, by_sex))
  if (length(unlike) > 0L) {
    at <- unlike[[1]]
    fertilis_inform("open_age", c(
      i = "The last age of {.arg population} is {by_sex[[1]][[at]]} for women and
           {by_sex[[2]][[at]]} for men, so both are closed at
           {open_age[[at]]}+{for_keys(input$keys, unlike)}."
    ))
  }
  list(step = ifelse(single & !isTRUE(step == 5), 1L, 5L), open_age = open_age)
}

check_population_ages <- function(blocks, used) {
  late <- used[block_first_ages(blocks)[used] > 0]
  if (length(late) > 0L) {
    fertilis_abort("ages", c(
      "{.arg population} starts {at_position(blocks, blocks$offsets[[late[[1]]]] + 1L)}.",
      i = "It needs every age from 0. Give 0 for an age at which there is nobody."
    ))
  }
  at <- sequence(block_sizes(blocks)[used] - 1L, blocks$offsets[used] + 1L)
  wide <- at[blocks$columns$age[at] %% 5 + blocks$columns$width[at] > 5]
  if (length(wide) > 0L) {
    fertilis_abort("ages", c(
      "{.arg population} has a group {blocks$columns$width[[wide[[1]]]]} years wide
       {at_position(blocks, wide[[1]])}.",
      i = "Its ages must be single years, or groups that add up to 0-4, 5-9 and so on."
    ))
  }
}

# Textbooks close their tables at 85. In an open group that starts earlier, the death rate depends
# much on the ages inside it, so these are followed to `followed_open_age`. Below 60, death rates
# say too little about those ages.
early_open_ages <- 60:84
followed_open_age <- 100

# Completes `projections`, which has its `from`, `step`, `steps` and `frozen`, with the `groups`
# that are followed and the `shown_groups` of the result. `open_age` is the population's, if there
# is one. Without `split`, the open group of mortality stays whole.
choose_age_groups <- function(inputs, open_age = Inf, split = TRUE) {
  projections <- inputs$projections
  mortality <- inputs$mortality
  in_steps <- function(age) age %/% projections$step * projections$step
  followed <- least_in_force(mortality, block_open_ages(mortality$blocks), projections)
  if (!is.null(inputs$parts)) {
    followed <- stats::ave(followed, inputs$parts$system, FUN = min)
  }
  shown <- in_steps(pmin(open_age, followed))
  inform_closed_population(projections, shown, open_age)
  if (mortality$blocks$age_reached) {
    shown <- with_last_age_reached(projections, shown, followed)
    inform_split_open_group(projections, shown, followed, guessed = logical(length(shown)))
  } else if (split) {
    inform_split_open_group(projections, shown, followed)
    followed[followed %in% early_open_ages] <- followed_open_age
  }
  check_fertile_ages(inputs$fertility, projections, shown, counted = !is.null(inputs$population))
  projections$groups <- as.integer(followed %/% projections$step) + 1L
  projections$shown_groups <- as.integer(shown / projections$step) + 1L
  grids <- vctrs::new_data_frame(projections[c("from", "step", "groups", "shown_groups")])
  projections$grid_number <- vctrs::vec_group_id(grids)
  inputs$projections <- projections
  inputs
}

inform_closed_population <- function(projections, shown, open_age) {
  closed <- which(shown < open_age & is.finite(open_age))
  if (length(closed) > 0L) {
    fertilis_inform("open_age", c(
      i = "{.arg population} is closed at {shown[[closed[[1]]]]}+, the highest open age that it,
           {.arg mortality} and the step allow{for_keys(projections$keys, closed)}."
    ))
  }
}

inform_split_open_group <- function(projections, shown, last_rate,
                                    guessed = last_rate %in% early_open_ages) {
  split <- which(guessed | (shown <= max(early_open_ages) & last_rate >= shown + projections$step))
  if (length(split) > 0L) {
    first <- split[[1]]
    fertilis_inform("split_open_group", c(
      i = "The open group {shown[[first]]}+ is split by the life table, so that death rates rise
           with age inside it{for_keys(projections$keys, split)}. The result shows it whole.",
      i = if (guessed[[first]]) {
        "{.arg mortality} is open at {last_rate[[first]]}, so the rates above that age follow
         Kannisto's curve, with the same life expectancy."
      }
    ))
  }
}

# Offices list the cohorts on 1 January by the age that they will reach, so the oldest is a year
# younger than the last age of their results.
with_last_age_reached <- function(projections, shown, last_age) {
  gains <- which(shown == last_age - 1)
  if (length(gains) > 0L) {
    age <- shown[[gains[[1]]]]
    fertilis_inform("open_age", c(
      i = "Everyone aged {age}+ reaches the last age of {.arg mortality}, so the result goes up to
           {age + 1}+{for_keys(projections$keys, gains)}. In its first year they are all at {age}."
    ))
  }
  replace(shown, gains, last_age[gains])
}

# Births need mothers who are neither in the first group nor, beyond its first step, in the open
# one. Where people are `counted`, the mothers in an open group are not.
check_fertile_ages <- function(input, projections, open, counted) {
  blocks <- input$blocks
  from_second_group <- min(block_first_ages(blocks)) >= max(projections$step)
  if (from_second_group && max(block_end_ages(blocks)) <= min(open)) {
    return(invisible())
  }
  fertile <- which(blocks$columns$asfr > 0)
  block <- block_of(blocks, fertile)
  youngest <- rep(Inf, nrow(blocks$keys))
  age <- column_at(blocks, "age", fertile)
  youngest[rev(block)] <- rev(age)
  oldest <- rep(0, nrow(blocks$keys))
  oldest[block] <- age + column_at(blocks, "width", fertile)
  youngest <- least_in_force(input, youngest, projections)
  oldest <- -least_in_force(input, -oldest, projections)
  outside <- which(youngest < projections$step | oldest > open + projections$step | open == 0)
  if (length(outside) > 0L) {
    at <- outside[[1]]
    fertilis_abort("ages", c(
      "{.arg fertility} has births from age {youngest[[at]]} to {oldest[[at]]}, but the other
       tables hold mothers only from {projections$step[[at]]} to an open group at
       {open[[at]]}{for_keys(projections$keys, at)}.",
      i = if (youngest[[at]] < projections$step[[at]]) {
        "Check that the ages of {.arg fertility} are those of the mothers."
      } else {
        "Give the population and mortality a higher open age."
      }
    ))
  }
  inside <- which(oldest > open)
  if (counted && length(inside) > 0L) {
    fertilis_warn("open_age", c(
      "The open group {open[[inside[[1]]]]}+ starts before childbearing
       ends{for_keys(projections$keys, inside)}, so the number of women at those ages is only
       a guess.",
      i = "Give the population and mortality a higher open age."
    ))
  }
}

# Survival from birth is known where a table starts at 0. Unless `whole_life` is needed, it is also
# known from person-years or survivors that have not been rescaled to a later first age.
check_mortality_from_birth <- function(input, projections, whole_life = TRUE) {
  blocks <- input$blocks
  first_age <- block_first_ages(blocks)
  if (!whole_life) {
    first <- first_positions(blocks)
    rescaled <- if (!is.null(blocks$columns$lx)) log10(blocks$columns$lx[first]) %% 1 == 0
    first_age[which(any_positive(blocks, c("lx", "Lx"), first) & !(rescaled %||% FALSE))] <- 0
  }
  latest <- -least_in_force(input, -first_age, projections)
  if (any(latest > 0)) {
    at <- which.max(latest > 0)
    fertilis_abort("ages", c(
      "{.arg mortality} starts at age {latest[[at]]}{for_keys(projections$keys, at)}, so survival
       from birth is unknown.",
      i = "Give it every age from 0."
    ))
  }
  if (whole_life) {
    warn_cut_life_tables(blocks)
  }
}

# Textbooks stop a life table with childbearing. Its last person-years are then those of one group,
# and would pass for those of all later ages.
warn_cut_life_tables <- function(blocks) {
  last <- last_positions(blocks)
  lived <- blocks$columns[["Lx"]]
  cut <- which(block_open_ages(blocks) %in% 40:55 & lived[last] <= lived[pmax(last - 1L, 1L)])
  if (length(cut) > 0L) {
    fertilis_warn("open_age", c(
      "{.arg mortality} stops {at_position(blocks, last[[cut[[1]]]])}, and by its {.field Lx} nobody
       lives much longer.",
      i = "Give the later ages, or make the last {.field Lx} the person-years of all of them."
    ))
  }
}

# Whether any of the named columns is above zero, at each of the positions.
any_positive <- function(blocks, names, positions) {
  cpp_any_positive(blocks$columns[names(blocks$columns) %in% names], positions)
}
