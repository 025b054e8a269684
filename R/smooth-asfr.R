#' Fertility rates for small areas
#'
#' In an area with few births, the rate of each age is mostly chance. `smooth_asfr()` estimates the
#' rates that lie behind the counts, with intervals. By default the areas borrow from each other: a
#' small area is drawn towards what the others are like, and a large one keeps its own rates. It
#' also works for an area with no births at all.
#'
#' @section Methods:
#' * `"pooled"` learns from all the areas together what their common schedule is, and how much they
#'   differ from it in level and in shape. Each area's counts are then weighed against that
#'   knowledge. With one area, or a few, it leans on the world's experience, or on `standard`. It
#'   is the most accurate of the three.
#' * `"topals"` fits each area by itself, as the standard times a curve that may bend every five
#'   years of age. The area keeps its own number of births, so its level is not smoothed, and with
#'   no births its rates are zero. Without a `standard`, the smoothed total of the pool is used.
#' * `"none"` gives `births / exposure`, with exact Poisson intervals. An age with no women is `NA`,
#'   with a warning.
#'
#' @section Which areas are pooled:
#' Areas are pooled when they have the same values of the keys named in `within`. By default each
#' year is a pool of its own, and so is each birth order. `within = c("year", "state")` would pool
#' the districts of each state. `within = character()` makes one pool of everything, which is the
#' way to let the years of a single area borrow from each other. Their order in time is not used.
#'
#' An area's result depends on the others in its pool. Pool only what you would expect to be alike
#' before seeing the counts, and leave out rows that are totals of other rows.
#'
#' Pooled rates are the best guess for each area, and for that reason they vary less from area to
#' area than the true rates do. To describe the differences between areas, or to rank them, use
#' `draws`.
#'
#' @section Intervals for other measures:
#' The limits of the rates do not add up to limits of the total fertility rate. Ask for `draws`
#' instead: each is a whole schedule that the counts could have come from. Pass them to any function
#' of the package, and then to [draw_quantiles()]. The draws of one pool share the error in its
#' common schedule, so they can be added over areas.
#'
#' With `"none"`, each rate is drawn from a gamma distribution about its count, after half a birth
#' has been shared among the ages. For the total fertility rate of very few births,
#' [birth_summary()] gives a safer interval.
#'
#' @section The pooled model:
#' Births are Poisson counts. An area's log rates are the sum of the standard's, a curve common to
#' its pool, and its own departure. The departure has a level, six smooth shapes and a little
#' roughness at each age. The shapes are the main ways in which schedules have differed since 1980
#' in the Human Fertility Database and World Population Prospects 2024.
#'
#' The covariance of the departures is estimated from the pool, starting from a prior that areas
#' differ as countries do, only less. They follow Student's t, so an area that is truly unlike the
#' others is not forced into line. The model is fitted by variational Bayes. `asfr` is the posterior
#' mean, and the intervals include the uncertainty of the common curve.
#'
#' If `x` has the column `asfr_se` of [survey_asfr()], each population's counts are scaled to be as
#' uncertain as it says.
#'
#' @inheritParams birth_summary
#' @inheritParams forecast_asfr
#' @param method A string: `"pooled"`, `"topals"` or `"none"`.
#' @param standard Fertility rates that the areas are expected to resemble, such as those of the
#'   whole country, in a shape that [as_asfr()] accepts. Its keys, if it has any, are matched to
#'   those of `x`. Its ages may be grouped in another way. Where it is zero or has ended, it is
#'   continued along a typical schedule, with a message.
#' @param within A character vector of the keys inside which areas are pooled. `NULL` takes `year`
#'   and `order`, where `x` has them.
#' @param draws A whole number: how many schedules to draw for each area. With 0, the result has
#'   intervals instead.
#' @return A data frame with the keys, then `age`, `width`, `asfr`, `asfr_lower` and `asfr_upper`,
#'   in the age groups of `x`. With `draws`, it has the keys, then `draw`, `age`, `width` and
#'   `asfr`. An area with a missing count is `NA`, with a warning. To have such an age estimated
#'   from the rest, set both its births and its exposure to 0.
#' @references de Beer, J. (2011). A new relational method for smoothing and projecting age-specific
#'   fertility rates: TOPALS. *Demographic Research* 24(18), 409-454.
#'
#' Gonzaga, M. R. and Schmertmann, C. P. (2016). Estimating age- and sex-specific mortality rates
#'   for small areas with TOPALS regression: an application to Brazil in 2010. *Revista Brasileira
#'   de Estudos de Populacao* 33(3), 629-652.
#' @seealso [birth_summary()] for the unsmoothed total, and `vignette("birth-order")` for how
#'   accurate each method is.
#' @concept small areas
#' @concept smoothing
#' @concept TOPALS
#' @concept empirical Bayes
#' @concept confidence interval
#' @examples
#' # Twenty districts with 25 women at each age, and so about 40 births each
#' set.seed(1)
#' counts <- expand.grid(age = 15:49, district = LETTERS[1:20], exposure = 25)
#' counts$births <- rpois(nrow(counts), 25 * 1.6 * dnorm(counts$age, 30, 5.5))
#' rates <- smooth_asfr(counts)
#' rates[rates$district == "A" & rates$age %in% 28:32, ]
#'
#' # Intervals for each district's total fertility rate and mean age
#' summaries <- schedule_summary(smooth_asfr(counts, draws = 200, seed = 1))
#' head(draw_quantiles(summaries, c(0.025, 0.5, 0.975))[c("district", "prob", "tfr", "mean_age")])
#' @export
smooth_asfr <- function(x, method = "pooled", standard = NULL, within = NULL, level = 0.95,
                        draws = 0, seed = NULL, by = NULL) {
  check_choice(method, c("pooled", "topals", "none"))
  tail <- tail_share(level)
  draws <- check_number(draws, min = 0, max = .Machine$integer.max, whole = TRUE)
  if (draws > 0 || !is.null(seed)) {
    seed <- check_seed(seed)
  }
  blocks <- effective_counts(birth_blocks(x, by, needed = check_within(within)))
  pools <- pool_keys(blocks$keys, within)
  if (method == "topals" && is.null(standard)) {
    standards <- pool_standards(blocks, pools)
  } else {
    standards <- match_standards(standard, blocks)
  }
  job <- smoothing_job(blocks, standards, tail, draws, seed)
  result <- switch(method,
    pooled = pooled_rates(job, pools),
    topals = cpp_topals_rates(job, thread_count()),
    none = raw_rates(job)
  )
  warn_statuses(
    blocks$keys, result$status,
    missing = "{?has/have} missing counts, so {?its/their} rates are NA (write 0 where there were no
               births; where they are unknown, make the exposure 0 as well)",
    infeasible = "{?has/have} no women, so {?its/their} rates are NA",
    on_bound = "{?has/have} ages with no women, where the rate is NA",
    adjusted = "{?has/have} a rate that was held at 1",
    unit = "area"
  )
  if (draws > 0) {
    result$columns$draw <- cpp_as_integer(result$columns$draw)
  }
  from_blocks(blocks$keys, result, "asfr")
}

