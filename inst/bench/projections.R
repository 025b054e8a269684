# Projections by the offices' step, and with moves. The tables are made up, in the size of the Swiss
# office's Aargau: two nationalities, two sexes, 101 ages and 31 years.

canton_rates <- function() {
  x <- expand.grid(
    age_reached = 0:100, sex = c("female", "male"), nationality = c("foreign", "swiss"),
    year = 2025:2055, stringsAsFactors = FALSE
  )
  age <- x$age_reached
  noise <- function() stats::runif(nrow(x), 0.9, 1.1)
  mobile <- exp(-((age - 28) / 15)^2)
  x$start <- (age > 0) * 2000 * exp(-(age / 80)^6) * noise()
  x$asfr <- (x$sex == "female" & age %in% 15:49) * 1.5 * stats::dnorm(age, 31, 5) * noise()
  x$qx <- pmin(0.0002 + 6e-6 * exp(0.11 * age) * noise(), 0.5)
  x$immigration <- 200 * mobile * noise()
  x$emigration_probability <- 0.06 * mobile * noise()
  x$probability <- (x$nationality == "foreign") * 0.02 * noise()
  x
}

# A year at a time, on a data frame with a row for each cell, as an analyst would write it.
plain_canton <- function(rates, people) {
  results <- list()
  for (year in unique(rates$year)) {
    people$age_reached <- pmin(people$age + 1, 100)
    cohorts <- stats::aggregate(population ~ nationality + sex + age_reached, people, sum)
    x <- merge(rates[rates$year == year, ], cohorts, all.x = TRUE)
    x <- x[order(x$nationality, x$sex, x$age_reached), ]
    foreign <- x$nationality == "foreign"
    newborn <- x$age_reached == 0
    year_end <- function(start) {
      moving <- (start * x$probability)[foreign]
      net <- x$immigration - start * x$emigration_probability + c(-moving, moving)
      start + net - x$qx * (start + ifelse(newborn, 2 / 3, 0.5) * net)
    }
    start <- replace(x$population, newborn, 0)
    births <- tapply(x$asfr * (start + year_end(start)) / 2, x$nationality, sum)
    births <- births + c(-0.25, 0.25) * births[["foreign"]]
    start[newborn] <- outer(c(100, 105) / 205, births)
    people <- data.frame(x[c("nationality", "sex")], age = x$age_reached, year = year + 1)
    people$population <- year_end(start)
    results[[length(results) + 1L]] <- people
  }
  do.call(rbind, results)
}

case_canton <- function() {
  rates <- canton_rates()
  columns <- function(...) rates[c("nationality", "year", "sex", "age_reached", ...)]
  people <- columns("start")[rates$year == 2025, ]
  names(people)[4:5] <- c("age", "population")
  people$population <- c(people$population[-1], 0)
  fertility <- columns("asfr")
  mortality <- columns("qx")
  migration <- columns("immigration", "emigration_probability")
  moves <- cbind(columns("probability"), destination = "swiss", newborn_share = 0.25)
  moves <- moves[moves$nationality == "foreign", ]
  ours <- function() {
    project_population(
      people, fertility, mortality, migration,
      to = 2056, moves = moves, between = "nationality", newborn_exposure = 2 / 3
    )
  }
  peer <- function() plain_canton(rates, people)
  both <- merge(ours(), peer(), by = c("nationality", "year", "sex", "age"))
  stopifnot(nrow(both) == nrow(rates), all.equal(both$population.x, both$population.y))
  list(
    work = "a canton by nationality, 31 years by age reached", ours = ours,
    peer_name = "a plain R loop over years", peer = peer
  )
}

# 300 districts in single years to 2030, each of which sends people to `neighbours` others.
project_districts <- function(neighbours) {
  world <- single_year_world(1L)
  people <- merge(data.frame(district = 1:300), world$population)
  moves <- expand.grid(age = 0:100, distance = seq_len(neighbours), origin = 1:300)
  moves$destination <- (moves$origin + moves$distance - 1L) %% 300L + 1L
  moves$rate <- stats::runif(nrow(moves), 0, 0.1 / neighbours)
  moves$distance <- NULL
  function() {
    project_population(
      people, world$fertility, world$mortality,
      to = 2030, moves = moves, output = "summary"
    )
  }
}

# The peer is the same call with eight times the flows, so time in step with them gives up to 8.
case_districts <- function() {
  list(
    work = "300 districts, 3,000 flows by age, 30 years", ours = project_districts(10L),
    peer_name = "the same with 24,000 flows", peer = project_districts(80L)
  )
}
