# What the methods that start from counts of births and women share.

# Blocks with `births` and `exposure`. The columns in `needed` are keys whatever `by` says.
birth_blocks <- function(x, by, needed = character()) {
  long <- long_table_with(x, "asfr", by, needed)
  if (all(c("births", "exposure") %in% names(long$table))) {
    long$table$asfr <- NULL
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
  blocks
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

# For each block, how many times the variance of its counts exceeds that of Poisson births: 1,
# unless the table has a survey's standard errors.
design_effects <- function(blocks) {
  columns <- blocks$columns
  if (is.null(columns[["asfr_se"]])) {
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
