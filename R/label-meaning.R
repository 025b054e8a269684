# What a label says, be it a cell of the header, a heading, a title or the name of an indicator.

# The measures that a label can name, in the order in which they are looked for.
known_measures <- c(
  other = "another measure", share = "percentages or shares", tfr = "total fertility",
  ex = "life expectancy", conditional = "fertility rates conditional on parity",
  ax = "years lived by those who die", qx = "probabilities of dying", Lx = "person-years lived",
  lx = "survivors", mx = "death rates", asfr = "fertility rates", rate = "rates",
  births = "counts of births", deaths = "counts of deaths", exposure = "person-years of exposure",
  population = "population counts", value = NA, count = NA
)

flow_measures <- c("emigration_probability", "migration", "immigration", "emigration")

count_units <- c(
  hundred_thousands = 1e5, hundreds = 100, thousands = 1000, ten_thousands = 1e4, millions = 1e6
)

year_pattern <- "(?<![0-9])(?:1[5-9]|2[0-2])[0-9]{2}(?![0-9])"

ordinals <- c(
  "first|premier|erstes|primei?ro|primo", "second[oe]?|deuxieme|zweites|segundo",
  "third|troisieme|drittes|tercei?ro|terzo", "fourth|quatrieme|viertes|[cq]uarto",
  "fifth|cinquieme|funftes|quinto", "sixth|sixieme|sechstes|se[sx]to"
)

# Each phrase is cut out of a label before the next is looked for.
label_phrases <- function(numbers, flows) {
  of <- function(...) vapply(c(...), any_word, character(1))
  month <- "(?:jan|feb|fev|mar|apr|avr|ma[iy]|ju[nil]|aug|sep|o[ck]t|nov|de[cz]|ene|gen)[a-z]*"
  # plain_words() makes "31-12 2020" of a date. Among ages, "15-19 2020" is none.
  day <- if (numbers == "age") "(?:3[01]-(?:0?[1-9]|1[02])|0?1-0?[17])" else "[0-9]{1,2}-[0-9]{1,2}"
  c(
    if (flows) c(of(flow_measures), any_flow = "\\bmigra[a-z]+"),
    of("per", "per_thousand", "per_100000", "per_person", "other", "share"),
    year = paste0(
      "(?:\\b[0-9]{1,2}[-/][0-9]{1,2}[-/]|\\b", day, " |\\b(?:[0-9]{1,2} (?:de )?)?", month,
      " (?:de )?)?", year_pattern, "(?: ?[-/] ?[0-9]{2,4}){0,2}(?: ?[qkmh] ?[0-9]{1,2}\\b)?",
      "(?: \\S [0-9]{1,2} ", words("month_after"), "(?: [0-9]{1,2} [^0-9 ])?)?"
    ),
    of("day", names(count_units), names(known_measures)[-(1:2)]),
    age = if (numbers == "age") {
      paste0(
        "(?:\\bunder |[<>]=? ?)[0-9]{1,3}\\b|\\b[0-9]{1,3}(?: y)?",
        "(?:(?: ?- ?| until | )[0-9]{1,3}\\b(?: y\\b)?| ?\\+| and under|\\b| ?-$)"
      )
    },
    order = if (numbers == "order") {
      paste0(
        "\\b(?:(?:birth )?order |rang |orden |ge )?", any_of("[1-9]|10", ordinals),
        "(?:st|nd|rd|th|er|e|p)?\\b(?: ?\\+| (?:and|or) (?:higher|later|more|over))?",
        "(?: birth| child)?"
      )
    },
    of("both", "female", "male", "total"), filler = any_word("age", "year", "filler")
  )
}

