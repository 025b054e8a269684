# The errors that help("project_cohort_change") quotes:
#   Rscript inst/validation/cohort-change.R DATA_FOLDER
# It needs regions/nz_districts_1996_2015.csv.gz and regions/sweden_counties_1968_2015.csv.gz.
# inst/validation/README.md says where to get the data, and in what columns.

library(fertilis)
folder <- file.path(commandArgs(trailingOnly = TRUE)[[1]], "regions")

# From two counts five years apart, ten years on, controlled to the true national counts.
errors_from <- function(people, origin, damping) {
  counts <- people[people$year %in% c(origin - 5, origin), ]
  later <- people[people$year %in% (origin + c(5, 10)), ]
  nation <- stats::aggregate(population ~ year + sex + age, later, sum)
  projected <- project_cohort_change(counts, origin + 10, nation, damping)
  totals <- merge(
    population_summary(projected[projected$year == origin + 10, ]),
    population_summary(later), by = c("region", "year")
  )
  abs(totals$population.x / totals$population.y - 1)
}

tests <- list(
  "New Zealand" = list("nz_districts_1996_2015.csv.gz", 2001),
  Sweden = list("sweden_counties_1968_2015.csv.gz", seq(1975, 2005, 5))
)
for (name in names(tests)) {
  people <- utils::read.csv(file.path(folder, tests[[name]][[1]]))
  for (damping in c(0, 0.25)) {
    errors <- unlist(lapply(tests[[name]][[2]], errors_from, people = people, damping = damping))
    cat(sprintf(
      "%s, damping %.2f: median error %.2f%%, 90th percentile %.2f%%, of %d\n",
      name, damping, 100 * stats::median(errors), 100 * stats::quantile(errors, 0.9), length(errors)
    ))
  }
}
