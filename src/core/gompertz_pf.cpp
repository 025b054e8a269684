#include "core/gompertz_pf.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/gompertz_standard.h"
#include "core/schedule.h"

namespace fertilis {
namespace {

constexpr int kMostSteps = 100;
constexpr double kSettled = 1e-7;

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

// Gauss-Newton steps on residuals(shape), halved until they do no harm.
template <typename Residuals>
bool fit_shape(const Residuals& residuals, GompertzShape& shape) {
  std::vector<double> now = residuals(shape);
  const auto slope = [&](double alpha, double beta) {
    constexpr double kNudge = 1e-6;
    std::vector<double> moved =
        residuals({shape.alpha + kNudge * alpha, shape.beta + kNudge * beta});
    for (std::size_t i = 0; i < now.size(); ++i) moved[i] = (moved[i] - now[i]) / kNudge;
    return moved;
  };
  for (int step = 0; step < kMostSteps; ++step) {
    const std::vector<double> a = slope(1.0, 0.0);
    const std::vector<double> b = slope(0.0, 1.0);
    const double determinant = dot(a, a) * dot(b, b) - dot(a, b) * dot(a, b);
    double alpha = (dot(a, b) * dot(b, now) - dot(b, b) * dot(a, now)) / determinant;
    double beta = (dot(a, b) * dot(a, now) - dot(a, a) * dot(b, now)) / determinant;
    if (!std::isfinite(alpha + beta)) return false;
    for (;; alpha *= 0.5, beta *= 0.5) {
      if (std::abs(alpha) + std::abs(beta) < kSettled) return true;
      const GompertzShape trial{shape.alpha + alpha, shape.beta + beta};
      const std::vector<double> tried = residuals(trial);
      if (trial.beta > 0.0 && dot(tried, tried) < dot(now, now)) {
        shape = trial;
        now = tried;
        break;
      }
    }
  }
  return false;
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
