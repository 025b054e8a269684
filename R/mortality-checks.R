# What the door for mortality refuses or questions.

# Returns whether the death rates were questioned, so that one fault gets one warning.
check_mortality_values <- function(blocks, arg) {
  if (!is.null(blocks$columns$qx)) {
    check_chances(blocks, arg)
  }
  questioned <- FALSE
  for (name in names(blocks$columns)[-(1:2)]) {
    peak <- check_block_values(blocks, name, max = if (name == "qx") 1 else Inf, arg = arg)
    if (name == "mx" && peak > highest_death_rate) {
      questioned <- warn_high_death_rates(blocks, arg)
    } else if (name == "mx" && peak == 1) {
      questioned <- warn_unlike_death_rates(blocks, arg)
    }
  }
  columns <- blocks$columns
  refuse_mortality(
    blocks, which(columns$ax > columns$width), "ax", arg,
    "It is the years lived in the group by those who die in it, so at most the group's width."
  )
  if (!is.null(columns[["lx"]])) {
    check_survivors(blocks, arg)
  }
  questioned
}

refuse_mortality <- function(blocks, wrong, name, arg, reason, class = "value") {
  if (length(wrong) > 0L) {
    fertilis_abort(class, c(
      "{.arg {arg}} has an impossible {.field {name}}: {blocks$columns[[name]][[wrong[[1]]]]}
       {at_position(blocks, wrong[[1]])}.",
      i = reason
    ))
  }
}

unit_hint <- "Divide the whole column by its unit: by 1,000 if it is per 1,000, or by 100,000 if it
              is per 100,000."

# One chance above 1 is a slip in that cell. Many are a column in another unit.
check_chances <- function(blocks, arg) {
  high <- which(blocks$columns$qx > 1)
  if (length(high) > nrow(blocks$keys)) {
    hint <- paste("Chances of dying are read as fractions.", unit_hint)
    refuse_mortality(blocks, high, "qx", arg, hint, c("value", "units"))
  }
}

# Person-years rise only from a narrow group to a wider one.
check_survivors <- function(blocks, arg) {
  rising <- setdiff(which(diff(blocks$columns$lx) > 0), blocks$offsets) + 1L
  width <- blocks$columns$width
  like_years <- is.null(blocks$columns[["Lx"]]) && all(width[rising] > width[rising - 1L])
  refuse_mortality(blocks, rising, "lx", arg, paste(
    "Survivors cannot rise with age.",
    if (like_years) "If these are person-years, name the column {.field Lx}." else "Correct it."
  ))
}

check_starts_at_birth <- function(blocks, arg) {
  late <- which(block_first_ages(blocks) > 0)
  if (length(late) > 0L) {
    fertilis_abort("ages", c(
      "{.arg {arg}} starts {at_position(blocks, first_positions(blocks)[[late[[1]]]])}, so it has no
       life expectancy at birth.",
      i = "Give it every age from 0."
    ))
  }
}

# No population dies this fast below `frail_age`; above it, small counts can.
highest_death_rate <- 2
frail_age <- 80

high_death_rates <- function(blocks) {
  high <- which(blocks$columns$mx > highest_death_rate)
  high[blocks$columns$age[high] < frail_age]
}

warn_high_death_rates <- function(blocks, arg) {
  high <- high_death_rates(blocks)
  if (length(high) > 0L) {
    fertilis_warn("units", c(
      "{.arg {arg}} has a death rate of {signif(blocks$columns$mx[[high[[1]]]], 4L)}
       {at_position(blocks, high[[1]])}.",
      i = paste("Rates are read as per person per year.", unit_hint)
    ))
  }
  length(high) > 0L
}

# Chances of dying end at exactly 1, and survivors begin at it. Death rates do neither, but for
# those of centenarians, which some publishers cap.
warn_unlike_death_rates <- function(blocks, arg) {
  mx <- blocks$columns$mx
  last <- last_positions(blocks)
  capped <- blocks$columns$age[last] >= 100 & mx[pmax(last - 1L, 1L)] < 0.75
  like <- c(qx = isTRUE(all(mx[last] == 1 & !capped)), lx = all(mx[first_positions(blocks)] %in% 1))
  unlike <- length(blocks$columns) == 3L && any(like)
  if (unlike) {
    name <- names(which.max(like))
    fertilis_warn("measure", c(
      "The death rates of {.arg {arg}} {if (name == 'qx') 'end' else 'start'} at exactly 1, as
       {if (name == 'qx') 'chances of dying' else 'survivors'} do.",
      i = "If that is what they are, give them in a column named {.field {name}}."
    ))
  }
  unlike
}

# In the order of Doubt in src/core/mortality/plausible.h.
life_expectancy_doubts <- c(
  too_long = "No population lives so long.",
  too_short = "No population dies so soon.",
  open_too_long = "The rates of the ages before lead to about",
  open_too_short = "The rates of the ages before lead to about",
  unlike_stated = "Its own {.field ex} is"
)

# One warning for all the tables whose life expectancy cannot be right. It words the first.
question_life_expectancy <- function(blocks, arg) {
  if (blocks$questioned) {
    return(invisible())
  }
  verdicts <- cpp_judge_life_expectancy(blocks, thread_count())$columns
  doubted <- which(verdicts$doubt > 0)
  # The tails of a forecast are meant to be extreme.
  if (length(doubted) <= if ("draw" %in% names(blocks$keys)) nrow(blocks$keys) / 2 else 0) {
    return(invisible())
  }
  first <- doubted[[1]]
  doubt <- names(life_expectancy_doubts)[[verdicts$doubt[[first]]]]
  years <- signif(verdicts$expectancy[[first]], 3L)
  expected <- signif(verdicts$expected[[first]], 3L)
  age <- verdicts$age[[first]]
  others <- if (length(doubted) > 1L) for_keys(blocks$keys, doubted[-1L])
  fertilis_warn("life_expectancy", c(
    paste(collapse = " ", c(
      "{.arg {arg}} gives a life expectancy of {years} years at age
       {age}{for_keys(blocks$keys, first)}.", life_expectancy_doubts[[doubt]],
      if (!is.na(expected)) "{expected}."
    )),
    "!" = if (!is.null(others)) "Life expectancy is also in doubt{others}.",
    i = life_expectancy_hint(doubt, age == blocks$columns$age[[last_positions(blocks)[[first]]]])
  ))
}

life_expectancy_hint <- function(doubt, in_open_group) {
  if (doubt == "unlike_stated") {
    return("If the other columns were changed on purpose, remove {.field ex} and {.field Tx}.")
  }
  if (!in_open_group || doubt == "too_short") {
    return("Check the unit of the rates, or that deaths and exposure are of the same people.")
  }
  "The last group is taken to hold all later ages. If it does not, state its {.field width}. If it
   does, its rate may be unsound: make that NA, and Kannisto's curve takes its place."
}
