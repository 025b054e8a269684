# Installs the package and runs its tests. A regular expression after the name picks test files.

script <- gsub("~+~", " ", sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)[[1]]),
  fixed = TRUE
)
root <- normalizePath(file.path(dirname(script), "..", ".."))
source(file.path(dirname(script), "setup.R"))
install_fertilis(root, also = c("testthat", "tibble", "withr", "wpp2019"))

Sys.setenv(NOT_CRAN = "true")
filter <- commandArgs(trailingOnly = TRUE)
if (length(filter) == 0L) {
  install_vignettes(root)
}
results <- as.data.frame(testthat::test_dir(
  file.path(root, "tests", "testthat"),
  filter = if (length(filter) > 0L) filter[[1]],
  package = "fertilis", load_package = "installed", reporter = "check", stop_on_failure = FALSE
))

# An unexpected warning is a failure: the package promises to give none without cause.
failed <- results$failed > 0L | results$error | results$warning > 0L
skipped <- results$skipped & !failed
passed <- !failed & !skipped
cat(sprintf("%d passed, %d failed, %d skipped\n", sum(passed), sum(failed), sum(skipped)))
quit(status = as.integer(any(failed)))
