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
      panel.spacing = ggplot2::unit(1.5, "lines"),
      plot.background = ggplot2::element_rect(fill = "white", colour = NA),
      plot.margin = ggplot2::margin(6, 16, 6, 6),
      plot.title.position = "plot",
      legend.position = "bottom"
    )
}

# What a chart needs to know of each row's keys: its `series`, and in a series of years or cohorts
# its `time`, the name of that (`timescale`) and the `place` that the other keys name.
chart_series <- function(x, keys) {
  data <- data.frame(series = series_labels(x, keys))
  time <- time_key(x, keys)
  if (!is.null(time)) {
    data$time <- time_values(x[[time]])
    data$timescale <- factor(capitalised(time))
    data$place <- series_labels(x, setdiff(keys, time))
  }
  data
}

# Stacks the columns named in `panels`, a list of worded() measures, as `y` against `x`. Where the
# table states intervals, they are in `lower` and `upper`.
stack_panels <- function(x, keys, along, panels) {
  if (!any(names(panels) %in% names(x))) {
    require_columns(x, names(panels))
  }
  panels <- panels[names(panels) %in% names(x)]
  series <- chart_series(x, keys)
  parts <- Map(function(name, words) {
    values <- lapply(c(list(y = x[[name]]), interval_of(x, name)), `*`, words$times)
    vctrs::vec_cbind(series, panel = words$label, measure = name, x = along, !!!values)
  }, names(panels), panels)
  data <- vctrs::vec_rbind(!!!unname(parts))
  data$panel <- factor(data$panel, unique(data$panel))
  data
}

# A measure's own `lower` and `upper` limits, or 95% limits from its standard error, or NULL.
interval_of <- function(x, name) {
  column <- function(ending) x[[paste0(name, "_", ending)]]
  if (!is.null(column("lower")) && !is.null(column("upper"))) {
    list(lower = column("lower"), upper = column("upper"))
  } else if (!is.null(column("se"))) {
    margin <- stats::qnorm(0.975) * column("se")
    list(lower = pmax(x[[name]] - margin, pmin(x[[name]], 0)), upper = x[[name]] + margin)
  }
}

# A title made of what the panels show.
panels_title <- function(data) {
  labels <- without_unit(levels(data$panel))
  title <- in_a_list(c(labels[[1]], uncapitalised(labels[-1L])))
  paste(strwrap(title, 62L), collapse = "\n")
}

colour_scale <- function(count, name = NULL, aesthetics = "colour") {
  rows <- 1L + (count > 4L && is.null(name))
  guide <- if (count > 1L) ggplot2::guide_legend(nrow = rows, byrow = TRUE) else "none"
  values <- if (count > length(chart_colours)) grDevices::hcl.colors(count) else chart_colours
  ggplot2::scale_colour_manual(name, values = values, guide = guide, aesthetics = aesthetics)
}

# From light to dark, without the yellow that is lost on white.
ordered_colours <- function() {
  grDevices::hcl.colors(12L)[10:1]
}

long_colourbar <- function() {
  ggplot2::guide_colourbar(barwidth = 12, barheight = 0.6, title.vjust = 1)
}

# For charts with a panel for each value of the column `by`: the `data` that fit, and the `layers`
# that lay out the panels and say what was left out.
series_panels <- function(data, scales = "fixed", by = "series", most = most_panels) {
  series <- levels(data[[by]])
  note <- if (length(series) > most) {
    paste("The first", most, "of", with_commas(length(series)), "populations")
  } else if (length(series) == 1L && nzchar(series)) {
    series
  }
  panels <- ggplot2::facet_wrap(by, scales = scales, labeller = ggplot2::label_wrap_gen(22))
  list(
    data = data[as.integer(data[[by]]) <= most, ],
    layers = list(if (length(series) > 1L) panels, ggplot2::labs(subtitle = note))
  )
}

# Populations of much the same size, such as scenarios, share a scale. Others are `free`.
scales_for <- function(values, series, free = "free_y") {
  largest <- tapply(abs(replace(values, is.na(values), 0)), series, max)
  if (isTRUE(max(largest) < 3 * min(largest))) "fixed" else free
}

whole_breaks <- function(limits) {
  unique(round(pretty(limits)))
}

whole_number_axis <- function() {
  ggplot2::scale_x_continuous(
    breaks = whole_breaks, guide = ggplot2::guide_axis(check.overlap = TRUE)
  )
}

# Millions are written "2.5M", so that the labels of an axis leave room for the chart.
axis_numbers <- function(values) {
  if (max(abs(values), 0, na.rm = TRUE) < 1e6) {
    return(with_commas(values))
  }
  ifelse(values == 0, "0", paste0(with_commas(values / 1e6), "M"))
}

# An open group is drawn as if it ended at 100, or as wide as a five-year group if it starts later.
drawn_widths <- function(x) {
  ifelse(is.finite(x$width), x$width, pmax(5, 100 - x$age))
}
