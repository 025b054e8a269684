#' Cohort-component population projection
#'
#' Projects populations by age and sex under fertility, mortality and migration that may change over
#' time. Many populations, scenarios and draws go in one call.
#'
#' @section Keys:
#' The tables are matched on the keys that they share, and a table without a key serves every value
#' of it. Every population needs its rates; rates of other populations are ignored. A key that the
#' population lacks, such as `draw` or `scenario`, gives a projection for each of its values, and
#' the inputs that these share are prepared only once.
#'
#' @section Time:
#' The step is one year for a population in single years of age, and otherwise five. A rate's `year`
#' starts the time in which it holds; it holds until the next one given, and the last holds for
#' ever. A table with one year, or none, is constant. A step that spans several years of rates takes
#' the mean of their fertility rates, survival ratios and migrants. Rates must reach back to `from`;
#' if they start within a year after it, as a forecast may, the first serve, with a message.
#'
#' @section Ages:
#' Ages 0 and 1-4 are joined, and so are single years in a five-year step. For a one-year step,
#' fertility is split by the default method of [graduate_asfr()] and migrants evenly. An abridged
#' life table is split so that it keeps its survivors and person-years, with a Gompertz hazard
#' within each group. The open group starts at the lower of the population's
#' and mortality's open ages.
#'
#' @section Sexes:
#' A population of women alone gives a one-sex projection, in which `births` are girls. Rows for the
#' total of both sexes are not used where the sexes are given.
#'
#' @section Migration:
#' Migrants with `sex` `"total"` are half women and half men. Without `sex` they are shared equally
#' by the sexes that are projected. Totals without `age` are spread by the standard rates of Rogers
#' and Castro (1981): applied to the life table's population for net immigration, and to the
#' population itself for net emigration. No more people can leave a group than it holds: emigration
#' beyond that is limited with a warning, and the summary shows what was applied.
#'
#' @section The step:
#' For each sex, with groups \eqn{1, \dots, A} of width \eqn{z}, the life table's \eqn{L} and
#' \eqn{T}, \eqn{G} net migrants in the whole step, and \eqn{w = 1/2} for `"even"` or 0 for `"end"`:
#'
#' ```
#' S[1] = L[1] / (z l0)    S[i] = L[i] / L[i-1]    S[A] = T[A] / T[A-1]
#' Q    = P + w G
#' E[i] = Q[i-1] S[i] + w G[i]       E[A] = (Q[A-1] + Q[A]) S[A] + w G[A]
#' B    = sum of z f[i] (Q[i] + E[i]) / 2 over women, split by the sex ratio
#' E[1] = B S[1] + w G[1]
#' P'   = E + (1 - 2 w) G
#' ```
#'
#' @param population A table that [as_population()] accepts, from age 0, in single years or
#'   five-year groups.
#' @param fertility Rates of births of both sexes, in a shape that [as_asfr()] accepts.
#' @param mortality A table that [life_table()] accepts. Without `sex` it serves both sexes.
#' @param migration A data frame with a column `migration`, the net migrants a year in the unit of
#'   the population, and optionally `year`, `sex`, `age` and keys; or one number, or a vector
#'   named by age. `NULL` is none.
#' @param srb The sex ratio at birth, in boys per girl: a number, or a data frame with a column
#'   `srb`.
#' @param from A number: the year to start from. `NULL` takes each population's latest `year`.
#' @param to A number: the last year, a whole number of steps after `from`.
#' @param target A rule from [target_nrr()], [target_tfr()] or [target_growth()] that scales
#'   fertility at each step. `NULL` takes the rates as given.
#' @param migration_timing A string. With `"even"`, half the migrants move at the start of a step
#'   and half at its end; with `"end"`, all move at its end.
#' @param output A string: `"population"` for counts by age and sex, or `"summary"` for totals and
#'   rates, which takes far less memory.
#' @param by A character vector of key columns, of which each table uses those that it has. `NULL`
#'   takes a table's dplyr groups if it has any, and otherwise every column that is not a measure.
#' @param per A number: fertility rates are per this many women. `NULL` tells 1 from 1,000.
#' @param step 5 projects a population in single years by five-year steps. `NULL` takes its width.
#' @return A data frame with the keys, then `year`, `sex`, `age`, `width` and `population`. With
#'   `output = "summary"`, the keys, then
#' \describe{
#'   \item{`year`, `population`}{the year and the total}
#'   \item{`share_0_14`, `share_15_64`, `share_65_plus`}{its shares by age; `NA` if the open group
#'     starts too early to tell}
#'   \item{`births`, `deaths`, `migration`}{per year, in the step that starts then. These and the
#'     rest are `NA` in the last year}
#'   \item{`birth_rate`, `death_rate`}{per person, of the mean of the totals at the start and end}
#'   \item{`growth_rate`}{\eqn{\log(P' / P) / z}}
#'   \item{`tfr`, `nrr`}{the total fertility and net reproduction rates that were applied}
#' }
#' A projection with a missing input is `NA` throughout, with a warning. A result that would need
#' more than half the machine's memory (8 GB where that is unknown) is refused;
#' `options(fertilis.max_gb)` sets another limit.
#' @references Preston, S. H., Heuveline, P. and Guillot, M. (2001). *Demography: Measuring and
#'   Modeling Population Processes*, chapter 6. Blackwell.
#'
#'   Rogers, A. and Castro, L. J. (1981). *Model Migration Schedules*. IIASA, RR-81-30.
#' @seealso [stable_summary()] and [momentum()] for the long run, and `vignette("matthiessen")`.
#' @examples
#' age <- seq(0, 85, 5)
#' women <- data.frame(sex = "female", age, population = 1000 * exp(-0.03 * age))
#' mortality <- data.frame(age, mx = 0.002 + 0.00005 * exp(0.095 * age))
#' project_population(
#'   women, fertilis_data("india_2003"), mortality,
#'   from = 2005, to = 2025, target = target_nrr(1, reach = 2020), output = "summary"
#' )
#' @examplesIf requireNamespace("wpp2019", quietly = TRUE)
#' kenya <- project_population(
#'   wpp("population", "Kenya"), wpp("fertility", "Kenya"), wpp("mortality", "Kenya"),
#'   migration = wpp("migration", "Kenya"), srb = wpp("srb", "Kenya"), to = 2100
#' )
#' plot(kenya)
#' @export
project_population <- function(population, fertility, mortality, migration = NULL, srb = 1.05,
                               from = NULL, to, target = NULL, migration_timing = "even",
                               output = "population", step = NULL, by = NULL, per = NULL) {
  check_given(population, fertility, mortality, to)
  to <- check_number(to)
  from <- if (!is.null(from)) check_number(from)
  even <- check_choice(migration_timing, c("even", "end")) == "even"
  by_age <- check_choice(output, c("population", "summary")) == "population"
  step <- check_step(step)
  check_target(target)
  check_by_in_tables(by, list(population, fertility, mortality, migration, srb, target$value))

  lines <- c(
    list(population = population_timeline(population, by, dated = TRUE)),
    rate_timelines(fertility, mortality, srb, by, per, dated = TRUE)
  )
  lines$migration <- if (!is.null(migration)) migration_timeline(migration, by)
  lines$target <- if (!is.null(target)) target_timeline(target, by)
  inputs <- projection_inputs(lines, from, to, step)
  inputs$even <- even
  check_projection_size(inputs$runs, by_age)

  project <- if (by_age) cpp_projection else cpp_projection_summary
  projection_result(project(inputs, thread_count()), inputs, by_age)
}

