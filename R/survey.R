#' Fertility from the birth histories of a survey
#'
#' `survey_asfr()` gives fertility rates by age, and `survey_summary()` the total and general
#' fertility rates, with standard errors that allow for the survey's weights, clusters and strata.
#' They know the columns of the Demographic and Health Surveys (DHS) and the Multiple Indicator
#' Cluster Surveys (MICS). For any other survey, name the columns.
#'
#' @section The files:
#' `women` must hold every woman who was interviewed, including those with no children. The dates of
#' her births can come in three ways:
#' * in a column for each birth, as in the DHS women's file (IR);
#' * in a second table, `births`, with a row for each birth, as in the MICS file `bh.sav`;
#' * in one column of `women`, which then has a row for each birth and one for each childless woman.
#'
#' These columns are found by name, in capitals or not. A column that is named after the argument,
#' such as `born`, is found too.
#'
#' | Argument | DHS | MICS |
#' |---|---|---|
#' | `interview` | `v008` | `WDOI` |
#' | `born` | `v011` | `WDOB` |
#' | `children` | `b3_01`, `b3_02` and so on, or `b3` | `BH4C` |
#' | `weight` | `v005`, which is divided by a million | `wmweight` |
#' | `cluster` | `v021`, or else `v001` | `PSU`, or else `HH1` |
#' | `stratum` | `v022`, or else `v023`, or else `v024` by `v025` | `stratum`, or `HH7` by `HH6` |
#' | `id` | `caseid`, or else `v001`, `v002` and `v003` | `HH1`, `HH2` and `LN` |
#'
#' A date is a `Date`, text such as `"2015-06-30"`, or a century-month code, which is 12 times the
#' years since 1900, plus the month. Only its month is used.
#'
#' You can stack several surveys in one table, and name the column that tells them apart in `by`.
#' Their women and clusters are kept apart even if they are numbered alike.
#'
#' @section Method:
#' The rates are for a period called the window, which is by default the three years before each
#' woman's interview. A rate is the weighted number of births at an age in the window, divided by
#' the weighted years that women lived at that age in the window. The month of the interview is
#' never counted, because it is incomplete. Twins count as two births. Birth order is counted from
#' the dates.
#'
#' The linearised error treats the clusters of each stratum as independent draws; a stratum with one
#' cluster is compared with the whole sample. The jackknife leaves out one cluster at a time and
#' ignores strata, as the reports of the DHS do, so it is usually a little larger. To study part of
#' the sample, use `by` and do not filter the rows: the errors need all the clusters.
#'
#' A survey of women under 50 cannot see the oldest ages in earlier years. An age group that nobody
#' lived through in the window has a rate of `NA`, and so has the total fertility rate. To compare
#' periods, choose `ages` that all of them cover.
#'
#' @section Samples of ever-married women:
#' Where only women who have been married were interviewed, their exposure is multiplied by an
#' all-women factor, and the women who never married are taken to have no children. The DHS gives a
#' factor for the total (`awfactt`), and others for residence (`awfactu`), region (`awfactr`),
#' education (`awfacte`) and wealth (`awfactw`). The one that matches the subgroups is used. If none
#' matches, you get a warning.
#'
#' @section Checks:
#' You get a warning if the file seems to hold only mothers, or only married women without a factor,
#' or more or fewer births than the women have had. A few impossible dates, such as a birth after
#' the interview or before age 10, also give a warning. If more than 2% of the dates are impossible,
#' the column is probably the wrong one, and that is an error.
#'
#' @param women A data frame with the women of the survey, or a string: the path of a Stata, SPSS,
#'   RDS or CSV file.
#' @param births A data frame with a row for each birth, or the path of a file. Leave it `NULL` if
#'   the births are in `women`.
#' @param months Two whole numbers: the window, in months before each woman's interview. One number
#'   is the length of a window that ends just before the interview.
#' @param years Whole numbers: a window of calendar years, such as `2012:2014`, in place of
#'   `months`.
#' @param width A whole number: the years in each age group.
#' @param se A string: the kind of standard error, `"linearised"`, `"jackknife"` or `"none"`.
#' @param by_order `TRUE` or `FALSE`: whether to give separate rates for each birth order.
#' @param conditional `TRUE` or `FALSE`: whether to divide the births of each order by the exposure
#'   of women at the parity before. These are the rates that [fertility_table()] takes.
#' @param by A character vector: columns of `women` that define subgroups. `NULL` takes dplyr's
#'   groups if there are any, and otherwise the whole sample.
#' @param ... Must be empty.
#' @param interview,born A string: the column of `women` with the date of the interview, or of the
#'   woman's own birth.
#' @param children A character vector: the columns with the dates of her children's births. For
#'   numbered columns, the part of the name before the number is enough.
#' @param weight A string: the column of sampling weights. `FALSE` uses none.
#' @param cluster,stratum A character vector: the columns that identify the sampling cluster, or the
#'   stratum. Clusters may be numbered afresh in each stratum. `FALSE` uses none.
#' @param id A character vector: the columns that identify a woman in both tables.
#' @param all_women A string: the column of all-women factors, as ratios or as percentages. `FALSE`
#'   uses none, and so gives the rates of the women in the file.
#' @param ages Two whole numbers: the first and last age. `NULL` takes 15 to 49, or 15 to 44 if the
#'   survey did not interview older women.
#' @param max_order A whole number: the last birth order, which includes all higher ones.
#' @param gfr_ages Two whole numbers: the ages of the women by whom the general fertility rate
#'   divides all births. `NULL` takes 15 to 49 for MICS, and otherwise 15 to 44, as the DHS does.
#' @return A data frame with the keys in `by`, sorted, and `order` if it was asked for. Then
#'   `survey_asfr()` has
#' \describe{
#'   \item{`age`, `width`}{the age group}
#'   \item{`births`, `exposure`}{the weighted births, and the weighted years lived}
#'   \item{`asfr`, `asfr_se`}{the rate and its standard error. Conditional rates are named `mx` and
#'     `mx_se`}
#' }
#' and `survey_summary()` has
#' \describe{
#'   \item{`tfr`, `tfr_se`}{the total fertility rate and its standard error}
#'   \item{`gfr`, `gfr_se`}{the general fertility rate, per woman, and its standard error}
#'   \item{`mean_age`}{the mean age at childbearing}
#' }
#' @references Croft, T. N., Marshall, A. M. J., Allen, C. K. and others (2018). *Guide to DHS
#'   Statistics*. ICF, Rockville.
#' @seealso `vignette("birth-order")` for a worked survey.
#' @concept DHS
#' @concept MICS
#' @concept birth history
#' @concept standard error
#' @concept confidence interval
#' @concept TFR
#' @concept Demographic and Health Survey
#' @examples
#' # A made-up survey of 2,000 women in 50 villages, with dates as century-month codes
#' set.seed(1)
#' women <- data.frame(id = 1:2000, cluster = 1:50, interview = 1446)
#' women$born <- women$interview - sample(180:599, 2000, replace = TRUE)
#' women$area <- ifelse(women$cluster <= 20, "urban", "rural")
#' mother <- rep(women$id, rpois(2000, 3))
#' months_old <- round(180 + 420 * rbeta(length(mother), 2, 3.5))
#' births <- data.frame(id = mother, date = women$born[mother] + months_old)
#' births <- births[births$date <= 1446, ]
#'
#' survey_asfr(women, births, children = "date", weight = FALSE)
#' survey_summary(women, births, by = "area", children = "date", weight = FALSE)
#' @export
survey_asfr <- function(women, births = NULL, months = c(1, 36), years = NULL, width = 5,
                        se = "linearised", by_order = FALSE, conditional = FALSE, by = NULL, ...,
                        interview = NULL, born = NULL, children = NULL, weight = NULL,
                        cluster = NULL, stratum = NULL, id = NULL, all_women = NULL, ages = NULL,
                        max_order = 5) {
  check_given(women)
  check_no_dots(...)
  survey <- survey_input(as.list(environment()))
  result <- cpp_survey_asfr(survey$sample, survey$plan, thread_count())
  if (!conditional) {
    warn_survey_gaps(survey, result, "asfr")
    return(survey_result(survey, result, "asfr"))
  }
  names(result$columns) <- sub("asfr", "mx", names(result$columns), fixed = TRUE)
  survey_result(survey, settle_sparse_parities(survey, result), "asfr")
}

