#' Combine ages into wider groups
#'
#' Regroups fertility, a population, migration or mortality, which it tells apart by their columns.
#' No age is dropped: ages below the first break form a group of their own, and the last group runs
#' to the end of the table.
#'
#' * **Fertility** rates are averaged over the years of each group, which keeps the total fertility
#'   rate. Fertility is zero outside a schedule, so with `breaks = 5` rates for ages 12 to 14 become
#'   a group 10-14 with the same births. Where the table holds counts too, the group covers only the
#'   ages given. Standard errors (`asfr_se`) are combined as if the ages were independent.
#' * **Counts** (`population`, `share`, `births`, `deaths`, `exposure`, and migrants) are added up.
#' * **Mortality** goes through its [life_table()]: deaths and person-years are added up, and the
#'   other columns follow from them. Survivors and life expectancy at each break do not change.
#'
#' A wide table or a vector is read as fertility, unless it has been through [as_population()] or
#' [as_mortality()].
#'
#' @inheritParams as_asfr
#' @param x A table that [as_asfr()], [as_population()] or [as_mortality()] accepts, or one of
#'   migrants by age that [as_migration()] accepts.
#' @param breaks A numeric vector of the new groups' lower bounds, or one number: their width. A new
#'   group may not start inside a closed group of `x`.
#' @return A data frame with the keys, then `age`, `width` and the measures of `x`; for mortality,
#'   all the columns of [life_table()]. A group with a missing value is `NA`, with a warning.
#' @concept aggregate
#' @concept abridge
#' @concept five-year groups
#' @examples
#' group_ages(fertilis_data("india_2003"), 5)
#' group_ages(fertilis_data("india_2003"), c(15, 18, 20, 30, 40))
#'
#' single_years <- data.frame(age = 0:100, mx = 0.0005 + 0.00003 * exp(0.1 * 0:100))
#' group_ages(single_years, c(0, 1, 15, 65))
#' @export
group_ages <- function(x, breaks, by = NULL, per = NULL) {
  check_given(x)
  breaks <- check_breaks(breaks)
  kind <- table_kind(x)
  if (kind == "life_table") {
    return(group_life_tables(x, breaks, by))
  }
  blocks <- if (kind == "asfr") {
    asfr_blocks(x, by, per, also = errors_kept(x, by, "asfr_se"), as_stated = TRUE)
  } else {
    count_blocks(x, by, kind)
  }
  grouped <- regroup_blocks(blocks, breaks, rates = "asfr")
  missing <- block_of(grouped, which(!stats::complete.cases(grouped$columns)))
  warn_statuses(
    blocks$keys, as.integer(seq_len(nrow(blocks$keys)) %in% missing),
    missing = "{?has/have} missing values, so the groups that hold them are NA"
  )
  if (blocks$age_reached) {
    names(grouped$columns)[[1]] <- "age_reached"
  }
  from_blocks(blocks$keys, grouped, kind)
}

count_columns <- c("population", "share", "migration", "births", "deaths", "exposure")

# The kind of result that regrouping `x` gives.
table_kind <- function(x) {
  names <- if (is.data.frame(x)) mortality_names(standard_names(names(x)))
  has <- function(...) all(c(...) %in% names)
  if (any(has("asfr"), has("births", "exposure"), has("mx", "order"))) {
    return("asfr")
  }
  if (any(life_table_inputs %in% names, has("deaths", "exposure"))) {
    return("life_table")
  }
  kinds <- c(
    population = "population", share = "stable_population", moves_in = "components",
    migration = "migration"
  )
  flows <- c(migration_counts, migration_rates) %in% standard_names(c(names, ""), "migration")
  c(kinds[names(kinds) %in% names], if (any(flows)) "migration", "asfr")[[1]]
}

# Blocks of all the counts in a table by age. Only net flows may be negative.
count_blocks <- function(x, by, kind, arg = "x") {
  measure <- if (kind %in% c("migration", "components")) "migration" else "population"
  long <- long_table(x, measure, by, arg = arg)
  keyed <- keyed_by_sex(long, arg)
  counts <- intersect(c(count_columns, own_measures[[measure]]), names(keyed$table))
  rates <- intersect(counts, migration_rates)
  if (length(rates) > 0L) {
    fertilis_abort("columns", c(
      "{.arg {arg}} has rates of migration ({.field {rates}}), which cannot be added up over ages.",
      i = "Multiply them by the population first, or give them to {.fn project_population} as they
           are."
    ))
  }
  blocks <- to_blocks(keyed$table, keyed$keys, counts, arg = arg)
  for (name in counts) {
    net <- name %in% c("migration", "adjustment")
    check_block_values(blocks, name, min = if (net) -Inf else 0, arg = arg)
  }
  blocks
}

