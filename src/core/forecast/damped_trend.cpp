#include "core/forecast/damped_trend.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace fertilis {
namespace {

// The grid, in standard deviations of the prior.
constexpr std::array<double, 7> kGrid = {-3.0, -2.0, -1.0, 0.0, 1.0, 2.0, 3.0};

// Calm decades end and turbulent ones pass, so a series' own past counts for half.
constexpr double kWeightOfPast = 0.5;

void advance_a_year(TrendEstimate& estimate, double damping) {
  const Volatility& sd = estimate.volatility;
  TrendCovariance& p = estimate.covariance;
  const double kept = damping * damping;
  estimate.level += estimate.slope;
  estimate.slope *= damping;
  p = {p.level + 2.0 * p.cross + p.slope + sd.shock * sd.shock, damping * (p.cross + p.slope),
       kept * p.slope + (1.0 - kept) * sd.slope * sd.slope};
}

void observe(TrendEstimate& estimate, double value) {
  TrendCovariance& p = estimate.covariance;
  const double noise = estimate.volatility.noise * estimate.volatility.noise;
  const double variance = p.level + noise;
  const double surprise = value - estimate.level;
  estimate.log_weight -=
      0.5 * kWeightOfPast * (std::log(variance) + surprise * surprise / variance);
  estimate.level += surprise * p.level / variance;
  estimate.slope += surprise * p.cross / variance;
  p = {p.level * noise / variance, p.cross * noise / variance,
       p.slope - p.cross * p.cross / variance};
}

TrendEstimate filter(Values years, Values series, Values damping, const Volatility& sd) {
  TrendEstimate estimate{sd, series[0], 0.0, {sd.noise * sd.noise, 0.0, sd.slope * sd.slope}, 0.0};
  for (int t = 1; t < series.size(); ++t) {
    const int gap = static_cast<int>(std::lround(years[t] - years[t - 1]));
    for (int year = 0; year < gap; ++year) advance_a_year(estimate, damping[t - 1]);
    observe(estimate, series[t]);
  }
  return estimate;
}

TrendPath sample(const TrendEstimate& estimate, RandomStream& random) {
  const TrendCovariance& p = estimate.covariance;
  const double level_change = std::sqrt(p.level) * random.normal();
  const double regression = p.cross / p.level;
  const double slope_sd = std::sqrt(std::max(0.0, p.slope - regression * p.cross));
  return {estimate.volatility, estimate.level + level_change,
          estimate.slope + regression * level_change + slope_sd * random.normal()};
}

}  // namespace

double TrendPath::advance(int years, double damping, RandomStream& random) {
  TrendEstimate ahead{volatility, level, slope, {0.0, 0.0, 0.0}, 0.0};
  for (int year = 0; year < years; ++year) advance_a_year(ahead, damping);
  *this = sample(ahead, random);
  return level + volatility.noise * random.normal();
}

DampedTrend::DampedTrend(Values years, Values series, Values damping,
                         const VolatilityPrior& prior) {
  estimates_.reserve(kGrid.size() * kGrid.size() * kGrid.size());
  for (const double noise : kGrid) {
    for (const double shock : kGrid) {
      for (const double slope : kGrid) {
        const Volatility sd{prior.median.noise * std::exp(noise * prior.spread.noise),
                            prior.median.shock * std::exp(shock * prior.spread.shock),
                            prior.median.slope * std::exp(slope * prior.spread.slope)};
        estimates_.push_back(filter(years, series, damping, sd));
        estimates_.back().log_weight -= 0.5 * (noise * noise + shock * shock + slope * slope);
      }
    }
  }
  double best = estimates_.front().log_weight;
  for (const TrendEstimate& estimate : estimates_) best = std::max(best, estimate.log_weight);
  double total = 0.0;
  for (const TrendEstimate& estimate : estimates_) {
    total += std::exp(estimate.log_weight - best);
    cumulative_weights_.push_back(total);
  }
}

TrendPath DampedTrend::start_path(RandomStream& random) const {
  const double point = random.uniform() * cumulative_weights_.back();
  const auto first = cumulative_weights_.begin();
  const auto chosen = std::upper_bound(first, cumulative_weights_.end() - 1, point);
  return sample(estimates_[chosen - first], random);
}

}  // namespace fertilis
