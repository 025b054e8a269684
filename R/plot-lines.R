# Line charts. `data` has the columns of chart_series(), `x`, `y`, and may have a `panel`.

line_chart <- function(data, x_label, y_label, title, points = FALSE) {
  count <- nlevels(data$series)
  several <- nlevels(data$panel) > 1L
  parts <- if (!is.null(data[["time"]])) {
    lines_through_time(data, several)
  } else if (count > length(chart_colours)) {
    list(data = data, layers = crowd_layers(count))
  } else {
    list(data = data, layers = coloured_layers(data, points))
  }
  panels <- ggplot2::facet_wrap("panel", scales = "free_y", labeller = ggplot2::label_wrap_gen(34))
  ggplot2::ggplot(parts$data, ggplot2::aes(.data$x, .data$y)) +
    (if (several) panels) +
    parts$layers +
    ggplot2::scale_y_continuous(labels = axis_numbers) +
    ggplot2::labs(x = x_label, y = y_label %||% if (!several) levels(data$panel), title = title) +
    chart_theme()
}

coloured_layers <- function(data, points) {
  colour <- ggplot2::aes(colour = .data$series)
  series <- levels(data$series)
  band <- ggplot2::aes(ymin = .data$lower, ymax = .data$upper, fill = .data$series)
  uncertain <- !is.null(data[["lower"]])
  list(
    ggplot2::geom_line(colour, linewidth = 0.7, na.rm = TRUE),
    if (points) ggplot2::geom_point(colour, size = 1.4, na.rm = TRUE),
    if (uncertain) ggplot2::geom_ribbon(band, lines_with_intervals, alpha = 0.18),
    colour_scale(length(series), aesthetics = c("colour", "fill")),
    ggplot2::labs(
      subtitle = if (length(series) == 1L && nzchar(series)) series,
      caption = if (uncertain) "Shaded: confidence intervals."
    )
  )
}

lines_with_intervals <- function(data) {
  line <- vctrs::vec_group_id(data[intersect(c("series", "panel"), names(data))])
  data[line %in% line[!is.na(data$lower)], ]
}

crowd_layers <- function(count) {
  list(
    ggplot2::geom_line(
      ggplot2::aes(group = .data$series),
      colour = chart_colours[[1]], linewidth = 0.3, na.rm = TRUE,
      alpha = max(0.03, min(0.5, 2 / sqrt(count)))
    ),
    ggplot2::stat_summary(
      data = where_most_are_known, fun = stats::median, geom = "line", linewidth = 0.9
    ),
    ggplot2::labs(subtitle = paste(with_commas(count), "populations, and their median in black"))
  )
}

# The median of the few series that start first would pass for that of them all.
where_most_are_known <- function(data) {
  data <- data[is.finite(data$y), ]
  cell <- vctrs::vec_group_id(data[intersect(c("panel", "x"), names(data))])
  counts <- tabulate(cell)
  data[2L * counts[cell] >= max(counts), ]
}

# Puts a missing value after each of the rows that a line is to end at.
broken_after <- function(data, ends) {
  breaks <- data[ends, ]
  breaks$x <- breaks$x + 0.01
  breaks[intersect(c("y", "lower", "upper"), names(data))] <- list(rep(NA_real_, nrow(breaks)))
  rbind(data, breaks)
}

# A line for each year or cohort, in a gradient, and a panel or a column of them for each place.
lines_through_time <- function(data, several) {
  shown <- series_panels(data, by = "place", most = if (several) 4L else most_panels)
  times <- sort(unique(data$time))
  few <- length(times) <= 6L
  mapping <- ggplot2::aes(colour = .data$time, group = .data$series)
  shown$layers <- list(
    ggplot2::geom_line(mapping, linewidth = if (few) 0.7 else 0.4, na.rm = TRUE),
    ggplot2::scale_colour_gradientn(
      levels(data$timescale),
      colours = ordered_colours(), breaks = if (few) times else whole_breaks,
      guide = if (few) ggplot2::guide_legend(nrow = 1L) else long_colourbar()
    ),
    shown$layers,
    if (several && nlevels(data$place) > 1L) {
      ggplot2::facet_grid(panel ~ place, scales = "free_y", labeller = ggplot2::label_wrap_gen(20))
    }
  )
  shown
}

# Draws the `panel`s of stack_panels() as lines on one scale, in a panel for each population.
comparison_chart <- function(data, x_label, y_label, title) {
  shown <- series_panels(data, scales_for(data$y, data$series))
  ggplot2::ggplot(shown$data, ggplot2::aes(.data$x, .data$y, colour = .data$panel)) +
    ggplot2::geom_line(linewidth = 0.7, na.rm = TRUE) +
    (if (vctrs::vec_unique_count(data$x) <= 50L) ggplot2::geom_point(size = 0.9, na.rm = TRUE)) +
    colour_scale(nlevels(data$panel)) +
    shown$layers +
    ggplot2::scale_y_continuous(labels = axis_numbers) +
    ggplot2::labs(x = x_label, y = y_label, title = title) +
    chart_theme()
}
