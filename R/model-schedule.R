# Columns that describe a fit or its curve. In a table of parameters they are not keys.
fit_columns <- c(
  "model", "tfr", "first_age", "last_age", "weight", "error", "chi_square", "converged", "on_bound",
  "mean_age", "sd_age", "median_age", "skewness", "r1", "par1", "par2", "p1", "p3", "completeness"
)

#' Fertility rates from a model's parameters
#'
#' Turns each row of a table of parameters into a schedule of rates. You can type the table
#' yourself. You can also pass the result of [fit_schedule()], [coale_trussell_moments()],
#' [coale_trussell_parities()] or [coale_trussell_tables()] as it is. One table may hold rows of
#' several models.
#'
#' Besides the parameters, these columns have a meaning:
#' * `tfr` is the total fertility rate. If it is absent, the rates add up to 1.
#' * `first_age` and `last_age` are the first and last single years that the curve covers. If they
#'   are absent, it covers ages 10 to 54. Coale-Trussell schedules always cover 12 to 49.
#' * `weight` makes a mixture. Rows that have the same keys are averaged into one schedule, with
#'   these weights.
#'
#' The model `"pc"` takes either scores (`a1`, `a2`, `a3`) or `tfr`, `p1` and `p3`, and gives the
#' ages of its `basis`; see [pc_schedule()].
#'
#' Columns that describe a fit (`error`, `converged` and standard errors) or its curve (those of
#' [schedule_summary()]) are ignored. All other columns are keys. If several rows have the same keys
#' and no `weight`, they are numbered in a new key, `id`.
#'
#' @param x A data frame with a column for each parameter of the model, or a list or vector with
#'   those names. [fit_schedule()] lists the parameters.
#' @param model A string: the model. `NULL` takes it from the column `model`, or failing that from
#'   the names of the parameters.
#' @param width A whole number: the width of the age groups, as in [group_ages()]. `NULL` keeps the
#'   model's own.
#' @inheritParams fit_schedule
#' @return A data frame with the keys, then `age`, `width` and `asfr`. `model` is a key if `x` holds
#'   more than one. A row with a missing parameter gives `NA`, with a warning; impossible parameters
#'   are an error.
#' @examples
#' fit <- fit_schedule(fertilis_data("india_1971"), "quadratic_spline")
#' model_schedule(fit, width = 5)
#'
#' path <- data.frame(year = c(2030, 2050), alpha = c(-0.2, -0.6), beta = 1.3, tfr = c(2.4, 1.9))
#' plot(model_schedule(path, "gompertz"))
#' @export
model_schedule <- function(x, model = NULL, width = NULL, ..., by = NULL) {
  check_given(x)
  by <- requested_keys(x, by)
  table <- parameter_table(x, by)
  known <- schedule_models()
  row_models <- models_of_rows(table, model, known)
  models <- known[unique(row_models)]
  arguments <- model_arguments(models, ...)
  keys <- table[key_names(table, by, parameter_columns(table, models, known))]
  keys$model <- if (length(models) > 1L) row_models
  weighted <- "weight" %in% setdiff(names(table), by)
  if (!weighted && nrow(keys) > 1L && vctrs::vec_duplicate_any(keys)) {
    keys[[unused_name("id", names(keys))]] <- seq_len(nrow(keys))
  }
  rows <- split(seq_along(row_models), factor(row_models, names(models)))
  parts <- Map(function(model, rows) {
    call_model(model$generate, list(parameter_blocks(table, keys, rows, model)), arguments)
  }, models, rows)
  blocks <- c(list(keys = keys), bind_blocks(parts, unlist(rows, use.names = FALSE)))
  warn_statuses(keys, blocks$status)
  if (weighted) {
    blocks <- mix_blocks(blocks, numeric_column(table$weight, "weight"))
  }
  if (!is.null(width)) {
    blocks <- blocks_of_width(blocks, check_number(width, min = 1, max = oldest_age, whole = TRUE))
  }
  from_blocks(blocks$keys, blocks, "asfr")
}

parameter_table <- function(x, by) {
  if (!is.data.frame(x) && is.vector(x) && rlang::is_named(x) && all(lengths(x) > 0L)) {
    x <- vctrs::new_data_frame(do.call(argument_blocks, as.list(x), quote = TRUE)$columns)
  }
  without_row_names(plain_table(x), by)
}

models_of_rows <- function(table, model, known) {
  if (!is.null(model)) {
    check_choice(model, names(known))
  }
  if (!"model" %in% names(table)) {
    return(rep(model %||% model_with_columns(table, known), nrow(table)))
  }
  named <- as.character(table[["model"]])
  for (name in unique(named)) {
    check_choice(name, names(known), arg = "x$model")
  }
  if (any(named != model)) {
    fertilis_abort("argument", c(
      "{.arg model} is {.val {model}}, but {.arg x} has rows for {.val {setdiff(named, model)}}.",
      i = "Leave {.arg model} out, or filter the rows."
    ))
  }
  named
}

