#include "core/estimation/gompertz_pf.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/fertility/schedule.h"
#include "core/models/gompertz_standard.h"
#include "core/numeric/least_squares.h"

namespace fertilis {
namespace {

// Bounds on alpha and beta, far beyond those of any population.
constexpr Box kShapes = {2, {-3.0, 0.2}, {3.0, 4.0}};
constexpr double kNudge = 1e-6;

double start_of(int group) { return 15.0 + 5.0 * group; }

// The model for a total fertility of 1.
double share_by(const GompertzShape& shape, double age) {
  return from_gompit(shape.alpha + shape.beta * standard_gompit(age));
}

// Births from the start of the first group to the end of this one, with ages `lag` years too high.
double model_cumulated(const GompertzShape& shape, int group, double lag) {
  return share_by(shape, start_of(group + 1) - lag) - share_by(shape, start_of(0) - lag);
}

// The mean over the group's ages, by Simpson's rule in half years.
double model_parity(const GompertzShape& shape, int group) {
  double sum = share_by(shape, start_of(group)) + share_by(shape, start_of(group + 1));
  for (int i = 1; i < 10; ++i) {
    sum += (i % 2 == 1 ? 4.0 : 2.0) * share_by(shape, start_of(group) + 0.5 * i);
  }
  return sum / 30.0;
}

// Appends the gompit of value(group) / value(next group) along the groups.
template <typename Value>
void add_points(const std::vector<int>& groups, const Value& value, std::vector<double>& points) {
  double younger = value(groups.front());
  for (std::size_t i = 1; i < groups.size(); ++i) {
    const double older = value(groups[i]);
    points.push_back(gompit(younger / older));
    younger = older;
  }
}

double dot(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

// False unless the least squares of residuals(shape) lie within kShapes.
template <typename Residuals>
bool fit_shape(const Residuals& residuals, GompertzShape& shape) {
  const auto objective = [&](const Parameters& at) {
    const std::vector<double> here = residuals({at[0], at[1]});
    std::vector<double> a = residuals({at[0] + kNudge, at[1]});
    std::vector<double> b = residuals({at[0], at[1] + kNudge});
    for (std::size_t i = 0; i < here.size(); ++i) {
      a[i] = (a[i] - here[i]) / kNudge;
      b[i] = (b[i] - here[i]) / kNudge;
    }
    return Quadratic{dot(here, here),
                     {-dot(a, here), -dot(b, here)},
                     {{{dot(a, a), dot(a, b)}, {dot(a, b), dot(b, b)}}}};
  };
  const Minimum best = minimise(objective, kShapes, {shape.alpha, shape.beta}, 1e-10);
  shape = {best.at[0], best.at[1]};
  const auto inside = [&](int j) {
    return best.at[j] > kShapes.lower[j] && best.at[j] < kShapes.upper[j];
  };
  return best.converged && inside(0) && inside(1);
}

}  // namespace

Status gompertz_pf(const CensusReports& reports, bool age_at_survey, const TrustedGroups& trusted,
                   GompertzShape& shape, PfEstimate& estimate) {
  const auto unknown = [&](int group) { return std::isnan(reports.parity[group]); };
  if (has_missing(reports.rate) ||
      std::any_of(trusted.parity.begin(), trusted.parity.end(), unknown)) {
    return Status::missing;
  }
  const double lag = age_at_survey ? 0.5 : 0.0;
  const auto cumulated = [&](int group) {
    return 5.0 * std::accumulate(reports.rate.begin(), reports.rate.begin() + group + 1, 0.0);
  };
  std::vector<double> observed;
  add_points(trusted.rate, cumulated, observed);
  add_points(
      trusted.parity, [&](int group) { return reports.parity[group]; }, observed);
  if (!std::isfinite(dot(observed, observed))) return Status::infeasible;

  const auto residuals = [&](const GompertzShape& trial) {
    std::vector<double> points;
    points.reserve(observed.size());
    add_points(
        trusted.rate, [&](int group) { return model_cumulated(trial, group, lag); }, points);
    add_points(
        trusted.parity, [&](int group) { return model_parity(trial, group); }, points);
    for (std::size_t i = 0; i < points.size(); ++i) points[i] -= observed[i];
    return points;
  };
  if (!fit_shape(residuals, shape)) return Status::infeasible;

  const int oldest = trusted.rate.back();
  const double reported_tfr = cumulated(oldest) / model_cumulated(shape, oldest, lag);
  for (int group = 0; group < kCensusGroups; ++group) {
    const double share = share_by(shape, start_of(group + 1)) - share_by(shape, start_of(group));
    estimate.rate[group] = reported_tfr * share / 5.0;
    estimate.parity_equivalent[group] = reported_tfr * model_parity(shape, group);
  }
  return compare_with_parities(reports.parity, trusted.parity, estimate);
}

}  // namespace fertilis
