oldest_age <- 150

accented_letters <- c(
  a = "\u00e0\u00e1\u00e2\u00e3\u00e4\u00e5\u0105\u0103",
  c = "\u00e7\u0107\u010d",
  d = "\u010f\u00f0",
  e = "\u00e8\u00e9\u00ea\u00eb\u0119\u011b",
  i = "\u00ec\u00ed\u00ee\u00ef\u0131",
  l = "\u0142",
  n = "\u00f1\u0144\u0148",
  o = "\u00f2\u00f3\u00f4\u00f5\u00f6\u00f8\u0151",
  r = "\u0159",
  s = "\u015b\u0161\u015f\u0219\u00df",
  t = "\u0165\u021b",
  u = "\u00f9\u00fa\u00fb\u00fc\u016f\u0171",
  y = "\u00fd",
  z = "\u017a\u017c\u017e"
)

# tolower() follows the locale: in C it knows only ASCII, and in Turkish "I" is not "i".
letter_cases <- local({
  shifted <- c(0x41:0x5a, 0xc0:0xd6, 0xd8:0xde, 0x391:0x3a1, 0x3a3:0x3a9, 0x410:0x42f)
  pairs <- c(seq(0x100, 0x12e, 2), seq(0x139, 0x147, 2), seq(0x14a, 0x176, 2), 0x179, 0x17b, 0x17d)
  list(
    capital = intToUtf8(c(shifted, pairs, 0x400:0x40f)),
    small = intToUtf8(c(shifted + 32, pairs + 1, 0x450:0x45f))
  )
})

lower_case <- function(text) {
  text <- as_utf8(text)
  if (all(nchar(text, "bytes") == nchar(text, allowNA = TRUE), na.rm = TRUE)) {
    return(chartr("A-Z", "a-z", text))
  }
  chartr(letter_cases$capital, letter_cases$small, text)
}

# In the C locale, text from a script or from read.csv() is UTF-8 that nobody has marked as such.
as_utf8 <- function(text) {
  text <- as.character(text)
  if (!l10n_info()[["UTF-8"]] && length(text) > 0L) {
    Encoding(text)[Encoding(text) == "unknown" & validUTF8(text)] <- "UTF-8"
  }
  enc2utf8(text)
}

# Lower case without accents, with plain hyphens and single spaces.
fold_text <- function(text) {
  plain <- paste(strrep(names(accented_letters), nchar(accented_letters)), collapse = "")
  text <- chartr(paste(accented_letters, collapse = ""), plain, tolower(lower_case(text)))
  text <- gsub("[\u2010-\u2015\u2212~]", "-", text)
  text <- gsub("&lt;", "<", text, fixed = TRUE)
  text <- gsub("\u2265", ">=", gsub("\u2264", "<=", text))
  trimws(gsub("[[:space:]\u00a0\u2009\u202f]+", " ", text))
}

any_of <- function(...) {
  paste0("(?:", paste(c(...), collapse = "|"), ")")
}

# Replaces each pattern, which is a name of `rules`, by its value, in turn.
rewrite <- function(text, rules) {
  for (i in seq_along(rules)) {
    text <- gsub(names(rules)[[i]], rules[[i]], text, perl = TRUE)
  }
  text
}

rewrite_rules <- function(...) {
  pairs <- matrix(c(...), nrow = 2L)
  stats::setNames(pairs[2L, ], pairs[1L, ])
}

years_of_age <- paste0("(?<=[0-9+])[ -]?", any_of(
  "(?:years?|yrs?)(?:[ -]olds?| of age)?", "ans?", "ann[io]", "anos?", "jahr(?:e|en|iger?)?",
  "jaar", "ar[as]?", "lata?", "let", "roku?", "vuotta", "ev(?:es)?"
), "\\b")

