# Columns whose stored numbers are not what they mean: labelled codes from Stata and SPSS, which
# haven reads, and 64-bit integers.

is_labelled <- function(values) {
  inherits(values, c("haven_labelled", "labelled"))
}

# Labels that mark a code as no answer, where the file has not declared it missing.
missing_label <- paste0(
  "^(missing|unknown|not (known|stated|available|applicable)|don.?t know|dk|n/?a|refused",
  "|no (answer|data|response)|inconsistent|suppressed|confidential)\\b"
)

# Without bit64 loaded, R takes the bits of its integers for doubles.
load_bit64 <- function() {
  if (!requireNamespace("bit64", quietly = TRUE)) {
    fertilis_abort("package", c(
      "Reading 64-bit integers needs the package {.pkg bit64}, which is not installed.",
      i = "Install it with {.code install.packages(\"bit64\")}."
    ))
  }
}

# The positions of SPSS's user-missing values.
declared_missing <- function(values) {
  codes <- as.vector(unclass(values))
  range <- attr(values, "na_range") %||% c(NA, NA)
  which(codes %in% attr(values, "na_values") | (codes >= range[[1]] & codes <= range[[2]]))
}

# The codes of a labelled vector or the numbers of an integer64, with NA for the codes that stand
# for a missing value. Other vectors pass unchanged.
plain_values <- function(values) {
  if (inherits(values, "integer64")) {
    load_bit64()
    plain <- as.double(values)
  } else if (is_labelled(values)) {
    plain <- as.vector(unclass(values))
    labels <- attr(values, "labels", exact = TRUE)
    unanswered <- labels[grepl(missing_label, names(labels), ignore.case = TRUE)]
    plain[c(declared_missing(values), which(plain %in% unanswered))] <- NA
  } else {
    return(values)
  }
  attributes(plain) <- attributes(values)[c("names", "dim", "dimnames")] |> Filter(f = length)
  plain
}

# A key as text: its label where it has one, and numbers in the same form under any options.
label_text <- function(key) {
  if (!is_labelled(key)) {
    plain <- is.numeric(key) && !is.object(key)
    return(if (plain) replace(sprintf("%.15g", key + 0), is.na(key), NA) else as.character(key))
  }
  codes <- as.vector(unclass(key))
  labels <- attr(key, "labels", exact = TRUE)
  distinct <- unique(codes)
  text <- label_text(distinct)
  labelled <- match(distinct, labels)
  text[!is.na(labelled)] <- names(labels)[labelled[!is.na(labelled)]]
  text[match(codes, distinct)]
}

# Years and birth orders are numbers. Their labels say which, unless they are words.
labelled_numbers <- function(values) {
  plain <- plain_values(values)
  if (!is_labelled(values)) {
    return(plain)
  }
  text <- replace(label_text(values), is.na(plain), NA)
  numbered <- all(grepl("^[0-9]+ ?([+p]|[-/] ?[0-9]+)?$", unique(text[!is.na(text)])))
  if (numbered) utils::type.convert(text, as.is = TRUE) else plain
}

# Ages and sexes are read by their labels where they are used; other keys stay as they were given.
with_plain_numbers <- function(columns) {
  for (at in seq_along(columns)) {
    if (!is.object(columns[[at]])) {
      next
    }
    if (inherits(columns[[at]], "integer64")) {
      load_bit64()
    } else if (inherits(columns[[at]], "haven_labelled_spss")) {
      codes <- replace(unclass(columns[[at]]), declared_missing(columns[[at]]), NA)
      columns[[at]] <- structure(codes, class = class(columns[[at]]))
    }
    if (bare_names(names(columns)[[at]]) %in% c("year", "order", "cohort")) {
      columns[[at]] <- labelled_numbers(columns[[at]])
    }
  }
  columns
}

# A column as doubles. Text is accepted where all of it is numbers.
numeric_column <- function(values, name, arg = "x") {
  values <- plain_values(values)
  if (is.numeric(values) && is.null(dim(values))) {
    return(as.double(values))
  }
  text <- trimws(as.character(values))
  numbers <- suppressWarnings(as.double(text))
  unread <- which(is.na(numbers) & !is.na(text) & !text %in% c("", "NA", "."))
  if (length(unread) > 0L || !is.null(dim(values))) {
    fertilis_abort("type", c(
      "Column {.field {name}} of {.arg {arg}} must hold numbers.",
      x = if (length(unread) > 0L) "Row {unread[[1]]} has {.val {text[[unread[[1]]]]}}.",
      i = "Write a missing value as NA, and decimals with a point."
    ))
  }
  numbers
}
