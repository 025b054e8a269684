# The ages of a long table as bounds, and the errors for ages that do not form a schedule.

# `lower` and exclusive `upper` bounds for each row; `upper` is empty where none is stated.
age_bounds <- function(table, keys, arg) {
  age <- .subset2(table, "age")
  age <- if (is_labelled(age)) labelled_ages(age) else plain_values(age)
  bounds <- if (is.numeric(age)) numeric_age_bounds(age) else label_age_bounds(age)
  if (anyNA(bounds$lower)) {
    row <- which(is.na(bounds$lower))[[1]]
    abort_age_label(as.vector(age[row]), for_keys(table[keys], row), arg)
  }
  if ("width" %in% names(table)) {
    bounds$upper <- upper_from_widths(bounds, table, keys, arg)
  }
  bounds
}

# Where only some ages have a label, such as 95 for "95 or more", the others are single years.
labelled_ages <- function(age) {
  labels <- names(attr(age, "labels", exact = TRUE))
  if (length(labels) > 0L) label_text(age) else plain_values(age)
}

numeric_age_bounds <- function(age) {
  lower <- if (is.integer(age) && !is.object(age)) age else as.double(age)
  seen <- if (is.integer(lower)) {
    list(min = min(lower, Inf, na.rm = TRUE), max = max(lower, 0L, na.rm = TRUE), whole = TRUE)
  } else {
    cpp_value_range(lower, TRUE)
  }
  if (seen$min < 0 || seen$max > oldest_age || !seen$whole) {
    lower[which(lower < 0 | lower > oldest_age | lower != round(lower))] <- NA
  }
  list(lower = lower, upper = numeric())
}

label_age_bounds <- function(age) {
  labels <- if (is.factor(age)) levels(age) else unique(as.character(age))
  index <- if (is.factor(age)) as.integer(age) else match(as.character(age), labels)
  lapply(parse_age_labels(labels), `[`, index)
}

upper_from_widths <- function(bounds, table, keys, arg) {
  width <- numeric_column(.subset2(table, "width"), "width", arg)
  upper <- bounds$lower + width
  seen <- cpp_value_range(width, TRUE)
  wrong <- integer()
  if (seen$min < 1 || !seen$whole || seen$max > oldest_age) {
    wrong <- which(width < 1 | width != round(width) | (width > oldest_age & width < Inf))
  }
  if (length(bounds$upper) > 0L) {
    wrong <- c(wrong, which(is.finite(bounds$upper - bounds$lower) & upper != bounds$upper))
    upper <- ifelse(is.na(bounds$upper), upper, bounds$upper)
  }
  if (length(wrong) > 0L) {
    row <- wrong[[1]]
    place <- paste0(" at age ", label_text(table$age[row]), for_keys(table[keys], row))
    fertilis_abort("ages", c(
      paste0("{.arg {arg}} has a {.field width} of ", width[[row]], "{place}."),
      i = "A width is whole years, or Inf for an open group, and agrees with the age's label."
    ))
  }
  upper
}

abort_age_label <- function(label, place, arg) {
  fertilis_abort("age_label", c(
    "{.arg {arg}} has an unknown age: {.val {label}}{place}.",
    i = "Ages are lower bounds in whole years, or labels such as {.val 15-19}, {.val under 20} or
         {.val 45+}.",
    i = if (is.numeric(label) && isTRUE(label %% 1 == 0.5)) {
      "If these are midpoints, subtract half the width of the group: 17.5 is the group from 15."
    } else {
      "Correct the label. Remove the row if it is a total; if it counts people of unknown age, share
       them among the ages first."
    }
  ))
}

# Five-year groups are also printed by their middle year (17, 22) or their last (19, 24).
warn_not_lower_bounds <- function(index, arg) {
  age <- index$age[seq_len(index$offsets[[2]])]
  if (age[[1]] %% 5 >= 2 && length(age) > 3L && all(diff(age) == 5)) {
    fertilis_warn("ages", c(
      "The ages {age[[1]]}, {age[[2]]} and so on of {.arg {arg}} were read as the lower bounds of
       their groups.",
      i = "If they stand for the groups from {age[[1]] %/% 5 * 5}, {age[[2]] %/% 5 * 5} and so on,
           give those ages. If they are lower bounds, add a column {.field width}."
    ))
  }
}

