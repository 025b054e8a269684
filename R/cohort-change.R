#' Project a population from two counts alone
#'
#' Projects districts and other places for which you have two censuses but no births, deaths or
#' migration. By the method of Hamilton and Perry (1962), each cohort goes on changing as the cohort
#' of the same age did between the two counts.
#'
#' @section Method:
#' Ages may be in single years, or in groups of five or ten. A step is as long as the time between
#' the last two counts. That time must be a whole number of age groups, and at most 15 years. If it
#' is not, the latest earlier count that fits is used, with a message.
#'
#' For each age and sex, the ratio of change is the number of people in the second count divided by
#' the number in the same cohort at the first count. The ratio for the open group is based on all
#' the cohorts that reach it. Children born during a step are projected by a child-woman ratio,
#' taken from the second count: the children divided by the women who were aged 15 to 44 when they
#' were born.
#'
#' A place seldom repeats its past in full, so each ratio is moved towards the ratio of all the
#' places together: `own ^ (1 - damping) * pooled ^ damping`. A place's result therefore depends on
#' the others in the call, unless `damping` is 0. Places are pooled if they have the same years of
#' counts, the same scenario, and the same values of the keys that `control` has. Where a place had
#' nobody of some age, it takes the pooled ratio.
#'
#' @section Accuracy:
#' The method was tested by projecting ten years ahead from two counts five years apart, with the
#' true national population as `control`. The median error of a place's total was 3.5% for New
#' Zealand's 67 districts from 2001, and 1.4% for Sweden's 21 counties from 1975 to 2005. With
#' `damping = 0` it was 6.5% and 1.5%. The default was chosen with these results in view. The script
#' `inst/validation/cohort-change.R` repeats the test. Errors grow quickly beyond about 15 years.
#'
#' @inheritParams as_asfr
#' @param population A data frame that [as_population()] accepts, with a column `year` and at least
#'   two years for each place.
#' @param to A number: the last year, a whole number of steps after the latest count.
#' @param control A data frame of the `population` that the places must add up to, such as a
#'   national projection, with a `year` for the end of every step. It may be by age, by sex, by both
#'   or in total. If it has scenarios or draws, you get a projection for each. With `NULL`, the
#'   places are not made to add up to anything.
#' @param damping A number from 0 to 1. With 0 each place keeps its own ratios, and with 1 all
#'   places have the pooled ones.
#' @return A data frame with the keys, then `year`, `sex`, `age`, `width` and `population`, from the
#'   latest count to `to`. A place with a missing value is `NA`, with a warning. So are the later
#'   years of all the places that share a `control` with it.
#' @references Hamilton, C. H. and Perry, J. (1962). A short method for projecting population by age
#'   from one decennial census to another. *Social Forces* 41(2), 163-170.
#' @seealso [project_population()] where there are rates, and [population_summary()].
#' @concept Hamilton-Perry
#' @concept cohort change ratios
#' @concept small area projection
#' @examples
#' counts <- expand.grid(
#'   age = seq(0, 85, 5), sex = c("female", "male"), year = c(2015, 2020), town = c("Port", "Hill")
#' )
#' growth <- ifelse(counts$town == "Port", 1.02, 0.99)^(counts$year - 2015)
#' counts$population <- round(growth * (500 - 4 * counts$age))
#'
#' free <- project_cohort_change(counts, to = 2030)
#' population_summary(free)[c("town", "year", "population")]
#'
#' county <- data.frame(year = c(2025, 2030), population = c(25000, 25500))
#' controlled <- project_cohort_change(counts, to = 2030, control = county)
#' population_summary(controlled)[c("town", "year", "population")]
#' @export
project_cohort_change <- function(population, to, control = NULL, damping = 0.25, by = NULL) {
  check_given(population, to)
  to <- check_number(to)
  damping <- check_number(damping, min = 0, max = 1)
  check_by_in_tables(by, list(population, control))
  counts <- last_two_counts(population, by)
  control <- if (!is.null(control)) control_input(control, by)
  wholes <- wholes_of(counts, control, to)
  if (!is.null(control)) {
    wholes$control <- control_of_wholes(control, wholes)
  }
  result <- cpp_project_cohort_change(wholes, damping, thread_count())
  cohort_change_result(result, wholes)
}

