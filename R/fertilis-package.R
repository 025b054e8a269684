#' fertilis: fertility analysis and population projection
#'
#' Every function takes and returns data frames in long form, for one population or thousands.
#' Start with `vignette("fertilis")`.
#'
#' @section Functions by task:
#' | Task | Functions |
#' |---|---|
#' | Read a file | [read_asfr()], [read_population()], [read_mortality()] |
#' | Check a table | [as_asfr()], [as_population()], [as_mortality()] |
#' | Find data | [fertilis_data()], [wpp()] |
#' | Split, group and summarise | [graduate_asfr()], [group_ages()], [schedule_summary()] |
#' | Childlessness and timing | [nrlt()], [nrlt_summary()] |
#' | Parity, from rates by age | [parity_table()], [parity_progression()] |
#' | Parity, from rates by order | [fertility_table()], [fertility_table_summary()] |
#' | Tempo | [tempo_adjust()] |
#' | Fit a model | [fit_schedule()], [model_schedule()], [compare_models()] |
#' | Coale-Trussell schedules | [coale_trussell()], [coale_trussell_tables()] |
#' | ... from little data | [coale_trussell_moments()], [coale_trussell_parities()] |
#' | Marriage | [coale_mcneil()], [coale_mcneil_parameters()] |
#' | Marital fertility | [marital_fertility()], [fit_marital_fertility()] |
#' | Principal components | [asfr_pca()], [pc_schedule()] |
#' | Correct a census | [brass_pf()], [gompertz_pf()] |
#' | Forecast | [forecast_asfr()], [draw_quantiles()] |
#' | Mortality | [life_table()] |
#' | Project | [project_population()], [target_nrr()], [target_tfr()], [target_growth()] |
#' | The long run | [stable_summary()], [stable_population()], [momentum()] |
#' | Matrices and waves | [leslie_matrix()], [lotka_roots()] |
#' | Show | [plot()][plot.fertilis_table()], [fertility_report()] |
#'
#' @section Rules that every function keeps:
#' * A result holds its meaning in its columns, so it survives `[`, `rbind()`, dplyr and CSV, and
#'   goes into the next function as it is. Its class serves only `plot()`.
#' * Columns that are not measures are keys, unless `by` or dplyr's groups name others. Keys come
#'   first in the result, in order of first appearance.
#' * `age` is a lower bound and `width` a length in years. Rates are per person per year, shares
#'   are fractions, and flows are per year.
#' * Nothing is filled, dropped or capped without a message. A population that cannot be computed
#'   gets `NA`, with one warning for the call.
#' * Errors have the class `fertilis_error` and a narrower one, such as `fertilis_error_age_gap`.
#'   Warnings have `fertilis_warning` and messages `fertilis_message`.
#'
#' @section Options:
#' * `fertilis.threads`: the number of threads, 2 by default. Results do not depend on it.
#' * `fertilis.max_gb`: the largest result to allocate, in GB. The default is half the memory of the
#'   machine, or of the container or cluster job on Linux, and no more than `ulimit` leaves. On
#'   Windows the package does not know the memory, and the default is 8.
#' * `fertilis.max_bytes`: the largest file to read, once unpacked. The default is 4 GB.
#'
#' @useDynLib fertilis, .registration = TRUE
#' @importFrom Rcpp evalCpp
#' @importFrom rlang %||% .data
"_PACKAGE"
