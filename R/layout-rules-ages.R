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
    labels <- layout$meanings$label
    unknown <- layout$meanings$role == "age" & is.na(layout$meanings$age)
    if (!any(unknown)) {
      return(layout)
    }
    # An age that is rarer than the others may be mistyped somewhere.
    cells <- as_cells(table$cells[[role_at(layout, "age")]])[table$valued]
    counts <- c(base::table(meanings_of(levels(cells), "age", layout)$age[cells]))
    counts <- counts[!names(counts) %in% age_kinds]
    ages <- ages_from_text(names(counts)[counts >= commonest(counts)])
    spare <- unknown & covers(ages, if (layout$what == "asfr") c(15, 50) else c(0, 100))
    # Past a closed end, a garbled label or a higher number may be one more age.
    open <- Inf %in% ages$upper && any(ages$lower <= 0)
    lower <- as_number(sub("^\\D*([0-9]+).*", "\\1", labels)) < max(ages$lower, 0)
    other <- if (open) nzchar(labels) else lower %in% TRUE & matches(labels, "(\\p{L}.*){3}")
    layout$meanings$age[spare & other] <- "skip"
    # Open data leave the age of a total empty.
    blank <- which(cells == "")
    totalled <- length(blank) %in% commonest(counts) && (open || blank[[1]] == 1L)
    layout$meanings$age[spare & !nzchar(labels) & totalled & layout$what != "asfr"] <- "total"
    layout
  }
)

# Whether the groups leave no gap between the ages `ends`. A bare age may stand for five years.
covers <- function(ages, ends) {
  ages <- ages[order(ages$lower), ]
  step <- if (sum(diff(ages$lower) %in% 1) > 1L) 1 else 5
  reach <- cummax(first_given(ages$upper, ages$lower + step))
  all(c(ages$lower, ends[[2]]) <= c(ends[[1]], reach))
}