# The populations, sorted into wholes that are pooled and controlled together, as
# src/project_cohort_change.cpp reads them.
wholes_of <- function(counts, control, to) {
  tables <- list(population = counts$keys)
  tables$control <- control$keys
  matched <- match_tables(tables)
  keys <- matched$keys
  places <- vctrs::vec_slice(counts$places, matched$rows$population)
  shared <- keys[is_scenario_key(names(keys)) | names(keys) %in% names(control$keys)]
  whole <- vctrs::vec_group_id(vctrs::data_frame(shared, places = places[c("from", "interval")]))
  if (!is.null(control)) {
    check_counted_together(keys, places, vctrs::vec_group_id(shared))
  }
  sorted <- order(whole)
  offsets <- c(0L, cumsum(tabulate(whole)))
  first <- sorted[offsets[-length(offsets)] + 1L]
  width <- as.integer(tapply(places$width, whole, max))
  open_age <- tapply(places$open_age, whole, min) %/% width * width
  wholes <- list(
    blocks = counts$blocks, sexes = counts$sexes, sex_names = counts$sex_names, offsets = offsets,
    keys = vctrs::vec_slice(keys, sorted), whole_keys = vctrs::vec_slice(shared, first),
    earlier = c(t(places$earlier[sorted, ])), later = c(t(places$later[sorted, ])),
    from = as.double(places$from[first]), interval = as.integer(places$interval[first]),
    width = width, groups = as.integer(open_age / width) + 1L,
    control_rows = matched$rows$control[first]
  )
  check_common_ages(wholes, open_age)
  wholes$steps <- steps_to(to, wholes)
  wholes
}

check_counted_together <- function(keys, places, group) {
  first <- match(group, group)
  unlike <- which(places$from != places$from[first] | places$interval != places$interval[first])
  if (length(unlike) > 0L) {
    at <- c(first[[unlike[[1]]]], unlike[[1]])
    counted <- paste(
      places$from[at] - places$interval[at], "and", places$from[at], "for", describe_keys(keys, at)
    )
    fertilis_abort("year", c(
      "Places under one {.arg control} need the same two counts, but those are of {counted}.",
      i = "Keep the years that all of them have."
    ))
  }
}

check_common_ages <- function(wholes, open_age) {
  if (min(open_age) < 50) {
    fertilis_abort("ages", c(
      "{.arg population} has an open group at {min(open_age)}, before childbearing ends.",
      i = "It needs ages up to 50+ at least."
    ))
  }
  blocks <- wholes$blocks
  used <- c(wholes$earlier, wholes$later)
  whole <- rep(rep(seq_along(open_age), block_sizes(wholes) * wholes$sexes), 2L)
  regrouped <- whole[block_sizes(blocks)[used] != wholes$groups[whole]][1L]
  if (!is.na(regrouped)) {
    fertilis_inform("ages", c(
      i = "{.arg population} was put in {wholes$width[[regrouped]]}-year groups up to
           {open_age[[regrouped]]}+, which all of its counts allow."
    ))
  }
}

steps_to <- function(to, wholes) {
  steps <- (to - wholes$from) / wholes$interval
  wrong <- which(steps < 0 | abs(steps - round(steps)) > 1e-9 | steps > 1e4)[1L]
  if (!is.na(wrong)) {
    nearest <- wholes$from[[wrong]] + wholes$interval[[wrong]] *
      (min(max(floor(steps[[wrong]]), 1), 1e4 - 1) + 0:1)
    fertilis_abort("year", c(
      "{.arg to} is {to}, but the projection goes from {wholes$from[[wrong]]} in steps of
       {wholes$interval[[wrong]]} year{?s}, the time between the counts.",
      i = "Choose a year such as {nearest[[1]]} or {nearest[[2]]}. {.fn interpolate_years} gives the
           years between."
    ))
  }
  as.integer(round(steps))
}

