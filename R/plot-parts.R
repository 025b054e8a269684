# The parts that make the charts one family.

# Okabe and Ito's colours, with the faintest last.
chart_colours <- c(
  "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999999"
)
most_panels <- 12L

chart_theme <- function() {
  ggplot2::theme_minimal(base_size = 11) +
    ggplot2::theme(
      panel.grid.minor = ggplot2::element_blank(),
      panel.spacing = ggplot2::unit(1, "lines"),
      plot.background = ggplot2::element_rect(fill = "white", colour = NA),
      plot.margin = ggplot2::margin(6, 16, 6, 6),
      plot.title.position = "plot",
      legend.position = "bottom"
    )
}

# The keys of a result are its columns before `first`, the first that the function wrote.
keys_before <- function(x, first) {
  require_columns(x, first)
  names(x)[seq_len(match(first, names(x)) - 1L)]
}

# A factor that names the population of each row, by the keys that vary.
series_labels <- function(x, keys) {
  keys <- plain_table(x)[keys]
  varying <- vapply(keys, vctrs::vec_unique_count, integer(1)) > 1L
  shown <- lapply(keys[varying | !any(varying)], as.character)
  if (!is.null(shown$order)) {
    shown$order <- paste("order", shown$order)
  }
  labels <- if (length(shown) > 0L) do.call(paste, c(unname(shown), sep = ", ")) else ""
  factor(rep_len(labels, nrow(x)), unique(labels))
}

# Stacks the columns named in `panels`, a list of list(title, multiplier), for line_chart().
stack_panels <- function(x, keys, along, panels) {
  require_columns(x, names(panels))
  series <- series_labels(x, keys)
  titles <- vapply(panels, `[[`, character(1), 1L)
  data.frame(
    series = rep(series, length(panels)),
    panel = factor(rep(titles, each = nrow(x)), titles),
    x = rep(along, length(panels)),
    y = unlist(Map(`*`, unclass(x)[names(panels)], lapply(panels, `[[`, 2L)), use.names = FALSE)
  )
}

# Draws `y` against `x` for each `series` of `data`, in a panel for each `panel` if it has any.
line_chart <- function(data, x_label, y_label, title, points = FALSE) {
  count <- nlevels(data$series)
  drawing <- ggplot2::ggplot(data, ggplot2::aes(.data$x, .data$y)) +
    if (count > length(chart_colours)) crowd_layers(data) else coloured_layers(count, points)
  if (!is.null(data$panel)) {
    drawing <- drawing + ggplot2::facet_wrap("panel", scales = "free_y")
  }
  drawing +
    ggplot2::scale_y_continuous(labels = with_commas) +
    ggplot2::labs(x = x_label, y = y_label, title = title, subtitle = series_subtitle(data)) +
    chart_theme()
}

coloured_layers <- function(count, points) {
  colour <- ggplot2::aes(colour = .data$series)
  list(
    ggplot2::geom_line(colour, linewidth = 0.7, na.rm = TRUE),
    if (points) ggplot2::geom_point(colour, size = 1.4, na.rm = TRUE),
    colour_scale(count)
  )
}

colour_scale <- function(count, name = NULL, aesthetics = "colour") {
  rows <- 1L + (count > 4L && is.null(name))
  guide <- if (count > 1L) ggplot2::guide_legend(nrow = rows, byrow = TRUE) else "none"
  values <- if (count > length(chart_colours)) grDevices::hcl.colors(count) else chart_colours
  ggplot2::scale_colour_manual(name, values = values, guide = guide, aesthetics = aesthetics)
}

crowd_layers <- function(data) {
  list(
    ggplot2::geom_line(
      ggplot2::aes(group = .data$series),
      colour = chart_colours[[1]], linewidth = 0.3, na.rm = TRUE,
      alpha = max(0.03, min(0.5, 2 / sqrt(nlevels(data$series))))
    ),
    ggplot2::stat_summary(fun = stats::median, geom = "line", linewidth = 0.9, na.rm = TRUE)
  )
}

series_subtitle <- function(data) {
  series <- levels(data$series)
  notes <- c(
    if (length(series) == 1L && nzchar(series)) series,
    if (length(series) > length(chart_colours)) {
      paste(with_commas(length(series)), "populations, and their median in black")
    }
  )
  if (length(notes) > 0L) notes
}

# For charts with a panel for each `series`: the `data` that fit, and the `layers` that lay out the
# panels and say what was left out.
series_panels <- function(data, scales = "fixed") {
  series <- levels(data$series)
  note <- if (length(series) > most_panels) {
    paste("The first", most_panels, "of", with_commas(length(series)), "populations")
  } else if (length(series) == 1L && nzchar(series)) {
    series
  }
  panels <- ggplot2::facet_wrap("series", scales = scales, labeller = ggplot2::label_wrap_gen(22))
  list(
    data = data[as.integer(data$series) <= most_panels, ],
    layers = list(if (length(series) > 1L) panels, ggplot2::labs(subtitle = note))
  )
}

whole_number_axis <- function() {
  ggplot2::scale_x_continuous(breaks = function(limits) unique(round(pretty(limits))))
}
