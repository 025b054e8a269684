#' Stable populations
#'
#' If fertility and mortality stay constant, a population ends up with a fixed age structure and a
#' fixed rate of growth. It is then called stable. `stable_summary()` gives its reproduction rates
#' and its intrinsic rates of growth, birth and death. `stable_population()` gives its age
#' structure. `lotka_roots()` describes the waves in births on the way there, and `leslie_matrix()`
#' gives the Leslie matrix, which projects the women by one step.
#'
#' @section Method:
#' Net maternity is \eqn{\phi(x) = f(x) L(x) / (l_0 (1 + srb))}, and its sum is the net reproduction
#' rate. The intrinsic growth rate is the real root of Lotka's equation,
#' \deqn{\sum_x \phi(x) e^{-r (x + z/2)} = 1,}
#' in groups of width \eqn{z}. Each complex root \eqn{a + bi} is a wave in births of period
#' \eqn{2 \pi / b}, which changes by \eqn{e^a} a year. Groups of width \eqn{z} cannot show a period
#' below \eqn{2z}, so five-year groups have about five roots, and `step = 1` finds more.
#'
#' `stable_population()` is the structure on which [project_population()] settles; for women it is
#' the leading eigenvector of `leslie_matrix()`. The projection spreads births over a step where
#' Lotka's equation puts them at midpoints, so its growth rate is higher by about
#' \eqn{(r z)^2 / 8 T}, for a generation of \eqn{T} years: 0.00005 at 2% growth in five-year groups.
#'
#' In a population that grows or shrinks, an open group that starts early has a death rate far from
#' the life table's. So if the open group of `mortality` starts at an age from 60 to 84, it is split
#' into narrower groups by Kannisto's curve, in a way that keeps its life expectancy. Their shares
#' are added up again in the result. `leslie_matrix()` keeps such a group whole, and its eigenvector
#' then differs from `stable_population()` in that group.
#'
#' @section Inputs:
#' The tables are matched on the keys that they share, `year` among them. Every schedule of
#' `fertility` needs its mortality. If `mortality` has both women and men, so does the stable
#' population. If it has only women, or no column `sex`, the stable population is one of women.
#'
#' For reproduction rates, the growth rate and the roots it is enough to give `Lx` at the ages of
#' childbearing, as textbooks do. If your fertility rates count daughters only, give `srb = 0`.
#'
#' @inheritParams project_population
#' @param mortality A data frame of mortality, in a shape that [life_table()] accepts.
#' @param step A number: the width of the age groups, 1 or 5. `NULL` takes 1 if mortality is in
#'   single years, and otherwise 5.
#' @param ... `fertility`, `mortality` and the other arguments of `stable_summary()`.
#' @param n A whole number: how many roots to give.
#' @return `stable_summary()` returns one row for each population: the keys, then
#' \describe{
#'   \item{`tfr`, `grr`, `nrr`}{the total fertility rate, and gross and net reproduction rates}
#'   \item{`growth_rate`}{the intrinsic rate \eqn{r}}
#'   \item{`generation_time`}{\eqn{\log(NRR) / r}, in years}
#'   \item{`birth_rate`, `death_rate`}{the intrinsic crude rates}
#'   \item{`replacement_tfr`}{the total fertility rate at which the net reproduction rate is 1}
#'   \item{`mean_age`}{the mean age of mothers in the stable population}
#' }
#' `stable_population()` returns the keys, then `sex`, `age`, `width` and `share`. Shares add up to
#' 1 over the sexes together.
#'
#' `lotka_roots()` returns the keys, then `root`, `real`, `imaginary` and `period` (in years). Root
#' 1 is the real one, with period `Inf`. Then comes one of each conjugate pair, in falling order of
#' the real part.
#'
#' `leslie_matrix()` takes one population and returns a matrix for its women, named by age.
#' @references Preston, S. H., Heuveline, P. and Guillot, M. (2001). *Demography: Measuring and
#'   Modeling Population Processes*, chapter 7. Blackwell.
#' @seealso [momentum()]
#' @concept gross reproduction rate
#' @concept net reproduction rate
#' @concept GRR
#' @concept NRR
#' @concept intrinsic growth rate
#' @concept generation length
#' @concept Leslie matrix
#' @examples
#' india <- fertilis_data("india_2003")
#' mortality <- data.frame(age = 0:100, mx = 0.003 + 0.00005 * exp(0.095 * 0:100))
#' stable_summary(india, mortality)
#' lotka_roots(india, mortality)
#' head(stable_population(india, mortality, step = 5))
#' round(leslie_matrix(india, mortality, step = 5)[1:4, 1:10], 3)
#' @export
stable_summary <- function(fertility, mortality, srb = 1.05, step = NULL, by = NULL, per = NULL) {
  inputs <- stable_inputs(fertility, mortality, srb, step, by, per, whole_life = FALSE)
  result <- cpp_stable_summary(inputs, thread_count())
  keys <- inputs$projections$keys
  warn_life_tables(keys, result$status, "population")
  unknown <- which(is.na(result$columns$birth_rate) & !is.na(result$columns$tfr))
  if (length(unknown) > 0L) {
    fertilis_inform("no_stable_rates", c(
      i = "Some measures are NA{for_keys(keys, unknown)}. They need some births, and mortality from
           age 0 to an open group in old age."
    ))
  }
  from_blocks(keys, result, "stable_summary")
}

