#' Cohort-component population projection
#'
#' Projects populations by age and sex under fertility, mortality and migration that may change over
#' time. Many populations, scenarios and draws go in one call. The populations may exchange people,
#' and may be made to add up to a whole. `vignette("projection")` works through an example, and
#' [projection_method] has the formulas.
#'
#' @section Keys:
#' The tables are matched on the keys that they share. Every population needs its rates, and rates
#' of other populations are ignored. A key that the population lacks, such as `draw` or `scenario`,
#' gives a projection for each of its values.
#'
#' If a table of rates lacks a key, the same rates are used for every value of that key. That is
#' seldom right for counts, so you get a warning if the same migrants would go to several
#' populations. You also get one if two tables have keys of different names, such as `code` and
#' `country`, so that every population would be combined with every other's rates. A key with
#' `scenario`, `variant` or `draw` in its name never gives that warning.
#'
#' @section Time:
#' The step is one year for a population in single years of age, and otherwise five. A rate holds
#' from its `year` until the next year given, and the last one holds for ever. A table with one
#' year, or none, is constant. For a gradual change between distant years, use
#' [interpolate_years()]; a message reminds you of it when years are more than five apart.
#'
#' The rates must start no later than the year `from`. If they start up to a year after it, as a
#' forecast may, their first values are used for that year too, with a message.
#'
#' @section Ages and sexes:
#' The tables may have different age groups, which are converted to groups as wide as the step. The
#' result's open group starts at the lower of the population's and mortality's open ages. If
#' mortality has later ages, people are followed through them inside the step, so that their death
#' rates count.
#'
#' A population of women alone gives a one-sex projection, in which `births` are girls. Rows for the
#' total of both sexes are not used where the sexes are given.
#'
#' If `mortality` has the columns `age_reached` and `qx`, and the population is in single years, the
#' projection takes the step by age reached that many statistical offices use. Give fertility,
#' migration and moves by `age_reached` too. The population's `year` is that of 1 January, so a
#' count on 31 December 2024 has the year 2025.
#'
#' @section Migration:
#' All the measures of [as_migration()] can be mixed: net migrants, immigrants, emigrants, and rates
#' or probabilities of leaving. They are added up, also over a list of tables, so that immigrants
#' can be a yearly total while emigration is a rate by age.
#'
#' Counts for the `sex` `"total"` are half women and half men. Counts without `sex` are shared
#' equally by the sexes that are projected. Counts and `migration_rate` without `age` are given the
#' usual ages of migrants, while a rate or probability of emigration without `age` applies at every
#' age. No more people can leave a group than it holds: emigration beyond that is limited with a
#' warning, and the result shows what was applied.
#'
#' @section Moves:
#' Regions, or groups such as nationalities, exchange people through `moves`. Its `origin` and
#' `destination` are values of the key that `between` names, and it has at least one of these:
#' \describe{
#'   \item{`rate`}{moves per person per year in the origin}
#'   \item{`probability`}{the share of the origin's people at the start of a step who move in it}
#'   \item{`newborn_share`}{the share of the origin's births that belong to the destination from
#'     birth. It is one number for each origin, destination and year}
#' }
#' It may also have `year`, `sex`, `age` (with `width`) and keys such as `scenario`. List only the
#' moves that happen: nobody moves where there is no row, and rows whose origin is their destination
#' are passed over. An origin's rows for one year hold until its rows for the next year replace all
#' of them.
#'
#' If `moves` has no `width`, its last age is taken as an open group in two cases: when it is also
#' the population's last age, or when it is 60 or more and every flow has a row for every age.
#' Otherwise nobody above that age moves, and a message says so.
#'
#' @section Control:
#' After each step, the parts that `between` names are scaled so that they add up to `control`. All
#' parts get the same factor within each group of age and sex that `control` has. If the parts have
#' nobody of some age, the control's people are shared in proportion to the sizes of the parts. The
#' change is shown as `adjustment`, and the population that you start from is left as it is.
#'
#' @param population A data frame of the people to start from, in a shape that [as_population()]
#'   accepts. It must run from age 0, in single years or five-year groups.
#' @param fertility Fertility rates that count births of both sexes, in a shape that [as_asfr()]
#'   accepts.
#' @param mortality A data frame of mortality, in a shape that [life_table()] accepts. If it has no
#'   column `sex`, women and men get the same rates.
#' @param migration A table or number that [as_migration()] accepts, or a list of them. Counts are
#'   per year, in the unit of the population. `NULL` means no migration.
#' @param srb The sex ratio at birth, in boys per girl: a number, or a data frame with a column
#'   `srb`.
#' @param from A number: the year to start from. `NULL` takes each population's latest `year`.
#' @param to A number: the last year, a whole number of steps after `from`.
#' @param target A rule from [target_nrr()], [target_tfr()] or [target_growth()] that scales
#'   fertility at each step. `NULL` takes the rates as given.
#' @param migration_timing A string. With `"even"`, half of a count of migrants move at the start of
#'   a step and half at its end. With `"end"`, all move at its end.
#' @param output A string: `"population"` for counts by age and sex, `"components"` for their
#'   changes, or `"summary"` for totals and rates, which takes far less memory.
#' @param by A character vector of key columns, of which each table uses those that it has. `NULL`
#'   takes a table's dplyr groups if it has any, and otherwise every column that is not a measure.
#' @param per A number that gives the unit of the fertility rates: 1 if they are per woman, or 1000
#'   if they are per 1,000 women. `NULL` guesses which from their size.
#' @param step A number: 5 projects a population in single years by five-year steps. `NULL` takes
#'   the width of its age groups.
#' @param moves A data frame of moves between the populations, or `NULL` for none. A spare column,
#'   such as the counts that the rates came from, is passed over with a message.
#' @param between A string: the key of `population` whose values are the parts that `moves`,
#'   `control` or a target for their sum applies to. `NULL` finds it if only one key fits.
#' @param control A data frame with the `population` of the whole in the `year` at the end of each
#'   step, with or without `sex` and `age`. You can use the result of an earlier projection. `NULL`
#'   means no control.
#' @param newborn_exposure A number from 0 to 1: in the step by age reached, the share of the
#'   migrants born in the year who are exposed to its risk of death. INSEE uses 0, and the Swiss
#'   Federal Statistical Office 2/3.
#' @return A data frame with the keys, then `year`, `sex`, `age`, `width` and `population`.
#'
#' With `output = "components"`, the column `population` is replaced by `births`, `deaths`,
#' `immigration`, `emigration`, `moves_in`, `moves_out` and `adjustment`. They are per year, in the
#' step that starts in `year`, for the cohort that has that `age` at the end of the step. So the
#' births stand at age 0, under the sex of the child. Net migration counts as immigration where it
#' is positive, and as emigration where it is negative.
#'
#' With `output = "summary"`, the result has the keys, and then these columns:
#' \describe{
#'   \item{`year`, `population`}{the year and the total}
#'   \item{`share_0_14`, `share_15_64`, `share_65_plus`}{its shares by age; `NA` if the open group
#'     starts too early to tell}
#'   \item{`births`, `deaths`, `migration`}{per year, in the step that starts then. `migration` is
#'     net, and includes the moves. These columns and those below are `NA` in the last year}
#'   \item{`birth_rate`, `death_rate`}{births and deaths a year, divided by the mean of the
#'     population at the start and at the end of the step}
#'   \item{`growth_rate`}{\eqn{\log(P' / P) / z}, for a step of \eqn{z} years}
#'   \item{`tfr`, `nrr`}{the total fertility and net reproduction rates that were applied}
#'   \item{`adjustment`}{the people added per year by a `control`, if there is one}
#' }
#' A projection with a missing input is `NA` throughout, with a warning, and so are the parts that
#' are linked to it. A result that would not fit in memory is refused; `options(fertilis.max_gb)`
#' sets the limit.
#' @seealso [mortality_at_e0()] and [interpolate_years()] for making assumptions,
#'   [population_summary()] for describing the result, and [stable_summary()] for the long run.
#' @concept cohort-component
#' @concept multiregional
#' @concept subnational
#' @concept scenarios
#' @examples
#' age <- seq(0, 85, 5)
#' women <- data.frame(sex = "female", age, population = 1000 * exp(-0.03 * age))
#' mortality <- data.frame(age, mx = 0.002 + 0.00005 * exp(0.095 * age))
#' project_population(
#'   women, fertilis_data("india_2003"), mortality,
#'   from = 2005, to = 2025, target = target_nrr(1, reach = 2020), output = "summary"
#' )
#'
#' # Two regions that exchange people.
#' regions <- merge(data.frame(region = c("town", "country")), women)
#' project_population(
#'   regions, fertilis_data("india_2003"), mortality,
#'   moves = data.frame(origin = "country", destination = "town", rate = 0.01),
#'   between = "region", from = 2005, to = 2015, output = "summary"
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
                               output = "population", step = NULL, by = NULL, per = NULL,
                               moves = NULL, between = NULL, control = NULL,
                               newborn_exposure = 0.5) {
  check_given(population, fertility, mortality, to)
  to <- check_number(to)
  from <- if (!is.null(from)) check_number(from)
  output <- check_choice(output, c("population", "summary", "components"))
  step <- check_step(step)
  check_target(target)
  migration <- migration_tables(migration)
  check_by_in_tables(
    by, c(list(population, fertility, mortality, srb, target$value, moves, control), migration)
  )

  people <- population_input(population, by, dated = TRUE)
  yearly <- !isTRUE(step == 5) && all(in_single_years(people$blocks))
  rates <- rate_inputs(fertility, mortality, srb, by, per, dated = TRUE, keep_age_reached = yearly)
  method <- step_method(rates$mortality, migration_timing, newborn_exposure, output)
  inputs <- c(
    list(population = people), rates,
    lapply(migration, migration_input, by, method$by_age_reached),
    target = if (!is.null(target)) list(target_input(target, by)),
    control = if (!is.null(control)) list(control_input(control, by))
  )
  between <- choose_between(between, inputs, moves)
  if (!is.null(moves)) {
    other_keys <- unlist(lapply(inputs, function(input) names(input$keys)), use.names = FALSE)
    inputs$moves <- moves_input(moves, people, between, by, method$by_age_reached, other_keys)
  }
  inputs <- c(projection_inputs(inputs, from, to, step, between), list(method = method))
  check_projection_size(inputs, output)
  projection_result(cpp_projection(inputs, output, thread_count()), inputs, output)
}

