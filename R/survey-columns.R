# The tables of a survey, and which of their columns hold what.

# For each part that columns play, their usual names in lower case: the DHS's, then those of MICS,
# then the name of the argument. The first set that a table has in full is used.
survey_names <- list(
  interview = list("v008", "wdoi", "cmcdoiw", "interview"),
  born = list("v011", "wdob", "born"),
  children = list("b3", "bh4c", "ccdob", "children"),
  weight = list("v005", "wmweight", "weight"),
  cluster = list("v021", "v001", "psu", "hh1", "cluster"),
  stratum = list("v022", "v023", c("v024", "v025"), "stratum", "strata", c("hh7", "hh6")),
  id = list("caseid", c("v001", "v002", "v003"), c("hh1", "hh2", "ln"), "id"),
  survey = list(".survey", "v000"),
  ever_born = list("v201", "ceb"),
  ever_married_sample = list("v020"),
  marital_status = list("v502", "v501", "mstatus")
)

# The DHS's all-women factors for subgroups, and the columns that define those subgroups.
subgroup_factors <- list(
  awfactu = c("v025", "v102"), awfactr = c("v024", "v101"), awfacte = "v106", awfactw = "v190"
)

# `x` is a data frame or a path. A DHS file has thousands of columns, so only those that can matter
# are kept.
survey_table <- function(x, given, arg) {
  named <- unlist(Filter(is.character, given[c("by", "all_women", names(survey_names))]))
  usual <- c(unlist(survey_names), unlist(subgroup_factors), names(subgroup_factors), "awfactt")
  stems <- c(unlist(survey_names$children), if (is.character(given$children)) given$children)
  useful <- function(names) {
    known <- lower_case(names) %in% lower_case(c(usual, named, "all_women"))
    names[known | is_numbered(names, stems)]
  }
  if (rlang::is_string(x)) {
    x <- read_data_file(x, columns = useful)
  }
  if (is.data.frame(x) && length(useful(names(x))) > 0L) {
    x <- vctrs::new_data_frame(.subset(x, names(x) %in% useful(names(x))), n = nrow(x))
  }
  plain_table(x, arg)
}

# b3_01 in Stata is B3$01 in SPSS, and B3.01 once read.csv() has seen it.
is_numbered <- function(names, stems) {
  names <- lower_case(names)
  found <- lapply(lower_case(stems), function(stem) {
    number <- if (grepl("[0-9]$", stem)) "^[_.$][0-9]+$" else "^[_.$]?[0-9]+$"
    startsWith(names, stem) & grepl(number, substring(names, nchar(stem) + 1L))
  })
  Reduce(`|`, found)
}

# The table's own spelling of each name, or NA.
own_spelling <- function(table, names) {
  exact <- match(names, names(table))
  names(table)[ifelse(is.na(exact), match(lower_case(names), lower_case(names(table))), exact)]
}

# The columns that the user named with the argument `role`.
named_columns <- function(table, names, role, arg = "women") {
  if (!is.character(names) || length(names) == 0L || anyNA(names)) {
    fertilis_abort("argument", "{.arg {role}} must be column names, not {describe_value(names)}.")
  }
  found <- own_spelling(table, names)
  if (anyNA(found)) {
    fertilis_abort("columns", c(
      "{.arg {arg}} has no column {.field {names[is.na(found)][[1]]}}, which {.arg {role}} names.",
      i = "Check its spelling."
    ))
  }
  found
}

# The columns that play a `role`: those `chosen`, or else the usual ones. NULL if there are none.
survey_columns <- function(table, role, chosen = NULL, arg = "women") {
  if (isFALSE(chosen)) {
    return(NULL)
  }
  if (!is.null(chosen)) {
    return(named_columns(table, chosen, role, arg))
  }
  # The DHS keeps a column that does not apply to a survey, and leaves it empty.
  is_filled <- function(name) !is.na(name) && !all(is.na(table[[name]]))
  usual <- lapply(survey_names[[role]], own_spelling, table = table)
  Find(function(names) all(vapply(names, is_filled, logical(1))), usual)
}