#' @rdname stable_summary
#' @export
stable_population <- function(...) {
  inputs <- stable_inputs(..., whole_life = TRUE)
  result <- cpp_stable_population(inputs, thread_count())
  warn_life_tables(
    inputs$projections$keys, result$status, "population",
    infeasible = "{?has/have} no stable structure (too few births for so low an open age, or an
                  impossible life table), so {?its/their} results are NA"
  )
  from_blocks(inputs$projections$keys, with_sex_names(result), "stable_population")
}

#' @rdname stable_summary
#' @export
lotka_roots <- function(..., n = 5) {
  n <- check_number(n, min = 1, max = oldest_age, whole = TRUE)
  inputs <- stable_inputs(..., whole_life = FALSE, split = FALSE)
  result <- cpp_lotka_roots(inputs, n, thread_count())
  warn_life_tables(
    inputs$projections$keys, result$status, "population",
    infeasible = no_births_reason,
    not_converged = paste(
      "{?has/have} fewer than", n, "roots that the age groups can show (step = 1 shows most), so",
      "the rest are NA"
    )
  )
  from_blocks(inputs$projections$keys, result, "lotka_roots")
}

no_births_reason <- "{?has/have} no births or no people, or an impossible life table, so
                     {?its/their} results are NA"

#' @rdname stable_summary
#' @export
leslie_matrix <- function(...) {
  inputs <- stable_inputs(..., whole_life = TRUE, split = FALSE)
  projections <- inputs$projections
  if (length(projections$step) > 1L) {
    fertilis_abort("key", c(
      "A Leslie matrix is for one population, but the tables hold {length(projections$step)}.",
      i = "Keep the rows for one value of {.field {names(projections$keys)}}."
    ))
  }
  result <- cpp_leslie_matrix(inputs)
  warn_life_tables(projections$keys, result$status, "population")
  ages <- projections$step * (seq_len(projections$groups) - 1L)
  matrix(result$columns$cell, projections$groups, dimnames = list(ages, ages))
}

stable_inputs <- function(fertility, mortality, srb = 1.05, step = NULL, by = NULL, per = NULL, ...,
                          whole_life, split = TRUE) {
  check_no_dots(...)
  check_given(fertility, mortality)
  step <- check_step(step)
  check_by_in_tables(by, list(fertility, mortality, srb))
  rates <- rate_inputs(fertility, mortality, srb, by, per, dated = FALSE, whole_life = whole_life)
  inputs <- match_inputs(rates)
  input <- inputs$mortality
  single <- in_single_years(input$blocks)[only_blocks(input, input$female)]
  step <- if (is.null(step)) ifelse(single, 1L, 5L) else rep(as.integer(step), length(single))
  inputs$projections <- frozen_projections(inputs$projections, step)
  check_mortality_from_birth(input, inputs$projections, whole_life)
  choose_age_groups(inputs, split = split)
}

# Projections under the rates of one moment.
frozen_projections <- function(projections, step) {
  count <- length(step)
  c(projections, list(from = numeric(count), step = step, steps = rep(1L, count), frozen = TRUE))
}

#' Population momentum
#'
#' Says how much a population would still grow if its fertility went to replacement level at once.
#' Momentum is the population's final size divided by its present size, with constant mortality and
#' no migration.
#'
#' The method is that of Preston and Guillot (1997). It counts the daughters that today's women will
#' still bear at replacement fertility. Dividing that number by the mean age at childbearing gives
#' the girls born each year in the end. These girls, and the boys born with them, are multiplied by
#' their life expectancy to give the final population. The result is the limit of
#' [project_population()] with `target_nrr(1)`. Only the age pattern of `fertility` matters.
#'
#' A population with several years gives a row for each, under the rates that hold in that year.
#' Keys, ages and sexes are matched as in [project_population()].
#'
#' @inheritParams project_population
#' @return A data frame with the keys, then `momentum`. A value of 1.3 means growth of 30%.
#' @references Preston, S. H. and Guillot, M. (1997). Population dynamics in an age of declining
#'   fertility. *Genus* 53(3-4), 15-31.
#' @concept population momentum
#' @concept Keyfitz
#' @examples
#' india <- fertilis_data("india_1971")
#' mortality <- data.frame(age = 0:100, mx = 0.003 + 0.00005 * exp(0.095 * 0:100))
#' momentum(stable_population(india, mortality), india, mortality)
#' @export
momentum <- function(population, fertility, mortality, srb = 1.05, by = NULL, per = NULL) {
  check_given(population, fertility, mortality)
  check_by_in_tables(by, list(population, fertility, mortality, srb))
  people <- population_input(population, by, dated = FALSE)
  dated <- "year" %in% names(people$keys)
  rates <- rate_inputs(fertility, mortality, srb, by, per, dated)
  inputs <- match_inputs(c(list(population = people), rates))
  for (sex in sexes_followed(inputs$population)) {
    inputs$population[[sex]] <- only_blocks(people, inputs$population[[sex]])
  }
  ages <- population_ages(inputs$population, NULL)
  keys <- inputs$projections$keys
  inputs$projections <- frozen_projections(inputs$projections, ages$step)
  if (dated) {
    inputs$projections$from <- as.double(year_numbers(keys$year, "population"))
  }
  check_mortality_from_birth(inputs$mortality, inputs$projections)
  for (input in Filter(function(input) input$dated, inputs[names(rates)])) {
    check_starts_in_time(input, inputs$projections)
  }
  result <- cpp_momentum(choose_age_groups(inputs, ages$open_age, split = FALSE), thread_count())
  warn_life_tables(keys, result$status, "population", infeasible = no_births_reason)
  from_blocks(keys, result, "momentum")
}
