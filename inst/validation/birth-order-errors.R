# The errors that vignette("birth-order") quotes:
#   Rscript inst/validation/birth-order-errors.R DATA_FOLDER
# It needs hfd_sweden_fertility_table.csv.gz, hfd_sweden_asfr_by_order.csv.gz,
# hfd_sweden_adjusted_tfr.csv and wpp2024_asfr.csv.gz. inst/validation/README.md says where to get
# the data, and in what columns.

library(fertilis)
read_data <- function(name) utils::read.csv(file.path(commandArgs(trailingOnly = TRUE)[[1]], name))

published <- read_data("hfd_sweden_fertility_table.csv.gz")
rates <- data.frame(published[c("year", "age", "order")], mx = published$m)
computed <- fertility_table_summary(rates)
totals <- rowsum(published$b, published$year, na.rm = TRUE) / 1e4
gap <- rowsum(computed$patfr, computed$year) - totals
cat("Fertility tables,", range(computed$year), "- largest gap:", max(abs(gap)), "\n")

tempo <- merge(
  tempo_adjust(read_data("hfd_sweden_asfr_by_order.csv.gz")),
  subset(read_data("hfd_sweden_adjusted_tfr.csv"), order == "all")
)
tempo <- tempo[!is.na(tempo$adjusted_tfr), ]
gap <- tempo$adjusted_tfr - tempo$adjtfr
cat("Adjusted TFR,", range(tempo$year), "- largest gap:", max(abs(gap)), "\n")

# Censuses of steady populations with the UN's schedules, with 70% of recent births reported.
un <- read_data("wpp2024_asfr.csv.gz")
un <- un[5 * stats::ave(un$asfr, un$country_code, un$year, FUN = sum) > 4, ]
single <- matrix(graduate_asfr(un)$asfr, nrow = 35L)
at_mid_year <- apply(single, 2L, cumsum) - single / 2
un$parity <- c(rowsum(at_mid_year, rep(1:7, each = 5L))) / 5
un$asfr <- 0.7 * c(diff(rbind(0, at_mid_year[seq(5L, 35L, 5L), ]))) / 5
cat(ncol(single), "simulated censuses. Error of TFR in per cent:\n")
print(round(digits = 1L, sapply(list(brass = brass_pf, gompertz = gompertz_pf), function(method) {
  error <- schedule_summary(method(un))$tfr / colSums(single) - 1
  stats::quantile(100 * error, c(0, 0.05, 0.5, 0.95, 1))
})))
