# Rates by birth order, gathered into populations, for fertility_table() and tempo_adjust().

# Returns `blocks`, one for each order of each population; the populations' `keys`; and `members`,
# laid out as blocks are, which lists each population's blocks from order 1 up. With `yearly`, the
# populations of one `series` are together and sorted by `year`.
order_blocks <- function(x, rate, by, per, yearly = FALSE) {
  needed <- c(if (yearly) "year", "order")
  long <- long_table_with(x, rate, by, needed)
  table <- if (rate == "mx") conditional_rates(long$table) else long$table
  blocks <- asfr_blocks(table, long$by, per, conditional = rate == "mx")

  order <- order_numbers(blocks$keys)
  series <- vctrs::vec_group_id(blocks$keys[!names(blocks$keys) %in% needed])
  year <- if (yearly) year_numbers(blocks$keys$year, "x") else numeric(length(order))
  sorted <- order(series, year, order)
  sizes <- vctrs::vec_unrep(data.frame(series = series[sorted], year = year[sorted]))$times
  offsets <- c(0L, cumsum(sizes))
  first <- sorted[offsets[-1L] - sizes + 1L]
  keys <- blocks$keys[c(setdiff(names(blocks$keys), needed), if (yearly) "year")]
  input <- list(
    blocks = blocks,
    keys = vctrs::vec_slice(keys, first),
    members = list(offsets = offsets, columns = list(block = as.double(sorted))),
    series = series[first],
    year = year[first]
  )
  check_orders(input, order[sorted])
  input
}

conditional_rates <- function(table) {
  if (!"mx" %in% names(table)) {
    fertilis_abort("columns", c(
      "{.arg x} has no column {.field mx}: births of each order per woman at the parity before.",
      i = "Rates per woman of any parity ({.field asfr}) will not serve. Use {.fn tempo_adjust} for
           those, or {.fn parity_table} for their sum."
    ))
  }
  table[names(table) != "asfr"]
}

order_numbers <- function(keys) {
  labels <- label_text(keys$order)
  unknown <- which(!grepl("^\\s*[1-9][0-9]?\\s*[+p]?\\s*$", labels))
  if (length(unknown) > 0L) {
    fertilis_abort("orders", c(
      "{.arg x} has an unknown birth order: {.val {labels[[unknown[[1]]]]}}.",
      i = "Orders are whole numbers from 1, and the last may be written as {.val 5+}. Remove totals;
           add 1 if the column counts the children born before."
    ))
  }
  as.integer(gsub("[^0-9]", "", labels))
}

# `order` holds the orders of input$members, which must count up from 1 in each population.
check_orders <- function(input, order) {
  expected <- sequence(block_sizes(input$members))
  wrong <- which(order != expected)
  if (length(wrong) > 0L) {
    at <- wrong[[1]]
    fault <- if (order[[at]] > expected[[at]]) {
      paste("is missing birth order", expected[[at]])
    } else {
      paste("has birth order", order[[at]], "under two labels")
    }
    fertilis_abort("orders", c(
      paste0("{.arg x} ", fault, "{for_keys(input$keys, block_of(input$members, at))}."),
      i = "Every order from 1 to the last is needed, once.",
      i = if (length(input$keys) > 0L) {
        "The keys are {.field {names(input$keys)}}; {.arg by} chooses others."
      }
    ))
  }
}

# `...` is as in warn_statuses(). Rates read as zero call for a message, not a warning.
order_result <- function(input, result, kind, ...) {
  filled <- which(result$status == status_codes[["adjusted"]])
  if (length(filled) > 0L) {
    fertilis_inform("missing_as_zero", c(
      i = "Read missing rates as zero{for_keys(input$keys, filled)}: all are before age 15, from age
           45, or at ages when almost no woman has reached the parity."
    ))
  }
  warn_statuses(input$keys, replace(result$status, filled, 0L), ..., unit = "population")
  from_blocks(input$keys, result, kind)
}
