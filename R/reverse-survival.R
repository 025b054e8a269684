#' Total fertility from the children counted in a census
#'
#' The children aged 0 to 14 are the survivors of the births of the last fifteen years. Reverse
#' survival adds back those who died, does the same for the women, and so finds the total fertility
#' rate of each year. It needs no question on births. Give it whatever you know about mortality and
#' the ages of mothers; a message says what it had to assume.
#'
#' @section The population:
#' It needs children from age 0, and women aged at least 15 to 49. Women up to 64 are used if they
#' are there. The children may be given by sex, or with `sex` `"total"` beside the `"female"` rows
#' of the women. Children in single years of age give a rate for each year, and children in groups
#' give one for each five years.
#'
#' `year` is the date of the census, and may have a fraction: 3 March 2008 is 2008.17.
#'
#' @section Mortality and the pattern over time:
#' The tables `mortality` and `pattern` may have a `year`, which is the start of a period. A
#' period's values hold until the next `year`, if that is at most five years later. Across a longer
#' gap they change in a straight line. The first and last values also serve for earlier and later
#' years. Other keys are matched with those of `population`.
#'
#' @section What can go wrong:
#' The method takes the count at its word. Censuses often miss infants, which looks like a recent
#' fall in fertility, and ages heaped on 5 and 10 look like years with many births. Children or
#' women who have migrated distort it too, so take care with cities and small areas. An error in
#' child mortality passes into the result: a `q5` that is 0.01 too low makes it about 1% too low.
#'
#' @param population A data frame of counts by age and sex, in a shape that [as_population()]
#'   accepts.
#' @param mortality One of: a data frame of life tables, as [as_mortality()] accepts; a number,
#'   `q5`, the chance of dying before age 5, or two named by sex; or a data frame with `q5` or
#'   `e0`, as [model_mortality()] accepts. `NULL` assumes that nobody died.
#' @param pattern Fertility rates by age, in a shape that [as_asfr()] accepts. Only their shape is
#'   used, not their level. `NULL` takes the shape that is usual in the world at the level found.
#' @param srb A number: boys born for each girl. It matters only where boys were not counted.
#' @param by A character vector of key columns. `NULL` takes every column that is not a measure.
#' @return A data frame with the keys, then `year`, which starts the period, and `tfr`. If the
#'   population has no `year`, the census is at year 0. If the table holds several censuses that
#'   differ only in `year`, the year of each census is kept in a key `census`.
#' @references Timaeus, I. M. and Moultrie, T. A. (2013). Estimation of fertility by reverse
#'   survival. In Moultrie, T. A. and others, *Tools for Demographic Estimation*. IUSSP, Paris.
#' @seealso [brass_pf()] for a census that asked about births, and `vignette("birth-order")` for the
#'   method's measured errors.
#' @concept census
#' @concept indirect estimation
#' @concept child-woman ratio
#' @examples
#' # A made-up census, in thousands
#' census <- data.frame(
#'   year = 2020, age = seq(0, 65, 5),
#'   female = c(610, 590, 560, 500, 440, 380, 330, 280, 230, 190, 150, 120, 90, 150),
#'   male = c(630, 605, 570, 505, 435, 370, 320, 270, 220, 180, 140, 110, 80, 120)
#' )
#' reverse_survival(census, data.frame(year = c(2005, 2010, 2015), q5 = c(0.09, 0.07, 0.05)))
#' @export
reverse_survival <- function(population, mortality = NULL, pattern = NULL, srb = 1.05, by = NULL) {
  check_given(population)
  srb <- check_number(srb, above = 0, max = highest_srb)
  check_by_in_tables(by, list(population, mortality, pattern))
  blocks <- population_blocks(population, keys_of_table(population, by), "population")
  inputs <- Filter(length, list(
    population = blocks_input(blocks, FALSE, "population"),
    mortality = past_mortality(mortality, by),
    pattern = past_pattern(pattern, by)
  ))
  matched <- match_tables(lapply(inputs, `[[`, "keys"))
  keys <- matched$keys
  people <- census_people(inputs$population, matched$rows$population, keys, srb)
  year <- census_years(keys, inputs[-1L])
  censuses <- c(
    people, list(year = year, pattern = rep(1L, nrow(keys))),
    census_mortality(inputs$mortality, matched$rows$mortality, people, keys)
  )
  if (!is.null(pattern)) {
    censuses$pattern <- series_of_sex(inputs$pattern, matched$rows$pattern, "female", "total")
  }
  inform_assumptions(inputs, matched, censuses)
  result <- cpp_reverse_survival(
    censuses, blocks, as.list(inputs$mortality), as.list(inputs$pattern), thread_count()
  )
  warn_reverse_survival(keys, result)
  from_blocks(census_keys(keys), result, "reverse_survival")
}

past_input <- function(blocks, arg) {
  input <- blocks_input(blocks, TRUE, arg)
  input$years <- as.double(input$years)
  input
}

