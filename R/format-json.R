# JSON-stat, versions 1 and 2 (json-stat.org/format), through jsonlite. The datasets of a bundle or
# a collection are its sheets. Other JSON is read if it holds one list of flat records.

open_json <- function(input) {
  check_package("jsonlite", input)
  text <- paste(decode_lines(first_bytes(input$path, Inf), input)$text, collapse = "\n")
  # Python writes NaN for a missing number, though JSON has no such word.
  text <- gsub("[,:[]\\s*\\KNaN(?=\\s*[],}])", "null", text, perl = TRUE, useBytes = TRUE)
  Encoding(text) <- "UTF-8"
  parse <- function(...) or_damaged(jsonlite::parse_json(text, simplifyVector = TRUE, ...), input)
  datasets <- find_datasets(parse(simplifyDataFrame = FALSE, simplifyMatrix = FALSE))
  if (length(datasets) == 0L) {
    records <- json_records(parse(), input)
    return(list(cells = function(sheet = 1L, whole = FALSE) table_cells(records, input, whole)))
  }
  titles <- vapply(datasets, function(dataset) as.character(c(dataset[["label"]], ""))[[1]], "")
  list(
    sheets = if (length(datasets) > 1L) ifelse(nzchar(names(titles)), names(titles), titles),
    cells = function(sheet = 1L, whole = FALSE) {
      or_damaged(jsonstat_cells(datasets[[sheet]], titles[[sheet]], input, whole), input)
    }
  )
}

find_datasets <- function(json) {
  is_dataset <- function(x) is.list(x) && all(c("dimension", "value") %in% names(x))
  items <- if (is.list(json[["link"]])) json[["link"]][["item"]]
  found <- Filter(is_dataset, c(list(json), json, items))
  stats::setNames(found, rlang::names2(found))
}

jsonstat_cells <- function(dataset, title, input, whole) {
  # Eurostat's codes are those of its other files, and say more exactly what an age means.
  coded <- isTRUE(dataset[["source"]] %in% c("ESTAT", "Eurostat"))
  ids <- dataset[["id"]] %||% dataset[["dimension"]][["id"]]
  dimensions <- Map(jsonstat_dimension, dataset[["dimension"]][ids], ids, coded, USE.NAMES = FALSE)
  sizes <- cube_sizes(dimensions, input)
  if (!identical(sizes, as.double(dataset[["size"]] %||% dataset[["dimension"]][["size"]]))) {
    abort_damaged(input, "its sizes and its categories disagree")
  }
  values <- dataset[["value"]]
  if (is.list(values)) {
    # An object of the values that are there, by their position from 0.
    given <- unlist(values)
    values <- replace(rep(NA, prod(sizes)), as.double(names(given)) + 1, given)
  }
  values <- if (is.character(values)) written_numbers(values) else as.double(values)
  cube_cells(dimensions, values, input, whole, title)
}

jsonstat_dimension <- function(dimension, id, coded) {
  category <- dimension[["category"]]
  index <- category[["index"]]
  codes <- if (is.list(index)) names(sort(unlist(index))) else index %||% names(category[["label"]])
  codes <- as.character(codes)
  labels <- unname(c(unlist(category[["label"]]), character())[codes])
  units <- unname(vapply(codes, function(code) jsonstat_unit(category[["unit"]][[code]]), ""))
  list(
    name = if (coded) id else c(dimension[["label"]], id)[[1]],
    labels = ifelse(coded | is.na(labels), codes, labels), codes = codes, units = units
  )
}

# A `multiplier` is the power of ten that the values are counted in.
jsonstat_unit <- function(unit) {
  if (!is.list(unit)) {
    return(NA_character_)
  }
  scale <- c("thousands", "millions")[match(unit[["multiplier"]], c(3, 6), nomatch = 0L)]
  c(scale, unit[["label"]], unit[["base"]], NA_character_)[[1]]
}

json_records <- function(json, input) {
  tables <- Filter(is.data.frame, if (is.data.frame(json)) list(json) else json)
  if (length(tables) != 1L || !all(vapply(tables[[1]], is.atomic, logical(1)))) {
    abort_format(input, "JSON that is neither JSON-stat nor one list of records")
  }
  as.list(tables[[1]])
}
