# The errors of the models that vignette("graduation-and-models") and vignette("coale-trussell")
# quote. From the package's root:
#   Rscript inst/validation/model-errors.R DATA_FOLDER
# It needs hfd_asfr.csv.gz and wpp2024_asfr.csv.gz. inst/validation/README.md says where to get the
# data, and in what columns.

library(fertilis)
plain <- new.env()
sys.source("tests/testthat/helper-reference-models.R", plain)
folder <- commandArgs(trailingOnly = TRUE)[[1]]
hfd <- utils::read.csv(file.path(folder, "hfd_asfr.csv.gz"))
un <- utils::read.csv(file.path(folder, "wpp2024_asfr.csv.gz"))
models <- names(plain$usual_parameters)

by_model <- function(fits, column, measure) {
  100 * c(tapply(fits[[column]], factor(fits$model, models), measure))
}
single <- compare_models(hfd, models)
grouped <- compare_models(un, models)
tfr <- rep(schedule_summary(un)$tfr, each = length(models))
cat("Per cent: median errors, and fits that converged or ended on a bound\n")
print(round(digits = 1, cbind(
  hfd_before_1980 = by_model(single[single$year < 1980, ], "error", stats::median),
  hfd_from_2000 = by_model(single[single$year >= 2000, ], "error", stats::median),
  hfd = by_model(single, "error", stats::median),
  un_tfr_from_4 = by_model(grouped[tfr >= 4, ], "error", stats::median),
  un = by_model(grouped, "error", stats::median),
  hfd_converged = by_model(single, "converged", mean),
  un_converged = by_model(grouped, "converged", mean),
  hfd_bound = by_model(single, "on_bound", mean),
  un_bound = by_model(grouped, "on_bound", mean)
)))

cat("\nCoale and Trussell's four populations\n")
chosen <- hfd[paste(hfd$code, hfd$year) %in% c("GBRTENW 1965", "HUN 1970", "JPN 1964"), ]
sweden <- stats::aggregate(asfr ~ code + age, hfd[hfd$code == "SWE" & hfd$year <= 1900, ], mean)
chosen <- rbind(chosen[names(sweden)], sweden)
for (method in c("moments", "least_squares")) {
  print(fit_schedule(chosen, "coale_trussell", method), digits = 3)
}
by_moments <- fit_schedule(hfd, "coale_trussell", "moments")
cat("Share of HFD schedules whose moments the model has:", mean(by_moments$converged), "\n")

# The squared error of each fit over the least that optim() finds from ten starts.
against_optim <- function(model, schedules) {
  vapply(schedules, function(rates) {
    width <- rates$age[[2]] - rates$age[[1]]
    fitted <- model_schedule(plain$fit_quietly(rates, model), width = width)
    curve <- c(fitted$asfr, 0)[match(rates$age, fitted$age, nrow(fitted) + 1L)]
    sum((rates$asfr - curve)^2) / plain$reference_best_error(model, rates, 10)
  }, numeric(1))
}
set.seed(1)
draw <- function(rates) sample(split(rates[c("age", "asfr")], paste(rates[[1]], rates$year)), 100)
schedules <- c(draw(hfd), draw(un))
cat("\nAgainst optim() on 200 schedules\n")
for (model in models) {
  ratios <- against_optim(model, schedules)
  cat(model, "worst ratio", round(max(ratios), 4), "above 1.01:", sum(ratios > 1.01), "\n")
}
