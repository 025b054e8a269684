# The reader has two halves that meet in a layout. The files layout-* guess one from the cells of a
# file. The files read-* apply it, in the order below, and guess nothing. Both halves learn what a
# label or a number means from the files label-*.

read_file <- function(file, what, arguments) {
  stated <- stated_layout(file, what, arguments)
  with_source(file, stated[names(stated) %in% source_arguments], function(source) {
    sheets <- choose_sheets(source, stated)
    parts <- lapply(sheets, function(sheet) {
      found <- guess_sheet(source, sheet, sheets, stated)
      found$stack <- with_layout_in_errors(found$layout, stated, {
        stack_values(cut_table(found$cells, found$layout), found$layout)
      })
      found[c("layout", "stack")]
    })
    layout <- parts[[1]]$layout
    layout$sheet <- source$sheets[sheets]
    with_layout_in_errors(layout, stated, {
      stack <- bind_stacks(lapply(parts, `[[`, "stack"), layout)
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
  reached <- if (any(stack$stated$reached)) "age_reached" else "age"
  keys <- names(stack$keys)
  result <- switch(layout$what,
    asfr = finish_asfr(stack, layout),
    population = {
      blocks <- population_blocks(stack_table(stack), keys, arg = "file")
      from_blocks(blocks$keys, blocks, "population")
    },
    mortality = mortality_table(
      mortality_blocks(stack_table(without_spare_ex(stack), reached), keys, arg = "file"),
      arg = "file"
    ),
    migration = migration_table(
      given_migration(stack_table(stack, reached[has_ages_placed(layout)]), keys, "file")
    )
  )
  warn_bad_cells(stack, layout)
  report_reading(result, stack, layout)
  result
}

# The stack as the long table that the doors take. `age` names the column of ages, if any.
stack_table <- function(stack, age = "age") {
  sizes <- tabulate(stack$schedule, nrow(stack$keys))
  columns <- lapply(stack$keys, rep.int, sizes)
  columns[age] <- list(drop_unused(relabel(stack$age, age_text(stack$ages))))
  frame_of(c(columns, stack$values), length(stack$age))
}

# Some schedules may be by completed age and others by age reached.
finish_asfr <- function(stack, layout) {
  if (identical(names(stack$values), "mx") && !"order" %in% names(stack$keys)) {
    refuse(layout, "columns", "has conditional rates but no birth order.",
           i = "Name it with {.arg order}.")
  }
  reached <- stack$stated$reached
  parts <- lapply(unique(reached[tabulate(stack$schedule, length(reached)) > 0L]), function(kind) {
    table <- stack_table(keep_schedules(stack, reached == kind), if (kind) "age_reached" else "age")
    blocks <- asfr_blocks(
      table, names(stack$keys), if (length(stack$per) > 0L) 1, "file",
      conditional = TRUE, as_stated = TRUE
    )
    from_blocks(blocks$keys, blocks, "asfr")
  })
  if (length(parts) == 1L) {
    return(parts[[1]])
  }
  rates <- vctrs::vec_rbind(!!!parts)
  vctrs::vec_slice(rates, order(vctrs::vec_match(plain_table(rates)[names(stack$keys)], stack$keys)))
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
    stack <- noted(stack, titled, "Took the ", name, ", ", layout$title[[name]], ", from the title.")
  }
  by <- c(keys, intersect(c("age", "age_reached"), names(result)))
  lines <- c(
    paste0(
      and_list(measures), if (length(by) > 0L) " by ", and_list(by), ", from ", layout$range,
      describe_units(stack), "."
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
    paste0("; values per ", and_list(with_commas(per)), who[[1]], ", converted to per ", who[[2]])
  } else if (length(stack$scale) > 0L) {
    unit <- sub("units of 1,000$", "thousands", paste("units of", and_list(with_commas(stack$scale))))
    paste0("; values in ", unit, ", converted to persons (`scale` overrides)")
  } else if (names(stack$values)[[1]] %in% c("population", migration_counts)) {
    "; values as given (`scale = 1000` if they are thousands)"
  }
}

refuse <- function(layout, ..., envir = parent.frame()) {
  abort_file(c(layout$file, layout$sheet), ..., envir = envir)
}
