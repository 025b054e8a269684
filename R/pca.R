#' Principal components of fertility schedules
#'
#' Finds the few patterns that account for most of the differences between schedules, from the
#' correlations between their ages. The result is a model of fertility for populations like those in
#' `x`. To use it, give it as `basis` to [pc_schedule()], [fit_schedule()] or [model_schedule()].
#'
#' @section The model:
#' With \eqn{M_i} and \eqn{S_i} the mean and standard deviation of the rates at age \eqn{i}, and
#' \eqn{V_{ki}} the loading of component \eqn{k}, a schedule with scores \eqn{a_k} has the rates
#' \deqn{M_i + S_i \sum_k V_{ki} a_k.}
#' A loading is the element of an eigenvector times the root of its eigenvalue, and so the
#' correlation of the age with the component. The scores have mean 0 and standard deviation 1. To
#' get the scores of [stats::prcomp()], multiply them by the square root of the eigenvalue.
#'
#' With `transform = "log"` the same holds for the logarithms of the rates, so the model cannot go
#' negative. No rate may then be zero.
#'
#' @section Signs:
#' The sign of a component is arbitrary, so the package fixes it by rule. A higher score on the
#' first component means higher fertility: its loadings have a positive sum. On the second it means
#' later births: the loadings rise with age. On the third it means more concentrated births: the
#' loadings fall with the squared distance from the middle age. The loadings of later components
#' have a positive sum. If a rule does not decide the sign, the largest loading is made positive.
#'
#' @section Storing a model:
#' The result is a plain list of data frames, which you can save with [saveRDS()]. Its `format` is
#' checked on use, and every later version of the package reads the earlier formats.
#'
#' @inheritParams as_asfr
#' @param x Fertility rates in a shape that [as_asfr()] accepts: more schedules than `components`,
#'   all with the same ages. For `print()` and `plot()`, a result of `asfr_pca()`.
#' @param components A whole number: how many components to keep.
#' @param transform A string: `"none"` or `"log"`.
#' @param object A result of `asfr_pca()`.
#' @param newdata Fertility rates at the ages of the model. `NULL` gives the model's own scores.
#' @param type A string: `"loadings"`, `"scree"` (each component's share of the variance) or
#'   `"scores"` (the first two).
#' @return `asfr_pca()` returns a list of data frames:
#' \describe{
#'   \item{`ages`}{`age`, `width`, and the `mean`, `sd`, `min` and `max` of the rates, or of their
#'     logarithms}
#'   \item{`correlation`}{`age`, `other_age`, `correlation`}
#'   \item{`variance`}{`component`, `eigenvalue`, `share`, `cumulative`, for every component}
#'   \item{`loadings`}{`component`, `age`, `loading`, for the components kept}
#'   \item{`scores`}{the keys, then `a1`, `a2` and so on}
#'   \item{`model`}{one row: the `format`, the `transform` and the number of `schedules` used}
#' }
#' A schedule with a missing rate is left out of the analysis and has `NA` scores, with a warning.
#' `predict()` returns a table like `scores`, and `plot()` a ggplot object.
#' @references Sivamurthy, M. and Sivamurthy, C. M. (2009). Principal components analysis of ASFR:
#'   application to the recent fertility schedules around the world. IUSSP International Population
#'   Conference, Marrakech.
#' @seealso `vignette("principal-components")`
#' @concept PCA
#' @examples
#' world <- asfr_pca(fertilis_data("world_2001"))
#' world
#' predict(world, fertilis_data("india_1971"))
#' plot(world)
#' @export
asfr_pca <- function(x, components = 3, transform = "none", by = NULL, per = NULL) {
  components <- check_number(components, min = 1, whole = TRUE)
  check_choice(transform, pca_transforms)
  blocks <- asfr_blocks(x, by, per)
  first <- seq_len(blocks$offsets[[2]])
  ages <- data.frame(age = blocks$columns$age[first], width = blocks$columns$width[first])
  check_pca_rates(blocks, ages, transform, paste0("the first", for_keys(blocks$keys, 1L)), "x")

  complete <- !is.na(cpp_run_sums(blocks$columns$asfr, blocks$offsets))
  check_pca_size(components, sum(complete), nrow(ages))
  rates <- blocks$columns$asfr
  if (!all(complete)) {
    rates <- rates[rep(complete, each = nrow(ages))]
  }
  model <- analyse_rates(if (transform == "log") log(rates) else rates, ages, components)
  about <- data.frame(format = pca_format, transform, schedules = sum(complete))
  model <- structure(c(model, list(scores = data.frame(), model = about)), class = "fertilis_pca")
  model$scores <- pca_scores(
    blocks, basis_input(model),
    missing = "{?has/have} missing values and {?was/were} left out, so {?its/their} scores are NA"
  )
  model
}

