# The figures for surveys and reverse survival that vignette("birth-order") quotes:
#   Rscript inst/validation/measuring-errors.R DATA_FOLDER
# It needs surveys/dhs_model_women.csv.gz, surveys/nsfg_2002_women.csv.gz,
# surveys/nsfg_2002_births.csv.gz, wpp2024_population.csv.gz, wpp2024_mx.csv.gz, wpp2024_asfr.csv.gz
# and surveys/hmd_child_woman.csv. inst/validation/README.md says where to get the data, and in what
# columns.

library(fertilis)
read_data <- function(name) utils::read.csv(file.path(commandArgs(trailingOnly = TRUE)[[1]], name))

women <- read_data("surveys/dhs_model_women.csv.gz")
rates <- survey_asfr(women)
summary <- survey_summary(women)
cat("DHS model survey, per 1,000:", round(1000 * rates$asfr), "- TFR", round(summary$tfr, 2), "\n")
cat("  by residence, rural first:", round(survey_summary(women, by = "v025")$tfr, 2), "\n")
poisson <- 5 * sqrt(sum(rates$births / rates$exposure^2))
cat("  standard error:", round(summary$tfr_se, 3), "- Poisson:", round(poisson, 3), "\n")
mothers <- suppressWarnings(survey_summary(women[women$v201 > 0, ]))
cat("  mothers only:", round(mothers$tfr, 2), "\n")
older <- women[women$v012 >= 40, ]
childless <- c(
  observed = stats::weighted.mean(older$v201 == 0, older$v005),
  fertility_table = 1 - fertility_table_summary(survey_asfr(women, conditional = TRUE))$patfr[[1]],
  nrlt = nrlt_summary(rates)$upwnr
)
print(round(100 * childless, 1))

nsfg <- survey_summary(
  read_data("surveys/nsfg_2002_women.csv.gz"), read_data("surveys/nsfg_2002_births.csv.gz"),
  years = 1999:2001, interview = "cmintvw", born = "cmbirth", children = "datend",
  weight = "finalwgt", cluster = "secu_r", stratum = "sest"
)
cat("NSFG, 1999-2001: TFR", round(nsfg$tfr, 2), "with standard error", round(nsfg$tfr_se, 2), "\n")

# Each of the UN's populations from 1955 to 2020 serves as a census.
population <- subset(read_data("wpp2024_population.csv.gz"), year %in% 1955:2020)
mortality <- subset(read_data("wpp2024_mx.csv.gz"), year < 2020)
fertility <- subset(read_data("wpp2024_asfr.csv.gz"), year < 2020)
truth <- schedule_summary(fertility)[c("country_code", "year", "tfr")]
survivors <- subset(life_table(mortality, radix = 1), age == 5 & sex != "total")
q5 <- stats::aggregate(list(q5 = 1 - survivors$lx), survivors[c("country_code", "year")], mean)

quantiles <- function(error) round(100 * stats::quantile(abs(error), c(0.5, 0.9)), 2)
quietly <- function(...) suppressWarnings(suppressMessages(reverse_survival(...)))
given <- list(
  "Life tables and pattern" = list(mortality, fertility), "Life tables" = list(mortality, NULL),
  "q5 of each period" = list(q5, NULL), "Nothing" = list(NULL, NULL)
)
for (label in names(given)) {
  found <- quietly(population, given[[label]][[1]], given[[label]][[2]])
  found <- merge(found, truth, c("country_code", "year"))
  cat(label, "- absolute error in per cent, by years before the census\n")
  print(sapply(split(found$tfr.x / found$tfr.y - 1, found$census - found$year), quantiles))
}

# The usual patterns were taken from the UN's rates, so they are tried on other populations too.
counts <- stats::na.omit(read_data("surveys/hmd_child_woman.csv"))
each <- rep(seq_len(nrow(counts)), each = 8L)
census <- data.frame(
  counts[each, c("cc", "year")], id = each, sex = rep(c("total", "female"), c(1L, 7L)),
  age = c(0, seq(15, 45, 5)), width = 5, population = c(t(counts[c("C", paste0("W", 3:9 * 5))]))
)
infants <- data.frame(id = seq_len(nrow(counts)), q5 = counts$q0)
found <- quietly(census, infants)
cat("HMD, with infant mortality for q5:", quantiles(found$tfr / counts$tfr[found$id] - 1), "\n")

cat("The usual patterns, at a TFR near 2 and near 6:\n")
shares <- proportions(matrix(fertility$asfr, 7L), 2L)
print(round(sapply(c(2, 6), function(tfr) rowMeans(shares[, round(truth$tfr) == tfr])), 3))