# The `numbers` of the control's blocks for each whole, step and sex.
control_of_wholes <- function(control, wholes) {
  followed <- if (has_sexes(control)) wholes$sex_names else "total"
  whole <- rep(seq_along(wholes$steps), wholes$steps)
  year <- wholes$from[whole] + wholes$interval[whole] * sequence(wholes$steps)
  numbers <- lapply(followed, function(sex) {
    series <- series_of_sex(control, wholes$control_rows, sex)[whole]
    found <- place_of_year(control, series, year)
    if (anyNA(found)) {
      at <- which.max(is.na(found))
      fertilis_abort("year", c(
        "{.arg control} lacks the year {year[[at]]}{for_keys(control$keys,
         wholes$control_rows[whole[[at]]])}.",
        i = "It needs a {.field year} for the end of every step. {.fn interpolate_years} fills the
             years between two that are given."
      ))
    }
    control$block_numbers[found] + 1L
  })
  check_control_ages(control$blocks, max(wholes$width))
  list(
    blocks = control$blocks, sexes = length(followed), offsets = c(0L, cumsum(wholes$steps)),
    numbers = c(do.call(rbind, numbers))
  )
}

cohort_change_result <- function(result, wholes) {
  far <- which(result$status == status_codes[["on_bound"]])
  if (length(far) > 0L) {
    fertilis_warn("control", c(
      "{.arg control} changed the sum of the places by more than a
       quarter{for_keys(wholes$whole_keys, far)}.",
      i = "Check that it has the same unit, sexes and area as {.arg population}, and that
           {.arg population} has no rows for a total."
    ))
  }
  if (any(result$status == status_codes[["adjusted"]])) {
    fertilis_inform("empty_cohorts", c(
      i = "Some places had nobody at some ages. Their ratios there are those of all the places
           together, or 1 if these had nobody either."
    ))
  }
  rows <- rep((wholes$steps + 1L) * wholes$groups * wholes$sexes, block_sizes(wholes))
  result$offsets <- c(0L, cumsum(rows))
  missing <- is.na(cpp_run_sums(result$columns$population, result$offsets))
  warn_statuses(
    wholes$keys, as.integer(missing),
    missing = "{?has/have} missing values, or {?shares/share} a control with missing values, so
               {?its/their} results are NA",
    unit = "population"
  )
  warn_runaway_places(result, wholes)
  result$columns$sex <- cpp_names_of_codes(wholes$sex_names, result$columns$sex)
  if (is.integer(wholes$blocks$keys$year)) {
    result$columns$year <- cpp_as_integer(result$columns$year)
  }
  from_blocks(wholes$keys, result, "population")
}

# A ratio from a handful of people, or from a boundary that moved, compounds without limit.
warn_runaway_places <- function(result, wholes) {
  for_places <- function(values) rep(values, block_sizes(wholes))
  place <- rep(seq_len(nrow(wholes$keys)), for_places(wholes$steps + 1L))
  cells <- for_places(wholes$groups * wholes$sexes)[place]
  totals <- cpp_run_sums(result$columns$population, c(0L, cumsum(cells)))
  growth <- diff(log(totals)) / for_places(wholes$interval)[place[-1L]]
  runaway <- unique(place[which(abs(growth) > 0.15 & diff(place) == 0L)])
  if (length(runaway) > 0L) {
    fertilis_warn("runaway", c(
      "The population changes by more than 15% a year{for_keys(wholes$keys, runaway)}.",
      i = "Check that both counts cover the same area in the same unit. For a very small place, use
           wider age groups, a lower open age or more {.arg damping}."
    ))
  }
}
