# Checks of arguments that are not tables. Each returns the value in the form that C++ expects.

# A short account of a wrong value, for a message.
describe_value <- function(value) {
  if (is.atomic(value) && length(value) == 1L) {
    return(if (is.character(value)) encodeString(value, quote = "\"") else format(value))
  }
  if (is.null(value)) "NULL" else paste0("<", class(value)[[1]], "> of length ", length(value))
}

describe_limits <- function(min, max, above) {
  limits <- c(
    if (is.finite(above)) paste("above", above),
    if (is.finite(min)) paste("at least", min),
    if (is.finite(max)) paste("at most", max)
  )
  paste0(if (length(limits) > 0L) ", ", paste(limits, collapse = " and "))
}

# `min` and `max` are allowed values; `above` is a lower limit that is not. With `missing_ok`,
# some of the values may be NA.
check_numbers <- function(value, min = -Inf, max = Inf, above = -Inf, whole = FALSE,
                          single = FALSE, missing_ok = FALSE, arg = rlang::caller_arg(value)) {
  if (is.object(value)) {
    force(arg)
    value <- plain_values(value)
  }
  shaped <- is.numeric(value) && if (single) length(value) == 1L else length(value) > 0L
  if (shaped) {
    good <- is.finite(value) & value >= min & value <= max & value > above
    good <- good & (!whole | value == round(value))
    good <- good | (missing_ok & is.na(value) & !all(is.na(value)))
    if (all(good)) {
      return(as.double(value))
    }
  }
  wanted <- sprintf(if (single) "a %snumber" else "%snumbers", if (whole) "whole " else "")
  fertilis_abort("argument", c(
    paste0("{.arg {arg}} must be ", wanted, describe_limits(min, max, above), "."),
    x = "Got {describe_value(if (shaped) value[!good][[1]] else value)}."
  ))
}

check_number <- function(value, ..., arg = rlang::caller_arg(value)) {
  check_numbers(value, ..., single = TRUE, arg = arg)
}

check_choice <- function(value, choices, arg = rlang::caller_arg(value)) {
  if (!rlang::is_string(value) || !value %in% choices) {
    fertilis_abort("argument", c(
      "{.arg {arg}} must be one of {.val {choices}}.",
      x = "Got {describe_value(value)}."
    ))
  }
  value
}

check_flag <- function(value, arg = rlang::caller_arg(value)) {
  if (!rlang::is_bool(value)) {
    fertilis_abort("argument", "{.arg {arg}} must be TRUE or FALSE, not {describe_value(value)}.")
  }
  value
}

check_string <- function(value, arg = rlang::caller_arg(value)) {
  if (!rlang::is_string(value)) {
    fertilis_abort("argument", "{.arg {arg}} must be one string, not {describe_value(value)}.")
  }
  value
}

check_no_dots <- function(...) {
  if (...length() > 0L) {
    given <- rlang::names2(rlang::enexprs(...))
    given[given == ""] <- "(unnamed)"
    fertilis_abort("argument", c(
      "Unknown argument{?s}: {.arg {given}}.",
      i = "Check the spelling, and give optional arguments by name."
    ))
  }
}

# Stops on the first of a function's required arguments that the user left out.
check_given <- function(...) {
  caller <- parent.frame()
  for (name in as.vector(substitute(list(...)), "list")[-1L]) {
    if (eval(call("missing", name), caller)) {
      fertilis_abort("argument", "{.arg {as.character(name)}} is missing, and has no default.")
    }
  }
}
