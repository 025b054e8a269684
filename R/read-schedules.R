# Applying, sixth step: which schedules come back, and the checks against the file's own totals.

keep_schedules <- function(stack, keep) {
  if (all(keep)) stack else slice_stack(stack, keep[stack$schedule])
}

# Labels as the values of a key: numbers where they are all plain numbers, and otherwise text.
key_values <- function(key) {
  if (!is.factor(key)) {
    return(key)
  }
  key <- drop_unused(key)
  labels <- levels(key)
  plain <- matches(labels, "^-?(0|[1-9][0-9]{0,14})(\\.[0-9]+)?(e[-+][0-9]+)?$")
  numbers <- as_number(labels)
  if (any(plain) && all(plain | labels %in% c("", "NA", ".")) && !anyDuplicated(numbers)) {
    whole <- all(numbers == round(numbers) & abs(numbers) < .Machine$integer.max, na.rm = TRUE)
    return((if (whole) as.integer(numbers) else numbers)[key])
  }
  if (all(labels %in% c("TRUE", "FALSE"))) as.logical(labels)[key] else labels[key]
}

keep_year_and_sex <- function(stack, layout) {
  for (name in intersect(c("year", "sex"), intersect(names(stack$keys), names(layout)))) {
    key <- stack$keys[[name]]
    stack <- keep_schedules(stack, key %in% layout[[name]])
    if (length(stack$age) == 0L) {
      refuse(
        layout, "argument", "has no values for the {.arg {name}} {.val {layout[[name]]}}.",
        i = "It has {few(unique(key), 8L)}."
      )
    }
  }
  if ("period" %in% names(stack$keys) && all(stack$keys$period[stack$schedule] %in% c("", NA))) {
    stack$keys$period <- NULL
  }
  stack
}

# Fertility is that of women. Rows of zeros for men go, and so does the total that they dilute.
keep_mothers <- function(stack, layout) {
  sex <- stack$keys[["sex"]]
  if (is.null(sex)) {
    return(stack)
  }
  bearing <- unique(sex[stack$schedule[which(stack$values[[1]] > 0)]])
  if ("female" %in% sex && identical(bearing, "total")) {
    refuse(
      layout, "columns", "has births only in its rows for both sexes, and none in those of women.",
      i = "Move them to the rows of women, or keep only the totals with {.arg range}."
    )
  }
  if ("female" %in% sex && !"male" %in% bearing) {
    stack <- keep_schedules(stack, sex == "female")
    stack <- noted(stack, any(sex != "female"), "Kept the rows of women only.")
    sex <- "female"
  }
  if (length(unique(sex)) == 1L && sex[[1]] != "male") {
    stack$keys[["sex"]] <- NULL
  }
  stack
}

# Birth orders that add up once: no total beside them, and no "3+" beside 3 and "4+".
keep_orders <- function(stack, layout) {
  labels <- stack$keys[["order"]]
  if (is.null(labels)) {
    return(stack)
  }
  total <- labels %in% c("total", NA)
  others <- stack$keys[names(stack$keys) != "order"]
  if (identical(layout$order, "total") || all(total)) {
    if (!any(total)) {
      refuse(layout, "columns", "has no total of all birth orders.", i = "Leave {.arg order} out.")
    }
    stack$keys <- others
    return(keep_schedules(stack, total))
  }
  order <- first_given(as_number(sub("+", ".5", labels, fixed = TRUE)), 0)
  population <- group_ids(others, length(order))
  filled <- tabulate(stack$schedule[has_value(stack)], length(order)) > 0L
  open <- stats::ave(ifelse(order %% 1 > 0 & filled, order, 0), population, FUN = max)
  open[open == 0] <- max(0, order[order %% 1 > 0])
  keep <- !total & (open == 0 | order == open | (order %% 1 == 0 & order < floor(open)))
  if (any(total) && names(stack$values)[[1]] %in% c("asfr", "births")) {
    sums <- schedule_sums(stack$values[[1]], stack)
    ours <- rowsum(ifelse(keep, sums, 0), population)[population[total]]
    sums <- list(ours = ours, stated = sums[total], slack = 0.02 * sums[total])
    stack <- check_sums(stack, sums, "birth orders", others[total, , drop = FALSE], layout)
  }
  stack$keys[["order"]] <- as.integer(order)
  noted(
    keep_schedules(stack, keep), any(total),
    "Left out the total of the birth orders (`order = \"total\"` reads it instead)."
  )
}

