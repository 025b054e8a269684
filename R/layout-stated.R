# What the user states of a layout: in arguments, or in a layout from before.

source_arguments <- c("member", "sep", "encoding", "decimal", "rows")

# The parts of a layout that an argument can give.
layout_arguments <- c(
  "sheet", "range", "header", "labels", "measure", "per", "scale", "na", "zero", "year", "sex",
  "order", "by", "width", "age_reached", source_arguments
)

# Besides those parts it has `columns` as the argument gives them, the columns `named` in other
# arguments, and the `earlier` columns and `meanings` of a layout.
stated_layout <- function(file, what, arguments) {
  check_string(file)
  arguments <- Filter(Negate(is.null), arguments)
  check_reader_arguments(arguments, what)
  earlier <- unclass(arguments$layout)
  stated <- earlier[intersect(names(earlier), layout_arguments)]
  # What was guessed of one file, and has not been changed since, is guessed anew for the next.
  unchanged <- function(name) identical(stated[[name]], earlier$guessed[[name]])
  stated <- stated[Filter(Negate(unchanged), names(stated))]
  # `year`, `sex` and `order` may give a value instead of naming a column.
  values <- c(
    year = is.numeric(arguments$year), sex = any(arguments$sex %in% sexes),
    order = identical(arguments$order, "total")
  )
  named <- intersect(c("age", names(values)[!values], main_measures[[what]]), names(arguments))
  given <- arguments[setdiff(intersect(names(arguments), layout_arguments), named)]
  given$labels <- c(given$labels, stated$labels[!names(stated$labels) %in% names(given$labels)])
  given$range <- if (!is.null(given$range)) toupper(given$range)
  stated[names(given)] <- given
  meanings <- earlier$meanings[!earlier$meanings$label %in% names(arguments$labels), ]
  c(list(what = what, file = basename(file), path = file), stated, list(
    columns = arguments$columns, named = arguments[named], earlier = earlier$columns,
    meanings = meanings, exposure = arguments$exposure
  ))
}

check_reader_arguments <- function(arguments, what) {
  place <- function(value, arg) {
    if (is.numeric(value)) {
      return(check_number(value, whole = TRUE, arg = arg))
    }
    check_string(value, arg)
  }
  strings <- function(value, arg) lapply(value, check_string, arg)
  must <- function(wanted, test) {
    function(value, arg) {
      if (!isTRUE(test(value))) {
        fertilis_abort("argument", c(
          paste0("{.arg {arg}} must be ", wanted, "."), x = "Got {describe_value(value)}."
        ))
      }
    }
  }
  is_text <- function(x) is.character(x) && length(x) > 0L && !anyNA(x)
  positive <- function(value, arg) check_number(value, above = 0, arg = arg)
  measures <- setdiff(wanted_measures[[what]], side_measures)
  checks <- list(
    per = positive, scale = positive, width = positive,
    sheet = function(value, arg) lapply(if (length(value) > 0L) value else list(NULL), place, arg),
    age = place, year = place, asfr = place, population = place, mx = place, migration = place,
    rows = function(value, arg) check_numbers(value, min = 1, whole = TRUE, arg = arg),
    header = function(value, arg) check_number(value, min = 0, max = 100, whole = TRUE, arg = arg),
    sep = function(value, arg) check_choice(value, c(",", ";", "\t", "|", " ", ":"), arg),
    decimal = function(value, arg) check_choice(value, c(".", ","), arg),
    measure = function(value, arg) check_choice(value, measures, arg),
    encoding = must("one of {.fn iconvlist}", is_encoding),
    range = must("ranges of cells such as {.val A5:K40}", function(x) {
      is_text(x) && all(vapply(x, is_range, logical(1)))
    }),
    columns = must("roles named by column, such as {.code c(A = \"age\", D = \"skip\")}", is_text),
    labels = must("meanings named by label, such as {.code c(f12 = \"10-14\")}", function(x) {
      is_text(x) && rlang::is_named(x)
    }),
    layout = must("a layout from {.code file_layout(file, \"{what}\")}", function(x) {
      is.list(x) && identical(x[["what"]], what)
    }),
    na = strings, zero = strings, by = strings, exposure = list, age_reached = check_flag
  )
  for (name in names(arguments)) {
    (checks[[name]] %||% check_string)(arguments[[name]], name)
  }
}

