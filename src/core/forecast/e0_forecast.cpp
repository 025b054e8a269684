#include "core/forecast/e0_forecast.h"

#include <algorithm>
#include <cmath>

#include "core/numeric/quantiles.h"
#include "core/numeric/status.h"

// vignette("forecasting") gives the reasons for these constants, and their record.
namespace fertilis {
namespace {

// The branches of a draw's random numbers.
enum Part : unsigned char { kLevel, kGap, kPace };

// In years of life.
constexpr VolatilityPrior kLevelPrior{{0.15, 0.08, 0.065}, {1.0, 0.5, 0.4}};
constexpr double kLevelDamping = 0.86;

// Life expectancy is less steady where it is low: up to 1 + kTurbulence times as volatile.
constexpr double kSteadyFrom = 75.0;
constexpr double kTurbulentBelow = 50.0;
constexpr double kTurbulence = 5.0;

// Gains slow from the first of these life expectancies, and stop at the second.
constexpr double kGainsSlow = 80.0;
constexpr double kGainsEnd = 103.0;

// Gains may not keep their past pace. This is the standard deviation of the log of the multiple,
// and the share of its variance that all populations have in common.
constexpr double kPaceSpread = 0.2;
constexpr double kPaceShared = 0.5;

// The bounds widen for a series that comes near them. On their logit scale a year is about 0.3.
constexpr Bounds kGapBounds{0.0, 16.0};
constexpr double kGapRoom = 1.5;
constexpr VolatilityPrior kGapPrior{{0.03, 0.025, 0.015}, {1.0, 0.5, 0.4}};
constexpr double kGapDamping = 0.9;
constexpr double kGapPull = 0.015;

// A crisis falls short by this many standard deviations of the series' changes, and by at least
// this much for each year of its step.
constexpr double kCrisisDeviations = 3.5;
constexpr double kSmallestCrisis = 0.4;
constexpr double kLongestCrisis = 3.0;

}  // namespace

std::vector<bool> crisis_years(Values years, Values e0) {
  constexpr double kSdPerMedianDeviation = 1.4826;
  std::vector<double> changes;
  double step = HUGE_VAL;
  for (int t = 1; t < years.size(); ++t) {
    changes.push_back((e0[t] - e0[t - 1]) / (years[t] - years[t - 1]));
    step = std::min(step, years[t] - years[t - 1]);
  }
  const double gain = median(changes);
  for (double& change : changes) change = std::abs(change - gain);
  const double limit =
      step * std::max(kSmallestCrisis, kCrisisDeviations * kSdPerMedianDeviation * median(changes));

  std::vector<bool> crisis(years.size(), false);
  for (int t = 1, ordinary = 0; t < years.size(); ++t) {
    const double since = years[t] - years[ordinary];
    const double fall = e0[ordinary] - e0[t];
    crisis[t] =
        since <= std::max(kLongestCrisis, step) && fall > 0.0 && fall + gain * since > limit;
    if (!crisis[t]) ordinary = t;
  }
  return crisis;
}

E0Forecast::E0Forecast(Values years, const BySex<Values>& e0, const MortalityExperience& world)
    : world_(world), paired_(!e0[0].empty() && !e0[1].empty()), gap_bounds_(kGapBounds) {
  const Values first = *std::find_if(e0.begin(), e0.end(), [](Values v) { return !v.empty(); });
  std::vector<double> levels(first.begin(), first.end());
  std::vector<double> gaps(levels.size());
  for (int t = 0; t < years.size(); ++t) {
    if (std::isnan(levels[t])) continue;
    if (paired_) {
      levels[t] = 0.5 * (e0[0][t] + e0[1][t]);
      gap_bounds_ = gap_bounds_.holding(e0[0][t] - e0[1][t], kGapRoom);
    }
    for (int sex = paired_ ? 2 : 0; sex < 3; ++sex) {
      if (!e0[sex].empty()) offsets_[sex] = e0[sex][t] - levels[t];
    }
  }
  level_ = DampedTrend(
      {years, levels}, [this](int, double level) { return level_tendency(level, 1.0); },
      kLevelPrior);
  if (!paired_) return;

  for (int t = 0; t < years.size(); ++t) {
    gaps[t] = gap_bounds_.logit(e0[0][t] - e0[1][t]);
    if (std::isnan(levels[t])) levels[t] = levels[t - 1];
  }
  const auto law = [&](int t, double logit) { return gap_tendency(logit, levels[t]); };
  gap_ = DampedTrend({years, gaps}, law, kGapPrior);
}

Tendency E0Forecast::level_tendency(double e0, double pace) const {
  return {kLevelDamping, pace * world_.gain(e0) * ramp(e0, kGainsEnd, kGainsSlow), 0.0,
          1.0 + kTurbulence * ramp(e0, kSteadyFrom, kTurbulentBelow)};
}

Tendency E0Forecast::gap_tendency(double logit, double e0) const {
  const double usual =
      std::clamp(world_.sex_gap(e0), gap_bounds_.low + kGapRoom, gap_bounds_.high - kGapRoom);
  return {kGapDamping, kGapPull * (gap_bounds_.logit(usual) - logit), kGapPull};
}

void E0Forecast::draw(int step, const Streams& streams, const BySex<Output>& e0) const {
  const int steps = std::max({e0[0].size(), e0[1].size(), e0[2].size()});
  const double pace = std::exp(kPaceSpread * Shocks(streams.branch(kPace), kPaceShared).normal());
  TrendPath level = level_.start_path({streams.branch(kLevel), world_.shared});
  for (int ahead = 0; ahead < steps; ++ahead) {
    const double value = level.advance(step, level_tendency(level.level(), pace));
    for (int sex = 0; sex < 3; ++sex) {
      if (!e0[sex].empty()) e0[sex][ahead] = value + offsets_[sex];
    }
  }
  if (!paired_) return;
  TrendPath gap = gap_.start_path({streams.branch(kGap), 0.0});
  for (int ahead = 0; ahead < steps; ++ahead) {
    const double lead =
        gap_bounds_.value(gap.advance(step, gap_tendency(gap.level(), e0[0][ahead])));
    e0[0][ahead] += 0.5 * lead;
    e0[1][ahead] -= 0.5 * lead;
  }
}

}  // namespace fertilis
