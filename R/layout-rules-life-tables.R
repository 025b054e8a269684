# The rules that use how the columns of a life table follow from one another.

rule_survivors <- rule(
  "a life table with unknown names is known by its survivors",
  "kor,esely,elok\n 0,0.1,1000\n 1,0.2,900\n 2,0.5,720\n 3,0.5,360\n 4+,1,180", what = "mortality",
  function(layout, table) {
    at <- open_columns(layout, table$numeric & is.na(layout$columns$hint))
    unplaced <- length(role_at(layout, "age")) > 0L & length(value_columns(layout)) == 0L
    if (!all(layout$what == "mortality", length(at) > 1L, unplaced)) {
      return(layout)
    }
    said <- describe_header(table$spans[, at, drop = FALSE], "none", FALSE)$measure
    if (any(said %in% c("mx", "qx", "lx", "Lx", "rate", "exposure", "population"))) {
      return(layout)
    }
    text <- cell_matrix(table$cells[at], utils::head(which(rep_len(table$valued, 99L)), 10L))
    roles <- life_table_roles(stats::na.omit(replace(text, !nzchar(text), NA)), layout)
    if (is.null(roles)) {
      return(layout)
    }
    found <- in_a_list(paste(table$id[at], "is", roles)[roles != "skip"])
    noted(with_role(layout, at, roles), TRUE, "Knew the columns by their numbers: ", found, ".")
  }
)

rule_chances <- rule(
  "unnamed values that begin or end at the radix are survivors or chances of dying",
  "age,2020\n 0,0.1\n 1,0.2\n 2,0.5\n 3,0.5\n 4+,1", what = "mortality",
  function(layout, table) {
    unnamed <- layout$what == "mortality" && !names_measure(layout)
    stack <- if (unnamed) try_layout(replace(layout, "per", 1), first_rows_of(table))
    schedules <- if (!is.null(stack)) utils::head(split(stack$values[[1]], stack$schedule), 9L)
    ends <- vapply(schedules, function(x) x[[length(x)]], numeric(1))
    if (length(ends) > 0L && all(vapply(schedules, are_survivors, logical(1)))) {
      layout$title$values <- "lx"
    } else if (only_value(ends) %in% c(1, 1000) && largest(unlist(schedules)) == max(ends)) {
      layout$title[c("values", "per")] <- list("qx", ends[[1]])
      layout$columns$per <- NA_real_
    }
    noted(layout, unnamed && names_measure(layout),
          "Knew the values by their numbers as ", layout$title$values, " (`measure` overrides).")
  }
)

rule_radix <- rule(
  "a unit that would make the rates far too small is the radix",
  "Life table per 100,000\n age,qx,lx\n 0,0.1,100000\n 1,0.2,90000\n 2+,1,72000",
  what = "mortality",
  function(layout, table) {
    if (layout$what != "mortality" || !is.null(layout$per) ||
          length(stated_units(layout)) == 0L) {
      return(layout)
    }
    values <- try_layout(c(layout, per = 1), table)$values
    small <- intersect(c("mx", "qx"), names(Filter(function(x) largest(x) <= 1, values)))
    small <- setdiff(small, if (!all(is.na(layout$columns$per))) "mx")
    layout$unitless <- if (length(small) > 0L) small
    layout
  }
)

rule_life_table <- rule(
  "the columns of a life table must agree with one another",
  "age,Lx,Qx\n 0,1000,0.1\n 1,900,0.2\n 2,720,0.5\n 3,360,0.5\n 4+,180,1", what = "mortality",
  function(layout, table) {
    named <- c(layout$columns$role, layout$row_measures)
    if (layout$what == "mortality" && any(c("lx", "Lx") %in% named) &&
          any(c("qx", "mx") %in% named)) {
      layout <- compare_life_table(layout, try_layout(layout, first_rows_of(table)))
    }
    layout
  }
)

are_survivors <- function(x) {
  isTRUE(length(x) > 3L && x[[1]] %in% 10^c(0, 2:7) && all(diff(x) <= 0) && x[[2]] < x[[1]])
}

# Survivors fall by exactly the chance of dying. NULL unless the first rows, as `text`, have such a
# pair of columns for each column of survivors.
life_table_roles <- function(text, layout) {
  layout$decimal <- layout$decimal %||% if (any(matches(text, "^0,"))) ","
  columns <- lapply(asplit(text, 2L), parse_numbers, layout)
  lx <- which(vapply(columns, are_survivors, logical(1)))
  qx <- vapply(columns[lx], function(alive) {
    fall <- sum(-diff(alive) / utils::head(alive, -1L))
    gaps <- vapply(columns, function(x) {
      min(abs(log(abs(sum(utils::head(x, -1L)) / fall / c(1, 100, 1000)))))
    }, numeric(1))
    if (any(gaps < 0.01, na.rm = TRUE)) which.min(gaps) else NA_integer_
  }, integer(1))
  if (length(lx) == 0L || anyNA(qx) || anyDuplicated(qx) > 0L) {
    return(NULL)
  }
  ex <- which(vapply(columns, function(x) isTRUE(all(x > 10 & x < 95) && any(x %% 1 > 0)), NA))
  roles <- replace(rep("skip", length(columns)), ex[length(ex) == length(lx)], "ex")
  replace(replace(roles, qx, "qx"), lx, "lx")
}

# Survivors fall by exactly the chance of dying. Person-years and death rates only nearly do. That
# shows the unit of the chances, and whether "Lx" is survivors or a "death rate" a chance.
compare_life_table <- function(layout, stack) {
  values <- stack$values
  alive <- values[["lx"]] %||% values[["Lx"]] %||% NA_real_
  fall <- 1 - c(alive[-1L], NA) / alive
  at <- which(c(diff(stack$schedule) == 0L, FALSE) & fall > 0.02 & alive > largest(alive) / 100)
  ratio <- (values[["qx"]] %||% values[["mx"]])[at] / fall[at]
  per <- c(1, 100, 1000, 1e5)[abs(log10(stats::median(c(ratio, NA), TRUE)) - c(0, 2, 3, 5)) < 0.1]
  if (isTRUE(per > 1) && length(stack$per) == 0L) {
    layout$title$per <- per
    layout$unitless <- if (largest(values[["mx"]] %||% Inf) <= 1) "mx"
  }
  wrong <- c(Lx = "lx", mx = "qx")[!c("lx", "qx") %in% names(values)]
  exact <- isTRUE(stats::median(abs(ratio / per[1L] - 1) / fall[at], TRUE) < 0.05)
  if (length(wrong) != 1L || !exact ||
        names(wrong) %in% layout$columns$role[layout$columns$given]) {
    return(layout)
  }
  layout$columns$role[layout$columns$role == names(wrong)] <- wrong
  layout$row_measures[layout$row_measures == names(wrong)] <- wrong
  noted(layout, TRUE, "Read ", names(wrong), " as ", wrong, ", as the other columns show it to be.")
}
