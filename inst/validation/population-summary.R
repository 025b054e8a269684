# The mean age of an open group, as src/core/projection/age_structure.cpp has it, and the error that
# this leaves in population_summary():
#   Rscript inst/validation/population-summary.R DATA_FOLDER
# It needs wpp2024_population.csv.gz. inst/validation/README.md says where to get the data, and in
# what columns.

library(fertilis)
folder <- commandArgs(trailingOnly = TRUE)[[1]]
people <- utils::read.csv(file.path(folder, "wpp2024_population.csv.gz"))
people <- people[people$year %in% 1990:2050, ]
whole <- population_summary(people)

for (open_age in c(50, 65, 80, 90)) {
  old <- people[people$age >= open_age, ]
  years <- ifelse(old$age == 100, 102, old$age + 2.5) - open_age
  sums <- rowsum(old$population * cbind(years, 1), paste(old$country_code, old$year))
  cut <- suppressWarnings(population_summary(group_ages(people, seq(0, open_age, 5))))
  error <- abs(cut$mean_age - whole$mean_age)
  cat(sprintf(
    "%d+: mean age %.1f years above its start; error in mean_age: median %.3f, most %.2f\n",
    open_age, stats::median(sums[, 1] / sums[, 2], na.rm = TRUE), stats::median(error), max(error)
  ))
}
