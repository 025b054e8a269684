# For methods that compare schedules age by age.

same_ages_hint <- "Keep the ages that they share, or bring them to the same groups with
                   {.fn group_ages} or {.fn graduate_asfr}."

describe_ages <- function(age, width) {
  last <- length(age)
  paste0(
    last, " age group", if (last > 1L) "s", " from ", age[[1]], " to ",
    age[[last]] + width[[last]] - 1
  )
}

describe_block_ages <- function(blocks, block) {
  rows <- seq(blocks$offsets[[block]] + 1L, blocks$offsets[[block + 1L]])
  describe_ages(blocks$columns$age[rows], blocks$columns$width[rows])
}

# Each block in the series' column `name` must have the ages of the latest.
check_series_ages <- function(blocks, series, name, arg) {
  block <- series$columns[[name]]
  latest <- rep(last_of_series(series, name), block_sizes(series))
  given <- which(!is.na(block + latest))
  odd <- given[cpp_unlike_ages(blocks, block[given], blocks, latest[given])]
  if (length(odd) == 0L) {
    return(invisible())
  }
  both <- c(block[[odd[[1]]]], latest[[odd[[1]]]])
  found <- paste0(
    vapply(both, describe_block_ages, "", blocks = blocks), " for ",
    describe_keys(blocks$keys, both)
  )
  fertilis_abort("ages", c(
    "{.arg {arg}} has unequal ages within a series.",
    x = "It has {found[[1]]}, but {found[[2]]}.",
    i = same_ages_hint
  ))
}
