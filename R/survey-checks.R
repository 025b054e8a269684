# The mistakes with birth histories that give a plausible wrong rate.

# Real files have a few impossible dates. More than this share means that a column is misread.
most_impossible_dates <- 0.02

# With fewer women than this, nothing can be told from who is missing.
fewest_to_judge <- 30L

youngest_mother <- 10L

# Second twins are under 3% of births everywhere.
most_twins <- 0.15

# Stops if many of the `total` have a `problem`, and otherwise warns with its `consequence`. Both
# are cli templates.
signal_impossible_dates <- function(count, total, problem, consequence, envir = parent.frame()) {
  if (count > most_impossible_dates * total) {
    fertilis_abort("date", envir = envir, c(
      problem,
      i = "Correct these dates, or check that the right columns are used and that all hold dates or
           century-month codes, not years or ages."
    ))
  }
  fertilis_warn("date", c(problem, i = consequence), envir)
}

# Which women count. MICS lists those who were not interviewed too, with no weight and no dates.
usable_women <- function(histories, columns) {
  age <- (histories$interview - histories$born) %/% 12
  weight <- histories$weight
  absent <- (is.na(weight) & is.na(age)) | (!is.na(weight) & weight == 0)
  if (all(absent)) {
    fertilis_abort("empty", "No woman in {.arg women} has a weight above zero.")
  }
  if (any(absent)) {
    fertilis_inform("not_interviewed", c(
      i = "Left out {sum(absent)} wom{?an/en} with a weight of zero, or with no weight and no date."
    ))
  }
  if (anyNA(weight[!absent])) {
    fertilis_abort("value", c(
      "{.arg women} has no weight in row {histories$row[is.na(weight) & !absent][[1]]}.",
      i = "Give every woman her weight, or 0 to leave her out."
    ))
  }
  undated <- which(!absent & (is.na(age) | age < youngest_mother | age > oldest_age))
  if (length(undated) > 0L) {
    at <- undated[[1]]
    signal_impossible_dates(
      length(undated), sum(!absent),
      "{length(undated)} wom{?an/en} ha{?s/ve} a missing or impossible age at the interview: in row
       {histories$row[[at]]}, {.field {columns[['born']]}} and {.field {columns[['interview']]}}
       make it {age[[at]]}.",
      "{cli::qty(length(undated))}{?She is/They are} left out."
    )
  }
  replace(!absent, undated, FALSE)
}

check_birth_dates <- function(histories) {
  mother <- histories$mother
  date <- histories$date
  faults <- list(
    "no date" = which(is.na(date)),
    "a date after the interview" = which(date > histories$interview[mother]),
    "a date before the mother was 10" = which(date < histories$born[mother] + 12L * youngest_mother)
  )
  for (fault in names(faults)[lengths(faults) > 0L]) {
    wrong <- faults[[fault]]
    signal_impossible_dates(
      length(wrong), length(date),
      "{length(wrong)} birth{?s} ha{?s/ve} {fault}: the first is to the woman in row
       {min(histories$row[mother[wrong]])} of {.arg women}.",
      "Such births are in no rate. If they belong in the window, the rates are too low."
    )
  }
}

# `listed` and `ever_born` are each woman's births by her history and by her own count. `mother` and
# `date` are sorted.
check_birth_counts <- function(listed, ever_born, mother, date) {
  gap <- if (!is.null(ever_born)) stats::na.omit(listed - ever_born) else 0
  mismatch <- "The women reported {with_commas(sum(listed) - sum(gap))} births, but the histories
               list {with_commas(sum(listed))}."
  twins <- sum(diff(date) == 0L & diff(mother) == 0L)
  if (abs(sum(gap)) > 0.01 * sum(listed)) {
    fertilis_warn("birth_count", c(mismatch, i = if (sum(gap) < 0) {
      "The others are taken to be earlier ones. If any fell in the window, the rates are too low:
       use every birth, including those of children who have died."
    } else {
      "The rates are too high. Remove repeated rows, and pregnancies that were not live births."
    }))
  } else if (length(date) >= fewest_to_judge && twins > most_twins * length(date)) {
    fertilis_warn("birth_count", c(
      "{with_commas(twins)} of the {with_commas(length(date))} births are in the same month as
       another to the same mother, too many for twins.",
      i = "If rows were repeated, as by a merge on too few columns, the rates are too high."
    ))
  } else if (length(date) >= fewest_to_judge && max(listed) == 1L) {
    fertilis_warn("birth_count", c(
      "No woman has more than one birth in these histories, so the rates are probably wrong.",
      i = "If {.arg women} has a row for each birth, name the columns that identify a woman with
           {.arg id}. If it has a column for each birth, name them all with {.arg children}."
    ))
  }
}

