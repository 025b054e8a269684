#' Population counts in standard form
#'
#' Checks a population by age and returns it as a long table. Every function that takes a population
#' reads it this way, so you need to call it yourself only to see how your table was understood, or
#' to say which columns to use.
#'
#' @section Shapes:
#' * A long table with `age` and `population`. The column `share` of [stable_population()] can stand
#'   in for `population`.
#' * A wide table or a matrix with a column for each age, or a table with `age` and a column for
#'   each year or each sex.
#' * A vector named by age.
#'
#' Values that add up to 100 give a warning, because they are probably percentages.
#'
#' A population by the age reached during the year has a column `age_reached` in place of `age`. If
#' it has people of age 0 it is a count on 31 December, and the ages stay as they are. Otherwise it
#' is a count on 1 January, and everyone is made a year younger. A message says which.
#'
#' @section Ages and sexes:
#' An age is a lower bound or a label such as `"0-4"`, `"under 1"` or `"85+"`. Unless a label or a
#' column `width` says otherwise, each group runs to the next age and the last group is open. Gaps,
#' overlaps, duplicates, unknown labels and negative values are errors. A missing value stays `NA`.
#'
#' Labels such as `"F"`, `"Males"`, `"women"` and `"Both sexes"` become `"female"`, `"male"` and
#' `"total"`. Numeric codes are refused unless they carry labels, since publishers differ on them.
#' `sex` is always a key.
#'
#' @inheritParams as_asfr
#' @param x A data frame, matrix or numeric vector of counts, in one of the shapes below.
#' @param age,sex,population A string: the name of that column in `x`, if it is called something
#'   else.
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
population_blocks <- function(x, by = NULL, arg = "x", chosen = list(), share_ages = FALSE) {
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
  share_ages <- share_ages && !by_age_reached(table)
  blocks <- to_blocks(table, keyed$keys, "population", arg = arg, share_ages = share_ages)
  largest <- check_block_values(blocks, "population", arg = arg)
  warn_sex_under_other_name(blocks$keys, arg)
  if (largest < 100 && counts[[1]] != "share") {
    warn_percentages(blocks, arg)
  }
  if (blocks$age_reached) population_by_completed_age(blocks, arg) else blocks
}

# Percentages add up to 100 for each sex, or for the two together.
warn_percentages <- function(blocks, arg) {
  values <- blocks$columns$population
  sums <- cpp_run_sums(values, blocks$offsets)
  both <- rowsum(sums, vctrs::vec_group_id(blocks$keys[names(blocks$keys) != "sex"]))
  hundreds <- function(sums) isTRUE(mean(abs(sums - 100) < 0.35, na.rm = TRUE) > 0.5)
  if ((hundreds(sums) || hundreds(both)) && !cpp_value_range(values, TRUE)$whole) {
    fertilis_warn("units", c(
      "The values of {.arg {arg}} add up to 100, so they look like percentages, not counts.",
      i = "Multiply them by the total population / 100, or name their column {.field share}."
    ))
  }
}

# Without a key `sex`, a projection takes everyone for women.
warn_sex_under_other_name <- function(keys, arg) {
  usual <- c("gender", "sexe", "sexo", "sesso", "geschlecht", "series")
  for (name in if (!"sex" %in% names(keys)) names(keys)[bare_names(names(keys)) %in% usual]) {
    labels <- lower_case(label_text(vctrs::vec_unique(keys[[name]])))
    sex <- parse_sex_labels(gsub("pop(ulation)?|[^a-z]", "", labels))
    if (name != "series" || all(c("female", "male") %in% sex)) {
      fertilis_warn("sex", c(
        "{.arg {arg}} has no {.field sex}, so each value of {.field {name}} is taken for a
         population of its own.",
        i = if (name == "series") {
          "Name the columns {.field female} and {.field male}."
        } else {
          "Rename it {.field sex}, or say {.code as_population(x, sex = \"{name}\")}."
        }
      ))
    }
  }
}
