# The rules that settle what an age label means by the other ages of the table.

rule_midpoints <- rule(
  "ages 12, 17, 22 are the middles of five-year groups",
  "year,f17,f22,f27,f32,f37,f42,f47\n 2020,21,68,112,97,46,11,1", what = "asfr",
  function(layout, table) {
    ages <- setdiff(c(layout$meanings$age, layout$columns$age), c(NA, age_kinds))
    middles <- sort(as_number(ages), na.last = TRUE)
    if (length(ages) < 3L || !isTRUE(all(middles %% 5 == 2, diff(middles) == 5)) ||
          length(role_at(layout, "width", "age_end")) > 0L || any(ages %in% layout$labels)) {
      return(layout)
    }
    groups <- sprintf("%.0f-%.0f", middles - 2, middles + 2)
    layout <- with_ages_renamed(layout, sprintf("%.0f", middles), groups)
    noted(
      layout, TRUE, "Read the ages as midpoints: ", ages[[1]], " is ",
      groups[match(ages[[1]], sprintf("%.0f", middles))], "."
    )
  }
)

rule_exact_ages <- rule(
  "survivors at 0, 1, 5 and 10 years begin the groups of an abridged life table",
  "age,lx\n 0 years,1000\n 1 year,900\n 5 years,850\n 10 years,840\n 15 years,830",
  what = "mortality",
  function(layout, table) {
    text <- setdiff(layout$meanings$age, c(NA, age_kinds))
    ages <- ages_from_text(text)
    single <- which(ages$upper - ages$lower == 1)
    abridged <- length(single) > 3L && all(ages$lower[single] %in% c(1, seq(0, oldest_age, 5)))
    if (abridged && "lx" %in% layout$columns$role && !any(is.finite(ages$upper[-single]))) {
      layout <- with_ages_renamed(layout, text[single], sprintf("%.0f", ages$lower[single]))
    }
    layout
  }
)

rule_spare_labels <- rule(
  "where no age is lacking, an unknown label is something else",
  "age,people\n 0-14,90\n 15-64,300\n 65+,110\n 63(61)+,140",
  function(layout, table) {
    meanings <- layout$meanings
    unknown <- meanings$role == "age" & is.na(meanings$age) & matches(meanings$label, "[0-9]")
    if (!any(unknown)) {
      return(layout)
    }
    # An age that is rarer than the others may be mistyped somewhere.
    cells <- as_cells(table$cells[[role_at(layout, "age")]])
    counts <- c(base::table(meanings_of(levels(cells), "age", layout)$age[cells]))
    counts <- counts[!names(counts) %in% age_kinds]
    span <- covered_span(ages_from_text(names(counts)[counts >= commonest(counts)]))
    whole <- if (layout$what == "asfr") c(15, 50) else c(0, 100)
    closed <- span[[1]] > 0 || span[[2]] < Inf
    spare <- unknown & (!closed | matches(meanings$label, "(\\p{L}.*){3}"))
    layout$meanings$age[spare & span[[1]] <= whole[[1]] & span[[2]] >= whole[[2]]] <- "skip"
    layout
  }
)

# The ages that the groups cover without a gap, from the youngest on.
covered_span <- function(ages) {
  ages <- ages[order(ages$lower), ]
  ends <- cummax(group_ends(ages))
  c(min(ages$lower, Inf), min(ends[which(ends < c(ages$lower[-1L], NA))], max(ends, -Inf)))
}
