# Results that cannot fit in memory are refused before they are allocated.

bytes_per_gb <- 2^30
bytes_per_cell <- 8

# Any machine holds this much, so smaller results need no look at the memory.
always_fits_gb <- 0.25

# The limit where the system does not say how much memory it has.
fallback_limit_gb <- 8

# `columns` includes the keys. `hint` is a cli template that says how to ask for less.
check_result_size <- function(rows, columns, hint = "Split the input by key, and run each part.") {
  size <- as.double(rows) * columns * bytes_per_cell / bytes_per_gb
  limit <- result_limit_gb(size)
  too_long <- rows > .Machine$integer.max
  if (too_long || size > limit) {
    fertilis_abort("memory", c(
      "The result is too large: {with_commas(rows)} rows, which need {signif(size, 3)} GB of
       memory.",
      x = if (too_long) "A data frame cannot hold that many rows.",
      i = hint,
      i = if (!too_long) {
        "The limit is {signif(limit, 3)} GB; {.code options(fertilis.max_gb)} changes it."
      }
    ))
  }
  invisible()
}

result_limit_gb <- function(size) {
  limit <- getOption("fertilis.max_gb")
  if (identical(limit, Inf)) {
    return(limit)
  }
  if (!is.null(limit)) {
    return(check_number(limit, above = 0, arg = "options(fertilis.max_gb)"))
  }
  if (size <= always_fits_gb) {
    return(always_fits_gb)
  }
  memory <- system_memory_gb()
  if (is.finite(memory)) memory / 2 else fallback_limit_gb
}

# The memory of a Linux machine, or of its container if that is less; Inf on other systems.
system_memory_gb <- function() {
  first_number <- function(path) {
    line <- if (file.access(path, 4L) == 0L) readLines(path, n = 1L, warn = FALSE)
    as.double(gsub("[^0-9]", "", line))
  }
  bytes <- c(
    1024 * first_number("/proc/meminfo"),
    first_number("/sys/fs/cgroup/memory.max"),
    first_number("/sys/fs/cgroup/memory/memory.limit_in_bytes")
  )
  min(bytes, Inf, na.rm = TRUE) / bytes_per_gb
}