#' @rdname survey_asfr
#' @export
survey_summary <- function(women, births = NULL, months = c(1, 36), years = NULL, width = 5,
                           se = "linearised", by_order = FALSE, conditional = FALSE, by = NULL, ...,
                           interview = NULL, born = NULL, children = NULL, weight = NULL,
                           cluster = NULL, stratum = NULL, id = NULL, all_women = NULL, ages = NULL,
                           max_order = 5, gfr_ages = NULL) {
  check_given(women)
  check_no_dots(...)
  if (check_flag(conditional)) {
    fertilis_abort("argument", c(
      "Rates conditional on parity do not add up to a total fertility rate.",
      i = "Pass {.code survey_asfr(conditional = TRUE)} to {.fn fertility_table_summary}."
    ))
  }
  survey <- survey_input(as.list(environment()))
  result <- cpp_survey_summary(survey$sample, survey$plan, thread_count())
  warn_survey_gaps(survey, result, "tfr")
  survey_result(survey, result, "survey_summary")
}

# As ErrorMethod in src/core/estimation/sampling_error.h.
error_methods <- c("linearised", "jackknife", "none")

# From the `given` arguments to the subgroups' `keys`, and the `sample` and `plan` that
# src/survey.cpp reads.
survey_input <- function(given) {
  se <- if (identical(given$se, "linearized")) "linearised" else given$se
  max_order <- check_number(given$max_order, min = 2, max = 30, whole = TRUE, arg = "max_order")
  by_order <- check_flag(given$by_order, "by_order") | check_flag(given$conditional, "conditional")
  plan <- list(
    width = check_number(given$width, min = 1, max = 50, whole = TRUE, arg = "width"),
    orders = if (by_order) max_order else 1L,
    conditional = given$conditional,
    errors = match(check_choice(se, error_methods, "se"), error_methods) - 1L
  )
  given["by"] <- list(requested_keys(given$women, given$by))

  histories <- birth_histories(given)
  women <- histories$women
  subgroups <- survey_subgroups(women, given$by)
  design <- sampling_design(women, given, with_errors = se != "none")
  all_women <- all_women_factors(women, subgroups, given$all_women)
  check_whole_sample(histories, has_factor = !is.null(all_women) || isFALSE(given$all_women))
  window <- survey_window(histories, given$months, given$years)
  check_history_length(histories, window, by_order)
  plan$ages <- survey_ages(histories, given$ages)
  plan$gfr_ages <- general_rate_ages(women, given$gfr_ages)

  sample <- c(
    histories[c("born", "weight", "birth_offsets", "birth_dates", "unlisted_births")],
    window, design,
    list(
      all_women = all_women %||% rep(1, nrow(women)),
      women = order(subgroups$number, design$cluster) - 1L,
      offsets = c(0L, cumsum(tabulate(subgroups$number)))
    )
  )
  list(
    keys = subgroups$keys, sample = sample, plan = plan, with_errors = se != "none",
    covered = check_window_covers_ages(sample, plan)
  )
}
