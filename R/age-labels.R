oldest_age <- 150

# Lower case, plain hyphens and single spaces, without the words and prefixes that only say "age".
tidy_age_labels <- function(labels) {
  text <- tolower(enc2utf8(as.character(labels)))
  text <- gsub("[\u2010-\u2015\u2212]", "-", text)
  text <- gsub("\u2265", ">=", gsub("\u2264", "<=", text))
  text <- trimws(gsub("[[:space:]\u00a0]+", " ", text))
  text <- sub("^(x|(aged?|ages|asfr|f)[ _.]*)(?=[0-9<>]|under)", "", text, perl = TRUE)
  trimws(gsub(" ?(years?|yrs?)( old| of age)?", " y", sub("^y([0-9]+)$", "\\1 y", text)))
}

# Spreadsheets turn "10-14" into a date such as "14-Oct", and "5-9" into "9-May" or "5-Sep".
undo_date_labels <- function(text) {
  month <- match(gsub("[^a-z]", "", text), tolower(month.abb))
  dated <- which(!is.na(month) & grepl("^([0-9]{1,2}-[a-z]{3}|[a-z]{3}-[0-9]{1,2})$", text))
  day <- as.integer(gsub("[^0-9]", "", text[dated]))
  text[dated] <- paste0(pmin(day, month[dated]), "-", pmax(day, month[dated]))
  text
}

# Each form of label, with the lower and the exclusive upper bound that its numbers a and b give.
age_label_forms <- list(
  list("^([0-9]+)(?:\\.0)?$", function(a, b) list(a, NA_real_)),
  list("^([0-9]+) y$", function(a, b) list(a, a + 1)),
  list("^y?([0-9]+)(?: y)? ?(?:-|to|_|\\.) ?([0-9]+)(?: y)?$", function(a, b) list(a, b + 1)),
  list("^\\[([0-9]+) ?[,;] ?([0-9]+)\\)$", function(a, b) list(a, b)),
  list("^\\[([0-9]+) ?[,;] ?([0-9]+)\\]$", function(a, b) list(a, b + 1)),
  list("^\\(([0-9]+) ?[,;] ?([0-9]+)\\]$", function(a, b) list(a + 1, b + 1)),
  list("^\\[([0-9]+) ?[,;] ?inf[])]$", function(a, b) list(a, Inf)),
  list(
    "^([0-9]+)(?: y)? ?(?:\\+|\\.|_?plus|(?:and|or|&) (?:over|older|above|more))(?: y)?$",
    function(a, b) list(a, Inf)
  ),
  list("^(?:>=|y_ge) ?([0-9]+)(?: y)?$", function(a, b) list(a, Inf)),
  list("^(?:<|under|less than|below|y_lt)[ ._]?([0-9]+)(?: y)?$", function(a, b) list(-Inf, a)),
  list("^(?:<=|y_le) ?([0-9]+)(?: y)?$", function(a, b) list(-Inf, a + 1)),
  list(
    "^([0-9]+)(?: y)? ?(?:-|(?:and|or|&) (?:under|younger|less))$",
    function(a, b) list(-Inf, a + 1)
  )
)

# The `lower` and exclusive `upper` bound of each label. An open end is infinite, `upper` is NA for
# a bare number, and `lower` is NA for what is not an age.
parse_age_labels <- function(labels) {
  text <- undo_date_labels(tidy_age_labels(labels))
  lower <- upper <- rep(NA_real_, length(text))
  for (form in age_label_forms) {
    found <- which(is.na(lower) & grepl(form[[1]], text, perl = TRUE))
    if (length(found) > 0L) {
      number <- function(group) as.numeric(sub(form[[1]], group, text[found], perl = TRUE))
      bounds <- form[[2]](number("\\1"), number("\\2"))
      lower[found] <- bounds[[1]]
      upper[found] <- bounds[[2]]
    }
  }
  impossible <- lower > oldest_age | upper <= lower | (is.finite(upper) & upper > oldest_age)
  lower[which(impossible)] <- NA_real_
  list(lower = lower, upper = upper)
}

is_age_label <- function(labels) {
  !is.na(parse_age_labels(labels)$lower)
}
