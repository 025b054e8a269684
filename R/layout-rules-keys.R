# The rules that say which labels of the rows tell one population from another, and report the rest.

rule_keys <- rule(
  "labels that tell schedules apart are keys",
  "town,note,age,people\n Aby,a,0-14,90\n Aby,,15+,410\n Bro,,0-14,70\n Bro,b,15+,350",
  function(layout, table) {
    sample <- if (has_typical_head(table, layout)) first_rows_of(table) else table
    rows <- read_rows(sample, layout)
    keys <- key_candidates(layout, table, rows)
    aged <- is_aged(rows)
    within <- function(x) if (isTRUE(aged)) x else x[aged]
    labels <- lapply(keys$source, function(source) within(key_cells(source, rows, layout)))
    open <- which(!keys$fixed)
    open <- Filter(function(at) any(nzchar(levels(drop_unused(labels[[at]])))), open)
    chosen <- open[choose_keys(
      labels[open], keys$spare[open], labels[keys$fixed], within(row_slots(rows)),
      within(rows$age)
    )]
    dropped <- keys$name[setdiff(open[!keys$spare[open]], chosen)]
    # A code for the sex would keep the sexes of one population apart.
    dimensions <- labels[keys$source %in% c("sex", "order")]
    chosen <- Filter(function(at) !any(vapply(dimensions, is_twin_of, NA, labels[[at]])), chosen)
    keys <- keys[c(chosen, which(keys$fixed)), ]
    keys$name <- make.unique(keys$name, "_")
    layout$keys <- stats::setNames(keys$source, keys$name)[order(keys$place)]
    at <- open_columns(layout)
    layout <- with_role(layout, at, ifelse(table$id[at] %in% keys$source, "key", "skip"))
    layout$columns$name <- keys$name[match(table$id, keys$source)]
    noted(layout, length(dropped) > 0L, "Left out ", few(dropped), ", as varying with age.")
  }
)

rule_other_rows <- rule(
  "rows that are no age, year or sex are left out",
  "age,people\n 0-14,90\n 15+,410\n Median age,38",
  function(layout, table) {
    for (at in role_at(layout, if (!isTRUE(layout$ages_inside)) "age", "year", "sex", "order")) {
      role <- layout$columns$role[[at]]
      said <- meanings_of(column_labels(table, at, table$valued), role, layout)
      headings <- layout$meanings$label[layout$meanings$role == "heading"]
      left <- setdiff(said$label[said$skip | said$age %in% "skip"], c(headings, "", NA))
      layout <- noted(layout, length(left) > 0L, "Left out the rows ", few(left), ".")
    }
    layout
  }
)

# Keys are chosen on the first rows of a long table, if those have every age several times and only
# ordinary columns are left to choose from.
typical_rows <- 20000L

first_rows_of <- function(table) {
  slice_rows(table, seq_len(min(length(table$row), typical_rows)))
}

has_typical_head <- function(table, layout) {
  age <- role_at(layout, "age")
  if (length(table$row) <= typical_rows || length(age) == 0L) {
    return(FALSE)
  }
  open <- open_columns(layout)
  ages <- as_cells(table$cells[[age]])
  all(
    layout$meanings$role %in% c("age", "year", "sex"), layout$meanings$rest %in% c(NA, ""),
    layout$columns$hint[open] %in% c(NA, "code", "country"), nzchar(table$names[open]), open < age,
    tabulate(ages[seq_len(typical_rows)], nlevels(ages)) > 2L
  )
}

# All that could be a key: its `name`, its `source` as key_cells() takes it, its `place` in the
# result, whether it is `fixed` as a key, and whether it is `spare`: a key only if rows cannot be
# told apart without it.
key_candidates <- function(layout, table, rows) {
  role <- layout$columns$role
  hint <- layout$columns$hint
  name <- column_key_names(layout, table)
  spare <- is_spare(layout, table)
  plain <- role %in% "key" | (is.na(role) & !table$empty & !hint %in% c("width", "age_end"))
  facts <- c("year", "sex", "order")
  worded <- role %in% c("measure", "unit")
  inside <- role %in% "age" & isTRUE(layout$ages_inside)
  measured <- worded | inside
  measured[measured] <- vapply(which(measured), function(at) {
    !all(is.na(meanings_of(column_labels(table, at), role[[at]], layout)$measure))
  }, logical(1))
  # Over rows that have names of their own, a heading only groups them.
  grouping <- (is.null(rows$age) && any(plain & !spare)) || nlevels(rows$sections$section) == 1L
  sections <- c("section", "part", "heading")
  rest <- paste(table$id, "rest")
  keys <- vctrs::vec_rbind(
    candidates(plain, name, table$id, spare, role %in% "key"),
    candidates(role %in% facts, sub("year_label", "period", paste0(role, "_label")), rest, TRUE),
    candidates(worded | inside, name, rest, role %in% "unit" | measured),
    candidates(worded, name, table$id, TRUE),
    candidates(sections %in% names(rows$sections), sections, sections, c(grouping, TRUE, TRUE))
  )
  # A key must not be taken for a measure, or for a dimension, by the next function.
  taken <- gsub("_", "", keys$name) %in% c(tolower(measure_columns), names(column_synonyms))
  keys$name[taken] <- paste0(keys$name[taken], "_label")
  keys <- vctrs::vec_rbind(
    keys, candidates(facts %in% names(rows$facts), facts, facts, FALSE, TRUE)
  )
  place <- match(keys$name, replace(key_name(table$names), hint %in% "country", "country"))
  place[keys$source %in% facts] <- match(intersect(keys$source, facts), role)
  keys$place <- first_given(place, ifelse(keys$name %in% c("id", "section", "part"), 0, Inf))
  keys
}

