# What a label says: a column's name, a header cell, a heading or the name of an indicator.

column_role <- function(names) {
  text <- plain_words(names)
  role <- rep(NA_character_, length(text))
  for (name in rev(names(column_roles))) {
    role[grepl(column_roles[[name]], text, perl = TRUE)] <- name
  }
  role
}

# Where `name` is among `names`, exactly or but for case and punctuation.
match_name <- function(name, names) {
  at <- match(name, names)
  ifelse(is.na(at), match(key_name(name), key_name(names), incomparables = ""), at)
}

key_name <- function(names) {
  gsub("^_|_$", "", gsub("[^\\p{L}0-9]+", "_", tolower(names), perl = TRUE))
}

year_pattern <- "(?<![0-9])(?:1[5-9]|2[0-2])[0-9]{2}(?![0-9])"

# The first year in each label.
first_year <- function(labels) {
  labels <- sub("^((?:19|20)[0-9]{2})[01][0-9]([0-3][0-9])?$", "\\1", labels)
  at <- regexpr(year_pattern, labels, perl = TRUE)
  as.integer(ifelse(at > 0L, substr(labels, at, at + 3L), NA))
}

# A year, a period or a date, with at most a short remark.
is_year_label <- function(labels) {
  start <- "^(?:[XY]|YR|[0-9]{1,2}[-./][0-9]{1,2}[-./]|(?:[0-9]{1,2}[-. ]+)?\\p{L}{3,9}[-. ]+)?"
  grepl(paste0(start, year_pattern, "(?![.,][0-9]).{0,20}$"), labels, perl = TRUE)
}

# A spreadsheet that lost the format of "10-14", which it took for a date, shows a serial number.
undo_serial_dates <- function(labels) {
  serial <- grep("^[34][0-9]{4}$", labels)
  dates <- format(as.Date(as.integer(labels[serial]), origin = "1899-12-30"))
  labels[serial] <- ifelse(is_age_label(dates), dates, labels[serial])
  labels
}

label_phrases <- function(numbers) {
  month <- "(?:jan|feb|fev|mar|apr|avr|ma[iy]|ju[nil]|aug|sep|o[ck]t|nov|de[cz]|ene|gen)[a-z]*"
  c(
    unit_words["per"], measure_words[c("other", "share")],
    year = paste0(
      "(?:\\b[0-9]{1,2}[-/][0-9]{1,2}[-/ ]|\\b(?:[0-9]{1,2} (?:de )?)?", month, " (?:de )?)?",
      year_pattern, "(?: ?[-/] ?[0-9]{2,4}){0,2}(?: ?[qkmh] ?[0-9]{1,2}\\b)?"
    ),
    unit_words[-1L], measure_words[-(1:2)],
    if (numbers == "age") {
      c(age = paste0(
        "(?:\\bunder |[<>]=? ?)[0-9]{1,3}\\b|\\b[0-9]{1,3}(?: y)?",
        "(?:(?: ?- ?| until | )[0-9]{1,3}\\b(?: y\\b)?| ?\\+| and under|\\b)"
      ))
    },
    if (numbers == "order") c(order = order_pattern),
    sex_words, total = total_words, filler = filler_words
  )
}

ordinals <- c(
  "first|premier|erstes|primei?ro|primo", "second[oe]?|deuxieme|zweites|segundo",
  "third|troisieme|drittes|tercei?ro|terzo", "fourth|quatrieme|viertes|[cq]uarto",
  "fifth|cinquieme|funftes|quinto", "sixth|sixieme|sechstes|se[sx]to"
)

ordinal_numbers <- stats::setNames(as.character(seq_along(ordinals)), ordinals)

order_pattern <- paste0(
  "\\b(?:(?:birth )?order |rang |orden |ge )?(?:[1-9]|10|", paste(ordinals, collapse = "|"),
  ")(?:st|nd|rd|th|er|e|p)?\\b(?: ?\\+| (?:and|or) (?:higher|later|more|over))?(?: birth| child)?"
)