check_within <- function(within) {
  if (!is.null(within) && (!is.character(within) || anyNA(within))) {
    fertilis_abort("argument", "{.arg within} must be column names, not {describe_value(within)}.")
  }
  standard_names(as.character(within))
}

# The keys that tell the pools apart, with a row for each area.
pool_keys <- function(keys, within) {
  if (is.null(within)) {
    return(keys[names(keys) %in% c("year", "order")])
  }
  within <- unique(check_within(within))
  require_columns(keys, within, hint = "{.arg within} must name some of its keys: ")
  keys[within]
}

# Counts whose Poisson errors are the true ones.
effective_counts <- function(blocks) {
  effects <- design_effects(blocks)
  if (any(effects != 1)) {
    counts <- c("births", "exposure")
    blocks$columns[counts] <- lapply(blocks$columns[counts], `/`, rep(effects, block_sizes(blocks)))
  }
  blocks
}

# What src/smooth_asfr.cpp reads.
smoothing_job <- function(blocks, standards, tail = 0.5, draws = 0, seed = NULL) {
  check_result_size(
    max(draws, 1) * length(blocks$columns$age), length(blocks$keys) + 5L,
    "Ask for fewer {.arg draws}."
  )
  stream <- paste("areas", stream_text(seed %||% 0))
  list(
    blocks = blocks, standards = standards$blocks, standard_of = as.integer(standards$of),
    tail = tail, deviations = stats::qnorm(1 - tail), draws = draws, stream = stream,
    streams = if (draws > 0) stream_names(blocks$keys, stream) else character()
  )
}

pooled_rates <- function(job, pools) {
  streams <- stream_names(vctrs::vec_unique(pools), paste(job$stream, "pool"))
  cpp_pooled_rates(job, vctrs::vec_group_id(pools), streams, thread_count())
}

raw_rates <- function(job) {
  births <- job$blocks$columns$births
  counts <- unique(births)
  at <- match(births, counts)
  job$blocks$columns$fewest_births <- stats::qgamma(job$tail, counts)[at]
  job$blocks$columns$most_births <- stats::qgamma(1 - job$tail, counts + 1)[at]
  cpp_raw_rates(job, thread_count())
}
