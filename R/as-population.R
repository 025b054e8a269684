#' Population counts in standard form
#'
#' Checks a population by age and returns it as a long table. Every function that takes a population
#' reads it this way, so call it yourself only to see what was understood or to name the columns.
#'
#' @section Shapes:
#' * A long table with `age` and `population`. The `share` of [stable_population()] also serves.
#' * A wide table or a matrix with a column for each age, or a table with `age` and a column for
#'   each year or each sex.
#' * A vector named by age.
#'
#' @section Ages and sexes:
#' An age is a lower bound or a label such as `"0-4"`, `"under 1"` or `"85+"`. Without `width` or a
#' label that says otherwise, a group runs to the next age and the last is open. Gaps, overlaps,
#' duplicates, unknown labels and negative values are errors. A missing value stays `NA`.
#'
#' Labels such as `"F"`, `"Males"`, `"women"` and `"Both sexes"` become `"female"`, `"male"` and
#' `"total"`. Numeric codes are refused, since publishers differ on them. `sex` is always a key.
#'
#' @inheritParams as_asfr
#' @param x A data frame, matrix or numeric vector of counts, in one of the shapes below.
#' @param age,sex,population A string: the column of `x` that holds this, where it has another name.
#' @return A data frame with the keys, then `age` (the lower bound), `width` (`Inf` if open) and
#'   `population`, in the unit given.
#' @seealso [project_population()], and [wpp()] for the population of any country.
#' @examples
#' as_population(data.frame(
#'   age = c("0-14", "15-64", "65+"),
#'   Females = c(880, 3200, 1110),
#'   Males = c(930, 3350, 980)
#' ))
#' @export
as_population <- function(x, ..., age = NULL, sex = NULL, population = NULL, by = NULL) {
  check_no_dots(...)
  blocks <- population_blocks(x, by, chosen = list(age = age, sex = sex, population = population))
  from_blocks(blocks$keys, blocks, "population")
}

# The door for populations: anything as_population() accepts, as blocks.
population_blocks <- function(x, by = NULL, arg = "x", chosen = list()) {
  keyed <- keyed_by_sex(long_table(x, "population", by, chosen, arg), arg)
  table <- keyed$table
  counts <- intersect(c("population", "share", "exposure"), names(table))
  if (length(counts) == 0L) {
    fertilis_abort("columns", c(
      "{.arg {arg}} has no column {.field population}; it has {.field {names(table)}}.",
      i = "{.code as_population(x, population = \"name\")} takes the counts from another column."
    ))
  }
  table$population <- table[[counts[[1]]]]
  blocks <- to_blocks(table, keyed$keys, "population", arg = arg)
  check_block_values(blocks, "population", arg = arg)
  if (blocks$age_reached) population_by_completed_age(blocks, arg) else blocks
}