# A data frame with, for each label, its `measure`, `per`, `scale`, `year`, `period`, `sex`, the
# text of its `age` or `order` (as `numbers` asks), whether it says `total`, and the `rest`. `says`
# is a matrix of every measure that it names.
describe_labels <- function(labels, numbers = "none") {
  text <- plain_words(labels)
  if (numbers == "age") {
    text <- rewrite(text, age_wording)
  }
  phrases <- label_phrases(numbers)
  found <- matrix("", length(text), length(phrases), dimnames = list(NULL, names(phrases)))
  for (name in names(phrases)) {
    at <- regexpr(phrases[[name]], text, perl = TRUE)
    hit <- which(at > 0L)
    found[hit, name] <- regmatches(text, at)
    text[hit] <- gsub(phrases[[name]], " ", text[hit], perl = TRUE)
  }
  has <- function(name) unname(found[, name] != "")
  part <- function(name) {
    if (name %in% colnames(found)) unname(found[, name]) else character(nrow(found))
  }
  says <- found[, names(measure_words), drop = FALSE] != ""
  per <- suppressWarnings(as.double(gsub("[^0-9]", "", part("per"))))
  worded <- has("per") & is.na(per)
  per[worded] <- ifelse(grepl("thousand|mil|tausend", part("per")[worded]), 1000, 1)
  # Births per 1,000 women are rates, and so are deaths per 1,000.
  says[, c("asfr", "mx")] <- says[, c("asfr", "mx")] | (says[, c("births", "deaths")] & has("per"))
  says[has("per"), c("births", "deaths", "count")] <- FALSE
  says[, "rate"] <- says[, "rate"] | (has("per") & rowSums(says) == 0L)
  sex <- ifelse(has("female") == has("male"), NA, ifelse(has("female"), "female", "male"))
  vctrs::data_frame(
    measure = ifelse(rowSums(says) > 0L, colnames(says)[max.col(says, "first")], NA_character_),
    says = says, per = per,
    scale = ifelse(has("millions"), 1e6, ifelse(has("thousands"), 1000, NA_real_)),
    year = first_year(part("year")), period = part("year"),
    sex = ifelse(has("both"), "total", as.character(sex)),
    age = part("age"), order = part("order"), total = has("total"),
    rest = trimws(gsub("[ +/<>=-]+", " ", text))
  )
}

# The words of each label that make up its `rest`, as they were written.
rest_labels <- function(labels, rest) {
  pieces <- strsplit(labels, "[\\s_;,:]+", perl = TRUE)
  plain <- utils::relist(sub("[ -].*", "", plain_words(unlist(pieces))), pieces)
  kept <- Map(function(piece, plain, rest) {
    at <- which(plain %in% rest)
    if (length(at) > 0L) {
      paste(piece[min(at):max(at)], collapse = " ")
    } else {
      paste(rest, collapse = " ")
    }
  }, pieces, plain, strsplit(rest, " ", fixed = TRUE))
  as.character(unlist(kept))
}

# "female", "male", "total" or NA for the distinct labels of one column. Letters and digits mean
# what the set of them shows: M is a man beside F, and a woman (mujer) beside H.
parse_sexes <- function(labels) {
  said <- describe_labels(labels)
  sex <- ifelse(is.na(said$sex) & said$total, "total", said$sex)
  code <- plain_words(labels)
  codes <- c(
    f = "female", w = "female", k = "female", v = "female", h = "male", t = "total", b = "total",
    m = if ("h" %in% code && !"f" %in% code) "female" else "male", btsx = "total", fmle = "female",
    mle = "male"
  )
  if (all(c("1", "2") %in% code)) {
    codes <- c(codes, "1" = "male", "2" = "female", "0" = "total", "3" = "total", "9" = "total")
  }
  ifelse(is.na(sex), unname(codes[code]), sex)
}

# Birth orders as numbers: 0 for all together, k + 0.5 for "k and higher", NA for the unknown.
parse_orders <- function(labels) {
  text <- rewrite(plain_words(labels), ordinal_numbers)
  order <- suppressWarnings(as.double(sub("^[^0-9]*([0-9]{1,2})[^0-9]*$", "\\1", text)))
  open <- grepl("[+>]|[0-9] ?p\\b|\\b(ge|higher|later|more|over|plus|mas)\\b", text, perl = TRUE)
  ifelse(is.na(order) & grepl(total_words, text, perl = TRUE), 0, order + open / 2)
}

# What the titles, and the name of the sheet, say of the whole table.
describe_title <- function(table, job) {
  lines <- c(table$title, job$sheet_name)
  lines <- gsub(source_names, "", lines, perl = TRUE)
  lines <- lines[!is_note(lines) & !grepl("(?i)citation|copyright|https?:", lines, perl = TRUE)]
  said <- describe_labels(lines)
  short <- table$footer[nchar(table$footer) < 80L]
  units <- c(lines, short, grep("^\\W*note", tolower(table$title), value = TRUE))
  units <- describe_labels(units[!grepl("(?i)round|nearest", units, perl = TRUE)])
  sexes <- replace(said$sex, grepl(", Total\\s*$|^(?i)sex\\W+total$", lines, perl = TRUE), "total")
  topic <- any_word(year_words, "life tables?", "fertility", "mortality")
  dated <- !is.na(said$measure) | !nzchar(said$rest) | grepl(topic, plain_words(lines), perl = TRUE)
  years <- regmatches(lines, gregexpr(paste0(year_pattern, "(?:[-/][0-9]+)?"), lines, perl = TRUE))
  list(
    measures = colnames(said$says)[colSums(said$says) > 0L],
    per = only_value(setdiff(units$per, 1)), scale = only_value(units$scale),
    sex = only_value(sexes),
    year = only_value(first_year(as.character(unlist(years[dated])))),
    orders = any(grepl(any_word("order", "rang", "orden"), plain_words(c(lines, table$header))))
  )
}

# The one value that all who state one agree on, or NA.
only_value <- function(values) {
  distinct <- unique(values[!is.na(values)])
  if (length(distinct) == 1L) distinct else values[NA_integer_]
}
