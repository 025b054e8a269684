#' Print and summarise a result
#'
#' At the console, a result of more than 60 rows is printed as a line that says what it holds, and
#' then its first and last rows. In a script or a knitted document it is printed whole, like any
#' data frame.
#'
#' `summary()` says what a result holds and gives the range of its main measures. A table by age is
#' summed up first: fertility rates by their level and timing, a population by its size and ages,
#' and death rates by life expectancy. Draws are reduced to their medians.
#'
#' @param x,object A data frame returned by a function of the package.
#' @param ... For `print()`, passed to [print.data.frame()]. `summary()` ignores them.
#' @param n A number: how many rows to print. `Inf` prints all, and `NULL` is as described above.
#' @return `print()` returns `x`, invisibly. `summary()` returns a data frame with a row for each
#'   `measure`: its `lowest`, `median` and `highest` values, the populations that have the lowest
#'   and the highest (`lowest_in`, `highest_in`), and the number of values that are `missing`.
#' @examples
#' world <- fertilis_data("world_2001")
#' print(world, n = 10)
#' summary(world)
#' @export
print.fertilis_table <- function(x, ..., n = NULL) {
  if (inherits(x, "tbl_df")) {
    return(NextMethod())
  }
  at_console <- rlang::is_interactive() && nrow(x) > 60L
  n <- if (is.null(n)) (if (at_console) 20L else Inf) else n
  if (identical(n, Inf) || nrow(x) <= check_number(n, min = 2, whole = TRUE)) {
    print(as.data.frame(x), ...)
  } else {
    writeLines(strwrap(describe_result(x), getOption("width"), exdent = 2L))
    print_ends(as.data.frame(x), n, ...)
    cat(with_commas(nrow(x) - n), "rows are not shown. print(x, n = Inf) shows all.\n")
  }
  invisible(x)
}

print_ends <- function(table, n, digits = NULL, ...) {
  first <- seq_len(ceiling(n / 2))
  last <- nrow(table) - rev(seq_len(n %/% 2)) + 1L
  text <- as.matrix(format(table[c(first, last), , drop = FALSE], digits = digits))
  shown <- rbind(text[first, , drop = FALSE], "..." = "", text[-first, , drop = FALSE])
  print(shown, quote = FALSE, right = TRUE)
}

# What each class of result holds, by the name after "fertilis_".
result_names <- c(
  asfr = "Fertility rates", population = "Population", mortality = "Death rates",
  migration = "Migration", srb = "Sex ratios at birth", life_table = "Life tables",
  schedule_summary = "Level and timing of fertility", nrlt = "Non-reproductive life tables",
  nrlt_summary = "Childlessness and timing", parity_table = "Women and births by parity",
  parity_progression = "Parity progression", fertility_table = "Fertility tables",
  fertility_table_summary = "Measures of fertility tables", tempo = "Tempo-adjusted fertility",
  fit = "Model parameters", model_comparison = "Errors of fitted models",
  residuals = "Residuals of a fit",
  marital_fit = "Fits to marital fertility", nuptiality = "First marriages",
  nuptiality_parameters = "Parameters of first marriage", pca_scores = "Principal component scores",
  pf = "Fertility adjusted to parities", birth_summary = "Births and total fertility",
  reverse_survival = "Total fertility by reverse survival",
  birth_change = "Change in births", survey_summary = "Fertility from a survey",
  projection_summary = "Projected totals and rates", components = "Components of change",
  population_summary = "Size and ages of the population", quantiles = "Quantiles over draws",
  stable_summary = "Stable population measures", stable_population = "Stable populations",
  momentum = "Population momentum", lotka_roots = "Roots of Lotka's equation"
)

# "Fertility rates: 616 rows, by country (88), year (1995 to 2001) and age (15 to 49)."
describe_result <- function(x) {
  kinds <- intersect(sub("^fertilis_", "", class(x)), names(result_names))
  keys <- union(result_keys(x), intersect(c("age", "age_reached", "order"), names(x)))
  spans <- if (nrow(x) > 0L) vapply(keys, describe_key, character(1), x = x)
  paste0(
    c(result_names[kinds], "A table")[[1]], ": ", with_commas(nrow(x)),
    ngettext(nrow(x), " row", " rows"), if (length(spans) > 0L) ", by ", in_a_list(spans), "."
  )
}

