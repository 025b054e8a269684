#ifndef FERTILIS_CORE_FORECAST_CURVE_H
#define FERTILIS_CORE_FORECAST_CURVE_H

#include <algorithm>
#include <cmath>

#include "core/numeric/span.h"

namespace fertilis {

// A place on an axis of two or more rising knots: `beyond` of the way from knot `below` to the
// next. A point outside the knots is placed at the nearest end.
struct Place {
  int below;
  double beyond;

  Place(Values knots, double point) {
    const double* above = std::upper_bound(knots.begin() + 1, knots.end() - 1, point);
    below = static_cast<int>(above - knots.begin()) - 1;
    beyond = std::clamp((point - knots[below]) / (*above - knots[below]), 0.0, 1.0);
  }

  double between(double low, double high) const { return low + beyond * (high - low); }
  double on(Values values) const { return between(values[below], values[below + 1]); }
};

// Straight lines through values at knots, and level beyond them.
struct BrokenLine {
  Values knots;
  Values values;

  double operator()(double point) const { return Place(knots, point).on(values); }
};

// The logit scale of a quantity that stays between two bounds.
struct Bounds {
  double low = 0.0;
  double high = 1.0;

  double logit(double value) const { return std::log((value - low) / (high - value)); }
  double value(double logit) const { return low + (high - low) / (1.0 + std::exp(-logit)); }

  // Widened, if need be, to leave `room` on either side of a value.
  Bounds holding(double value, double room) const {
    return {std::min(low, value - room), std::max(high, value + room)};
  }

  // How far the logit moves for a small change of one unit in the value.
  double steepness(double value) const { return 1.0 / (value - low) + 1.0 / (high - value); }
};

// 0 at `from`, 1 at `to`, in proportion between them and level outside.
inline double ramp(double point, double from, double to) {
  return std::clamp((point - from) / (to - from), 0.0, 1.0);
}

}  // namespace fertilis

#endif
