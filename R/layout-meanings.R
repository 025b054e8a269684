# The `meanings` of a layout: what each label of the rows, and each heading, stands for.

no_meanings <- vctrs::data_frame(
  role = character(), label = character(), age = character(), year = integer(), sex = character(),
  order = character(), measure = character(), per = numeric(), scale = numeric(),
  rest = character(), skip = logical()
)

# A label keeps the meaning that it has in an earlier layout, unless the user now gives it another.
with_meanings <- function(layout, table, role, labels, said) {
  said <- vctrs::data_frame(
    role = role, label = labels, !!!said[intersect(names(said), names(no_meanings))]
  )
  earlier <- vctrs::vec_rbind(no_meanings, table$stated$meanings)
  earlier <- earlier[earlier$role == role & earlier$label %in% labels, ]
  all <- vctrs::vec_rbind(layout$meanings, earlier, said)
  layout$meanings <- vctrs::vec_slice(all, !duplicated(all[c("role", "label")]))
  if (role == "age" && !all(is.na(said[["rest"]]))) {
    layout$ages_inside <- TRUE
  }
  layout
}

with_ages_renamed <- function(layout, from, to) {
  rename <- function(ages) first_given(to[match(ages, from)], ages)
  layout$meanings$age <- rename(layout$meanings$age)
  layout$columns$age <- rename(layout$columns$age)
  layout
}

mean_ages <- function(labels, layout) {
  inside <- age_share(labels, least = 1L) < 0.5 && age_share(labels, TRUE) >= 0.5
  said <- if (inside) mean_measures(labels, layout, "age") else list()
  said$age <- age_text(read_ages(labels, inside))
  said$age[is.na(said$age) & is_year_label(labels)] <- "skip"
  said$age[labels %in% age_kinds] <- labels[labels %in% age_kinds]
  said
}

mean_measures <- function(labels, layout, numbers = "none") {
  said <- describe_labels(labels, numbers, layout$what == "migration")
  said$measure <- women_as_exposure(said$measure, said$sex, nzchar(said$rest), layout)
  said$measure[said$measure %in% c("count", "value", "tfr") & length(labels) == 1L] <- NA
  said$sex[layout$what == "asfr" & said$measure %in% c("population", "asfr", "tfr")] <- NA
  said$sex[is.na(said$sex) & !all(is.na(said$sex))] <- "total"
  said$rest <- rest_labels(labels, said$rest)
  as.list(said[c("measure", "per", "scale", "sex", "rest")])
}

# A unit such as "per 1,000 women" says nothing of the sex, nor (save per cent) of the measure.
mean_units <- function(labels, name) {
  said <- describe_labels(labels)
  list(
    measure = ifelse(said$measure %in% "share", "share", NA), per = said$per,
    scale = if (matches(name, "(?i)mult")) 10^as_number(labels) else said$scale,
    rest = rest_labels(labels, said$rest)
  )
}

# A year, sex or order in words, such as "unknown" or "average", is left out. Labels that would
# merge keep a `rest`, so that they can be a key.
mean_dimension <- function(text, role, labels, layout) {
  values <- switch(
    role, year = parse_years(text), sex = parse_sexes(text), order = parse_orders(text)
  )
  if (role == "sex" && layout$what == "asfr" && identical(text, "2")) {
    values <- "female"
  } else if (role == "sex" && length(text) == 3L && setequal(values[text != ""], sexes[1:2])) {
    values[text == ""] <- "total"
  }
  worded <- if (role == "sex") {
    has_word(text, "unknown", "other_sex")
  } else {
    matches(text, "^\\p{L}{2}") | has_ages_across(layout)
  }
  merged <- values %in% values[duplicated(values, incomparables = NA)]
  stats::setNames(
    list(values, is.na(values) & worded, ifelse(merged, labels, "")), c(role, "skip", "rest")
  )
}

mean_headings <- function(headings, layout) {
  said <- describe_labels(headings, flows = layout$what == "migration")
  said$sex[said$total & !nzchar(said$rest) & !all(is.na(said$sex))] <- "total"
  said$measure[said$measure %in% c("value", "other")] <- NA
  # One measure among the headings is as likely a chance word.
  said$measure[length(unique(stats::na.omit(said$measure))) < 2L & !said$measure %in% "share"] <- NA
  facts <- c("year", "sex", "measure", "per", "scale")
  parsed <- rowSums(!is.na(said[facts])) > 0L
  rest <- rest_labels(
    headings, ifelse(said$total & nzchar(said$rest), paste("all", said$rest), said$rest)
  )
  said$rest <- ifelse(parsed, ifelse(nzchar(rest) & !is_year_label(headings), rest, NA), headings)
  known <- c(colSums(!is.na(layout$meanings[facts])) > 0L)
  known[["year"]] <- known[["year"]] || !all(is.na(layout$columns$year))
  c(as.list(said[c(facts[!known], "rest")]), list(skip = headings == "skip"))
}

# Where each label stands in the middle of a block of rows, how many of them are above it; else 0.
rows_above_label <- function(cells, data) {
  at <- which(nzchar(levels(cells))[cells[data]])
  size <- sum(data) / max(length(at), 1L)
  regular <- length(at) > 1L && size > 2 && all(diff(at) == size)
  if (regular && abs(2 * at[[1]] - size - 1) <= 1) at[[1]] - 1L else 0L
}

# Blanks are real where a label is printed twice running, or no rows are `repeated` without it.
# A rare blank among `ages` is a slip.
is_printed_once <- function(cells, ages, data, repeated) {
  filled <- nzchar(levels(cells))[cells]
  again <- filled[-1L] & diff(as.integer(cells)) == 0L
  any(filled[seq_len(match(TRUE, data, 1L))]) & !any(again) & (repeated | sum(filled) == 1L) &
    !(ages & mean(filled[data]) > 0.6)
}
