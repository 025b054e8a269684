# From what src/project_population.cpp returns to a data frame, with its warnings.

check_projection_size <- function(inputs, output) {
  size <- cpp_projection_size(inputs, output)
  hint <- if (output == "summary") {
    "Even with {.code output = \"summary\"}, project fewer populations or draws at a time."
  } else {
    "Use {.code output = \"summary\"}, or project fewer populations or draws at a time."
  }
  check_result_size(size[["rows"]], size[["columns"]] + length(inputs$projections$keys), hint)
}

projection_result <- function(result, inputs, output) {
  keys <- inputs$projections$keys
  check_probabilities(keys, result$incidents$excess_probabilities)
  overflowed <- result$status == status_codes[["not_converged"]]
  warn_life_tables(
    keys, ifelse(overflowed, result$status, result$incidents$input_status), "projection",
    missing = paste0(
      "{?has/have} missing values, so {?its/their} results",
      if (!is.null(inputs$parts)) " and those of all linked parts", " are NA"
    ),
    not_converged = "grew past the largest number, so {?its/their} later results are missing"
  )
  warn_of_incidents(keys, result$incidents, inputs$parts$keys)
  if (is.integer(inputs$population$blocks$keys[["year"]])) {
    result$columns$year <- cpp_as_integer(result$columns$year)
  }
  if (output == "summary") {
    return(from_blocks(keys, result, "projection_summary"))
  }
  from_blocks(keys, with_sex_names(result), output)
}

# A result with the sex codes of label_groups() in src/projection_inputs.h as names.
with_sex_names <- function(result) {
  result$columns$sex <- cpp_names_of_codes(sexes, result$columns$sex)
  result
}

check_probabilities <- function(keys, excess) {
  at <- which(excess$count > 0L)
  if (length(at) > 0L) {
    at <- at[[1]]
    keys[c("year", "sex")] <- list(excess$year, c(NA, sexes)[excess$sex + 1L])
    fertilis_abort("value", c(
      "The probabilities of leaving sum to {signif(excess$size[[at]], 6)} at age
       {excess$age[[at]]}{for_keys(keys, at)}.",
      i = "Each {.field probability} in {.arg moves} and {.field emigration_probability} in
           {.arg migration} is a share of the same people, so together they can be at most 1."
    ))
  }
}

warn_of_incidents <- function(keys, incidents, part_keys) {
  warn_incident(keys, incidents$emigration_limits, "emigration_limited", c(
    "Emigration was limited to the size of the cohort {where}.",
    i = "The summary's {.field migration} is what was applied."
  ))
  warn_incident(keys, incidents$target_misses, "target_missed", c(
    "The target could not be met {where}.",
    i = "It would need negative births, or there are no mothers or rates to scale. The summary
         shows what was applied."
  ))
  warn_incident(keys, incidents$impossible_targets, "impossible_tfr", c(
    "The target needs a total fertility rate that no population has had {where}.",
    i = "It is {signif(size, 3)} then, and was applied. The summary's {.field tfr} has the path."
  ))
  warn_incident(keys[!names(keys) %in% part_keys], incidents$distant_controls, "control", c(
    "{.arg control} halved the oldest group of the parts, or changed their sum by more than a
     quarter {where}.",
    i = "Check that it has the same unit, sexes and area as {.arg population}, and every age."
  ))
}

# `incidents` has, for each projection, a `count` of steps, and the `year` and `size` of the first.
# `message` is a template in which {where} names them, and {size} is the first size.
warn_incident <- function(keys, incidents, class, message) {
  found <- which(incidents$count > 0L)
  if (length(found) > 0L) {
    keys$year <- incidents$year
    steps <- cli::pluralize("in {sum(incidents$count)} step{?s}, first")
    where <- paste0(steps, for_keys(keys, found))
    fertilis_warn(class, message, rlang::env(where = where, size = incidents$size[found[[1]]]))
  }
}
