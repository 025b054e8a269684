# The two counts that project_cohort_change() learns from.

# Returns the `blocks`, the `keys` of the populations, and `places` with a row for each: the year
# `from`, the `interval`, the `width` and `open_age` that its counts allow, and the `earlier` and
# `later` blocks as matrices with a column for each sex.
last_two_counts <- function(population, by) {
  blocks <- population_blocks(population, keys_of_table(population, by), "population")
  if (!"year" %in% names(blocks$keys)) {
    fertilis_abort("year", c(
      "{.arg population} has no column {.field year}.",
      i = "It needs two counts of each place, and the year of each."
    ))
  }
  input <- blocks_input(open_last_groups(blocks, "population"), TRUE, "population")
  sex_names <- if (has_sexes(input)) sexes_in(input) else "total"
  populations <- seq_len(nrow(input$keys))
  series <- do.call(cbind, lapply(sex_names, series_of_sex, input = input, rows = populations))
  counts <- counts_of_series(input, series)
  later <- which(!duplicated(counts$population, fromLast = TRUE))
  earlier <- earlier_counts(counts, later, input$keys)
  places <- vctrs::data_frame(
    from = counts$year[later], interval = round(counts$year[later] - counts$year[earlier]),
    width = pmax(counts$width[earlier], counts$width[later]),
    open_age = pmin(counts$open_age[earlier], counts$open_age[later]),
    earlier = counts$blocks[earlier, , drop = FALSE], later = counts$blocks[later, , drop = FALSE]
  )
  list(
    blocks = input$blocks, keys = input$keys, places = places, sexes = length(sex_names),
    sex_names = sex_names
  )
}

# A row for each count of each population, in order of year.
counts_of_series <- function(input, series) {
  sizes <- block_sizes(input)
  counts_of <- function(sex) {
    at <- sequence(sizes[series[, sex]], first_positions(input)[series[, sex]])
    vctrs::data_frame(
      population = rep(seq_len(nrow(series)), sizes[series[, sex]]), year = input$years[at],
      block = input$block_numbers[at] + 1L
    )
  }
  by_sex <- lapply(seq_len(ncol(series)), counts_of)
  all <- vctrs::vec_count(vctrs::vec_rbind(!!!by_sex)[c("population", "year")], "location")
  lone <- vctrs::vec_slice(all$key, all$count < length(by_sex))
  if (nrow(lone) > 0L) {
    fertilis_abort("sex", c(
      "{.arg population} has only one sex in {lone$year[[1]]}{for_keys(input$keys,
       lone$population[[1]])}.",
      i = "Add the other, or leave that year out."
    ))
  }
  blocks <- lapply(by_sex, `[[`, "block")
  width <- common_widths(input$blocks)
  open_age <- block_open_ages(input$blocks)
  vctrs::data_frame(
    by_sex[[1]][c("population", "year")],
    width = do.call(pmax, lapply(blocks, function(block) width[block])),
    open_age = do.call(pmin, lapply(blocks, function(block) open_age[block])),
    blocks = do.call(cbind, blocks)
  )
}

# For each block, the narrowest of 1, 5 and 10 years that its groups add up to.
common_widths <- function(blocks) {
  age <- blocks$columns$age
  closed <- replace(blocks$columns$width, last_positions(blocks), 1)
  unfit <- function(width) cpp_run_sums(as.double(age %% width + closed > width), blocks$offsets)
  widths <- ifelse(unfit(1) == 0, 1, ifelse(unfit(5) == 0, 5, 10))
  wrong <- which(block_first_ages(blocks) > 0 | unfit(10) > 0)[1L]
  if (!is.na(wrong)) {
    fertilis_abort("ages", c(
      "{.arg population} has ages that cohorts cannot be followed
       through{for_keys(blocks$keys, wrong)}.",
      i = "It needs every age from 0, in single years or in groups of five or ten."
    ))
  }
  widths
}

# Beyond this, children of the step would be mothers in it.
longest_interval <- 15

# For each population, its latest count that is a whole number of age groups before the `later` one.
earlier_counts <- function(counts, later, keys) {
  last <- later[counts$population]
  interval <- counts$year[last] - counts$year
  groups <- interval / pmax(counts$width, counts$width[last])
  fits <- which(interval > 0 & interval <= longest_interval & abs(groups - round(groups)) < 1e-9)
  earlier <- rep(NA_integer_, length(later))
  earlier[counts$population[fits]] <- fits
  if (anyNA(earlier)) {
    at <- which.max(is.na(earlier))
    years <- label_text(counts$year[counts$population == at])
    fertilis_abort("year", c(
      "{.arg population} has no two counts that can be compared{for_keys(keys, at)}: it has
       {years}.",
      i = "The latest needs another at most {longest_interval} years before it, by a whole number of
           age groups: 5, 10 or 15 years for five-year groups.",
      i = if (length(years) > 1L) "{.fn interpolate_years} estimates a count between two others."
    ))
  }
  skipped <- which(earlier != later - 1L)[1L]
  if (!is.na(skipped)) {
    fertilis_inform("year", c(
      i = "Used the counts of {counts$year[[earlier[[skipped]]]]} and
           {counts$year[[later[[skipped]]]]}, which are a whole number of age groups apart."
    ))
  }
  earlier
}
