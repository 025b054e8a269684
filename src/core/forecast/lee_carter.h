#ifndef FERTILIS_CORE_FORECAST_LEE_CARTER_H
#define FERTILIS_CORE_FORECAST_LEE_CARTER_H

#include <vector>

#include "core/forecast/mortality_history.h"
#include "core/forecast/shocks.h"

namespace fertilis {

// Lee and Carter (1992): log m(x, t) = a(x) + b(x) k(t), where k is a random walk with drift. Each
// k(t) is set to give that year's deaths, where they are counted. Lee and Miller (2001) set it to
// give that year's life expectancy, and start from the last observed rates.
class LeeCarter {
 public:
  LeeCarter(const MortalityHistory& history, bool lee_miller);

  // Fills `rates` with one future: a schedule every `step` years. The shocks are multiplied by
  // `sign`, so that two futures can mirror each other about the trend.
  void draw(int step, Shocks shocks, double sign, Output rates) const;

 private:
  void fit_walk(Values years, Values k);

  std::vector<double> start_;  // Log rates in the last year.
  std::vector<double> b_;      // Of unit length.
  double last_year_;
  double drift_ = 0.0;
  double drift_sd_ = 0.0;
  double shock_sd_ = 0.0;
};

}  // namespace fertilis

#endif
