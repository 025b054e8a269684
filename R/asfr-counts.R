# Fertility given as births and the women at risk, under the names that people use for them.

births_name <- "births?$|births[0-9]*$|^births|birthcount|naissances|geburten|nacimientos|^nati$"
women_name <- paste0(
  "wom[ae]n|female|exposure|^expos?$|personyears|^py(rs|ears)?$|^n?pop|atrisk|",
  "femmes|frauen|mujeres|^donne$"
)
not_a_count <- "rate|per1|perw|pert|percent|share|prop|pct|order|(age|year|month)(of|at)|first|last"

# Which of `names` say that their column counts `what`.
names_of_counts <- function(names, what) {
  bare <- gsub("[^a-z0-9]", "", lower_case(names))
  births <- grepl(births_name, bare)
  counted <- if (what == "births") births else grepl(women_name, bare) & !births
  names[counted & !grepl(not_a_count, bare)]
}

# A table without rates, and with one column of births and one of women, gets the standard names.
with_counts_named <- function(table, by, arg) {
  given <- names(table)
  settled <- any(c("asfr", "mx") %in% given) || all(c("births", "exposure") %in% given)
  if (settled || !has_ages(table)) {
    return(table)
  }
  numbers <- setdiff(given[vapply(table, is.numeric, logical(1))], by)
  found <- lapply(c(births = "births", exposure = "exposure"), function(what) {
    if (what %in% given) what else names_of_counts(numbers, what)
  })
  if (any(lengths(found) != 1L) || mixes_sexes(table, found)) {
    return(table)
  }
  if (!grepl("wom[ae]n|female|expos", found$exposure, ignore.case = TRUE)) {
    fertilis_inform("columns", c(
      i = "Took {.field {found$exposure}} of {.arg {arg}} as the women at risk."
    ))
  }
  rename_chosen(table, found, arg)
}

# Whether the births may be those of one sex of child, or the people of both sexes.
mixes_sexes <- function(table, found) {
  sex <- parse_sex_labels(unique(label_text(table[["sex"]])))
  beside_males <- "male" %in% parse_sex_labels(names(table)) &&
    !grepl("wom[ae]n|expos", found$exposure, ignore.case = TRUE)
  any(!sex %in% "female") || beside_males || grepl("male|girl|boy", lower_case(found$births))
}

counts_hint <- "For counts, name the columns of all births and of the women alone:
                {.code as_asfr(x, births = \"name\", exposure = \"name\")}."

# Counts of births look like rates per 1,000, so a column's name is the only safeguard.
check_not_counts <- function(columns, arg) {
  counts <- if (length(columns) > 0L) names_of_counts(columns, "births")
  if (length(counts) > 0L) {
    fertilis_abort("columns", c(
      "By {cli::qty(counts)}{?its/their} name{?s}, {.field {counts}} of {.arg {arg}}
       {cli::qty(counts)}hold{?s/} counts of births, not rates.",
      i = counts_hint,
      i = "For rates, rename the column."
    ))
  }
}

# A long export says what its values are in a column such as `unit`.
check_unit_not_counts <- function(keys, arg) {
  for (name in intersect(names(keys), c("unit", "measure", "indicator", "variable"))) {
    labels <- label_text(vctrs::vec_unique(keys[[name]]))
    counts <- c(names_of_counts(labels, "births"), labels[bare_names(labels) %in% "number"])
    if (length(counts) > 0L) {
      fertilis_abort("columns", c(
        "The {.field {name}} of {.arg {arg}} is {.val {counts[[1]]}}, so these values are counts of
         births, not rates.",
        i = "Keep only the rows of rates, or put the counts in a column {.field births} beside
             {.field exposure}, the women."
      ))
    }
  }
}

# Unless counts are expected to be `small`, more births than women are a mistake.
rates_from_counts <- function(blocks, small, arg) {
  check_all_women(blocks, arg)
  asfr <- blocks$columns$births / blocks$columns$exposure
  asfr[is.nan(asfr)] <- NA
  blocks$columns <- append(blocks$columns, list(asfr = asfr), after = 2L)
  if (small || cpp_value_range(asfr, FALSE)$max <= 1) {
    return(blocks)
  }
  wrong <- which(asfr > 1)
  spoilt <- unique(block_of(blocks, wrong))
  at <- wrong[[1]]
  problem <- "{.arg {arg}} has an impossible {.field asfr}: {blocks$columns$births[[at]]} birth{?s}
              to an exposure of {blocks$columns$exposure[[at]]} {at_position(blocks, at)}."
  hints <- c(
    i = "A rate is at most 1. Check that births and women are in the same unit, such as persons.",
    i = "{.fn smooth_asfr} estimates the rates of very small populations."
  )
  if (2L * length(spoilt) > nrow(blocks$keys)) {
    fertilis_abort("value", c(problem, hints))
  }
  fertilis_warn("value", c(
    problem, x = "Such rates were made NA{for_keys(blocks$keys, spoilt)}.", hints
  ))
  blocks$columns$asfr[wrong] <- NA
  blocks
}

# Rates by order add up to a TFR only if every order is divided by the same women.
check_all_women <- function(blocks, arg) {
  if (!"order" %in% names(blocks$keys)) {
    return(invisible())
  }
  population <- vctrs::vec_group_id(blocks$keys[names(blocks$keys) != "order"])
  cells <- vctrs::data_frame(
    population = rep(population, block_sizes(blocks)), age = with_own_ages(blocks)$columns$age
  )
  women <- blocks$columns$exposure
  if (any(abs(women / women[vctrs::vec_duplicate_id(cells)] - 1) > 0.02, na.rm = TRUE)) {
    fertilis_abort("measure", c(
      "{.arg {arg}} has births and women by parity, not fertility rates.",
      i = "If the women are those at risk of each order, add a column {.field mx} of births divided
           by women, and use {.fn fertility_table}."
    ))
  }
}
