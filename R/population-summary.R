#' Size and age structure of populations
#'
#' Gives the measures that a table for publication usually has, for each population and year. It
#' takes a count, or the result of [project_population()] or [project_cohort_change()] with any
#' scenarios and draws.
#'
#' Women and men are added together. Rows for `"total"` are used only where the two sexes are not
#' both given, so nobody is counted twice.
#'
#' The age groups may have any widths. People are taken to be spread evenly within a closed group,
#' and a message says so if a group has to be split at age 15 or 65. For `mean_age`, the people of
#' an open group are given the mean age that is usual in the UN's estimates. That is 8.8 years above
#' the start of the group for 65+, 5.1 years for 80+ and 2 years for 100+.
#'
#' For the intervals of a forecast, summarise the draws first and then use [draw_quantiles()].
#'
#' @inheritParams as_asfr
#' @param x A data frame of people by age, in a shape that [as_population()] accepts.
#' @return A data frame with one row for each population and year: the keys, with `year` last, then
#' \describe{
#'   \item{`population`}{the number of people}
#'   \item{`median_age`, `mean_age`}{in years}
#'   \item{`sex_ratio`}{men per woman, or `NA` without both sexes}
#'   \item{`share_0_14`, `share_15_64`, `share_65_plus`}{fractions of the population}
#'   \item{`child_dependency`, `old_dependency`}{the people under 15, and from 65, for each person
#'     aged 15 to 64}
#' }
#' A measure that the ages cannot give, such as the share from 65 where the last group is 60+, is
#' `NA`, with a warning.
#' @concept median age
#' @concept dependency ratio
#' @concept population ageing
#' @examples
#' people <- data.frame(
#'   age = c("0-14", "15-39", "40-64", "65+"),
#'   Females = c(880, 1600, 1600, 1110),
#'   Males = c(930, 1700, 1650, 980)
#' )
#' population_summary(people)
#' @export
population_summary <- function(x, by = NULL) {
  check_given(x)
  blocks <- population_blocks(x, keys_of_table(x, by), share_ages = TRUE)
  check_by_in_tables(by, list(x))
  populations <- series_by_sex(blocks$keys)
  block <- populations$series
  sexed <- "sex" %in% names(blocks$keys) & !is.na(block[, "female"] + block[, "male"])
  first <- ifelse(sexed, block[, "female"], block[, "total"])
  one_sex <- which(is.na(first))
  first[one_sex] <- pmin(block[one_sex, "female"], block[one_sex, "male"], na.rm = TRUE)
  second <- replace(block[, "male"], !sexed, NA)
  result <- cpp_population_summary(blocks, first, second, thread_count())

  keys <- populations$keys[order(names(populations$keys) == "year")]
  warn_statuses(
    keys, result$status,
    on_bound = "{?has/have} an open age group that starts too early for some measures, which are
                NA",
    adjusted = "{?lacks/lack} the youngest or the oldest ages, so the measures of age are NA",
    unit = "population"
  )
  explain_summary(blocks, keys, one_sex)
  from_blocks(keys, result, "population_summary")
}

explain_summary <- function(blocks, keys, one_sex) {
  if (length(one_sex) > 0L && length(one_sex) < nrow(keys)) {
    fertilis_warn("sex", c(
      "{.arg x} has only one sex{for_keys(keys, one_sex)}, though it has both elsewhere.",
      i = "Those results are for that sex alone. Add the other's rows."
    ))
  }
  if ("prob" %in% names(keys)) {
    fertilis_warn("quantiles", c(
      "{.arg x} holds quantiles by age, which do not add up to the quantiles of a population.",
      i = "Summarise the draws first, and then use {.fn draw_quantiles}."
    ))
  }
  wide <- if (cpp_value_range(blocks$columns$width, FALSE)$max > 1) which(blocks$columns$width > 1)
  age <- blocks$columns$age[wide]
  end <- age + blocks$columns$width[wide]
  split <- which(((age < 15 & end > 15) | (age < 65 & end > 65)) & end < Inf)[1L]
  if (!is.na(split)) {
    fertilis_inform("ages", c(
      i = "To split {.arg x} at 15 and 65, the people of groups such as
           {age[[split]]}-{end[[split]] - 1} were spread evenly over its years."
    ))
  }
}
