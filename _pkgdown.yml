template:
  bootstrap: 5

reference:
- title: Overview
  contents:
  - fertilis-package
- title: Get data in
  desc: Read a file, check a data frame, or change its ages and years.
  contents:
  - starts_with("read_")
  - file_layout
  - starts_with("as_")
  - fertilis_data
  - wpp
  - graduate_asfr
  - group_ages
  - interpolate_years
- title: Measure fertility
  desc: From rates, counts, small areas, surveys and censuses.
  contents:
  - schedule_summary
  - birth_summary
  - decompose_births
  - smooth_asfr
  - survey_asfr
  - brass_pf
  - reverse_survival
- title: Childlessness, family size and timing
  contents:
  - nrlt
  - parity_table
  - fertility_table
  - tempo_adjust
  - cohort_asfr
- title: Model fertility
  contents:
  - fit_schedule
  - model_schedule
  - compare_models
  - fit_methods
  - starts_with("coale_")
  - marital_fertility
  - asfr_pca
  - pc_schedule
- title: Mortality
  contents:
  - life_table
  - extend_mortality
  - mortality_at_e0
  - model_mortality
- title: Project a population
  contents:
  - project_population
  - projection_method
  - target_nrr
  - project_cohort_change
  - population_summary
  - stable_summary
  - momentum
- title: Forecast
  contents:
  - starts_with("forecast_")
  - draw_quantiles
- title: Show the results
  contents:
  - plot.fertilis_table
  - plot.fertilis_fit
  - print.fertilis_table
  - fertility_report
  - projection_report

articles:
- title: Guides
  navbar: ~
  contents:
  - fertilis
  - reading-files
  - birth-order
  - graduation-and-models
  - projection
  - forecasting
- title: The four papers
  navbar: The four papers
  contents:
  - nrlt
  - principal-components
  - coale-trussell
  - matthiessen
- title: Limits and speed
  navbar: Limits and speed
  contents:
  - limits
  - performance
