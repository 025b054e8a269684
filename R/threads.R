process <- new.env(parent = emptyenv())

.onLoad <- function(libname, pkgname) { # nolint: object_name_linter.
  process$id <- Sys.getpid()
}

thread_count <- function() {
  threads <- check_number(
    getOption("fertilis.threads", 2L),
    min = 1, max = 1024, whole = TRUE, arg = "options(fertilis.threads)"
  )
  # OpenMP hangs in a forked child, such as mclapply() makes, once the parent has used threads.
  if (identical(Sys.getpid(), process$id)) as.integer(threads) else 1L
}

# Called by src/threads.h between batches, once a call has run for two seconds.
show_progress <- function(done, total) {
  if (rlang::is_interactive()) {
    line <- sprintf("fertilis: %3.0f%% of %s", 100 * done / total, format(total, big.mark = ","))
    wipe <- paste0(strrep(" ", nchar(line)), "\r")
    cat("\r", if (done < total) line else wipe, sep = "", file = stderr())
  }
  invisible()
}
