# Reproduces the table "How close it comes" of vignette("projection").
# Usage: Rscript inst/validation/check-projections.R FOLDER
# It needs wpp2024_{population,asfr,mx,e0,migration,srb}.csv.gz, hmd_sweden_life_tables.csv and
# textbook/preston_box6_sweden_1993.csv. inst/validation/README.md says where to get the data, and
# in what columns.

library(fertilis)
folder <- commandArgs(trailingOnly = TRUE)
if (length(folder) != 1L || !dir.exists(folder)) {
  stop("Give the folder that holds the data.", call. = FALSE)
}
read <- function(name) utils::read.csv(file.path(folder, name))
un <- function(name) read(paste0("wpp2024_", name, ".csv.gz"))
report <- function(what, gaps) {
  cat(sprintf("%-42s largest %.3f, median %.3f\n", what, max(abs(gaps)), stats::median(abs(gaps))))
}

tables <- merge(subset(life_table(un("mx")), age == 0), un("e0"))
report(paste(nrow(tables), "UN life tables (years)"), tables$ex - tables$e0)

hmd <- read("hmd_sweden_life_tables.csv")
report("HMD life tables (years)", life_table(hmd[c("sex", "year", "age", "mx")])$ex - hmd$ex)

box <- read("textbook/preston_box6_sweden_1993.csv")
women <- data.frame(year = 1993, sex = "female", age = box$age, population = box$pop_1993)
lived <- data.frame(age = box$age, Lx = box$nlx)
migrants <- data.frame(age = box$age, migration = box$net_mig / 5)
both <- rbind(
  project_population(women, box[c("age", "asfr")], lived, to = 2003),
  project_population(women, box[c("age", "asfr")], lived, migrants, to = 1998)
)
printed <- unlist(box[c("pop_1998_closed", "pop_2003_closed", "pop_1998_open")])
report("Preston's boxes (persons)", both$population[both$year > 1993] - printed)

people <- un("population")
totals <- project_population(
  people, un("asfr"), un("mx"), un("migration"), un("srb"),
  from = 2025, to = 2050, output = "summary"
)
theirs <- stats::xtabs(population ~ country_code + year, people)
ratio <- stats::xtabs(population ~ country_code, subset(totals, year == 2050)) / theirs[, "2050"]
report("Totals in 2050, above a million (per cent)", 100 * (ratio[theirs[, "2025"] > 1000] - 1))