# The wording of ages in the main European languages, reduced to "y", "-", "+" and "under".
age_wording <- rewrite_rules(
  "\\bin (?:the )?(?:1st|first) year\\b|^infants?$", "under 1 y",
  "\\b(?:one|un|um|een|eine?m?|ett)(?= (?:year|an|ann?o|jahr|jaar|ar)\\b)", "1",
  years_of_age, " y",
  "(?<=[0-9])( y)? (?:bis unter|to under|to less than|a moins de|a menos de) (?=[0-9])", " until ",
  "(?<=[0-9])( y)?[ _.]?(?:to|t|a|al|bis|tot|till?|ate|do|through)[ _.]?(?=[0-9])", "-",
  paste0("(?<=[0-9y])[ _.]?(?:", any_of(
    "and", "or", "&", "et", "ou", "und", "oder", "u\\.?", "y", "o", "e", "of", "en", "og", "och",
    "eller", "i", "a"
  ), "[ _.])?", any_of(
    "over", "older", "above", "more", "up", "plus", "mehr", "alter", "mas", "mais", "piu", "oltre",
    "ouder", "meer", "derover", "aldre", "eldre", "mer", "wiecej", "vice", "\\+"
  ), "(?![a-z]| ?[0-9])"), "+",
  years_of_age, " y",
  paste0(
    "(?<=[0-9y])[ _.](?:and|or|&|et|ou|und|oder|y|o|e|of)[ _.]",
    "(?:under|younger|less|below|moins|junger|weniger|menos|meno|jonger)\\b"
  ), " and under",
  paste0("\\b", any_of(
    "less than", "younger than", "below", "moins d[e']", "unter", "menos de", "menore?s? de",
    "meno di", "weniger als", "junger als", "jonger dan", "ponizej", "alle"
  ), " ?(?=[0-9])"), "under ",
  "^(?:up to|fino a|bis|ate|hasta|jusqu'a) (?=[0-9])", "<=",
  "^(?:over|above|more than|plus de|mas de|mais de|oltre|uber|ab) ([0-9]+)", "\\1+"
)

# Codes such as "asfr1519" run the two ages together.
joined_ages <- any_of(paste0(2:19 * 5L, 2:19 * 5L + 4L))

# In plain wording, without the words and prefixes that only say "age".
tidy_age_labels <- function(labels) {
  text <- rewrite(fold_text(labels), age_wording)
  text <- sub("^(?:from|de|von|da|van) (?=[0-9])", "", text, perl = TRUE)
  text <- sub(paste0("^(?:asfr|age|[af])_?(?=", joined_ages, "$)(..)"), "\\1-", text, perl = TRUE)
  text <- sub("^(x|(aged?|ages|asfr|f)[ _.]*)(?=[0-9<>]|under|[lg][te])", "", text, perl = TRUE)
  # Under a low scipen, names() and factor() write the age 5 as "5e+00".
  powers <- grep("^[0-9]([.,][0-9]+)?e[+]0[0-2]$", text)
  text[powers] <- label_text(as.double(chartr(",", ".", text[powers])))
  sub("^y([0-9]+)$", "\\1 y", text)
}