projection_inputs <- function(lines, from, to, step) {
  inputs <- match_timelines(lines)
  # Draws multiply the runs, so what depends on the population alone is settled once for each.
  people <- choose_start(follow_sexes(lines$population, inputs$runs$sexes), from)
  grid <- c(population_grid(people, step), from = list(people$from))
  grid$steps <- count_steps(grid, people$keys, to)
  rows <- inputs$population$rows
  given <- sexes_followed(people)
  inputs$population[given] <- lapply(people[given], `[`, rows)
  grid <- lapply(grid, `[`, rows)
  runs <- c(inputs$runs, grid[c("from", "step", "steps")], frozen = FALSE)
  inputs$runs <- runs
  inputs$migration <- choose_migrants(inputs$migration, runs$sexes)
  if (!is.null(inputs$target)) {
    check_target_years(inputs$target, runs)
  }
  check_mortality_from_birth(inputs$mortality, runs)
  inputs <- settle_grid(inputs, grid$open_age)
  inputs$target <- inputs$target %||% list(measure = 0L)
  inputs
}

# Gives the population's timeline the year `from` of each population, and in place of each sex's
# series its block for that year.
choose_start <- function(line, from) {
  given <- sexes_followed(line)
  if (!line$dated && is.null(from)) {
    fertilis_abort("year", c(
      "{.arg from} is missing, and {.arg population} has no column {.field year}.",
      i = "Say in which year the population was counted."
    ))
  }
  latest <- lapply(line[given], function(series) line$years[line$offsets[series + 1L]])
  line$from <- if (is.null(from)) do.call(pmax, unname(latest)) else rep(from, nrow(line$keys))
  held <- vctrs::data_frame(series = block_of(line, seq_along(line$years)), year = line$years)
  for (sex in given) {
    wanted <- vctrs::data_frame(series = line[[sex]], year = if (line$dated) line$from else 0)
    place <- vctrs::vec_match(wanted, held)
    if (anyNA(place)) {
      at <- which.max(is.na(place))
      fertilis_abort("year", c(
        "{.arg population} has no {sex} rows in
         {line$from[[at]]}{for_keys(line$keys, at)}.",
        i = "Choose {.arg from} among its years: {held$year[held$series == line[[sex]][[at]]]}."
      ))
    }
    line[[sex]] <- line$entries[place] + 1L
  }
  line
}

