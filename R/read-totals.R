# Last stage: which schedules come back, and the checks against the totals that a file states.

keep_schedules <- function(stack, keep) {
  if (all(keep)) stack else slice_stack(stack, keep[stack$schedule])
}

keep_given <- function(stack, job) {
  for (name in intersect(c("year", "sex"), names(stack$keys))) {
    key <- stack$keys[[name]]
    keep <- key %in% (given_value(job, name) %||% key)
    if (!all(keep) && !any(keep[stack$schedule])) {
      abort_file(
        job, "argument", "has no values for the {.arg {name}} {.val {job[[name]]}}.",
        i = "It has {few(unique(key), 8L)}."
      )
    }
    stack <- keep_schedules(stack, keep)
  }
  period <- stack$keys[["period"]]
  if (!is.null(period) && all(period[stack$schedule] %in% c("", NA))) {
    stack$keys$period <- NULL
  }
  stack
}

# Fertility is that of women. Rows of zeros for men go, and so does the total that they dilute.
keep_mothers <- function(stack, job) {
  sex <- stack$keys[["sex"]]
  if (is.null(sex)) {
    return(stack)
  }
  bearing <- unique(sex[stack$schedule[which(stack$values[[1]] > 0)]])
  if ("female" %in% sex && identical(bearing, "total")) {
    abort_file(
      job, "columns", "has births only in its rows for both sexes, and none in those of women.",
      i = "Move them to the rows of women, or keep only the totals with {.arg rows}."
    )
  }
  if ("female" %in% sex && !"male" %in% bearing) {
    stack <- keep_schedules(stack, sex == "female")
    if (any(sex != "female")) {
      add_note(job, "Kept the rows of women only.")
    }
    sex <- "female"
  }
  if (length(unique(sex)) == 1L && sex[[1]] != "male") {
    stack$keys[["sex"]] <- NULL
  }
  stack
}

# Birth orders that add up once: no total beside them, and no "3+" beside 3 and "4+".
keep_orders <- function(stack, job) {
  order <- stack$keys[["order"]]
  if (is.null(order)) {
    return(stack)
  }
  if (identical(job$order, "total") || all(order == 0)) {
    if (!any(order == 0)) {
      abort_file(job, "columns", "has no total of all birth orders.", i = "Leave {.arg order} out.")
    }
    stack$keys[["order"]] <- NULL
    return(keep_schedules(stack, order == 0))
  }
  population <- group_ids(stack$keys[names(stack$keys) != "order"], length(order))
  filled <- tabulate(stack$schedule[has_value(stack)], length(order)) > 0L
  open <- stats::ave(ifelse(order %% 1 > 0 & filled, order, 0), population, FUN = max)
  open[open == 0] <- max(0, order[order %% 1 > 0])
  keep <- order > 0 & (open == 0 | order == open | (order %% 1 == 0 & order < floor(open)))
  if (any(order == 0)) {
    check_order_sums(stack, population, keep, job)
    add_note(job, "Left out the total of the birth orders (`order = \"total\"` reads it instead).")
  }
  stack$keys[["order"]] <- as.integer(order)
  keep_schedules(stack, keep)
}

check_order_sums <- function(stack, population, keep, job) {
  if (!any(c("asfr", "births") %in% names(stack$values)[[1]])) {
    return(invisible())
  }
  sums <- schedule_sums(stack$values[[1]], stack)
  total <- which(stack$keys[["order"]] == 0)
  ours <- rowsum(ifelse(keep, sums, 0), population)[population[total]]
  keys <- stack$keys[total, names(stack$keys) != "order", drop = FALSE]
  warn_totals(ours, sums[total], 0.02 * sums[total], "birth orders", keys, job)
}

warn_totals <- function(ours, stated, slack, parts, keys, job) {
  checked <- !is.na(ours) & !is.na(stated)
  off <- which(abs(ours - stated) > slack)
  if (length(off) > 0L) {
    shown <- vapply(signif(c(ours[[off[[1]]]], stated[[off[[1]]]]), 7L), with_commas, character(1))
    fertilis_warn("total", c(
      "In {.file {job$name}} the {parts} do not add up to the stated total{for_keys(keys, off)}.",
      i = "They give {shown[[1]]} where the file has {shown[[2]]}."
    ))
  } else if (any(checked)) {
    add_note(job, "The ", parts, " add up to the stated total", plural(sum(checked)), ".")
  }
}

check_population_totals <- function(stack, job) {
  stated <- stack$stated
  if (all(is.na(stated$total))) {
    return(invisible())
  }
  values <- stack$values$population
  sizes <- tabulate(stack$schedule, nrow(stated))
  ours <- replace(schedule_sums(values, stack) + stated$unknown, sizes == 0L, NA)
  # Each group may be rounded, to as much as the unit that all of them are multiples of.
  unit <- Find(function(unit) all(values %% unit == 0, na.rm = TRUE), c(1000, 100, 10, 5)) %||% 1
  warn_totals(
    ours, stated$total, 0.001 * stated$total + unit * sqrt(sizes), "ages", stack$keys, job
  )
}

