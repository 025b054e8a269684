#' Any country's data from World Population Prospects
#'
#' Reads the United Nations' 2019 estimates and medium projection from the CRAN package wpp2019, in
#' the form and units that the other functions take. Install it with `install.packages("wpp2019")`.
#'
#' Ages and periods are five years wide, except that mortality has separate groups for ages 0 and
#' 1-4. For a rate, `year` is the start of its period, from 1950 to 2095. Populations are mid-year
#' estimates for 1950 to 2020.
#'
#' @param what A string: `"fertility"`, `"population"`, `"mortality"`, `"migration"` or `"srb"`.
#' @param country A character vector of the UN's names, in upper or lower case, or a numeric vector
#'   of its codes. Regions such as `"World"` and `"Eastern Africa"` can be named too. `NULL` gives
#'   all 201 countries and no region.
#' @return A data frame with `country` and `year`. Its other columns depend on `what`:
#' \describe{
#'   \item{`"fertility"`}{`age`, `width` and `asfr`, per woman per year}
#'   \item{`"population"`}{`sex`, `age`, `width` and `population`, in persons}
#'   \item{`"mortality"`}{`sex`, `age`, `width` and `mx`, per person per year}
#'   \item{`"migration"`}{`sex` (`"total"`) and `migration`, net persons per year}
#'   \item{`"srb"`}{`srb`, boys born per girl}
#' }
#' @references United Nations, Department of Economic and Social Affairs, Population Division
#'   (2019). *World Population Prospects: The 2019 Revision*.
#' @concept World Population Prospects
#' @concept United Nations
#' @concept example data
#' @examplesIf requireNamespace("wpp2019", quietly = TRUE)
#' head(wpp("fertility", "Kenya"), 7)
#' head(wpp("migration", c("Mexico", "Canada")))
#' @export
wpp <- function(what, country = NULL) {
  check_given(what)
  check_choice(what, c("fertility", "population", "mortality", "migration", "srb"))
  if (!has_wpp()) {
    fertilis_abort("package", c(
      "{.fn wpp} reads the package {.pkg wpp2019}, which is not installed.",
      i = "Install it with {.code install.packages(\"wpp2019\")}."
    ))
  }
  places <- wpp_places(country)
  switch(what,
    fertility = wpp_fertility(places),
    population = as_population(wpp_by_sex("pop", places, "population", 1000)),
    mortality = as_mortality(wpp_by_sex("mx", places, "mx", 1)),
    migration = wpp_series("migration", places, "migration", 1000 / 5, sex = "total"),
    srb = wpp_series("sexRatio", places, "srb", 1)
  )
}

has_wpp <- function() {
  nzchar(system.file(package = "wpp2019"))
}

# The package keeps its tables as text, which takes a while to parse: each is read once.
wpp_tables <- new.env(parent = emptyenv())

wpp_table <- function(name) {
  if (is.null(wpp_tables[[name]])) {
    loaded <- new.env(parent = asNamespace("utils"))
    utils::data(list = name, package = "wpp2019", envir = loaded)
    wpp_tables[[name]] <- loaded[[name]]
  }
  wpp_tables[[name]]
}

# The `country_code` and `name` of each place asked for.
wpp_places <- function(country) {
  places <- wpp_table("tfr")[c("country_code", "name")]
  if (is.null(country)) {
    # The UN's codes from 900 on are regions and other groups.
    return(places[places$country_code < 900, ])
  }
  found <- if (is.numeric(country)) {
    match(country, places$country_code)
  } else {
    match(fold_text(country), fold_text(places$name))
  }
  if (length(found) == 0L || anyNA(found)) {
    abort_wpp_place(as.character(country)[is.na(found)][1L], unique(places$name))
  }
  # Latin America and the Caribbean has two codes, and only the lower is in every table.
  listed <- places[order(places$country_code), ]
  places <- listed[match(places$name[found], listed$name), ]
  places[!duplicated(places$name), ]
}

abort_wpp_place <- function(unknown, names) {
  distance <- utils::adist(unknown, names, partial = TRUE, ignore.case = TRUE)
  close <- utils::head(names[which(distance <= 2 & distance == min(distance))], 5L)
  fertilis_abort("key", c(
    "wpp2019 has no {.arg country} {.val {unknown}}.",
    i = if (length(close) > 0L) "The nearest {cli::qty(close)}name{?s} {?is/are} {.val {close}}.",
    i = "{.code unique(wpp(\"srb\")$country)} lists the countries."
  ))
}

# One of the package's tables, with its periods stacked into `year` and `measure`.
wpp_long <- function(name, places, measure, unit = 1) {
  table <- wpp_table(name)
  ids <- intersect(c("country_code", "age"), names(table))
  # The male death rates of some regions have repeated rows.
  table <- table[table$country_code %in% places$country_code & !duplicated(table[ids]), ]
  periods <- grep("^[0-9]{4}", names(table), value = TRUE)
  years <- as.integer(substr(periods, 1L, 4L))
  long <- gather_columns(table[c(ids, periods)], periods, "year", years, measure)
  long[[measure]] <- unit * long[[measure]]
  long
}

# Sorted by place and year, with names for codes.
wpp_named <- function(long, places, columns) {
  place <- match(long$country_code, places$country_code)
  long$country <- places$name[place]
  vctrs::vec_slice(long[c("country", "year", columns)], order(place, long$year))
}

wpp_fertility <- function(places) {
  long <- wpp_long("percentASFR", places, "share", 1 / 100)
  levels <- rbind(wpp_long("tfr", places, "tfr"), wpp_long("tfrprojMed", places, "tfr"))
  keys <- c("country_code", "year")
  long$asfr <- long$share * levels$tfr[vctrs::vec_match(long[keys], levels[keys])] / 5
  as_asfr(wpp_named(long, places, c("age", "asfr")))
}

wpp_by_sex <- function(prefix, places, measure, unit) {
  tables <- lapply(c(female = "F", male = "M"), function(letter) {
    wpp_long(paste0(prefix, letter), places, measure, unit)
  })
  wpp_named(vctrs::vec_rbind(!!!tables, .names_to = "sex"), places, c("sex", "age", measure))
}

wpp_series <- function(name, places, measure, unit, sex = NULL) {
  long <- wpp_long(name, places, measure, unit)
  long$sex <- sex
  series <- wpp_named(long, places, c(if (!is.null(sex)) "sex", measure))
  class(series) <- c(paste0("fertilis_", measure), "fertilis_table", "data.frame")
  series
}
