# Counts of births or deaths get the population at risk from another table, by keys and age.

add_exposure <- function(stack, exposure, layout) {
  counts <- intersect(c("births", "deaths"), names(stack$values))
  if (is.null(exposure)) {
    if (length(counts) > 0L && !"exposure" %in% names(stack$values)) {
      refuse_measure(counts, layout)
    }
    check_shared_exposure(layout)
    return(stack)
  }
  if (length(counts) == 0L) {
    refuse(
      layout, "measure", "holds no counts for {.arg exposure} to divide.",
      i = "If its values are counts, say so with {.arg measure}."
    )
  }
  at_risk <- if (is.character(exposure)) read_population(exposure) else as_population(exposure)
  at_risk <- plain_table(at_risk, "exposure")
  if ("sex" %in% names(at_risk) && (layout$what == "asfr" || !"sex" %in% names(stack$keys))) {
    at_risk <- people_at_risk(at_risk, if (layout$what == "asfr") "female" else "total", layout)
  }
  pairs <- pair_keys(stack$keys, at_risk[key_names(at_risk, NULL)])
  summed <- setdiff(
    names(at_risk)[match_name(c(stack$left_out, "sex"), names(at_risk))], c(pairs, NA)
  )
  at_risk <- at_risk[counts_once(at_risk[summed]), ]
  spare <- setdiff(key_names(at_risk, NULL), c(pairs, summed))
  ours <- frame_of(lapply(stack$keys[names(pairs)], matching_text), nrow(stack$keys))
  theirs <- frame_of(
    stats::setNames(lapply(at_risk[pairs], matching_text), names(pairs)), nrow(at_risk)
  )
  check_exposure_keys(stack, at_risk, ours, theirs, pairs, spare)
  if (layout$what == "asfr") {
    stack <- fold_outer_births(stack, min(at_risk$age), max(at_risk$age + at_risk$width))
  }
  stack$values$exposure <- exposure_by_age(stack, at_risk, ours, theirs, layout)
  stack
}

# A lone column of exposure divides every column of events, so it must be of their sex and year.
check_shared_exposure <- function(layout) {
  columns <- layout$columns
  at_risk <- columns$role %in% "exposure"
  events <- columns$role %in% c("births", "deaths")
  if (sum(at_risk) != 1L || columns$given[at_risk] || "sex" %in% columns$role || !any(events)) {
    return(invisible())
  }
  sex <- first_given(columns$said$sex, ifelse(at_risk & columns$said$total, "total", NA))
  sex[events & layout$what == "asfr"] <- "female"
  several <- function(x) length(setdiff(x[events | at_risk], NA)) > 1L
  unlike <- c(sex = several(sex), year = several(columns$said$year))
  if (any(unlike)) {
    fertilis_warn("exposure", c(
      "In {.file {layout$file}} the column {few(columns$heading[at_risk])} divides
       {few(columns$heading[events])}, which may be of another {names(which(unlike))}.",
      i = "If it is their population at risk, give it the role {.val exposure} in {.arg columns}.
           If not, give the right one as {.arg exposure}."
    ))
  }
}

people_at_risk <- function(at_risk, sex, layout) {
  if (sex %in% at_risk$sex) {
    return(at_risk[at_risk$sex == sex, names(at_risk) != "sex"])
  }
  if (layout$what == "asfr") {
    fertilis_abort(
      "exposure", "{.arg exposure} has no women: its sex is {few(unique(at_risk$sex))}."
    )
  }
  at_risk
}

matching_text <- function(key) {
  if (is.numeric(key)) {
    return(sprintf("%.15g", as.double(key)))
  }
  labels <- unique(as.character(key))
  key_name(fold_text(labels))[match(key, labels)]
}

# For each key of the counts, the key of the exposure with its name, or else with all its values.
pair_keys <- function(ours, theirs) {
  pairs <- stats::setNames(names(theirs)[match_name(names(ours), names(theirs))], names(ours))
  for (name in setdiff(names(pairs)[is.na(pairs)], c("year", "sex", "order"))) {
    labels <- matching_text(ours[[name]])
    holds <- function(key) !is.numeric(key) && all(labels %in% matching_text(key))
    pairs[[name]] <- names(Filter(holds, theirs[setdiff(names(theirs), pairs)]))[1L]
  }
  pairs[!is.na(pairs)]
}

