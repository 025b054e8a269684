#' Schedules from the principal components model
#'
#' Gives the fertility rates that have a chosen level and chosen shares of births at young and at
#' old ages, by the model of Sivamurthy and Sivamurthy (2009).
#'
#' @section Method:
#' The rates are the mean schedule of the `basis` plus a multiple of each of its components: see
#' [asfr_pca()]. The multiples, or scores, are those that give exactly `tfr`, `p1` and `p3`. With
#' more than three components many do, and the smallest are taken. The basis needs age groups that
#' begin at 25 and at 35, and ages below 25.
#'
#' @section Negative rates:
#' Far from its mean the model gives negative rates, most often at 45-49 when fertility is low. By
#' default these become zero, and the other rates of the same span (below 25, 25 to 34, or 35 and
#' over) are scaled down together so that `tfr`, `p1` and `p3` still hold. A message says so. A
#' basis with `transform = "log"` is never negative, but cannot give a span no births at all.
#'
#' @param tfr A numeric vector: the total fertility rate.
#' @param p1,p3 Numeric vectors: the shares of fertility below age 25, and from age 35, as
#'   [schedule_summary()] gives them. They add up to at most 1.
#' @param basis A result of [asfr_pca()] with at least three components. `NULL` is the published
#'   model of 88 countries around 2001, `fertilis_data("pca_5")`.
#' @param negative A string: `"adjust"`, or `"keep"` for the model's raw rates.
#' @return A data frame with `age`, `width` and `asfr` at the ages of the basis. Vectors give one
#'   schedule for each element, under a key `id`. A schedule that the basis cannot reach is `NA`,
#'   with a warning.
#' @inherit asfr_pca references
#' @seealso `vignette("principal-components")`
#' @examples
#' pc_schedule(tfr = 5.67, p1 = 0.3175, p3 = 0.2416)
#'
#' world <- fertilis_data("world_2001")
#' positive <- world[!world$country %in% world$country[world$asfr == 0], ]
#' basis <- asfr_pca(positive, transform = "log")
#' plot(pc_schedule(tfr = 1.6, p1 = c(0.4, 0.25, 0.1), p3 = c(0.1, 0.15, 0.25), basis))
#' @export
pc_schedule <- function(tfr, p1, p3, basis = NULL, negative = "adjust") {
  wanted <- vctrs::vec_recycle_common(
    tfr = check_numbers(tfr, above = 0),
    p1 = check_numbers(p1, min = 0, max = 1),
    p3 = check_numbers(p3, min = 0, max = 1)
  )
  count <- length(wanted$tfr)
  keys <- vctrs::new_data_frame(if (count > 1L) list(id = seq_len(count)) else list(), n = count)
  basis <- basis_input(basis)
  check_partial_sums(basis)
  check_shares(wanted, keys)
  result <- cpp_pc_schedule(wanted, basis, adjusts_negative(negative), thread_count())
  report_pc_statuses(keys, result$status)
  from_blocks(keys, result, "asfr")
}

adjusts_negative <- function(negative) {
  check_choice(negative, c("adjust", "keep")) == "adjust"
}

check_shares <- function(wanted, keys) {
  # Shares that add up to 1 may pass it by rounding.
  over <- which(wanted$p1 + wanted$p3 > 1 + 1e-12)
  if (length(over) > 0L) {
    fertilis_abort("argument", c(
      "{.arg p1} + {.arg p3} must be at most 1: they are shares of the same births.",
      x = "Got {wanted$p1[[over[[1]]]]} + {wanted$p3[[over[[1]]]]}{for_keys(keys, over[[1]])}."
    ))
  }
}

check_partial_sums <- function(basis) {
  if (basis$components < 3L) {
    fertilis_abort("basis", c(
      "{.arg basis} has {basis$components} component{?s}, and it takes three to meet {.arg tfr},
       {.arg p1} and {.arg p3}.",
      i = "Build it with {.code asfr_pca(x, components = 3)}."
    ))
  }
  if (!all(c(25, 35) %in% basis$age[-1L])) {
    fertilis_abort("basis", c(
      "{.arg basis} must have ages below 25, and groups that begin at 25 and at 35, to meet
       {.arg p1} and {.arg p3}.",
      x = "Its groups begin at {basis$age}."
    ))
  }
}

report_pc_statuses <- function(keys, status) {
  adjusted <- which(status == status_codes[["adjusted"]])
  if (length(adjusted) > 0L) {
    share <- paste(" in", length(adjusted), "of", length(status), "schedules")
    fertilis_inform("adjusted", c(
      i = paste0("The model gave negative rates", if (length(status) > 1L) share, "."),
      " " = "They were adjusted to zero, and the others scaled to keep the TFR.",
      " " = "{.code negative = \"keep\"} gives the raw rates."
    ))
  }
  warn_statuses(
    keys, replace(status, adjusted, 0L),
    infeasible = "cannot be reached with the components of this basis, so {?its/their} results are
                  NA"
  )
}