# A data frame with, for each label, its `measure`, `per`, `scale`, `year`, `period`, `sex`, the
# text of its `age` or `order` (as `numbers` asks), whether it says `total`, and the `rest`. `says`
# is a matrix of every measure that it names. Migration is told apart only with `flows`.
describe_labels <- function(labels, numbers = "none", flows = FALSE) {
  text <- plain_words(labels)
  if (numbers == "age") {
    text <- rewrite(english_ages(text), age_wording)
  }
  phrases <- label_phrases(numbers, flows)
  found <- list(age = character(length(text)), order = character(length(text)))
  for (name in names(phrases)) {
    at <- regexpr(phrases[[name]], text, perl = TRUE)
    found[[name]] <- substring(text, at, at + attr(at, "match.length") - 1L)
    if (any(at > 0L)) {
      text <- gsub(phrases[[name]], " ", text, perl = TRUE)
    }
  }
  has <- lapply(found, nzchar)
  unit <- function(...) {
    units <- c(...)
    found <- do.call(cbind, c(list(rep(TRUE, length(text))), has[names(units)]))
    unname(c(NA, units))[max.col(found, "last")]
  }
  per <- first_given(
    suppressWarnings(as.double(gsub("[^0-9]", "", found$per))),
    unit(per = 1000, per_thousand = 1000, per_100000 = 1e5, per_person = 1)
  )
  says <- measures_named(do.call(cbind, has[c(flow_measures[flows], names(known_measures))]), per)
  vctrs::data_frame(
    measure = c(NA, colnames(says))[1L + max.col(says, "first") * (rowSums(says) > 0L)],
    says = says, per = per, scale = unit(count_units),
    year = first_year(found$year), period = found$year,
    sex = c(NA, "female", "male", NA, rep("total", 4L))[1L + has$female + 2L * has$male +
                                                          4L * has$both],
    age = found$age, order = found$order, total = has$total,
    rest = trimws(gsub("[ +/<>=-]+", " ", text))
  )
}

# Births per 1,000 women are rates, and so are deaths and migrants per 1,000.
measures_named <- function(says, per) {
  per <- !is.na(per)
  says[, c("asfr", "mx")] <- says[, c("asfr", "mx")] | (says[, c("births", "deaths")] & per)
  says[per, c("births", "deaths", "count")] <- FALSE
  says[, "rate"] <- says[, "rate"] | (per & rowSums(says) == 0L)
  if ("migration" %in% colnames(says)) {
    rates <- says[, migration_counts, drop = FALSE] & (per | says[, "rate"] | says[, "other"])
    colnames(rates) <- paste0(migration_counts, "_rate")
    says[, migration_counts] <- says[, migration_counts] & !rates & !says[, "share"]
    says <- cbind(rates, says)
  }
  says
}

# `first` where it is not NA, and else `second`.
first_given <- function(first, second) {
  if (is.null(first) || is.null(second)) {
    return(first %||% second)
  }
  if (length(first) == 1L) {
    return(if (is.na(first)) second else first)
  }
  replace(first, is.na(first), rep_len(second, length(first))[is.na(first)])
}

# The one value that all who state one agree on, or NA.
only_value <- function(values) {
  distinct <- unique(values[!is.na(values)])
  if (length(distinct) == 1L) distinct else values[NA_integer_]
}

# The words of each label that make up its `rest`, as they were written.
rest_labels <- function(labels, rest) {
  pieces <- strsplit(labels, "[\\s_;,:]+", perl = TRUE)
  owner <- factor(rep(seq_along(labels), lengths(pieces)), seq_along(labels))
  plain <- split(sub("[ -].*", "", plain_words(unlist(pieces))), owner)
  as.character(Map(function(piece, plain, rest) {
    at <- which(plain %in% rest)
    paste(if (length(at) > 0L) piece[min(at):max(at)] else rest, collapse = " ")
  }, pieces, plain, strsplit(rest, " ", fixed = TRUE)))
}

first_year <- function(labels) {
  labels <- sub("^((?:19|20)[0-9]{2})(?:[01][0-9]([0-3][0-9])?|0{6})$", "\\1", labels)
  at <- regexpr(year_pattern, labels, perl = TRUE)
  as.integer(substring(labels, at, at + attr(at, "match.length") - 1L))
}

# A year, a period or a date, with at most a short remark.
is_year_label <- function(labels) {
  start <- "^(?:[XY(]|YR|[0-9]{1,2}[-./][0-9]{1,2}[-./]|(?:[0-9]{1,2}[-. ]+)?\\p{L}{3,9}[-. ]+)?"
  matches(western_years(labels), start, year_pattern, "(?![.,][0-9]).{0,20}$")
}

serial_date <- function(days) {
  format(as.Date(days, origin = "1899-12-30"))
}

parse_years <- function(labels) {
  labels <- in_full_years(labels)
  numbers <- suppressWarnings(as.double(labels))
  years <- ifelse(abs(numbers) < 1e4, numbers, NA)
  serial <- which(numbers > 2e4 & numbers < 6e4)
  labels[serial] <- serial_date(numbers[serial])
  years <- first_given(years, first_year(western_years(labels)))
  if (all(years == round(years), na.rm = TRUE)) as.integer(years) else years
}