# The first of a model's sets of parameters that `columns` has in full, or NULL.
parameters_among <- function(model, columns) {
  Find(function(set) all(set %in% columns), model$parameters)
}

# The one model whose parameters are in `table` and include those of any other that are.
model_with_columns <- function(table, known) {
  sets <- lapply(known, parameters_among, names(table))
  found <- names(known)[lengths(sets) > 0L & lengths(sets) == length(unique(unlist(sets)))]
  if (length(found) != 1L) {
    fertilis_abort("argument", c(
      "The columns of {.arg x} do not tell which model it is for: {.field {names(table)}}.",
      i = "Give {.arg model}, one of {.val {names(known)}}."
    ))
  }
  found
}

# The columns that are not keys. Binding rows leaves empty columns for other models' parameters.
parameter_columns <- function(table, models, known) {
  of <- function(models) unlist(lapply(models, `[`, c("parameters", "optional")), use.names = FALSE)
  others <- intersect(names(table), of(known))
  empty <- others[vapply(table[others], function(column) all(is.na(column)), NA)]
  c(fit_columns, of(models), empty, paste0(c("tfr", of(known)), "_se"))
}

parameter_blocks <- function(table, keys, rows, model) {
  if (length(rows) < nrow(table)) {
    table <- vctrs::vec_slice(table, rows)
    keys <- vctrs::vec_slice(keys, rows)
  }
  filled <- names(table)[!vapply(table, function(column) all(is.na(column)), NA)]
  needed <- parameters_among(model, filled) %||% parameters_among(model, names(table)) %||%
    model$parameters[[which.max(lengths(lapply(model$parameters, intersect, names(table))))]]
  require_columns(table, needed)
  used <- union(needed, intersect(c(names(model_defaults), model$optional), names(table)))
  blocks <- row_blocks(keys, Map(numeric_column, table[used], used))
  check_parameter_rows(blocks, Reduce(`|`, lapply(blocks$columns, is.infinite)), "finite values")
  blocks
}

# Joins the blocks of `parts`, which belong at the positions `places`.
bind_blocks <- function(parts, places) {
  if (length(parts) == 1L) {
    return(parts[[1]][c("offsets", "status", "columns")])
  }
  joined <- function(pick) unlist(lapply(parts, pick), use.names = FALSE)
  sizes <- joined(block_sizes)
  rows <- order(rep(places, sizes))
  columns <- lapply(c(age = "age", width = "width", asfr = "asfr"), function(name) {
    joined(function(part) part$columns[[name]])[rows]
  })
  list(
    offsets = c(0L, cumsum(sizes[order(places)])),
    status = joined(function(part) part$status)[order(places)],
    columns = columns
  )
}

# The weighted mean of the blocks that have the same keys.
mix_blocks <- function(blocks, weights) {
  group <- as.integer(vctrs::vec_group_id(blocks$keys))
  totals <- rowsum(weights, group)[group]
  check_parameter_rows(
    row_blocks(blocks$keys, list(weight = weights)),
    weights < 0 | totals == 0 | is.infinite(weights) | (is.na(weights) & blocks$status == 0L),
    "weights that are finite, not negative and not all zero"
  )
  sizes <- block_sizes(blocks)
  cells <- data.frame(block = rep(group, sizes), blocks$columns[c("age", "width")])
  cell <- as.integer(vctrs::vec_group_id(cells))
  mixed <- vctrs::vec_unique(cells)
  mixed$asfr <- as.vector(rowsum(blocks$columns$asfr * rep(weights / totals, sizes), cell))
  mixed <- to_blocks(mixed, "block", "asfr")
  mixed$keys <- vctrs::vec_unique(blocks$keys)
  mixed
}

# A model in wide groups is graduated first if the new groups would cut across them.
blocks_of_width <- function(blocks, width) {
  keys <- blocks$keys
  columns <- blocks$columns
  if (any(columns$age %/% width != (columns$age + columns$width - 1) %/% width)) {
    negative <- which(columns$asfr < 0)
    if (length(negative) > 0L) {
      fertilis_abort("value", c(
        "The model's rate {at_position(blocks, negative[[1]])} is negative, and cannot be split.",
        i = "Leave out {.arg width}, or {.code negative = \"keep\"}."
      ))
    }
    numbered <- from_blocks(data.frame(block = seq_len(nrow(keys))), blocks, "asfr")
    # Missing rates have been reported already.
    single <- suppressWarnings(graduate_asfr(numbered, per = 1), "fertilis_warning_missing")
    blocks <- to_blocks(single, "block", "asfr")
    blocks$keys <- keys
  }
  regroup_blocks(blocks, width, rates = "asfr")
}
