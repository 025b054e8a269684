# What an age label means where only the labels beside it can show that.

# Styles that one label cannot show, and three or more do: "5-" begins a group, "9-5" and "+80" are
# written from right to left, and "2. 15-19" is the second of a list.
in_usual_style <- function(labels) {
  several <- function(at) length(unique(labels[at])) > 2L
  begun <- matches(labels, "^[0-9]+ ?[-~\u2013\u301c\uff5e]$")
  if (several(begun)) {
    labels[begun] <- sub("\\D+", "", labels[begun])
  }
  range <- "^([0-9]{1,3}) ?[-\u2013] ?([0-9]{1,2})$"
  ranges <- which(matches(labels, range))
  end <- function(group) as.double(sub(range, group, labels[ranges], perl = TRUE))
  if (several(ranges) && all(end("\\1") > end("\\2"))) {
    labels[ranges] <- sub(range, "\\2-\\1", labels[ranges], perl = TRUE)
  }
  if (several(ranges)) {
    labels <- sub("^\\+ ?([0-9]{2,3})$", "\\1+", labels)
  }
  listed <- matches(labels, "^(?:[0-9]{1,2}|[A-Za-z])[.)] ?\\S") & !is_bare_number(labels)
  if (several(listed) && all(listed | !matches(labels, "[0-9]"))) {
    labels[listed] <- sub("^\\w+. ?", "", labels[listed])
  }
  labels
}

# A label with words that we do not know is an age if its numbers fit just where one is lacking.
fit_among_ages <- function(ages, labels) {
  known <- ages[ages$kind == "age", ]
  at <- which(ages$kind == "bad" & matches(labels, "\\p{L}{3}|(?![ -~])\\p{L}|^-[0-9]+$"))
  if (length(at) > 0L) {
    at <- at[!has_word(labels[at], "within_year")]
  }
  if (nrow(known) < 3L || !length(at) %in% 1:4) {
    return(ages)
  }
  broad <- outer(known$lower, known$lower, `<`) & outer(group_ends(known), known$lower, `>`)
  known <- known[rowSums(broad) == 0L, ]
  ends <- group_ends(known)
  for (i in at) {
    numbers <- unique(as.double(matches_in(labels[[i]], "[0-9]+")))
    tries <- switch(length(numbers),
      list(c(numbers, Inf), c(-Inf, numbers), c(-Inf, numbers + 1), numbers + 0:1),
      list(numbers + 0:1)
    )
    fit <- Find(function(x) {
      x[[2]] > max(x[[1]], 0) && (x[[1]] %in% ends || x[[2]] %in% known$lower) &&
        !any(x[[1]] < ends & x[[2]] > known$lower)
    }, tries)
    if (!is.null(fit)) {
      ages[i, ] <- list(fit[[1]], fit[[2]], "age")
    }
  }
  ages
}

# Ages that were saved as 15.00 or 1.5e1, midpoints such as 17.5, and "10-14" as the serial number
# of the date that a spreadsheet took it for.
plain_age_numbers <- function(labels) {
  number <- suppressWarnings(as.double(sub(",", ".", labels, fixed = TRUE)))
  at <- which(is_bare_number(labels) & !is.na(number))
  round <- at[number[at] %% 1 == 0 & number[at] >= 0 & !is_ambiguous_number(labels[at])]
  labels[round] <- sprintf("%.0f", number[round])
  if (length(at) > 2L && isTRUE(all(number[at] %% 1 == 0.5))) {
    half <- if (all(number[at] %% 5 == 2.5)) 2.5 else if (all(diff(sort(number[at])) == 1)) 0.5
    labels[at[!is.null(half)]] <- sprintf("%.0f-%.0f", number[at] - half, number[at] + half - 1)
  }
  serial <- grep("^[34][0-9]{4}$", labels)
  if (length(serial) > 0L) {
    dates <- serial_date(number[serial])
    labels[serial] <- ifelse(is_age_label(dates), dates, labels[serial])
  }
  labels
}

# Bounds that only the neighbours settle.
mend_bounds <- function(ages, labels) {
  # In 15-20, 20-25 the second number is where the next group begins.
  ranges <- which(is.finite(ages$lower) & is.finite(ages$upper) & ages$upper - ages$lower > 1)
  starts <- ages$lower[c(ranges, which(ages$upper == Inf))]
  shared <- (ages$upper[ranges] - 1) %in% starts
  if (sum(shared) > 1L && mean(shared) > 0.6 && mean(ages$upper[ranges] %in% starts) < 0.9 ||
        length(ranges) > 2L && mean(shared) > 0.9) {
    ages$upper[ranges] <- ages$upper[ranges] - 1
  }
  # "20 and under" before 20-24 ends at 20.
  below <- which(
    ages$lower == -Inf & (ages$upper - 1) %in% starts[starts > 0] & !ages$upper %in% ages$lower
  )
  ages$upper[below] <- ages$upper[below] - 1
  # "15-" after the younger groups is open above.
  oldest <- max(ages$lower, -Inf, na.rm = TRUE)
  trailing <- which(ages$lower == -Inf & endsWith(labels, "-") & ages$upper > oldest & oldest > 0)
  ages[trailing, c("lower", "upper")] <- list(ages$upper[trailing] - 1, rep(Inf, length(trailing)))
  # "Over 85" follows 80-84 as often as it follows 85.
  over <- which(ages$upper == Inf & matches(labels, "(?i)^(>[^=]|over|above|m\\S+ (than|de))"))
  end <- max(0, Filter(is.finite, group_ends(ages)))
  ages$lower[over[abs(ages$lower[over] - end) == 1]] <- end
  ages
}
