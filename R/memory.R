# Results that cannot fit in memory are refused before they are allocated, and an allocation that
# fails all the same is explained.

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
  memory <- min(physical_bytes(), cgroup_bytes()) / bytes_per_gb
  min(if (is.finite(memory)) memory / 2 else fallback_limit_gb, unused_quota_bytes() / bytes_per_gb)
}

# The first number on the line of a system file that starts with `label`; Inf if there is none.
system_number <- function(path, label = "") {
  lines <- system_lines(path)
  numbers <- sub("^[^0-9]*([0-9]+).*|.*", "\\1", lines[startsWith(lines, label)])
  min(as.double(numbers[nzchar(numbers)]), Inf)
}

# Inf on Windows, where R has no cheap way to ask.
physical_bytes <- function() {
  if (Sys.info()[["sysname"]] != "Darwin") {
    return(1024 * system_number("/proc/meminfo", "MemTotal"))
  }
  answer <- suppressWarnings(system2("/usr/sbin/sysctl", c("-n", "hw.memsize"), stdout = TRUE))
  min(as.double(answer), Inf)
}

# The limit of a container or a cluster's job is that of the process's cgroup or of any above it.
cgroup_bytes <- function(memberships = "/proc/self/cgroup", root = "/sys/fs/cgroup") {
  own <- grep("^[0-9]+:(:|[^:]*memory)", system_lines(memberships), value = TRUE)
  steps <- strsplit(sub("^[^:]*:[^:]*:", "", own), "/", fixed = TRUE)
  groups <- c("", unlist(lapply(steps, Reduce, f = file.path, accumulate = TRUE)))
  files <- c(
    file.path(root, groups, "memory.max"),
    file.path(root, "memory", groups, "memory.limit_in_bytes")
  )
  min(vapply(files, system_number, numeric(1)))
}

# What `ulimit -v` and `ulimit -d` still allow.
unused_quota_bytes <- function() {
  unused <- function(limit, use) {
    quota <- system_number("/proc/self/limits", limit)
    if (is.finite(quota)) max(0, quota - 1024 * system_number("/proc/self/status", use)) else Inf
  }
  min(unused("Max address space", "VmSize"), unused("Max data size", "VmData"))
}

# R's own errors for want of memory have no class, so they are known by their words.
is_out_of_memory <- function(error) {
  templates <- c(
    paste("cannot allocate vector of size", c("%0.1f Gb", "%0.1f Mb", "%0.f Kb")),
    "cannot allocate memory block of size %0.1f Gb", "memory exhausted (limit reached?)",
    "vector memory exhausted (limit reached?)",
    "vector memory limit of %0.1f %s reached, see mem.maxVSize()"
  )
  words <- c(sub("%.*", "", c(templates, gettext(templates, domain = "R"))), "not allocate memory")
  found <- vapply(words[nzchar(words)], grepl, logical(1), conditionMessage(error), fixed = TRUE)
  inherits(error, "std::bad_alloc") || (!inherits(error, "fertilis_error") && any(found))
}

explain_out_of_memory <- function(error) {
  if (is_out_of_memory(error)) {
    fertilis_abort("memory", c(
      "R ran out of memory: {conditionMessage(error)}.",
      i = "Split the input by key and run each part, or ask for fewer draws or years."
    ))
  }
}
