# Charts of results with one row for each population.

most_named_rows <- 30L

# Lines where there is a series of years or cohorts; else a dot for each population, or histograms
# where there are too many to name. `panels` is as in stack_panels(), and `title` is theirs if NULL.
summary_chart <- function(x, title = NULL, panels, observed = NULL, type = NULL) {
  if (length(panels) == 0L) {
    panels <- chosen_words(x)
  }
  keys <- result_keys(x)
  time <- time_key(x, keys)
  ranked <- identical(type, "dots")
  if (!is.null(time) && !ranked) {
    return(trend_chart(x, time, setdiff(keys, time), title, panels, observed, type))
  }
  check_has_no_history(observed)
  data <- stack_panels(x, keys, 0, panels)
  if (ranked) {
    first <- data[seq_len(nrow(x)), ]
    data$series <- factor(data$series, unique(first$series[order(-first$y)]))
  }
  several <- nlevels(data$panel) > 1L
  wrapped <- ggplot2::label_wrap_gen(72 / nlevels(data$panel))
  (if (nrow(x) > most_named_rows && !ranked) summary_histograms(data) else summary_dots(data)) +
    (if (several) ggplot2::facet_wrap("panel", nrow = 1L, scales = "free_x", labeller = wrapped)) +
    ggplot2::scale_x_continuous(
      breaks = if (several) inner_breaks else pretty, labels = axis_numbers,
      expand = ggplot2::expansion(mult = 0.1), guide = ggplot2::guide_axis(check.overlap = TRUE)
    ) +
    ggplot2::labs(x = if (!several) levels(data$panel), title = title %||% panels_title(data)) +
    chart_theme()
}

trend_chart <- function(x, time, keys, title, panels, observed, type) {
  data <- stack_panels(x, keys, time_values(x[[time]]), panels)
  data <- data[data$x <= max(data$x[!is.na(data$y)], min(data$x)), ]
  # Rounding error in a value that a target holds at zero must not fill its panel.
  data$y <- round(data$y, 10L)
  title <- title %||% panels_title(data)
  if (identical(type, "lines") && nlevels(data$panel) > 1L) {
    check_has_no_history(observed)
    return(comparison_chart(data, capitalised(time), NULL, title) + whole_number_axis())
  }
  history <- history_data(stack_panels(x, keys, 0, panels), x, keys, time, panels, observed)
  points <- vctrs::vec_unique_count(data$x) < 12L
  line_chart(broken_after(data, before_gaps(data)), capitalised(time), NULL, title, points) +
    history_layer(joined_to_lines(history, data)) +
    least_range(data) +
    whole_number_axis()
}

# The rows after which a yearly series skips more than five years. A line across would invent them.
before_gaps <- function(data) {
  line <- vctrs::vec_group_id(data[c("series", "panel")])
  rows <- order(line, data$x)
  steps <- ifelse(diff(line[rows]) == 0L, diff(data$x[rows]), NA)
  # A point by itself would not be drawn.
  apart <- steps > 6 & c(NA, utils::head(steps, -1L)) == 1 & c(steps[-1L], NA) == 1
  rows[which(apart)]
}

# Keeps a change of a fraction of a per cent from looking like a large one.
least_range <- function(data) {
  middle <- tapply(data$y, data$panel, mean, na.rm = TRUE)
  panel <- factor(names(middle), levels(data$panel))
  room <- data.frame(panel, x = data$x[[1]], y = c(0.98 * middle, 1.02 * middle), row.names = NULL)
  ggplot2::geom_blank(data = room[is.finite(room$y), ])
}

# Away from a panel's edges, where labels would run into those of the next panel.
inner_breaks <- function(limits) {
  breaks <- pretty(limits, if (diff(limits) < 0.02 * abs(mean(limits))) 1L else 3L)
  breaks[abs(breaks - mean(limits)) <= 0.45 * diff(limits)]
}

summary_dots <- function(data) {
  value <- ggplot2::aes(label = each_with_commas(signif(.data$y, 3L)))
  interval <- ggplot2::aes(xmin = .data$lower, xmax = .data$upper)
  uncertain <- !is.null(data[["lower"]])
  ggplot2::ggplot(data, ggplot2::aes(.data$y, .data$series)) +
    ggplot2::geom_point(colour = chart_colours[[1]], size = 2, na.rm = TRUE) +
    list(
      if (uncertain) ggplot2::geom_linerange(interval, colour = chart_colours[[1]], na.rm = TRUE),
      if (nlevels(data$series) == 1L) ggplot2::geom_text(value, vjust = -1, na.rm = TRUE)
    ) +
    ggplot2::scale_y_discrete(limits = rev, labels = shortened) +
    ggplot2::labs(y = NULL, caption = if (uncertain) "Lines: confidence intervals.")
}

# A long name would leave no room for the chart.
shortened <- function(names) {
  ifelse(nchar(names) > 36L, paste0(substr(names, 1L, 33L), "..."), names)
}

summary_histograms <- function(data) {
  ggplot2::ggplot(data, ggplot2::aes(.data$y)) +
    ggplot2::geom_histogram(bins = 20L, fill = chart_colours[[1]], colour = "white", na.rm = TRUE) +
    ggplot2::labs(y = "Populations")
}
