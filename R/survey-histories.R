# From a survey's tables to one checked birth history for each woman.

# Returns `women`, with a row for each; her `interview`, `born` and `weight`; and her births, as
# BirthHistories in src/core/estimation/survey_rates.h holds them.
birth_histories <- function(given) {
  women <- survey_table(given$women, given, "women")
  dates <- c(
    interview = date_column(women, "interview", given$interview),
    born = date_column(women, "born", given$born)
  )
  births <- if (!is.null(given$births)) survey_table(given$births, given, "births")
  stacked <- stacking_key(women, given)
  if (!is.null(stacked)) {
    women$.survey <- women[[stacked]]
    births[[".survey"]] <- births[[stacked]]
  }
  linked <- if (is.null(given$births)) {
    births_in_women(women, given, dates)
  } else {
    births_in_table(women, births, given)
  }
  histories <- c(
    linked, lapply(dates, month_codes, table = linked$women),
    list(weight = sampling_weights(linked$women, given$weight))
  )
  histories <- keep_women(histories, usable_women(histories, dates))
  histories$born <- as.integer(histories$born)
  histories$interview <- as.integer(histories$interview)
  check_birth_dates(histories)
  with_sorted_births(histories)
}

# The key, if any, that tells stacked surveys apart. Its sign is that numbering starts afresh: a
# woman's id recurs, or a cluster lies in two strata, but never within one value of the key.
stacking_key <- function(women, given) {
  if (length(given$by) == 0L) {
    return(NULL)
  }
  count <- function(...) vctrs::vec_unique_count(women[unique(c(...))])
  id <- survey_columns(women, "id", given$id)
  cluster <- survey_columns(women, "cluster", given$cluster)
  stratum <- survey_columns(women, "stratum", given$stratum)
  ids_recur <- !is.null(id) && count(id) < nrow(women)
  clusters_recur <- !is.null(cluster) && count(cluster) < count(cluster, stratum)
  Find(x = named_columns(women, given$by, "by"), function(key) {
    (ids_recur && count(key, id) == nrow(women)) ||
      (clusters_recur && count(key, cluster) == count(key, cluster, stratum))
  })
}

# These two return `women`, the `row` of each in the user's table, and each birth's `mother` (a row
# of `women`) and `date`.
births_in_women <- function(women, given, date_columns) {
  columns <- children_columns(women, given$children, "women")
  dates <- lapply(columns, month_codes, table = women)
  mothers <- lapply(dates, function(date) which(!is.na(date)))
  linked <- list(
    women = women, row = seq_len(nrow(women)), mother = unlist(mothers),
    date = unlist(Map(`[`, dates, mothers))
  )
  if (length(columns) > 1L) {
    return(linked)
  }
  id <- with_survey(women, survey_columns(women, "id", given$id))
  if (length(id) > 0L) {
    woman <- as.vector(vctrs::vec_group_id(women[id]))
    linked$row <- which(!duplicated(woman))
    linked$women <- vctrs::vec_slice(women, linked$row)
    linked$mother <- woman[linked$mother]
    keys <- if (length(given$by) > 0L) named_columns(women, given$by, "by")
    for (name in c(date_columns, keys)) {
      check_one_for_each_woman(women, name, linked$row[woman], id)
    }
  }
  linked
}

check_one_for_each_woman <- function(women, name, first_row, id) {
  same <- vctrs::vec_equal(women[[name]], women[[name]][first_row], na_equal = TRUE)
  if (!all(same)) {
    fertilis_abort("duplicate", c(
      "{.field {name}} differs between rows of one woman{for_keys(women[id], which.min(same))}.",
      i = "Name all the columns that identify a woman with {.arg id}. Subgroups must be of women,
           not of births."
    ))
  }
}

births_in_table <- function(women, births, given) {
  id <- shared_id(women, births, given$id)
  mother <- mother_rows(women[own_spelling(women, id)], births[own_spelling(births, id)])
  known <- which(!is.na(mother))
  if (length(known) < length(mother)) {
    signal_lost_births(women, mother, id)
  }
  column <- children_columns(births, given$children, "births")
  if (length(column) > 1L) {
    fertilis_abort("columns", c(
      "{.arg births} must have a row for each birth, and so one column of dates, not
       {.field {column}}.",
      i = "Name one with {.arg children}, or join these columns to {.arg women}."
    ))
  }
  date <- month_codes(births, column, "births")
  list(women = women, row = seq_len(nrow(women)), mother = mother[known], date = date[known])
}

