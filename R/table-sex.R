# Tables by sex: the labels that publishers use, as "female", "male" and "total".

sexes <- c("female", "male", "total")

sex_labels <- list(
  female = c("female", "females", "f", "women", "woman", "w", "girls"),
  male = c("male", "males", "m", "men", "man", "boys"),
  total = c("total", "t", "both", "both sexes", "b", "all", "persons", "all persons")
)

# The standard name for each label, or NA.
parse_sex_labels <- function(labels) {
  known <- match(trimws(lower_case(labels)), unlist(sex_labels))
  rep(names(sex_labels), lengths(sex_labels))[known]
}

# A factor stays a factor.
standard_sex <- function(sex, arg = "x") {
  if (is_labelled(sex)) {
    sex <- label_text(sex)
  }
  labels <- unique(as.character(sex[cpp_run_starts(list(sex), length(sex))]))
  if (all(labels %in% sexes)) {
    return(sex)
  }
  # read.csv() turns a column of "F" into FALSE.
  standard <- parse_sex_labels(if (is.logical(sex)) substr(labels, 1L, 1L) else labels)
  if (anyNA(standard) || (is.logical(sex) && any(sex))) {
    fertilis_abort("sex", c(
      "{.arg {arg}} has an unknown {.field sex}: {.val {c(labels[is.na(standard)], labels)[[1]]}}.",
      i = "Recode it as {.val female}, {.val male} or {.val total}."
    ))
  }
  recoded <- standard[match(as.character(sex), labels)]
  if (!is.factor(sex)) {
    return(recoded)
  }
  factor(recoded, intersect(parse_sex_labels(levels(sex)), standard))
}

# The `table` and `keys` of what long_table() returned. `sex` is a key whatever `by` says.
keyed_by_sex <- function(long, arg = "x", measures = long$measures) {
  table <- long$table
  keys <- key_names(table, long$by, measures, arg)
  if ("sex" %in% names(table)) {
    sex <- standard_sex(.subset2(table, "sex"), arg)
    if (!identical(sex, .subset2(table, "sex"))) {
      table$sex <- sex
    }
    keys <- c(keys, if (!"sex" %in% keys) "sex")
  }
  list(table = table, keys = keys)
}
