#' Combine ages into wider groups
#'
#' Averages rates over the years of each group, which keeps the total fertility rate, and adds up
#' counts. No age is dropped: ages below the first break form a group of their own, and the last
#' group runs to the end of the schedule.
#'
#' Fertility is zero outside a schedule, so with `breaks = 5` rates for ages 12 to 14 become a group
#' 10-14 with the same births. Where the table holds counts, the group covers only the ages given.
#'
#' @inheritParams as_asfr
#' @param breaks A numeric vector of the new groups' lower bounds, or one number: their width. No
#'   break may fall inside a group of `x`.
#' @return A data frame with the keys, then `age`, `width` and the measures of `x`. A group with a
#'   missing value is `NA`, with a warning.
#' @examples
#' group_ages(fertilis_data("india_2003"), 5)
#' group_ages(fertilis_data("india_2003"), c(15, 18, 20, 30, 40))
#' @export
group_ages <- function(x, breaks, by = NULL, per = NULL) {
  breaks <- check_breaks(breaks)
  blocks <- asfr_blocks(x, by, per)
  grouped <- regroup_blocks(blocks, breaks, rates = "asfr")
  missing <- block_of(grouped, which(!stats::complete.cases(grouped$columns)))
  warn_statuses(
    blocks$keys, as.integer(seq_len(nrow(blocks$keys)) %in% missing),
    missing = "{?has/have} missing values, so the groups that hold them are NA"
  )
  from_blocks(blocks$keys, grouped, "asfr")
}

check_breaks <- function(breaks) {
  if (missing(breaks)) {
    fertilis_abort("argument", "{.arg breaks} is missing: give lower bounds, or one width.")
  }
  smallest <- if (length(breaks) == 1L) 1 else 0
  sort(unique(check_numbers(breaks, min = smallest, max = oldest_age, whole = TRUE)))
}

# Blocks in wider age groups. The columns named in `rates` are averaged and the others added up.
regroup_blocks <- function(blocks, breaks, rates = character(), arg = "x") {
  columns <- blocks$columns
  bounds <- if (length(breaks) == 1L) seq(0, 2 * oldest_age + breaks, by = breaks) else breaks
  group <- findInterval(columns$age, bounds)
  ends <- columns$age + columns$width
  check_breaks_between_groups(blocks, ends, c(bounds, Inf)[group + 1L], arg)

  starts <- c(TRUE, diff(group) != 0L)
  starts[blocks$offsets[-length(blocks$offsets)] + 1L] <- TRUE
  runs <- c(which(starts) - 1L, length(group))
  lower <- columns$age[starts]
  upper <- ends[runs[-1L]]
  measures <- setdiff(names(columns), c("age", "width"))
  if (all(measures %in% rates)) {
    lower <- pmin(lower, c(Inf, bounds)[group[starts] + 1L])
    upper <- pmax(upper, c(bounds, -Inf)[group[starts] + 1L])
  }
  grouped <- list(age = lower, width = upper - lower)
  for (name in measures) {
    grouped[[name]] <- if (name %in% rates) {
      cpp_run_sums(columns[[name]] * columns$width, runs) / grouped$width
    } else {
      cpp_run_sums(columns[[name]], runs)
    }
  }
  list(keys = blocks$keys, offsets = match(blocks$offsets, runs) - 1L, columns = grouped)
}

check_breaks_between_groups <- function(blocks, ends, next_breaks, arg) {
  split <- which(ends > next_breaks & is.finite(ends))
  if (length(split) > 0L) {
    fertilis_abort("ages", c(
      "The break at {next_breaks[[split[[1]]]]} falls inside the group of {.arg {arg}}
       {at_position(blocks, split[[1]])}.",
      i = "Choose breaks between its groups, or split rates first with {.fn graduate_asfr}."
    ))
  }
}