# Spreadsheets turn "10-14" into a date such as "14-Oct" or "2024-10-14", and "5-9" into "9-May" or
# "5-Sep". A date in figures is taken only for the groups that this happens to.
undo_date_labels <- function(text) {
  months <- c(1:12, 1, 1, 4, 4, 5, 5, 5, 9, 10, 10, 10)
  names(months) <- c(
    tolower(month.abb), "ene", "gen", "abr", "avr", "mai", "mag", "mei", "set", "okt", "ott", "out"
  )
  month <- months[substr(gsub("[^a-z]", "", text), 1L, 3L)]
  named <- grepl("^([0-9]{1,2}[-. /]+[a-z]{3,4}\\.?|[a-z]{3,4}[-. /]+[0-9]{1,2})$", text)
  dated <- which(!is.na(month) & named)
  day <- as.integer(gsub("[^0-9]", "", text[dated]))
  text[dated] <- paste0(pmin(day, month[dated]), "-", pmax(day, month[dated]))
  dated <- grep("^[0-9]{1,4}([-/.])[0-9]{1,2}\\1[0-9]{1,4}( 00:00(:00)?)?$", text, perl = TRUE)
  october <- "^(2014.10.01|0?1.10.2014|10/0?1/2014)$"
  pair <- sub(october, "2014-10-14", sub(" .*", "", text[dated]))
  pair <- sub("^[0-9]{4}.|.[0-9]{2,4}$", "", pair)
  groups <- c("1-4", "5-9", "10-14")
  turned <- c(groups, "4-1", "9-5", "14-10")
  group <- rep(groups, 2L)[match(gsub("\\b0", "", gsub("[/.]", "-", pair), perl = TRUE), turned)]
  text[dated[!is.na(group)]] <- group[!is.na(group)]
  text
}

# Each form of label, with the lower and the exclusive upper bound that its numbers a and b give.
age_label_forms <- list(
  list("^([0-9]+)(?:\\.0)?$", function(a, b) list(a, NA_real_)),
  list("^([0-9]+) y$", function(a, b) list(a, a + 1)),
  list("^y?([0-9]+)(?: y)? ?[-_. ] ?([0-9]+)(?: y)?$", function(a, b) list(a, b + 1)),
  list("^\\[([0-9]+) ?[,;] ?([0-9]+)\\)$", function(a, b) list(a, b)),
  list("^\\[([0-9]+) ?[,;] ?([0-9]+)\\]$", function(a, b) list(a, b + 1)),
  list("^\\(([0-9]+) ?[,;] ?([0-9]+)\\]$", function(a, b) list(a + 1, b + 1)),
  list("^\\[([0-9]+) ?[,;] ?inf[])]$", function(a, b) list(a, Inf)),
  list("^([0-9]+)(?: until | ?- ?< ?)([0-9]+)(?: y)?$", function(a, b) list(a, b)),
  list("^y?([0-9]+)(?: y)? ?(?:\\+|\\.|_|p|-w)(?: y)?$", function(a, b) list(a, Inf)),
  list("^> ?([0-9]+)(?: y)?$", function(a, b) list(a + 1, Inf)),
  list("^(?:>=|(?:y_)?ge) ?([0-9]+)(?: y)?$", function(a, b) list(a, Inf)),
  list("^(?:<|under|less.than|below|(?:y_)?lt)[ ._]?([0-9]+)(?: y)?$", function(a, b) {
    list(-Inf, a)
  }),
  list("^(?:<=|(?:y_)?le|y_un) ?([0-9]+)(?: y)?$", function(a, b) list(-Inf, a + 1)),
  list("^([0-9]+)(?: y)? and under$", function(a, b) list(-Inf, a + 1)),
  list("^-(?: |(?=1[2-9]))([0-9]{1,2})(?: y)?$", function(a, b) list(-Inf, a + 1)),
  # "12-" is 12 and under in the Human Fertility Database; "85-" is 85 and over in Nordic tables.
  list("^([0-9]+)(?: y)? ?-(?: y)?$", function(a, b) {
    list(ifelse(a < 30, -Inf, a), ifelse(a < 30, a + 1, Inf))
  })
)

# The `lower` and exclusive `upper` bound of each label. An open end is infinite, `upper` is NA for
# a bare number, and `lower` is NA for what is not an age.
parse_age_labels <- function(labels) {
  plain <- is.character(labels) && all(grepl("^[0-9]+(-[0-9]+|[+])?$", labels, useBytes = TRUE))
  text <- if (plain) labels else undo_date_labels(tidy_age_labels(labels))
  lower <- upper <- rep(NA_real_, length(text))
  for (form in age_label_forms) {
    if (!anyNA(lower)) {
      break
    }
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
