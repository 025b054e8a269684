# The months and the ages that a survey's rates cover.

# The first and last of some whole numbers, which may be given as the two ends or as a whole run.
check_run <- function(values, min, max, arg) {
  values <- check_numbers(values, min, max, whole = TRUE, arg = arg)
  if (length(values) > 2L && !all(diff(sort(values)) == 1)) {
    fertilis_abort("argument", c(
      "{.arg {arg}} must be a first and a last value, or a run without gaps.",
      x = "Got {values}."
    ))
  }
  as.integer(range(values))
}

# The `first_month` and `last_month` of each woman's window.
survey_window <- function(histories, months, years) {
  interview <- histories$interview
  if (!is.null(years)) {
    if (!is.null(months) && !identical(as.double(months), c(1, 36))) {
      fertilis_abort("argument", "Give the window as {.arg months} or as {.arg years}, not both.")
    }
    return(calendar_window(histories, years))
  }
  ends <- check_run(months, 0, 1200, "months")
  if (length(months) == 1L) {
    ends[[1]] <- min(1L, ends[[1]])
  }
  if (ends[[1]] == 0L) {
    fertilis_warn("window", c(
      "Month 0 is that of the interview. It counts as a whole month, but only part of its births
       had happened, so the rates are too low.",
      i = "Start from month 1: {.code months = c(1, {12L * max(1L, round(ends[[2]] / 12))})}."
    ))
  }
  list(first_month = interview - ends[[2]], last_month = interview - ends[[1]])
}

# DHS country codes of the surveys whose dates are not Gregorian.
other_calendars <- c(AF = "Afghanistan", ET = "Ethiopia", NP = "Nepal")

calendar_window <- function(histories, years) {
  if (is.numeric(years) && isTRUE(all(years < 100))) {
    fertilis_abort("argument", c(
      "{.arg years} must be calendar years, such as {.code 2012:2014}.",
      i = "For the years before the interview, use {.arg months}: five years are {.code c(1, 60)}."
    ))
  }
  years <- check_run(years, 1000, 3000, "years")
  ends <- 12L * (years - 1900L) + c(1L, 12L)
  interview <- histories$interview
  last_year <- 1900L + (max(interview) - 1L) %/% 12L
  column <- own_spelling(histories$women, "v000")
  survey <- if (!is.na(column)) label_text(unique(histories$women[[column]]))
  country <- other_calendars[names(other_calendars) %in% substr(survey, 1L, 2L)]
  if (length(country) > 0L) {
    fertilis_warn("calendar", c(
      "The DHS dates of {country} are in its own calendar, and {.arg years} is read in that too.",
      i = "By these dates the last interview was in {last_year}."
    ))
  }
  if (ends[[1]] >= max(interview)) {
    fertilis_abort("window", c(
      "{.arg years} starts in {years[[1]]}, but the last interview was in {last_year}.",
      i = "Choose years before the survey."
    ))
  }
  if (ends[[2]] >= min(interview)) {
    fertilis_inform("window", c(
      i = "Interviews began before the end of {years[[2]]}. Each woman's window stops at the month
           before her own."
    ))
  }
  last_month <- pmin(ends[[2]], interview - 1L)
  list(first_month = rep(ends[[1]], length(interview)), last_month = last_month)
}

# A survey of women aged 15-44 meets a few who have turned 45 since they were chosen.
survey_ages <- function(histories, ages) {
  if (!is.null(ages)) {
    return(check_run(ages, youngest_mother, 64, "ages"))
  }
  age <- (histories$interview - histories$born) %/% 12L
  if (max(age) %in% 44:45 && sum(age == 45L) <= sum(age == 44L) / 2) {
    fertilis_inform("ages", c(
      i = "The survey is of women under 45, so its rates and their total cover ages 15 to 44."
    ))
    return(c(15L, 44L))
  }
  c(15L, 49L)
}

general_rate_ages <- function(women, gfr_ages) {
  if (!is.null(gfr_ages)) {
    return(check_run(gfr_ages, youngest_mother, 64, "gfr_ages"))
  }
  is_mics <- any(c("wdoi", "cmcdoiw") %in% lower_case(names(women)))
  c(15L, if (is_mics) 49L else 44L)
}

# Warns if the women were too young or too old in the window for the ages asked. Returns whether
# every age group has some exposure.
check_window_covers_ages <- function(sample, plan) {
  open <- sample$first_month <= sample$last_month
  seen <- c(
    min((sample$first_month - sample$born)[open]), max((sample$last_month - sample$born)[open])
  ) %/% 12L
  ages <- plan$ages
  last_group <- ages[[2]] - diff(ages) %% plan$width
  covered <- seen[[1]] < ages[[1]] + plan$width && seen[[2]] >= last_group
  # One year short is as near as most windows come.
  if (covered && seen[[1]] <= ages[[1]] + 1L && seen[[2]] >= ages[[2]] - 1L) {
    warn_adults_only(min((sample$last_month + 1L - sample$born)[open]) %/% 12L, ages[[1]])
    return(TRUE)
  }
  within <- c(max(seen[[1]], ages[[1]]), min(seen[[2]], ages[[2]]))
  if (within[[1]] > within[[2]]) {
    fertilis_abort("window", c(
      "No woman was aged {ages[[1]]} to {ages[[2]]} in this window.",
      i = "Choose a later window, or other {.arg ages}."
    ))
  }
  fertilis_warn("window", c(
    "In this window the women were aged {within[[1]]} to {within[[2]]}, and not {ages[[1]]} to
     {ages[[2]]}.",
    i = if (covered) {
      "The rate of a group that is seen only in part does not hold for all of its ages."
    } else {
      "Rates at the other ages are NA, and so is total fertility."
    },
    i = "Choose {.arg ages} that the window covers, to get the total of those ages."
  ))
  covered
}

# Women who are 18 now were 15 three years ago, but most of their teenage years are older ones.
warn_adults_only <- function(youngest, first_age) {
  if (youngest > first_age + 1L) {
    fertilis_warn("window", c(
      "No woman was under {youngest} at the end of the window, so the first age group lacks most of
       its youngest women, and its rate is too high.",
      i = "Keep the women from age {first_age}, or start {.arg ages} later."
    ))
  }
}
