# The words by which the reader knows a column or a label. They stand in inst/words/words.csv, each
# as a regular expression for text that has been through plain_words().

# For each meaning, one pattern of all its words; and `joined`, the words of the scripts that have
# no spaces, longest first.
lexicon <- local({
  patterns <- NULL
  function() {
    if (is.null(patterns)) {
      path <- system.file("words", "words.csv", package = "fertilis")
      table <- utils::read.csv(path, colClasses = "character", encoding = "UTF-8")
      joined <- grep(paste0("^", unspaced_script, "{2,}$"), table$word, perl = TRUE, value = TRUE)
      joined <- joined[order(-nchar(joined))]
      patterns <<- lapply(c(split(table$word, table$meaning), list(joined = joined)), any_of)
    }
    patterns
  }
})

unspaced_script <- "[\u3040-\u30ff\u3400-\u9fff\uac00-\ud7a3]"

words <- function(...) {
  any_of(unlist(lexicon()[c(...)]))
}

any_word <- function(...) {
  paste0("(?<![\\p{L}0-9])", words(...), "(?![\\p{L}0-9])")
}

matches <- function(text, ...) {
  grepl(paste0(...), text, perl = TRUE)
}

has_word <- function(labels, ...) {
  matches(plain_words(labels), any_word(...))
}

# The symbols of life tables, whose case matters, and then the joints of compound names.
symbol_spelling <- rewrite_rules(
  "\\\\[0-9]+,?|[\u00b9\u00b2\u00b3\u2070-\u207e]|\\[(?:[Nn]ote )?[0-9]{1,2}\\]", " ",
  "(?<=\\p{Ll}{2})- (?=(?:men|lich|samt|gesamt|scheinlichkeit)\\b)", "",
  "^\u00e4x$", "tx",
  "^m([1-9])p?x$", "conditional order \\1",
  "^(?:[wqlbLE]|Sb)[0-9]p?x$", "tx",
  "^B([1-9]p?)$", "order \\1",
  "\\[[A-Z]+(?:\\.[A-Z0-9]+)+\\]$", "",
  "^(10{3,5}) ?([mq]x)$", "\\2 per \\1",
  "^(?:n )?([mqaldpsteLT]) x$", "\\1x",
  "(?i)(?:mortality|death) rates?\\W+(?=qx)", "",
  "(?<![A-Za-z])(?:[n15]?_?L[ _]?(?:x|\\( ?[xX][^)]*\\))|[nN][lL][xX])(?![A-Za-z])", " biglx ",
  "(?i)(?<![a-z])[n15]?_?([mqaldpste])(?:_?x| ?\\( ?x[^)]*\\))(?![a-z])", " \\1x ",
  "\\b(10{0,2})[\\h,.']000\\b", "\\1000",
  "\\b1000[\\h,.']000\\b", "1000000",
  "['\u2019]000s?\\b|\\(000'?s?\\)|^000$|\\b000s\\b", " thousands ",
  "\u2030", " per 1000 ",
  "(*UCP)\\b[Nn]\u0151\\b", "nok",
  "[%\uff05]", " percent ",
  "[\u301c\uff5e\uff0d]", "-",
  "(?<=\\w) ?[*\u00d7] ?(?=\\w)", " x ",
  paste0("(?i)(?<=age|asfr)_?(?=", joined_ages, "(?![0-9]))(..)"), " \\1-",
  "(?<=AGE)(?:(0)(4)|(5)(9))(?=_)", " \\1\\3-\\2\\4",
  "(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=[0-9])", " ",
  "(?<=[0-9])[_.](?=[0-9]{1,3}(?![0-9]))", "-",
  "(?<=[0-9]{2})_$", "+"
)

# Lower case, without accents or punctuation, and with a space between words in every script.
plain_words <- function(text) {
  distinct <- unique(as.character(text))
  plain <- rewrite(western_years(substr(distinct, 1L, 500L)), symbol_spelling)
  plain <- space_words(fold_text(plain))
  plain <- gsub(
    "(?<![0-9 ]) ?-| -(?! ?[0-9])|[^\\p{L}0-9+<>=/-]|(?<![0-9])/", " ", plain, perl = TRUE
  )
  trimws(gsub(" +", " ", plain))[match(text, distinct)]
}

