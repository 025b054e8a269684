# The reader has two halves that meet in a layout. The files layout-* guess one from the cells of a
# file. The files read-* apply it, in the order below, and guess nothing. Both halves learn what a
# label or a number means from the files label-*.

read_file <- function(file, what, arguments) {
  stated <- stated_layout(file, what, arguments)
  with_source(file, stated[names(stated) %in% source_arguments], function(source) {
    sheets <- choose_sheets(source, stated)
    parts <- lapply(sheets, function(sheet) {
      tables <- guess_tables(source, sheet, sheets, stated)
      stacks <- lapply(tables, function(found) {
        with_layout_in_errors(found$layout, stated, {
          stack_values(cut_table(found$cells, found$layout), found$layout)
        })
      })
      layout <- joint_layout(tables, source$sheets[sheets])
      stack <- with_layout_in_errors(layout, stated, bind_tables(stacks, tables, layout, stated))
      list(layout = layout, stack = stack)
    })
    layout <- parts[[1]]$layout
    with_layout_in_errors(layout, stated, {
      stack <- bind_sheets(lapply(parts, `[[`, "stack"), layout)
      finish_reading(stack, arguments$exposure, layout)
    })
  })
}

finish_reading <- function(stack, exposure, layout) {
  stack$keys[] <- lapply(stack$keys, key_values)
  stack <- settle_ages(keep_year_and_sex(stack, layout), layout)
  stack <- fill_gaps(check_doubts(stack, layout), layout)
  if (layout$what == "asfr") {
    stack <- keep_orders(keep_mothers(stack, layout), layout)
  }
  if (layout$what == "population" || "asfr" %in% names(stack$values) || !is.null(exposure)) {
    parts <- if ("asfr" %in% names(stack$values)) "rates" else "ages"
    stack <- check_sums(stack, stated_sums(stack), parts, stack$keys, layout)
  }
  stack <- add_exposure(keep_keys(stack, layout), exposure, layout)
  result <- switch(layout$what,
    asfr = finish_asfr(stack, layout),
    population = {
      blocks <- through_door(population_blocks, stack)
      from_blocks(blocks$keys, blocks, "population")
    },
    mortality = mortality_table(through_door(mortality_blocks, without_spare_ex(stack)), "file"),
    migration = migration_table(through_door(given_migration, stack, has_ages_placed(layout)))
  )
  warn_bad_cells(stack, layout)
  report_reading(result, stack, layout)
  result
}

# The blocks that a `door` makes of the stack. Keys of text go through as factors, which is faster.
through_door <- function(door, stack, by_age = TRUE, ...) {
  rows <- list(offsets = c(0L, cumsum(tabulate(stack$schedule, nrow(stack$keys)))))
  worded <- vapply(stack$keys, is.character, logical(1))
  columns <- lapply(stack$keys, function(key) {
    if (!is.character(key)) {
      return(repeat_key(key, rows))
    }
    codes <- repeat_key(match(key, unique(key)), rows)
    attributes(codes) <- list(levels = unique(key), class = "factor")
    codes
  })
  if (by_age) {
    name <- if (any(stack$stated$reached & diff(rows$offsets) > 0L)) "age_reached" else "age"
    columns[[name]] <- drop_unused(relabel(stack$age, age_text(stack$ages)))
  }
  table <- frame_of(c(columns, stack$values), length(stack$age))
  blocks <- door(table, names(stack$keys), arg = "file", ...)
  worded <- intersect(names(stack$keys)[worded], names(blocks$keys))
  blocks$keys[worded] <- lapply(blocks$keys[worded], as.character)
  blocks
}

# Some schedules may be by completed age and others by age reached.
finish_asfr <- function(stack, layout) {
  if (identical(names(stack$values), "mx") && !"order" %in% names(stack$keys)) {
    refuse(layout, "columns", "has conditional rates but no birth order.",
           i = "Name it with {.arg order}.")
  }
  reached <- stack$stated$reached
  parts <- lapply(if (any(reached)) unique(reached[stack$schedule]) else FALSE, function(kind) {
    blocks <- through_door(
      asfr_blocks, keep_schedules(stack, reached == kind), per = if (length(stack$per) > 0L) 1,
      conditional = TRUE, as_stated = TRUE, also = own_measures$asfr
    )
    from_blocks(blocks$keys, blocks, "asfr")
  })
  if (length(parts) == 1L) {
    return(parts[[1]])
  }
  rates <- vctrs::vec_rbind(!!!parts)
  vctrs::vec_slice(
    rates, order(vctrs::vec_match(plain_table(rates)[names(stack$keys)], stack$keys))
  )
}

# Life expectancy is needed only where the other columns cannot close the table.
without_spare_ex <- function(stack) {
  if (any(c("mx", "Lx") %in% names(stack$values)) && max(used_ages(stack)$lower) >= 95) {
    stack$values$ex <- NULL
  }
  stack
}

report_reading <- function(result, stack, layout) {
  keys <- intersect(names(result), names(stack$keys))
  measures <- setdiff(names(result), c(keys, "age", "age_reached", "width"))
  missing <- if (anyNA(result[[measures[[1]]]])) sum(is.na(result[[measures[[1]]]])) else 0L
  stack <- noted(stack, missing > 0L, "Missing: ", count_text(missing, "value"), ".")
  for (name in intersect(c("year", "sex"), keys)) {
    titled <- is.null(layout[[name]]) && length(layout$sheet) < 2L &&
      !name %in% c(layout$keys, names(header_keys(layout$columns)))
    stack <- noted(
      stack, titled, "Took the ", name, ", ", in_a_list(unique(stack$keys[[name]])),
      ", from the title."
    )
  }
  by <- c(keys, intersect(c("age", "age_reached"), names(result)))
  lines <- c(
    paste0(
      in_a_list(measures), if (length(by) > 0L) " by ", in_a_list(by), ", from ",
      in_a_list(layout$range), describe_units(stack), "."
    ),
    paste(stack$notes, collapse = " ")
  )
  sheets <- paste0(" (sheet", plural(length(layout$sheet)), " ", few(layout$sheet), ")")
  sheets <- if (is.null(layout$sheet)) "" else sheets
  fertilis_inform("read", c(
    v = "Read {.file {layout$file}}{sheets}: {lines[[1]]}",
    i = if (nzchar(lines[[2]])) "{lines[[2]]}"
  ))
}

describe_units <- function(stack) {
  who <- if ("asfr" %in% names(stack$values)) c(" women", "woman") else c("", "person")
  per <- setdiff(stack$per, 1)
  if (length(per) > 0L) {
    paste0("; values per ", in_a_list(with_commas(per)), who[[1]], ", converted to per ", who[[2]])
  } else if (length(stack$scale) > 0L) {
    unit <- sub(
      "units of 1,000$", "thousands", paste("units of", in_a_list(with_commas(stack$scale)))
    )
    paste0("; values in ", unit, ", converted to persons (`scale` overrides)")
  } else if (names(stack$values)[[1]] %in% c("population", migration_counts)) {
    "; values as given (`scale = 1000` if they are thousands)"
  }
}

refuse <- function(layout, ..., envir = parent.frame()) {
  abort_file(c(layout$file, layout$sheet), ..., envir = envir)
}
