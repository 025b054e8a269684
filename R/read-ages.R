# The labels along the axis of ages, read together. Each has a `kind`:
#   age      a group, with `lower` and `upper` as from parse_age_labels()
#   open     whatever lies above the other groups
#   total, tfr, unknown   what the file states for all ages, or for those of unknown age
#   aside    something else, such as a median or a month of infancy
#   blank, bad            no label, or one that looks like an age and is none

footnote_marks <- rewrite_rules(
  "^[A-Z_0-9-]+: (?=.)|^[.\u2026'\\h]+(?=[0-9A-Za-z])|^=\"|\"$", "",
  "\\h*(?:\\\\[0-9]+|[*\u2020\u2021\u00b9\u00b2\u00b3\u2070-\u2079]+|[0-9]\\)(?<=\\h..))$", "",
  "(?<=.)\\h*[(\\[](?:[Nn]ote )?[0-9a-z]{1,2}[)\\]]$", "",
  "(?<=[a-z+])\\h?[0-9](?:,[0-9])*$|(?<=[0-9]{2})(?:\\h[0-9]|\\h?[a-e])$", ""
)

read_ages <- function(labels, inside = FALSE) {
  bounds <- parse_age_labels(undo_serial_dates(plain_age_numbers(labels)))
  retry <- which(is.na(bounds$lower))
  again <- parse_age_labels(rewrite(labels[retry], footnote_marks))
  ages <- vctrs::new_data_frame(bounds)
  ages[retry, ] <- again
  ages$kind <- rep("age", length(labels))
  rest <- which(is.na(ages$lower))
  if (length(rest) > 0L) {
    ages[rest, ] <- read_other_labels(labels[rest], inside, ages[-rest, ])
  }
  ages$kind[ages$lower %in% 0 & ages$upper %in% Inf] <- "total"
  mend_bounds(ages, labels)
}

# Ages that were saved as 15.00 or 1.5e1, and midpoints such as 17.5.
plain_age_numbers <- function(labels) {
  middle <- suppressWarnings(as.double(sub(",", ".", labels, fixed = TRUE)))
  at <- which(is_bare_number(labels) & !is.na(middle))
  round <- at[middle[at] == round(middle[at]) & !startsWith(labels[at], "-") &
                !is_ambiguous_number(labels[at])]
  labels[round] <- sprintf("%.0f", middle[round])
  if (length(at) > 2L && isTRUE(all(middle[at] %% 5 == 2.5))) {
    labels[at] <- paste0(middle[at] - 2.5, "-", middle[at] + 1.5)
  }
  labels
}

# With `inside`, an age may be part of a longer label, such as the name of an indicator.
read_other_labels <- function(labels, inside, groups) {
  said <- describe_labels(labels, "age")
  text <- plain_words(labels)
  has <- function(pattern) grepl(pattern, text, perl = TRUE)
  ages <- vctrs::new_data_frame(parse_age_labels(said$age))
  found <- !is.na(ages$lower)
  # A worded group such as "Working age, 15-64" repeats ages that the plain labels give.
  repeats <- !is.na(ages$upper) & has("^[a-z]{3}") & pmax(ages$lower, 0) %in% pmax(groups$lower, 0)
  kind <- ifelse(has("[0-9]") & !repeats & !is_note(labels) & !inside, "bad", "aside")
  whole <- said$total | !is.na(said$measure) | !is.na(said$sex)
  kind[whole & !found & !nzchar(said$rest)] <- "total"
  kind[has("^(?:999|tot|tt|t)$|^(?:total|all ages)\\b")] <- "total"
  kind[found & inside] <- "age"
  kind[has(unknown_words) & !found] <- "unknown"
  kind[has("^y open$|^open ended|^offene alter|age ouverte$")] <- "open"
  infant <- any_word(
    "months?", "weeks?", "days?", "mes(?:es|i)?", "mois", "monate?", "dias?", "jours?"
  )
  kind[has(infant) & any(groups$lower <= 0)] <- "aside"
  kind[said$measure %in% "other" | (said$measure %in% "share" & !inside)] <- "aside"
  kind[said$measure %in% "tfr"] <- "tfr"
  kind[grepl(missing_pattern, labels, perl = TRUE) | has("^inf$")] <- "bad"
  kind[!nzchar(labels)] <- "blank"
  ages[kind != "age", ] <- NA_real_
  ages$kind <- kind
  ages
}

