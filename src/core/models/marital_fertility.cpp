#include "core/models/marital_fertility.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "core/numeric/least_squares.h"

namespace fertilis {
namespace {

constexpr double kFirstFittedAge = 20.0;

// The five-year values in general use, as in Brostrom (1985), Demography 22(4), 625-631.
constexpr std::array<MaritalStandard, 6> kFiveYearStandard = {{{0.460, 0.0},
                                                               {0.431, -0.279},
                                                               {0.395, -0.667},
                                                               {0.322, -1.042},
                                                               {0.167, -1.414},
                                                               {0.024, -1.671}}};

struct Group {
  MaritalStandard standard;
  double rate;
  double exposure;
};

// One group's part in a fit: its cost, and its residual and weight on the scale of logarithms.
struct Term {
  double cost;
  double residual;
  double weight;
};

Term poisson_term(const Group& group, double fitted) {
  const double surprise = group.rate > 0.0 ? group.rate * std::log(group.rate / fitted) : 0.0;
  const double residual = group.exposure * (group.rate - fitted);
  return {2.0 * (group.exposure * surprise - residual), residual, group.exposure * fitted};
}

Term log_term(const Group& group, double fitted) {
  const double residual = std::log(group.rate / fitted);
  return {residual * residual, residual, 1.0};
}

// With no exposures, each group has one of 1.
std::vector<Group> fitted_groups(const Schedule& schedule, Values exposure) {
  std::vector<Group> groups;
  for (int i = 0; i < schedule.size(); ++i) {
    const MaritalStandard standard = marital_standard(schedule.age[i], schedule.width[i]);
    if (schedule.age[i] < kFirstFittedAge || std::isnan(standard.natural)) continue;
    const double years = exposure.empty() ? 1.0 : exposure[i];
    if (years != 0.0) groups.push_back({standard, schedule.rate[i], years});
  }
  return groups;
}

// The parameters are log(level) and m. Least squares estimates its variance from the residuals.
MaritalFit fit_groups(const std::vector<Group>& groups, bool poisson) {
  int with_births = 0;
  for (const Group& group : groups) {
    if (std::isnan(group.rate + group.exposure)) return {Status::missing};
    with_births += static_cast<int>(group.rate > 0.0);
  }
  const int count = static_cast<int>(groups.size());
  if (with_births < (poisson ? 2 : std::max(count, 3))) return {Status::infeasible};

  const auto objective = [&](const Parameters& at) {
    Quadratic local;
    local.cost = 0.0;
    for (const Group& group : groups) {
      const std::array<double, 2> slopes = {1.0, group.standard.control};
      const double fitted = group.standard.natural * std::exp(at[0] + at[1] * slopes[1]);
      const Term term = poisson ? poisson_term(group, fitted) : log_term(group, fitted);
      local.cost += term.cost;
      for (int i = 0; i < 2; ++i) {
        local.descent[i] += term.residual * slopes[i];
        for (int j = 0; j < 2; ++j) local.curvature[i][j] += term.weight * slopes[i] * slopes[j];
      }
    }
    local.cost = std::abs(local.cost);  // Rounding can take an exact fit's deviance below zero.
    return local;
  };
  constexpr double kFar = std::numeric_limits<double>::max();
  const Minimum best = minimise(objective, {2, {-kFar, -kFar}, {kFar, kFar}}, {}, 1e-15);
  const ParameterMatrix information = objective(best.at).curvature;
  const double determinant =
      information[0][0] * information[1][1] - information[0][1] * information[1][0];
  const double scale = ratio(poisson ? 1.0 : best.cost / (count - 2), determinant);
  const double level = std::exp(best.at[0]);
  return {best.converged ? Status::ok : Status::not_converged, level, best.at[1],
          level * std::sqrt(scale * information[1][1]), std::sqrt(scale * information[0][0])};
}

}  // namespace

MaritalStandard marital_standard(double age, double width) {
  const int year = static_cast<int>(age) - kFirstMaritalAge;
  const bool inside = year >= 0 && year < kMaritalYears;
  if (inside && width == 1.0) return {kNaturalFertility[year], kControlPattern[year]};
  const int since_20 = static_cast<int>(age - kFirstFittedAge);
  if (inside && width == 5.0 && since_20 >= 0 && since_20 % 5 == 0) {
    return kFiveYearStandard[since_20 / 5];
  }
  return {kUndefined, kUndefined};
}

MaritalFit fit_marital_poisson(const Schedule& schedule, Values exposure) {
  return fit_groups(fitted_groups(schedule, exposure), true);
}

MaritalFit fit_marital_logs(const Schedule& schedule) {
  return fit_groups(fitted_groups(schedule, {}), false);
}

}  // namespace fertilis