# Method in src/core/projection/assumptions.h.
step_method <- function(mortality, migration_timing, newborn_exposure, output) {
  method <- list(
    by_age_reached = mortality$blocks$age_reached,
    newborn_exposure = check_number(newborn_exposure, min = 0, max = 1),
    migrants_at_end = check_choice(migration_timing, c("even", "end")) == "end",
    components = output == "components"
  )
  if (method$by_age_reached && method$migrants_at_end) {
    fertilis_abort("argument", c(
      "{.arg migration_timing} cannot be {.val end} where {.arg mortality} is by age reached.",
      i = "That step spreads the migrants over the year. Leave {.arg migration_timing} out."
    ))
  }
  if (!method$by_age_reached && method$newborn_exposure != 0.5) {
    fertilis_warn("unused_argument", c(
      "{.arg newborn_exposure} is not used: it belongs to the step by age reached.",
      i = "That step needs {.arg mortality} with {.field age_reached} and {.field qx}, and a
           population in single years."
    ))
  }
  method
}

# Matches the inputs, and settles the years and ages of each projection. Several of the inputs may
# be named `migration`; they become one list.
projection_inputs <- function(inputs, from, to, step, between = NULL) {
  population <- inputs$population
  inputs <- match_inputs(inputs)
  warn_copied_population(inputs$projections$keys, population)

  # Draws multiply the projections, so what depends on the population alone is settled first.
  people <- choose_start(follow_sexes(population, inputs$projections$sexes), from)
  ages <- population_ages(people, step)
  steps <- count_steps(people$from, ages$step, to, people$keys)
  rows <- inputs$population$rows
  given <- sexes_followed(people)
  inputs$population[given] <- lapply(people[given], `[`, rows)
  projections <- c(inputs$projections, list(
    from = people$from[rows], step = ages$step[rows], steps = steps[rows], frozen = FALSE
  ))
  inputs$projections <- projections

  migration <- lapply(inputs[names(inputs) == "migration"], follow_migration, inputs)
  inputs <- inputs[names(inputs) != "migration"]
  inputs$migration <- unlist(lapply(unname(migration), split_measures), recursive = FALSE)
  inputs <- link_parts(inputs, between)
  if (any(ages$step == 5L)) {
    lapply(c(migration, inputs[names(inputs) == "moves"]), warn_yearly_probabilities)
  }

  dated <- Filter(function(input) input$dated, c(
    inputs[intersect(c("fertility", "mortality", "srb", "moves"), names(inputs))], migration
  ))
  lapply(dated, check_starts_in_time, projections, inputs$mortality$blocks$age_reached)
  lapply(dated, inform_missing_years, projections, to)
  if (!is.null(inputs$target)) {
    check_target_years(inputs$target, projections)
  }
  inform_distant_years(c(dated, inputs[names(inputs) == "target"]), projections, to)
  check_mortality_from_birth(inputs$mortality, projections)
  choose_age_groups(inputs, ages$open_age[rows])
}
