# Every error, warning and message goes through here. Messages are cli templates: put a user's
# text in a variable and refer to it as {variable}, so that it is never read as markup.

fertilis_abort <- function(class, message, envir = parent.frame()) {
  cli::cli_abort(
    message,
    class = c(paste0("fertilis_error_", class), "fertilis_error"),
    call = exported_caller(),
    .envir = envir
  )
}

fertilis_warn <- function(class, message, envir = parent.frame()) {
  classes <- c(paste0("fertilis_warning_", class), "fertilis_warning")
  cli::cli_warn(message, class = classes, .envir = envir)
}

# For text that is no template. Filling one takes as long as a thousand quick fits.
warn_verbatim <- function(class, message) {
  rlang::warn(message, c(paste0("fertilis_warning_", class), "fertilis_warning"))
}

fertilis_inform <- function(class, message, envir = parent.frame()) {
  classes <- c(paste0("fertilis_message_", class), "fertilis_message")
  cli::cli_inform(message, class = classes, .envir = envir)
}

# The frame of the innermost exported function, so that errors name what the user called.
exported_caller <- function() {
  exports <- mget(getNamespaceExports("fertilis"), envir = asNamespace("fertilis"))
  for (frame in rev(seq_len(sys.nframe()))) {
    if (any(vapply(exports, identical, logical(1), sys.function(frame)))) {
      return(sys.frame(frame))
    }
  }
  NULL
}

with_commas <- function(values) {
  format(values, big.mark = ",", decimal.mark = ".", scientific = FALSE, trim = TRUE)
}

# 'country = "Kenya", year = 2000' for each of the given rows of a table of keys.
describe_keys <- function(keys, rows) {
  pairs <- lapply(names(keys), function(name) {
    values <- keys[[name]][rows]
    quote <- if (is.character(values) || is.factor(values) || is_labelled(values)) "\"" else ""
    paste(name, "=", encodeString(label_text(values), quote = quote, na.encode = FALSE))
  })
  do.call(paste, c(pairs, sep = ", "))
}

# ' for country = "Kenya" and 2 more', to end a sentence with; nothing where there are no keys.
for_keys <- function(keys, rows, most = 3L) {
  if (length(keys) == 0L) {
    return("")
  }
  named <- paste(describe_keys(keys, utils::head(rows, most)), collapse = "; ")
  paste0(" for ", named, if (length(rows) > most) paste(" and", length(rows) - most, "more"))
}

# The codes of src/core/numeric/status.h.
status_codes <- c(
  ok = 0L, missing = 1L, infeasible = 2L, not_converged = 3L, on_bound = 4L, adjusted = 5L
)

# Gives one warning for all the blocks whose status is not "ok". Each argument in `...` is named
# for a status and finishes the sentence "2 of 88 schedules ...", as a cli template.
warn_statuses <- function(keys, status, ..., unit = "schedule") {
  if (max(status, 0L) == 0L) {
    return(invisible())
  }
  reasons <- utils::modifyList(
    list(
      missing = "{?has/have} missing values, so {?its/their} results are NA",
      infeasible = "cannot be computed, so {?its/their} results are NA",
      not_converged = "did not converge",
      on_bound = "ended on the bound of a parameter",
      adjusted = "{?was/were} adjusted"
    ),
    list(...)
  )
  found <- names(status_codes)[status_codes %in% setdiff(status, 0L)]
  lines <- vapply(found, function(name) {
    rows <- which(status == status_codes[[name]])
    count <- paste(length(rows), "of", length(status), unit)
    template <- paste0(count, if (length(status) > 1L) "s", " {cli::qty(length(rows))}")
    named <- sub("^ for ", ": ", for_keys(keys, rows))
    paste0(cli::pluralize(paste0(template, reasons[[name]])), named, ".")
  }, character(1))
  bullets <- sprintf("{lines[[%d]]}", seq_along(lines))
  fertilis_warn(found, stats::setNames(bullets, c("", rep("!", length(lines) - 1L))))
}
