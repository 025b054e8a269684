# Times the package beside its peers, data frame in to data frame out. Run it from the top of the
# source folder on an idle machine. Names of cases, or "scaling", after the script run only those.

source("inst/scripts/setup.R")
install_fertilis(".", also = "wpp2019")
library(fertilis)
for (file in setdiff(list.files("inst/bench", full.names = TRUE), "inst/bench/run.R")) {
  source(file)
}
try(install_absent(stats::setNames(rep("0.0", length(peer_packages)), peer_packages)))

cases <- sub("^case_", "", ls(pattern = "^case_"))
chosen <- commandArgs(trailingOnly = TRUE)
chosen <- match.arg(if (length(chosen) > 0L) chosen else c(cases, "scaling"), c(cases, "scaling"),
  several.ok = TRUE
)

show <- function(rows) {
  table <- do.call(rbind, rows)
  numbers <- vapply(table, is.numeric, logical(1))
  table[numbers] <- lapply(table[numbers], function(x) prettyNum(signif(x, 3L), big.mark = ","))
  print(table, row.names = FALSE, right = FALSE)
}

set.seed(1)
options(width = 200L, scipen = 10L)
cat(R.version.string, "with", getOption("fertilis.threads", 2L), "threads\n\n")
# Scaling comes first, since every peer that is loaded slows R's garbage collection.
if ("scaling" %in% chosen) {
  show(lapply(names(scaling_cases), measure_scaling))
}
rows <- lapply(intersect(chosen, cases), function(name) {
  case <- match.fun(paste0("case_", name))()
  if (is.null(case)) message("Skipped ", name, ": its peer is absent.") else measure_case(case)
})
if (any(lengths(rows) > 0L)) {
  show(rows)
}
