# The standards that smooth_asfr() compares areas with. They are a list of `blocks` in single years
# of age and the number `of` each area's block, or NULL for the world's schedule.

match_standards <- function(standard, areas) {
  if (is.null(standard)) {
    return(NULL)
  }
  blocks <- asfr_blocks(standard, arg = "standard", whole = FALSE)
  pairs <- pair_rows(areas$keys, blocks$keys, "standard")
  if (anyDuplicated(pairs$left)) {
    fertilis_abort("key", c(
      "{.arg standard} has more than one schedule for an area.",
      i = "Its keys {.field {setdiff(names(blocks$keys), names(areas$keys))}} are not keys of
           {.arg x}. Keep one schedule, or give the keys the same names in both."
    ))
  }
  of <- pairs$right
  totals <- cpp_run_sums(blocks$columns$asfr, blocks$offsets)
  unusable <- intersect(of, which(is.na(totals) | totals == 0))
  if (length(unusable) > 0L) {
    fertilis_abort("value", c(
      "{.arg standard} has a missing rate or no births at all{for_keys(blocks$keys, unusable)}.",
      i = "Leave out the ages that are missing at its ends, or choose another standard."
    ))
  }
  blocks <- cpp_graduate(blocks, "calibrated", thread_count())
  inform_standard_filled(blocks, of, areas)
  list(blocks = blocks, of = of)
}

inform_standard_filled <- function(blocks, of, areas) {
  short <- any_in_block(blocks, blocks$columns$asfr %in% 0)[of] |
    block_first_ages(blocks)[of] > block_first_ages(areas) |
    block_end_ages(blocks)[of] < block_end_ages(areas)
  if (any(short)) {
    fertilis_inform("standard_filled", c(
      i = "{.arg standard} is zero or absent at some ages. There it is continued along a typical
           schedule, since no multiple of zero could fit a birth."
    ))
  }
}

# The total of each pool, smoothed as one area.
pool_standards <- function(areas, pools) {
  of <- vctrs::vec_group_id(pools)
  columns <- areas$columns
  cells <- vctrs::data_frame(
    pool = rep(of, block_sizes(areas)), age = columns$age, width = columns$width
  )
  counts <- cbind(columns$births, columns$exposure)
  counts[is.na(rowSums(counts)), ] <- 0
  # Adding in a fixed order keeps the last digits free of the order of the rows.
  sorted <- order(cells$pool, cells$age, cells$width, counts[, 1L], counts[, 2L])
  runs <- vctrs::vec_unrep(vctrs::vec_slice(cells, sorted))
  totals <- runs$key
  offsets <- c(0L, cumsum(runs$times))
  totals$births <- cpp_run_sums(counts[sorted, 1L], offsets)
  totals$exposure <- cpp_run_sums(counts[sorted, 2L], offsets)
  check_pool_ages(totals, vctrs::vec_unique(pools))

  blocks <- list(offsets = c(0L, cumsum(tabulate(totals$pool))), columns = as.list(totals))
  alone <- vctrs::data_frame(pool = unique(totals$pool))
  smoothed <- pooled_rates(smoothing_job(blocks, NULL), alone)
  list(blocks = cpp_graduate(smoothed, "calibrated", thread_count()), of = of)
}

check_pool_ages <- function(totals, pools) {
  apart <- which(diff(totals$pool) == 0L & diff(totals$age) != utils::head(totals$width, -1L))
  if (length(apart) > 0L) {
    fertilis_abort("ages", c(
      "The areas of {.arg x} have different age groups{for_keys(pools, totals$pool[[apart[[1]]]])},
       so they cannot be added up to make a standard.",
      i = "Give a {.arg standard}, or use {.code method = \"pooled\"}."
    ))
  }
}
