# What the methods that start from counts of births and women share.

# Blocks with `births` and `exposure`. The columns in `needed` are keys whatever `by` says.
birth_blocks <- function(x, by, needed = character()) {
  long <- long_table_with(x, "asfr", by, needed)
  if (all(c("births", "exposure") %in% names(long$table))) {
    long$table <- without_stated_rates(long$table)
  }
  blocks <- asfr_blocks(long$table, long$by, also = "asfr_se", counts = TRUE)
  columns <- blocks$columns
  if (is.null(columns[["exposure"]])) {
    fertilis_abort("columns", c(
      "{.arg x} has rates but no counts, so it does not show how many births they rest on.",
      i = "Give the columns {.field births} and {.field exposure} (the number of women, times the
           years observed). Its columns are {.field {names(long$table)}}."
    ))
  }
  blocks$columns$births <- columns[["births"]] %||% (columns$asfr * columns$exposure)
  check_births_possible(blocks)
  warn_many_births(blocks)
  warn_zeros_left_out(blocks)
  blocks$given_births <- long$table[["births"]]
  blocks
}

# The counts give the rates anew, per woman. Standard errors are in the unit of the stated rates,
# which is a power of ten.
without_stated_rates <- function(table) {
  if (all(c("asfr", "asfr_se") %in% names(table))) {
    numbers <- function(name) numeric_column(table[[name]], name)
    units <- numbers("asfr") * numbers("exposure") / numbers("births")
    unit <- stats::median(units[is.finite(units) & units > 0])
    table$asfr_se <- numbers("asfr_se") / if (is.na(unit)) 1 else 10^round(log10(unit))
  }
  table[names(table) != "asfr"]
}

# In a village an age can have more births than women counted at mid-year, but only by a few.
check_births_possible <- function(blocks) {
  births <- blocks$columns$births
  exposure <- blocks$columns$exposure
  over <- which(births > exposure)
  over <- over[births[over] > exposure[over] + 2 * sqrt(exposure[over]) + 3]
  if (length(over) > 0L) {
    at <- over[[1]]
    fertilis_abort("value", c(
      "{.arg x} has {births[[at]]} births to an {.field exposure} of {exposure[[at]]}
       {at_position(blocks, at)}, which is impossible.",
      i = "The exposure is the number of women, in persons and not thousands, times the years over
           which the births were counted."
    ))
  }
}

warn_many_births <- function(blocks) {
  sums <- cpp_birth_summary(blocks, thread_count())$columns
  high <- which(sums$tfr - 3 * sqrt(sums$tfr_variance) > believed_tfr$counts[[2]])
  if (length(high) > 0L) {
    fertilis_warn("units", c(
      "The counts of {.arg x} give an unlikely TFR of {signif(sums$tfr[[high[[1]]]], 3)}{for_keys(
       blocks$keys, high)}.",
      i = "If the births are those of several years, multiply the women by the number of years."
    ))
  }
}

# Counting a register of births gives no row for an age without any, and a join then drops its
# women. The ages that remain overstate the rate.
warn_zeros_left_out <- function(blocks) {
  first <- block_first_ages(blocks)
  end <- block_end_ages(blocks)
  short <- setdiff(which(first > min(first) | end < max(end)), blocks$short)
  births <- blocks$columns$births
  # A table with counts as small as 1 would have had some of 0.
  if (length(short) > 0L && !any(births %in% 0) && any(births %in% 1)) {
    fertilis_warn("zeros_left_out", c(
      "{.arg x} has fewer ages{for_keys(blocks$keys, short)} than elsewhere, and no row with zero
       births.",
      i = "If the ages without births were left out, put them back with their women: those women
           count too."
    ))
  }
}

# For each block, how many times the variance of its counts exceeds that of Poisson births: 1,
# unless the table has a survey's standard errors.
design_effects <- function(blocks) {
  columns <- blocks$columns
  if (is.null(columns[["asfr_se"]])) {
    inform_fractional_births(blocks$given_births)
    return(rep(1, nrow(blocks$keys)))
  }
  fertilis_inform("design_effect", c(
    i = "{.arg x} has {.field asfr_se}, so the counts are taken to be as uncertain as it says.",
    i = "That leaves out the correlation between ages, which {.fn survey_summary} allows for."
  ))
  variance <- (columns$asfr_se * columns$exposure)^2
  known <- !is.na(variance + columns$births)
  total <- function(values) cpp_run_sums(replace(values, !known, 0), blocks$offsets)
  effects <- total(variance) / total(columns$births)
  replace(effects, !is.finite(effects) | effects == 0, 1)
}

# Counts in thousands give the right rates, but errors 32 times too large.
inform_fractional_births <- function(births) {
  if (is.double(births) && !cpp_value_range(plain_values(births), TRUE)$whole) {
    fertilis_inform("fractional_births", c(
      i = "Some {.field births} of {.arg x} are not whole numbers. They are taken as numbers of
           children actually counted, which decides how uncertain the rates are.",
      i = "If they are in thousands, multiply them and {.field exposure} by 1,000. If they are a
           survey's weighted counts, give {.field asfr_se} too."
    ))
  }
}

# The share of chance that an interval of this `level` leaves out on each side.
tail_share <- function(level) {
  level <- check_number(level, above = 0)
  if (level >= 1) {
    fertilis_abort("argument", c(
      "{.arg level} must be below 1, not {level}.",
      i = "Write a 95% interval as {.code level = 0.95}."
    ))
  }
  (1 - level) / 2
}
