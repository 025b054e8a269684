life_table_inputs <- c("mx", "qx", "ax", "lx", "Lx")

#' Mortality in standard form
#'
#' Checks death rates, or other columns of a life table, and returns them as a long table. Every
#' function that takes mortality reads it this way, so you need to call it yourself only to see how
#' your table was understood, or to say which columns to use.
#'
#' @section Shapes:
#' * A long table with `age` and any of `mx`, `qx`, `lx` and `Lx`, with or without `ax`.
#'   [life_table()] says what these columns mean.
#' * A long table with `age`, `deaths` and `exposure` (or `population`), from which `mx` is
#'   computed. An age with no exposure has no rate.
#' * A wide table or a matrix of `mx` with a column for each age, or a table with `age` and a column
#'   of `mx` for each year or each sex.
#' * A vector of `mx` named by age.
#'
#' Rates are per person per year. A column `Lx` that starts at exactly 100,000, or another power of
#' ten, holds survivors, as in French tables; it is read as `lx`, with a message. Values that look
#' like another unit or another column of the life table get a warning, and so do those that give an
#' impossible life expectancy.
#'
#' A table may not say whether its last age group is open. The group is then taken as closed if the
#' table shows that some people outlive it, because its `qx` is below 1 or its `Tx` is above its
#' `Lx`. Otherwise it is taken as open, and you get a message if its death rate is low for an open
#' group.
#'
#' @section By age reached:
#' Statistical offices often give mortality by the age that people reach during the year. Name the
#' column of ages `age_reached`, and give `qx` for each single age: the chance that a person who is
#' alive on 1 January dies within the year, or at age 0 that a newborn does. A death rate `mx` is
#' turned into that chance. [project_population()] uses the chances as they are. If the last age is
#' closed or missing, it takes the chances of later ages from Kannisto's curve. The other functions
#' convert the table to completed age, with a message.
#'
#' @inheritSection as_population Ages and sexes
#' @inheritParams as_asfr
#' @param x A data frame, matrix or numeric vector of mortality, in a shape that [as_mortality()]
#'   accepts.
#' @param age,sex,mx A string: the name of that column in `x`, if it is called something else.
#' @return A data frame with the keys, then `age` (the lower bound), `width` (`Inf` if open), and
#'   those of `mx`, `qx`, `ax`, `lx`, `Lx`, `deaths` and `exposure` that were given. `ex` or `Tx`
#'   is kept where it says more than these do about how long people live at the last ages. A table
#'   by age reached has `age_reached`, `width` and `qx`.
#' @seealso [life_table()], and [wpp()] for the death rates of any country.
#' @examples
#' as_mortality(data.frame(
#'   age = c("0", "1-14", "15-64", "65+"),
#'   deaths = c(210, 85, 4100, 39500),
#'   exposure = c(56000, 830000, 3200000, 1100000)
#' ))
#' @export
as_mortality <- function(x, ..., age = NULL, sex = NULL, mx = NULL, by = NULL) {
  check_no_dots(...)
  blocks <- mortality_blocks(x, by, chosen = list(age = age, sex = sex, mx = mx))
  mortality_table(blocks)
}

# The door's result. It keeps the ages as given, but is judged by the life table that it leads to.
mortality_table <- function(blocks, arg = "x") {
  # The rates of the young alone are not yet meant as a life table.
  if (max(blocks$columns$age[last_positions(blocks)]) >= 50) {
    settled <- suppressMessages(settle_last_ages(blocks, arg, whole_life = FALSE))
    question_life_expectancy(settled, arg)
  }
  if (blocks$age_reached) {
    names(blocks$columns)[[1]] <- "age_reached"
  }
  from_blocks(blocks$keys, blocks, "mortality")
}

