#ifndef FERTILIS_CORE_FORECAST_E0_FORECAST_H
#define FERTILIS_CORE_FORECAST_E0_FORECAST_H

#include <array>
#include <vector>

#include "core/forecast/curve.h"
#include "core/forecast/damped_trend.h"

namespace fertilis {

// In the order female, male, total. The entry of a sex that is not there is empty.
template <typename Each>
using BySex = std::array<Each, 3>;

// What other populations have shown at each life expectancy: its usual yearly gain, and the usual
// lead of women over men. `shared` is the share of the variance that all have in common.
struct MortalityExperience {
  BrokenLine gain;
  BrokenLine sex_gap;
  double shared;
};

// Marks the years of a passing crisis, such as a pandemic: those in which life expectancy is far
// below its last ordinary value. A fall that has lasted three years is no longer passing.
std::vector<bool> crisis_years(Values years, Values e0);

// Life expectancy at birth. One trend carries the mean of women and men, and another the gap
// between them, so that the sexes cannot drift apart.
class E0Forecast {
 public:
  // A year to be passed over is undefined for every sex. The first year may not be.
  E0Forecast(Values years, const BySex<Values>& e0, const MortalityExperience& world);

  // Fills the entry of each sex with one future: a value every `step` years.
  void draw(int step, const Streams& streams, const BySex<Output>& e0) const;

 private:
  Tendency level_tendency(double e0, double pace) const;
  Tendency gap_tendency(double logit, double e0) const;

  MortalityExperience world_;
  bool paired_;
  BySex<double> offsets_{};  // From the level, for a sex that the gap does not place.
  Bounds gap_bounds_;
  DampedTrend level_;
  DampedTrend gap_;
};

}  // namespace fertilis

#endif
