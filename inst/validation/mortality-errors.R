# The errors that ?extend_mortality and ?mortality_at_e0 quote. From the package's root:
#   Rscript inst/validation/mortality-errors.R DATA_FOLDER
# It needs wpp2024_mx.csv.gz and wpp2024_population.csv.gz. inst/validation/README.md says where to
# get the data, and in what columns.

library(fertilis)
folder <- commandArgs(trailingOnly = TRUE)[[1]]
read_table <- function(name) utils::read.csv(file.path(folder, paste0(name, ".csv.gz")))

rates <- as_mortality(read_table("wpp2024_mx"))
at_birth <- function(rates) {
  tables <- suppressMessages(life_table(rates))
  tables <- tables[tables$age == 0, ]
  data.frame(tables[c("country_code", "year", "sex")], e0 = tables$ex)
}

cat("Absolute error of e0, in years, for the tables of 1950-2020 cut at a closed group\n")
estimates <- rates[rates$year < 2020, ]
whole <- at_birth(estimates)$e0
cut_errors <- function(age) {
  errors <- abs(at_birth(estimates[estimates$age < age, ])$e0 - whole)
  stats::quantile(errors, c(0.5, 0.9, 1))
}
print(round(t(vapply(c("65" = 65, "75" = 75, "85" = 85, "90" = 90), cut_errors, double(3))), 3))

cat("\nRates moved to a later e0, for countries of over a million\n")
people <- read_table("wpp2024_population")
sizes <- with(people[people$year == 2020, ], tapply(population, country_code, sum))
large <- rates[rates$country_code %in% names(which(sizes > 1000)), ]
move_errors <- function(from, to) {
  base <- large[large$year == from, ]
  truth <- large[large$year == to, ]
  wanted <- at_birth(truth)
  moved <- mortality_at_e0(base, wanted)
  stopifnot(identical(moved$country_code, truth$country_code), identical(moved$sex, truth$sex))
  closed <- is.finite(truth$width)
  data.frame(
    from, to,
    countries = length(unique(base$country_code)),
    mean_log_error = mean(abs(log(moved$mx / truth$mx))[closed]),
    if_unchanged = mean(abs(log(base$mx / truth$mx))[closed]),
    largest_e0_error = max(abs(at_birth(moved)$e0 - wanted$e0))
  )
}
print(rbind(move_errors(2015, 2050), move_errors(1995, 2015)), digits = 3, row.names = FALSE)
