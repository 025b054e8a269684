# Fits the world's pattern of mortality decline and writes it as C++. It needs the packages fertilis
# and wpp2019. From the package's root:
#   Rscript inst/scripts/calibrate-mortality-pattern.R

levels <- seq(30, 100, 5)
years_apart <- 20

# Each rate falls by at least this much, in logs, between two levels. Life expectancy then rises
# steadily along the pattern.
least_fall <- 0.005

rates <- as.data.frame(fertilis::wpp("mortality"))
rates <- split(rates[c("country", "year", "sex", "age", "mx")], rates$sex)
rates$total <- transform(rates$female, sex = "total", mx = sqrt(mx * rates$male$mx))

# The log of each rate is a spline in life expectancy. It is fitted to changes within countries, so
# that lasting differences between them do not pass for the effect of a longer life.
falls_by_level <- function(rates) {
  tables <- fertilis::life_table(rates)
  at_birth <- tables[tables$age == 0, ]
  logs <- matrix(log(tables$mx), nrow(at_birth), byrow = TRUE)
  # Genocide and war are no part of the pattern.
  usual <- at_birth$ex > 25
  at_birth <- at_birth[usual, ]
  logs <- logs[usual, ]

  basis <- splines::ns(at_birth$ex, df = 5L)
  place <- function(year) paste(at_birth$country, year)
  later <- match(place(at_birth$year + years_apart), place(at_birth$year))
  change <- function(x) (x[later, ] - x)[!is.na(later), ]
  fitted <- stats::predict(basis, levels) %*% qr.solve(change(basis), change(logs))
  apply(rbind(0, pmax(-diff(fitted), least_fall)), 2L, cumsum)
}

lines_of_sex <- function(sex) {
  rows <- apply(round(1000 * falls_by_level(rates[[sex]])), 1L, paste, collapse = ", ")
  c(paste("  {{  //", sex), strwrap(paste0("{", rows, "},"), 100L, 4L, 5L), "  }},")
}

writeLines(con = "src/core/mortality/world_pattern.cpp", c(
  "// Written by inst/scripts/calibrate-mortality-pattern.R, from the estimates and projections of",
  "// the United Nations' World Population Prospects 2019 (CC BY 3.0 IGO).",
  "#include \"core/mortality/world_pattern.h\"",
  "",
  "namespace fertilis {",
  "",
  "// clang-format off",
  "const std::array<PatternOfSex, 3> kWorldPattern{{",
  unlist(lapply(c("female", "male", "total"), lines_of_sex)),
  "}};",
  "// clang-format on",
  "",
  "}  // namespace fertilis"
))