group_life_tables <- function(x, breaks, by) {
  blocks <- life_table_blocks(x, by)
  fine <- life_table_columns(blocks, radix = 1e5, keep_radix = TRUE)
  counts <- blocks$columns[intersect(c("deaths", "exposure"), names(blocks$columns))]
  blocks$columns <- c(fine[c("age", "width", "dx", "Lx")], counts)
  grouped <- regroup_blocks(blocks, breaks)
  wide <- grouped$columns
  table <- lapply(fine[c("lx", "Tx", "ex")], `[`, grouped$starts)
  table$mx <- wide$dx / wide$Lx
  table$qx <- ifelse(is.finite(wide$width), pmin(wide$dx / table$lx, 1), 1)
  years_of_dead <- wide$Lx - wide$width * (table$lx - wide$dx)
  closed_ax <- ifelse(wide$dx > 0, years_of_dead / wide$dx, wide$width / 2)
  table$ax <- ifelse(is.finite(wide$width), pmin(pmax(closed_ax, 0), wide$width), table$ex)
  table <- lapply(c(wide, table), function(column) replace(column, is.nan(column), NA))
  grouped$columns <- table[c(names(fine), names(counts))]
  from_blocks(blocks$keys, grouped, "life_table")
}

check_breaks <- function(breaks) {
  if (missing(breaks)) {
    fertilis_abort("argument", "{.arg breaks} is missing: give lower bounds, or one width.")
  }
  smallest <- if (length(breaks) == 1L) 1 else 0
  sort(unique(check_numbers(breaks, min = smallest, max = oldest_age, whole = TRUE)))
}

# Blocks in wider age groups. The columns named in `rates` are averaged and the others added up.
# `starts` is the position in `blocks` at which each group begins.
regroup_blocks <- function(blocks, breaks, rates = character(), arg = "x") {
  columns <- blocks$columns
  bounds <- if (length(breaks) == 1L) seq(0, 2 * oldest_age + breaks, by = breaks) else breaks
  group <- findInterval(columns$age, bounds)
  ends <- columns$age + columns$width
  check_breaks_between_groups(blocks, ends, c(bounds, Inf)[group + 1L], arg)

  starts <- c(TRUE, diff(group) != 0L)
  starts[first_positions(blocks)] <- TRUE
  runs <- c(which(starts) - 1L, length(group))
  lower <- columns$age[starts]
  upper <- ends[runs[-1L]]
  measures <- setdiff(names(columns), c("age", "width"))
  if (all(measures %in% c(rates, "asfr_se"))) {
    lower <- pmin(lower, c(Inf, bounds)[group[starts] + 1L])
    upper <- pmax(upper, c(bounds, -Inf)[group[starts] + 1L])
  }
  grouped <- list(age = lower, width = upper - lower)
  for (name in measures) {
    grouped[[name]] <- if (name %in% rates) {
      cpp_run_sums(columns[[name]] * columns$width, runs) / grouped$width
    } else if (name == "asfr_se") {
      sqrt(cpp_run_sums((columns[[name]] * columns$width)^2, runs)) / grouped$width
    } else {
      cpp_run_sums(columns[[name]], runs)
    }
  }
  offsets <- match(blocks$offsets, runs) - 1L
  list(keys = blocks$keys, offsets = offsets, columns = grouped, starts = which(starts))
}

check_breaks_between_groups <- function(blocks, ends, next_breaks, arg) {
  split <- which(ends > next_breaks & is.finite(ends))
  if (length(split) > 0L) {
    fertilis_abort("ages", c(
      "The break at {next_breaks[[split[[1]]]]} falls inside the group of {.arg {arg}}
       {at_position(blocks, split[[1]])}.",
      i = "Choose breaks between its groups, or split fertility first with {.fn graduate_asfr}."
    ))
  }
}
