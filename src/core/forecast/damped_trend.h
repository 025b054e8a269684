#ifndef FERTILIS_CORE_FORECAST_DAMPED_TREND_H
#define FERTILIS_CORE_FORECAST_DAMPED_TREND_H

#include <vector>

#include "core/numeric/random.h"
#include "core/numeric/span.h"

// A series seen with noise, whose level moves each year by a slope and a shock, and whose slope
// keeps a share `damping` of itself from year to year.
namespace fertilis {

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

// One possible future of a series.
struct TrendPath {
  Volatility volatility;
  double level;
  double slope;

  // Moves on by some years, and returns what would then be observed.
  double advance(int years, double damping, RandomStream& random);
};

struct TrendCovariance {
  double level;
  double cross;
  double slope;
};

// What the past says of the present level and slope, given the volatility.
struct TrendEstimate {
  Volatility volatility;
  double level;
  double slope;
  TrendCovariance covariance;
  double log_weight;
};

// The posterior of a series: a Kalman filter at each point of a grid of volatilities.
class DampedTrend {
 public:
  DampedTrend() = default;

  // Years rise by whole numbers; damping[t] holds from years[t] to the next.
  DampedTrend(Values years, Values series, Values damping, const VolatilityPrior& prior);

  TrendPath start_path(RandomStream& random) const;

 private:
  std::vector<TrendEstimate> estimates_;
  std::vector<double> cumulative_weights_;
};

}  // namespace fertilis

#endif
