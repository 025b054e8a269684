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

// A point of the grid with less than this share of the best one's weight is not kept.
constexpr double kLeastWeight = 1e-6;

double square(double value) { return value * value; }

void predict(TrendEstimate& estimate, int years, const Tendency& tendency) {
  TrendCovariance& p = estimate.covariance;
  const double start = estimate.level;
  const double kept = 1.0 - tendency.pull;
  const double damping = tendency.damping;
  const double shock = square(tendency.scale * estimate.volatility.shock);
  const double turn = (1.0 - square(damping)) * square(tendency.scale * estimate.volatility.slope);
  for (int year = 0; year < years; ++year) {
    estimate.level += tendency.drift - tendency.pull * (estimate.level - start) + estimate.slope;
    estimate.slope *= damping;
    p = {kept * (kept * p.level + 2.0 * p.cross) + p.slope + shock,
         damping * (kept * p.cross + p.slope), square(damping) * p.slope + turn};
  }
}

void observe(TrendEstimate& estimate, double value, double noise) {
  TrendCovariance& p = estimate.covariance;
  const double variance = p.level + noise;
  const double surprise = value - estimate.level;
  estimate.log_weight -= 0.5 * kWeightOfPast * (std::log(variance) + square(surprise) / variance);
  estimate.level += surprise * p.level / variance;
  estimate.slope += surprise * p.cross / variance;
  p = {p.level * noise / variance, p.cross * noise / variance,
       p.slope - square(p.cross) / variance};
}

TrendEstimate filter(const Observations& seen, const DampedTrend::Law& law, const Volatility& sd) {
  const auto noise = [&](int t) {
    return square(sd.noise) + (seen.sampling_variances.empty() ? 0.0 : seen.sampling_variances[t]);
  };
  int t = 0;
  while (std::isnan(seen.values[t])) ++t;
  const double slope_sd = law(t, seen.values[t]).scale * sd.slope;
  TrendEstimate estimate{sd, seen.values[t], 0.0, {noise(t), 0.0, square(slope_sd)}, 0.0};
  for (++t; t < seen.values.size(); ++t) {
    const int gap = static_cast<int>(std::lround(seen.years[t] - seen.years[t - 1]));
    predict(estimate, gap, law(t - 1, estimate.level));
    if (!std::isnan(seen.values[t])) observe(estimate, seen.values[t], noise(t));
  }
  return estimate;
}

}  // namespace

TrendPath::TrendPath(const TrendEstimate& start, double year, const Shocks& shocks)
    : volatility_(start.volatility), year_(year), shocks_(shocks) {
  sample(start);
}

void TrendPath::sample(const TrendEstimate& estimate) {
  const TrendCovariance& p = estimate.covariance;
  const double level_change = std::sqrt(p.level) * shocks_.normal();
  const double regression = p.cross / p.level;
  const double slope_sd = std::sqrt(std::max(0.0, p.slope - regression * p.cross));
  level_ = estimate.level + level_change;
  slope_ = estimate.slope + regression * level_change + slope_sd * shocks_.normal();
}

double TrendPath::advance(int years, const Tendency& tendency) {
  TrendEstimate ahead{volatility_, level_, slope_, {0.0, 0.0, 0.0}, 0.0};
  predict(ahead, years, tendency);
  year_ += years;
  shocks_.enter(year_);
  sample(ahead);
  return level_ + volatility_.noise * shocks_.normal();
}

DampedTrend::DampedTrend(const Observations& seen, const Law& law, const VolatilityPrior& prior)
    : last_year_(seen.years.back()) {
  std::vector<TrendEstimate> grid;
  double best = -HUGE_VAL;
  for (const double noise : kGrid) {
    for (const double shock : kGrid) {
      for (const double slope : kGrid) {
        const Volatility sd{prior.median.noise * std::exp(noise * prior.spread.noise),
                            prior.median.shock * std::exp(shock * prior.spread.shock),
                            prior.median.slope * std::exp(slope * prior.spread.slope)};
        grid.push_back(filter(seen, law, sd));
        grid.back().log_weight -= 0.5 * (square(noise) + square(shock) + square(slope));
        best = std::max(best, grid.back().log_weight);
      }
    }
  }
  double total = 0.0;
  for (const TrendEstimate& estimate : grid) {
    const double weight = std::exp(estimate.log_weight - best);
    if (weight < kLeastWeight) continue;
    estimates_.push_back(estimate);
    cumulative_weights_.push_back(total += weight);
  }
}

TrendPath DampedTrend::start_path(Shocks shocks) const {
  const double point = shocks.own_uniform() * cumulative_weights_.back();
  const auto first = cumulative_weights_.begin();
  const auto chosen = std::upper_bound(first, cumulative_weights_.end() - 1, point);
  return {estimates_[chosen - first], last_year_, shocks};
}

}  // namespace fertilis
