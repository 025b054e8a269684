# The reader behind read_asfr(), read_population() and read_mortality(). Its stages are
#   format-*, read-sheets        a path to cells
#   read-table, read-header      cells to a header and a body (read-first-row and read-footer
#                                find its ends)
#   read-columns, read-spans     what each column holds
#   read-series                  which columns are the values, and what tells them apart
#   read-rows, read-sections     what each row is about
#   read-measures, read-keys     what the values are, and which labels are keys
#   read-stack, read-units       one value for each schedule and age
#   read-groups, read-totals     one set of ages, checked against the file's totals
#   read-plausible               whether the values look like what was asked for
# They share read-words, read-labels, read-ages and read-numbers, which say what a cell means.
# A "job" is an environment with the user's arguments, and the notes for the one message.

read_file <- function(file, kind, arguments) {
  job <- new_job(file, kind, arguments)
  how <- arguments[c("member", "sep", "encoding", "decimal", "rows")]
  table <- with_source(file, how, function(source) {
    job$name <- source$name
    name_columns(find_table(source_grid(source, choose_sheet(source, job), job), job), job)
  })
  stack <- stack_values(describe_rows(choose_series(table, job), job), job)
  stack <- keep_given(drop_empty_schedules(set_totals_aside(stack, job), job), job)
  stack <- trim_missing_ends(keep_finest_groups(place_open_groups(stack), job), job)
  stack <- fill_gaps(sort_stack(stack), job)
  check_plausible(stack, job)
  result <- switch(kind,
    asfr = finish_asfr(stack, job),
    population = finish_population(stack, job),
    mortality = finish_mortality(stack, job)
  )
  report_reading(result, job)
  result
}

new_job <- function(file, kind, arguments) {
  check_string(file)
  check_reader_arguments(arguments, kind)
  job <- list2env(arguments, parent = emptyenv())
  job$columns <- arguments[c("age", "year", "sex", "order", "value")]
  job$file <- file
  job$name <- basename(file)
  job$kind <- kind
  job$measure_stated <- FALSE
  job
}

check_reader_arguments <- function(arguments, kind) {
  name_or_number <- function(value, arg) {
    if (is.numeric(value)) {
      check_number(value, whole = TRUE, arg = arg)
    } else {
      check_string(value, arg)
    }
  }
  positive <- function(value, arg) check_number(value, above = 0, arg = arg)
  strings <- function(value, arg) lapply(value, check_string, arg)
  measures <- setdiff(wanted_measures[[kind]], c("exposure", "ax", "ex"))
  checks <- list(
    sheet = name_or_number, year = name_or_number, per = positive, scale = positive,
    width = positive,
    rows = function(value, arg) check_numbers(value, min = 1, whole = TRUE, arg = arg),
    sep = function(value, arg) check_choice(value, c(",", ";", "\t", "|", " ", ":"), arg),
    decimal = function(value, arg) check_choice(value, c(".", ","), arg),
    measure = function(value, arg) check_choice(value, measures, arg),
    value = function(value, arg) check_string(value, main_measures[[kind]]),
    encoding = check_encoding, na = strings, zero = strings, by = strings, exposure = list
  )
  for (name in names(Filter(Negate(is.null), arguments))) {
    (checks[[name]] %||% check_string)(arguments[[name]], name)
  }
}

check_encoding <- function(value, arg) {
  check_string(value, arg)
  if (is.na(tryCatch(iconv("", value, "UTF-8"), error = function(condition) NA))) {
    fertilis_abort(
      "argument", "{.arg encoding} must be one of {.fn iconvlist}, not {.val {value}}."
    )
  }
}

# The stack as the long table that the doors take.
stack_table <- function(stack) {
  sizes <- tabulate(stack$schedule, nrow(stack$keys))
  age <- drop_unused(relabel(stack$age, age_labels(stack$ages)))
  frame_of(c(lapply(stack$keys, rep.int, sizes), list(age = age), stack$values), length(age))
}

finish_asfr <- function(stack, job) {
  stack <- keep_keys(keep_orders(keep_mothers(stack, job), job), job)
  if (identical(names(stack$values), "mx") && !"order" %in% names(stack$keys)) {
    abort_file(
      job, "columns", "has conditional rates but no birth order.", i = "Name it with {.arg order}."
    )
  }
  per <- job$per %||% if (!is.na(stack$per)) stack$per
  table <- add_exposure(stack_table(stack), job)
  blocks <- asfr_blocks(table, names(stack$keys), per, "file", conditional = TRUE, as_stated = TRUE)
  rates <- from_blocks(blocks$keys, blocks, "asfr")
  job$unit <- if (isTRUE(per != 1)) {
    paste0("per ", with_commas(per), " women, converted to per woman")
  }
  if (is.null(job$by)) {
    check_stated_tfr(rates, stack, job)
  }
  rates
}

finish_population <- function(stack, job) {
  check_population_totals(stack, job)
  stack <- keep_keys(stack, job)
  blocks <- population_blocks(stack_table(stack), names(stack$keys), arg = "file")
  from_blocks(blocks$keys, blocks, "population")
}

# A table by single years that ends on a chance of dying below 1 has no open group.
close_last_age <- function(stack) {
  ages <- stack$ages
  last <- which(ages$lower == max(ages$lower, na.rm = TRUE) & is.na(ages$upper))
  single <- any((ages$lower[last] - 1) %in% ages$lower)
  chances <- stack$values$qx[stack$age %in% last]
  if (single && length(chances) > 0L && isTRUE(all(chances < 1))) {
    stack$ages$upper <- group_ends(ages)
  }
  stack
}

finish_mortality <- function(stack, job) {
  stack <- close_last_age(keep_keys(stack, job))
  blocks <- mortality_blocks(add_exposure(stack_table(stack), job), names(stack$keys), arg = "file")
  from_blocks(blocks$keys, blocks, "mortality")
}

report_reading <- function(result, job) {
  measures <- intersect(names(result), measure_columns)[-(1:2)]
  keys <- setdiff(names(result), measure_columns)
  if (anyNA(result[[measures[[1]]]])) {
    add_note(job, "Missing: ", count_text(sum(is.na(result[[measures[[1]]]])), "value"), ".")
  }
  summary <- paste0(
    and_list(measures), " by ", and_list(c(keys, "age")), ", with ", job$layout,
    if (!is.null(job$unit)) paste0("; values ", job$unit), "."
  )
  lines <- c(summary, paste(job$notes, collapse = " "))
  fertilis_inform("read", c(
    v = paste0("Read {.file {job$name}}", sheet_text(job), ": {lines[[1]]}"),
    i = if (nzchar(lines[[2]])) "{lines[[2]]}"
  ))
}

sheet_text <- function(job) {
  if (!is.null(job$sheet_name)) " (sheet {.val {job$sheet_name}})"
}

add_note <- function(job, ...) {
  job$notes <- union(job$notes, paste0(...))
}

# The arguments of a reader, with the one that names the column of values as `value`.
reader_arguments <- function(frame, value) {
  arguments <- mget(setdiff(ls(frame), "file"), frame)
  stats::setNames(arguments, replace(names(arguments), names(arguments) == value, "value"))
}
