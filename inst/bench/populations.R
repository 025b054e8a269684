# Two counts of `places`, in single years of age.
district_counts <- function(places) {
  counts <- expand.grid(
    age = 0:100, sex = c("female", "male"), year = c(2015, 2020), place = seq_len(places),
    stringsAsFactors = FALSE
  )
  counts$population <- (120 - counts$age) * stats::runif(nrow(counts), 9, 11)
  counts
}

case_population_summary <- function() {
  counts <- district_counts(5000)
  plain <- function(rows) {
    people <- rowSums(matrix(counts$population[rows], 101L))
    total <- sum(people)
    c(total, stats::approx(c(0, cumsum(people)), 0:101, total / 2)$y, sum(people[1:15]) / total)
  }
  ours <- function() population_summary(counts)
  stopifnot(all.equal(ours()$median_age[[1]], plain(1:202)[[2]]))
  list(
    work = "population_summary(), 10,000 populations", ours = ours, peer_name = "a plain R loop",
    peer = function() lapply(split(seq_len(nrow(counts)), counts[c("year", "place")]), plain)
  )
}
