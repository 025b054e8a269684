#' Death rates for an assumed life expectancy
#'
#' Moves a population's own death rates until they give the life expectancy at birth that you
#' assume. This turns an assumption such as "88 years by 2050" into the rates that
#' [project_population()] needs. It works for many populations, years, scenarios and draws at once.
#'
#' @section Method:
#' Death rates do not all fall at the same pace. Where life is short, those of children fall
#' fastest. Where it is long, those of the old catch up. The package holds this pattern for each
#' sex: how much the log of each rate changes with a year of life expectancy, at every level. The
#' rates of `x` are moved along it until their [life_table()] has the life expectancy `e0`, within
#' 0.001 years.
#'
#' What is special about the population is kept. If its young men die at twice the usual rate for
#' its life expectancy, they continue to. Chance variation in the rates is kept too, and a rate of
#' zero stays zero. So for a small area, add up the deaths of several years, or start from the rates
#' of the whole country.
#'
#' The pattern was fitted to changes over 20 years within each country of the United Nations' World
#' Population Prospects 2019, from 1950 to 2100. At life expectancies above about 87 years for women
#' and 81 for men, it therefore rests on the UN's projections and not on experience.
#'
#' @section Accuracy:
#' For 161 countries of over a million people in World Population Prospects 2024, the rates of
#' 1995-2000 were moved to the life expectancy of 2015-20. The mean absolute error of their logs was
#' 0.131, against 0.444 if they were left unchanged. From 2015-20 to the UN's projection for 2050-55
#' it was 0.067, against 0.539. These are not tests on new data: the pattern was fitted to an
#' earlier revision of the same countries and years, and its form was chosen by these two figures.
#' The script is `inst/validation/mortality-errors.R`.
#'
#' @param x The death rates to start from, at all ages from 0, in a shape that [as_mortality()]
#'   accepts. If it has several years, the latest of each population is used.
#' @param e0 A data frame with a column `e0`, and any of `year`, `sex` and keys. A number, or a
#'   vector named by sex, will do for one year. Each value must lie between 10 and 110 years.
#'   `x` and `e0` are matched on the keys that they share, and a key that only one of them has, such
#'   as `district` or `scenario`, is a key of the result.
#' @param by A character vector: the key columns of the two tables, besides `year` and `sex`. By
#'   default they are all the columns that are not measures.
#' @return A data frame with the keys, then `year` and `sex` if they were given, `age`, `width` and
#'   `mx`. It has the ages of `x` for each row of `e0`. Where `e0` or a rate is missing, `mx` is
#'   `NA`, with a warning.
#' @seealso [interpolate_years()] to fill in life expectancy between the years that you assume, and
#'   [model_mortality()] if you have no death rates to start from.
#' @concept life expectancy assumption
#' @concept mortality scenario
#' @concept pattern of mortality decline
#' @examples
#' today <- model_mortality(c(female = 83, male = 78))
#' assumed <- data.frame(
#'   year = c(2025, 2025, 2050, 2050), sex = c("female", "male"), e0 = c(83, 78, 88, 84)
#' )
#' future <- mortality_at_e0(today, interpolate_years(assumed, 2025:2050))
#' subset(life_table(future), age == 0 & year %in% c(2030, 2050))
#' @export
mortality_at_e0 <- function(x, e0, by = NULL) {
  check_given(x, e0)
  check_by_in_tables(by, list(x, e0))
  wanted <- mortality_levels(e0, "e0", keys_of_table(e0, by), "e0")
  base <- latest_tables(mortality_blocks(x, keys_of_table(x, by)))
  check_e0_by_sex(wanted$keys, base$keys)
  matched <- match_tables(list(e0 = wanted$keys, x = base$keys[names(base$keys) != "year"]))
  keys <- matched$keys[order(match(names(matched$keys), c("year", "sex"), 0L))]

  # A table without a sex is moved along the pattern of each sex that it serves.
  sex <- sex_codes(keys)
  pair <- length(sexes) * matched$rows$x + sex
  first <- which(!duplicated(pair))
  table <- match(pair, pair[first])
  base <- slice_blocks(base, matched$rows$x[first])
  base$sex <- sex[first]
  base <- rates_from_birth(base)
  inform_late_base(base$keys, wanted$keys)

  check_result_size(sum(as.double(block_sizes(base))[table]), length(keys) + 3L)
  e0 <- wanted$values$e0[matched$rows$e0]
  result <- cpp_mortality_at_e0(base, list(table = table - 1L, e0 = e0), thread_count())
  check_e0_reached(list(keys = keys, values = list(e0 = e0)), result$status)
  warn_statuses(keys, result$status, unit = "life table")
  from_blocks(keys, result, "mortality")
}

latest_tables <- function(blocks) {
  keys <- blocks$keys
  if (length(unique(.subset2(keys, "year"))) < 2L) {
    return(blocks)
  }
  population <- vctrs::vec_group_id(keys[names(keys) != "year"])
  sorted <- order(population, -year_numbers(keys$year, "x"))
  slice_blocks(blocks, sorted[!duplicated(population[sorted])])
}

# Whole life tables with `mx` as their only measure. Those that cannot be completed have NA.
rates_from_birth <- function(blocks) {
  check_starts_at_birth(blocks, "x")
  blocks <- settle_last_ages(blocks, "x")
  tables <- cpp_life_table(blocks, 1, FALSE, thread_count())
  # Missing values are reported with the result.
  status <- replace(tables$status, tables$status == status_codes[["missing"]], 0L)
  warn_life_tables(blocks$keys, status, "life table")
  blocks$columns <- c(blocks$columns[c("age", "width")], tables$columns["mx"])
  blocks
}

check_e0_by_sex <- function(wanted, base) {
  if (!"sex" %in% names(wanted) && length(unique(.subset2(base, "sex"))) > 1L) {
    fertilis_abort("sex", c(
      "{.arg x} has rates by {.field sex} and {.arg e0} has no such column, so both sexes would get
       the same life expectancy.",
      i = "Give {.arg e0} for each sex."
    ))
  }
}

# A table such as the UN's holds projections after its estimates.
inform_late_base <- function(base, wanted) {
  if ("year" %in% names(base) && "year" %in% names(wanted)) {
    latest <- max(year_numbers(base$year, "x"))
    first <- min(year_numbers(wanted$year, "e0"))
    if (latest > first) {
      fertilis_inform("base_year", c(
        i = "The latest rates of {.arg x} are those of {latest}, though {.arg e0} starts in {first}.
             To start from an earlier year, keep only that year in {.arg x}."
      ))
    }
  }
}

check_e0_reached <- function(wanted, status) {
  unmet <- which(status == status_codes[["infeasible"]])
  if (length(unmet) > 0L) {
    fertilis_abort(c("e0", "value"), c(
      "A life expectancy is out of reach: {describe_levels(wanted, unmet)}.",
      i = "{.field e0} is life expectancy at birth, from 10 to 110 years. If it is meant to be this,
           check the rates of {.arg x}."
    ))
  }
}
