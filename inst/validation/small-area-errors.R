# The errors and coverage of smooth_asfr() that vignette("birth-order") quotes. From the package's
# root:
#   Rscript inst/validation/small-area-errors.R DATA_FOLDER
# It needs small_areas/small_area_simulated.csv.gz, small_areas/us_counties_split.csv,
# small_areas/sweden_counties_split.csv.gz, small_areas/korea_regions.csv and wpp2024_asfr.csv.gz.
# inst/validation/README.md says where to get the data, and in what columns.
# An error is the sum of absolute errors over the sum of rates.

library(fertilis)
folder <- commandArgs(trailingOnly = TRUE)[[1]]
read <- function(name) utils::read.csv(file.path(folder, name))
methods <- c("pooled", "topals", "none")

# `counts` is sorted by area and age, and `truth` has a rate for each of its rows.
score <- function(test, counts, truth, within = NULL, used = methods) {
  rows <- lapply(used, function(method) {
    rates <- suppressWarnings(smooth_asfr(counts, method, within = within))
    data.frame(
      test, method,
      error = 100 * sum(abs(rates$asfr - truth)) / sum(truth),
      coverage = 100 * mean(rates$asfr_lower <= truth & truth <= rates$asfr_upper)
    )
  })
  do.call(rbind, rows)
}

simulated <- read("small_areas/small_area_simulated.csv.gz")
score_simulated <- function(women) {
  counts <- simulated[c("set", "area", "age")]
  counts$births <- simulated[[paste0("births_", women)]]
  counts$exposure <- women / 35
  counts$five <- (counts$area - 1L) %/% 5L
  rbind(
    score(paste("HFD,", women, "women"), counts, simulated$asfr, "set"),
    score("  in pools of five", counts, simulated$asfr, c("set", "five"), "pooled"),
    score("  each alone", counts, simulated$asfr, c("set", "area"), "pooled")
  )
}

# The other births have errors of their own, so the coverage here is too low.
score_split <- function(test, data, keys, women) {
  share <- women / stats::ave(data$exposure, data[keys], FUN = sum)
  counts <- data.frame(data[c(keys, "age")], births = data[[paste0("train_", women)]])
  counts$exposure <- share * data$exposure
  truth <- (data$births - counts$births) / (data$exposure - counts$exposure)
  score(paste0(test, ", ", women, " women"), counts, truth)
}

score_drawn <- function(test, rates, women) {
  counts <- rates[names(rates) != "asfr"]
  counts$exposure <- women / length(unique(rates$age))
  counts$births <- stats::rpois(nrow(rates), rates$asfr * counts$exposure)
  score(paste0(test, ", ", women, " women"), counts, rates$asfr)
}

set.seed(1)
us <- read("small_areas/us_counties_split.csv")
sweden <- read("small_areas/sweden_counties_split.csv.gz")
sweden$age <- sweden$age_at_year_end
korea <- as_asfr(read("small_areas/korea_regions.csv"))
korea <- korea[korea$age %in% 15:45, c("region", "year", "age", "asfr")]
world <- read("wpp2024_asfr.csv.gz")
world <- world[world$year %in% c(1960, 1970), ]
print(digits = 3L, row.names = FALSE, do.call(rbind, c(
  lapply(c(500, 2000, 20000), score_simulated),
  lapply(c(500, 2000), score_split, test = "US counties", data = us, keys = "fips"),
  lapply(c(500, 2000), score_split, test = "Sweden", data = sweden, keys = c("county", "year")),
  lapply(c(500, 2000, 20000), score_drawn, test = "Korea's regions", rates = korea),
  lapply(c(500, 2000, 20000), score_drawn, test = "World, 1960s and 1970s", rates = world)
)))
