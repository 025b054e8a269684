# The rules that say which labels of the rows tell one population from another, and report the rest.

key_rules <- list(
  "labels that tell schedules apart are keys" = rule(
    "town,note,age,people\n Aby,a,0-14,90\n Aby,,15+,410\n Bro,,0-14,70\n Bro,b,15+,350",
    function(layout, table) {
      rows <- read_rows(if (has_typical_head(table, layout)) first_rows_of(table) else table, layout)
      keys <- key_candidates(layout, table, rows)
      aged <- is_aged(rows)
      within <- function(x) if (isTRUE(aged)) x else x[aged]
      labels <- lapply(keys$source, function(source) within(key_cells(source, rows, layout)))
      filled <- vapply(labels, function(x) !is.factor(x) || any(nzchar(levels(drop_unused(x)))), TRUE)
      open <- which(!keys$fixed & filled)
      chosen <- open[choose_keys(labels[open], keys$spare[open], labels[keys$fixed],
                                 within(row_slots(rows)), within(rows$age))]
      # A code for the sex would keep the sexes of one population apart.
      twins <- Filter(function(at) {
        any(vapply(labels[keys$source %in% c("sex", "order")], is_twin_of, TRUE, labels[[at]]))
      }, chosen)
      dropped <- keys$name[setdiff(open[!keys$spare[open]], chosen)]
      keys <- keys[c(setdiff(chosen, twins), which(keys$fixed)), ]
      keys$name <- make.unique(keys$name, "_")
      layout$keys <- stats::setNames(keys$source, keys$name)[order(keys$place)]
      at <- open_columns(layout)
      layout <- with_role(layout, at, ifelse(table$id[at] %in% keys$source, "key", "skip"))
      layout$columns$name <- keys$name[match(table$id, keys$source)]
      noted(layout, length(dropped) > 0L, "Left out ", few(dropped), ", as varying within a schedule.")
    }
  ),
  "rows and columns that are no age are left out" = rule(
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
)

# Keys are chosen on the first rows of a long table, if those have every age several times and only
# ordinary columns are left to choose from.
typical_rows <- 20000L

first_rows_of <- function(table) {
  slice_rows(table, seq_len(min(length(table$row), typical_rows)))
}

has_typical_head <- function(table, layout) {
  columns <- layout$columns
  if (length(table$row) <= typical_rows || !all(layout$meanings$role %in% c("age", "year", "sex"))) {
    return(FALSE)
  }
  open <- open_columns(layout)
  ages <- table$cells[role_at(layout, "age")]
  head <- first_rows_of(table)$cells
  all(columns$hint[open] %in% c(NA, "code", "country"), nzchar(table$names[open]), open < age_position(layout, table)) &&
    !any(nzchar(layout$meanings$rest, TRUE), na.rm = TRUE) && length(ages) == 1L && is.factor(ages[[1]]) &&
    all(tabulate(head[[role_at(layout, "age")]], nlevels(ages[[1]])) > 2L)
}

# All that could be a key: its `name`, its `source` as key_cells() takes it, its `place` in the
# result, whether it is `fixed` as a key, and whether it is `spare`: a key only if rows cannot be
# told apart without it.
key_candidates <- function(layout, table, rows) {
  columns <- layout$columns
  at <- seq_len(nrow(columns))
  name <- key_name(table$names)
  name[columns$hint %in% "country"] <- "country"
  name[columns$hint %in% "index" | (at == table$lead & name %in% c("", "x"))] <- "id"
  name <- first_given(columns$name, replace(name, !nzchar(name), "label"))
  unnamed <- !nzchar(table$names) | columns$hint %in% "index"
  named_age <- vapply(at, function(i) unnamed[[i]] && is.na(columns$role[[i]]) && is_name_of_ages(table, i), TRUE)
  spare <- columns$hint %in% "bookkeeping" | named_age | (unnamed & (table$numeric | at > min(value_columns(layout))))
  age <- role_at(layout, "age")
  # In the package's own tables all that stands before the ages is a key.
  if (identical(table$names[age + 0:1], c("age", "width"))) {
    spare <- unnamed | at > age
  }
  candidate <- function(among, name, source, spare, fixed = FALSE, place = NA_real_) {
    vctrs::vec_slice(vctrs::data_frame(name = name, source = source, spare = spare, fixed = fixed, place = place), among)
  }
  role <- columns$role
  rest <- paste(table$id, "rest")
  measured <- !all(is.na(layout$meanings$measure[layout$meanings$role != "heading"]))
  sections <- c("section", "part", "heading")
  grouping <- length(age) == 0L && any(is.na(role) & !spare, role %in% "key")
  keys <- vctrs::vec_rbind(
    candidate(role %in% "key" | (is.na(role) & !table$empty & !columns$hint %in% c("width", "age_end")), name, table$id, spare, role %in% "key"),
    candidate(role %in% c("year", "sex", "order"), sub("year_label", "period", paste0(role, "_label")), rest, TRUE),
    candidate(role %in% c("measure", "unit") | (at %in% age & isTRUE(layout$ages_inside)), name, rest, role %in% "unit" | measured),
    candidate(role %in% c("measure", "unit"), name, table$id, TRUE),
    candidate(sections %in% names(rows$sections), sections, sections, c(grouping || nlevels(rows$sections$section) == 1L, TRUE, TRUE))
  )
  # A key must not be taken for a measure, or for a dimension, by the next function.
  taken <- gsub("_", "", keys$name) %in% c(tolower(measure_columns), names(column_synonyms))
  keys$name[taken] <- paste0(keys$name[taken], "_label")
  keys$place <- first_given(
    ifelse(keys$name == "country", match("country", columns$hint), match(keys$name, key_name(table$names))),
    ifelse(keys$name %in% c("id", "section", "part"), 0, Inf)
  )
  facts <- c("year", "sex", "order")
  vctrs::vec_rbind(keys, candidate(facts %in% names(rows$facts), facts, facts, FALSE, TRUE, first_given(match(facts, role), Inf)))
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
  if (as.double(max(groups)) * count_distinct(slot) != length(slot) || distinct(groups) < length(slot)) {
    reach <- vapply(labels[varied], ages_reached, numeric(1), fixed, age)
    eligible <- which(varied)[reach > 0]
    # Of two that say the same, the code goes and the name stays.
    worded <- vapply(labels[eligible], function(x) !all(is_bare_number(levels(drop_unused(x)))), TRUE)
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
