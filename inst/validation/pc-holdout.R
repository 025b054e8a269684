# Reproduces the errors on countries left out, in vignette("principal-components").
# Usage: Rscript inst/validation/pc-holdout.R FOLDER
# It needs wpp2024_asfr.csv.gz. inst/validation/README.md says where to get the data, and in what
# columns.
library(fertilis)

folder <- commandArgs(trailingOnly = TRUE)
if (length(folder) != 1L) {
  stop("Usage: Rscript inst/validation/pc-holdout.R FOLDER")
}
rates <- utils::read.csv(file.path(folder, "wpp2024_asfr.csv.gz"))

bases <- list(
  published = function(others) NULL,
  rebuilt = function(others) asfr_pca(others),
  log = function(others) asfr_pca(others, transform = "log")
)

# Each country is fitted with a basis built from all the others.
errors <- function(rates, build, method) {
  unlist(lapply(unique(rates$country_code), function(code) {
    own <- rates$country_code == code
    fit_schedule(rates[own, ], "pc", method, basis = build(rates[!own, ]))$error
  }))
}

for (last_year in c(2015, 2095)) {
  some <- rates[rates$year <= last_year, ]
  cat("\nMedian error in per cent,", nrow(some) / 7, "schedules to", last_year + 5, "\n")
  medians <- vapply(c("partial_sums", "least_squares"), function(method) {
    vapply(bases, function(build) stats::median(errors(some, build, method)), numeric(1))
  }, numeric(length(bases)))
  print(round(100 * medians, 1))
}