# "female", "male", "total" or NA for the distinct labels of one column. Letters and digits mean
# what the set of them shows: M is a man beside F, and a woman (mujer) beside H.
parse_sexes <- function(labels) {
  said <- describe_labels(labels)
  # Of one letter in each of two scripts, the Latin one counts.
  code <- sub("^[^ -~] (?=.$)|(?<=^.) [^ -~]$", "", plain_words(labels), perl = TRUE)
  codes <- c(
    f = "female", w = "female", k = "female", v = "female", h = "male", t = "total", b = "total",
    m = if ("h" %in% code && !"f" %in% code) "female" else "male", btsx = "total", fmle = "female",
    mle = "male"
  )
  if (all(c("1", "2") %in% code)) {
    codes <- c(codes, "1" = "male", "2" = "female", "0" = "total", "3" = "total", "9" = "total")
  }
  everyone <- said$total | has_word(labels, "male") | said$measure %in% "population"
  sex <- replace(said$sex, is.na(said$sex) & everyone, "total")
  first_given(sex, unname(codes[code]))
}

# Birth orders as "1", "3+" or "total"; NA for the unknown.
parse_orders <- function(labels) {
  text <- rewrite(plain_words(labels), stats::setNames(seq_along(ordinals), ordinals))
  order <- suppressWarnings(as.integer(sub("^[^0-9]*([0-9]{1,2})[^0-9]*$", "\\1", text)))
  open <- matches(text, "[+>]|[0-9] ?p\\b|\\b(ge|higher|later|more|over|plus|mas)\\b") |
    matches(text, words("and_over"))
  order <- ifelse(is.na(order), NA_character_, paste0(order, ifelse(open, "+", "")))
  replace(order, order %in% "0" | (is.na(order) & matches(text, any_word("total"))), "total")
}

# The parts of a title that name its source, and say nothing of the values.
source_names <- paste0("(?i)", any_of(
  "last modified.*", "population (?:division|prospects).*", "\\bPOP/\\S+",
  "population (?:and housing )?(?=census|survey|commission|council|reference)",
  "(?:census|ministry|institute|department) (?:of|for) (?:\\w+ and )?population"
))

# What the titles, the name of the sheet and the short notes say of the whole table.
describe_title <- function(title, sheet, footer, flows) {
  lines <- western_years(gsub(source_names, "", c(title, sheet), perl = TRUE))
  lines <- lines[!is_note(lines) & !matches(lines, "(?i)citation|copyright|https?:")]
  said <- describe_labels(lines, flows = flows)
  units <- c(lines, footer[nchar(footer) < 80L], title[matches(title, "(?i)^\\W*note")])
  units <- describe_labels(units[!matches(units, "(?i)\\bround|nearest")])
  dated <- !is.na(said$measure) | !nzchar(said$rest) | has_word(lines, "year") |
    matches(plain_words(lines), "\\b(?:life tables?|fertility|mortality|migra[a-z]+)\\b")
  years <- regmatches(lines, gregexpr(paste0(year_pattern, "(?:[-/][0-9]+)?"), lines, perl = TRUE))
  list(
    subject = subject_words(lines), life_table = any(has_word(lines, "life_table")),
    measures = colnames(said$says)[colSums(said$says) > 0L],
    per = only_value(setdiff(units$per, 1)), scale = only_value(units$scale),
    year = only_value(first_year(as.character(unlist(years[dated])))),
    sex = only_value(replace(said$sex, matches(lines, ", Total\\s*$|^(?i)sex\\W+total$"), "total"))
  )
}

# The words of a title, without those that change from one part of a table to the next.
subject_words <- function(lines) {
  changing <- any_of(
    label_phrases("none", FALSE)[["year"]], "\\b[a-z]\\b", "\\P{L}",
    any_word("both", "female", "male", "continued", "age", "year", "filler")
  )
  footnote <- matches(lines, "^(?:[*\u2020]|\\(?[0-9a-z][)/] )")
  rests <- gsub(changing, " ", plain_words(lines[!footnote]), perl = TRUE)
  setdiff(unlist(strsplit(rests, " ")), "")
}

# A table has the title of the one `before` it, if its own brings no new word. Else it takes only
# the year from there. After a table of one sex, "total" means both.
continued_title <- function(title, before) {
  new <- setdiff(title$subject, before$subject)
  if (is.na(title$sex) && isTRUE(!is.na(before$sex)) && any(has_word(new, "total"))) {
    title$sex <- "total"
    new <- new[!has_word(new, "total")]
  }
  title$subject <- if (length(new) > 0L) title$subject else before$subject
  for (name in if (length(new) > 0L) "year" else setdiff(names(before), "values")) {
    if (all(is.na(title[[name]]))) title[[name]] <- before[[name]] %||% title[[name]]
  }
  title
}
