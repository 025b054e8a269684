# For methods that compare schedules age by age.

same_ages_hint <- "Keep the ages that they share, or bring them to the same groups with
                   {.fn group_ages} or {.fn graduate_asfr}."

# Which of the blocks numbered `these` differ in their ages from those of `others` numbered `those`.
unlike_ages <- function(blocks, these, others, those) {
  sizes <- block_sizes(blocks)[these]
  odd <- which(sizes != block_sizes(others)[those])
  if (length(odd) > 0L) {
    return(odd)
  }
  here <- sequence(sizes, blocks$offsets[these] + 1L)
  there <- sequence(sizes, others$offsets[those] + 1L)
  differ <- function(name) blocks$columns[[name]][here] != others$columns[[name]][there]
  unique(rep(seq_along(sizes), sizes)[differ("age") | differ("width")])
}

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
