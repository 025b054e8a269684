# Applying, fifth step: one set of age groups for each schedule, in order.

settle_ages <- function(stack, layout) {
  stack <- place_open_groups(drop_empty_schedules(stack, layout))
  sort_stack(trim_missing_ends(keep_finest_groups(stack, layout)))
}

# The sum of `values` over each schedule; NA where one is missing, or there are none.
schedule_sums <- function(values, stack) {
  sizes <- tabulate(stack$schedule, nrow(stack$keys))
  sorted <- if (is.unsorted(stack$schedule)) values[order(stack$schedule)] else values
  replace(cpp_run_sums(as.double(sorted), c(0L, cumsum(sizes))), sizes == 0L, NA)
}

has_value <- function(stack) {
  Reduce(`|`, lapply(stack$values, function(values) !is.na(values)))
}

used_ages <- function(stack) {
  stack$ages[are_used(stack$age, nrow(stack$ages)), ]
}

drop_empty_schedules <- function(stack, layout) {
  if (!any(vapply(stack$values, anyNA, logical(1)))) {
    return(stack)
  }
  # A birth order that nobody reached is still part of its table.
  group <- group_ids(stack$keys[names(stack$keys) != "order"], nrow(stack$keys))[stack$schedule]
  empty <- (tabulate(group[has_value(stack)], max(group)) == 0L)[group]
  if (all(empty)) {
    refuse(layout, "empty", "has ages but no values: every one is missing.")
  }
  count <- count_text(length(unique(stack$schedule[empty])), "schedule")
  noted(slice_stack(stack, !empty), any(empty), "Left out ", count, " with no values.")
}

# "The open-ended age class" begins where the schedule's other groups end.
place_open_groups <- function(stack) {
  if (!"open" %in% stack$ages$kind) {
    return(stack)
  }
  open <- stack$ages$kind[stack$age] == "open"
  ends <- group_ends(stack$ages)[stack$age]
  closed <- which(!open & is.finite(ends) & has_value(stack))
  closed <- closed[order(ends[closed])]
  start <- replace(numeric(nrow(stack$keys)), stack$schedule[closed], ends[closed])
  ages <- vctrs::data_frame(lower = start[stack$schedule[open]], upper = Inf, kind = "age")
  stack$ages <- vctrs::vec_rbind(stack$ages, vctrs::vec_unique(ages))
  stack$age[open] <- vctrs::vec_match(ages, stack$ages)
  stack
}

# Keeps, for each schedule, the groups that cover most ages with values, and of those the finest.
keep_finest_groups <- function(stack, layout) {
  if (!ages_overlap(used_ages(stack))) {
    return(stack)
  }
  ages <- stack$ages
  valued <- has_value(stack)
  pattern <- schedule_patterns(stack, 1L + valued)
  entries <- which(stack$schedule %in% which(!duplicated(pattern)))
  kept <- matrix(FALSE, nrow(ages), max(pattern))
  for (own in split(entries, stack$schedule[entries])) {
    best <- best_groups(vctrs::vec_slice(ages, stack$age[own]), valued[own], layout)
    kept[stack$age[own][best], pattern[[stack$schedule[[own[[1]]]]]]] <- TRUE
  }
  keep <- kept[cbind(stack$age, pattern[stack$schedule])]
  left <- age_text(ages)[unique(stack$age[!keep & valued])]
  # A bare age within a range is a single year, even if it is the last.
  ranges <- ages[is.finite(ages$upper - ages$lower), ]
  within <- vapply(ages$lower, function(x) any(x >= ranges$lower & x < ranges$upper), logical(1))
  stack$ages$upper[which(within)] <- group_ends(ages)[which(within)]
  noted(
    slice_stack(stack, keep), length(left) > 0L, "Left out groups that overlap others: ", few(left),
    "."
  )
}

ages_overlap <- function(ages) {
  ages <- ages[order(ages$lower, na.last = NA), ]
  any(utils::head(cummax(group_ends(ages)), -1L) > ages$lower[-1L])
}

# Schedules with the same ages, and values at the same ones, share a number.
schedule_patterns <- function(stack, state) {
  sorted <- order(stack$schedule)
  digits <- (state * 3^((stack$age - 1L) %% 30L))[sorted]
  word <- ((stack$age - 1L) %/% 30L)[sorted]
  stack$schedule <- stack$schedule[sorted]
  sums <- lapply(unique(word), function(at) schedule_sums(digits * (word == at), stack))
  group_ids(sums, nrow(stack$keys))
}

# The positions of the best groups that do not overlap, by weighted interval scheduling.
best_groups <- function(ages, valued, layout) {
  lower <- pmax(ages$lower, 0)
  upper <- pmin(group_ends(ages), oldest_age + 1)
  span <- upper - lower
  if (layout$what == "asfr") {
    span <- pmax(0, pmin(upper, 50) - pmax(lower, 15))
    # A rate for all the ages of childbearing cannot stand in for a missing group.
    valued <- valued & span < 25
  }
  # Publishers sum rates by one or five years, and show 15-17 and 18-19 only for interest.
  fineness <- ifelse(layout$what != "asfr" | (upper - lower) %in% c(1, 5), 1, 0.3)
  fineness[(upper - lower) %in% layout$width] <- 1000
  weight <- ifelse(valued, 1e6 * span + fineness, 1e-3 * (1 + (upper - lower) / 1000))
  by_end <- order(upper)
  before <- pmin(findInterval(lower[by_end], upper[by_end]), seq_along(by_end) - 1L)
  best <- numeric(length(by_end) + 1L)
  for (i in seq_along(by_end)) {
    best[[i + 1L]] <- max(best[[i]], best[[before[[i]] + 1L]] + weight[[by_end[[i]]]])
  }
  chosen <- integer()
  i <- length(by_end)
  while (i > 0L) {
    taken <- best[[i + 1L]] > best[[i]]
    chosen <- c(chosen, by_end[i][taken])
    i <- if (taken) before[[i]] else i - 1L
  }
  chosen
}

