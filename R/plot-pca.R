#' @rdname asfr_pca
#' @inheritParams plot.fertilis_table
#' @export
plot.fertilis_pca <- function(x, type = "loadings", ..., main = NULL, xlab = NULL, ylab = NULL) {
  check_no_dots(...)
  basis <- basis_input(x, "x")
  drawing <- switch(check_choice(type, c("loadings", "scree", "scores")),
    loadings = loadings_chart(basis),
    scree = scree_chart(x$variance),
    scores = chart.fertilis_pca_scores(x$scores)
  )
  relabelled(drawing, main, xlab, ylab)
}

#' @rdname asfr_pca
#' @method autoplot fertilis_pca
#' @rawNamespace S3method(ggplot2::autoplot, fertilis_pca)
autoplot.fertilis_pca <- function(object, type = "loadings", ...) { # nolint: object_name_linter.
  plot.fertilis_pca(object, type, ...)
}

loadings_chart <- function(basis) {
  shown <- seq_len(min(basis$components, length(chart_colours)))
  series <- rep(paste("Component", shown), each = length(basis$age))
  data <- data.frame(
    series = factor(series), x = basis$age + basis$width / 2, y = basis$loadings[seq_along(series)]
  )
  title <- paste("Loadings of", if (length(shown) < basis$components) "the first" else "the")
  line_chart(
    data, "Age", paste0("Correlation with the ", if (basis$log) "log ", "rate"),
    paste(title, "principal components"),
    points = any(basis$width > 1)
  ) +
    ggplot2::geom_hline(yintercept = 0, linewidth = 0.3)
}

scree_chart <- function(variance) {
  shown <- utils::head(variance, most_panels)
  ggplot2::ggplot(shown, ggplot2::aes(.data$component)) +
    ggplot2::geom_col(ggplot2::aes(y = 100 * .data$share), fill = chart_colours[[1]]) +
    ggplot2::geom_line(ggplot2::aes(y = 100 * .data$cumulative)) +
    ggplot2::geom_point(ggplot2::aes(y = 100 * .data$cumulative)) +
    ggplot2::scale_x_continuous(breaks = shown$component) +
    ggplot2::labs(
      x = "Component", y = "Per cent of variance", title = "Variance explained",
      subtitle = "By each component (bars), and by all up to it (line)"
    ) +
    chart_theme()
}

#' @export
chart.fertilis_pca_scores <- function(x) {
  keys <- keys_before(x, "a1")
  if (!"a2" %in% names(x)) {
    return(summary_chart(x, "Scores", list(a1 = worded("Component 1 (SDs)"))))
  }
  data <- data.frame(label = series_labels(x, keys), a1 = x$a1, a2 = x$a2)
  data <- data[stats::complete.cases(data), ]
  # Where labels would overlap the earlier wins, so the outlying populations come first.
  named <- utils::head(data[order(-data$a1^2 - data$a2^2), ], most_named_rows)
  reach <- 0.1 * c(diff(range(data$a1)), diff(range(data$a2)))
  covers_a_point <- function(a1, a2) {
    any(abs(data$a1 - a1) < 1.5 * reach[[1]] & data$a2 > a2 & data$a2 < a2 + 0.7 * reach[[2]])
  }
  named <- named[!as.logical(Map(covers_a_point, named$a1, named$a2)), ]
  ggplot2::ggplot(data, ggplot2::aes(.data$a1, .data$a2)) +
    ggplot2::geom_point(colour = chart_colours[[1]], alpha = min(1, 10 / sqrt(nrow(data)))) +
    ggplot2::geom_text(
      ggplot2::aes(label = .data$label), named,
      size = 2.8, vjust = -0.8, check_overlap = TRUE
    ) +
    ggplot2::scale_x_continuous(expand = ggplot2::expansion(mult = 0.18)) +
    ggplot2::scale_y_continuous(expand = ggplot2::expansion(mult = 0.1)) +
    ggplot2::labs(
      x = "Component 1 (SDs)", y = "Component 2 (SDs)", title = "Scores on the first two components"
    ) +
    chart_theme()
}