# What the ages of each schedule add up to (`ours`), what the file has `stated`, and the `slack`
# that rounding allows. NULL if the file states nothing.
stated_sums <- function(stack) {
  stated <- stack$stated
  values <- stack$values[[1]]
  if (all(is.na(stated$total) & is.na(stated$tfr))) {
    return(NULL)
  }
  if (names(stack$values)[[1]] == "asfr") {
    return(stated_tfr(stack))
  }
  if (names(stack$values)[[1]] %in% count_measures) {
    # Each group may be rounded, to as much as the unit that all of them are multiples of.
    unit <- Find(function(unit) all(values %% unit == 0, na.rm = TRUE), c(1000, 100, 10, 5)) %||% 1
    list(
      ours = schedule_sums(values, stack) + stated$unknown, stated = stated$total,
      slack = 0.001 * abs(stated$total) + unit * sqrt(tabulate(stack$schedule, nrow(stated)))
    )
  }
}

stated_tfr <- function(stack) {
  rates <- stack$values$asfr
  bounds <- entry_bounds(stack, TRUE)
  unit <- if (length(stack$per) == 0L && largest(rates) > 1) 1000 else 1
  ours <- schedule_sums(rates * (bounds$upper - bounds$lower), stack) / unit
  tfr <- stack$stated$tfr
  # A total of rates is as often the general fertility rate, so it counts only if most agree.
  totals <- stack$stated$total
  if (all(is.na(tfr)) && isTRUE(abs(stats::median(totals / ours, na.rm = TRUE) - 1) < 0.1)) {
    tfr <- totals
  }
  # A TFR may be per woman, or per 100, 1,000 or 10,000 women.
  tfr <- tfr / c(1, 100, 1000, 1e4)[findInterval(stats::median(tfr, TRUE), c(20, 600, 1e4)) + 1L]
  list(ours = ours, stated = tfr, slack = 0.06 + 0.02 * tfr)
}

check_sums <- function(stack, sums, parts, keys, layout) {
  met <- abs(sums$ours - sums$stated) <= sums$slack
  off <- which(!met)
  if (length(off) > 0L) {
    shown <- lapply(signif(c(sums$ours[[off[[1]]]], sums$stated[[off[[1]]]]), 7L), with_commas)
    fertilis_warn("total", c(
      "In {.file {layout$file}} the {parts} do not add up to the stated
       total{for_keys(keys, off)}.",
      i = "They give {shown[[1]]} where the file has {shown[[2]]}."
    ))
  }
  noted(stack, length(off) == 0L && any(met, na.rm = TRUE), "The ", parts, " add up as stated.")
}

# `by` keeps some keys only. Counts are summed over the others, or taken from their total.
keep_keys <- function(stack, layout) {
  by <- layout$by
  if (is.null(by)) {
    return(stack)
  }
  keys <- stack$keys
  at <- first_given(match_name(by, names(keys)), match(named_role(by), names(keys)))
  if (anyNA(at)) {
    refuse(
      layout, "columns", "has no key {few(by[is.na(at)])}.",
      i = "{.arg by} must name some of {few(names(keys), 20L)}."
    )
  }
  kept <- union(at, which(names(keys) %in% c("year", "sex", "order")))
  stack$left_out <- names(keys)[setdiff(seq_along(keys), kept)]
  if (all(names(stack$values) %in% count_measures)) {
    stack <- sum_over_keys(stack, kept)
  }
  stack$keys <- stack$keys[kept]
  stack
}

# Whether each row of `keys` counts once in a sum over them all: a total stands for its parts.
counts_once <- function(keys) {
  Reduce(`&`, lapply(keys, function(key) {
    labels <- unique(key)
    total <- labels[matches(plain_words(labels), "^", any_word("total"))]
    length(total) != 1L | key %in% total
  }), rep(TRUE, nrow(keys)))
}

sum_over_keys <- function(stack, kept) {
  stack <- keep_schedules(stack, counts_once(stack$keys[stack$left_out]))
  group <- group_ids(stack$keys[kept], nrow(stack$keys))
  within_year <- has_word(stack$left_out, "within_year") | stack$left_out == "period"
  moments <- group_ids(stack$keys[stack$left_out[within_year]], nrow(stack$keys))[stack$schedule]
  stack$schedule <- match(group, group)[stack$schedule]
  entry <- as.integer(vctrs::vec_group_id(pair_codes(stack$schedule, stack$age)))
  sums <- lapply(stack$values, function(values) as.vector(rowsum(values, entry)))
  if (!is.null(sums$exposure)) {
    # The months of a year have the same people at risk.
    sums$exposure <- sums$exposure / tabulate(entry[!duplicated(pair_codes(entry, moments))])
  }
  stack <- slice_stack(stack, !duplicated(entry))
  stack$values <- sums
  noted(sort_stack(stack), max(entry) < length(entry), "Summed over ", few(stack$left_out), ".")
}