describe_key <- function(key, x) {
  values <- vctrs::vec_unique(x[[key]])
  ordered <- key %in% label_columns && is.numeric(values) && !anyNA(values)
  span <- if (ordered && key == "age" && is.numeric(x[["width"]])) {
    age_span(x)
  } else if (ordered) {
    paste(unique(label_text(range(values))), collapse = " to ")
  } else if (vctrs::vec_size(values) <= 3L) {
    toString(label_text(values))
  } else {
    with_commas(vctrs::vec_size(values))
  }
  paste0(key, " (", span, ")")
}

# "15 to 49" or "0 to 100+".
age_span <- function(x) {
  end <- max(x$age + x$width)
  paste(min(x$age), "to", if (is.finite(end)) end - 1 else paste0(max(x$age), "+"))
}

#' @rdname print.fertilis_table
#' @export
summary.fertilis_table <- function(object, ...) {
  # Whatever is wrong with the values was said when the table was made, and shows here as missing.
  table <- if (nrow(object) > 0L) quietly(central_measures(keys_first(object)))
  measures <- setdiff(names(Filter(is.numeric, table)), c(result_keys(table), label_columns))
  measures <- setdiff(measures, c("skewness", "r1", "par1", "par2", "first_age", "last_age"))
  if (length(measures) == 0L) {
    return(NextMethod())
  }
  names <- as.character(series_labels(table, union(result_keys(table), age_of(table))))
  rows <- lapply(measures, function(measure) {
    values <- table[[measure]]
    ends <- c(which.min(values), which.max(values), NA_integer_, NA_integer_)
    data.frame(
      measure,
      lowest = values[ends[[1]]], median = stats::median(values, na.rm = TRUE),
      highest = values[ends[[2]]], lowest_in = names[ends[[1]]], highest_in = names[ends[[2]]],
      missing = sum(is.na(values))
    )
  })
  structure(
    vctrs::vec_rbind(!!!rows),
    class = c("fertilis_summary", "data.frame"), heading = describe_result(object),
    words = words_for(table, measures), prob = central_prob(object)
  )
}

# The quantile that stands for the draws of `x`, or NULL if it has none.
central_prob <- function(x) {
  if (has_quantiles(x)) x$prob[[which.min(abs(x$prob - 0.5))]] else if (has_draws(x)) 0.5
}

age_of <- function(x) {
  intersect(c("age", "order"), names(x))
}

# overall_measures(), with draws or quantiles reduced to the middle one.
central_measures <- function(x) {
  if (!has_quantiles(x)) {
    x <- tryCatch(overall_measures(x), fertilis_error = function(error) x)
  }
  if (has_draws(x)) {
    x <- draw_quantiles(x, 0.5)
  }
  if (has_quantiles(x)) middle_quantile(x) else x
}

middle_quantile <- function(x) {
  x[x$prob == x$prob[[which.min(abs(x$prob - 0.5))]], names(x) != "prob"]
}

#' @export
print.fertilis_summary <- function(x, ...) {
  words <- attr(x, "words")[x[["measure"]]]
  if (length(words) == 0L || ncol(x) != 7L) {
    return(NextMethod())
  }
  writeLines(strwrap(attr(x, "heading"), getOption("width"), exdent = 2L))
  prob <- attr(x, "prob")
  centre <- ifelse(prob == 0.5, "medians", paste0(100 * prob, "% quantiles"))
  writeLines(c(sprintf("The values are %s over the draws.", centre), ""))
  written <- function(column) unlist(Map(format_measure, x[[column]], words))
  located <- function(end) {
    where <- x[[paste0(end, "_in")]]
    paste0(written(end), ifelse(nzchar(where), paste0(" (", where, ")"), ""))
  }
  spread <- sprintf(
    "median %s,\n  from %s to %s", written("median"), located("lowest"), located("highest")
  )
  values <- ifelse((x$lowest < x$highest) %in% TRUE, spread, written("median"))
  missing <- ifelse(x$missing > 0L, paste0(" [", with_commas(x$missing), " missing]"), "")
  writeLines(paste0(vapply(words, `[[`, character(1), "label"), ": ", values, missing))
  invisible(x)
}