candidates <- function(among, name, source, spare, fixed = FALSE) {
  vctrs::data_frame(name = name, source = source, spare = spare, fixed = fixed)[among, ]
}

column_key_names <- function(layout, table) {
  hint <- layout$columns$hint
  name <- replace(key_name(table$names), hint %in% "country", "country")
  name[hint %in% "index" | (seq_along(name) == table$lead & name %in% c("", "x"))] <- "id"
  first_given(layout$columns$name, replace(name, !nzchar(name), "label"))
}

is_spare <- function(layout, table) {
  at <- seq_along(table$id)
  age <- role_at(layout, "age")
  unnamed <- !nzchar(table$names) | layout$columns$hint %in% "index"
  # In the package's own tables all that stands before the ages is a key.
  if (identical(table$names[age + 0:1], c("age", "width"))) {
    return(unnamed | at > age)
  }
  names_ages <- Filter(function(at) is_name_of_ages(table, at), open_columns(layout, unnamed))
  layout$columns$hint %in% "bookkeeping" | at %in% names_ages |
    (unnamed & (table$numeric | at > min(value_columns(layout))))
}

is_name_of_ages <- function(table, at) {
  labels <- setdiff(column_labels(table, at), "")
  length(labels) == 1L && named_role(labels) %in% "age"
}

# The positions of the `labels` that are keys. `fixed` are keys already; `slot` numbers the age and
# measure of each row, and `age` is its age alone, if it has one.
choose_keys <- function(labels, spare, fixed, slot, age) {
  varied <- vapply(labels, function(x) sum(tabulate(x, nlevels(x)) > 0L) > 1L, logical(1))
  ids <- function(chosen) group_ids(c(fixed, labels[chosen]), length(slot))
  distinct <- function(groups) count_distinct(pair_codes(groups, slot))
  chosen <- which(varied & !spare)
  groups <- ids(chosen)
  # Most files: every population has every age, once.
  if (as.double(max(groups)) * count_distinct(slot) != length(slot) ||
        distinct(groups) < length(slot)) {
    reach <- vapply(labels[varied], ages_reached, numeric(1), fixed, age)
    eligible <- which(varied)[reach > 0]
    # Of two that say the same, the code goes and the name stays.
    worded <- vapply(
      labels[eligible], function(x) !all(is_bare_number(levels(drop_unused(x)))), TRUE
    )
    chosen <- eligible <- eligible[order(!spare[eligible], reach[reach > 0], worded, -eligible)]
    most <- distinct(ids(chosen))
    for (at in eligible) {
      if (distinct(ids(setdiff(chosen, at))) == most) {
        chosen <- setdiff(chosen, at)
      }
    }
    others <- setdiff(which(varied & !spare), chosen)
    chosen <- c(chosen, others[vapply(labels[others], is_constant_in, logical(1), ids(chosen))])
  }
  sort(c(chosen, which(!varied & !spare)))
}

# Whether the factor `values` is the same throughout each group.
is_constant_in <- function(values, groups) {
  values <- as.integer(values)
  identical(replace(integer(max(groups)), groups, values)[groups], values)
}

# How many ages each value of a label has, on average; 0 if so few that it is a label of the age.
ages_reached <- function(label, fixed, age) {
  if (is.null(age)) {
    return(1)
  }
  reach <- function(columns) {
    groups <- group_ids(columns, length(age))
    count_distinct(pair_codes(groups, as.integer(age))) / max(groups)
  }
  ages <- reach(c(fixed, list(label)))
  if (ages <= 2 && ages < 0.6 * reach(fixed)) 0 else ages
}

is_twin_of <- function(dimension, label) {
  nlevels(drop_unused(label)) %in% 2:12 && is_constant_in(label, vctrs::vec_group_id(dimension))
}
