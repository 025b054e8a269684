#ifndef FERTILIS_CORE_FORECAST_DAMPED_TREND_H
#define FERTILIS_CORE_FORECAST_DAMPED_TREND_H

#include <functional>
#include <vector>

#include "core/forecast/shocks.h"
#include "core/numeric/span.h"

// The engine of every forecast: a series seen with noise, whose level moves each year by what is
// usual at that level, by a slope of its own that fades, and by a shock.
namespace fertilis {

// What is usual for a series in the years that follow some level.
struct Tendency {
  double damping;      // The share of its own slope that it keeps from year to year.
  double drift = 0.0;  // Its yearly change.
  double pull = 0.0;   // How much the drift falls for each unit that the level rises.
  double scale = 1.0;  // Multiplies the standard deviations of the shock and the slope.
};

// Standard deviations: of the noise, of a year's shock, and of the slope in the long run.
struct Volatility {
  double noise;
  double shock;
  double slope;
};

// Each standard deviation is log-normal, with this median and this spread of its logarithm.
struct VolatilityPrior {
  Volatility median;
  Volatility spread;
};

// Years rise by whole numbers. A value may be undefined, but not all of them.
struct Observations {
  Values years;
  Values values;
  Values sampling_variances = {};  // Empty where the values do not come from counts.
};

struct TrendCovariance {
  double level;
  double cross;
  double slope;
};

// What is known of the present level and slope, given the volatility.
struct TrendEstimate {
  Volatility volatility;
  double level;
  double slope;
  TrendCovariance covariance;
  double log_weight;
};

// One possible future of a series.
class TrendPath {
 public:
  TrendPath(const TrendEstimate& start, double year, const Shocks& shocks);

  double level() const { return level_; }
  double slope() const { return slope_; }

  // Moves on by some years, and returns what would then be observed.
  double advance(int years, const Tendency& tendency);

 private:
  void sample(const TrendEstimate& estimate);

  Volatility volatility_;
  double year_;
  Shocks shocks_;
  double level_ = 0.0;
  double slope_ = 0.0;
};

// The posterior of a series: a Kalman filter at each point of a grid of volatilities.
class DampedTrend {
 public:
  // The tendency after observation `t`, at which the level is thought to be `level`.
  using Law = std::function<Tendency(int t, double level)>;

  DampedTrend() = default;
  DampedTrend(const Observations& seen, const Law& law, const VolatilityPrior& prior);

  TrendPath start_path(Shocks shocks) const;

 private:
  double last_year_ = 0.0;
  std::vector<TrendEstimate> estimates_;
  std::vector<double> cumulative_weights_;
};

}  // namespace fertilis

#endif