is_encoding <- function(x) {
  rlang::is_string(x) && !is.na(tryCatch(iconv("", x, "UTF-8"), error = function(error) NA))
}

is_range <- function(x) {
  if (!nzchar(x) || !matches(toupper(x), range_pattern)) {
    return(FALSE)
  }
  edges <- range_edges(toupper(x))
  edges$left <= edges$right && edges$top <= edges$bottom
}

# The user's `labels` in place of those of the file. A number may be a code in one column and an age
# in another, so where the labels have a `role`, only the meanings that suit it count.
translate <- function(labels, layout, role = NULL) {
  meanings <- layout$labels
  if (!is.null(role) && any(labels %in% names(meanings))) {
    suits <- ifelse(is_age_label(meanings) | meanings %in% c("open", "tfr"), "age",
                    ifelse(is_year_label(meanings), "year", NA))
    suits[meanings %in% c("female", "male") | !is.na(describe_labels(meanings)$sex)] <- "sex"
    coded <- is_bare_number(names(meanings))
    fits <- is.na(suits) & (!coded | all(is.na(suits[coded])) | role %in% suits[coded])
    meanings <- meanings[suits %in% role | fits | !coded | role %in% c("order", "measure")]
  }
  first_given(unname(meanings[match(labels, names(meanings))]), as.vector(labels))
}

no_columns <- function(id, heading) {
  vctrs::data_frame(
    column = id, heading = heading, role = NA_character_, name = NA_character_, fill = NA,
    age = NA_character_, year = NA_integer_, sex = NA_character_, order = NA_character_,
    per = NA_real_, scale = NA_real_
  )
}

# The columns of a layout with all that is stated of them. Those that this call names are `given`,
# and those for which it names just a measure are `picked`. With `check`, the table's extent is
# settled, and all that is named must be there.
stated_columns <- function(table, layout, check = TRUE) {
  stated <- table$stated
  columns <- no_columns(table$id, table$headings)
  if (check && !is.null(stated$earlier)) {
    columns <- earlier_columns(columns, stated$earlier, layout)
  }
  specs <- c(unname(stated$columns), names(stated$named), character())
  places <- rlang::names2(stated$columns)
  places[!nzchar(places)] <- table$id[which(!nzchar(places))]
  places <- c(as.list(places), stated$named)
  at <- Map(find_columns, places, seq_along(places) > length(stated$columns), list(table))
  if (check) {
    check_all_found(unlist(places[lengths(at) == 0L & specs != "skip"]), table, layout)
  }
  specs <- rep(specs, lengths(at))
  at <- as.integer(unlist(at))
  said <- read_roles(specs, layout)
  single <- intersect(said$role, c("age", "year", "sex", "order"))
  columns$role[columns$role %in% single] <- NA
  columns <- vctrs::vec_rbind(columns, said[0L, ])
  columns[at, names(said)] <- said
  twice <- intersect(single, columns$role[duplicated(columns$role)])
  if (length(twice) > 0L) {
    refuse(layout, "argument", "cannot have two columns of {.field {twice}}: check {.arg columns}.")
  }
  columns$given <- seq_along(table$id) %in% at[specs != "skip"]
  measures <- c("value", wanted_measures[[layout$what]])
  columns$picked <- seq_along(table$id) %in% at[specs %in% measures]
  columns
}

# A column by its number, its letter, a run such as "C:K", or its name, which wins if `by_name`.
find_columns <- function(place, by_name, table) {
  named <- if (is.character(place)) {
    stats::na.omit(first_given(match_name(place, table$names), match_name(place, table$headings)))
  }
  if (is.numeric(place) || (length(named) == 0L && matches(place, "^[1-9][0-9]{0,4}$"))) {
    place <- column_letters(as.integer(place))
  }
  ends <- match(strsplit(place, ":", fixed = TRUE)[[1]], table$id)
  lettered <- if (length(ends) %in% 1:2 && !anyNA(ends)) min(ends):max(ends)
  as.integer(if (length(named) > 0L && (by_name || is.null(lettered))) named else lettered)
}

