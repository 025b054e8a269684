# The phrases that the findings of both reports are made of.

decimal <- function(values, digits = 2L) {
  format_measure(values, worded("", digits = digits))
}

percent <- function(shares, digits = 0L) {
  paste0(decimal(100 * shares, digits), "%")
}

# "53.8 million" or "12,345".
headcount <- function(people) {
  scale <- findInterval(abs(people), c(1e6, 1e9))
  scaled <- people / c(1, 1e6, 1e9)[scale + 1L]
  digits <- ifelse(scale == 0L | abs(scaled) >= 99.95, 0L, ifelse(abs(scaled) < 10, 2L, 1L))
  paste0(unlist(Map(decimal, scaled, digits)), c("", " million", " billion")[scale + 1L])
}

# "fell from 2.13 in 1990 to 1.45 in 2023". Values that are written alike have not changed. `verbs`
# say that they rose, fell, or neither; `when` has a phrase for each of the two values.
change_phrase <- function(values, written, when, verbs = c("rose", "fell", "was")) {
  if (written[[1]] == written[[2]]) {
    return(paste(verbs[[3]], written[[1]], "both", when[[1]], "and", when[[2]]))
  }
  verb <- verbs[[if (values[[2]] > values[[1]]) 1L else 2L]]
  paste(verb, "from", written[[1]], when[[1]], "to", written[[2]], when[[2]])
}

count_in_words <- function(count, of) {
  if (count == 0L) "none" else if (count == of) "each" else with_commas(count)
}

sentence <- function(...) {
  paste0(capitalised(paste0(..., recycle0 = FALSE)), ".")
}

# The plurals of keys that name places.
place_nouns <- c(
  country = "countries", countrycode = "countries", region = "regions", district = "districts",
  county = "counties", area = "areas", municipality = "municipalities", state = "states",
  province = "provinces", canton = "cantons", city = "cities", place = "places", geo = "places",
  location = "places", name = "populations", code = "populations"
)

is_place_key <- function(keys) {
  bare_names(keys) %in% names(place_nouns)
}

# Keys as words. The DHS and MICS name their usual subgroups by codes.
key_words <- function(keys) {
  coded <- c(
    v024 = "region", v025 = "residence", v106 = "education", v190 = "wealth", hh6 = "residence",
    hh7 = "region", welevel = "education", windex5 = "wealth"
  )
  first_given(unname(coded[tolower(keys)]), gsub("_", " ", keys))
}

# What to call the populations that the `keys` of `table` tell apart.
plural_noun <- function(table, keys) {
  keys <- Filter(function(key) varies(table, key), keys)
  count <- vctrs::vec_unique_count(plain_table(table)[keys])
  whole <- Filter(function(key) vctrs::vec_unique_count(table[[key]]) == count, keys)
  others <- if (identical(bare_names(keys), "scenario")) "scenarios" else "populations"
  c(place_nouns[bare_names(whole)[is_place_key(whole)]], others)[[1]]
}

# For a title: " in 20 districts", " in Mali" or " in Mali by residence". `preposition` is the "in".
title_place <- function(table, keys, preposition, count) {
  varying <- Filter(function(key) varies(table, key), keys)
  in_words <- !any(is_place_key(varying)) && all(grepl("^[[:alpha:] ]+$", key_words(varying)))
  if (length(varying) > 0L && (!in_words || count > 8L)) {
    return(paste("", preposition, with_commas(count), plural_noun(table, keys)))
  }
  place <- only_place(table, keys)
  paste0(
    "", if (!is.null(place)) paste("", preposition, place),
    if (length(varying) > 0L) paste(" by", in_a_list(key_words(varying)))
  )
}

# Publishers list totals and groups of countries among the places that they are made of.
is_total_name <- function(names) {
  groups <- "^(EU|EA|EEA)[0-9]+(_[0-9]+)?\\b|^EFTA\\b|^DE_TOT\\b"
  words <- "\\b(total|world)\\b|^(all|all (areas|regions)|national)$|^european union|^euro area"
  grepl(groups, names) | grepl(words, names, ignore.case = TRUE)
}

# The place that the whole table is about, or NULL.
only_place <- function(table, keys) {
  fixed <- Filter(function(key) !varies(table, key) && !is.numeric(table[[key]]), keys)
  key <- utils::head(fixed[is_place_key(fixed)], 1L)
  if (length(key) > 0L && !is.na(table[[key]][1L])) label_text(table[[key]][1L])
}

# "Kenya, urban" for each row. A key that is a bare number is named too: "district 7".
row_names_by <- function(table, keys) {
  table <- plain_table(table)
  for (key in keys) {
    if (is.numeric(table[[key]]) && !is.object(table[[key]])) {
      table[[key]] <- paste(key, key_label(table[[key]]))
    }
  }
  as.character(series_labels(table, keys))
}

# "2020" or "1891 to 2023".
time_span <- function(values) {
  years <- time_values(values)
  paste(unique(label_text(values[c(which.min(years), which.max(years))])), collapse = " to ")
}

# At most about `most` of the years: the first, the last, and round ones between them.
round_years <- function(years, most = 12L) {
  years <- sort(unique(years))
  if (length(years) <= most) {
    return(years)
  }
  between <- pretty(years, most - 3L)
  nearest <- years[findInterval(between[between > years[[1]]], years)]
  unique(c(years[[1]], nearest, years[[length(years)]]))
}

# A long list of names is easier to search in alphabetical order. Factors and numbers keep theirs.
in_name_order <- function(table, keys, rows) {
  if (length(rows) <= 8L || length(keys) == 0L || !is.character(table[[keys[[1]]]])) {
    return(rows)
  }
  rows[order(fold_text(table[[keys[[1]]]][rows]), method = "radix")]
}

# More names than these make a histogram, and not a ranking.
most_ranked <- 240L

# The height in inches of a chart with a row for each of `count` names, or with as many panels.
rows_height <- function(count) {
  if (count > most_ranked) 3.4 else max(1.6, 0.9 + 0.16 * count)
}

panels_height <- function(count) {
  if (count <= 3L) 3.5 else if (count <= 6L) 4.8 else 6
}
