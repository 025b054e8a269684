# Whether the ages of a fertility table are those of mothers, and all of them. `seen` is from
# cpp_schedule_ranges().

# Hardly any births fall outside these ages.
earliest_motherhood <- 10
latest_motherhood <- 60

check_ages_of_mothers <- function(blocks, rate, seen, arg) {
  hint <- c(i = "If the ages are codes, replace them by the ages that they stand for. Otherwise
                 check that this is a table of fertility.")
  codes <- seen$first_age[[1]] < earliest_motherhood && seen$end_age[[2]] <= 14
  if (codes || seen$first_age[[1]] > 50) {
    fertilis_abort("ages", c(
      "{.arg {arg}} has only the ages {seen$first_age[[1]]} to {seen$end_age[[2]] - 1}, which are
       not those of mothers.",
      hint
    ))
  }
  if (seen$first_age[[1]] >= earliest_motherhood && seen$end_age[[2]] <= latest_motherhood) {
    return(invisible())
  }
  columns <- blocks$columns
  outside <- columns$age + columns$width <= earliest_motherhood | columns$age >= latest_motherhood
  births <- columns[[rate]] * columns$width
  share <- sum(births[outside], na.rm = TRUE) / sum(births, na.rm = TRUE)
  problem <- "{.arg {arg}} has {round(100 * share)}% of its fertility under {earliest_motherhood} or
              from {latest_motherhood}, at ages which are not those of mothers."
  # Men do have children at these ages.
  if (isTRUE(share > 0.02) && !"male" %in% blocks$keys[["sex"]]) {
    if (share > 0.15) fertilis_abort("ages", c(problem, hint))
    fertilis_warn("ages", c(problem, hint))
  }
}

# The positions of first groups such as 0-19, which hold both children and mothers.
groups_from_childhood <- function(blocks) {
  first <- first_positions(blocks)
  age <- blocks$columns$age[first]
  first[age < earliest_motherhood & age + blocks$columns$width[first] >= 13]
}

# A label "0-19" beside a rate alone nearly always means "under 20": the rate of women aged 15-19.
# Likewise "0-24" is the rate at 15-24.
as_open_below <- function(blocks, rate, arg) {
  wide <- setdiff(groups_from_childhood(blocks), last_positions(blocks))
  end <- blocks$columns$age[wide] + blocks$columns$width[wide]
  blocks$columns$width[wide] <- pmin(pmax(blocks$columns$width[wide + 1L], end - 15), end)
  blocks$columns$age[wide] <- end - blocks$columns$width[wide]
  born <- which(blocks$columns[[rate]][wide] > 0)
  if (length(born) > 0L) {
    last <- end[[born[[1]]]] - 1
    fertilis_inform("ages", c(
      i = "Read the rate at 0-{last} in {.arg {arg}} as that of women aged
           {blocks$columns$age[[wide[[born[[1]]]]]]}-{last}. If it is a rate for all females of
           0-{last}, say so with a column {.field width}."
    ))
  }
  blocks
}

# A group that is stated to run from childhood, or into old age, has its births at the ages of
# mothers. Left as it is, it would put them at its midpoint.
within_childbearing <- function(blocks, arg) {
  given <- blocks$columns
  lower <- given$age
  upper <- lower + given$width
  young <- groups_from_childhood(blocks)
  lower[young] <- ifelse(upper[young] >= 18, 15, earliest_motherhood)
  old <- which(upper > latest_motherhood & lower <= 50)
  upper[old] <- pmax(50, lower[old] + 5)
  kept <- (upper - lower) / given$width
  blocks$columns[c("age", "width")] <- list(lower, upper - lower)
  rates <- intersect(c("asfr", "mx", own_measures$asfr), names(given))
  blocks$columns[rates] <- lapply(given[rates], `/`, kept)
  if (!is.null(given[["exposure"]])) {
    blocks$columns$exposure <- given$exposure * kept
  }
  at <- which(kept < 1 & given[[rates[[1]]]] > 0)[1L]
  if (!is.na(at)) {
    fertilis_inform("ages", c(
      i = "The births at {given$age[[at]]}-{given$age[[at]] + given$width[[at]] - 1} in {.arg {arg}}
           were all placed at ages {lower[[at]]}-{upper[[at]] - 1}, where they make a rate of
           {signif(blocks$columns[[rates[[1]]]][[at]], 3)}."
    ))
  }
  blocks
}

# A rate counts for every year of its group, so the women of an end group must be of just its ages.
# Their number, against that in the next group, shows when they are not.
check_women_of_end_groups <- function(blocks, arg) {
  columns <- blocks$columns
  several <- block_sizes(blocks) > 1L
  check <- function(end, beside, fewest, most) {
    yearly <- function(at) sum(columns$exposure[at] / columns$width[at], na.rm = TRUE)
    ratio <- yearly(end) / yearly(beside)
    share <- sum(columns$births[end], na.rm = TRUE) / sum(columns$births, na.rm = TRUE)
    if (isTRUE(share > 0.003 && (ratio < fewest || ratio > most))) {
      from <- columns$age[[end[[1]]]]
      fertilis_warn("ages", c(
        "{.arg {arg}} has {signif(ratio, 2)} times as many women for each year of age at
         {from}-{from + columns$width[[end[[1]]]] - 1} as in the group beside it.",
        i = "If they are women of other ages than these, the TFR is wrong. Label the group with
             the ages of the women who were counted."
      ))
    }
  }
  first <- first_positions(blocks)[several]
  last <- last_positions(blocks)[several]
  if (blocks$open_ends[["below"]]) {
    check(first, first + 1L, 0, 2.5)
  } else {
    first <- intersect(first, groups_from_childhood(blocks))
    check(first, first + 1L, 0.4, Inf)
  }
  if (blocks$open_ends[["above"]]) {
    check(last, last - 1L, 0, 1.6)
  }
}

is_by_order <- function(keys) {
  any(grepl("order|parity|rank", names(keys), ignore.case = TRUE))
}

# The schedules that lack ages at which there are births: a young cohort, an old one, the last year
# of a file that was cut off, or the pieces into which a column that is no key has split a schedule.
short_schedules <- function(blocks, rate, seen) {
  if (seen$first_age[[2]] <= 15 && seen$end_age[[1]] >= 45) {
    return(integer())
  }
  starts <- block_first_ages(blocks)
  ends <- block_end_ages(blocks)
  peak <- cpp_block_peaks(blocks, rate)
  first_rate <- blocks$columns[[rate]][first_positions(blocks)] / peak
  last_rate <- blocks$columns[[rate]][last_positions(blocks)] / peak
  late <- (starts >= 20 & (first_rate > 0 | seen$first_age[[1]] < 20)) |
    (starts > 15 & first_rate > 0.25)
  early <- (ends <= 40 & (last_rate > 0 | seen$end_age[[2]] > 40)) | (ends < 45 & last_rate > 0.05)
  early <- early & (!blocks$open_ends[["above"]] | ends < seen$end_age[[2]])
  if (is_by_order(blocks$keys)) {
    # An order may lack rows for want of births, where another order of its population has them.
    others <- !vapply(names(blocks$keys), function(name) is_by_order(blocks$keys[name]), TRUE)
    population <- vctrs::vec_group_id(blocks$keys[others])
    late <- !population %in% population[!late %in% TRUE]
    early <- !population %in% population[!early %in% TRUE]
  }
  # Nobody takes three groups for a whole schedule, unless they are all that a cohort has so far.
  excerpt <- max(block_sizes(blocks)) <= 3L && !any(grepl("cohort|birth|born", names(blocks$keys)))
  if (excerpt) integer() else which(late | early)
}

warn_short_schedules <- function(blocks, arg) {
  short <- blocks$short
  if (length(short) == 0L) {
    return(invisible())
  }
  first <- short[[1]]
  fertilis_warn("short_schedule", c(
    "{.arg {arg}} lacks some ages of childbearing{for_keys(blocks$keys, short)}.",
    x = "{if (length(short) > 1L) 'The first of these' else 'It'} has only the ages
         {block_first_ages(blocks)[[first]]} to {block_end_ages(blocks)[[first]] - 1}, and a TFR or
         any other measure counts only the ages given.",
    i = "Add the other ages, with NA if their rates are unknown and 0 if there were no births.",
    i = splitting_hint(blocks)
  ))
}
