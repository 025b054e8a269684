life_table_inputs <- c("mx", "qx", "ax", "lx", "Lx")

#' Mortality in standard form
#'
#' Checks death rates, or other columns of a life table, and returns them as a long table. Every
#' function that takes mortality reads it this way, so call it yourself only to see what was
#' understood or to name the columns.
#'
#' @section Shapes:
#' * A long table with `age` and any of `mx`, `qx`, `lx` and `Lx`, with or without `ax`; or with
#'   `deaths` and `exposure` (or `population`), which give `mx`. An age with no exposure has no
#'   rate.
#' * A wide table or a matrix of `mx` with a column for each age, or a table with `age` and a column
#'   of `mx` for each year or each sex.
#' * A vector of `mx` named by age.
#'
#' Rates are per person per year.
#'
#' @inheritSection as_population Ages and sexes
#' @inheritParams as_asfr
#' @param x A data frame, matrix or numeric vector of mortality, in a shape that [as_mortality()]
#'   accepts.
#' @param age,sex,mx A string: the column of `x` that holds this, where it has another name.
#' @return A data frame with the keys, then `age` (the lower bound), `width` (`Inf` if open), and
#'   those of `mx`, `qx`, `ax`, `lx`, `Lx`, `deaths` and `exposure` that were given. `ex` is kept
#'   where nothing else says how long people live in the open group.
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
  from_blocks(blocks$keys, blocks, "mortality")
}

# The door for mortality: anything as_mortality() accepts, as blocks.
mortality_blocks <- function(x, by = NULL, arg = "x", chosen = list()) {
  long <- long_table(x, "mx", by, chosen, arg)
  names(long$table) <- mortality_names(names(long$table))
  keyed <- keyed_by_sex(long, arg)
  values <- mortality_columns(names(keyed$table), arg)
  blocks <- to_blocks(keyed$table, keyed$keys, values, arg = arg)
  for (name in values) {
    peak <- check_block_values(blocks, name, max = if (name == "qx") 1 else Inf, arg = arg)
    if (name == "mx" && peak > highest_death_rate) {
      warn_high_death_rates(blocks, arg)
    }
  }
  if ("deaths" %in% values && !"mx" %in% values) {
    mx <- blocks$columns$deaths / blocks$columns$exposure
    mx[!is.finite(mx)] <- NA
    blocks$columns <- append(blocks$columns, list(mx = mx), after = 2L)
  }
  check_mortality_values(blocks, arg)
  blocks
}

# Case tells lx from Lx, so these spellings cannot be among the synonyms.
mortality_names <- function(names) {
  spellings <- c(nLx = "Lx", ndx = "dx", if ("deaths" %in% names) c(population = "exposure"))
  known <- names %in% names(spellings)[!spellings %in% names]
  names[known] <- spellings[names[known]]
  names
}

mortality_columns <- function(names, arg) {
  values <- life_table_inputs[life_table_inputs %in% names]
  if (all(c("deaths", "exposure") %in% names)) {
    return(c(values, "deaths", "exposure"))
  }
  if (all(values == "ax")) {
    fertilis_abort("columns", c(
      "{.arg {arg}} has no mortality.",
      i = "It needs a column {.field mx}, {.field qx}, {.field lx} or {.field Lx}, or both
           {.field deaths} and {.field exposure}; it has {.field {names}}.",
      i = "{.code as_mortality(x, mx = \"name\")} takes the rates from another column."
    ))
  }
  c(values, if ("ex" %in% names && all(values %in% c("qx", "lx"))) "ex")
}

# No population dies this fast below `frail_age`; above it, small counts can.
highest_death_rate <- 2
frail_age <- 80

warn_high_death_rates <- function(blocks, arg) {
  high <- which(blocks$columns$mx > highest_death_rate)
  high <- high[blocks$columns$age[high] < frail_age]
  if (length(high) > 0L) {
    fertilis_warn("units", c(
      "{.arg {arg}} has a death rate of {blocks$columns$mx[[high[[1]]]]}
       {at_position(blocks, high[[1]])}.",
      i = "Rates are read as per person per year. If these are per 1,000, divide them by 1,000."
    ))
  }
}

check_mortality_values <- function(blocks, arg) {
  columns <- blocks$columns
  refuse <- function(wrong, name, reason) {
    if (length(wrong) > 0L) {
      fertilis_abort("value", c(
        "{.arg {arg}} has an impossible {.field {name}}: {columns[[name]][[wrong[[1]]]]}
         {at_position(blocks, wrong[[1]])}.",
        i = reason
      ))
    }
  }
  refuse(
    which(columns$ax > columns$width), "ax",
    "It is the years lived in the group by those who die in it, so at most the group's width."
  )
  if (!is.null(columns$lx)) {
    refuse(
      setdiff(which(diff(columns$lx) > 0), blocks$offsets) + 1L, "lx",
      "Survivors cannot rise with age. If these are person-years, name the column {.field Lx}."
    )
  }
}
