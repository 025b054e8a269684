# Sixth stage: one set of age groups for each schedule, with the totals set aside.

slice_stack <- function(stack, entries) {
  stack[c("schedule", "age")] <- lapply(stack[c("schedule", "age")], `[`, entries)
  stack$values <- lapply(stack$values, `[`, entries)
  stack
}

# The sum of `values` over each schedule; NA where one is missing, and 0 where there are none.
schedule_sums <- function(values, stack) {
  offsets <- c(0L, cumsum(tabulate(stack$schedule, nrow(stack$keys))))
  sorted <- if (is.unsorted(stack$schedule)) values[order(stack$schedule)] else values
  cpp_run_sums(as.double(sorted), offsets)
}

has_value <- function(stack) {
  Reduce(`|`, lapply(stack$values, function(values) !is.na(values)))
}

# Moves what the file states of all ages, or of unknown age, to `stated`: a row a schedule.
set_totals_aside <- function(stack, job) {
  count <- nrow(stack$keys)
  stack$stated <- frame_of(
    list(total = rep(NA_real_, count), tfr = rep(NA_real_, count), unknown = numeric(count)), count
  )
  if (all(stack$ages$kind %in% c("age", "open"))) {
    return(stack)
  }
  kind <- stack$ages$kind[stack$age]
  for (name in names(stack$stated)) {
    at <- rev(which(kind == name & !is.na(stack$values[[1]])))
    stack$stated[[name]][stack$schedule[at]] <- stack$values[[1]][at]
  }
  unknown <- stack$stated$unknown
  if (any(unknown > 0)) {
    add_note(
      job, "Left out those of unknown age, up to ", with_commas(signif(max(unknown), 7L)), " in ",
      count_text(sum(unknown > 0), "schedule"), "."
    )
  }
  slice_stack(stack, kind %in% c("age", "open"))
}

drop_empty_schedules <- function(stack, job) {
  if (!any(vapply(stack$values, anyNA, logical(1)))) {
    return(stack)
  }
  # A birth order that nobody reached is still part of its table.
  group <- group_ids(stack$keys[names(stack$keys) != "order"], nrow(stack$keys))[stack$schedule]
  filled <- tabulate(group[has_value(stack)], max(group)) > 0L
  if (!any(filled)) {
    abort_file(job, "empty", "has ages but no values: every one is missing.")
  }
  empty <- !filled[group]
  if (any(empty)) {
    count <- count_text(length(unique(stack$schedule[empty])), "schedule")
    add_note(job, "Left out ", count, " with no values.")
  }
  slice_stack(stack, !empty)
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
  start <- numeric(nrow(stack$keys))
  start[stack$schedule[closed]] <- ends[closed]
  ages <- vctrs::data_frame(lower = start[stack$schedule[open]], upper = Inf, kind = "age")
  stack$ages <- vctrs::vec_unique(vctrs::vec_rbind(stack$ages, ages))
  stack$age[open] <- vctrs::vec_match(ages, stack$ages)
  stack
}

# A bare age is taken as one year here. What it stands for is settled once overlaps are gone.
group_ends <- function(ages) {
  ifelse(is.na(ages$upper), ages$lower + 1, ages$upper)
}

# Keeps, for each schedule, the groups that cover most ages with values, and of those the finest.
keep_finest_groups <- function(stack, job) {
  ages <- stack$ages
  used <- which(tabulate(stack$age, nrow(ages)) > 0L)
  used <- used[order(ages$lower[used])]
  if (!any(utils::head(cummax(group_ends(ages)[used]), -1L) > ages$lower[used][-1L])) {
    return(stack)
  }
  state <- 1L + has_value(stack)
  pattern <- schedule_patterns(stack, state)
  example <- match(seq_len(max(pattern)), pattern)
  entries <- which(stack$schedule %in% example)
  kept <- matrix(FALSE, nrow(ages), length(example))
  for (own in split(entries, stack$schedule[entries])) {
    age <- stack$age[own]
    best <- best_groups(ages[age, ], state[own] == 2L, job)
    kept[age[best], pattern[[stack$schedule[[own[[1]]]]]]] <- TRUE
  }
  keep <- kept[cbind(stack$age, pattern[stack$schedule])]
  left <- unique(stack$age[!keep & state == 2L])
  if (length(left) > 0L) {
    add_note(job, "Left out groups that overlap others: ", few(age_labels(ages[left, ])), ".")
  }
  # A bare age within a range is a single year, even if it is the last.
  ranges <- ages[is.finite(ages$upper - ages$lower), ]
  within <- vapply(ages$lower, function(x) any(x >= ranges$lower & x < ranges$upper), logical(1))
  stack$ages$upper[which(within)] <- group_ends(ages)[which(within)]
  stack$overlapped <- length(left) > 0L
  slice_stack(stack, keep)
}