check_exposure_keys <- function(stack, at_risk, ours, theirs, pairs, spare) {
  used <- unique(stack$schedule)
  listed <- function(keys) if (length(keys) > 0L) few(keys, 9L) else "none"
  absent <- used[!vctrs::vec_in(ours[used, , drop = FALSE], theirs)]
  splits <- vctrs::vec_unique_count(vctrs::data_frame(theirs = theirs, spare = at_risk[spare])) >
    vctrs::vec_unique_count(theirs)
  if (length(absent) > 0L || splits) {
    fertilis_abort("exposure", c(
      if (splits) "{.arg exposure} is split by {.field {spare}}, which the counts are not.",
      if (!splits) "{.arg exposure} has nothing{for_keys(stack$keys[names(pairs)], absent)}.",
      i = "The keys of the counts are {listed(names(stack$keys))}, and those of the exposure are
           {listed(key_names(at_risk, NULL))}.",
      i = if (!splits) "It has values{for_keys(unique(at_risk[pairs]), 1L)}, for one.",
      i = "Give them the same keys and labels; {.arg by} sums either over the keys left out."
    ))
  }
  # Births of each order, and of boys and girls, have the same women.
  keys <- stack$keys[used, setdiff(names(stack$keys), c("order", "sex")), drop = FALSE]
  shared <- keys[names(keys) %in% names(pairs)]
  if (vctrs::vec_unique_count(keys) > vctrs::vec_unique_count(shared)) {
    fertilis_warn("exposure", c(
      "{.arg exposure} lacks the keys {.field {setdiff(names(keys), names(pairs))}}, so the same
       people are at risk for each of their values.",
      i = "To sum over parts of one whole, such as months, leave their key out of {.arg by}."
    ))
  }
}

# Where the women are only those aged 15 to 49, offices count the few other births at the ends.
fold_outer_births <- function(stack, from, to) {
  young <- (from == 15 & group_ends(stack$ages) <= 15)[stack$age]
  old <- (to == 50 & stack$ages$lower >= 50)[stack$age]
  inside <- which(!young & !old)
  target <- inside[pmax(findInterval(seq_along(young), inside) + young, 1L)]
  if (!any(young | old) || !identical(stack$schedule[target], stack$schedule)) {
    return(stack)
  }
  births <- as.vector(rowsum(stack$values$births, target))
  stack <- slice_stack(stack, inside)
  stack$values$births <- births
  noted(stack, TRUE, "Counted births before 15 and from 50 in the nearest group that has women.")
}

# The people in each age group of the counts. The groups of `at_risk` may be finer.
exposure_by_age <- function(stack, at_risk, ours, theirs, layout) {
  groups <- vctrs::vec_unique(theirs)
  place <- function(keys, age) vctrs::vec_match(keys, groups) * 1000 + pmin(pmax(age, 0), 999)
  starts <- place(theirs, at_risk$age)
  people <- as.vector(rowsum(at_risk$population, starts))
  sorted <- match(sort(unique(starts)), starts)
  starts <- starts[sorted]
  ends <- place(theirs, at_risk$age + at_risk$width)[sorted]
  bounds <- entry_bounds(stack, layout$what == "asfr")
  keys <- ours[stack$schedule, , drop = FALSE]
  from <- match(place(keys, bounds$lower), starts)
  to <- match(place(keys, bounds$upper), ends)
  # A last age that is not marked as open may be as wide as the one before it.
  closed <- ifelse(ends %% 1000 == 999, starts + c(NA, diff(starts)), NA)
  to <- first_given(to, match(place(keys, bounds$upper), closed, incomparables = NA))
  # An open group is set against the group at which it begins or ends, if no better one is there.
  open <- !is.finite(stack$ages$upper - stack$ages$lower)[stack$age] & layout$what == "asfr"
  from <- first_given(from, ifelse(open, to, NA))
  to <- first_given(to, ifelse(open | ends[from] %% 1000 == 999, from, NA))
  wrong <- which(is.na(from + to))[1L]
  if (!is.na(wrong)) {
    fertilis_abort("exposure", c(
      "{.arg exposure} has no value for age {age_text(stack$ages)[[stack$age[[wrong]]]]}{for_keys(
       stack$keys, stack$schedule[[wrong]])}.",
      i = "Its age groups must be those of the counts, or add up to them."
    ))
  }
  cpp_run_sums(people[sequence(to - from + 1L, from)], c(0L, cumsum(to - from + 1L)))
}
