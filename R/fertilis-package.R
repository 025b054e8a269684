#' fertilis: fertility analysis and population projection
#'
#' Measures fertility from rates, counts, surveys and censuses, fits models to it, and projects or
#' forecasts the population. The functions take and return data frames in long form, for one
#' population or for thousands at once. If you are new here, start with `vignette("fertilis")`.
#'
#' @section Functions by task:
#' **Get data in**
#'
#' | Task | Functions |
#' |---|---|
#' | Read a file | [read_asfr()], [read_population()], [read_mortality()], [read_migration()] |
#' | See how a file is read | [file_layout()] |
#' | Check a data frame | [as_asfr()], [as_population()], [as_mortality()], [as_migration()] |
#' | Find data | [fertilis_data()], [wpp()] |
#' | Change the ages or years | [graduate_asfr()], [group_ages()], [interpolate_years()] |
#'
#' **Measure fertility**
#'
#' | Task | Functions |
#' |---|---|
#' | Level and timing | [schedule_summary()] |
#' | From counts of births | [birth_summary()], [decompose_births()] |
#' | In small areas | [smooth_asfr()] |
#' | From a survey | [survey_asfr()], [survey_summary()] |
#' | From a census | [brass_pf()], [gompertz_pf()], [reverse_survival()] |
#' | Childlessness and first births | [nrlt()], [nrlt_summary()] |
#' | Parity, from rates by age | [parity_table()], [parity_progression()] |
#' | Parity, from rates by order | [fertility_table()], [fertility_table_summary()] |
#' | Postponement and cohorts | [tempo_adjust()], [cohort_asfr()] |
#'
#' **Model fertility**
#'
#' | Task | Functions |
#' |---|---|
#' | Fit a model | [fit_schedule()], [model_schedule()], [compare_models()] |
#' | Use a fit | [coef(), fitted(), predict(), residuals()][fit_methods] |
#' | Coale-Trussell schedules | [coale_trussell()], [coale_trussell_tables()] |
#' | Coale-Trussell from little data | [coale_trussell_moments()], [coale_trussell_parities()] |
#' | Marriage | [coale_mcneil()], [coale_mcneil_parameters()] |
#' | Marital fertility | [marital_fertility()], [fit_marital_fertility()] |
#' | Principal components | [asfr_pca()], [pc_schedule()] |
#'
#' **Project and forecast**
#'
#' | Task | Functions |
#' |---|---|
#' | Life tables | [life_table()], [extend_mortality()] |
#' | Death rates from life expectancy | [mortality_at_e0()], [model_mortality()] |
#' | Project a population | [project_population()], [project_cohort_change()] |
#' | Set a target for fertility | [target_tfr()], [target_nrr()], [target_growth()] |
#' | Size, ageing and dependency | [population_summary()] |
#' | Forecast rates | [forecast_asfr()], [forecast_mortality()], [forecast_migration()] |
#' | Forecast a population | [forecast_population()], [draw_quantiles()] |
#' | The long run | [stable_summary()], [stable_population()], [momentum()] |
#' | Matrices and waves | [leslie_matrix()], [lotka_roots()] |
#'
#' **Show the results**
#'
#' | Task | Functions |
#' |---|---|
#' | Charts | [plot()][plot.fertilis_table()], [plot() of a fit][plot.fertilis_fit()] |
#' | At the console | [print(), summary()][print.fertilis_table()] |
#' | Reports | [fertility_report()], [projection_report()] |
#'
#' @section Rules that every function keeps:
#' * A *schedule* is one population's set of rates by age. A table can hold many of them. The
#'   columns that tell the populations apart, such as `country` and `year`, are called *keys*.
#'   Every column that is not an age or a measure is a key, unless you name the keys with the
#'   argument `by` or with dplyr's groups.
#' * The keys come first in a result, and the populations keep the order in which they first appear.
#'   When a function takes several tables, it matches them on the keys that they share.
#' * All that a result means is in its columns. You can subset it, bind it to another, pass it
#'   through dplyr or save it as CSV, and it still goes into the next function. Its class only
#'   decides how it is printed, summarised and drawn, and lets `coef()` and the like work on a fit.
#' * `age` is the lower bound of an age group in completed years, and `width` is the group's length
#'   in years (`Inf` if it is open). A table by the age reached during the year has `age_reached` in
#'   place of `age`.
#' * Rates are per person per year, shares are fractions, and flows such as births are per year.
#' * No value is filled in, dropped or capped without a message. If one population among many cannot
#'   be computed, its results are `NA`, and the call gives one warning.
#' * Errors have the class `fertilis_error` and a narrower one, such as `fertilis_error_age_gap`.
#'   Warnings have the class `fertilis_warning`, and messages have `fertilis_message`.
#'
#' @section Options:
#' Set these with [options()].
#'
#' * `fertilis.threads` is the number of threads, 2 by default. Results do not depend on it.
#' * `fertilis.max_gb` is the size of the largest result that a call may make, in GB. The default is
#'   half the memory of the machine (on Linux, of the container or cluster job), and no more than
#'   `ulimit` allows. On Windows the package cannot tell how much memory there is, and the default
#'   is 8.
#' * `fertilis.max_bytes` is the size of the largest file to read, in bytes once it is unpacked. The
#'   default is 4 GB.
#'
#' @useDynLib fertilis, .registration = TRUE
#' @importFrom Rcpp evalCpp
#' @importFrom rlang %||% .data
"_PACKAGE"
