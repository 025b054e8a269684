# Made-up regions that exchange people, and plain R versions of their steps. Set the seed first.

regions <- c("east", "north", "west")

by_sex_and_age <- function(age, ...) {
  expand.grid(age = age, sex = c("female", "male"), ..., stringsAsFactors = FALSE)
}

random_values <- function(table, ...) {
  limits <- list(...)
  table[names(limits)] <- lapply(limits, function(to) stats::runif(nrow(table), 0, to))
  table
}

by_age_reached_table <- function(table) {
  stats::setNames(table, sub("^age$", "age_reached", names(table)))
}

# The arguments of project_population(). `step` is 1, 5, or "offices".
random_regions <- function(step = 5) {
  width <- if (step == 5) 5 else 1
  age <- seq(0, 85, width)
  each_region <- function(make) {
    do.call(rbind, lapply(regions, function(region) keyed(make(), region = region)))
  }
  moves <- by_sex_and_age(age, origin = regions, destination = regions)
  moves <- moves[moves$origin != moves$destination, ]
  moves <- random_values(moves, rate = 0.04, probability = 0.05)
  moves$newborn_share <- 0.1 * (moves$origin == "east")
  given <- list(
    population = each_region(function() made_up_population(age)),
    fertility = each_region(function() random_schedules(1, seq(15, 49, width))[-1]),
    mortality = each_region(function() made_up_mortality(age, stats::runif(1, 0.7, 1.5))),
    migration = random_values(
      by_sex_and_age(age, region = regions),
      immigration = 4, emigration_rate = 0.02, emigration_probability = 0.02
    ),
    moves = moves
  )
  if (step == "offices") {
    given$mortality$qx <- pmin(given$mortality$mx, 0.5)
    given$mortality$mx <- NULL
    given[-1] <- lapply(given[-1], by_age_reached_table)
  }
  c(given, list(between = "region", to = 2020 + 4 * width))
}

# Projects `given`, with any argument replaced.
project_given <- function(given, ...) {
  changes <- list(...)
  given[names(changes)] <- changes
  do.call(project_population, given)
}

# An array by age, sex and region.
cell_array <- function(table, column) {
  age <- table[["age"]] %||% table$age_reached
  cells <- tapply(table[[column]], list(age, table$sex, table$region), sum)
  unname(cells)
}

# Those of each cohort at the start of a step, by the age group in which they end it.
one_group_older <- function(people) {
  open <- dim(people)[[1]]
  cohorts <- people[c(1L, seq_len(open - 1L)), , , drop = FALSE]
  cohorts[1L, , ] <- 0
  cohorts[open, , ] <- cohorts[open, , ] + people[open, , ]
  cohorts
}

# One year of the offices' step, for counts of immigrants and probabilities of leaving.
reference_offices_step <- function(people, given, newborn_exposure) {
  moves <- given$moves
  chance <- tapply(
    moves$probability, moves[c("age_reached", "sex", "origin", "destination")], sum, default = 0
  )
  year_end <- function(start) {
    net <- cell_array(given$migration, "immigration") -
      start * cell_array(given$migration, "emigration_probability")
    for (origin in 1:3) {
      for (destination in 1:3) {
        movers <- start[, , origin] * chance[, , origin, destination]
        net[, , origin] <- net[, , origin] - movers
        net[, , destination] <- net[, , destination] + movers
      }
    }
    exposed <- c(newborn_exposure, rep(0.5, nrow(start) - 1L))
    start + net - cell_array(given$mortality, "qx") * (start + exposed * net)
  }
  start <- one_group_older(people)
  women <- (start + year_end(start))[16:50, 1, ] / 2
  births <- colSums(matrix(given$fertility$asfr, ncol = 3) * women)
  share <- tapply(moves$newborn_share, moves[c("origin", "destination")], max, default = 0)
  births <- births * (1 - rowSums(share)) + as.vector(births %*% share)
  start[1, , ] <- outer(c(100, 105) / 205, births)
  year_end(start)
}
