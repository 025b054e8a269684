# Fan charts: of quantiles, and of any result that has draws.

fan_probs <- c(0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975)

# The measures worth a panel, best first, as in stack_panels().
fans_by_age <- list(
  childless = list("Women still childless", 1),
  ex = list("Life expectancy (years)", 1),
  population = list("Population", 1),
  asfr = list("Births per 1,000 women", 1000),
  share = list("Per cent of the population", 100),
  births = list("Births", 1),
  mx = list("Rate per 1,000", 1000)
)
fans_of_summaries <- list(
  population = list("Population", 1),
  tfr = list("Total fertility rate", 1),
  growth_rate = list("Growth (per cent a year)", 100),
  share_65_plus = list("Aged 65 and over (per cent)", 100),
  upwnr = list("Never a mother (per cent)", 100),
  afb = list("Mean age at first birth", 1),
  ppr = list("Progression (per cent)", 100),
  mean_age = list("Mean age at childbearing", 1),
  nrr = list("Net reproduction rate", 1),
  momentum = list("Momentum", 1),
  error = list("Error of the fit (per cent)", 100)
)

has_draws <- function(x) {
  "draw" %in% names(x) && vctrs::vec_unique_count(x[["draw"]]) > 1L
}

# Rates over the years are shown by their level and timing, which only whole draws can give.
draws_chart <- function(x) {
  if (inherits(x, "fertilis_asfr") && "asfr" %in% names(x) && varies(x, "year") &&
        varies(x, "age")) {
    x <- schedule_summary(x, by = keys_before(x, "age"), per = 1)
  }
  chart(draw_quantiles(x, fan_probs))
}

varies <- function(x, name) {
  is.numeric(x[[name]]) && vctrs::vec_unique_count(x[[name]]) > 1L
}

#' @export
chart.fertilis_quantiles <- function(x) {
  require_columns(x, "prob")
  table <- plain_table(x)
  cells <- draw_cells(table, "prob")
  axes <- c(age = "Age", year = "Year", order = "Birth order")
  along <- utils::head(Filter(function(name) varies(table, name), names(axes)), 1L)
  keys <- setdiff(cells$keys, c(along, "width"))
  populations <- vctrs::vec_unique_count(table[setdiff(keys, label_columns)])
  if (identical(along, "age") && varies(table, "year")) {
    years <- sort(unique(table$year))
    shown <- years[ceiling(c(if (populations == 1L) c(1, length(years) / 2), length(years)))]
    table <- table[table$year %in% shown, ]
    axes[["age"]] <- if (length(shown) == 1L) paste("Age in", shown) else "Age"
  }
  data <- fan_data(table, keys, along, cells$measures)
  drawing <- if (length(along) == 0L) {
    interval_chart(data)
  } else {
    # One population's years share a scale.
    fan_chart(data, axes[[along]], if (populations > 1L) "free_y" else "fixed")
  }
  drawing +
    ggplot2::labs(title = "Quantiles over draws", caption = fan_caption(unique(table$prob))) +
    chart_theme()
}

fan_panels <- function(measures, by_age) {
  known <- if (by_age) fans_by_age else c(fans_of_summaries, fans_by_age)
  known <- known[unique(names(known)[names(known) %in% measures])]
  if (length(known) == 0L) {
    known <- lapply(stats::setNames(nm = measures), list, 1)
  }
  utils::head(known, if (by_age) 1L else 4L)
}

# As stack_panels() gives, with each row's `prob` and the `shade` that picks its colour. By age,
# sexes or birth orders share a panel, or else years do.
fan_data <- function(table, keys, along, measures) {
  by_age <- identical(along, "age")
  shade <- if (by_age) {
    differs <- function(name) vctrs::vec_unique_count(table[[name]]) > 1L
    utils::head(Filter(differs, intersect(c("sex", "order", "year"), keys)), 1L)
  }
  position <- if (length(along) == 0L) 0 else table[[along]]
  if (by_age && is.numeric(table[["width"]])) {
    position <- position + drawn_widths(table) / 2
  }
  data <- stack_panels(table, setdiff(keys, shade), position, fan_panels(measures, by_age))
  data.frame(data, prob = table$prob, shade = series_labels(table, shade))
}

