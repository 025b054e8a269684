# Learning from a pool of populations. The constants of R/forecast-constants.R are what this code
# learns from the world, and `pool = TRUE` puts the populations of the call in their place.

# Changes are measured over about this many years, whatever the step of a series.
change_span <- 5
# A change that ended this long before the latest counts for half.
experience_half_life <- 20
# A neutral value counts as this many changes, so that a thin pool does not decide much.
neutral_weight <- 2

# What the forecast of one `component` leans on. `learn` takes it from `model`.
experience_of <- function(component, model, learn, settings, arg) {
  if (!settings$pool) {
    return(world_experience[[component]])
  }
  populations <- vctrs::vec_unique_count(model$plan$own_stream[model$plan$status == 0L])
  if (populations < fewest_in_pool) {
    fertilis_inform("small_pool", c(
      i = "{.arg {arg}} has only {populations} population{?s} to learn from. With
           {.code pool = FALSE} the forecast would lean on the experience of the world."
    ))
  }
  lapply(learn(model), function(values) signif(as.double(values), 4L))
}

fewest_in_pool <- 5L

# A row for each change in the usable series: the places `from` and `to` of its two years, the
# `years` between them, its last `year` and its `weight`. The order is that of the keys, so that
# sums do not depend on the order of rows.
pooled_changes <- function(model) {
  series <- model$series
  year <- series$columns$year
  number <- block_of_each(series)
  clock <- cumsum(series$columns$gap) + number
  from <- seq_along(year)
  to <- findInterval(clock + change_span, clock, left.open = TRUE) + 1L
  last <- series$offsets[number + 1L]
  first <- !duplicated(number)
  # A series shorter than the span gives one change, from its first year to its last.
  kept <- model$plan$status[number] == 0L & (to <= last | first)
  to <- pmin(to, last)
  changes <- vctrs::data_frame(from = from, to = to, years = year[to] - year, year = year[to])
  # Overlapping changes share their weight.
  changes$weight <- pmin(model$plan$step[number] / change_span, 1) *
    0.5^((max(year) - changes$year) / experience_half_life)
  rank <- order(stream_names(series$keys, "")[number], year, method = "radix")
  vctrs::vec_slice(changes, rank[kept[rank]])
}

yearly_change <- function(values, changes) {
  (values[changes$to] - values[changes$from]) / changes$years
}

# The usual `value` at each of the `knots`: a mean over the changes whose `level` is within about
# `reach` of it, without the lowest and the highest twentieth. Beyond the levels that the pool has
# seen, what it saw last holds.
usual_by_level <- function(value, level, weight, knots, reach, neutral) {
  known <- which(is.finite(value) & is.finite(level))
  if (length(known) == 0L) {
    return(rep(neutral, length(knots)))
  }
  known <- known[order(value[known])]
  seen <- stats::quantile(level[known], c(0.02, 0.98), names = FALSE)
  vapply(pmin(pmax(knots, seen[[1]]), seen[[2]]), function(knot) {
    near <- weight[known] * exp(-0.5 * ((level[known] - knot) / reach)^2)
    total <- sum(near)
    kept <- diff(pmin(pmax(c(0, cumsum(near)), 0.05 * total), 0.95 * total))
    (sum(kept * value[known]) + neutral_weight * neutral) / (sum(kept) + neutral_weight)
  }, numeric(1))
}

# The correlation between the `surprise`s of two populations in the same `year`. Ranks keep a war or
# a famine from deciding it.
shared_variance <- function(surprise, year) {
  known <- is.finite(surprise)
  score <- stats::qnorm(rank(surprise[known]) / (sum(known) + 1))
  sums <- rowsum(cbind(rep(1, length(score)), score, score^2), year[known])
  others <- sums[, 1] - 1
  spread <- sum(others * sums[, 3])
  if (spread == 0) 0 else min(max(sum(sums[, 2]^2 - sums[, 3]) / spread, 0), 0.95)
}

