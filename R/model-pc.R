# The principal components model, as fit_schedule() and model_schedule() see it.

pc_model <- function() {
  schedule_model(
    parameters = list("a1", names(pc_tolerances)),
    optional = c(score_names(oldest_age)[-1L], "p1", "p3"),
    methods = c("partial_sums", "least_squares"),
    fit = fit_pc,
    generate = generate_pc,
    reasons = list(
      infeasible = "cannot be fitted, for want of births (with a log basis, in each of the three
                    spans of age) or of age groups, so {?its/their} results are NA"
    )
  )
}

# How far a table's measures may be from those of its scores, as they are after rounding.
pc_tolerances <- c(tfr = 0.01, p1 = 0.005, p3 = 0.005)

score_names <- function(components) {
  paste0("a", seq_len(components))
}

fit_pc <- function(blocks, method, basis = NULL, negative = "adjust") {
  basis <- basis_input(basis)
  adjust <- adjusts_negative(negative)
  if (method == "partial_sums") {
    check_partial_sums(basis)
  }
  result <- cpp_fit_pc(blocks, basis, method == "least_squares", thread_count())
  scores <- row_blocks(blocks$keys, result$columns)
  result$columns <- c(result$columns, pc_measures(scores, basis))
  result$status[result$status == 0L & is.na(result$columns$tfr)] <- status_codes[["infeasible"]]
  result$fitted <- c(blocks["keys"], cpp_pc_rates(scores, basis, adjust, thread_count()))
  if (adjust && !all(blocks$columns$age %in% basis$age)) {
    result$fitted <- blocks_of_width(result$fitted, 1)
  }
  result
}

# The `tfr`, `p1` and `p3` of the schedules that have these scores.
pc_measures <- function(scores, basis) {
  rates <- cpp_pc_rates(scores, basis, TRUE, thread_count())
  cpp_schedule_summary(rates, thread_count())$columns[names(pc_tolerances)]
}

generate_pc <- function(blocks, basis = NULL, negative = "adjust") {
  rates <- if (all(is.na(blocks$columns[["a1"]])) && has_shares(blocks)) {
    rates_from_shares
  } else {
    rates_from_scores
  }
  result <- rates(blocks, basis_input(basis), adjusts_negative(negative))
  adjusted <- result$status == status_codes[["adjusted"]]
  if (any(adjusted)) {
    share <- if (length(adjusted) > 1L) paste(" in", sum(adjusted), "of", length(adjusted))
    fertilis_inform("adjusted", c(
      i = paste0("The model gave negative rates", share, if (!is.null(share)) " schedules", "."),
      " " = "They were adjusted to zero, and the others scaled to keep the TFR.",
      " " = "{.code negative = \"keep\"} gives the raw rates."
    ))
  }
  result$status[adjusted] <- status_codes[["ok"]]
  result
}

has_shares <- function(blocks) {
  all(names(pc_tolerances) %in% names(blocks$columns))
}

rates_from_scores <- function(blocks, basis, adjust) {
  check_score_columns(blocks, basis)
  result <- cpp_pc_rates(blocks, basis, adjust, thread_count())
  own <- pc_measures(blocks, basis)
  wanted <- Map(function(name, values) {
    given <- blocks$columns[[name]] %||% values
    ifelse(is.na(given), values, given)
  }, names(own), own)
  apart <- Map(function(a, b, most) abs(a - b) > most, wanted, own, pc_tolerances)
  # Rows without scores may stand among rows with them.
  redo <- !Reduce(`|`, apart) %in% FALSE & stats::complete.cases(wanted)
  disagree <- redo & result$status != status_codes[["missing"]]
  check_parameter_rows(
    blocks, result$status == status_codes[["infeasible"]] & !redo,
    "scores that give a finite TFR above 0"
  )
  scale <- wanted$tfr / own$tfr
  scale[!is.finite(scale)] <- 1
  result$columns$asfr <- result$columns$asfr * rep(scale, each = length(basis$age))
  if (any(redo)) {
    rows <- row_blocks(vctrs::vec_slice(blocks$keys, redo), lapply(wanted, `[`, redo))
    again <- rates_from_shares(rows, basis, adjust)
    result$columns$asfr[rep(redo, each = length(basis$age))] <- again$columns$asfr
    result$status[redo] <- again$status
  }
  if (any(disagree)) {
    fertilis_warn("scores", c(
      "The scores do not give the table's {.field tfr}, {.field p1} and
       {.field p3}{for_keys(blocks$keys, which(disagree))}, so these were followed instead.",
      i = "If the scores came from a {.arg basis} of your own, give it here too. If you changed the
           measures, remove the scores."
    ))
  }
  result
}

check_score_columns <- function(blocks, basis) {
  needed <- score_names(basis$components)
  given <- grep("^a[0-9]+$", names(blocks$columns), value = TRUE)
  spare <- Filter(function(name) !all(is.na(blocks$columns[[name]])), setdiff(given, needed))
  if (!all(needed %in% given) || length(spare) > 0L) {
    fertilis_abort("columns", c(
      "{.arg x} has the scores {.field {given}}, but the basis needs {.field {needed}}.",
      i = "Give the {.arg basis} that the scores came from, and a score for each of its components."
    ))
  }
}