# `index` is from cpp_index_blocks(), with the faults of src/core/numeric/age_groups.h.
abort_age_fault <- function(index, table, keys, arg) {
  at <- index$at
  age <- label_text(table$age[index$rows[c(max(at - 1L, 1L), at)]])
  place <- for_keys(keys, block_of(index, at))
  spare <- setdiff(names(table), c(names(keys), measure_columns, unlist(own_measures)))
  switch(index$fault,
    fertilis_abort("duplicate_age", c(
      "{.arg {arg}} has a duplicate age: {age[[2]]} appears more than once{place}.",
      i = if (length(spare) > 0L) "Add what tells the rows apart to {.arg by}: {.field {spare}}.",
      i = if (length(spare) == 0L) {
        "Remove a row that is a copy. If the rows differ, add a column that tells them apart, or add
         up their counts."
      }
    )),
    fertilis_abort("age_gap", c(
      "{.arg {arg}} has a gap in its ages: nothing covers age {index$width[[at - 1L]]}, between
       {age[[1]]} and {age[[2]]}{place}.",
      i = "Add the missing age, with NA if its value is unknown and 0 if there was nobody.",
      i = "If the group before it really is that wide, say so in a column {.field width}.",
      i = if (length(keys) > 0L) "The keys are {.field {names(keys)}}; {.arg by} chooses others."
    )),
    fertilis_abort("age_overlap", c(
      "{.arg {arg}} has age groups that overlap: {age[[1]]} and {age[[2]]}{place}.",
      i = "Keep one set of groups, in which each ends where the next begins."
    )),
    fertilis_abort("ages", c(
      "{.arg {arg}} has too few ages to tell how wide the group at {age[[2]]} is{place}.",
      i = "Give all the ages, or a column {.field width}.",
      i = if (length(keys) > 0L) {
        "The keys are {.field {names(keys)}}. If one varies with age, leave it out with {.arg by}."
      }
    ))
  )
}

# Blocks with this many ages on average are whole schedules, not pieces of one.
fewest_whole_ages <- 3L

# A measure that the package does not know is taken for a key, and would cut each schedule into
# pieces that look like populations. Such a key is not needed to tell the rows of one age apart.
check_keys_hold_over_ages <- function(keys, blocks, age, arg) {
  fewest_pieces <- 3L
  if (blocks < fewest_pieces || length(age) / blocks >= fewest_whole_ages) {
    return(invisible())
  }
  kept <- names(keys)
  values <- vapply(keys, vctrs::vec_unique_count, integer(1))
  for (name in setdiff(kept[order(-values)], c("year", "sex", "order"))) {
    rest <- vctrs::data_frame(keys = keys[setdiff(kept, name)], age = age)
    if (values[[name]] > 1L && !vctrs::vec_duplicate_any(rest)) {
      kept <- setdiff(kept, name)
    }
  }
  wholes <- vctrs::vec_unique_count(keys[kept])
  if (blocks >= fewest_pieces * wholes) {
    splits <- function(name) vctrs::vec_unique_count(keys[c(kept, name)]) > wholes
    varying <- Filter(splits, setdiff(names(keys), kept))
    keys <- setdiff(names(keys), varying)
    by <- paste("by =", if (length(keys) > 0L) deparse1(keys) else "character()")
    fertilis_abort("ages", c(
      "{.field {varying}} of {.arg {arg}} {cli::qty(varying)}var{?ies/y} with age, so as
       {?a key/keys} {?it/they} would leave each population too few ages.",
      i = "Remove {cli::qty(varying)}{?it/them}, or name the keys: {.code {by}}."
    ))
  }
}

# The hint for keys that only cut the ages into bands, such as a column that marks the young ones.
# NULL where there are none.
splitting_hint <- function(blocks) {
  keys <- blocks$keys
  first <- block_first_ages(blocks)
  if (min(first) == max(first)) {
    return(NULL)
  }
  # Without such a key, no population would have any age twice.
  splits <- function(name) {
    rest <- vctrs::vec_group_id(keys[names(keys) != name])
    cells <- vctrs::data_frame(rest = rep(rest, block_sizes(blocks)), age = blocks$columns$age)
    attr(rest, "n") < nrow(keys) && !vctrs::vec_duplicate_any(cells)
  }
  found <- Filter(splits, setdiff(names(keys), c("year", "cohort", "sex", "order")))
  if (length(found) > 0L) {
    name <- gsub("([{}])", "\\1\\1", found[[length(found)]])
    paste0("{.field ", name, "} changes with age. If it does not tell populations apart, remove it,
            or leave it out with {.arg by}.")
  }
}

warn_split_by_keys <- function(blocks, arg) {
  hint <- splitting_hint(blocks)
  if (!is.null(hint)) {
    fertilis_warn("ages", c("The keys of {.arg {arg}} split it into bands of age.", i = hint))
  }
}
