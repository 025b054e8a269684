# The years that a table gives, which interpolate_years() draws its lines between. An anchor is one
# population in one of those years.

# The `rows` of the table in order of population, year and age. Each anchor has its `start` and
# `size` among those, its `population` and its `year`.
anchor_years <- function(table, keys) {
  population <- as.vector(vctrs::vec_group_id(table[keys]))
  ages <- table[intersect(names(table), age_columns)]
  age <- as.vector(vctrs::vec_group_id(ages))
  lower <- ages[["age"]] %||% ages[["age_reached"]] %||% age
  lower <- if (is.numeric(lower)) lower else label_age_bounds(lower)$lower
  rows <- order(population, table$year, lower, age)
  sorted <- vctrs::data_frame(population = population[rows], year = table$year[rows])
  start <- cpp_run_starts(sorted, nrow(sorted))
  size <- diff(c(start, nrow(sorted) + 1L))
  anchors <- c(list(rows = rows, start = start, size = size), vctrs::vec_slice(sorted, start))
  check_anchor_ages(anchors, age[rows], table[c(keys, "year")], ages)
  anchors
}

# `age` numbers the age groups, in the order of `anchors$rows`.
check_anchor_ages <- function(anchors, age, keys, ages) {
  repeated <- setdiff(which(diff(age) == 0L) + 1L, anchors$start)
  if (length(repeated) > 0L) {
    place <- for_keys(vctrs::vec_cbind(keys, ages), anchors$rows[[repeated[[1]]]])
    fertilis_abort("duplicate", c(
      "{.arg x} has more than one row{place}.",
      i = "Remove the repeated rows, or name what tells them apart in {.arg by}."
    ))
  }
  first <- match(anchors$population, anchors$population)
  unlike <- which(anchors$size != anchors$size[first])
  if (length(unlike) == 0L) {
    unlike <- findInterval(
      which(age != age[sequence(anchors$size, anchors$start[first])]), anchors$start
    )
  }
  if (length(unlike) > 0L) {
    anchor <- unlike[[1]]
    fertilis_abort("ages", c(
      "The ages of {.arg x}{for_keys(keys, anchors$rows[[anchors$start[[anchor]]]])} are not those
       of {anchors$year[[first[[anchor]]]]}.",
      i = "Give every year the same age groups. {.fn group_ages} combines ages."
    ))
  }
}

# For each population and each of `years`: the `year`, the anchors `before` and `after` it, and the
# `share` of the way from one to the other. Where it is `held`, it has an anchor on one side only.
# Anchors that are `alone` are held too: they are their population's only one, though there are
# other years.
anchors_around <- function(anchors, years) {
  first <- which(!duplicated(anchors$population))
  last <- c(first[-1L] - 1L, length(anchors$year))
  population <- rep(seq_along(first), each = length(years))
  year <- rep(years, length(first))

  all_years <- sort(unique(c(years, anchors$year)))
  place <- function(population, year) {
    as.double(population) * length(all_years) + match(year, all_years)
  }
  before <- findInterval(place(population, year), place(anchors$population, anchors$year))
  before <- pmax(before, first[population])
  after <- pmin(before + (year > anchors$year[before]), last[population])
  since <- year - anchors$year[before]
  share <- ifelse(after > before, since / (anchors$year[after] - anchors$year[before]), 0)
  held <- which(after == before & since != 0)
  alone <- if (max(anchors$year) > min(anchors$year)) first[first == last]
  list(
    year = year, before = before, after = after, share = share, since = since,
    held = held[!before[held] %in% alone], alone = intersect(before[held], alone)
  )
}

# `keys` has a row for each anchor. A rate may well hold, but a population does not stand still.
signal_held_years <- function(around, keys, measures) {
  if (length(around$alone) > 0L) {
    fertilis_warn("held", c(
      "{.arg x} has only one year{for_keys(keys, around$alone)}, so its values hold in all years.",
      i = "A line needs two. Give every scenario and population its starting year, or leave a column
           that only describes the years out of {.arg by}."
    ))
  }
  for (held in split(around$held, around$since[around$held] > 0)) {
    since <- around$since[[held[[1]]]]
    year <- around$year[[held[[1]]]] - since
    anchors <- unique(around$before[held])
    report <- if ("population" %in% measures) fertilis_warn else fertilis_inform
    report("held", c(
      i = "{.arg x} {if (since > 0) 'ends' else 'starts'} in {year}{for_keys(keys, anchors[[1]])},
           so the values of that year hold in the {if (since > 0) 'later' else 'earlier'} years.",
      i = if (length(anchors) > 1L) "Values are held in this way in {length(anchors)} series."
    ))
  }
}
