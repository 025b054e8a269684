# A report while it is written. Its results come from running the code that it shows, so that the
# two cannot differ.

new_report <- function(format, code) {
  rlang::new_environment(list(
    format = format, code = check_choice(code, c("fold", "show", "hide")),
    objects = new.env(parent = asNamespace("fertilis")),
    # The code of the section in hand, and that which waits for a Word file's appendix.
    lines = character(), appendix = character(),
    notes = character(), sources = character(), methods = character(),
    counts = c(Figure = 0L, Table = 0L)
  ))
}

# Runs `code`, the package's own text with any user's value put in by as_code(). What it says goes
# into the data notes, unless the caller has `noted` it in words of its own.
run_code <- function(report, code, noted = FALSE) {
  report$lines <- c(report$lines, code)
  run <- function() eval(str2lang(code), report$objects)
  if (noted) quietly(run()) else noting(report, run(), muffle = TRUE)
}

quietly <- function(value) {
  muffle <- rlang::cnd_muffle
  withCallingHandlers(value, fertilis_message = muffle, fertilis_warning = muffle)
}

as_code <- function(value) {
  code <- deparse1(value, width.cutoff = 500L, control = c("niceNames", "keepNA"), backtick = TRUE)
  # Where the locale lacks a letter, deparse() writes it in a form that R does not read back.
  if (l10n_info()[["UTF-8"]]) code else gsub("<U[+]([0-9A-F]{4,8})>", "\\\\U{\\1}", code)
}

column_code <- function(object, name) {
  plain <- grepl("^[A-Za-z][A-Za-z0-9_.]*$", name, perl = TRUE) && make.names(name) == name
  if (plain) paste0(object, "$", name) else paste0(object, "[[", as_code(name), "]]")
}

add_method <- function(report, ...) {
  report$methods <- union(report$methods, paste(...))
}

# Reads a file, or takes a table, as the object `name`. `door` is "asfr" or the like, or NULL to
# take a result as it is. `given` is the user's own code for `x`.
take_input <- function(report, name, x, given, door = NULL, ...) {
  from_file <- rlang::is_string(x) && !is.null(door)
  call <- if (from_file) basename(x) else code_for_table(given, name)
  if (!is.null(door)) {
    door <- paste0(if (from_file) "read_" else "as_", door)
    arguments <- Map(code_for_table, list(...), rlang::names2(list(...)), argument = TRUE)
    call <- as.call(c(as.name(door), call, arguments))
    if (from_file) {
      report$sources <- c(report$sources, paste0("File: ", basename(x), "."))
    }
    table <- if (name == "rates") "the table" else paste("the table of", name)
    x <- noting(report, get(door)(x, ...), table = table)
  }
  if (!identical(call, as.name(name))) {
    report$lines <- c(report$lines, paste(name, "<-", as_code(call)))
  }
  assign(name, x, envir = report$objects)
}

# Data that were passed by value, as by do.call(), or as the dot of a pipe, go by a name.
code_for_table <- function(given, name, argument = FALSE) {
  if ((argument || is.language(given)) && is_short_code(given)) {
    return(given)
  }
  as.name(if (nzchar(name)) name else "value")
}

is_short_code <- function(code) {
  !is.data.frame(code) && !identical(code, quote(.)) && utils::object.size(code) < 2e4 &&
    nchar(as_code(code)) <= 300L
}

# A heading and what stands under it, followed by the code that was run for it.
report_section <- function(report, heading, ...) {
  content <- c(...)
  if (length(content) == 0L) {
    return(NULL)
  }
  c("<section>", element("h2", escaped(heading)), content, code_so_far(report), "</section>")
}

code_so_far <- function(report) {
  lines <- report$lines
  report$lines <- character()
  if (length(lines) == 0L || report$code == "hide") {
    return(NULL)
  }
  if (report$code == "show") {
    return(code_block(lines))
  }
  if (report$format == "word") {
    report$appendix <- c(report$appendix, lines)
    return(NULL)
  }
  c("<details><summary>R code</summary>", code_block(lines), "</details>")
}

code_block <- function(lines) {
  element("pre", element("code", paste(escaped(lines), collapse = "\n")))
}

report_opening <- function(report, scope, figures, findings) {
  c(
    element("p", escaped(scope), " class=\"scope\""),
    key_figures(report, figures),
    report_section(report, "Main findings", bullet_list(findings))
  )
}

report_closing <- function(report, source) {
  made <- paste0("Computed with the R package fertilis ", utils::packageVersion("fertilis"), ".")
  c(
    report_section(report, "Method", unlist(lapply(report$methods, paragraph))),
    report_section(report, "Sources", bullet_list(c(source, report$sources, made))),
    report_section(report, "Data notes", bullet_list(report$notes)),
    if (length(report$appendix) > 0L) report_section(report, "R code", code_block(report$appendix))
  )
}

check_report_text <- function(title, source) {
  if (!is.null(title)) {
    check_string(title)
  }
  if (!is.null(source) && (!is.character(source) || anyNA(source))) {
    fertilis_abort("argument", "{.arg source} must be text, not {describe_value(source)}.")
  }
}

# Without it, the nearest quantile would be reported as the middle of the forecast.
check_has_median <- function(table) {
  if ("prob" %in% names(table) && !0.5 %in% table$prob) {
    fertilis_abort("value", c(
      "A report needs the median, but the quantiles are at {unique(table$prob)}.",
      i = "Include 0.5 in {.arg probs}."
    ))
  }
}

# aggregate() would drop the rows whose key is missing.
name_missing_keys <- function(report, object, keys) {
  for (key in Filter(function(key) anyNA(report$objects[[object]][[key]]), keys)) {
    column <- column_code(object, key)
    code <- "%1$s <- replace(as.character(%1$s), is.na(%1$s), \"not stated\")"
    run_code(report, sprintf(code, column))
  }
}
