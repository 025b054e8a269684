# The labels along the axis of ages, read together. Each has a `kind`:
#   age      a group, with `lower` and `upper` as from parse_age_labels()
#   open     whatever lies above the other groups
#   total, tfr, unknown   what the file states for all ages, or for those of unknown age
#   skip     something else, such as a median or a month of infancy
#   blank, bad            no label, or one that looks like an age and is none

age_kinds <- c("open", "total", "tfr", "unknown", "skip")

footnote_marks <- rewrite_rules(
  "^[A-Z_0-9-]+: (?=.)|^[.\u2026'\\h]+(?=[0-9A-Za-z])|^=\"|\"$", "",
  "\\h*(?:\\\\[0-9]+|[*\u2020\u2021\u00b9\u00b2\u00b3\u2070-\u207e]+\\)?|[0-9]\\)(?<=\\h..))$", "",
  "^([0-9]{2}\\W[0-9]{2})[0-9]\\)$", "\\1",
  "-{2,}", "-",
  "(?<=.)\\h*[(\\[](?:[Nn]ote )?[0-9a-z]{1,2}[)\\]]$|(?<=[0-9a-z+])[\\h.\u2026]{3,}$", "",
  "(?<=[a-z+])\\h?[0-9](?:,[0-9])*$|(?<=[0-9]{2})(?:\\h[0-9]|\\h?[a-e])$", ""
)

# With `inside`, an age may be part of a longer label, such as the name of an indicator.
read_ages <- function(labels, inside = FALSE) {
  labels <- in_usual_style(labels)
  ages <- vctrs::new_data_frame(parse_age_labels(plain_age_numbers(labels)))
  # The last of the marks may be part of an age, as the 4 of "1 a 4" is.
  for (marks in list(utils::head(footnote_marks, -1L), footnote_marks)) {
    retry <- which(is.na(ages$lower) & matches(labels, "[0-9*]"))
    if (length(retry) > 0L) {
      ages[retry, ] <- parse_age_labels(english_ages(fold_text(rewrite(labels[retry], marks))))
    }
  }
  ages$kind <- rep("age", length(labels))
  rest <- which(is.na(ages$lower))
  if (length(rest) > 0L) {
    ages[rest, ] <- read_other_labels(labels[rest], inside, ages[-rest, ])
  }
  ages$kind[ages$lower %in% 0 & ages$upper %in% Inf] <- "total"
  mend_bounds(fit_among_ages(ages, labels), labels)
}

is_any_age <- function(labels) {
  foreign <- which(matches(labels, "[^ -~]"))
  labels[foreign] <- english_ages(lower_case(labels[foreign]))
  is_age_label(labels)
}

read_other_labels <- function(labels, inside, groups) {
  said <- describe_labels(labels, "age")
  text <- plain_words(labels)
  ages <- vctrs::new_data_frame(parse_age_labels(said$age))
  found <- !is.na(ages$lower)
  # A worded group such as "Working age, 15-64" repeats ages that the plain labels give.
  repeats <- !is.na(ages$upper) & matches(text, "^\\p{L}{3}") &
    pmax(ages$lower, 0) %in% pmax(groups$lower, 0)
  kind <- ifelse(matches(text, "[0-9]") & !repeats & !is_note(labels) & !inside, "bad", "skip")
  whole <- said$total | !is.na(said$measure) | !is.na(said$sex)
  kind[said$total & matches(text, "^", any_word("total"), ".*[0-9]")] <- "skip"
  kind[whole & !found & !nzchar(said$rest)] <- "total"
  kind[matches(text, "^(?:999|tot|tt|t)$|^(?:total|all ages)\\b")] <- "total"
  # A label in two languages may say its age twice.
  numbers <- function(text) strsplit(paste0(" ", text), "[^0-9]+")
  twice <- kind == "bad" & !whole & !nzchar(said$rest) & matches(text, "\\p{L}{2}") &
    as.logical(Map(setequal, numbers(text), numbers(said$age)))
  kind[found & (inside | twice)] <- "age"
  aged <- found & (inside | matches(text, "^[0-9]"))
  kind[matches(text, any_word("unknown")) & !aged] <- "unknown"
  kind[matches(text, any_word("open"))] <- "open"
  kind[matches(text, any_word("within_year")) & any(groups$lower <= 0)] <- "skip"
  kind[said$measure %in% "other" | (said$measure %in% "share" & !inside)] <- "skip"
  kind[said$measure %in% "tfr"] <- "tfr"
  kind[matches(labels, missing_pattern) | text == "inf"] <- "bad"
  kind[!nzchar(labels)] <- "blank"
  ages[kind != "age", ] <- NA_real_
  ages$kind <- kind
  ages
}