# The door for mortality: anything as_mortality() accepts, as blocks with a `sex` code for each.
# `age_reached` is TRUE if that is what `age` holds.
# With `judge_last_rate`, a last age that is not stated to be open is closed if its rate looks so.
mortality_blocks <- function(x, by = NULL, arg = "x", chosen = list(), judge_last_rate = FALSE) {
  check_given(x)
  # Unknown columns of numbers would each be taken for a population.
  if (is.data.frame(x) && !"mx" %in% names(x) && all(lengths(chosen) == 0L)) {
    names(x) <- mortality_names(names(x))
  }
  long <- long_table(x, "mx", by, chosen, arg)
  names(long$table) <- mortality_names(names(long$table))
  keyed <- keyed_by_sex(long, arg)
  values <- mortality_columns(names(keyed$table), arg)
  blocks <- to_blocks(keyed$table, keyed$keys, values, arg = arg)
  blocks$sex <- sex_codes(blocks$keys)
  blocks <- with_survivors_renamed(blocks, arg)
  blocks$questioned <- check_mortality_values(blocks, arg)
  blocks <- with_rates_of_counts(blocks)
  if (blocks$age_reached) {
    return(as_cohort_chances(blocks, arg))
  }
  blocks <- without_spare_expectancy(close_by_own_columns(blocks, keyed, arg))
  judge <- if (judge_last_rate) close_by_last_rate else inform_cut_rates
  judge(blocks, keyed, arg)
}

# Case tells lx from Lx, so these spellings cannot be among the synonyms.
mortality_names <- function(names) {
  spellings <- c(
    nLx = "Lx", ndx = "dx", l_x = "lx", L_x = "Lx", d_x = "dx", T_x = "Tx", e_x = "ex",
    if ("deaths" %in% names) c(population = "exposure"),
    if (all(c("Dx", "Ex") %in% names) && !"Lx" %in% names) c(Dx = "deaths", Ex = "exposure")
  )
  known <- names %in% names(spellings)[!spellings %in% names]
  names[known] <- spellings[names[known]]
  names
}

mortality_columns <- function(names, arg) {
  values <- life_table_inputs[life_table_inputs %in% names]
  counts <- if (all(c("deaths", "exposure") %in% names)) c("deaths", "exposure")
  if (is.null(counts) && all(values == "ax")) {
    fertilis_abort("columns", c(
      "{.arg {arg}} has no mortality.",
      i = "It needs a column {.field mx}, {.field qx}, {.field lx} or {.field Lx}, or both
           {.field deaths} and {.field exposure}; it has {.field {names}}.",
      i = if ("deaths" %in% names) {
        "Add a column {.field exposure} with the people among whom the deaths occurred."
      } else {
        "Give the column the name of what it holds: {.field mx} for deaths per person per year,
         {.field qx} for chances of dying, {.field lx} for survivors, {.field Lx} for person-years."
      }
    ))
  }
  c(values, counts, c("ex", "Tx")[c("ex", "Tx") %in% names])
}

with_rates_of_counts <- function(blocks) {
  columns <- blocks$columns
  if (!is.null(columns$deaths) && is.null(columns$mx)) {
    mx <- columns$deaths / columns$exposure
    mx[!is.finite(mx)] <- NA
    blocks$columns <- append(columns, list(mx = mx), after = 2L)
  }
  blocks
}

# French tables, and those in capitals, write survivors as Lx. Only survivors start at exactly a
# power of ten and fall from there.
with_survivors_renamed <- function(blocks, arg) {
  lived <- blocks$columns[["Lx"]]
  if (is.null(lived) || !is.null(blocks$columns[["lx"]]) || any(block_sizes(blocks) < 2L)) {
    return(blocks)
  }
  first <- lived[first_positions(blocks)]
  at_radix <- first == 10^round(log10(abs(first)))
  if (!isTRUE(all(at_radix) && any(lived[first_positions(blocks) + 1L] < first))) {
    return(blocks)
  }
  fertilis_inform("columns", c(
    i = "{.field Lx} of {.arg {arg}} starts at exactly {with_commas(first[[1]])}, as survivors do
         and person-years do not, so it is read as {.field lx}."
  ))
  names(blocks$columns)[names(blocks$columns) == "Lx"] <- "lx"
  blocks
}

# One of `ex` and `Tx` is kept where it may say more of the last ages than the other columns do.
without_spare_expectancy <- function(blocks) {
  names <- names(blocks$columns)
  offered <- c("ex", "Tx")[c("ex", "Tx") %in% names]
  if (length(offered) == 0L) {
    return(blocks)
  }
  needed <- !any(c("mx", "ax", "Lx") %in% names) ||
    any(is.finite(blocks$columns$width[last_positions(blocks)])) ||
    any(cpp_examine_last_ages(blocks, thread_count())$columns$stated > 0)
  filled <- Filter(function(name) !all(is.na(blocks$columns[[name]])), offered)
  blocks$columns[setdiff(offered, if (needed) c(filled, offered)[[1]])] <- NULL
  blocks
}
