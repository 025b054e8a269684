#' The formulas of a projection
#'
#' This page says how [project_population()] brings its tables to one set of ages and years, and
#' takes a step.
#'
#' @section Ages and years:
#' Ages 0 and 1-4 are joined, and so are single years in a five-year step. For a one-year step,
#' fertility is split by the default method of [graduate_asfr()], and counts of migrants are split
#' evenly. An abridged life table is split so that it keeps its survivors and person-years, with a
#' Gompertz hazard within each group. A step that spans several years of rates takes the mean of
#' their fertility rates, survival ratios, migration and moves.
#'
#' @section The open group:
#' People are followed up to the open age of mortality. If that is from 60 to 84, Kannisto's curve
#' carries the life table on to 100, with the same life expectancy. If the population's open group
#' starts earlier than that of mortality, it is split into narrower groups once, at the start. It is
#' given the ages of a stable population with the first step's life table. Its growth rate is the
#' one that gives the open group its observed size relative to the ten years of age before it, kept
#' between -2% and 6% a year. The result adds these ages up again. A projection that is restarted
#' from its own result therefore differs a little from one that goes on.
#'
#' @section The life table's step:
#' This is the method of Preston, Heuveline and Guillot (2001). Each sex has the age groups
#' \eqn{1, \dots, A}, of width \eqn{z}. \eqn{P} is the population at the start of the step and
#' \eqn{P'} that at its end. \eqn{L} and \eqn{T} come from the life table, \eqn{f} is fertility, and
#' \eqn{G} is the net migrants in the whole step. The weight \eqn{w} is 1/2 for the timing `"even"`,
#' and 0 for `"end"`. The formulas give the survival ratios \eqn{S}, the population \eqn{Q} after
#' the early migrants have moved, and the births \eqn{B}:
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
#' A probability of leaving applies to \eqn{P}, and those people leave at the start. Children born
#' in the step are not there yet, so no probability moves them.
#'
#' A rate of leaving applies to the person-years \eqn{z (P + P') / 2} of each age group. With
#' \eqn{M} the matrix of these rates, people move by \eqn{I - M z / 2} before the deaths and by
#' \eqn{(I + M z / 2)^{-1}} after them, as in Rogers (1975). Where a rate is so high that the first
#' half would empty a group, more of the person-years are counted at the end. Mothers are counted
#' where they are at the two ends of the step. People who leave by a rate or a probability are also
#' subtracted from the early migrants in \eqn{Q}, until none of those are left. Separate flows in
#' and out therefore give the same births as their balance would.
#'
#' @section The step by age reached:
#' Here `qx` is the chance that a cohort dies within the calendar year, and `age_reached` is the
#' cohort's age at the end of that year. Let \eqn{S} be the cohort on 1 January, or the births at
#' age 0. Let \eqn{w} be 1/2, or `newborn_exposure` at age 0.
#'
#' ```
#' N  = migrants in - migrants out + moves in - moves out
#' P' = S + N - q (S + w N)
#' B  = sum of f (S + P') / 2 over women
#' ```
#'
#' The last age group receives the survivors of the two oldest groups of the year before. A
#' probability applies to \eqn{S}, and a rate to \eqn{(S + P') / 2}, or half of that at age 0. If
#' nearly everyone leaves, the deaths are limited to the number who stay. Fertility by completed
#' `age` applies to the women of that age at the two ends of the year.
#'
#' @section Migrants without ages:
#' A total is spread by the standard rates of Rogers and Castro (1981). For arrivals these are
#' applied to the life table's population, and for departures to the population itself. They suit
#' labour migration: where migrants are mostly students or pensioners, give their ages. A
#' `migration_rate` without ages gives each sex a total of that rate times its person-years, to
#' within 1 part in 10,000.
#'
#' @references Preston, S. H., Heuveline, P. and Guillot, M. (2001). *Demography: Measuring and
#'   Modeling Population Processes*, chapter 6. Blackwell.
#'
#'   Rogers, A. (1975). *Introduction to Multiregional Mathematical Demography*. Wiley.
#'
#'   Rogers, A. and Castro, L. J. (1981). *Model Migration Schedules*. IIASA, RR-81-30.
#' @name projection_method
NULL
