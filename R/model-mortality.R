#' Model life tables
#'
#' Gives death rates at all ages for a population of which you know only the life expectancy, or the
#' mortality of children, with or without that of adults. The rates are those of the log-quadratic
#' model of Wilmoth and others (2012).
#'
#' @section Method:
#' In each age group, \eqn{\log m = a + b h + c h^2 + v k}. Here \eqn{h} is the log of `q5`, and
#' \eqn{k} says how much higher the mortality of adults is than that of children would suggest. The
#' coefficients are the published ones for each sex. Ages 1-4 get the rate that makes the life table
#' meet `q5`.
#'
#' If you give one of `e0`, `q5` and `q15_45`, \eqn{k} is zero. If you give two, \eqn{h} and \eqn{k}
#' are chosen so that the [life_table()] meets both. With all three, `q5` and `q15_45` are met, and
#' a message says that `e0` was not used. Different rows of `x` may give different measures.
#'
#' The model describes the historical experience of countries with good statistics. It does not give
#' the peak at young adult ages that war or AIDS causes. At the very lowest mortality, `e0` alone
#' gives too few deaths of children: add `q5` if you know it. If you have any death rates for the
#' population or one like it, [mortality_at_e0()] will usually do better.
#'
#' A warning says if `q5` is outside 0.0005 to 0.6, or \eqn{k} is outside -6 to 6, since such a
#' table is unlike those of real populations. Values that the model cannot meet at all are an error.
#'
#' @param x A data frame with a row for each life table, and one or two of these columns:
#'   * `e0`, life expectancy at birth;
#'   * `q5`, the chance that a newborn dies before age 5, as a fraction;
#'   * `q15_45`, the chance that a person aged 15 dies before age 60, as a fraction.
#'
#'   A column `sex` chooses the coefficients for women or for men. If there is no such column, those
#'   for both sexes together are used. A number, or a vector named by sex, is taken as `e0`.
#' @param by A character vector: the key columns, besides `year` and `sex`. By default they are all
#'   the columns that are not measures.
#' @return A data frame with the keys, then `age`, `width` and `mx`, for ages 0, 1-4, 5-9 and so on
#'   to 110+. A row of `x` with no value gives `NA`, with a warning.
#' @references Wilmoth, J., Zureick, S., Canudas-Romo, V., Inoue, M. and Sawyer, C. (2012). A
#'   flexible two-dimensional mortality model for use in indirect estimation. *Population Studies*
#'   66(1), 1-28.
#' @seealso [life_table()], [mortality_at_e0()]
#' @concept model life table
#' @concept log-quadratic
#' @concept under-five mortality
#' @examples
#' model_mortality(c(female = 72))
#'
#' survey <- data.frame(sex = c("female", "male"), q5 = c(0.062, 0.071), q15_45 = c(0.21, 0.28))
#' subset(life_table(model_mortality(survey)), age == 0)
#' @export
model_mortality <- function(x, by = NULL) {
  check_given(x)
  levels <- mortality_levels(x, level_columns, by, "x")
  check_chances_of_levels(levels)
  inform_levels_used(levels)
  check_result_size(24 * nrow(levels$keys), length(levels$keys) + 3L)
  sex <- sex_codes(levels$keys)
  result <- cpp_model_mortality(c(levels$values, list(sex = sex)), thread_count())
  unmet <- which(result$status == status_codes[["infeasible"]])
  if (length(unmet) > 0L) {
    fertilis_abort(c("e0", "value"), c(
      "The log-quadratic model has no life table with {describe_levels(levels, unmet)}.",
      i = "Check the values. {.fn mortality_at_e0} can move a model table to a higher {.field e0}."
    ))
  }
  warn_statuses(
    levels$keys, result$status,
    on_bound = "{?is/are} far from all those that the model was fitted to (see ?model_mortality)",
    unit = "life table"
  )
  from_blocks(levels$keys, result, "mortality")
}

check_chances_of_levels <- function(levels, arg = "x") {
  for (name in setdiff(names(levels$values), "e0")) {
    wrong <- which(levels$values[[name]] <= 0 | levels$values[[name]] >= 1)
    if (length(wrong) > 0L) {
      levels$values <- levels$values[name]
      fertilis_abort("value", c(
        "{.arg {arg}} has an impossible chance of dying: {describe_levels(levels, wrong)}.",
        i = "It is a fraction, above 0 and below 1. If the column is per 1,000, divide it by 1,000."
      ))
    }
  }
}

inform_levels_used <- function(levels) {
  given <- Reduce(`+`, lapply(levels$values, Negate(is.na)))
  all_three <- which(given == 3L)
  if (length(all_three) > 0L) {
    fertilis_inform("levels", c(
      i = "{.field q5} and {.field q15_45} fix the model, so {.field e0} is not
           used{for_keys(levels$keys, all_three)}."
    ))
  }
  fewer <- which(given == 1L & max(given) > 1L)
  if (length(fewer) > 0L) {
    fertilis_inform("levels", c(
      i = "{.arg x} has only one measure{for_keys(levels$keys, fewer)}, so adults get the mortality
           that is usual beside that of children."
    ))
  }
}
