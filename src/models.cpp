#include <algorithm>
#include <cmath>

#include "core/models/coale_trussell_solve.h"
#include "core/models/model_fit.h"
#include "core/models/standard_errors.h"
#include "table_blocks.h"

using namespace fertilis;

namespace {

// Writes the parameters and the level, or their standard errors, from column `first` on.
void write_estimates(const ResultRows& rows, int first, const Model& model,
                     const Parameters& values, double tfr) {
  for (int j = 0; j <= model.size(); ++j) {
    const double value = j < model.size() ? values[j] : tfr;
    rows.column(first + j)[0] = std::isnan(value) ? NA_REAL : value;
  }
}

}  // namespace

// The models of the core, each with its `parameters`, their `rule`, and whether it has `own_ages`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_models() {
  Rcpp::List models;
  for (const Model& model : all_models()) {
    models.push_back(Rcpp::List::create(Rcpp::Named("parameters") = model.parameters,
                                        Rcpp::Named("rule") = model.rule,
                                        Rcpp::Named("own_ages") = model.own_ages.has_value()),
                     model.name);
  }
  return models;
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_model(const Rcpp::List& blocks, const std::string& name, bool by_moments,
                         bool with_errors, int threads) {
  const Model& model = model_named(name);
  const Schedules schedules(blocks);
  const BlockColumn rate_se(blocks, with_errors ? "asfr_se" : "asfr");
  std::vector<std::string> names = model.parameters;
  names.emplace_back("tfr");
  for (int j = 0; with_errors && j <= model.size(); ++j) names.push_back(names[j] + "_se");
  BlockResult result(schedules.size(), names);
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    const Schedule schedule = schedules[i];
    const ModelFit fit = by_moments ? fit_moments(schedule) : fit_least_squares(model, schedule);
    if (std::isnan(fit.tfr)) return fit.status;
    write_estimates(rows, 0, model, model.to_published(fit.working), fit.tfr);
    if (with_errors) {
      const StandardErrors errors = standard_errors(model, schedule, rate_se[i], fit);
      write_estimates(rows, model.size() + 1, model, errors.published, errors.tfr);
    }
    return fit.status;
  });
}

// Each block is one row: the model's parameters, `tfr`, `first_age` and `last_age`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_model_rates(const Rcpp::List& blocks, const std::string& name, int threads) {
  const Model& model = model_named(name);
  std::vector<BlockColumn> parameters;
  parameters.reserve(model.parameters.size());
  for (const std::string& column : model.parameters) parameters.emplace_back(blocks, column);
  const BlockColumn tfr(blocks, "tfr");
  const BlockColumn first_age(blocks, "first_age");
  const BlockColumn last_age(blocks, "last_age");
  const auto ages = [&](int i) {
    return model.own_ages.value_or(
        AgeRange{static_cast<int>(first_age[i][0]), static_cast<int>(last_age[i][0]) + 1});
  };
  const auto years = [&](int i) { return ages(i).years(); };
  BlockResult result(tfr.size(), years, {"age", "width", "asfr"}, 2);
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    rows.count_from(0, ages(i).first, rows.size());
    std::fill_n(rows.column(1).begin(), rows.size(), 1.0);
    Parameters published{};
    for (int j = 0; j < model.size(); ++j) published[j] = parameters[j][i][0];
    return model_rates(model, published, tfr[i][0], ages(i), rows.column(2));
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_errors(const Rcpp::List& observed_blocks, const Rcpp::List& fitted_blocks,
                          int threads) {
  const Schedules observed(observed_blocks);
  const Schedules fitted(fitted_blocks);
  BlockResult result(observed.size(), {"error", "chi_square", "unfitted"});
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    if (has_missing(observed[i].rate) || has_missing(fitted[i].rate)) return Status::missing;
    const FitErrors errors = fit_errors(observed[i], fitted[i]);
    rows.set(0, {errors.error, errors.chi_square, errors.unfitted});
    return Status::ok;
  });
}
