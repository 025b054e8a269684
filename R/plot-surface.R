# Lexis surfaces: rates by age and year as colours.

fewest_surface_years <- 30L

is_long_series <- function(x) {
  time <- if (inherits(x, c("fertilis_asfr", "fertilis_mortality"))) time_key(x, result_keys(x))
  !is.null(time) && vctrs::vec_unique_count(x[[time]]) >= fewest_surface_years
}

wants_surface <- function(x, type) {
  if (is.null(type)) is_long_series(x) else type == "surface"
}

surface_chart <- function(x) {
  rates <- rates_to_draw(x)
  data <- rates$data
  if (is.null(data[["time"]])) {
    fertilis_abort("columns", "A surface needs rates for several years or cohorts.")
  }
  data$step <- min(diff(sort(unique(data$time))))
  shown <- series_panels(data, by = "place")
  cell <- ggplot2::aes(
    xmin = .data$time, xmax = .data$time + .data$step,
    ymin = .data$x - .data$width / 2, ymax = .data$x + .data$width / 2, fill = .data$y
  )
  ggplot2::ggplot(shown$data, cell) +
    ggplot2::geom_rect() +
    ggplot2::scale_fill_gradientn(
      rates$label,
      colours = grDevices::hcl.colors(12L, "YlGnBu", rev = TRUE), na.value = "grey85",
      trans = rates$scale, labels = each_with_commas, guide = long_colourbar()
    ) +
    shown$layers +
    whole_number_axis() +
    ggplot2::coord_cartesian(expand = FALSE) +
    ggplot2::labs(x = levels(data$timescale), y = "Age", title = rates$title) +
    chart_theme()
}

each_with_commas <- function(values) {
  vapply(values, with_commas, character(1))
}

# Rates by age per 1,000 as `data` for line_chart(), with their `label`, `title` and `scale`.
rates_to_draw <- function(x) {
  if (inherits(x, c("fertilis_mortality", "fertilis_life_table"))) {
    if (!all(c("age", "width", "mx") %in% names(x))) {
      x <- life_table(x, by = result_keys(x))
    }
    x$mx[x$mx == 0] <- NA
    rate <- list(mx = worded("Deaths per 1,000 (log scale)", 1000))
    return(c(rates_by_age(x, rate), title = "Age-specific mortality", scale = "log10"))
  }
  if (!all(c("age", "width") %in% names(x))) {
    x <- as_asfr(x, by = result_keys(x))
  }
  rate <- age_measure_labels["asfr"]
  if ("mx" %in% names(x) && !"asfr" %in% names(x)) {
    rate <- list(mx = worded("Births per 1,000 women at the parity before", 1000))
  }
  c(rates_by_age(x, rate), title = "Age-specific fertility", scale = "identity")
}

rates_by_age <- function(x, rate) {
  data <- stack_panels(x, keys_before(x, "age"), x$age + drawn_widths(x) / 2, rate)
  data$width <- drawn_widths(x)
  list(data = data, label = rate[[1]]$label)
}
