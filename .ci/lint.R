# Lints all the R that the project holds, and fails on any lint.
library(testthat)

files <- list.files(
  c("R", "tests", "inst", "vignettes", ".ci"), "\\.(R|Rmd)$",
  full.names = TRUE, recursive = TRUE
)
lints <- unlist(lapply(setdiff(files, "R/RcppExports.R"), lintr::lint), recursive = FALSE)
for (lint in lints) {
  print(lint)
}
cat(length(lints), "lints in", length(files), "files\n")
quit(status = as.integer(length(lints) > 0L))