# The `usual` yearly change of `values` at the `knots` of `levels`, and the `shared` part of the
# variance about it.
learn_changes <- function(values, levels, changes, knots, reach, neutral) {
  change <- yearly_change(values, changes)
  level <- levels[changes$from]
  usual <- usual_by_level(change, level, changes$weight, knots, reach, neutral)
  surprise <- change - stats::approx(knots, usual, level, rule = 2L)$y
  list(usual = usual, shared = shared_variance(surprise, changes$year))
}

# At each `tfr`, the usual yearly change in its logarithm and in the mean age at childbearing; and
# for each of the two, the share of the variance that populations have in common.
fertility_experience <- function(model) {
  columns <- model$blocks$columns
  total <- function(values) cpp_run_sums(values, model$blocks$offsets)[model$series$columns$block]
  births <- columns$asfr * columns$width
  tfr <- total(births)
  mean_age <- total(births * (columns$age + columns$width / 2)) / tfr
  changes <- pooled_changes(model)
  knots <- c(1, 1.3, 1.6, 1.9, 2.2, 2.6, 3, 3.5, 4, 4.5, 5, 5.5, 6, 6.5, 7, 8)
  # On this scale the reach is about 0.25 children at a TFR of 1.5, and 0.5 at 6.
  quantum <- learn_changes(log(tfr), sqrt(tfr), changes, sqrt(knots), reach = 0.1, neutral = -0.01)
  timing <- learn_changes(mean_age, sqrt(tfr), changes, sqrt(knots), reach = 0.1, neutral = 0)
  list(
    tfr = knots, log_tfr_change = quantum$usual, mean_age_change = timing$usual,
    tfr_shared = quantum$shared, mean_age_shared = timing$shared
  )
}

# At each `e0`, its usual yearly `gain` and the usual lead of women over men; and the share of the
# variance that populations have in common.
mortality_experience <- function(model) {
  columns <- model$series$columns
  changes <- pooled_changes(model)
  knots <- seq(30, 90, 2.5)
  gain <- learn_changes(columns$e0, columns$e0, changes, knots, reach = 4, neutral = 0.2)
  gap <- (columns$e0_female - columns$e0_male)[changes$to]
  usual_gap <- usual_by_level(gap, columns$e0[changes$to], changes$weight, knots, 4, neutral = 5)
  list(e0 = knots, gain = gain$usual, sex_gap = usual_gap, shared = gain$shared)
}

# The share of its median rate that a population keeps from the first half of its series to the
# second, the usual size of the swings about such a level, and the share of their variance that
# populations have in common.
migration_experience <- function(model) {
  series <- model$series
  rates <- split(series$columns$rate, block_of_each(series))[model$plan$status == 0L]
  each <- function(summary) vapply(rates, summary, numeric(1))
  early <- each(function(rate) stats::median(utils::head(rate, length(rate) %/% 2L)))
  late <- each(function(rate) stats::median(utils::tail(rate, length(rate) %/% 2L)))
  # The line through the origin with the least absolute error.
  rising <- order(late / early, na.last = NA)
  middle <- rising[cumsum(abs(early[rising])) > sum(abs(early)) / 2]
  slope <- c((late / early)[middle], 0.5)[[1]]
  share <- length(rates) / (length(rates) + neutral_weight)
  lasting <- share * min(max(slope, 0), 1) + (1 - share) * 0.5
  swings <- each(function(rate) mean(abs(rate - lasting * stats::median(rate))))
  changes <- pooled_changes(model)
  list(
    lasting = lasting,
    swing = share * stats::median(c(swings, if (share == 0) 0)) + (1 - share) * 0.002,
    shared = shared_variance(yearly_change(series$columns$rate, changes), changes$year)
  )
}

# The built-in constants, from the estimates in wpp2019.
learn_world <- function() {
  past <- function(what) {
    table <- wpp(what)
    table[table$year < 2020, ]
  }
  settings <- forecast_settings(2020, 1, 1, pool = TRUE)
  people <- population_totals(wpp("population"), NULL)
  list(
    fertility = fertility_model(past("fertility"), Inf, NULL, NULL, NULL, settings, "x")$world,
    mortality = mortality_model(past("mortality"), "blend", NULL, settings, "x")$world,
    migration = migration_model(past("migration"), people, NULL, settings, "x")$world
  )
}
