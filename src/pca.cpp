#include "core/fertility/pca.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "core/fertility/pc_model.h"
#include "table_blocks.h"

using namespace fertilis;

namespace {

Values numbers(const Rcpp::List& list, const char* name) {
  SEXP values = list[name];
  return {REAL(values), Rf_length(values)};
}

// A view of what R's basis_input() prepares.
PcBasis read_basis(const Rcpp::List& basis) {
  return {numbers(basis, "age"), numbers(basis, "width"),    numbers(basis, "mean"),
          numbers(basis, "sd"),  numbers(basis, "loadings"), Rcpp::as<bool>(basis["log"])};
}

std::vector<std::string> score_names(const PcBasis& basis) {
  std::vector<std::string> names;
  for (int k = 1; k <= basis.components(); ++k) names.push_back("a" + std::to_string(k));
  return names;
}

// Calls fill(i, rates) for each of `count` schedules at the ages of the basis.
template <typename Fill>
Rcpp::List model_rates(const PcBasis& basis, int count, int threads, const Fill& fill) {
  const auto ages = [&](int) { return basis.ages(); };
  BlockResult result(count, ages, {"age", "width", "asfr"}, 2);
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    std::copy(basis.age.begin(), basis.age.end(), rows.column(0).begin());
    std::copy(basis.width.begin(), basis.width.end(), rows.column(1).begin());
    return fill(i, rows.column(2));
  });
}

}  // namespace

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_describe_ages(std::vector<double> schedules, int ages) {
  const AgeStatistics found = describe_ages(std::move(schedules), ages);
  return Rcpp::List::create(Rcpp::Named("mean") = found.mean, Rcpp::Named("sd") = found.sd,
                            Rcpp::Named("min") = found.min, Rcpp::Named("max") = found.max,
                            Rcpp::Named("correlation") = found.correlation);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_principal_components(const std::vector<double>& correlation,
                                    const std::vector<double>& age) {
  const Components found = principal_components(correlation, age);
  return Rcpp::List::create(Rcpp::Named("eigenvalues") = found.eigenvalues,
                            Rcpp::Named("loadings") = found.loadings);
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_pca_scores(const Rcpp::List& blocks, const Rcpp::List& input, int threads) {
  const BlockColumn rates(blocks, "asfr");
  const PcBasis basis = read_basis(input);
  BlockResult result(rates.size(), score_names(basis));
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    if (has_missing(rates[i])) return Status::missing;
    std::vector<double> standardised(basis.ages());
    for (int j = 0; j < basis.ages(); ++j) {
      const double value = basis.log ? std::log(rates[i][j]) : rates[i][j];
      standardised[j] = (value - basis.mean[j]) / basis.sd[j];
    }
    for (int k = 0; k < basis.components(); ++k) {
      rows.column(k)[0] = component_score(standardised, basis.loading(k));
    }
    return Status::ok;
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_pc_schedule(const Rcpp::List& wanted, const Rcpp::List& input, bool adjust,
                           int threads) {
  const PcBasis basis = read_basis(input);
  const Values tfr = numbers(wanted, "tfr");
  const Values p1 = numbers(wanted, "p1");
  const Values p3 = numbers(wanted, "p3");
  return model_rates(basis, tfr.size(), threads, [&](int i, Output rates) {
    if (std::isnan(tfr[i] + p1[i] + p3[i])) return Status::missing;
    const PartialSums sums = partial_sums(tfr[i], p1[i], p3[i]);
    std::vector<double> scores(basis.components());
    if (solve_partial_sums(basis, sums, scores) != Status::ok) return Status::infeasible;
    pc_rates(basis, scores, rates);
    return adjust && impose_partial_sums(basis, sums, rates) ? Status::adjusted : Status::ok;
  });
}

// Each block is one row, with a score for each component of the basis.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_pc_rates(const Rcpp::List& blocks, const Rcpp::List& input, bool adjust,
                        int threads) {
  const PcBasis basis = read_basis(input);
  std::vector<BlockColumn> columns;
  for (const std::string& name : score_names(basis)) columns.emplace_back(blocks, name);
  return model_rates(basis, columns.front().size(), threads, [&](int i, Output rates) {
    std::vector<double> scores(basis.components());
    for (int k = 0; k < basis.components(); ++k) scores[k] = columns[k][i][0];
    if (has_missing(scores)) return Status::missing;
    pc_rates(basis, scores, rates);
    if (!std::isfinite(total_fertility({basis.age, basis.width, rates}))) return Status::infeasible;
    return adjust ? remove_negative_rates(basis, rates) : Status::ok;
  });
}

// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_fit_pc(const Rcpp::List& blocks, const Rcpp::List& input, bool least_squares,
                      int threads) {
  const Schedules schedules(blocks);
  const PcBasis basis = read_basis(input);
  BlockResult result(schedules.size(), score_names(basis));
  return result.compute(threads, [&](int i, const ResultRows& rows) {
    const Schedule schedule = schedules[i];
    if (has_missing(schedule.rate)) return Status::missing;
    if (total_fertility(schedule) == 0.0) return Status::infeasible;
    std::vector<double> scores(basis.components());
    const Status status = least_squares ? fit_pc_least_squares(basis, schedule, scores)
                                        : solve_partial_sums(basis, partial_sums(schedule), scores);
    for (int k = 0; k < basis.components(); ++k) rows.column(k)[0] = scores[k];
    return status;
  });
}
