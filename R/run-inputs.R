# From timelines to what src/run_inputs.h reads: the series that each run follows, and its grid.

# Matches the timelines in `lines`, the first of which leads. Gives each of them its `rows`, and
# adds `runs`. Fertility and the sex ratio at birth are not by sex, so their totals serve too.
match_timelines <- function(lines) {
  matched <- match_runs(lapply(lines, `[[`, "keys"))
  for (name in names(lines)) {
    lines[[name]]$rows <- matched$rows[[name]]
  }
  for (name in intersect(c("fertility", "srb", "target"), names(lines))) {
    lines[[name]]$female <- series_of_sex(lines[[name]], lines[[name]]$rows, "female", "total")
  }
  counted <- lines$population %||% lines$mortality
  sex_count <- length(sexes_in(counted, tabulate(counted$rows, nrow(counted$keys)) > 0L))
  for (name in intersect(c("population", "mortality"), names(lines))) {
    lines[[name]] <- follow_sexes(lines[[name]], sex_count, lines[[name]]$rows)
  }
  c(lines, list(runs = list(keys = matched$keys, sexes = sex_count)))
}

# Gives a timeline the series of each projected sex, for the populations in `rows`.
follow_sexes <- function(line, sex_count, rows = seq_len(nrow(line$keys))) {
  line$rows <- rows
  for (sex in sexes[seq_len(sex_count)]) {
    line[[sex]] <- series_of_sex(line, rows, sex)
  }
  line
}

# The one entry, numbered from 1, of each of the given series of a timeline that is not dated.
only_entries <- function(line, series) {
  line$entries[line$offsets[series] + 1L] + 1L
}

block_open_ages <- function(blocks) {
  blocks$columns$age[blocks$offsets[-1L]]
}

in_single_years <- function(blocks) {
  block_open_ages(blocks) - block_first_ages(blocks) == block_sizes(blocks) - 1L
}

check_step <- function(step) {
  if (!is.null(step) && !(is.numeric(step) && length(step) == 1L && step %in% c(1, 5))) {
    fertilis_abort("argument", "{.arg step} must be 1, 5 or NULL, not {describe_value(step)}.")
  }
  step
}

# The `step` and `open_age` that each run's population allows. `line` has a block for each sex.
population_grid <- function(line, step) {
  blocks <- line$blocks
  used <- unname(line[sexes_followed(line)])
  check_population_ages(blocks, unique(unlist(used)))
  single <- Reduce(`&`, lapply(used, function(block) in_single_years(blocks)[block]))
  if (isTRUE(step == 1) && !all(single)) {
    fertilis_abort("ages", c(
      "{.arg step} is 1, but {.arg population} is not in single years of
       age{for_keys(line$keys, unique(line$rows[!single]))}.",
      i = "Leave {.arg step} out to project in five-year steps."
    ))
  }
  list(
    step = ifelse(single & !isTRUE(step == 5), 1L, 5L),
    open_age = do.call(pmin, lapply(used, function(block) block_open_ages(blocks)[block]))
  )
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

# Completes `runs`, which has its `from`, `step`, `steps` and `frozen`, with the age groups that
# all inputs allow. `open_age` is the population's, if there is one.
settle_grid <- function(inputs, open_age = Inf) {
  runs <- inputs$runs
  for (line in inputs[c("fertility", "mortality", "migration", "srb")]) {
    if (isTRUE(line$dated)) {
      check_starts_in_time(line, runs)
    }
  }
  last_rate <- least_in_force(inputs$mortality, block_open_ages(inputs$mortality$blocks), runs)
  open <- pmin(open_age, last_rate) %/% runs$step * runs$step
  regrouped <- which(open < open_age & is.finite(open_age))
  if (length(regrouped) > 0L) {
    fertilis_inform("open_age", c(
      i = "{.arg population} is closed at {open[[regrouped[[1]]]]}+, the highest open age that it,
           {.arg mortality} and the step allow{for_keys(runs$keys, regrouped)}."
    ))
  }
  check_fertile_ages(inputs$fertility, runs, open, counted = !is.null(inputs$population))
  runs$groups <- as.integer(open / runs$step) + 1L
  runs$grid <- vctrs::vec_group_id(vctrs::new_data_frame(runs[c("from", "step", "groups")]))
  inputs$runs <- runs
  inputs
}

# Births need mothers who are neither in the first group nor, beyond its first step, in the open
# one. Where people are `counted`, the whole open group would bear children at its first rate.
check_fertile_ages <- function(line, runs, open, counted) {
  blocks <- line$blocks
  if (min(block_first_ages(blocks)) >= max(runs$step) && max(block_end_ages(blocks)) <= min(open)) {
    return(invisible())
  }
  fertile <- which(blocks$columns$asfr > 0)
  block <- block_of(blocks, fertile)
  youngest <- rep(Inf, nrow(blocks$keys))
  age <- column_at(blocks, "age", fertile)
  youngest[rev(block)] <- rev(age)
  oldest <- rep(0, nrow(blocks$keys))
  oldest[block] <- age + column_at(blocks, "width", fertile)
  youngest <- least_in_force(line, youngest, runs)
  oldest <- -least_in_force(line, -oldest, runs)
  outside <- which(youngest < runs$step | oldest > open + runs$step | open == 0)
  if (length(outside) > 0L) {
    run <- outside[[1]]
    fertilis_abort("ages", c(
      "{.arg fertility} has births from age {youngest[[run]]} to {oldest[[run]]}, but the other
       tables hold mothers only from {runs$step[[run]]} to an open group at
       {open[[run]]}{for_keys(runs$keys, run)}.",
      i = "Give them a higher open age, or set the rates outside these ages to 0."
    ))
  }
  inside <- which(oldest > open)
  if (counted && length(inside) > 0L) {
    fertilis_warn("open_age", c(
      "The open group {open[[inside[[1]]]]}+ starts before childbearing
       ends{for_keys(runs$keys, inside)}, so all its women bear children at the rate of its first
       ages.",
      i = "Give the population and mortality a higher open age."
    ))
  }
}

# Survival from birth is known where a table starts at 0. Unless `whole_life` is needed, it is also
# known from person-years or survivors that have not been rescaled to a later first age.
check_mortality_from_birth <- function(line, runs, whole_life = TRUE) {
  blocks <- line$blocks
  first_age <- block_first_ages(blocks)
  if (!whole_life) {
    first <- blocks$offsets[-length(blocks$offsets)] + 1L
    rescaled <- if (!is.null(blocks$columns$lx)) log10(blocks$columns$lx[first]) %% 1 == 0
    first_age[which(any_positive(blocks, c("lx", "Lx"), first) & !(rescaled %||% FALSE))] <- 0
  }
  latest <- -least_in_force(line, -first_age, runs)
  if (any(latest > 0)) {
    run <- which.max(latest > 0)
    fertilis_abort("ages", c(
      "{.arg mortality} starts at age {latest[[run]]}{for_keys(runs$keys, run)}, so survival from
       birth is unknown.",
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
  last <- blocks$offsets[-1L]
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

# A result with the sex codes of label_groups() in src/run_inputs.h as names.
with_sex_names <- function(result) {
  result$columns$sex <- cpp_names_of_codes(sexes, result$columns$sex)
  result
}
