# What a result's columns say about it, for its charts, its summary and the reports.

# The keys of a result are its columns before `first`, the first that the function wrote.
keys_before <- function(x, first) {
  require_columns(x, first)
  names(x)[seq_len(match(first, names(x)) - 1L)]
}

# The keys of a result of any kind: the columns before its ages or its first measure.
result_keys <- function(x) {
  measures <- c(measure_columns, names(measure_labels), "a0", "a1", "level", "real")
  last <- min(match(measures, names(x)) - 1L, length(x), na.rm = TRUE)
  if (inherits(x, "fertilis_fit")) {
    last <- match("model", names(x), last)
  }
  names(x)[seq_len(last)]
}

# select() and joins can leave a key behind the measures. It goes first if rows repeat without it.
keys_first <- function(x) {
  table <- plain_table(x)
  known <- union(result_keys(x), intersect(names(x), c(label_columns, "draw")))
  behind <- setdiff(names(Filter(Negate(is.double), table)), c(known, measure_columns))
  if (length(behind) == 0L || !vctrs::vec_duplicate_any(table[known])) {
    behind <- character()
  }
  behind <- c(behind, setdiff(known, c(result_keys(x), measure_columns, "order", "prob")))
  kinds <- grep("^fertilis_", class(x), value = TRUE)
  vctrs::new_data_frame(table[union(behind, names(x))], n = nrow(x), class = kinds)
}

varies <- function(x, name) {
  !is.null(x[[name]]) && vctrs::vec_unique_count(x[[name]]) > 1L
}

# The first of `keys` that puts a population's rows in order of time, or NULL. Years that only
# differ between places, one each, make no series.
time_key <- function(x, keys) {
  dated <- keys[order(match(tolower(keys), c("year", "cohort", "period", "time")), na.last = NA)]
  if (length(dated) > 0L) {
    distinct <- group_rows(plain_table(x)[keys])$keys
    Find(function(key) {
      vctrs::vec_duplicate_any(distinct[keys != key]) && !is.null(time_values(distinct[[key]]))
    }, dated)
  }
}

# A period such as "2020-2025" counts from its start. NULL if the values are not years.
time_values <- function(values) {
  tryCatch(year_numbers(values, "x"), fertilis_error = function(error) NULL)
}

# A factor that names the population of each row, by the keys that vary.
series_labels <- function(x, keys) {
  groups <- group_rows(plain_table(x)[keys])
  distinct <- groups$keys
  varying <- vapply(keys, varies, logical(1), x = distinct)
  shown <- lapply(distinct[varying | !any(varying)], key_label)
  if (!is.null(shown[["order"]])) {
    shown$order <- paste("order", shown$order)
  }
  labels <- if (length(shown) > 0L) do.call(paste, c(unname(shown), sep = ", ")) else ""
  if (length(shown) > 1L && !all(nzchar(unlist(shown)))) {
    labels <- gsub("^(, )+|(, )+$|, (?=, )", "", labels, perl = TRUE)
  }
  # Two populations that read alike must not become one.
  labels <- make.unique(labels, " #")
  factor(labels, labels)[group_numbers(groups, nrow(x))]
}

key_label <- function(key) {
  text <- label_text(key)
  replace(text, is.na(text), "not stated")
}

# Pairs each row of the table of `series` with the rows of `observed` that have the same keys, and
# that differ only in the column `along`.
matching_rows <- function(series, observed, along) {
  require_columns(observed, along, "observed")
  shared <- intersect(names(series), names(observed))
  first <- match_shared(observed[shared], series)
  rows <- which(!is.na(first))
  if (vctrs::vec_duplicate_any(vctrs::vec_slice(observed[c(shared, along)], rows))) {
    fertilis_abort("key", c(
      "{.arg observed} has several populations where the result has one.",
      i = "Filter it, or give both tables the same keys."
    ))
  }
  by_first <- split(rows, factor(first[rows], seq_len(nrow(series))))
  matches <- unname(by_first[match_shared(series[shared], series)])
  list(series = rep(seq_len(nrow(series)), lengths(matches)), observed = unlist(matches))
}

flows_of_people <- c(
  "births", "deaths", "migration", "immigration", "emigration", "moves_in", "moves_out",
  "adjustment", "rate_effect", "women_effect"
)

# A table by age as one row for each population and year: the level and timing of fertility, the
# size and ages of a population, life expectancy, or the sums of flows. Any other comes back as is.
overall_measures <- function(x) {
  has <- function(...) any(c(...) %in% names(x))
  if (!has("age", "age_reached")) {
    return(x)
  }
  keys <- result_keys(x)
  if (has("asfr") && !has("childless")) {
    schedule_summary(x, by = keys)
  } else if (has("population")) {
    population_summary(x, by = setdiff(keys, "sex"))
  } else if (has("mx", "qx") && !has("order")) {
    life_expectancies(x, keys)
  } else if (has(flows_of_people) && !has("women", "exposure")) {
    summed_flows(x, setdiff(keys, "sex"))
  } else {
    x
  }
}

life_expectancies <- function(x, keys) {
  table <- if ("ex" %in% names(x)) x else life_table(x, by = keys)
  if (!any(table$age == 0)) {
    return(x)
  }
  at_birth <- plain_table(table)[table$age == 0, ]
  keys <- at_birth[result_keys(at_birth)]
  from_blocks(keys, row_blocks(keys, list(e0 = at_birth$ex)), "life_expectancy")
}

summed_flows <- function(x, keys) {
  table <- plain_table(x)
  groups <- group_rows(table[keys])
  group <- group_numbers(groups, nrow(table))
  sums <- lapply(table[intersect(names(table), flows_of_people)], function(flow) {
    as.vector(rowsum(as.double(flow), group))
  })
  from_blocks(groups$keys, row_blocks(groups$keys, sums), "flows")
}