# Pairs the lowest probability with the highest, and so on inwards; an odd one out is the `middle`.
fan_parts <- function(data) {
  probs <- sort(unique(data$prob))
  rank <- match(data$prob, probs)
  centre <- (length(probs) + 1) / 2
  data$band <- pmin(rank, length(probs) + 1L - rank)
  bands <- data[rank < centre, ]
  upper <- data[rank > centre, ]
  place <- c("series", "panel", "shade", "x", "band")
  bands$upper <- upper$y[vctrs::vec_match(bands[place], upper[place])]
  list(bands = bands, middle = data[rank == centre, ])
}

# A panel for each measure of one series, or for the first measure of each of several.
fan_chart <- function(data, x_label, scales) {
  if (nlevels(data$series) > 1L) {
    data <- droplevels(data[as.integer(data$panel) == 1L, ])
  }
  several <- nlevels(data$panel) > 1L
  shown <- series_panels(data, scales)
  parts <- fan_parts(shown$data)
  ggplot2::ggplot(parts$middle, ggplot2::aes(.data$x, .data$y)) +
    ggplot2::geom_ribbon(
      ggplot2::aes(
        ymin = .data$y, ymax = .data$upper, fill = .data$shade,
        group = interaction(.data$shade, .data$band)
      ),
      parts$bands,
      alpha = 0.2, na.rm = TRUE
    ) +
    ggplot2::geom_line(ggplot2::aes(colour = .data$shade), linewidth = 0.7, na.rm = TRUE) +
    colour_scale(nlevels(data$shade), aesthetics = c("colour", "fill")) +
    shown$layers +
    (if (several) ggplot2::facet_wrap("panel", scales = "free_y")) +
    whole_number_axis() +
    ggplot2::guides(x = ggplot2::guide_axis(check.overlap = TRUE)) +
    ggplot2::scale_y_continuous(labels = with_commas) +
    ggplot2::labs(x = x_label, y = if (!several) levels(data$panel))
}

# For tables with neither years nor ages to run along.
interval_chart <- function(data) {
  populations <- nlevels(data$series)
  parts <- fan_parts(data[as.integer(data$series) <= most_named_rows, ])
  note <- paste("The first", most_named_rows, "of", with_commas(populations), "populations")
  ggplot2::ggplot(parts$middle, ggplot2::aes(.data$y, .data$series)) +
    ggplot2::geom_linerange(
      ggplot2::aes(xmin = .data$y, xmax = .data$upper), parts$bands,
      colour = chart_colours[[1]], alpha = 0.3, linewidth = 3, na.rm = TRUE
    ) +
    ggplot2::geom_point(colour = chart_colours[[1]], size = 2, na.rm = TRUE) +
    ggplot2::facet_wrap("panel", scales = "free_x") +
    ggplot2::scale_x_continuous(NULL, labels = with_commas, n.breaks = 4L) +
    ggplot2::scale_y_discrete(NULL, limits = rev) +
    ggplot2::labs(subtitle = if (populations > most_named_rows) note)
}

fan_caption <- function(probs) {
  percent <- signif(100 * sort(probs), 6)
  outer <- seq_len(length(percent) %/% 2L)
  middle <- percent[length(percent) %% 2L * (length(outer) + 1L)]
  spans <- sprintf("%s-%s%%", percent[outer], rev(percent)[outer])
  paste(collapse = " ", c(
    sprintf("Centre: %s.", ifelse(middle == 50, "median", paste0(middle, "%"))),
    if (length(spans) > 0L) paste0("Shaded: ", toString(rev(spans)), ".")
  ))
}