# Chinese, Japanese and Korean are cut at the words that the table knows. So a word of one character
# counts only where it stands alone, and not within the name of a place.
space_words <- function(text) {
  at <- which(matches(text, unspaced_script))
  if (length(at) > 0L) {
    text[at] <- rewrite(text[at], rewrite_rules(
      "(?<!\\p{Han})(\\p{Han}) (?=\\p{Han}(?!\\p{Han}))", "\\1",
      paste0("(", words("joined"), ")"), " \\1 ",
      paste0("(", unspaced_script, "+)"), " \\1 ",
      " +", " "
    ))
  }
  text
}

# The year before the first of Showa, Heisei, Reiwa and the Republic of China.
eras <- list(
  name = c("\u662d\u548c", "\u5e73\u6210", "\u4ee4\u548c", "\u6c11\u570b"),
  start = c(1925L, 1988L, 2018L, 1911L)
)

western_years <- function(text) {
  pattern <- paste0("^(.*?)(", any_of(eras$name), ") ?([0-9]+|\u5143)(.*)$")
  at <- which(matches(text, pattern))
  part <- function(group) sub(pattern, group, text[at], perl = TRUE)
  if (length(at) > 0L) {
    year <- eras$start[match(part("\\2"), eras$name)] + as.integer(sub("\u5143", "1", part("\\3")))
    text[at] <- trimws(paste(sub("^\\W*[0-9]\\W*$", "", part("\\1")), year, part("\\4")))
  }
  text
}

# Yearbooks print the century or the era only where it changes: 1950, 60, 70.
in_full_years <- function(labels, short = "^[0-9]{1,2} ?\u5e74?$") {
  at <- matches(labels, short)
  if (!any(at)) {
    return(labels)
  }
  before <- fill_down(labels, !at & is_year_label(labels))
  era <- sub(paste0("^.*?(", any_of(eras$name), ").*|.*"), "\\1", before, perl = TRUE)
  last <- first_year(before)
  year <- last + (suppressWarnings(as.integer(sub("\\D+$", "", labels))) - last) %% 100L
  full <- ifelse(nzchar(era), paste0(era, labels), sprintf("%d", year))
  ifelse(at & !is.na(before), full, labels)
}

# Wording of ages that parse_age_labels() does not know, put into English.
english_ages <- function(text) {
  number <- function(meaning) paste0("([0-9]+)(?: years)? ?", words(meaning), "(?!\\p{L})")
  rewrite(text, rewrite_rules(
    "[\u301c\uff5e\uff0d]", "-",
    paste0("(?<=[0-9]) ?", words("years_old"), "(?![a-z\\p{Cyrillic}])"), " years",
    number("and_over"), "\\1+",
    number("and_under"), "\\1 and under",
    number("under_after"), "under \\1",
    paste0("(?<!\\p{L})", words("under_before"), " ?(?=[0-9])"), "under "
  ))
}

# What a column holds, by its name: the first pattern that matches, or NA.
named_role <- function(names) {
  whole <- function(meaning) paste0("^", words(meaning), "$")
  patterns <- c(
    index = whole("index"), width = whole("width"), age_end = whole("age_end"),
    cohort = any_word("cohort"), unit = whole("unit"), bookkeeping = any_word("bookkeeping"),
    age = paste0(
      "^(?:x|group|y)$|^(?:", words("before_age"), " )*", any_word("age"),
      "(?<!fieke|ische)(?! specific| 0| under|.*[0-9]{2}|.*", any_word("asfr", "mx"),
      "| ", words("unknown"), "$)"
    ),
    year = paste0(
      "^(?:", words("before_year"), " )?", words("year"),
      "(?: ", words("after_year", "year"), ")?$"
    ),
    sex = paste0(
      "^", words("sex"), "(?: ", words("after_sex", "sex"), "| 1\\W+", words("male"), ".*)?$"
    ),
    order = whole("order"), measure = any_word("indicator"), country = whole("country"),
    code = any_word("code")
  )
  text <- plain_words(names)
  role <- rep(NA_character_, length(text))
  for (name in rev(names(patterns))) {
    role[matches(text, patterns[[name]])] <- name
  }
  role
}

is_note <- function(text) {
  matches(lower_case(text), "^[^\\p{L}0-9]*", words("note"), "(?![\\p{L}0-9])|^\u00a9")
}

# Where `name` is among `names`, exactly or but for case and punctuation.
match_name <- function(name, names) {
  at <- match(name, names)
  ifelse(is.na(at), match(key_name(name), key_name(names), incomparables = ""), at)
}

key_name <- function(names) {
  gsub("^_|_$", "", gsub("[^\\p{L}0-9]+", "_", lower_case(names), perl = TRUE))
}
