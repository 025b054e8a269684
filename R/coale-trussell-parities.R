#' Coale-Trussell parameters and total fertility from mean parities
#'
#' Estimates a whole schedule from the mean numbers of children ever born to women aged 15-19, 20-24
#' and 25-29, who report them best. The two ratios between these parities give the parameters `a0`
#' and `k` of [coale_trussell()], and the parity at 25-29 gives the level. Fertility must have been
#' about constant for fifteen years.
#'
#' Young women's parities say little of birth control, so the parameter `m` has to come from
#' elsewhere. You can give `m` itself, or the mean age at childbearing that the schedule must have.
#' If you give neither, the mean age is taken from the registered rates in `x`. That is right as
#' long as registration misses the same share of births at every age.
#'
#' @param x A data frame with `age` and `parity`, or a numeric vector of parities. The vector may be
#'   named by age. If it is not, it must hold three to seven five-year groups, starting at 15-19.
#'   Parities at other ages than 15 to 29 are not used, and may be `NA`. Registered rates for all
#'   ages of childbearing may be given too, as `asfr` or as `births` and `exposure`.
#' @param m A numeric vector: degrees of birth control to assume. The paper suggests 0.2 to 0.4
#'   where fertility has not begun to fall.
#' @param mean_age A numeric vector: mean ages at childbearing to match, in place of `m`.
#' @inheritParams as_asfr
#' @return A data frame for [model_schedule()], with a row for each population and each value of `m`
#'   or `mean_age`: the keys, then `a0`, `k`, `m`, `tfr`, `mean_age` and `converged`. If `x` has
#'   registered rates, there is also `completeness`: their total fertility divided by `tfr`.
#'
#'   If the parities do not rise with age, the results are `NA`. If no schedule of the model has
#'   their ratios, the nearest one is returned. In both cases `converged` is `FALSE`, with a
#'   warning.
#' @inherit schedule_summary references
#' @concept children ever born
#' @concept indirect estimation
#' @examples
#' peru <- data.frame(age = c(15, 20, 25), parity = c(0.1758, 1.2346, 2.735))
#' coale_trussell_parities(peru, m = c(0, 0.2, 0.4))
#' coale_trussell_parities(peru, mean_age = 29.5)
#' @export
coale_trussell_parities <- function(x, m = NULL, mean_age = NULL, by = NULL, per = NULL) {
  check_given(x)
  long <- long_table(named_by_age(x, 15, 3:7), "parity", by)
  require_columns(long$table, "parity")
  has_rates <- "asfr" %in% names(long$table) || all(c("births", "exposure") %in% names(long$table))
  blocks <- if (has_rates) {
    asfr_blocks(long$table, long$by, per, also = "parity", whole = FALSE)
  } else {
    to_blocks(long$table, key_names(long$table, long$by), "parity", close_ends = TRUE)
  }
  check_block_values(blocks, "parity")
  registered <- if (has_rates) cpp_schedule_summary(blocks, thread_count())$columns
  assumed <- assumed_control(m, mean_age, registered$mean_age, nrow(blocks$keys))
  each <- length(assumed$m) / nrow(blocks$keys)
  keys <- vctrs::vec_rep_each(blocks$keys, each)
  parities <- lapply(young_parities(blocks), rep, each = each)
  result <- cpp_solve_parities(row_blocks(keys, c(parities, assumed)), thread_count())
  result$columns$converged <- has_converged(result$status)
  if (has_rates) {
    result$columns$completeness <- rep(registered$tfr, each = each) / result$columns$tfr
    unknown <- result$status == status_codes[["ok"]] & is.na(result$columns$completeness)
    result$status[unknown] <- status_codes[["adjusted"]]
  }
  warn_statuses(
    keys, result$status,
    infeasible = "{?has/have} parities that are zero or do not rise from 15-19 to 25-29, so
                  {?its/their} results are NA",
    not_converged = "{?has/have} parities that the model cannot match, and the nearest is given",
    adjusted = "{?has/have} missing registered rates, so completeness is NA"
  )
  from_blocks(keys, result, "fit")
}

# `m` and `mean_age` for each row of the result; the one that is to be found is NA.
assumed_control <- function(m, mean_age, registered_mean_age, populations) {
  given <- sum(!is.null(m), !is.null(mean_age))
  if (given == 2L || (given == 0L && is.null(registered_mean_age))) {
    fertilis_abort("argument", c(
      "Give one of {.arg m} and {.arg mean_age}.",
      i = "Parities up to age 30 do not show the degree of birth control. Try {.code m = 0.2}, or
           add registered rates to {.arg x} as {.field asfr}."
    ))
  }
  if (!is.null(m)) {
    m <- rep(check_numbers(m), populations)
    return(list(m = m, mean_age = NA * m))
  }
  ages <- if (given == 1L) rep(check_numbers(mean_age, above = 0), populations)
  ages <- ages %||% registered_mean_age
  list(m = NA * ages, mean_age = ages)
}

# The mean parities at 15-19, 20-24 and 25-29 of each block, from these groups or narrower ones.
young_parities <- function(blocks) {
  columns <- blocks$columns
  lapply(c(parity_15 = 15, parity_20 = 20, parity_25 = 25), function(age) {
    years <- columns$width * (columns$age >= age & columns$age + columns$width <= age + 5)
    short <- which(cpp_run_sums(years, blocks$offsets) != 5)
    if (length(short) > 0L) {
      fertilis_abort("ages", c(
        "{.arg x} has no parity for ages {age}-{age + 4}{for_keys(blocks$keys, short)}.",
        i = "It needs the groups 15-19, 20-24 and 25-29, or their single years."
      ))
    }
    cpp_run_sums(ifelse(years > 0, years * columns$parity, 0), blocks$offsets) / 5
  })
}