# Identifiers start afresh in each of several stacked surveys.
with_survey <- function(table, columns) {
  if (length(columns) > 0L) union(survey_columns(table, "survey"), columns)
}

shared_id <- function(women, births, chosen) {
  shared <- women[lower_case(names(women)) %in% lower_case(names(births))]
  if (!is.null(chosen)) {
    named_columns(women, chosen, "id")
    named_columns(births, chosen, "id", "births")
  }
  with_survey(shared, survey_columns(shared, "id", chosen)) %||% fertilis_abort("columns", c(
    "Nothing says which of the {.arg women} had each of the {.arg births}.",
    i = "Name the columns that identify a woman in both tables with {.arg id}."
  ))
}

# For each row of `births`, the row of `women` with the same identifiers.
mother_rows <- function(women, births) {
  names(births) <- names(women)
  for (name in names(women)) {
    both_numbers <- is.numeric(women[[name]]) && is.numeric(births[[name]])
    comparable <- function(id) {
      if (both_numbers) as.double(plain_values(id)) else trimws(label_text(id))
    }
    women[[name]] <- comparable(women[[name]])
    births[[name]] <- comparable(births[[name]])
  }
  if (vctrs::vec_duplicate_any(women)) {
    row <- which(vctrs::vec_duplicate_detect(women))[[1]]
    fertilis_abort("duplicate", c(
      "{.arg women} has more than one row{for_keys(women, row)}.",
      i = "Remove the repeated rows, or name all the columns that identify a woman with {.arg id}."
    ))
  }
  vctrs::vec_match(births, women)
}

signal_lost_births <- function(women, mother, id) {
  lost <- which(is.na(mother))
  problem <- "{with_commas(length(lost))} of the {with_commas(length(mother))} {.arg births}, from
              row {lost[[1]]}, {cli::qty(length(lost))}{?has/have} no mother in {.arg women} with
              the same {.field {id}}"
  if (length(lost) == length(mother)) {
    fertilis_abort("key", c(
      paste0(problem, "."),
      i = "Check that the files are from one survey, and that {.arg id} is coded alike in both."
    ))
  }
  ever_born <- children_ever_born(women)
  if (!is.null(ever_born) && all(tabulate(mother, nrow(women)) >= ever_born, na.rm = TRUE)) {
    fertilis_inform("lost_births", c(i = paste0(problem, ". They are left out.")))
  } else {
    fertilis_warn("lost_births", c(
      paste0(problem, ". They are left out."),
      i = "That is right if you left their mothers out. If not, the rates are too low."
    ))
  }
}

# What each woman said when asked how many children she has had, if the file has it.
children_ever_born <- function(women) {
  column <- survey_column(women, "ever_born")
  if (!is.null(column) && is.numeric(women[[column]])) {
    count <- survey_numbers(women, column)
    # Larger numbers are codes for no answer.
    replace(count, count > 40, NA)
  }
}

keep_women <- function(histories, kept) {
  if (all(kept)) {
    return(histories)
  }
  each_woman <- c("women", "row", "interview", "born", "weight")
  histories[each_woman] <- lapply(histories[each_woman], vctrs::vec_slice, kept)
  births <- kept[histories$mother]
  histories$mother <- cumsum(kept)[histories$mother[births]]
  histories$date <- histories$date[births]
  histories
}

# A birth that a woman reported, but that has no date, is taken to come before those that have one.
with_sorted_births <- function(histories) {
  dated <- which(!is.na(histories$date))
  mother <- histories$mother[dated]
  date <- as.integer(histories$date[dated])
  count <- nrow(histories$women)
  listed <- tabulate(histories$mother, count)
  ever_born <- children_ever_born(histories$women)
  reported <- pmax(listed, ever_born %||% 0L, na.rm = TRUE)
  sizes <- tabulate(mother, count)
  sorted <- order(mother, date)
  check_birth_counts(listed, ever_born, mother[sorted], date[sorted])
  c(histories[c("women", "interview", "born", "weight")], list(
    birth_offsets = c(0L, cumsum(sizes)),
    birth_dates = date[sorted],
    has_ever_born = !is.null(ever_born),
    unlisted_births = as.integer(reported - sizes)
  ))
}
