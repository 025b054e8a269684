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
