# Fan charts: of quantiles, and of any result that has draws.

fan_probs <- c(0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975)

quantile_chart <- function(x, measures = NULL, observed = NULL, type = NULL) {
  require_columns(x, "prob")
  table <- plain_table(x)
  cells <- draw_cells(table, "prob")
  time <- time_key(table, cells$keys)
  along <- Find(function(name) varies(table, name), c("age", time, "order"))
  axis <- if (identical(along, "order")) "Birth order" else capitalised(along)
  keys <- setdiff(cells$keys, c(along, "width"))
  populations <- vctrs::vec_unique_count(table[setdiff(keys, label_columns)])
  if (identical(along, "age") && !is.null(time)) {
    times <- sort(unique(table[[time]]))
    shown <- times[ceiling(c(if (populations == 1L) c(1, length(times) / 2), length(times)))]
    table <- table[table[[time]] %in% shown, ]
    axis <- if (length(shown) == 1L) paste("Age in", shown) else "Age"
  }
  panels <- if (is.null(measures)) fan_words(table, cells, along) else words_for(table, measures)
  data <- fan_data(table, keys, along, panels)
  if (!identical(along, time) || is.null(time)) {
    check_has_no_history(observed)
  }
  drawing <- if (is.null(along)) {
    interval_chart(data, ranked = identical(type, "dots"))
  } else {
    history <- history_data(data, table, keys, time, panels, observed)
    fan_chart(data, history, axis)
  }
  drawing + ggplot2::labs(caption = fan_caption(unique(table$prob), observed)) + chart_theme()
}

# The measures most worth a panel. A forecast of fertility shows its level and timing.
fan_words <- function(table, cells, along) {
  by_age <- identical(along, "age")
  best <- if (by_age) age_measure_labels else c(measure_labels, age_measure_labels)
  known <- intersect(setdiff(names(best), c("sd_age", "p1", "p3")), cells$measures)
  if ("tfr" %in% known) {
    known <- setdiff(known, "median_age")
  }
  if ("sex_ratio" %in% known) {
    known <- intersect(c("population", "median_age", "share_65_plus", "share_0_14"), known)
  }
  chosen <- utils::head(if (length(known) > 0L) known else cells$measures, if (by_age) 1L else 4L)
  words_for(table, chosen)
}

# As stack_panels() gives, with each row's `prob` and the `shade` that picks its colour. The sexes
# share a panel. By age so do birth orders, or else years.
fan_data <- function(table, keys, along, panels) {
  by_age <- identical(along, "age")
  sharing <- if (by_age) c("sex", "order", "year", "cohort") else if (!is.null(along)) "sex"
  shade <- Find(function(name) varies(table, name), intersect(sharing, keys))
  position <- if (is.null(along)) 0 else time_values(table[[along]]) %||% table[[along]]
  if (by_age && is.numeric(table[["width"]])) {
    position <- position + drawn_widths(table) / 2
  }
  data <- stack_panels(table, setdiff(keys, shade), position, panels)
  data.frame(data, prob = table$prob, shade = series_labels(table, as.character(shade)))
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
fan_chart <- function(data, history, x_label) {
  if (nlevels(data$series) > 1L) {
    data <- droplevels(data[as.integer(data$panel) == 1L, ])
  }
  several <- nlevels(data$panel) > 1L
  shown <- series_panels(data, scales_for(data$y, data$series))
  history <- history[history$panel %in% data$panel & history$series %in% shown$data$series, ]
  known <- shown$data$x[!is.na(shown$data$y)]
  drawn <- shown$data$x >= min(known, Inf) & shown$data$x <= max(known, -Inf)
  parts <- fan_parts(joined_to_history(shown$data[drawn | length(known) == 0L, ], history))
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
    history_layer(history) +
    colour_scale(nlevels(data$shade), aesthetics = c("colour", "fill")) +
    shown$layers +
    (if (several) ggplot2::facet_wrap("panel", scales = "free_y")) +
    whole_number_axis() +
    ggplot2::scale_y_continuous(labels = axis_numbers) +
    ggplot2::labs(x = x_label, y = if (!several) levels(data$panel), title = panels_title(data))
}

# For tables with neither years nor ages to run along.
interval_chart <- function(data, ranked) {
  populations <- nlevels(data$series)
  most <- if (ranked) populations else most_named_rows
  if (ranked) {
    first <- data[as.integer(data$panel) == 1L, ]
    middles <- tapply(first$y, first$series, stats::median)
    data$series <- factor(data$series, levels(data$series)[order(-middles)])
  }
  parts <- fan_parts(data[as.integer(data$series) <= most, ])
  note <- paste("The first", most, "of", with_commas(populations), "populations")
  ggplot2::ggplot(parts$middle, ggplot2::aes(.data$y, .data$series)) +
    ggplot2::geom_linerange(
      ggplot2::aes(xmin = .data$y, xmax = .data$upper), parts$bands,
      colour = chart_colours[[1]], alpha = 0.3, linewidth = 3, na.rm = TRUE
    ) +
    ggplot2::geom_point(colour = chart_colours[[1]], size = 2, na.rm = TRUE) +
    ggplot2::facet_wrap("panel", scales = "free_x") +
    ggplot2::scale_x_continuous(labels = axis_numbers, n.breaks = 4L) +
    ggplot2::scale_y_discrete(limits = rev, labels = shortened) +
    ggplot2::labs(
      x = NULL, y = NULL, title = panels_title(data),
      subtitle = if (populations > most) note
    )
}

fan_caption <- function(probs, observed) {
  percent <- signif(100 * sort(probs), 6)
  outer <- seq_len(length(percent) %/% 2L)
  middle <- percent[length(percent) %% 2L * (length(outer) + 1L)]
  paste(collapse = " ", c(
    if (!is.null(observed)) "Black: observed.",
    sprintf("Centre: %s.", ifelse(middle == 50, "median", paste0(middle, "%"))),
    if (length(outer) > 0L) paste0("Shaded: ", interval_names(probs), ".")
  ))
}

# "80% and 95% intervals" where the quantiles lie evenly about the median, else "10-60%".
interval_names <- function(probs) {
  percent <- signif(100 * sort(probs), 6)
  lower <- rev(percent[seq_len(length(percent) %/% 2L)])
  upper <- utils::tail(percent, length(lower))
  if (any(abs(lower + upper - 100) > 1e-6)) {
    return(toString(sprintf("%s-%s%%", lower, upper)))
  }
  paste(in_a_list(paste0(upper - lower, "%")), if (length(lower) > 1L) "intervals" else "interval")
}
