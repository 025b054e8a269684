# The models that fit_schedule(), model_schedule() and compare_models() know. Those of the core
# (src/core/models/model_registry.cpp) are found by themselves; one with R code of its own is listed
# here.
schedule_models <- function() {
  core <- cpp_models()
  models <- Map(core_model, names(core), core)
  models$coale_trussell$methods <- c("least_squares", "moments")
  models$pc <- pc_model()
  models
}

# As a chart or a report writes them.
model_names <- c(
  coale_trussell = "Coale-Trussell", gompertz = "Relational Gompertz", hadwiger = "Hadwiger",
  gamma = "Gamma", beta = "Beta", peristera_kostaki = "Peristera-Kostaki",
  quadratic_spline = "Quadratic spline", pc = "Principal components"
)

# `parameters`  A list of the sets of columns that define a schedule, in order of preference. `tfr`
#               is passed on too where a table has it.
# `optional`    Further parameters that are passed on where a table has them.
# `methods`     The ways to fit, the default first.
# `fit`         function(blocks, method, <own arguments>), of asfr_blocks(). Returns `status`, and
#               `columns` with the parameters and `tfr`, then any others. The errors compare
#               `blocks` with what `generate` makes of the columns, unless it also returns blocks
#               `observed` or `fitted` to stand in for these.
# `generate`    function(blocks, <own arguments>), of row_blocks() that hold one set of parameters.
#               Returns `offsets`, `status` and the `columns` age, width and asfr.
# `reasons`     How warn_statuses() words the statuses of a fit.
schedule_model <- function(parameters, methods, fit, generate, reasons = list(),
                           optional = character()) {
  list(
    parameters = parameters, methods = methods, fit = fit, generate = generate,
    reasons = reasons, optional = optional
  )
}

core_model <- function(name, about) {
  schedule_model(
    parameters = list(about$parameters),
    methods = "least_squares",
    fit = function(blocks, method) fit_core_model(blocks, name, method, about$own_ages),
    generate = function(blocks) core_model_rates(blocks, name, about$rule),
    reasons = list(
      infeasible = paste(
        "cannot be fitted, for want of births at the model's ages or of",
        length(about$parameters) + 1L, "age groups, so {?its/their} results are NA"
      ),
      on_bound = "ended on the bound of a parameter (see the column on_bound)",
      adjusted = "{?has/have} standard errors of NA, for want of exposure at some age"
    )
  )
}

fit_core_model <- function(blocks, name, method, own_ages) {
  blocks$columns$asfr_se <- rate_errors(blocks$columns)
  with_errors <- method == "least_squares" && !is.null(blocks$columns$asfr_se)
  result <- cpp_fit_model(blocks, name, method == "moments", with_errors, thread_count())
  if (with_errors) {
    unknown <- result$status == status_codes[["ok"]] & !stats::complete.cases(result$columns)
    result$status[unknown & is.na(result$columns$tfr_se)] <- status_codes[["adjusted"]]
    say_errors_are_withheld(blocks$keys, which(unknown & !is.na(result$columns$tfr_se)))
  }
  if (!own_ages) {
    result$columns$first_age <- block_first_ages(blocks)
    result$columns$last_age <- block_end_ages(blocks) - 1
  }
  result
}

say_errors_are_withheld <- function(keys, rows) {
  if (length(rows) > 0L) {
    fertilis_inform("errors_withheld", c(
      i = "Some parameters have standard errors of NA{for_keys(keys, rows)}, because chance could
           move the fit further than standard errors would say."
    ))
  }
}

# A survey states the errors of its rates. Those of counts are Poisson.
rate_errors <- function(columns) {
  if (!is.null(columns[["asfr_se"]]) || is.null(columns[["exposure"]])) {
    return(columns[["asfr_se"]])
  }
  errors <- sqrt(columns[["asfr"]] / columns[["exposure"]])
  errors[is.infinite(errors)] <- NA
  replace(errors, columns[["asfr"]] %in% 0, 0)
}

# What typed parameters mean where they are silent. The ages are whole five-year groups that leave
# out next to no births.
model_defaults <- list(tfr = 1, first_age = 10, last_age = 54)

core_model_rates <- function(blocks, name, rule) {
  for (column in names(model_defaults)) {
    values <- blocks$columns[[column]] %||% rep(model_defaults[[column]], nrow(blocks$keys))
    if (column != "tfr") {
      values[is.na(values)] <- model_defaults[[column]]
    }
    blocks$columns[[column]] <- values
  }
  first <- blocks$columns$first_age
  last <- blocks$columns$last_age
  wrong_ages <- first < 0 | last < first | last > 2 * oldest_age | first %% 1 != 0 | last %% 1 != 0
  check_parameter_rows(blocks, wrong_ages, "whole ages, with 0 <= first_age <= last_age")
  check_parameter_rows(blocks, blocks$columns$tfr < 0, "tfr >= 0")
  result <- cpp_model_rates(blocks, name, thread_count())
  check_parameter_rows(
    blocks, result$status == status_codes[["infeasible"]],
    paste0(rule, ", and births at some age")
  )
  result
}

check_parameter_rows <- function(blocks, wrong, rule) {
  if (any(wrong, na.rm = TRUE)) {
    row <- which(wrong)[[1]]
    given <- lapply(blocks$columns, `[[`, row)
    given <- given[!mapply(identical, given, model_defaults[names(given)])]
    fertilis_abort("value", c(
      "No schedule has {describe_keys(given, 1L)}{for_keys(blocks$keys, row)}.",
      i = "The model needs {rule}."
    ))
  }
}

# Blocks of one row each, from columns of equal length.
row_blocks <- function(keys, columns) {
  list(keys = keys, offsets = 0:nrow(keys), columns = columns)
}

# Arguments as row_blocks(), recycled to one length, under a key `id` if that is more than 1.
argument_blocks <- function(...) {
  columns <- list(...)
  count <- max(lengths(columns))
  uneven <- !lengths(columns) %in% c(1L, count)
  if (any(uneven)) {
    fertilis_abort("argument", c(
      "{.arg {names(columns)[uneven][[1]]}} has {lengths(columns)[uneven][[1]]} values, but
       {.arg {names(which.max(lengths(columns)))}} has {count}.",
      i = "Give each argument one value, or one for every schedule."
    ))
  }
  keys <- vctrs::new_data_frame(if (count > 1L) list(id = seq_len(count)) else list(), n = count)
  row_blocks(keys, lapply(columns, rep_len, count))
}

# Calls a model's function with those of the user's `arguments` that it has.
call_model <- function(action, first, arguments) {
  rlang::exec(action, !!!first, !!!arguments[names(arguments) %in% names(formals(action))])
}

# The user's `...`, each of which must be an argument of one of the `models`.
model_arguments <- function(models, ...) {
  arguments <- rlang::list2(...)
  known <- unlist(lapply(models, function(model) {
    c(names(formals(model$fit))[-(1:2)], names(formals(model$generate))[-1L])
  }))
  do.call(check_no_dots, arguments[!rlang::names2(arguments) %in% known], quote = TRUE)
  arguments
}