analyse_rates <- function(rates, ages, components) {
  count <- nrow(ages)
  found <- cpp_describe_ages(rates, count)
  check_ages_vary(found, ages$age)
  solved <- cpp_principal_components(found$correlation, ages$age)
  check_components_exist(solved$eigenvalues, components)
  share <- solved$eigenvalues / count
  list(
    ages = data.frame(ages, found[c("mean", "sd", "min", "max")]),
    correlation = data.frame(
      age = rep(ages$age, each = count), other_age = ages$age, correlation = found$correlation
    ),
    variance = data.frame(
      component = seq_len(count), eigenvalue = solved$eigenvalues, share, cumulative = cumsum(share)
    ),
    loadings = data.frame(
      component = rep(seq_len(components), each = count),
      age = ages$age,
      loading = solved$loadings[seq_len(components * count)]
    )
  )
}

pca_scores <- function(blocks, basis, ...) {
  result <- cpp_pca_scores(blocks, basis, thread_count())
  warn_statuses(blocks$keys, result$status, ...)
  from_blocks(blocks$keys, result, "pca_scores")
}

#' @rdname asfr_pca
#' @export
predict.fertilis_pca <- function(object, newdata = NULL, ..., by = NULL, per = NULL) {
  check_no_dots(...)
  basis <- basis_input(object, "object")
  if (is.null(newdata)) {
    return(object$scores)
  }
  blocks <- asfr_blocks(newdata, by, per, "newdata")
  check_pca_rates(blocks, basis, object$model$transform, "the model", "newdata")
  pca_scores(blocks, basis)
}

#' @rdname asfr_pca
#' @export
print.fertilis_pca <- function(x, ...) {
  basis <- basis_input(x, "x")
  cat(
    "Principal components of the ", if (basis$log) "log ", "fertility rates of ",
    with_commas(x$model$schedules), " schedules\n", describe_ages(basis$age, basis$width), "\n\n",
    sep = ""
  )
  print(round(x$variance[seq_len(basis$components), ], 3), row.names = FALSE)
  cat("\nTables: ", toString(names(x)), "\n", sep = "")
  invisible(x)
}

check_pca_rates <- function(blocks, ages, transform, whose, arg) {
  count <- nrow(blocks$keys)
  columns <- lapply(ages[c("age", "width")], as.double)
  wanted <- list(offsets = c(0L, length(ages$age)), columns = columns)
  odd <- cpp_unlike_ages(blocks, seq_len(count), wanted, rep(1L, count))
  if (length(odd) > 0L) {
    fertilis_abort("ages", c(
      "{.arg {arg}} has unequal ages: every schedule needs those of {whose}
       ({describe_ages(ages$age, ages$width)}).",
      x = "It has {describe_block_ages(blocks, odd[[1]])}{for_keys(blocks$keys, odd[[1]])}.",
      i = same_ages_hint
    ))
  }
  zeros <- if (transform == "log") which(blocks$columns$asfr == 0)
  if (length(zeros) > 0L) {
    fertilis_abort("value", c(
      "{.arg {arg}} has {length(zeros)} zero rate{?s}, and zero has no logarithm.",
      x = "The first is {at_position(blocks, zeros[[1]])}.",
      i = "Leave out those schedules or ages, merge ages with {.fn group_ages}, or use
           {.code transform = \"none\"}."
    ))
  }
}

check_pca_size <- function(components, schedules, ages) {
  if (components > ages) {
    fertilis_abort("argument", c(
      "{.arg components} is {components}, but {.arg x} has only {ages} age group{?s}.",
      i = "There is at most one component for each."
    ))
  }
  if (schedules <= components) {
    fertilis_abort("too_few", c(
      "{.arg x} has too few schedules: {schedules} without missing rates, where at least
       {components + 1} are needed for {components} component{?s}.",
      i = "Give more schedules, or lower {.arg components}."
    ))
  }
}

check_ages_vary <- function(found, age) {
  # Rates that differ by rounding alone would be standardised into noise.
  constant <- age[found$max - found$min <= 1e-12 * abs(found$mean)]
  if (length(constant) > 0L) {
    fertilis_abort("no_variation", c(
      "{.arg x} has no variation at {cli::qty(length(constant))}age{?s} {constant}: the rate is the
       same in every schedule, so it has no correlation with the others.",
      i = "Leave out such ages, or merge them with others by {.fn group_ages}."
    ))
  }
}

check_components_exist <- function(eigenvalues, components) {
  real <- sum(eigenvalues > 1e-12 * eigenvalues[[1]])
  if (real < components) {
    fertilis_abort("too_few", c(
      "{.arg x} has too few different schedules: {real} component{?s} explain{?s/} them exactly,
       and {.arg components} is {components}.",
      i = "Give more varied schedules, or lower {.arg components}."
    ))
  }
}
