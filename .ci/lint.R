# Lints all the R that the project holds, and fails on any lint.
library(testthat)

files <- list.files(
  c("R", "tests", "inst", "vignettes", ".ci"), "\\.(R|Rmd)$",
  full.names = TRUE, recursive = TRUE
)
found <- parallel::mclapply(setdiff(files, "R/RcppExports.R"), lintr::lint, mc.cores = 2L)
stopifnot("A file could not be linted" = vapply(found, is.list, logical(1)))
lints <- unlist(found, recursive = FALSE)
for (lint in lints) {
  print(lint)
}
cat(length(lints), "lints in", length(files), "files\n")

# All of R/ shares one namespace, in which a second definition silently replaces the first.
defined <- unlist(lapply(list.files("R", full.names = TRUE), function(file) {
  assignments <- Filter(function(code) is.call(code) && code[[1]] == "<-", as.list(parse(file)))
  vapply(assignments, function(code) deparse(code[[2]]), character(1))
}))
twice <- defined[duplicated(defined)]
cat(sprintf("%s is defined twice\n", twice), sep = "")
quit(status = as.integer(length(lints) + length(twice) > 0L))