count_steps <- function(grid, keys, to) {
  steps <- (to - grid$from) / grid$step
  wrong <- which(steps < 0.5 | abs(steps - round(steps)) > 1e-9 | steps > most_steps)
  if (length(wrong) > 0L) {
    at <- wrong[[1]]
    nearest <- pmin(pmax(c(floor(steps[[at]]), ceiling(steps[[at]])), 1), most_steps)
    years <- paste(unique(grid$from[[at]] + grid$step[[at]] * nearest), collapse = " or ")
    fertilis_abort("year", c(
      "{.arg to} is {to}, but the projection moves in steps of {grid$step[[at]]} year{?s} from
       {grid$from[[at]]}{for_keys(keys, at)}.",
      i = paste0("Choose ", years, "."),
      i = if (steps[[at]] < 0.5) "Or give {.arg from}, which by default is the latest year."
    ))
  }
  as.integer(round(steps))
}

most_steps <- 1e6

# Gives the timeline of migration the series of each sex, and the `share` of it that is the sex's.
choose_migrants <- function(line, sex_count) {
  if (is.null(line)) {
    return(list())
  }
  by_sex <- line$by_sex & rowSums(!is.na(line$series[, 1:2, drop = FALSE])) > 0L
  line$series[by_sex, "total"] <- NA
  for (sex in sexes[seq_len(sex_count)]) {
    line[[sex]] <- series_of_sex(line, line$rows, sex, "total")
  }
  line$share <- ifelse(by_sex[line$rows], 1, if (line$by_sex) 0.5 else 1 / sex_count)
  line
}

check_projection_size <- function(runs, by_age) {
  if (by_age) {
    check_result_size(
      sum((runs$steps + 1) * runs$sexes * runs$groups), length(runs$keys) + 5L,
      "Use {.code output = \"summary\"}, or project fewer populations or draws at a time."
    )
  } else {
    check_result_size(
      sum(runs$steps + 1), length(runs$keys) + 13L,
      "Even with {.code output = \"summary\"}, project fewer populations or draws at a time."
    )
  }
}

projection_result <- function(result, inputs, by_age) {
  keys <- inputs$runs$keys
  warn_life_tables(
    keys, result$status, "projection",
    not_converged = "grew past the largest number, so {?its/their} later results are missing"
  )
  warn_limited(keys, result$emigration_limits, "emigration_limited", c(
    "Emigration was limited to the size of the cohort {where}.",
    i = "The summary's {.field migration} is what was applied."
  ))
  warn_limited(keys, result$target_misses, "target_missed", c(
    "The target could not be met, and there were no births, {where}.",
    i = "It would need negative births, or there are no mothers or rates to scale. The summary
         shows what was applied."
  ))
  whole_years <- is.integer(inputs$population$blocks$keys[["year"]])
  if (whole_years) {
    result$columns$year <- cpp_as_integer(result$columns$year)
  }
  if (by_age) {
    return(from_blocks(keys, with_sex_names(result), "population"))
  }
  from_blocks(keys, result, "projection_summary")
}

# `events` has, for each run, a `count` of steps and the `year` of the first. `message` is a
# template in which {where} names them.
warn_limited <- function(keys, events, class, message) {
  runs <- which(events$count > 0L)
  if (length(runs) > 0L) {
    keys$year <- events$year
    steps <- cli::pluralize("in {sum(events$count)} step{?s}, first")
    fertilis_warn(class, message, rlang::env(where = paste0(steps, for_keys(keys, runs))))
  }
}
