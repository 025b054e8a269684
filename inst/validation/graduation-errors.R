# The errors of graduation that vignette("graduation-and-models") quotes. From the package's root:
#   Rscript inst/validation/graduation-errors.R DATA_FOLDER
# It needs hfd_asfr.csv.gz and wpp2024_asfr.csv.gz. inst/validation/README.md says where to get the
# data, and in what columns.

plain <- new.env()
sys.source("inst/scripts/graduation-method.R", plain)
folder <- commandArgs(trailingOnly = TRUE)[[1]]

rates <- plain$read_hfd_rates(file.path(folder, "hfd_asfr.csv.gz"))
training <- plain$training_shares(rates)
countries <- colnames(rates)
priors <- lapply(stats::setNames(nm = unique(countries)), function(country) {
  plain$fit_prior(training$observed[, countries != country], training$models)
})

graduate_columns <- function(method, grouped, breaks) {
  long <- data.frame(
    id = c(col(grouped)), age = utils::head(breaks, -1L), width = diff(breaks), asfr = c(grouped)
  )
  matrix(fertilis::graduate_asfr(long, method)$asfr, ncol = ncol(grouped))
}

errors <- function(breaks) {
  truth <- rates[plain$prior_ages >= min(breaks) & plain$prior_ages < max(breaks), ]
  truth[is.na(truth)] <- 0
  grouped <- rowsum(truth, rep(seq_along(diff(breaks)), diff(breaks))) / diff(breaks)
  methods <- stats::setNames(nm = c("calibrated", "monotone", "linear", "loglinear", "uniform"))
  split <- lapply(methods, graduate_columns, grouped, breaks)
  for (country in names(priors)) {
    own <- countries == country
    split$calibrated[, own] <-
      plain$apply_prior(priors[[country]], breaks, grouped[, own], split$monotone[, own])
  }
  vapply(split, function(single) 100 * mean(colSums(abs(single - truth)) / colSums(truth)), 0)
}

groupings <- list(
  "15-19 to 45-49" = seq(15, 50, 5),
  "10-14 to 50-54" = seq(10, 55, 5),
  "15-19 to 40-44" = seq(15, 45, 5),
  "15-17, 18-19, then five years" = c(15, 18, seq(20, 50, 5)),
  "single years to 19, then five" = c(15:20, seq(25, 50, 5)),
  "15-19, then ten years" = c(15, 20, 30, 40, 50)
)
cat(ncol(rates), "schedules,", length(priors), "countries. Error in per cent of TFR:\n")
print(round(t(vapply(groupings, errors, numeric(5L))), 2L))

un <- matrix(utils::read.csv(file.path(folder, "wpp2024_asfr.csv.gz"))$asfr, nrow = 7L)
un <- un[, apply(un, 2L, plain$deepest_dip) == 0]
cat("\nOf", ncol(un), "UN schedules with one peak, those given a dip of over 1% of the peak:\n")
print(vapply(c("calibrated", "monotone"), function(method) {
  sum(apply(graduate_columns(method, un, seq(15, 50, 5)), 2L, plain$deepest_dip) > 0.01)
}, 0))
