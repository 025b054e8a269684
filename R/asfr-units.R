# Whether fertility rates are per woman or per 1,000. One unit holds for a whole table.

# No population's highest rate is below this many per 1,000: a smaller peak above 1 is a slip.
lowest_peak_per_1000 <- 10

rates_per_woman <- function(blocks, rate, per, arg) {
  peak <- check_block_values(blocks, rate, arg = arg)
  if (is.null(per)) {
    # A rate conditional on parity can pass 1 where few women are at risk.
    if (peak <= if (rate == "mx") lowest_peak_per_1000 else 1) {
      return(blocks)
    }
    check_per_1000(blocks, rate, peak, arg)
    fertilis_inform("per_1000", c(
      i = "Read {.arg {arg}} as rates per 1,000 women, since they reach {signif(peak, 4)}; results
           are per woman. {.arg per} overrides this."
    ))
    per <- 1000
  }
  scaled <- names(blocks$columns) %in% c(rate, own_measures$asfr)
  blocks$columns[scaled] <- lapply(blocks$columns[scaled], `/`, check_number(per, above = 0))
  check_block_values(blocks, rate, max = if (rate == "mx") Inf else 1, arg = arg)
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
      i = "If they are a percentage distribution, multiply each by TFR / (100 * width)."
    ))
  }
  if (rate == "asfr" && (peak < lowest_peak_per_1000 || peak > 1000)) {
    fertilis_abort("units", c(
      "{.arg {arg}} has a rate of {peak} {at_position(blocks, which.max(values))}, which fits
       neither rates per woman nor rates per 1,000.",
      i = "Correct the value, or give the unit with {.arg per}. Counts of births need an
           {.field exposure}."
    ))
  }
  # Rates of a high birth order are small in any unit.
  if (!"order" %in% names(blocks$keys)) {
    check_one_unit(blocks, values, totals, arg)
  }
}

check_one_unit <- function(blocks, values, totals, arg) {
  above_one <- cpp_run_sums(as.double(values > 1), blocks$offsets)
  per_woman <- which(above_one == 0 & totals > 0)
  if (length(per_woman) > 0L) {
    fertilis_abort("units", c(
      "{.arg {arg}} seems to mix rates per woman with rates per 1,000.",
      x = "It has {max(values, na.rm = TRUE)} {at_position(blocks, which.max(values))}, but no rate
           above 1{for_keys(blocks$keys, per_woman)}.",
      i = "Bring them to one unit, or give it with {.arg per}."
    ))
  }
}