# Bounds that only the neighbours settle.
mend_bounds <- function(ages, labels) {
  # In 15-20, 20-25 the second number is where the next group begins.
  ranges <- which(is.finite(ages$lower) & is.finite(ages$upper) & ages$upper - ages$lower > 1)
  starts <- ages$lower[c(ranges, which(ages$upper == Inf))]
  shared <- (ages$upper[ranges] - 1) %in% starts
  if (sum(shared) > 1L && mean(shared) > 0.6 && mean(ages$upper[ranges] %in% starts) < 0.9 ||
        length(ranges) > 2L && mean(shared) > 0.9) {
    ages$upper[ranges] <- ages$upper[ranges] - 1
  }
  # "15-" after the younger groups is open above.
  oldest <- max(ages$lower, -Inf, na.rm = TRUE)
  trailing <- which(ages$lower == -Inf & endsWith(labels, "-") & ages$upper > oldest & oldest > 0)
  ages[trailing, c("lower", "upper")] <- list(ages$upper[trailing] - 1, rep(Inf, length(trailing)))
  # "Over 85" follows 80-84 as often as it follows 85.
  over <- which(ages$upper == Inf & grepl("^(>[^=]|over|above|m\\S+ (than|de))", tolower(labels)))
  closed <- ifelse(is.na(ages$upper), ages$lower + 1, ages$upper)
  end <- max(0, closed[is.finite(closed)])
  ages$lower[over[abs(ages$lower[over] - end) == 1]] <- end
  ages
}

# The labels that parse_age_labels() reads back as these bounds.
age_labels <- function(ages) {
  label <- paste0(ages$lower, "-", ages$upper - 1)
  label[is.na(ages$upper)] <- ages$lower[is.na(ages$upper)]
  open <- which(ages$upper == Inf)
  label[open] <- paste0(ages$lower[open], "+")
  open <- which(ages$lower == -Inf)
  label[open] <- paste("under", ages$upper[open])
  label
}

# Bare ages with the widths that another column gives. Publishers mark an open group with a width
# of -1 or 99, one that is open below with -99, or let the last group run to a round age.
apply_widths <- function(ages, width, exact, job) {
  bare <- is.na(ages$upper) & ages$kind == "age" & !is.na(width)
  last <- ages$lower == max(-Inf, ages$lower, na.rm = TRUE)
  upper <- ages$lower + width
  if (!exact) {
    upper[which(width < 0 | width >= 99 | (last & width > 5 & job$kind != "asfr"))] <- Inf
    below <- which(bare & width == -99)
    upper[below] <- ages$lower[below] + 1
    ages$lower[below] <- -Inf
  }
  wrong <- which(bare & (upper <= ages$lower | upper != round(upper)))
  if (length(wrong) > 0L) {
    abort_file(
      job, "ages", "has a width of {width[[wrong[[1]]]]} at age {ages$lower[[wrong[[1]]]]}.",
      i = "A width is whole years, or Inf for an open group."
    )
  }
  ages$upper[bare] <- upper[bare]
  ages
}

# How well the distinct `labels` of a column serve as ages: the share that are ages or totals, or 0
# where fewer than `least` are ages.
age_share <- function(labels, inside = FALSE, least = 2L) {
  labels <- labels[nzchar(labels)]
  if (length(labels) > 5000L || sum(grepl("[0-9]", labels)) < least) {
    return(0)
  }
  ages <- read_ages(labels, inside)
  if (length(unique(ages$lower[ages$kind == "age"])) < least) {
    return(0)
  }
  # Headings and other indicators share the column, so only labels with digits count against it.
  rivals <- ages$kind == "bad" & grepl("^\\W*[0-9]", labels) & !is_year_label(labels)
  # The others only settle which of a code and its label is read.
  sum(ages$kind == "age") / sum(ages$kind == "age" | rivals) - 0.01 * mean(ages$kind == "bad")
}

# Unknown words, just where the infants or the open group are lacking, may name that group. `at`
# gives the `ages` and their `labels` in the order of the file, and `aside` marks the unknown.
check_end_labels <- function(ages, labels, at, aside, job) {
  youngest <- (ages$lower %in% min(ages$lower, na.rm = TRUE))[at]
  oldest <- (ages$lower %in% max(ages$lower, na.rm = TRUE))[at]
  heads <- c(youngest[-1L], FALSE)
  first <- heads & min(ages$lower, na.rm = TRUE) %in% c(1, 5)
  last <- c(FALSE, utils::head(oldest, -1L)) & !heads & !any(ages$upper %in% Inf & ages$lower > 0)
  labels <- unique(labels[at[aside & (first | last)]])
  labels <- labels[is.na(describe_labels(labels)$measure) & !is_note(labels)]
  if (length(labels) > 0L && job$kind != "asfr" && !"open" %in% ages$kind) {
    fertilis_warn("age_label", c(
      "{.file {job$name}} has values for {few(labels)}, which is no known age and was left out.",
      i = "If it is an age group, give it a label such as {.val 0} or {.val 100+}."
    ))
  }
}
