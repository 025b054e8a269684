# Whether fertility rates are per woman or per 1,000. One unit holds for a whole table. `seen` is
# from cpp_schedule_ranges().

# No population's highest rate is below this many per 1,000: a smaller peak above 1 is a slip.
lowest_peak_per_1000 <- 10

# The blocks per woman. `named` is whether the table itself called its values rates, and `summed`
# whether their totals are to be judged.
settle_unit <- function(blocks, rate, per, seen, named, summed, arg) {
  source <- unit_source(blocks, rate, per)
  per <- switch(source,
    counts = 1,
    guessed = guess_unit(blocks, rate, seen, named, arg),
    stated = check_number(per, above = 0)
  )
  if (source != "counts") {
    blocks <- rates_per_woman(blocks, rate, per, seen, arg)
  }
  if (summed && rate == "asfr") {
    warn_unlikely_tfr(blocks, seen, per, source, arg)
    if (source == "guessed" && per == 1 && !named) warn_proportions(blocks, arg)
  }
  blocks
}

unit_source <- function(blocks, rate, per) {
  if (blocks$counted || (is.null(per) && rate == "mx" && agrees_with_counts(blocks$columns))) {
    return("counts")
  }
  if (is.null(per)) "guessed" else "stated"
}

# Conditional rates that are the births over the exposure beside them are per woman, however high.
agrees_with_counts <- function(columns) {
  if (is.null(columns[["births"]]) || is.null(columns[["exposure"]])) {
    return(FALSE)
  }
  top <- which.max(columns$mx)
  isTRUE(abs(columns$mx[top] * columns$exposure[top] / columns$births[top] - 1) < 0.01)
}

# The number of women that the rates are for.
guess_unit <- function(blocks, rate, seen, named, arg) {
  # A rate conditional on parity can pass 1 where few women are at risk.
  if (seen$max <= if (rate == "mx") lowest_peak_per_1000 else 1) {
    return(1)
  }
  if (!named) {
    check_unit_not_counts(blocks$keys, arg)
  }
  check_per_1000(blocks, rate, seen$max, arg)
  fertilis_inform("per_1000", c(
    i = "Read {.arg {arg}} as rates per 1,000 women, since they reach {signif(seen$max, 4)}; results
         are per woman. {.arg per} overrides this."
  ))
  1000
}

rates_per_woman <- function(blocks, rate, per, seen, arg) {
  if (per != 1) {
    scaled <- names(blocks$columns) %in% c(rate, own_measures$asfr)
    blocks$columns[scaled] <- lapply(blocks$columns[scaled], `/`, per)
  }
  if (per == 1000 && seen$max %in% c(888, 998, 999, 999.9)) {
    fertilis_warn("value", c(
      "{.arg {arg}} has a rate of {seen$max}
       {at_position(blocks, which.max(blocks$columns[[rate]]))}.",
      i = "If that is the code for a missing value, make it NA."
    ))
  }
  if (rate == "asfr" && seen$max > per) {
    check_block_values(blocks, rate, max = 1, arg = arg)
  }
  blocks
}

# Stops where rates above 1 could be something other than rates per 1,000.
check_per_1000 <- function(blocks, rate, peak, arg) {
  values <- blocks$columns[[rate]]
  totals <- cpp_run_sums(values, blocks$offsets)
  if (isTRUE(mean(abs(totals[totals > 0] - 100) <= 1, na.rm = TRUE) > 0.5)) {
    fertilis_abort("units", c(
      "The values of {.arg {arg}} add up to 100: are they percentages or rates per 1,000?",
      i = "If they are rates per 1,000, say {.code per = 1000}.",
      i = "If they are percentages of the TFR, multiply each by TFR / (100 * width)."
    ))
  }
  if (rate == "asfr" && (peak < lowest_peak_per_1000 || peak > 1000)) {
    fertilis_abort("units", c(
      "{.arg {arg}} has a rate of {peak} {at_position(blocks, which.max(values))}, which fits
       neither rates per woman nor rates per 1,000.",
      i = "If it is a slip, correct it. If all are rates in another unit, give that with
           {.arg per}.",
      i = counts_hint
    ))
  }
  # Rates of a high birth order, or of the youngest ages alone, are small in any unit.
  per_woman <- setdiff(which(cpp_block_peaks(blocks, rate) <= 1 & totals > 0), blocks$short)
  if (length(per_woman) > 0L && !is_by_order(blocks$keys)) {
    fertilis_abort("units", c(
      "{.arg {arg}} seems to mix rates per woman with rates per 1,000.",
      x = "It has {peak} {at_position(blocks, which.max(values))}, but no rate above
           1{for_keys(blocks$keys, per_woman)}.",
      i = "Bring them to one unit. If all are per 1,000, say {.code per = 1000}."
    ))
  }
}

# The TFRs that pass without question, by where the unit came from. No population has been outside
# 0.4 to 11; a unit that was stated is doubted only for a TFR that none could have.
believed_tfr <- list(guessed = c(0.4, 11), counts = c(0.05, 11), stated = c(0.02, 20))

# `blocks` are per woman by now; `seen` is from before they were divided by `per`.
warn_unlikely_tfr <- function(blocks, seen, per, source, arg) {
  limits <- believed_tfr[[source]]
  range <- seen$tfr / per
  # Among rates per woman, some small ones are those of small groups: no other unit makes them more.
  too_low <- if (per == 1) source != "stated" && range[[2]] < limits[[1]] else TRUE
  if (!too_low || is_by_order(blocks$keys)) {
    limits[[1]] <- 0
  }
  if (range[[1]] >= limits[[1]] && range[[2]] <= limits[[2]]) {
    return(invisible())
  }
  tfr <- cpp_run_sums(blocks$columns$asfr * blocks$columns$width, blocks$offsets)
  whole <- !seq_along(tfr) %in% blocks$short & seen$end_age[[2]] - seen$first_age[[1]] > 15
  odd <- which((whole & tfr > 0 & tfr < limits[[1]]) | tfr > limits[[2]])
  if (length(odd) > 0L) {
    unit <- if (per == 1) "per woman" else paste("per", with_commas(per), "women")
    fertilis_warn("units", c(
      "Read as rates {unit}, {.arg {arg}} gives an unlikely TFR of
       {signif(tfr[[odd[[1]]]], 3)}{for_keys(blocks$keys, odd)}.",
      i = switch(source,
        guessed = "Give the unit with {.arg per}, such as 100, 10000, or 5 for rates summed over
                   five years. If this unit is right, stating it ends the warning.",
        counts = "Check that births and women are in the same unit, and births are for one year.",
        stated = "Check {.arg per}, and that all the schedules are in that unit."
      ),
      i = if ("series" %in% names(blocks$keys)) counts_hint
    ))
  }
}

# For values that no column name calls rates. In five-year groups, proportions would pass for a TFR
# of 5; in single years their TFR of exactly 1 shows what they are.
warn_proportions <- function(blocks, arg) {
  sums <- cpp_run_sums(blocks$columns$asfr, blocks$offsets)
  near_one <- abs(sums[sums > 0] - 1) <= 0.003
  if (isTRUE(mean(near_one, na.rm = TRUE) >= 0.9) && max(blocks$columns$width) > 1) {
    fertilis_warn("units", c(
      "The values of {.arg {arg}} add up to 1, as proportions do.",
      i = "If they are rates per woman, say {.code per = 1}.",
      i = "If they are proportions of the TFR, multiply each by TFR / width."
    ))
  }
}