past_pattern <- function(pattern, by) {
  if (is.null(pattern)) {
    return(NULL)
  }
  # The level does not matter, so rates, shares and percentages all pass as if per 1,000.
  blocks <- asfr_blocks(pattern, keys_of_table(pattern, by), 1000, "pattern", whole = FALSE)
  warn_short_schedules(blocks, "pattern")
  check_all_births(blocks$keys, "pattern")
  past_input(blocks, "pattern")
}

past_mortality <- function(mortality, by) {
  if (is.numeric(mortality) && all(parse_sex_labels(names(mortality) %||% "") %in% sexes)) {
    mortality <- data.frame(sex = names(mortality), q5 = unname(mortality))
  } else if (is.numeric(mortality) && length(mortality) == 1L) {
    q5 <- check_number(mortality, min = 0, max = 0.7)
    if (q5 == 0) {
      return(NULL)
    }
    mortality <- data.frame(q5 = q5)
  }
  if (is.null(mortality)) {
    fertilis_inform("assumed", c(
      i = "With no {.arg mortality}, nobody is taken to have died. The rates are too low by about
           the share of children who die before age 5."
    ))
    return(NULL)
  }
  by <- keys_of_table(mortality, by)
  names <- if (is.data.frame(mortality)) level_names(names(mortality))
  if (any(level_columns %in% names) && !"age" %in% names) {
    mortality <- model_of_levels(mortality, by)
  }
  # How a life table ends is of no account here.
  blocks <- suppressMessages(
    life_table_blocks(mortality, by, "mortality", whole_life = FALSE),
    classes = c("fertilis_message_open_rate", "fertilis_message_opened")
  )
  past_input(blocks, "mortality")
}

model_of_levels <- function(x, by) {
  levels <- mortality_levels(x, level_columns, by, "mortality")
  check_chances_of_levels(levels, "mortality")
  table <- vctrs::vec_cbind(levels$keys, vctrs::new_data_frame(levels$values))
  if (!"sex" %in% names(table)) {
    table <- vctrs::vec_rbind(cbind(table, sex = "total"), cbind(table, sex = "female"))
  }
  fertilis_inform("assumed", c(
    i = "Mortality at each age is taken from {.field {names(levels$values)}} by the log-quadratic
         model."
  ))
  model_mortality(table, names(table)[!names(table) %in% level_columns])
}

census_years <- function(keys, inputs) {
  if ("year" %in% names(keys)) {
    return(as.double(year_numbers(keys$year, "population")))
  }
  for (input in inputs) {
    if (max(diff(input$offsets)) > 1L && max(input$years) > 0) {
      fertilis_abort("year", c(
        "{.arg {input$arg}} changes with {.field year}, but {.arg population} has no date.",
        i = "Give it a column {.field year} with the date of the census."
      ))
    }
  }
  fertilis_inform("assumed", c(
    i = "{.arg population} has no {.field year}, so years are counted from the census, at 0."
  ))
  numeric(nrow(keys))
}

# The result has a `year` of its own, so that of the census stays only where it is needed.
census_keys <- function(keys) {
  others <- keys[names(keys) != "year"]
  if (vctrs::vec_unique_count(others) == nrow(keys)) {
    return(others)
  }
  stats::setNames(keys, replace(names(keys), names(keys) == "year", "census"))
}

inform_assumptions <- function(inputs, matched, censuses) {
  if (is.null(inputs$pattern)) {
    fertilis_inform("assumed", c(
      i = "With no {.arg pattern}, the ages of mothers are taken to be those usual at this level of
           fertility."
    ))
  }
  input <- inputs$mortality
  if (is.null(input)) {
    return(invisible())
  }
  first <- input$offsets[censuses$girl_series] + 1L
  last <- input$offsets[censuses$girl_series + 1L]
  span <- censuses$step * censuses$steps
  short <- which(ifelse(
    first == last, span > 5L, input$years[first] > censuses$year - span + 1 |
      input$years[last] < censuses$year - 6
  ))
  if (length(short) > 0L) {
    fertilis_inform("assumed", c(
      i = "{.arg mortality} does not cover each of the {span[[short[[1]]]]} years before the
           census{for_keys(matched$keys, short)}, so it is taken as unchanged in the others. If it
           was falling, the fall in fertility is understated."
    ))
  }
}

# No population has had more children than this.
highest_census_tfr <- 10

warn_reverse_survival <- function(keys, result) {
  status <- result$status
  status[block_of(result, which(result$columns$tfr > highest_census_tfr))] <-
    status_codes[["on_bound"]]
  warn_statuses(
    keys, status,
    adjusted = "{?has/have} missing values, no women or a pattern with no births, so some rates are
                NA",
    on_bound = "{?has/have} a total fertility above 10: check that children and women are counted
                in one unit and labelled with the right sex",
    unit = "population"
  )
}
