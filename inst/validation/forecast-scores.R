# What the three scripts forecast-*.R share. Each is run in the project's folder.
library(fertilis)
options(width = 120)

folder <- commandArgs(trailingOnly = TRUE)
if (length(folder) != 1L) {
  stop("Give the folder of the data, as the first lines of the script say.")
}

read_data <- function(file) {
  utils::read.csv(file.path(folder, file))
}

# `f` of each of the `values`, stacked.
stacked <- function(values, f, ...) {
  do.call(rbind, lapply(values, function(value) suppressMessages(f(value, ...))))
}

# A row for each case in `actual`, with its `truth` and the `low`, `median` and `high` of the 80%
# interval in `quantiles`. Cases are matched on the columns `keys`.
against <- function(quantiles, actual, measure, keys) {
  id <- function(table) do.call(paste, table[keys])
  actual <- actual[id(actual) %in% id(quantiles), ]
  at <- function(prob) {
    rows <- quantiles[quantiles$prob == prob, ]
    rows[[measure]][match(id(actual), id(rows))]
  }
  data.frame(
    actual[keys],
    truth = actual[[measure]], low = at(0.1), median = at(0.5), high = at(0.9)
  )
}

score <- function(cases) {
  c(
    cases = nrow(cases),
    error = mean(abs(cases$median - cases$truth)),
    bias = mean(cases$median - cases$truth),
    covered = mean(cases$truth >= cases$low & cases$truth <= cases$high),
    below = mean(cases$truth < cases$low)
  )
}

report <- function(title, groups, summary = score) {
  cat("\n", title, "\n", sep = "")
  print(round(do.call(rbind, lapply(groups, summary)), 3))
}

e0_of <- function(rates, keys) {
  tables <- suppressMessages(life_table(rates))
  as.data.frame(tables[tables$age == 0, c(keys, "ex")])
}
