# Plain R versions of the life table and the projection step, and made-up inputs for them.

# The UN's conventions for an abridged table of ages 0, 1-4, 5-9 and so on.
reference_life_table <- function(mx, sex) {
  last <- length(mx)
  width <- c(1, 4, rep(5, last - 2L))
  ax <- width / 2
  m0 <- mx[[1]]
  piece <- findInterval(m0, if (sex == "female") c(0.01724, 0.06891) else c(0.023, 0.08307)) + 1L
  if (sex == "female") {
    ax[1] <- c(0.14903 - 2.05527 * m0, 0.04667 + 3.88089 * m0, 0.31411)[[piece]]
    ax[2] <- if (m0 < 0.107) 1.522 - 1.518 * m0 else 1.361
  } else {
    ax[1] <- c(0.14929 - 1.99545 * m0, 0.02832 + 3.26021 * m0, 0.29915)[[piece]]
    ax[2] <- if (m0 < 0.107) 1.651 - 2.816 * m0 else 1.352
  }
  adult <- 5:(last - 1L)
  ax[adult] <- 2.5 - 25 / 12 * (mx[adult] - log(mx[adult + 1L] / mx[adult - 1L]) / 10)
  ax[last] <- 1 / mx[last]
  qx <- c((width * mx / (1 + (width - ax) * mx))[-last], 1)
  lx <- 1e5 * cumprod(c(1, 1 - qx[-last]))
  lived <- lx * qx / mx
  later <- rev(cumsum(rev(lived)))
  data.frame(mx, qx, ax, lx, dx = lx * qx, Lx = lived, Tx = later, ex = later / lx)
}

# `people`, `lived` (per birth) and `migrants` (in the whole step) have a column for each sex.
reference_step <- function(people, asfr, lived, migrants, z, srb = 1.05, w = 0.5) {
  open <- nrow(people)
  survival <- rbind(lived[1, ] / z, lived[-1, , drop = FALSE] / lived[-open, , drop = FALSE])
  survival[open, ] <- lived[open, ] / (lived[open - 1L, ] + lived[open, ])
  exposed <- people + w * migrants
  entering <- rbind(0, exposed[-open, , drop = FALSE])
  entering[open, ] <- entering[open, ] + exposed[open, ]
  at_end <- entering * survival + w * migrants
  births <- sum(z * asfr * (exposed[, 1] + at_end[, 1]) / 2)
  entering[1, ] <- (births * c(1, srb) / (1 + srb))[seq_len(ncol(people))]
  list(
    people = entering * survival + (1 - w) * migrants,
    births = sum(entering[1, ]),
    deaths = sum(entering * (1 - survival))
  )
}

abridged_ages <- c(0, 1, seq(5, 85, 5))

made_up_mortality <- function(age = abridged_ages, level = 1) {
  middle <- age + c(diff(age), 10) / 2
  mx <- level * (0.03 * exp(-1.2 * middle) + 0.0006 + 0.00003 * exp(0.095 * middle))
  data.frame(sex = rep(c("female", "male"), each = length(age)), age, mx = c(mx, 1.4 * mx))
}

# Set the seed first.
made_up_population <- function(age = seq(0, 85, 5)) {
  people <- 1000 * exp(-0.02 * age - (age / 85)^6) * stats::runif(2L * length(age), 0.9, 1.1)
  sex <- rep(c("female", "male"), each = length(age))
  data.frame(year = 2020L, sex, age, population = people)
}

made_up_fertility <- data.frame(
  age = seq(15, 45, 5), asfr = c(0.04, 0.14, 0.16, 0.11, 0.05, 0.015, 0.003)
)

# The made-up tables projected to 2050, with any argument replaced. Most tests want no `hints`.
project_made_up <- function(population = withr::with_seed(1, made_up_population()),
                            fertility = made_up_fertility, mortality = made_up_mortality(), ...,
                            to = 2050, output = "summary", hints = FALSE) {
  suppressMessages(
    project_population(population, fertility, mortality, ..., to = to, output = output),
    classes = paste0("fertilis_message_", c("distant_years", "split_open_group"))[!hints]
  )
}

# `x` once for each value of a new first column.
keyed <- function(x, ...) {
  key <- data.frame(...)
  cbind(key[rep(seq_len(nrow(key)), each = nrow(x)), , drop = FALSE], x, row.names = NULL)
}

# The made-up fertility at each total fertility rate in `level`.
fertility_in <- function(year, level) {
  rates <- keyed(made_up_fertility, year = year)
  rates$asfr <- rates$asfr * rep(level, each = 7) / (5 * sum(made_up_fertility$asfr))
  rates
}

# Matthiessen's inputs, rebuilt as in his vignette.
matthiessen_inputs <- function() {
  testthat::skip_if_not_installed("wpp2019")
  totals <- fertilis_data("matthiessen_2")
  estimates <- wpp("population", unique(totals$country))
  people <- estimates[estimates$year == 1970, ]
  counts <- 0.9 * people$population + 0.1 * estimates$population[estimates$year == 1975]
  printed <- totals$thousands[match(people$country, totals$country)]
  people$population <- printed * counts / stats::ave(counts, people$country, FUN = sum)
  people$year <- 1971L
  in_1965 <- function(what) {
    rates <- wpp(what, "Sweden")
    rates[rates$year == 1965, !names(rates) %in% c("country", "year")]
  }
  mortality <- mortality_at_e0(in_1965("mortality"), c(female = 76.6, male = 71.9))
  list(population = people, fertility = in_1965("fertility"), mortality = mortality)
}
