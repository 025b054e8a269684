#' @export
chart.fertilis_population <- function(x) {
  pyramid_chart(x, "population", 1, "People per year of age", "Population by age and sex")
}

#' @export
chart.fertilis_stable_population <- function(x) {
  pyramid_chart(x, "share", 100, "Per cent per year of age", "Stable population")
}

# Bars show each population's last year, and an outline its first.
pyramid_chart <- function(x, measure, multiplier, x_label, title) {
  require_columns(x, c("age", "width", measure))
  series <- series_labels(x, setdiff(keys_before(x, "age"), c("year", "sex")))
  sex <- as.character(x[["sex"]] %||% "total")
  width <- drawn_widths(x)
  data <- data.frame(
    series, sex = factor(sex, sexes[c(2L, 1L, 3L)]), age = x$age, end = x$age + width,
    year = if (is.null(x[["year"]])) 0 else year_numbers(x$year, "x"),
    value = ifelse(sex == "male", -multiplier, multiplier) * x[[measure]] / width
  )
  shown <- series_panels(data[sex != "total" | all(sex == "total"), ], "free_x")
  data <- droplevels(shown$data)
  last <- data$year == stats::ave(data$year, data$series, FUN = max)
  first <- !last & data$year == stats::ave(data$year, data$series, FUN = min)
  years <- function(rows) paste(unique(range(data$year[rows])), collapse = " to ")
  ggplot2::ggplot(data[last, ]) +
    ggplot2::geom_rect(
      ggplot2::aes(
        xmin = 0, xmax = .data$value, ymin = .data$age, ymax = .data$end, fill = .data$sex
      ),
      alpha = 0.75, na.rm = TRUE
    ) +
    pyramid_outline(data[first, ]) +
    ggplot2::scale_fill_manual(NULL, values = sex_colours()) +
    ggplot2::scale_x_continuous(labels = short_counts, breaks = pyramid_breaks) +
    shown$layers +
    ggplot2::labs(
      x = x_label, y = "Age", title = title,
      caption = if (any(first)) paste0("Bars: ", years(last), ". Outline: ", years(first), ".")
    ) +
    chart_theme()
}

sex_colours <- function() {
  stats::setNames(chart_colours[seq_along(sexes)], sexes)
}

pyramid_outline <- function(data) {
  corners <- rbind(data, replace(data, "age", data["end"]))
  ggplot2::geom_path(
    ggplot2::aes(.data$value, .data$age, group = .data$sex),
    data = corners[order(corners$end, corners$age), ], linewidth = 0.4, na.rm = TRUE
  )
}

# An open group is drawn as if it ended at 100, or as wide as a five-year group if it starts later.
drawn_widths <- function(x) {
  ifelse(is.finite(x$width), x$width, pmax(5, 100 - x$age))
}

# One round number on each side, which stays legible in a small panel.
pyramid_breaks <- function(limits) {
  c(-1, 0, 1) * signif(0.65 * max(abs(limits)), 1L)
}

short_counts <- function(values) {
  values <- abs(values)
  power <- findInterval(values, c(1e3, 1e6))
  paste0(signif(values / 1000^power, 3), c("", "k", "M")[power + 1L])
}

#' @export
chart.fertilis_projection_summary <- function(x) {
  require_columns(x, "population")
  millions <- isTRUE(max(x$population, 0, na.rm = TRUE) >= 1e6)
  data <- stack_panels(x, keys_before(x, "year"), x$year, list(
    population = if (millions) list("Population (millions)", 1e-6) else list("Population", 1),
    tfr = list("Total fertility rate", 1),
    growth_rate = list("Growth (per cent a year)", 100),
    share_65_plus = list("Aged 65 and over (per cent)", 100)
  ))
  # Rounding error in a value that a target holds constant must not fill its panel.
  data$y <- round(signif(data$y, 10L), 10L)
  line_chart(data, "Year", NULL, "Population projection")
}

#' @export
chart.fertilis_migration <- function(x) {
  along <- if ("age" %in% names(x)) "age" else "year"
  require_columns(x, c(along, "migration"))
  keys <- setdiff(keys_before(x, "migration"), c(along, measure_columns))
  data <- data.frame(series = series_labels(x, keys), x = x[[along]], y = x$migration)
  line_chart(data, tools::toTitleCase(along), "Net migrants a year", "Net migration")
}

#' @export
chart.fertilis_srb <- function(x) {
  summary_chart(x, keys_before(x, "srb"), "Sex ratio at birth", list(
    srb = list("Boys per 100 girls", 100)
  ))
}