# A bare age is taken as one year here. What it stands for is settled once overlaps are gone.
group_ends <- function(ages) {
  ifelse(is.na(ages$upper), ages$lower + 1, ages$upper)
}

# Ages as a layout has them: a label that parse_age_labels() reads, one of `age_kinds`, or NA.
age_text <- function(ages) {
  text <- sprintf("%.0f-%.0f", ages$lower, ages$upper - 1)
  text[is.na(ages$upper)] <- sprintf("%.0f", ages$lower[is.na(ages$upper)])
  text <- sub("^-Inf-.*", "", sub("-Inf$", "+", text))
  text[!nzchar(text)] <- sprintf("under %.0f", ages$upper[!nzchar(text)])
  ifelse(ages$kind == "age", text, age_kinds[match(ages$kind, age_kinds)])
}

ages_from_text <- function(text) {
  ages <- vctrs::new_data_frame(parse_age_labels(text))
  ages$kind <- ifelse(is.na(ages$lower), age_kinds[match(text, age_kinds)], "age")
  ages
}

# How well the distinct `labels` of a column serve as ages: the share that are ages or totals, or 0
# where fewer than `least` are ages.
age_share <- function(labels, inside = FALSE, least = 2L) {
  labels <- labels[nzchar(labels)]
  if (length(labels) > 5000L || sum(matches(labels, "[0-9]")) < least) {
    return(0)
  }
  ages <- read_ages(labels, inside)
  if (length(unique(ages$lower[ages$kind == "age"])) < least) {
    return(0)
  }
  # Headings and other indicators share the column, so only labels with digits count against it.
  rivals <- ages$kind == "bad" & matches(labels, "^[^\\p{L}0-9]*[0-9]") & !is_year_label(labels)
  # The others only settle which of a code and its label is read.
  sum(ages$kind == "age") / sum(ages$kind == "age" | rivals) - 0.01 * mean(ages$kind == "bad")
}

is_age_run <- function(numbers) {
  numbers <- numbers[!is.na(numbers)]
  steps <- diff(numbers)
  length(numbers) >= 3L && all(numbers * 2 == round(numbers * 2) & numbers < 1000) &&
    mean(steps == 1 | steps == 5 | (steps == 4 & numbers[-1L] == 5)) >= 0.75
}

# The age of each column, from the lowest of its header cells that gives one.
header_ages <- function(spans) {
  ages <- read_ages(character(ncol(spans)))
  for (i in seq_len(nrow(spans))) {
    labels <- unique(spans[i, ])
    row <- read_header_ages(labels)[match(spans[i, ], labels), ]
    if (length(unique(row$lower[row$kind == "age"])) < 2L) {
      row$kind[row$kind != "tfr" & ages$kind != "blank"] <- "blank"
      row$kind[row$kind %in% c("age", "bad")] <- "skip"
    }
    take <- row$kind == "age" | (row$kind != "blank" & ages$kind != "age")
    ages[take, ] <- row[take, ]
  }
  ages
}

# "Male 0-4" holds an age where the same words come with other ages. "ISO3" holds none.
read_header_ages <- function(labels) {
  ages <- read_ages(labels)
  beside <- paste0("^\\p{L}|[\\s_]\\p{L}{2}|_\\p{L}$|", unspaced_script, "|\\W", year_pattern)
  worded <- which(ages$kind %in% c("bad", "skip") & matches(labels, beside))
  # Programs call their columns V1, V2 and so on.
  worded <- worded[!matches(labels[worded], "(?i)^(v|var|col|column|field|unnamed:) ?[0-9]+$")]
  if (any(matches(labels[worded], "[0-9]"))) {
    inside <- read_ages(labels[worded], TRUE)
    said <- describe_labels(labels[worded], "age")
    weight <- (inside$kind == "age") * ifelse(is.na(inside$upper), 1, 1.5)
    among <- stats::ave(weight, said$rest, FUN = sum) >= 3
    # Only the first of "Rate: 15-19", "20-24" and so on may have the words.
    among <- among | inside$upper %in% min(ages$lower, oldest_age, na.rm = TRUE)
    inside$kind[inside$kind == "skip" & said$total] <- "total"
    dated <- !is.na(said$year) & !matches(paste(said$age, said$rest), "[0-9]")
    found <- (among & inside$kind != "skip") | dated
    ages[worded[found], ] <- inside[found, ]
  }
  ages
}
