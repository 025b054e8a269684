# The stacks of several tables or sheets as one.

# A key `sheet` is added unless the names of the sheets only say a year or a sex.
bind_sheets <- function(stacks, layout) {
  if (length(stacks) == 1L) {
    return(stacks[[1]])
  }
  stack <- bind_stacks(stacks, layout$sheet, "sheet", layout)
  told <- are_years_or_sexes(layout$sheet) && !vctrs::vec_duplicate_any(stack$keys)
  if (told) stack else with_source_key(stack, "sheet")
}

# A later table goes on with other populations, or with other ages of the same ones. Tables that do
# neither are told apart by a key `range`, but only if the user has asked for them.
bind_tables <- function(stacks, tables, layout, stated) {
  if (length(stacks) == 1L) {
    return(stacks[[1]])
  }
  stack <- bind_stacks(stacks, layout$range, "tables", layout)
  first <- vctrs::vec_duplicate_id(stack$keys)
  # Other years under other words may be those of another place.
  alike <- mapply(function(part, table) {
    setequal(names(part$keys), names(stack$keys)) && (
      all(table$layout$title$subject %in% layout$title$subject) ||
        setequal(part$keys[["year"]], stacks[[1]]$keys[["year"]])
    )
  }, stacks, tables)
  if (!all(alike) || anyDuplicated(pair_codes(first[stack$schedule], stack$age)) > 0L) {
    if (is.null(stated$range)) {
      refuse(
        layout, "tables", "has more than one table, and they may not be parts of one.",
        i = "Choose with {.arg range}, one or several of {few(layout$range, 8L)}."
      )
    }
    return(with_source_key(stack, "range"))
  }
  for (name in c("total", "tfr", "unknown")) {
    given <- which(!stack$stated[[name]] %in% c(NA, 0))
    stack$stated[[name]][first[given]] <- stack$stated[[name]][given]
  }
  kept <- unique(first)
  stack$schedule <- match(first, kept)[stack$schedule]
  stack[c("keys", "stated")] <- lapply(stack[c("keys", "stated")], vctrs::vec_slice, kept)
  stack
}

with_source_key <- function(stack, name) {
  stack$keys <- frame_of(c(stats::setNames(list(stack$source), name), stack$keys), nrow(stack$keys))
  stack
}

# Each schedule has for its `source` one of the `names` of the stacks.
bind_stacks <- function(stacks, names, class, layout) {
  part <- function(name) lapply(stacks, `[[`, name)
  rows <- function(name) vctrs::vec_rbind(!!!part(name))
  counts <- vapply(part("keys"), nrow, integer(1))
  has_unit <- function(stack) c(length(stack$per), length(stack$scale)) > 0L
  odd <- !vapply(stacks, function(x) {
    identical(names(x$values), names(stacks[[1]]$values)) &&
      identical(has_unit(x), has_unit(stacks[[1]]))
  }, logical(1))
  if (any(odd)) {
    refuse(layout, class, "has other measures or units in {few(names[odd])} than in
           {few(names[[1]])}.", i = "Read them one by one.")
  }
  stack <- lapply(
    stats::setNames(nm = c("per", "scale", "notes")), function(x) unique(unlist(part(x)))
  )
  stack[c("keys", "stated", "ages")] <- list(rows("keys"), rows("stated"), unique(rows("ages")))
  stack$bad <- if (any(lengths(part("bad")) > 0L)) rows("bad")
  stack$schedule <- unlist(Map(`+`, part("schedule"), cumsum(counts) - counts))
  stack$age <- unlist(lapply(stacks, function(x) vctrs::vec_match(x$ages, stack$ages)[x$age]))
  stack$values <- do.call(Map, c(list(c), part("values")))
  c(stack, list(source = rep(names, counts)))
}
