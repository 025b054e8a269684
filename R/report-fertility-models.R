# The sections of a fertility report that rest on a model. `facts` is from fertility_facts().

family_section <- function(report, facts) {
  if (!has_all_births(facts) || !any(facts$latest$tfr > 0)) {
    return(NULL)
  }
  add_method(
    report, "Childlessness and family size come from the non-reproductive life table of Sivamurthy",
    "and Sivamurthy (2009). It follows women through the age-specific rates, giving each the same",
    "chance of a birth however many children she has. Real women differ, so the table serves to",
    "compare sets of rates, and does not describe or forecast a real generation."
  )
  family <- plain_table(run_code(report, "family <- nrlt_summary(rates)"))
  family <- family[match_shared(facts$measures[facts$keys], family[facts$keys]), ]
  now <- family[!duplicated(facts$measures$.name, fromLast = TRUE), ]
  shares <- range(now$upwnr[facts$latest$tfr > 0], na.rm = TRUE)
  childless <- unique(ifelse(shares < 0.005, percent(shares, 1L), percent(shares)))
  words <- words_for(family, c("upwnr", "afb", "alb", "mean_cbi"))
  report_section(
    report, "What the rates imply for childlessness",
    paragraph(
      sentence(
        "If women lived through the ", if (!is.null(facts$time)) "latest ", "rates, and their ",
        "chance of a birth did not depend on the children they already had, ",
        if (length(childless) > 1L) "between ", in_a_list(childless), " would never become mothers"
      ),
      if (!has_places(facts) && !is.na(now$afb)) {
        sentence(
          "The others would have their first child at ", decimal(now$afb, 1L),
          " and their last at ", decimal(now$alb, 1L), " years of age, on average"
        )
      },
      "These are results of a model, and not counts of childless women."
    ),
    report_chart(
      report, paste0("Women still childless at each age, in the model", latest_label(facts)),
      sprintf(
        "plot(nrlt(%s)[%s], ylab = \"Per cent of women\") + ggplot2::expand_limits(y = 0)",
        latest_of(report, facts, "rates"),
        as_code(c(facts$keys, "age", "childless"))
      )
    ),
    report_table(
      report, "Childlessness and the timing of births, in the model", family, facts$keys, words,
      shown_rows(facts)
    )
  )
}

# The models whose few parameters can be read. Gamma and beta curves often fit as closely, but with
# parameters that mean little.
readable_models <- c(
  "coale_trussell", "gompertz", "hadwiger", "peristera_kostaki", "quadratic_spline"
)

model_section <- function(report, facts) {
  if (min(table(series_labels(facts$rates, facts$keys))) < 6L || !any(facts$latest$tfr > 0)) {
    return(NULL)
  }
  run_code(report, paste("latest <-", latest_of(report, facts, "rates")))
  code <- sprintf("fits <- compare_models(latest, %s)", as_code(readable_models))
  fits <- run_code(report, code, noted = TRUE)
  of_model <- function(values, sum_up) {
    as.vector(tapply(values, fits$model, sum_up)[readable_models])
  }
  models <- data.frame(
    model = unname(model_names[readable_models]), name = readable_models,
    error = of_model(fits$error, function(errors) stats::median(errors, na.rm = TRUE)),
    sound = of_model(fits$converged & !fits$on_bound, mean)
  )
  models <- models[order(models$sound < 0.9 * max(models$sound), models$error), ]
  best <- models[1L, ]
  fitted <- sprintf("fit <- fit_schedule(latest, \"%s\")", best$name)
  run_code(report, fitted, noted = TRUE)
  note_poor_fits(report, facts, plain_table(fits)[fits$model == best$name, ])
  add_method(
    report, "The models are fitted by least squares. A model's error is the area between its curve",
    "and the observed rates, as a share of total fertility. A model is passed over if its",
    "parameters often run to the limits of their range, where they cannot be interpreted."
  )
  words <- list(error = worded(if (has_places(facts)) "Median error (%)" else "Error (%)", 100))
  report_section(
    report, "A model of the age pattern",
    paragraph(
      "A model sums up the rates at all ages in a smooth curve with two or three parameters.",
      sentence(
        "Of the five that were tried, the ", sub("^(Rel|Qua)", "\\L\\1", best$model, perl = TRUE),
        " model serves best, with ", if (has_places(facts)) "a median" else "an", " error of ",
        percent(best$error, 1L), " of total fertility"
      )
    ),
    report_chart(
      report, paste0(best$model, " model", latest_label(facts)),
      "plot(fit, observed = latest)", panels_height(nrow(facts$latest)),
      noted = TRUE
    ),
    report_table(report, "How closely each model fits", models, "model", words)
  )
}

note_poor_fits <- function(report, facts, fits) {
  poor <- !(fits$converged & !fits$on_bound) %in% TRUE
  if (any(poor)) {
    add_data_note(
      report, "The model could not be fitted, or its parameters cannot be interpreted",
      if (has_places(facts)) paste(", for:", list_schedules(fits[poor, ], facts$places, 10L)), "."
    )
  }
}
