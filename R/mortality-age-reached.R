# Mortality by the age reached during the year, as statistical offices publish it: `qx` is the
# chance that a cohort dies within a calendar year.

# Blocks whose `age` is the age reached, with `qx` as their only measure.
as_cohort_chances <- function(blocks, arg) {
  columns <- blocks$columns
  if (is.null(columns$qx) && is.null(columns$mx)) {
    fertilis_abort("columns", c(
      "{.arg {arg}} is by {.field age_reached}, but has no {.field qx} or {.field mx}.",
      i = "Survivors and person-years are by exact age: if that is what the ages are, name their
           column {.field age}."
    ))
  }
  wide <- setdiff(which(columns$width != 1), last_positions(blocks))
  if (length(wide) > 0L) {
    fertilis_abort("ages", c(
      "{.arg {arg}} is by {.field age_reached}, but has a group {columns$width[[wide[[1]]]]} years
       wide {at_position(blocks, wide[[1]])}.",
      i = "Give a chance of dying for each single age."
    ))
  }
  # Those who reach age 0 are alive for half of the year, on average.
  qx <- columns$qx %||% -expm1(-columns$mx * ifelse(columns$age == 0, 0.5, 1))
  blocks$columns <- list(age = columns$age, width = columns$width, qx = qx)
  blocks
}

# Those who live to the end of the year in which they reach an age are the person-years at that age
# of a life table. The chance of an open group holds for all the years that follow.
mortality_by_completed_age <- function(blocks, arg) {
  fertilis_inform("age_reached", c(
    i = "{.arg {arg}} is by the age reached during the year, and was converted to completed age."
  ))
  qx <- blocks$columns$qx
  table <- block_of_each(blocks)
  lived <- unlist(lapply(split(1 - qx, table), cumprod), use.names = FALSE)
  open <- which(blocks$columns$width == Inf)
  lived[open] <- ifelse(qx[open] > 0, lived[open] / qx[open], NA)
  blocks$columns <- list(age = blocks$columns$age, width = blocks$columns$width, Lx = lived)
  blocks$age_reached <- FALSE
  blocks
}

# Chances by age reached, questioned as a life table is. Those that are given stay as they are.
# Where they stop short, Kannisto's curve carries their hazards on to age 110.
settle_cohort_chances <- function(blocks, arg) {
  qx <- blocks$columns$qx
  last <- last_positions(blocks)
  short <- is.finite(blocks$columns$width[last]) | is.na(qx[last])
  # A chance of 1, with which some tables end, has no hazard.
  hazards <- blocks
  hazards$age_reached <- FALSE
  hazards$columns <- c(blocks$columns[c("age", "width")], list(mx = -log1p(-pmin(qx, 0.8))))
  if (!any(short)) {
    question_life_expectancy(hazards, arg)
    return(blocks)
  }
  hazards <- settle_last_ages(hazards, arg)
  extended <- extended_rates(hazards, ifelse(short, 110, 0))
  chances <- -expm1(-extended$columns$mx)
  given <- sequence(block_sizes(blocks), first_positions(extended))
  chances[given] <- ifelse(is.na(qx), chances[given], qx)
  blocks$offsets <- extended$offsets
  blocks$columns <- c(extended$columns[c("age", "width")], list(qx = chances))
  blocks
}
