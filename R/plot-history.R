# The observed past, drawn before a forecast or a projection.

# The rows to add to `data`, which stack_panels() made of `x`, for the tables in `observed`.
history_data <- function(data, x, keys, time, panels, observed) {
  if (is.null(observed)) {
    return(NULL)
  }
  tables <- lapply(if (is.data.frame(observed)) list(observed) else observed, observed_measures)
  series <- which(!duplicated(vctrs::vec_group_id(plain_table(x)[keys])))
  rows <- lapply(intersect(names(panels), data$measure), function(measure) {
    table <- Find(Negate(is.null), lapply(tables, with_measure, measure))
    if (!is.null(table)) {
      pairs <- matching_rows(vctrs::vec_slice(plain_table(x)[keys], series), table, time)
      found <- data[data$measure == measure, ][series[pairs$series], ]
      found$x <- time_values(table[[time]])[pairs$observed]
      found$y <- panels[[measure]]$times * table[[measure]][pairs$observed]
      found
    }
  })
  history <- vctrs::vec_rbind(!!!rows)
  if (nrow(history) == 0L) {
    fertilis_abort("key", c(
      "{.arg observed} has no history of {.field {unique(data$measure)}} for these populations.",
      i = "Give the tables that the forecast or projection was made from."
    ))
  }
  history
}

observed_measures <- function(table) {
  plain_table(table, "observed")
  if (!inherits(table, "fertilis_table") && has_ages(table)) {
    names <- standard_names(names(table))
    door <- if ("population" %in% names && !any(c("births", "deaths") %in% names)) {
      as_population
    } else if (any(c("mx", "qx", "deaths", "lx") %in% names)) {
      as_mortality
    } else {
      as_asfr
    }
    table <- door(table)
  }
  plain_table(overall_measures(keys_first(table)))
}

# The table if it has the measure, or NULL. Life expectancy by sex serves `e0_female` and `e0_male`.
with_measure <- function(table, measure) {
  if (startsWith(measure, "e0_") && all(c("e0", "sex") %in% names(table))) {
    table <- table[table$sex == sub("e0_", "", measure), names(table) != "sex"]
    names(table)[names(table) == "e0"] <- measure
  }
  if (measure %in% names(table) && nrow(table) > 0L) table
}

history_layer <- function(history) {
  if (!is.null(history)) {
    line <- vctrs::vec_group_id(history[intersect(c("series", "shade"), names(history))])
    ggplot2::geom_line(
      ggplot2::aes(.data$x, .data$y, group = .data$line), cbind(history, line = as.vector(line)),
      inherit.aes = FALSE, linewidth = 0.6, colour = "grey15", na.rm = TRUE
    )
  }
}

# The `history`, carried on to the first value of each line in `data` that starts later.
joined_to_lines <- function(history, data) {
  if (!is.null(history)) {
    line <- c("series", "panel")
    starts <- data[order(data$x), ]
    starts <- starts[!duplicated(vctrs::vec_group_id(starts[line])), ]
    latest <- history[order(-history$x), ]
    ends <- latest$x[vctrs::vec_match(starts[line], latest[line])]
    rbind(history, starts[which(ends < starts$x), ])
  }
}

# The fans of `data`, each of which now opens at the last value of its history.
joined_to_history <- function(data, history) {
  if (is.null(history)) {
    return(data)
  }
  fan <- c("series", "panel", "shade")
  starts <- data[order(data$x), ]
  starts <- starts[!duplicated(vctrs::vec_group_id(starts[c(fan, "prob")])), ]
  opens <- starts$x[vctrs::vec_match(history[fan], starts[fan])]
  before <- history[which(history$x <= opens & !is.na(history$y)), ]
  before <- before[order(-before$x), ]
  last <- vctrs::vec_match(starts[fan], before[fan])
  apart <- which(before$x[last] < starts$x)
  starts[apart, c("x", "y")] <- before[last[apart], c("x", "y")]
  rbind(starts[apart, ], data)
}

check_has_no_history <- function(observed) {
  if (!is.null(observed)) {
    fertilis_abort("argument", "{.arg observed} is for a result that runs over several years.")
  }
}
