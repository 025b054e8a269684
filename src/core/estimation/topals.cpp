#include "core/estimation/topals.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace fertilis {
namespace {

constexpr int kKnotYears = 5;
// The precision of the difference between neighbouring knots' values.
constexpr double kPenalty = 2.0;
// Fitting ends when a step promises to lower the cost by less than this share.
constexpr double kTolerance = 1e-12;
constexpr double kLongestStep = 3.0;
constexpr int kMostSteps = 500;
constexpr int kMostHalvings = 20;

// A row for each year of age and a column for each knot: the first age, the last, and the
// multiples of five between them.
SmallMatrix broken_line_basis(int first, int last) {
  std::vector<int> knots;
  for (int age = first; age <= last; ++age) {
    if (age == first || age == last || age % kKnotYears == 0) knots.push_back(age);
  }
  SmallMatrix basis(last - first + 1, static_cast<int>(knots.size()));
  basis[0][0] = 1.0;
  for (int age = first + 1, next = 1; age <= last; ++age) {
    if (age > knots[next]) ++next;
    const double share =
        static_cast<double>(age - knots[next - 1]) / (knots[next] - knots[next - 1]);
    basis[age - first][next - 1] = 1.0 - share;
    basis[age - first][next] = share;
  }
  return basis;
}

// Writes the groups' rates, and returns the slope of the log of each on the knots' values.
SmallMatrix group_rates(const BirthCounts& counts, const StandardSchedule& standard,
                        const SmallMatrix& basis, Values knot_values, Output rates) {
  SmallMatrix slopes(counts.size(), basis.columns());
  for (int group = 0, year = 0; group < counts.size(); ++group) {
    double total = 0.0;
    for (int i = 0; i < counts.width[group]; ++i, ++year) {
      const int age = static_cast<int>(counts.age[group]) + i;
      const double rate = standard.rate(age) * std::exp(dot(basis[year], knot_values));
      total += rate;
      for (int k = 0; k < basis.columns(); ++k) slopes[group][k] += rate * basis[year][k];
    }
    for (double& slope : slopes[group]) slope /= total;
    rates[group] = total / counts.width[group];
  }
  return slopes;
}

SmallMatrix penalty_matrix(int knots) {
  SmallMatrix penalty(knots, knots);
  for (int k = 1; k < knots; ++k) {
    penalty[k - 1][k - 1] += kPenalty;
    penalty[k][k] += kPenalty;
    penalty[k - 1][k] = penalty[k][k - 1] = -kPenalty;
  }
  return penalty;
}

// Half the deviance, and the penalty.
double cost(const BirthCounts& counts, Values rates, Values knot_values) {
  double total = 0.0;
  for (int group = 0; group < counts.size(); ++group) {
    const double births = counts.births[group];
    const double exposure = counts.exposure[group];
    total += exposure * rates[group] - births;
    if (births > 0.0) total -= births * std::log(rates[group] * std::max(exposure, 1.0) / births);
  }
  for (int k = 1; k < knot_values.size(); ++k) {
    const double difference = knot_values[k] - knot_values[k - 1];
    total += 0.5 * kPenalty * difference * difference;
  }
  return total;
}

}  // namespace

TopalsFit fit_topals(const BirthCounts& counts, const StandardSchedule& standard) {
  const SmallMatrix basis =
      broken_line_basis(static_cast<int>(counts.age.front()),
                        static_cast<int>(counts.age.back() + counts.width.back()) - 1);
  const int knots = basis.columns();
  const SmallMatrix penalty = penalty_matrix(knots);
  std::vector<double> values(knots, std::log(sum(counts.births) / standard.births(counts)));
  TopalsFit fit;
  std::vector<double>& rates = fit.estimate.mean;
  rates.resize(counts.size());
  fit.estimate.exposure = counts.exposure;
  SmallMatrix slopes = group_rates(counts, standard, basis, values, rates);
  for (int steps = 1;; ++steps) {
    std::vector<double> pull = penalty * values;
    SmallMatrix weighted(knots, counts.size());
    for (int group = 0; group < counts.size(); ++group) {
      const double expected = counts.exposure[group] * rates[group];
      for (int k = 0; k < knots; ++k) {
        pull[k] += (expected - counts.births[group]) * slopes[group][k];
        weighted[k][group] = expected * slopes[group][k];
      }
    }
    SmallMatrix information = weighted * slopes;
    information.add(penalty);
    const SmallMatrix covariance = inverse(information);
    const std::vector<double> step = covariance * pull;
    const double before = cost(counts, rates, values);
    const bool settled = dot(step, pull) < kTolerance * (1.0 + std::abs(before));
    if (settled || steps == kMostSteps) {
      fit.status = settled ? Status::ok : Status::not_converged;
      fit.root = slopes * cholesky_root(covariance);
      break;
    }
    const std::vector<double> start = values;
    double share = std::min(1.0, kLongestStep / std::sqrt(dot(step, step)));
    for (int halvings = 0; halvings < kMostHalvings; ++halvings, share /= 2.0) {
      for (int k = 0; k < knots; ++k) values[k] = start[k] - share * step[k];
      slopes = group_rates(counts, standard, basis, values, rates);
      if (cost(counts, rates, values) <= before - 0.25 * share * dot(step, pull)) break;
    }
  }
  for (int group = 0; group < counts.size(); ++group) {
    fit.estimate.log_variance.push_back(dot(fit.root[group], fit.root[group]));
  }
  return fit;
}

}  // namespace fertilis