# Schedules with the same ages, and values at the same ones, share a number.
schedule_patterns <- function(stack, state) {
  digits <- state * 3^((stack$age - 1L) %% 30L)
  word <- (stack$age - 1L) %/% 30L
  sorted <- order(stack$schedule)
  stack$schedule <- stack$schedule[sorted]
  sums <- lapply(unique(word), function(at) schedule_sums((digits * (word == at))[sorted], stack))
  group_ids(sums, nrow(stack$keys))
}

# The positions of the best groups that do not overlap, by weighted interval scheduling.
best_groups <- function(ages, valued, job) {
  lower <- pmax(ages$lower, 0)
  upper <- pmin(group_ends(ages), oldest_age + 1)
  span <- upper - lower
  if (job$kind == "asfr") {
    span <- pmax(0, pmin(upper, 50) - pmax(lower, 15))
    # A rate for all the ages of childbearing cannot stand in for a missing group.
    valued <- valued & span < 25
  }
  # Publishers sum rates by one or five years, and show 15-17 and 18-19 only for interest.
  fineness <- ifelse(job$kind != "asfr" | (upper - lower) %in% c(1, 5), 1, 0.3)
  fineness[(upper - lower) %in% job$width] <- 1000
  weight <- ifelse(valued, 1e6 * span + fineness, 1e-3 * (1 + (upper - lower) / 1000))
  by_end <- order(upper)
  before <- findInterval(lower[by_end], upper[by_end])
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
trim_missing_ends <- function(stack, job) {
  rates <- stack$values$asfr %||% stack$values$births
  if (!anyNA(rates) || "cohort" %in% names(stack$keys)) {
    return(stack)
  }
  ages <- stack$ages
  outside <- (!is.na(ages$upper) & (ages$upper <= 15 | ages$lower >= 50))[stack$age]
  young <- ages$lower[stack$age] < 15
  side <- 2L * stack$schedule - young
  trim <- outside & !side %in% side[outside & !is.na(rates)]
  if (any(trim)) {
    labels <- age_labels(stack$ages[unique(stack$age[trim]), ])
    add_note(job, "Left out ages ", few(labels), " where they have no rate.")
  }
  slice_stack(stack, !trim)
}

sort_stack <- function(stack) {
  rank <- rank(stack$ages$lower, ties.method = "first")
  place <- pair_codes(stack$schedule, rank[stack$age])
  if (is.unsorted(place)) slice_stack(stack, order(place, method = "radix")) else stack
}

# A database leaves out the rows that it has no value for. In its exports, which are known by their
# totals or overlapping groups, a gap is a missing value and spoils only its own schedule.
fill_gaps <- function(stack, job) {
  exported <- isTRUE(stack$overlapped) || !all(is.na(stack$stated$total))
  if (!exported || nrow(stack$keys) < 3L || !any(is.finite(stack$ages$upper - stack$ages$lower))) {
    return(stack)
  }
  ends <- group_ends(stack$ages)[utils::head(stack$age, -1L)]
  starts <- stack$ages$lower[stack$age[-1L]]
  gaps <- which(starts > ends & diff(stack$schedule) == 0L)
  holed <- unique(stack$schedule[gaps])
  if (length(gaps) == 0L || length(holed) == count_distinct(stack$schedule)) {
    return(stack)
  }
  fertilis_warn("age_gap", c(
    "{.file {job$name}} has a gap in its ages{for_keys(stack$keys, holed)}.",
    i = "The value is NA there, first at age {ends[[gaps[[1]]]]}."
  ))
  stack$age <- c(stack$age, nrow(stack$ages) + seq_along(gaps))
  stack$ages <- vctrs::vec_rbind(
    stack$ages, vctrs::data_frame(lower = ends[gaps], upper = starts[gaps], kind = "age")
  )
  stack$schedule <- c(stack$schedule, stack$schedule[gaps])
  stack$values <- lapply(stack$values, c, rep(NA_real_, length(gaps)))
  sort_stack(stack)
}
