# Seeds, and the names of the random streams of src/core/numeric/random.h.

# Without a seed, R's own generator gives one, so that set.seed() works too.
check_seed <- function(seed) {
  check_number(seed %||% sample.int(.Machine$integer.max, 1L), whole = TRUE, arg = "seed")
}

# The text that fixes each population's random numbers. It must not depend on how keys are stored.
stream_names <- function(keys, shared) {
  parts <- lapply(unname(as.list(keys)[sort(names(keys), method = "radix")]), stream_text)
  rep_len(do.call(paste, c(list(shared, "own"), parts, sep = "\x1f")), nrow(keys))
}

stream_text <- function(values) {
  if (is.numeric(values) && !inherits(values, "integer64")) {
    return(sprintf("%.15g", as.double(values) + 0)) # Adding zero turns -0 into 0.
  }
  enc2utf8(as.character(values))
}
