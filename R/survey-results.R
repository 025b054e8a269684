# The results of a survey as data frames, and what to say where the sample is too thin.

survey_result <- function(survey, result, kind) {
  unasked <- c(
    if (survey$plan$orders == 1L) "order",
    if (!survey$with_errors) grep("_se$", names(result$columns), value = TRUE)
  )
  result$columns[unasked] <- NULL
  from_blocks(survey$keys, result, kind)
}

# One warning for the subgroups that are too small for a `measure`, or for its standard error.
warn_survey_gaps <- function(survey, result, measure) {
  unknown <- is.na(result$columns[[measure]])
  no_error <- is.na(result$columns[[paste0(measure, "_se")]]) & !unknown
  status <- integer(nrow(survey$keys))
  # Some parity always has next to nobody, so conditional rates without an error are no news.
  if (survey$with_errors && measure != "mx") {
    status[block_of(result, which(no_error))] <- status_codes[["on_bound"]]
  }
  too_high <- result$columns[[measure]] > c(asfr = 1, mx = Inf, tfr = 15)[[measure]]
  status[block_of(result, which(too_high))] <- status_codes[["adjusted"]]
  # A window that lacks ages for everyone has had its own warning.
  if (survey$covered) {
    status[block_of(result, which(unknown))] <- status_codes[["missing"]]
  }
  warn_statuses(
    survey$keys, status,
    missing = "{?has/have} no exposure in some age group, so {?its/their} rate there and total
               fertility are NA",
    on_bound = "{?has/have} a rate that rests on one cluster, so its standard error is NA",
    adjusted = "{?has/have} an impossibly high rate, from too few women at some age",
    unit = "group"
  )
}

# A chance of birth above 1 follows from a conditional rate above this.
highest_conditional_rate <- 2

# Hardly anyone has three children at 16, so a sample has few women at such parities, or none.
settle_sparse_parities <- function(survey, result) {
  columns <- result$columns
  subgroup <- block_of_each(result)
  age_is_seen <- stats::ave(columns$exposure, subgroup, columns$age, FUN = sum) > 0
  empty <- which(columns$exposure == 0 & age_is_seen)
  result$columns$mx[empty] <- 0
  if (length(empty) > 0L) {
    fertilis_inform("missing_as_zero", c(
      i = "No woman was at risk in {length(empty)} combination{?s} of age and parity, where
           {.field mx} is set to 0."
    ))
  }
  warn_survey_gaps(survey, result, "mx")
  high <- which(columns$mx > highest_conditional_rate)
  if (length(high) > 0L) {
    at <- high[[1]]
    fertilis_warn("sparse", c(
      "Too few women are at risk of birth {columns$order[[at]]} at age
       {columns$age[[at]]}{for_keys(survey$keys, subgroup[[at]])}: {.field mx} is
       {signif(columns$mx[[at]], 3)}, which means a chance of birth above 1.",
      i = "Try a larger {.arg width}, a lower {.arg max_order} or a longer window."
    ))
  }
  result
}
