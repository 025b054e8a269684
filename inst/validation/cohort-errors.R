# The errors of cohort_asfr() that vignette("birth-order") quotes. From the package's root:
#   Rscript inst/validation/cohort-errors.R DATA_FOLDER
# It needs hfd_asfr.csv.gz and cohorts/hfd_published_cohort_fertility.csv. inst/validation/README.md
# says where to get the data, and in what columns.

library(fertilis)
folder <- commandArgs(trailingOnly = TRUE)[[1]]
rates <- utils::read.csv(file.path(folder, "hfd_asfr.csv.gz"))
published <- utils::read.csv(file.path(folder, "cohorts/hfd_published_cohort_fertility.csv"))

# The completed fertility of the cohorts that are seen at all of these ages.
completed <- function(ages) {
  cohorts <- cohort_asfr(rates[rates$age %in% ages, ])
  stats::na.omit(stats::aggregate(asfr ~ code + cohort, cohorts, sum, na.action = NULL))
}

both <- merge(stats::na.omit(published[c("code", "cohort", "ccf")]), completed(12:55))
cat(sprintf(
  "%d published cohorts: mean absolute difference %.4f\n",
  nrow(both), mean(abs(both$asfr - both$ccf))
))

# The cohort that reaches the age `seen` in the year of `origin`, from the years up to then.
complete_at <- function(origin, seen) {
  past <- rates[rates$age %in% 15:44 & rates$year <= origin, ]
  past <- past[past$code %in% past$code[past$year == origin - seen + 10], ]
  draws <- cohort_asfr(past, complete = TRUE, draws = 200, seed = 1, cohorts = origin - seen)
  tfr <- draw_quantiles(schedule_summary(draws))
  data.frame(
    tfr[tfr$prob == 0.5, c("code", "cohort", "tfr")],
    lower = tfr$tfr[tfr$prob == 0.1], upper = tfr$tfr[tfr$prob == 0.9]
  )
}

truth <- completed(15:44)
for (seen in c(30, 35)) {
  scored <- merge(do.call(rbind, lapply(seq(1970, 2005, 5), complete_at, seen)), truth)
  cat(sprintf(
    "%d cohorts seen to age %d: mean absolute error %.4f; 80%% intervals cover %.0f%%\n",
    nrow(scored), seen, mean(abs(scored$tfr - scored$asfr)),
    100 * mean(scored$lower <= scored$asfr & scored$asfr <= scored$upper)
  ))
}
