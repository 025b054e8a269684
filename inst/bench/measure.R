# How the benchmarks are timed and weighed.

# The medians of several runs, in seconds: `all` the time, and the part `collecting` R's garbage.
# Quick work is repeated until the clock can see it.
time_work <- function(work, runs = 5L) {
  force(work)
  clocks <- function() c(all = as.double(Sys.time()), collecting = gc.time(TRUE)[[3]])
  time <- function(repeats) {
    gc()
    start <- clocks()
    for (i in seq_len(repeats)) work()
    (clocks() - start) / repeats
  }
  first <- time(1L)
  if (first[["all"]] > 5) {
    return(first)
  }
  # The first run also loads the code, so it overstates how long quick work takes.
  repeats <- if (first[["all"]] > 0.2) 1L else ceiling(0.1 / time(3L)[["all"]])
  apply(replicate(runs, time(repeats)), 1L, stats::median)
}

seconds_for <- function(work, runs = 5L) {
  time_work(work, runs)[["all"]]
}

process_megabytes <- function(field) {
  line <- grep(paste0("^", field), readLines("/proc/self/status"), value = TRUE)
  as.double(gsub("[^0-9]", "", line)) / 1024
}

# The most memory that the work holds above what was in use before it: R's own count, or on Linux
# the process's if that is larger, since only that sees what C++ allocates.
peak_megabytes <- function(work) {
  on_linux <- file.access("/proc/self/clear_refs", 2L) == 0L
  heap <- sum(gc(reset = TRUE)[, 2L])
  if (on_linux) {
    cat("5", file = "/proc/self/clear_refs")
    resident <- process_megabytes("VmRSS")
  }
  work()
  process <- if (on_linux) process_megabytes("VmHWM") - resident else 0
  usage <- gc()
  max(process, sum(usage[, ncol(usage)]) - heap)
}

# The floor: the time to write the result's bytes once, into memory that is already in use, with
# the work shared perfectly among the threads. No way of making the result can be quicker.
floor_seconds <- function(result) {
  doubles <- sum(vapply(result, function(column) if (is.integer(column)) 0.5 else 1, 1))
  memory <- data.table::data.table(cell = numeric(ceiling(doubles * nrow(result))))
  fill <- function(table) seconds_for(function() data.table::set(table, j = 1L, value = 0))
  call <- fill(data.table::data.table(cell = numeric(2L)))
  max(fill(memory) - call, 0) / getOption("fertilis.threads", 2L)
}

# `case` has the functions `ours` and `peer`. A slow peer does only a share of the work, `sampled`.
measure_case <- function(case) {
  ours <- seconds_for(case$ours)
  peer <- seconds_for(case$peer, runs = 3L) / (if (is.null(case$sampled)) 1 else case$sampled)
  data.frame(
    work = case$work, peer = case$peer_name,
    ours_ms = 1000 * ours, peer_ms = 1000 * peer, times_faster = peer / ours,
    floor_ms = 1000 * floor_seconds(case$ours()),
    ours_mb = peak_megabytes(case$ours), peer_mb = peak_megabytes(case$peer)
  )
}
