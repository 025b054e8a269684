# What the columns of a user's table are: which hold measures, and which are keys.

# Columns that are never keys, in any kind of table, unless `by` says so. A name added here would
# take a key away from somebody's table: add it to `own_measures` instead.
measure_columns <- c(
  "age", "age_reached", "width", "asfr", "births", "exposure", "tfr",
  "childless", "first_births", "last_births", "years_childless", "years_mother", "women",
  "first_marriages", "ever_married", "loading",
  "parity", "pf_ratio", "reported_asfr", "parity_equivalent", "pf_factor",
  "gompertz_alpha", "gompertz_beta",
  "population", "share", "migration", "srb",
  "deaths", "mx", "qx", "ax", "lx", "dx", "Lx", "Tx", "ex"
)

# Further measures of each kind of table, which is named by its main measure.
own_measures <- list(
  mx = c("px", "Sx"),
  asfr = c("asfr_se", "asfr_lower", "asfr_upper", "mx_se"),
  migration = c(
    "immigration", "emigration", "migration_rate", "emigration_rate", "emigration_probability",
    "moves_in", "moves_out", "adjustment"
  )
)

measures_of <- function(kind) {
  c(measure_columns, own_measures[[kind]])
}

# Other spellings, in lower case and without punctuation, of the columns that have a meaning.
column_synonyms <- c(
  age = "age", ages = "age", agegroup = "age", agegrp = "age", width = "width",
  agereached = "age_reached",
  asfr = "asfr", fx = "asfr", nfx = "asfr", fertilityrate = "asfr",
  births = "births", exposure = "exposure", tfr = "tfr", parity = "parity",
  population = "population", pop = "population", migration = "migration", srb = "srb",
  deaths = "deaths", mx = "mx", nmx = "mx", qx = "qx", nqx = "qx", ax = "ax", nax = "ax",
  year = "year", sex = "sex", order = "order"
)

spelt <- function(...) {
  spellings <- list(...)
  stats::setNames(rep(names(spellings), lengths(spellings)), unlist(spellings))
}

# Spellings that have their meaning in one kind of table only.
own_synonyms <- list(
  migration = spelt(
    migration = c("netmigration", "netmigrants", "netmig", "migrationnet", "migrants", "net"),
    immigration = c(
      "immigration", "immigrants", "immigrations", "inmigration", "inmigrants", "arrivals",
      "inflow", "inflows", "immig", "inmig", "entries", "in"
    ),
    emigration = c(
      "emigration", "emigrants", "emigrations", "outmigration", "outmigrants", "departures",
      "outflow", "outflows", "emig", "outmig", "exits", "out"
    ),
    migration_rate = c(
      "migrationrate", "netmigrationrate", "netrate", "immigrationrate", "inmigrationrate"
    ),
    emigration_rate = c("emigrationrate", "outmigrationrate"),
    emigration_probability = c("emigrationprobability", "outmigrationprobability")
  )
)

bare_names <- function(names) {
  if (!any(grepl("[^a-z]", names, useBytes = TRUE))) {
    return(as.character(names))
  }
  gsub(" ", "", chartr("-_.", "   ", lower_case(names)), fixed = TRUE)
}

# `kind` is the main measure of the table, where that is known.
standard_names <- function(names, kind = "") {
  if (all(names %in% column_synonyms)) {
    return(names)
  }
  standard <- unname(c(column_synonyms, own_synonyms[[kind]])[bare_names(names)])
  if (all(is.na(standard) | standard %in% names)) {
    return(names)
  }
  keep <- is.na(standard) | standard %in% names | standard %in% standard[duplicated(standard)]
  names[!keep] <- standard[!keep]
  names
}

# A plain data frame that shares the columns of `x`, which is never modified.
plain_table <- function(x, arg = "x") {
  if (!is.data.frame(x)) {
    fertilis_abort("type", "{.arg {arg}} must be a data frame, not {describe_value(x)}.")
  }
  columns <- unclass(x)
  names <- rlang::names2(x)
  if (any(names == "")) {
    names[names == ""] <- paste0("...", which(names == ""))
  }
  attributes(columns) <- list(names = names)
  rows <- row_count(x)
  if (length(columns) == 0L || rows == 0L) {
    fertilis_abort("empty", c(
      "{.arg {arg}} is empty: it has no {if (rows == 0L) 'rows' else 'columns'}.",
      i = "Check the filter or the file that it came from."
    ))
  }
  if (anyDuplicated(names)) {
    fertilis_abort("columns", c(
      "{.arg {arg}} has more than one column named {.field {names[anyDuplicated(names)]}}.",
      i = "Rename or remove one of them."
    ))
  }
  vctrs::new_data_frame(with_plain_numbers(columns), n = rows)
}

# write.csv() adds row names, which read.csv(), readr and data.table return as a first column. They
# are no key, unless `by` says so or they are a wide table's own labels.
without_row_names <- function(table, by) {
  unnamed <- names(table)[[1]] %in% c("X", "...1", "V1") && !names(table)[[1]] %in% by &&
    length(table) > 1L
  if (unnamed && are_row_names(table[[1]], names(table))) table[-1L] else table
}

are_row_names <- function(rows, columns) {
  if (anyDuplicated(rows)) {
    return(FALSE)
  }
  if (!is.numeric(rows)) {
    return(any(age_columns %in% columns))
  }
  # Rows taken from a long table keep their old numbers.
  long <- any(c(age_columns, "year", "draw") %in% columns)
  isTRUE(all(rows == if (long) round(rows) else seq_along(rows)))
}

# `by` as given, else dplyr's groups, else NULL: the keys are then all but the measures.
requested_keys <- function(x, by) {
  if (is.null(by) && inherits(x, "grouped_df")) {
    return(setdiff(names(attr(x, "groups")), ".rows"))
  }
  if (!is.null(by) && (!is.character(by) || anyNA(by))) {
    fertilis_abort("argument", "{.arg by} must be column names, not {describe_value(by)}.")
  }
  unique(by)
}

key_names <- function(table, by, measures = measure_columns, arg = "x") {
  if (is.null(by)) {
    return(names(table)[!names(table) %in% measures])
  }
  renamed <- !by %in% names(table)
  by[renamed] <- standard_names(by[renamed])
  require_columns(table, by, arg, hint = "{.arg by} must name some of its columns: ")
  by
}

# As nrow() of a data frame, in a tenth of the time.
row_count <- function(table) {
  .row_names_info(table, 2L)
}

# As table[names], without the cost of its checks.
columns_of <- function(table, names) {
  vctrs::new_data_frame(.subset(table, names), n = row_count(table))
}

require_columns <- function(table, needed, arg = "x", hint = "Its columns are ") {
  absent <- needed[!needed %in% names(table)]
  if (length(absent) > 0L) {
    fertilis_abort("columns", c(
      "{.arg {arg}} has no {cli::qty(absent)}column{?s} {.field {absent}}.",
      i = paste0(hint, "{.field {names(table)}}.")
    ))
  }
}

# Applies a user's `age = "Alter"` and the like: `chosen` maps standard names to those in `table`.
rename_chosen <- function(table, chosen, arg = "x") {
  for (name in names(chosen)[lengths(chosen) > 0L]) {
    source <- check_string(chosen[[name]], arg = name)
    require_columns(table, source, arg)
    # Naming the column does not change what its ages mean.
    if (name == "age" && bare_names(source) == "agereached") {
      table[["age"]] <- NULL
    } else if (source != name) {
      table[[name]] <- NULL
      names(table)[names(table) == source] <- name
    }
  }
  table
}