check_all_found <- function(absent, table, layout) {
  if (length(absent) > 0L) {
    refuse(
      layout, "no_ages", "has no column {.val {absent[[1]]}} in {layout$range}.",
      i = "Its columns are {few(table$names, 20L)}.", also = "columns"
    )
  }
  labels <- names(layout$labels)
  if (length(labels) > 0L && is.null(table$stated$earlier)) {
    present <- c(table$printed, table$headings, unlist(lapply(table$cells, levels)))
    if (!any(labels %in% present)) {
      refuse(layout, "argument", "has none of the {.arg labels} {few(labels)}.",
             i = "Spell them as the file does.")
    }
  }
}

# A role is one word, "key" and a name, or what a header might say of a column of values.
read_roles <- function(specs, layout) {
  measures <- c(
    wanted_measures[[layout$what]], value = "value",
    if (layout$what == "asfr") c(mx = "mx", women = "exposure")
  )
  roles <- no_columns(specs, specs)[-(1:2)]
  if (length(specs) == 0L) {
    return(roles)
  }
  word <- paste0("(?<!\\S)", any_of(names(measures)), "(?!\\S)")
  measure <- regexpr(word, specs, perl = TRUE)
  measure <- unname(
    measures[substring(specs, measure, measure + attr(measure, "match.length") - 1L)]
  )
  text <- trimws(sub(word, "", specs, perl = TRUE))
  ordered <- matches(text, "^order [0-9]+\\+?$")
  said <- describe_labels(replace(text, ordered, ""), "age")
  roles[c("year", "sex", "per", "scale")] <- said[c("year", "sex", "per", "scale")]
  roles$order[ordered] <- sub("order ", "", text[ordered])
  roles$age <- first_given(age_kinds[match(text, age_kinds)], age_text(read_ages(said$age)))
  known <- !is.na(measure) | rowSums(!is.na(roles[-(1:3)])) > 0L
  roles$role <- first_given(measure, "value")
  series <- ifelse(known & !text %in% age_kinds, rest_labels(text, said$rest), "")
  roles$series <- if (any(nzchar(series))) replace(series, !nzchar(series), NA)
  plain <- c(label_roles, "width", "age_end", "key", "skip")
  keyed <- matches(specs, "^key[: ]+\\S|^(country|region|area|cohort)$")
  other <- specs %in% plain | keyed
  roles[other, ] <- NA
  roles$role[other] <- ifelse(keyed, "key", specs)[other]
  roles$name[keyed] <- sub("^key[: ]+", "", specs[keyed])
  if (!all(known | other)) {
    fertilis_abort("argument", c(
      "{.arg columns} has the unknown role {few(specs[!known & !other])}.",
      i = "A column of labels is one of {.val {plain}}; {.val key region} also names a key.",
      i = "A column of values is one of {.val {unique(measures)}}, or says whose they are, as in
           {.val female 2020} or {.val 15-19}."
    ))
  }
  roles
}

# A column is known again by its heading, in which the year and the sex may have changed. One with
# an unknown heading takes the role of its position.
earlier_columns <- function(columns, earlier, layout) {
  variable <- paste0(year_pattern, "(?:[-/][0-9]+)?|", any_word("female", "male", "both", "total"))
  mask <- function(headings) gsub(variable, "#", plain_words(headings), perl = TRUE)
  place <- match(columns$column, earlier$column)
  seek <- function(new, old) {
    first_given(ifelse(new == old[place], place, NA), match(new, old, incomparables = ""))
  }
  same <- seek(columns$heading, earlier$heading)
  alike <- first_given(same, seek(mask(columns$heading), mask(earlier$heading)))
  changed <- which(is.na(alike) & !is.na(place) & !place %in% alike)
  if (length(changed) > 0L) {
    fertilis_warn("layout", c(
      "{.file {layout$file}} has other headings than the {.arg layout}: column
       {columns$column[changed[[1]]]} is {few(columns$heading[changed[[1]]])}, and was
       {few(earlier$heading[place[changed[[1]]]])}.",
      i = "Such columns keep the roles of their positions. Check them with {.fn file_layout}."
    ))
  }
  fields <- setdiff(names(earlier), c("column", "heading"))
  columns[fields] <- earlier[first_given(alike, replace(alike, changed, place[changed])), fields]
  columns[is.na(same), setdiff(fields, c("role", "name", "fill"))] <- NA
  columns$fill[!columns$fill %in% TRUE] <- NA
  columns
}