# Many publishers give no rate below 15 or from 50, where the others make a whole schedule.
trim_missing_ends <- function(stack) {
  rates <- stack$values$asfr %||% stack$values$births
  if (!anyNA(rates) || "cohort" %in% names(stack$keys)) {
    return(stack)
  }
  ages <- stack$ages
  outside <- (!is.na(ages$upper) & (ages$upper <= 15 | ages$lower >= 50))[stack$age]
  side <- 2L * stack$schedule - (ages$lower < 15)[stack$age]
  trim <- outside & !side %in% side[outside & !is.na(rates)]
  noted(
    slice_stack(stack, !trim), any(trim),
    "Left out ages ", few(age_text(ages)[unique(stack$age[trim])]), " where they have no rate."
  )
}

sort_stack <- function(stack) {
  rank <- rank(stack$ages$lower, ties.method = "first")
  age <- if (is.unsorted(rank)) rank[stack$age] else stack$age
  if (!is.unsorted(stack$schedule) &&
        cpp_rises_within_runs(age, list(stack$schedule), length(age))) {
    return(stack)
  }
  slice_stack(stack, order(stack$schedule, age, method = "radix"))
}

# The ages of each entry of a sorted stack as `lower` and `upper` bounds. A bare age runs to the
# next, or is open if it is the last. With `close_ends` an open group is as wide as its neighbour.
entry_bounds <- function(stack, close_ends) {
  lower <- stack$ages$lower[stack$age]
  following <- ifelse(c(diff(stack$schedule) == 0L, FALSE), c(lower[-1L], Inf), Inf)
  upper <- first_given(stack$ages$upper[stack$age], following)
  if (close_ends) {
    width <- upper - lower
    lower <- ifelse(lower == -Inf, upper - c(width[-1L], NA), lower)
    upper <- ifelse(upper == Inf, lower + c(NA, width[-length(width)]), upper)
  }
  list(lower = lower, upper = upper)
}

# A row that some schedules lack, and others have, is a missing value. Where all lack one, the door
# reports the gap.
fill_gaps <- function(stack, layout) {
  sizes <- tabulate(stack$schedule)
  if (all(sizes %in% c(0L, nrow(used_ages(stack))))) {
    return(stack)
  }
  held <- tabulate(stack$age, nrow(stack$ages))
  ages <- stack$ages
  common <- held >= sum(sizes > 0L) / 2
  grid <- sort(unique(ages$lower[common]))
  bounds <- entry_bounds(stack, FALSE)
  last <- c(diff(stack$schedule) != 0L, TRUE)
  first <- c(TRUE, last[-length(last)])
  # A bare age ends at the next common one, unless its schedule has coarser groups throughout.
  alike <- (sizes >= 0.7 * length(grid))[stack$schedule]
  step <- grid[findInterval(bounds$lower, grid) + 1L]
  bare <- which(is.na(ages$upper[stack$age]) & alike & !last & (step != 1 | 2 %in% grid))
  bounds$upper[bare] <- pmin(step[bare], bounds$upper[bare])
  # The ends of a fertility schedule are often left out for want of births.
  ends <- layout$what != "asfr" & (sizes >= length(grid) - 2L)[stack$schedule] & alike
  top <- max(-Inf, ages$upper[common], na.rm = TRUE)
  gaps <- vctrs::data_frame(
    schedule = rep(stack$schedule, 2L), kind = "age",
    lower = c(bounds$upper, ifelse(first & ends, max(grid[1L], 0), NA)),
    upper = c(ifelse(last, ifelse(ends, top, NA), c(bounds$lower[-1L], NA)), bounds$lower)
  )
  gaps <- gaps[which(gaps$lower < gaps$upper), ]
  if (nrow(gaps) == 0L || (!all(gaps$lower %in% ages$lower[held > 0L]) &&
                             length(unique(gaps$schedule)) == sum(sizes > 0L))) {
    return(stack)
  }
  keys <- for_keys(stack$keys, unique(gaps$schedule))
  stack$gaps <- paste0(keys, ", first at age ", sprintf("%.0f", gaps$lower[[1]]))
  add_missing_ages(stack, gaps, ages[common, ])
}

# Each gap gets the `usual` groups that begin in it, or else one group of its own.
add_missing_ages <- function(stack, gaps, usual) {
  usual <- usual[order(usual$lower), ]
  from <- match(gaps$lower, pmax(usual$lower, 0))
  count <- findInterval(gaps$upper, usual$lower, left.open = TRUE) - from + 1L
  own <- is.na(from) | anyDuplicated(usual$lower) > 0L
  added <- vctrs::vec_rbind(gaps[own, names(usual)], usual[sequence(count[!own], from[!own]), ])
  stack$ages <- vctrs::vec_rbind(stack$ages, vctrs::vec_unique(added))
  stack$age <- c(stack$age, vctrs::vec_match(added, stack$ages))
  stack$schedule <- c(stack$schedule, gaps$schedule[own], rep(gaps$schedule[!own], count[!own]))
  stack$values <- lapply(stack$values, c, rep(NA_real_, nrow(added)))
  sort_stack(stack)
}
