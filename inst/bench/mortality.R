# Each country's rates are moved to the UN's life expectancies of the 16 periods after 2015-20.
# `move` takes its death rates of 1950-2020 and those life expectancies, both as lists by sex.
rates_from_e0 <- function(peer_name, move, countries = 236L) {
  rates <- un_table("mx", "mortality")
  base <- rates[rates$year == 2015, ]
  tables <- life_table(rates[rates$year > 2015, ])
  e0 <- tables[tables$age == 0, c("country", "year", "sex", "ex")]
  names(e0)[[4]] <- "e0"
  by_country <- function(x, shape) {
    sample <- split(x, x$country)[seq_len(countries)]
    lapply(sample, function(own) lapply(split(own, own$sex), shape))
  }
  past <- by_country(rates[rates$year <= 2015, ], function(x) tapply(x$mx, x[c("age", "year")], c))
  paths <- by_country(e0, function(x) stats::setNames(x$e0, x$year))
  if (has_peer("MortCast")) {
    list(
      work = "mortality_at_e0(), 7,552 tables", ours = function() mortality_at_e0(base, e0),
      peer_name = peer_name, peer = function() Map(move, past, paths), sampled = countries / 236
    )
  }
}

case_e0_by_decline <- function() {
  rates_from_e0("MortCast::copmd()", function(past, path) {
    MortCast::copmd(path$male, path$female, past$male[, "2015"], past$female[, "2015"])
  })
}

case_e0_by_lee_carter <- function() {
  rates_from_e0("MortCast::mortcast(), with its fit", countries = 59L, function(past, path) {
    fit <- MortCast::lileecarter.estimate(past$male, past$female)
    MortCast::mortcast(path$male, path$female, fit)
  })
}
