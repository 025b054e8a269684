# What the benchmarks work on. With FERTILIS_SHARED set, these are the reference data: the Human
# Fertility Database and the UN's 2024 revision. Otherwise wpp2019 stands in, at the same sizes.

reference_table <- function(name) {
  folder <- Sys.getenv("FERTILIS_SHARED")
  if (nzchar(folder)) utils::read.csv(file.path(folder, "data", paste0(name, ".csv.gz")))
}

un_table <- function(name, what) {
  table <- reference_table(paste0("wpp2024_", name))
  if (is.null(table)) {
    table <- as.data.frame(wpp(what))
    table$country <- match(table$country, unique(table$country))
    again <- table[table$country <= 35L, ]
    again$country <- again$country + 201L
    table <- rbind(table, again)
  }
  names(table)[[1]] <- "country"
  table[names(table) != "width"]
}

# `count` schedules keyed by `id`, cycling through those of `table`, which all have the same ages.
recycled <- function(table, count, measure = "asfr") {
  ages <- length(unique(table$age))
  rows <- rep_len(seq_len(nrow(table)), count * ages)
  data.frame(id = rep(seq_len(count), each = ages), lapply(table[c("age", measure)], `[`, rows))
}

five_year_rates <- function(count) {
  recycled(un_table("asfr", "fertility"), count)
}

shuffled_rates <- function(count) {
  rates <- five_year_rates(count)
  vctrs::vec_slice(rates, sample(nrow(rates)))
}

death_rates <- function(count) {
  recycled(un_table("mx", "mortality"), count, "mx")
}

single_year_rates <- function(count) {
  table <- reference_table("hfd_asfr")
  recycled(if (is.null(table)) graduate_asfr(five_year_rates(count)) else table, count)
}

# One population in single years to 100+, with its rates and `paths` random walks of the TFR.
single_year_world <- function(paths) {
  age <- 0:100
  both <- function(...) data.frame(sex = rep(c("female", "male"), each = 101L), age, ...)
  list(
    population = both(year = 2000, population = 1e5 * exp(-(age / 65)^3)),
    mortality = both(mx = 0.0004 + c(2e-5, 4e-5)[rep(1:2, each = 101L)] * exp(0.097 * age)),
    fertility = graduate_asfr(fertilis_data("india_1971")),
    paths = tfr_paths(paths, 2000:2099)
  )
}

tfr_paths <- function(count, years) {
  steps <- matrix(stats::rnorm(count * length(years), sd = 0.02), length(years))
  tfr <- 2 * exp(as.vector(apply(steps, 2L, cumsum)))
  data.frame(draw = rep(seq_len(count), each = length(years)), year = years, tfr)
}

un_world <- function() {
  population <- un_table("population", "population")
  list(
    population = population[population$year == 2020, ],
    fertility = un_table("asfr", "fertility"),
    mortality = un_table("mx", "mortality")
  )
}
