# Both move each country's rates of 2015-20 to the UN's life expectancies of the 16 later periods.
case_rates_from_e0 <- function() {
  rates <- un_table("mx", "mortality")
  base <- rates[rates$year == 2015, ]
  tables <- life_table(rates[rates$year > 2015, ])
  e0 <- tables[tables$age == 0, c("country", "year", "sex", "ex")]
  names(e0)[[4]] <- "e0"
  by_country <- function(x, column) {
    lapply(split(x, x$country), function(own) split(own[[column]], own$sex))
  }
  starts <- by_country(base, "mx")
  paths <- by_country(e0, "e0")
  move <- function(start, path) MortCast::copmd(path$male, path$female, start$male, start$female)
  if (has_peer("MortCast")) {
    list(
      work = "mortality_at_e0(), 7,552 tables", ours = function() mortality_at_e0(base, e0),
      peer_name = "MortCast::copmd()", peer = function() Map(move, starts, paths)
    )
  }
}
