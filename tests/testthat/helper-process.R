# What `code` prints in a new R process, which a shell starts after the words `before`.
run_in_new_r <- function(code, before = "") {
  script <- withr::local_tempfile()
  writeLines(c(deparse1(call(".libPaths", .libPaths())), deparse(substitute(code))), script)
  rscript <- shQuote(file.path(R.home("bin"), "Rscript"))
  system(paste(before, "R_TESTS=", rscript, shQuote(script)), intern = TRUE, timeout = 120)
}
