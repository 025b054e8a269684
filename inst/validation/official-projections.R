# Reproduces the rows on offices, regions and open groups in vignette("projection").
# Usage: Rscript inst/validation/official-projections.R FOLDER
# It needs the package wpp2019, and official/insee_2013_rates.csv.gz,
# official/insee_2013_population.csv.gz, official/fso_aargau_2025.csv.gz and
# regions/rogers_yugoslavia_1961.csv. inst/validation/README.md says where to get the data, and in
# what columns.

library(fertilis)
folder <- commandArgs(trailingOnly = TRUE)
if (length(folder) != 1L || !dir.exists(folder)) {
  stop("Give the folder that holds the data.", call. = FALSE)
}
read <- function(name) utils::read.csv(file.path(folder, name))
report <- function(what, gaps) {
  cat(sprintf("%-52s largest %.3f, median %.3f\n", what, max(abs(gaps)), stats::median(abs(gaps))))
}

insee <- read("official/insee_2013_rates.csv.gz")
insee <- transform(insee, qx = q, asfr = fertility, q = NULL, fertility = NULL)
published <- read("official/insee_2013_population.csv.gz")
ours <- project_population(
  published, insee, insee, insee,
  from = 2013, to = 2070, newborn_exposure = 0
)
both <- subset(merge(ours, published, by = c("year", "sex", "age")), age < 100)
report("France, each cell under 100 (persons)", both$population.x - both$population.y)

fso <- read("official/fso_aargau_2025.csv.gz")
cells <- function(...) cbind(fso[c("scenario", "year", "nationality", "sex", "age_reached")], ...)
moves <- cells(probability = fso$naturalisation, newborn_share = fso$swiss_share_of_foreign_births)
ours <- suppressMessages(project_population(
  subset(cells(population = fso$start), year == 2025),
  cells(asfr = fso$fertility), cells(qx = fso$q),
  cells(
    immigration = fso$immigrants_abroad + fso$immigrants_cantons,
    emigration_probability = fso$emigration_abroad + fso$emigration_cantons
  ),
  moves = transform(subset(moves, nationality == "foreign"), destination = "swiss"),
  between = "nationality", newborn_exposure = 2 / 3, to = 2056
))
both <- merge(ours, transform(fso, year = year + 1, age = age_reached))
report(paste("Aargau,", nrow(both), "cells (persons)"), both$population - both$population_end)

# Rogers' own survival and birth matrices. The open group is that of the life table's step.
rogers_totals <- function(x, steps) {
  by_region <- function(column) matrix(x[[column]] / x$population, nrow = 2, byrow = TRUE)
  leaving <- by_region("migrants")
  rates <- lapply(1:18, function(i) {
    diag(by_region("deaths")[, i]) + rbind(leaving[, i], -leaving[, i]) %*% diag(c(1, -1))
  })
  into <- function(i, people) solve(diag(2) + 2.5 * rates[[i]], people)
  people <- matrix(x$population, nrow = 2, byrow = TRUE)
  for (step in seq_len(steps)) {
    halfway <- sapply(1:17, function(i) (diag(2) - 2.5 * rates[[i]]) %*% people[, i])
    later <- cbind(0, sapply(1:16, function(i) into(i + 1, halfway[, i])), 0)
    open <- solve(rates[[18]], (diag(2) - 2.5 * rates[[17]])) / 5
    later[, 18] <- open %*% solve(diag(2) + open, people[, 17] + people[, 18])
    later[, 1] <- into(1, 2.5 * rowSums(by_region("births") * (people + later)))
    people <- later
  }
  rowSums(people)
}
x <- read("regions/rogers_yugoslavia_1961.csv")
cells <- function(...) cbind(x[c("region", "age")], ...)
ours <- project_population(
  cells(sex = "female", population = x$population), cells(asfr = x$births / x$population),
  cells(mx = x$deaths / x$population, ax = 2.5),
  moves = cells(destination = x$destination, rate = x$migrants / x$population),
  srb = 0, from = 1961, to = 2001, output = "summary"
)
totals <- subset(ours, year == 2001)$population
cat("Slovenia and the rest of Yugoslavia in 2001:", round(totals), "\n")
report("Against Rogers' matrices (per cent)", 100 * (totals / rogers_totals(x, 8L) - 1))

people <- subset(wpp("population"), year == 2020)
rates <- lapply(c("fertility", "mortality"), function(what) subset(wpp(what), year >= 2020))
old_people <- function(base) {
  totals <- project_population(base, rates[[1]], rates[[2]], to = 2050, output = "summary")
  (totals$population * totals$share_65_plus)[totals$year > 2020]
}
for (open in c(65, 80)) {
  split <- suppressMessages(old_people(group_ages(people, seq(0, open, 5))))
  gaps <- 100 * (split / old_people(people) - 1)
  report(paste("People 65+, from a base open at", open, "(per cent)"), gaps)
}
