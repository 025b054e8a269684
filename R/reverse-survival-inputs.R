# Which counts and which life tables reverse survival uses for each census.

years_of_children <- 15L

# For each census, the first of the series of these `sexes` that is `usable`, or NA.
first_usable <- function(input, rows, sexes, usable) {
  found <- rep(NA_integer_, length(rows))
  for (sex in rev(sexes)) {
    series <- unname(input$series[rows, sex])
    good <- which(usable[series])
    found[good] <- series[good]
  }
  found
}

# The blocks of `girls`, `boys` and `women`, the factors for the first two, the `step`, the number
# of `steps`, and the age that women are `known_to`.
census_people <- function(input, rows, keys, srb) {
  blocks <- input$blocks
  block <- only_blocks(input, seq_along(input$block_numbers))
  known_to <- counted_to(blocks)[block]
  first_age <- block_first_ages(blocks)[block]
  has_children <- first_age == 0 & known_to > 0
  children <- function(sex) first_usable(input, rows, sex, has_children)
  has_women <- first_age <= 15 & known_to >= 50

  if (!input$by_sex) {
    input$series[, c("male", "total")] <- NA
  }
  by_sex <- !is.na(children("female")) & !is.na(children("male"))
  in_total <- !by_sex & !is.na(children("total"))
  girls <- ifelse(in_total, children("total"), children("female"))
  boys <- ifelse(by_sex, children("male"), girls)
  women <- first_usable(input, rows, "female", has_women)
  abort_lacking(is.na(girls), keys, "{.arg population} has no children from age 0{place}.")
  abort_lacking(
    is.na(women), keys, "{.arg population} does not count women at all ages from 15 to 49{place}.",
    "They need {.field sex} {.val female}, and an open group may not start before 50."
  )

  warn_wide_groups(blocks, block[women], keys)
  children_to <- pmin(known_to[girls], known_to[boys])
  steps <- child_steps(blocks, block[girls], block[boys], children_to, keys)
  inform_assumed_people(keys, !by_sex & !in_total, known_to[women], steps, input$by_sex)
  c(steps, list(
    girls = block[girls], boys = block[boys], women = block[women], in_total = in_total,
    girl_factor = ifelse(in_total, 1 / (1 + srb), 1),
    boy_factor = ifelse(by_sex, 1, ifelse(in_total, srb / (1 + srb), srb)),
    known_to = as.integer(known_to[women])
  ))
}

abort_lacking <- function(lacking, keys, problem, hint = NULL) {
  if (any(lacking)) {
    place <- for_keys(keys, which(lacking))
    fertilis_abort("ages", c(problem, i = hint), rlang::env(place = place))
  }
}

# The age up to which each block's counts are by age. A table that stops at 14, or at 45-49, has an
# open last group only for want of a width: it is told by being no larger than an ordinary group.
counted_to <- function(blocks) {
  last <- last_positions(blocks)
  before <- pmax(last - 1L, first_positions(blocks))
  age <- blocks$columns$age
  width <- blocks$columns$width
  count <- blocks$columns$population
  ordinary <- age[last] < 65 & last > before & count[last] <= 1.5 * count[before]
  closed_width <- ifelse(ordinary %in% TRUE, width[before], 0)
  age[last] + ifelse(is.finite(width[last]), width[last], closed_width)
}

warn_wide_groups <- function(blocks, women, keys) {
  columns <- blocks$columns
  wide <- which(women %in% block_of(blocks, which(columns$width > 10 & columns$age < 45)))
  if (length(wide) > 0L) {
    fertilis_warn("ages", c(
      "{.arg population} has women in a group of more than ten years{for_keys(keys, wide)}.",
      i = "They are spread evenly over it, which can put the rates out by a fifth."
    ))
  }
}

# Single years give steps of one year, and any other groups steps of five.
child_steps <- function(blocks, girls, boys, known_to, keys) {
  age <- blocks$columns$age
  width <- blocks$columns$width
  child <- age < years_of_children & is.finite(width)
  blocks_with <- function(rows) block_of(blocks, which(child & rows))
  either <- function(found) girls %in% found | boys %in% found
  abort_lacking(
    either(blocks_with(age %% 5 + width > 5)), keys,
    "{.arg population} has children in groups that do not add up to 0-4, 5-9 and 10-14{place}."
  )
  step <- ifelse(either(blocks_with(width > 1)), 5L, 1L)
  steps <- as.integer(pmin(known_to, years_of_children) %/% step)
  abort_lacking(steps == 0L, keys, "{.arg population} lacks some of the children under 5{place}.")
  list(step = step, steps = steps)
}

inform_assumed_people <- function(keys, girls_alone, known_to, steps, by_sex) {
  if (any(girls_alone)) {
    lack <- if (by_sex) "no boys" else "no column sex, and is taken as women and girls alone"
    fertilis_inform("assumed", c(
      i = "{.arg population} has {lack}{for_keys(keys, which(girls_alone))}. The births of boys
           follow from {.arg srb}."
    ))
  }
  # Few children are born after 45, so only the women who were younger than that matter.
  short <- which(known_to < 45L + steps$step * steps$steps)
  if (length(short) > 0L) {
    fertilis_inform("assumed", c(
      i = "{.arg population} gives the ages of women only up to
           {known_to[[short[[1]]]] - 1}{for_keys(keys, short)}, so older cohorts are taken to be as
           large as the oldest that it has."
    ))
  }
}

# The series of life tables for girls, boys and women.
census_mortality <- function(input, rows, people, keys) {
  if (is.null(input)) {
    none <- rep(1L, nrow(keys))
    return(list(girl_series = none, boy_series = none, women_series = none))
  }
  series <- block_of_each(input)
  holds_throughout <- function(holds) {
    !seq_len(max(series)) %in% series[!holds[input$block_numbers + 1L]]
  }
  first_age <- block_first_ages(input$blocks)
  open_age <- block_open_ages(input$blocks)
  for_children <- holds_throughout(first_age == 0 & open_age >= 5)
  for_women <- holds_throughout(first_age <= 15 & open_age >= 45)

  # Children who were counted together are best served by a table of both sexes.
  of_children <- function(sex) {
    choose <- function(sexes) first_usable(input, rows, sexes, for_children)
    ifelse(people$in_total, choose(c("total", sex, "female")), choose(c(sex, "total", "female")))
  }
  found <- list(
    girl_series = of_children("female"), boy_series = of_children("male"),
    women_series = first_usable(input, rows, c("female", "total"), for_women)
  )
  abort_lacking(
    is.na(found$girl_series), keys,
    "{.arg mortality} has no life table of girls from age 0{place}.",
    "Give one for girls or for both sexes, or give {.field q5} in its place."
  )
  abort_lacking(
    is.na(found$women_series), keys,
    "{.arg mortality} has no life table of women from age 15 to 45 or more{place}.",
    "Give one for women or for both sexes, or give {.field q5} in its place."
  )
  as_girls <- which(input$by_sex & found$boy_series == input$series[rows, "female"])
  if (length(as_girls) > 0L) {
    fertilis_inform("assumed", c(
      i = "{.arg mortality} has no table of boys{for_keys(keys, as_girls)}, so they are taken to
           survive as girls do."
    ))
  }
  found
}
