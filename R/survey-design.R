# How a survey's sample was drawn: its weights, clusters, strata, subgroups and all-women factors.

sampling_weights <- function(women, chosen) {
  column <- survey_column(women, "weight", chosen)
  if (is.null(column)) {
    if (is.null(chosen)) {
      # Every DHS and MICS has weights, so there their absence is a mistake.
      needs_weights <- any(c("v008", "wdoi") %in% lower_case(names(women)))
      report <- if (needs_weights) fertilis_warn else fertilis_inform
      report("unweighted", c(
        "{.arg women} has no sampling weights, so every woman counts once.",
        i = "Name their column with {.arg weight}, or say {.code weight = FALSE}."
      ))
    }
    return(rep(1, nrow(women)))
  }
  weight <- survey_numbers(women, column)
  refuse_survey_values(weight, weight < 0 | is.infinite(weight), column, "A weight is 0 or more.")
  # The DHS stores six decimals without the point, unless the user has put it back.
  in_millionths <- lower_case(column) == "v005" && mean(weight, na.rm = TRUE) > 1000
  if (isTRUE(in_millionths)) weight / 1e6 else weight
}

refuse_survey_values <- function(values, wrong, column, reason) {
  wrong <- which(wrong)
  if (length(wrong) > 0L) {
    fertilis_abort("value", c(
      "{.arg women} has an impossible {.field {column}} for {length(wrong)} wom{?an/en}, such as
       {.val {as.vector(values[wrong[[1]]])}}.",
      i = reason
    ))
  }
}

# Each row's `number` among the sorted distinct rows of `columns`, and the `first` row with each.
sorted_groups <- function(columns) {
  found <- hashed_rows(columns)
  distinct <- lapply(vctrs::vec_slice(columns, found$first), function(key) {
    if (is_labelled(key)) vctrs::vec_data(key) else key
  })
  sorted <- if (length(distinct) > 0L) do.call(order, c(unname(distinct), method = "radix")) else 1L
  list(number = order(sorted)[found$id], first = found$first[sorted])
}

# The `keys` of the subgroups, and the `number` of each woman's.
survey_subgroups <- function(women, by) {
  columns <- women[if (length(by) > 0L) named_columns(women, by, "by")]
  groups <- sorted_groups(columns)
  keys <- vctrs::vec_slice(columns, groups$first)
  keys[] <- lapply(keys, labels_as_factor)
  names(keys) <- by
  list(keys = keys, number = groups$number)
}

# A table of results should say "urban", not 1.
labels_as_factor <- function(key) {
  if (!is_labelled(key)) {
    return(key)
  }
  codes <- vctrs::vec_data(key)
  distinct <- sort(unique(codes))
  factor(codes, distinct, make.unique(label_text(key)[match(distinct, codes)]))
}

# Each woman's `stratum` and `cluster`, numbered so that a stratum's clusters are together, and the
# `clusters_in_stratum`.
sampling_design <- function(women, given, with_errors) {
  strata <- if (with_errors) survey_columns(women, "stratum", given$stratum)
  clusters <- if (with_errors) survey_columns(women, "cluster", given$cluster)
  for (name in c(strata, clusters)) {
    refuse_survey_values(
      women[[name]], is.na(women[[name]]), name,
      "Standard errors need every woman's cluster and stratum. Say {.code se = \"none\"} to do
       without them."
    )
  }
  stratum <- sorted_groups(women[union(survey_columns(women, "survey"), strata)])$number
  units <- if (is.null(clusters)) list(seq_along(stratum)) else unname(as.list(women[clusters]))
  cluster <- sorted_groups(vctrs::new_data_frame(
    stats::setNames(c(list(stratum), units), paste0("level", 0:length(units)))
  ))
  if (with_errors) {
    check_clusters(clusters, length(cluster$first), nrow(women), given$cluster)
  }
  list(
    stratum = stratum - 1L, cluster = cluster$number,
    clusters_in_stratum = tabulate(stratum[cluster$first])
  )
}

check_clusters <- function(columns, clusters, women, chosen) {
  if (is.null(columns) && is.null(chosen)) {
    fertilis_inform("no_clusters", c(
      i = "{.arg women} has no clusters, so the standard errors take each woman as drawn on her own.
           If the sample was clustered they are too small: name the column with {.arg cluster}."
    ))
  } else if (clusters < 10L && women >= 10L * fewest_to_judge) {
    fertilis_warn("few_clusters", c(
      "{.field {columns}} gives only {clusters} cluster{?s}, too few for sound standard errors.",
      i = "If clusters are numbered afresh in each stratum, name the strata with {.arg stratum}."
    ))
  }
}

# For a sample of ever-married women, how many women of all kinds each stands for. Otherwise NULL.
all_women_factors <- function(women, subgroups, chosen) {
  if (isFALSE(chosen)) {
    return(NULL)
  }
  if (is.null(chosen) && "all_women" %in% names(women)) {
    chosen <- "all_women"
  }
  column <- if (is.null(chosen)) {
    matching_factor(women, subgroups)
  } else {
    survey_column(women, "all_women", chosen)
  }
  if (is.null(column)) {
    return(NULL)
  }
  factor <- factor_as_ratio(women, column)
  refuse_survey_values(
    women[[column]], !is.finite(factor) | factor < 1, column,
    "An all-women factor is all women over those ever married: at least 1, or 100 as a percentage."
  )
  factor
}

factor_as_ratio <- function(women, column) {
  factor <- survey_numbers(women, column)
  if (isTRUE(stats::median(factor, na.rm = TRUE) >= 50)) factor / 100 else factor
}

# The name of the DHS factor that was made for these subgroups. They are known by their members, so
# that a recoded key is recognised, and so is a file that was cut down to one subgroup.
matching_factor <- function(women, subgroups) {
  factors <- own_spelling(women, c("awfactt", names(subgroup_factors)))
  names(factors) <- c("awfactt", names(subgroup_factors))
  is_used <- function(name) !is.na(name) && any(factor_as_ratio(women, name) > 1, na.rm = TRUE)
  factors <- factors[vapply(factors, is_used, logical(1))]
  if (length(factors) == 0L) {
    return(NULL)
  }
  survey <- women[survey_columns(women, "survey")]
  count <- function(...) vctrs::vec_unique_count(vctrs::data_frame(survey = survey, ...))
  groups <- count(group = subgroups$number)
  # The number of categories of each background that no subgroup mixes.
  unmixed <- unlist(lapply(subgroup_factors, function(names) {
    name <- stats::na.omit(own_spelling(women, names))[1L]
    if (!is.na(name) && count(group = subgroups$number, kind = women[[name]]) == groups) {
      count(kind = women[[name]])
    }
  }))
  if (length(unmixed) == 0L) {
    unmixed <- c(awfactt = count())
  }
  # No factor is made for two backgrounds at once, as for the regions in a file of urban women.
  made_for <- names(unmixed)[unmixed == groups]
  if (length(made_for) > 1L || any(unmixed == count() & unmixed < groups)) {
    made_for <- NULL
  }
  column <- factors[[intersect(c(made_for, "awfactt", names(factors)), names(factors))[[1]]]]
  if (any(made_for %in% names(factors))) {
    fertilis_inform("all_women", c(
      i = "This is a sample of ever-married women, so exposure is multiplied by the all-women factor
           {.field {column}}."
    ))
  } else {
    fertilis_warn("all_women", c(
      "{.arg women} has no all-women factor that was made for these groups, so {.field {column}} is
       used.",
      i = "Rates are too high for a group that marries later than that factor assumes, and too low
           for one that marries earlier. Name a better factor with {.arg all_women}."
    ))
  }
  column
}
