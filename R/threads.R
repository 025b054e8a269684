process <- new.env(parent = emptyenv())

.onLoad <- function(libname, pkgname) { # nolint: object_name_linter.
  process$id <- if (!is_forked()) Sys.getpid()
}

# Whether this process is a copy of another. Linux marks any such process, and the package parallel
# marks its own workers on every system.
is_forked <- function() {
  fork_without_exec <- 64
  fields <- strsplit(sub(".*[)] ", "", system_lines("/proc/self/stat")), " ")
  flags <- as.double(unlist(fields)[7L])
  is_worker <- if (isNamespaceLoaded("parallel")) asNamespace("parallel")$isChild
  isTRUE(flags %/% fork_without_exec %% 2 == 1) || (is.function(is_worker) && is_worker())
}

# The lines of a file in which Linux describes a process; none on other systems.
system_lines <- function(path) {
  if (file.access(path, 4L) == 0L) readLines(path, warn = FALSE) else character()
}

thread_count <- function() {
  threads <- getOption("fertilis.threads", 2L)
  # The usual values skip the check, which takes as long as a small table's computation.
  if (!is.numeric(threads) || is.object(threads) || !identical(threads %in% 1:64, TRUE)) {
    threads <- check_number(
      threads,
      min = 1, max = 1024, whole = TRUE, arg = "options(fertilis.threads)"
    )
  }
  # OpenMP hangs in a forked child, such as mclapply() makes, once any package in the parent has
  # used threads.
  if (identical(Sys.getpid(), process$id)) as.integer(threads) else 1L
}

# Called by src/threads.h between batches, once a call has run for two seconds.
show_progress <- function(done, total) {
  if (rlang::is_interactive()) {
    line <- sprintf("fertilis: %3.0f%% of %s", 100 * done / total, with_commas(total))
    wipe <- paste0(strrep(" ", nchar(line)), "\r")
    cat("\r", if (done < total) line else wipe, sep = "", file = stderr())
  }
  invisible()
}