# `rates` is the result, whose rows are the entries of `stack`.
check_stated_tfr <- function(rates, stack, job) {
  stated <- stack$stated
  if (all(is.na(stated$tfr) & is.na(stated$total)) || !"asfr" %in% names(rates)) {
    return(invisible())
  }
  ours <- schedule_sums(rates$asfr * rates$width, stack)
  ours[tabulate(stack$schedule, nrow(stated)) == 0L] <- NA
  tfr <- ifelse(stated$tfr > 20, stated$tfr / 1000, stated$tfr)
  # A total of rates is as often the general fertility rate, so it counts only if most agree.
  if (all(is.na(tfr)) && isTRUE(abs(stats::median(stated$total / ours, na.rm = TRUE) - 1) < 0.1)) {
    tfr <- stated$total
  }
  warn_totals(ours, tfr, 0.06 + 0.02 * tfr, "rates", stack$keys, job)
}

# `by` keeps some keys only. Counts of people are summed over the others, or taken from their total.
keep_keys <- function(stack, job) {
  if (is.null(job$by)) {
    return(stack)
  }
  keys <- stack$keys
  at <- match_name(job$by, names(keys))
  at[is.na(at)] <- match(column_role(job$by[is.na(at)]), names(keys))
  if (anyNA(at)) {
    abort_file(
      job, "columns", "has no key {few(job$by[is.na(at)])}.",
      i = "{.arg by} must name some of {few(names(keys), 20L)}."
    )
  }
  kept <- union(at, which(names(keys) %in% c("year", "sex", "order")))
  if (job$kind == "population") {
    stack <- sum_over_keys(stack, kept, job)
  }
  stack$keys <- stack$keys[kept]
  stack
}

sum_over_keys <- function(stack, kept, job) {
  keys <- stack$keys
  for (key in keys[setdiff(seq_along(keys), kept)]) {
    labels <- unique(key)
    total <- labels[grepl(paste0("^", total_words), plain_words(as.character(labels)), perl = TRUE)]
    stack <- keep_schedules(stack, length(total) != 1L | key %in% total)
  }
  group <- group_ids(keys[kept], nrow(keys))
  schedule <- match(group, group)[stack$schedule]
  entry <- vctrs::vec_group_id(pair_codes(schedule, stack$age))
  if (attr(entry, "n") < length(entry)) {
    add_note(job, "Summed over ", few(names(keys)[-kept]), ".")
  }
  sums <- as.vector(rowsum(stack$values$population, as.integer(entry)))
  stack$schedule <- schedule
  stack <- slice_stack(stack, !duplicated(entry))
  stack$values$population <- sums
  sort_stack(stack)
}

# Counts of births or deaths get the population at risk from another table, by keys and age.
add_exposure <- function(table, job) {
  counts <- intersect(c("births", "deaths"), names(table))
  if (is.null(job$exposure)) {
    if (length(counts) > 0L && !"exposure" %in% names(table)) {
      abort_measure(counts, job)
    }
    return(table)
  }
  if (length(counts) == 0L) {
    abort_file(
      job, "measure", "holds no counts for {.arg exposure} to divide.",
      i = "If its values are counts, say so with {.arg measure}."
    )
  }
  at_risk <- job$exposure
  at_risk <- if (is.character(at_risk)) read_population(at_risk) else as_population(at_risk)
  if (job$kind == "asfr" && "sex" %in% names(at_risk)) {
    at_risk <- at_risk[at_risk$sex == "female", names(at_risk) != "sex"]
  }
  table$exposure <- at_risk$population[match_exposure(table, plain_table(at_risk, "exposure"), job)]
  table
}

match_exposure <- function(table, at_risk, job) {
  keys <- intersect(key_names(at_risk, NULL), names(table))
  bounds <- lapply(parse_age_labels(levels(table$age)), `[`, table$age)
  # Births "under 20" are set against the women in the group that ends at 20.
  lower <- at_risk$age[match(bounds$upper, at_risk$age + at_risk$width)]
  lower <- ifelse(is.finite(bounds$lower), bounds$lower, lower)
  ours <- frame_of(c(lapply(table[keys], as.character), list(age = lower)), nrow(table))
  theirs <- frame_of(c(lapply(at_risk[keys], as.character), at_risk["age"]), nrow(at_risk))
  at <- vctrs::vec_match(ours, theirs)
  width <- bounds$upper - bounds$lower
  # An open group of mothers is set against the closed group at which it begins.
  exact <- is.finite(at_risk$width[at]) & (is.finite(width) | job$kind != "asfr")
  wrong <- which(is.na(at) | (exact & width != at_risk$width[at]))
  if (length(wrong) > 0L || vctrs::vec_duplicate_any(theirs)) {
    row <- c(wrong, 1L)[[1]]
    fertilis_abort("exposure", c(
      "{.arg exposure} has no single value for age {table$age[[row]]}{for_keys(table[keys], row)}.",
      i = "It needs the keys and the age groups of the counts; {.fn group_ages} regroups it."
    ))
  }
  at
}