# As survey_columns(), for a part that one column plays.
survey_column <- function(table, role, chosen = NULL) {
  if (!is.null(chosen) && !isFALSE(chosen)) {
    check_string(chosen, role)
  }
  survey_columns(table, role, chosen)
}

date_column <- function(women, role, chosen) {
  survey_column(women, role, chosen) %||% fertilis_abort("columns", c(
    "{.arg women} has no column with the date of
     {if (role == 'born') 'each woman\\'s birth' else 'the interview'}.",
    i = "Name it with {.code {role} = \"name\"}. It is {.field {survey_names[[role]][[1]]}} in the
         DHS and {.field {toupper(survey_names[[role]][[2]])}} in MICS."
  ))
}

children_columns <- function(table, chosen, arg) {
  with_stem <- function(stem) {
    numbered <- names(table)[is_numbered(names(table), stem)]
    plain <- own_spelling(table, stem)
    if (is.na(plain)) numbered else plain
  }
  if (!is.null(chosen)) {
    found <- if (rlang::is_string(chosen)) with_stem(chosen)
    return(if (length(found) > 0L) found else named_columns(table, unique(chosen), "children", arg))
  }
  Find(length, lapply(survey_names$children, with_stem)) %||% fertilis_abort("columns", c(
    "{.arg {arg}} has no column with the dates of births.",
    i = "Name the column, or one for each birth, with {.arg children}.",
    i = if (arg == "women") "If the births are in another file, as in MICS, give it as
                             {.arg births}."
  ))
}

survey_numbers <- function(table, name, arg = "women") {
  values <- table[[name]]
  if (is.logical(values) || is.numeric(values)) {
    return(as.double(plain_values(values)))
  }
  numeric_column(values, name, arg)
}

# A column of dates as century-month codes.
month_codes <- function(table, name, arg = "women") {
  dates <- table[[name]]
  if (is.factor(dates)) {
    dates <- as.character(dates)
  }
  if (is.character(dates) && any(grepl("^[0-9]{4}-", utils::head(dates[!is.na(dates)], 1000L)))) {
    dates <- dates_in_text(dates, name, arg)
  }
  if (inherits(dates, c("Date", "POSIXt"))) {
    distinct <- vctrs::vec_unique(dates)
    parts <- as.POSIXlt(distinct)
    return((12 * parts$year + parts$mon + 1)[vctrs::vec_match(dates, distinct)])
  }
  codes <- survey_numbers(table, name, arg)
  seen <- cpp_value_range(codes, TRUE)
  if (!seen$whole || seen$max > largest_month_code || seen$min < -largest_month_code) {
    row <- which(codes != round(codes) | abs(codes) > largest_month_code)[[1]]
    abort_date(codes[[row]], row, name, arg)
  }
  codes
}

# Codes for an unknown date, such as 9999, are below this. They are found out as impossible dates.
largest_month_code <- 99999

dates_in_text <- function(text, name, arg) {
  distinct <- unique(text)
  dates <- as.Date(paste0(substr(distinct, 1L, 7L), "-01"), "%Y-%m-%d")
  unread <- distinct[is.na(dates) & !trimws(distinct) %in% c(NA, "", "NA")]
  if (length(unread) > 0L) {
    abort_date(unread[[1]], match(unread[[1]], text), name, arg)
  }
  dates[match(text, distinct)]
}

abort_date <- function(value, row, name, arg) {
  fertilis_abort("date", c(
    "Column {.field {name}} of {.arg {arg}} must hold dates, but row {row} has {.val {value}}.",
    i = "A date is a {.cls Date}, text such as {.val 2015-06-30}, or a century-month code: 12 times
         the years since 1900, plus the month."
  ))
}
