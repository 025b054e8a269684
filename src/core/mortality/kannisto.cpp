#include "core/mortality/kannisto.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <vector>

#include "core/numeric/find_root.h"

namespace fertilis {
namespace {

constexpr double kPlateauAge = 110.0;
constexpr double kFlattest = 0.05;
constexpr double kSteepest = 0.2;

// The curve is fitted to this many of the last years of age, or more.
constexpr double kFewestYears = 10.0;

// Below this age, or with a larger standard error, a table's own slope is a worse guide than the
// rate that all populations tend to. So is a slope that would leave mortality low for ever.
constexpr double kOwnSlopeFrom = 80.0;
constexpr double kLargestSlopeError = 0.01;
constexpr double kCommonLogitAtPlateau = 0.7;
constexpr double kLowestRateAtPlateau = 0.3;

// A level taken from counts rests on this many deaths, if ages from kYoungestCounted have them.
constexpr double kEnoughDeaths = 50.0;
constexpr double kYoungestCounted = 40.0;

double logit_of(double rate) { return std::log(rate / (1.0 - rate)); }

double end_of(const Mortality& groups, int i) { return groups.age[i] + groups.width[i]; }

// The age at which the curve has the rate of a closed group. Deaths thin out a wide group's later
// years, and rising rates give them more weight. A single year stands at its middle.
double typical_age(const Mortality& groups, int i, double rate) {
  const double width = groups.width[i];
  const double shift = (width * width - 1.0) / 12.0 * (0.05 - rate);
  return groups.age[i] + 0.5 * width + std::clamp(shift, -0.25 * width, 0.25 * width);
}

bool counted(const Mortality& groups, int i) {
  return cell(groups.deaths, i) >= 0.0 && cell(groups.exposure, i) >= 0.0;
}

// Least squares on the logits of the last closed groups, if they show a clear slope.
std::optional<Kannisto> fit_own_slope(const Mortality& groups, Values rates) {
  constexpr int kFewestGroups = 3;
  const int last = rates.size() - 1;
  const double end = end_of(groups, last);
  int first = last + 1 - kFewestGroups;
  if (first < 0 || end < kOwnSlopeFrom || std::isinf(end)) return std::nullopt;
  while (first > 0 && end - groups.age[first] < kFewestYears) --first;
  if (end - groups.age[first] > 3.0 * kFewestYears) return std::nullopt;

  const double count = last + 1 - first;
  double sum_x = 0.0, sum_y = 0.0, sum_xx = 0.0, sum_xy = 0.0, sum_yy = 0.0, chance = 0.0;
  for (int i = first; i <= last; ++i) {
    if (!(rates[i] > 0.0 && rates[i] < 1.0)) return std::nullopt;
    const double x = typical_age(groups, i, rates[i]) - end;
    const double y = logit_of(rates[i]);
    sum_x += x;
    sum_y += y;
    sum_xx += x * x;
    sum_xy += x * y;
    sum_yy += y * y;
    const double deaths = cell(groups.deaths, i);
    if (deaths == std::floor(deaths)) chance += 1.0 / (deaths * count);
  }
  const double spread = sum_xx - sum_x * sum_x / count;
  const double slope = (sum_xy - sum_x * sum_y / count) / spread;
  const double scatter = (sum_yy - sum_y * sum_y / count - slope * slope * spread) / (count - 2.0);
  const bool clear = std::sqrt(std::max(scatter, chance) / spread) <= kLargestSlopeError;
  if (!clear || slope < kFlattest || slope > kSteepest) return std::nullopt;
  const Kannisto curve{end + sum_x / count, sum_y / count, slope};
  return curve.rate(kPlateauAge) < kLowestRateAtPlateau ? std::nullopt : std::optional(curve);
}

struct Observation {
  double age;  // typical of a closed group, or the start of an open one
  double deaths;
  double exposure;
  bool open;
};

// The last groups, going back until they say enough. Without counts, the exposure is that of the
// life table's own population.
std::vector<Observation> last_observations(const Mortality& groups, Values rates) {
  const int last = rates.size() - 1;
  const double end = std::isinf(groups.width[last]) ? groups.age[last] : end_of(groups, last);
  bool counts = true;
  for (int i = 0; i <= last; ++i) counts = counts && (counted(groups, i) || !known(rates[i]));
  std::vector<Observation> seen;
  double deaths = 0.0;
  double alive = 1.0;
  for (int i = last; i >= 0; --i) {
    const double age = groups.age[i];
    const bool open = std::isinf(groups.width[i]);
    if (!known(rates[i]) || (open && !counts)) continue;
    const double half_hazard = open ? 0.0 : 0.5 * std::min(rates[i], 1.0) * groups.width[i];
    alive *= std::exp(half_hazard);
    const double exposure = counts ? groups.exposure[i] : alive * groups.width[i];
    alive *= std::exp(half_hazard);
    seen.push_back(
        {open ? age : typical_age(groups, i, rates[i]), rates[i] * exposure, exposure, open});
    deaths += seen.back().deaths;
    const bool enough =
        counts ? deaths >= kEnoughDeaths || age <= kYoungestCounted : age <= kOwnSlopeFrom;
    if (enough && deaths > 0.0 && end - age >= kFewestYears) break;
  }
  return seen;
}

// The curve towards the common rate at the plateau that gives as many deaths as were observed.
Kannisto fit_level(const std::vector<Observation>& seen) {
  double deaths = 0.0;
  double exposure = 0.0;
  double age = 0.0;
  for (const Observation& group : seen) {
    deaths += group.deaths;
    exposure += group.exposure;
    age += group.age * group.exposure;
  }
  if (!(deaths > 0.0)) return {};
  Kannisto curve{age / exposure};
  const auto excess_deaths = [&](double logit) {
    const double rise = (kCommonLogitAtPlateau - logit) / std::max(kPlateauAge - curve.age, 1.0);
    curve.logit = logit;
    curve.slope = std::clamp(rise, kFlattest, kSteepest);
    double expected = 0.0;
    for (const Observation& group : seen) {
      expected +=
          group.exposure * (group.open ? 1.0 / curve.expectancy(group.age) : curve.rate(group.age));
    }
    return std::log(expected / deaths);
  };
  find_root(excess_deaths, {-20.0, 5.0, std::log(deaths / exposure), 0.9, 1e-10});
  return curve;
}

}  // namespace

double Kannisto::rate(double exact_age) const {
  return factor / (1.0 + std::exp(-logit - slope * (exact_age - age)));
}

Passage Kannisto::pass(double from, double width) const {
  const bool open = std::isinf(width);
  const int whole_years = static_cast<int>(open ? std::max(kPlateauAge - from, 0.0) : width);
  const double rise = std::exp(slope);
  double odds = std::exp(logit + slope * (from + 0.5 - age));
  Passage passage;
  for (int year = 0; year < whole_years; ++year, odds *= rise) {
    const double hazard = factor * odds / (1.0 + odds);
    const double chance = -std::expm1(-hazard);
    passage.years += passage.survival * chance / hazard;
    passage.survival *= 1.0 - chance;
  }
  if (!open) return passage;
  return {0.0, passage.years + passage.survival * (1.0 + odds) / (factor * odds)};
}

double Kannisto::expectancy(double from) const {
  return pass(from, std::numeric_limits<double>::infinity()).years;
}

Kannisto Kannisto::with_expectancy(double from, double years) const {
  constexpr double kTolerance = 1e-10;
  Kannisto curve{from, logit + slope * (from - age), slope};
  if (!known(curve.logit)) curve = {from, logit_of(0.5 / (1.0 + years)), 0.1};
  const auto shortfall = [&] { return std::log(years / curve.expectancy(from)); };
  const auto by_slope = [&](double tried) {
    curve.slope = tried;
    return shortfall();
  };
  const auto by_log_factor = [&](double tried) {
    curve.factor = std::exp(tried);
    return shortfall();
  };
  if (!find_root(by_slope, {kFlattest, kSteepest, curve.slope, 0.3 * years, kTolerance}).found) {
    find_root(by_log_factor, {-30.0, 30.0, 0.0, 0.7, kTolerance});
  }
  return curve;
}

Kannisto fit_kannisto(const Mortality& groups, Values rates) {
  if (rates.empty()) return {};
  const std::optional<Kannisto> own = fit_own_slope(groups, rates);
  return own ? *own : fit_level(last_observations(groups, rates));
}

}  // namespace fertilis
