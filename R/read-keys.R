# Which labels of the rows tell one population from another.

# The number of each row's combination of `columns`, in order of first appearance.
group_ids <- function(columns, rows) {
  group_numbers(group_rows(frame_of(as.list(columns), rows)), rows)
}

# One number for each pair of positive integers.
pair_codes <- function(major, minor) {
  size <- max(minor)
  one <- if (as.double(max(major)) * size < .Machine$integer.max) 1L else 1
  (major - one) * size + minor
}

count_distinct <- function(codes) {
  if (!is.unsorted(codes, strictly = TRUE)) {
    return(length(codes))
  }
  if (max(codes) > 4 * length(codes)) vctrs::vec_unique_count(codes) else sum(tabulate(codes) > 0L)
}

# Whether the factor `values` is the same throughout each group.
is_constant_in <- function(values, groups) {
  values <- as.integer(values)
  seen <- integer(max(groups))
  seen[groups] <- values
  identical(seen[groups], values)
}

# The positions of the `labels` that are keys. `fixed` are keys already; `cell` numbers the age and
# measure of each row, and `age` its age alone, if it has one.
choose_keys <- function(labels, spare, fixed, cell, age) {
  rows <- length(cell)
  varied <- vapply(labels, function(x) sum(tabulate(x, nlevels(x)) > 0L) > 1L, logical(1))
  ids <- function(chosen) group_ids(c(fixed, labels[chosen]), rows)
  distinct <- function(groups) count_distinct(pair_codes(groups, cell))
  chosen <- which(varied & !spare)
  groups <- ids(chosen)
  # Most files: every population has every age, once.
  if (as.double(max(groups)) * count_distinct(cell) != rows || distinct(groups) < rows) {
    reach <- vapply(labels[varied], ages_reached, numeric(1), fixed, age)
    eligible <- which(varied)[reach > 0]
    # Of two that say the same, the code goes and the name stays.
    worded <- vapply(labels[eligible], function(x) !all(is_bare_number(levels(x))), logical(1))
    chosen <- eligible <- eligible[order(!spare[eligible], reach[reach > 0], worded, -eligible)]
    most <- distinct(ids(chosen))
    for (at in eligible) {
      if (distinct(ids(setdiff(chosen, at))) == most) {
        chosen <- setdiff(chosen, at)
      }
    }
    groups <- ids(chosen)
    others <- setdiff(which(varied & !spare), chosen)
    chosen <- c(chosen, others[vapply(labels[others], is_constant_in, logical(1), groups)])
  }
  sort(c(chosen, which(!varied & !spare)))
}

# How many ages each value of a label has, on average; 0 if so few that it is a label of the age.
ages_reached <- function(label, fixed, age) {
  if (is.null(age)) {
    return(1)
  }
  reach <- function(columns) {
    groups <- group_ids(columns, length(age))
    count_distinct(pair_codes(groups, age)) / max(groups)
  }
  ages <- reach(c(fixed, list(label)))
  if (ages <= 2 && ages < 0.6 * reach(fixed)) 0 else ages
}

# The key columns of every row, as a named list. `aged` marks the rows that are age groups.
row_keys <- function(table, aged, cell, job) {
  fixed <- table$facets[intersect(c("year", "sex", "order"), names(table$facets))]
  labels <- table$labels
  names(labels) <- safe_key_names(rlang::names2(labels))
  within <- function(columns) if (all(aged)) columns else lapply(columns, `[`, aged)
  cut <- within(list(cell = cell, age = table$row_age))
  chosen <- choose_keys(within(labels), table$spare, within(fixed), cut$cell, cut$age)
  # A code for the sex would keep the sexes of one population apart.
  twins <- vapply(labels[chosen], is_twin_of, logical(1), fixed$sex) |
    vapply(labels[chosen], is_twin_of, logical(1), fixed$order)
  chosen <- chosen[!twins]
  dropped <- setdiff(names(labels)[!table$spare], c(names(labels)[chosen], names(twins)))
  if (length(dropped) > 0L) {
    add_note(job, "Left out ", few(dropped), ", as varying within a schedule.")
  }
  keys <- c(labels[chosen], fixed)
  names(keys) <- make.unique(rlang::names2(keys), "_")
  place <- c(match(names(labels)[chosen], key_name(table$names)), match(names(fixed), table$role))
  place[names(keys) == "country"] <- match("country", table$role)
  place[is.na(place)] <- ifelse(names(keys) %in% c("id", "section", "part"), 0L, Inf)[is.na(place)]
  keys[order(place)]
}

is_twin_of <- function(label, dimension) {
  if (is.null(dimension) || nlevels(label) < 2L || nlevels(label) > 12L) {
    return(FALSE)
  }
  is_constant_in(label, vctrs::vec_group_id(dimension))
}

# A key must not be taken for a measure, or for a dimension, by the next function.
safe_key_names <- function(names) {
  taken <- gsub("_", "", names) %in% c(tolower(measure_columns), names(column_synonyms))
  replace(names, taken, paste0(names[taken], "_label"))
}

# Different places of one name, whose schedules follow one another, are numbered.
number_namesakes <- function(keys, cell, values, job) {
  named <- names(keys)[vapply(keys, function(key) is.factor(key) && nlevels(key) > 1L, logical(1))]
  groups <- group_ids(keys, length(cell))
  codes <- pair_codes(groups, cell)
  turn <- data.table::rowidv(list(codes))
  turns <- tapply(turn, groups, max)
  sizes <- tabulate(groups)
  complete <- all(sizes == turns * tabulate(groups[turn == 1L])) && all(sizes >= 5L * turns)
  copied <- all(vctrs::vec_equal(values, values[match(codes, codes)], na_equal = TRUE))
  if (length(named) != 1L || !complete || copied || all(turns > 1L)) {
    return(keys)
  }
  label <- as.character(keys[[named]])
  fertilis_warn("namesakes", c(
    "{.file {job$name}} has several schedules named {few(unique(label[turn > 1L]))}.",
    i = "They are kept apart, and numbered in the order of the file."
  ))
  keys[[named]] <- as_cells(ifelse(turn > 1L, paste0(label, " (", turn, ")"), label))
  keys
}

# Labels as the values of a key: numbers where they are all plain numbers, and otherwise text.
key_values <- function(key) {
  if (!is.factor(key)) {
    return(key)
  }
  key <- drop_unused(key)
  labels <- levels(key)
  missing <- labels %in% c("", "NA", ".")
  plain <- grepl("^-?(0|[1-9][0-9]{0,14})(\\.[0-9]+)?(e[-+][0-9]+)?$", labels)
  numbers <- suppressWarnings(as.double(labels))
  if (any(plain) && all(plain | missing) && !anyDuplicated(numbers)) {
    whole <- all(numbers == round(numbers) & abs(numbers) < .Machine$integer.max, na.rm = TRUE)
    return((if (whole) as.integer(numbers) else numbers)[key])
  }
  if (all(labels %in% c("TRUE", "FALSE"))) as.logical(labels)[key] else labels[key]
}
