# A made-up women's file in the layout of the DHS, with 25 women in each cluster.
dhs_women <- function(count) {
  cluster <- (seq_len(count) - 1L) %/% 25L + 1L
  women <- data.frame(
    v005 = round(stats::runif(max(cluster), 0.3, 2) * 1e6)[cluster], v007 = 2015,
    v008 = 1386 + cluster %% 5L, v021 = cluster, v022 = cluster %% 40L + 1L,
    v025 = cluster %% 2L + 1L
  )
  women$v011 <- women$v008 - sample(180:599, count, replace = TRUE)
  mother <- rep(seq_len(count), pmin(stats::rpois(count, 4.5), 20L))
  date <- women$v011[mother] + round(170 + 430 * stats::rbeta(length(mother), 2, 3))
  born <- which(date <= women$v008[mother])
  born <- born[order(mother[born], -date[born])]
  dates <- matrix(NA_real_, count, 20L, dimnames = list(NULL, sprintf("b3_%02d", 1:20)))
  dates[cbind(mother[born], sequence(rle(mother[born])$lengths))] <- date[born]
  cbind(women, dates)
}

# The peer's own errors, by the jackknife, would repeat its work for each of 4,000 clusters.
case_survey <- function() {
  women <- dhs_women(1e5)
  if (has_peer("DHS.rates")) {
    ours <- function() survey_summary(women)
    peer <- function() {
      utils::capture.output(rates <- DHS.rates::fert(women, Indicator = "tfr"))
      rates
    }
    stopifnot(abs(peer()[[1]] - ours()$tfr) < 1e-3)
    list(
      work = "a survey's TFR with its standard error, 100,000 women", ours = ours,
      peer_name = "DHS.rates::fert(), without the error", peer = peer
    )
  }
}