# A file of children under five has no earlier births, although many women were then in their prime.
check_history_length <- function(histories, window, by_order) {
  dates <- histories$birth_dates
  if (length(dates) < fewest_to_judge) {
    return(invisible())
  }
  months <- max(rep.int(histories$interview, diff(histories$birth_offsets)) - dates)
  were_adults <- sum(histories$interview - months - histories$born >= 12L * 25L)
  # Chance leaves the first few months of a history empty.
  too_early <- max(histories$interview - window$first_month) > months + 6L
  if (were_adults >= fewest_to_judge && (too_early || (by_order && !histories$has_ever_born))) {
    fertilis_warn("short_histories", c(
      "The histories go back only {months} months, so
       {if (too_early) 'the rates of this window are' else 'the birth orders are'} too low.",
      i = "Use the file with all the births that each woman has had."
    ))
  }
}

# Rates need the years lived by all women, and a file of mothers or of wives lacks many of them.
check_whole_sample <- function(histories, has_factor) {
  is_mother <- diff(histories$birth_offsets) + histories$unlisted_births > 0L
  if (length(is_mother) < fewest_to_judge) {
    return(invisible())
  }
  if (all(is_mother)) {
    fertilis_warn("mothers_only", c(
      "{.arg women} holds only mothers, so the rates are too high: they need childless women too.",
      i = "Use the file of all women (IR in the DHS, {.file wm.sav} in MICS), not that of births or
           children."
    ))
  } else if (!has_factor && is_ever_married_sample(histories, is_mother)) {
    fertilis_warn("ever_married", c(
      "{.arg women} seems to hold only women who have been married, and has no all-women factor, so
       the rates are too high.",
      i = "Keep the DHS's {.field awfactt} and its like, or name the factor with {.arg all_women}.",
      i = "For the rates of just the women in the file, say {.code all_women = FALSE}."
    ))
  }
}

is_ever_married_sample <- function(histories, is_mother) {
  women <- histories$women
  status <- survey_column(women, "marital_status")
  if (!is.null(status)) {
    never_code <- if (lower_case(status) == "mstatus") 3L else 0L
    return(!has_answer(women[[status]], never_code, "never|jamais|nunca|single"))
  }
  kind <- survey_column(women, "ever_married_sample")
  if (!is.null(kind)) {
    return(has_answer(women[[kind]], 1L, "ever.married"))
  }
  # With no word on marriage, the sign is that girls are scarce and many of them are mothers.
  age <- (histories$interview - histories$born) %/% 12L
  weight <- histories$weight
  per_year <- function(ages) sum(weight[age %in% ages]) / length(ages)
  teenage <- age < 20L
  girls <- per_year(15:17)
  sum(teenage) >= fewest_to_judge && girls > 0 && girls < 0.75 * per_year(20:29) &&
    stats::weighted.mean(is_mother[teenage], weight[teenage]) > 0.36
}

# Whether any woman gave an answer, which may be stored as its code or as its label.
has_answer <- function(answers, code, label) {
  if (is.numeric(answers)) {
    return(code %in% vctrs::vec_data(answers))
  }
  answers <- as.character(unique(answers))
  code %in% answers || any(grepl(label, lower_case(answers)))
}
