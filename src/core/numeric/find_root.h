#ifndef FERTILIS_CORE_NUMERIC_FIND_ROOT_H
#define FERTILIS_CORE_NUMERIC_FIND_ROOT_H

#include <algorithm>
#include <cmath>

namespace fertilis {

struct Root {
  double at;
  bool found;     // if not, `at` is the limit beyond which the root lies, or the last point tried
  double closer;  // one more secant step from a root that was found, without a call of the function
};

// Where to look for a root: between `low` and `high`, from `start`, where the function has about
// the given `slope`.
struct RootSearch {
  double low;
  double high;
  double start;
  double slope;
  double tolerance;
};

// The point at which an increasing function is within the tolerance of zero, by secants that
// bisection keeps in bounds. The last call of `gap` is at the point returned.
template <typename Function>
Root find_root(const Function& gap, const RootSearch& search) {
  constexpr int kMostSteps = 100;
  double low = search.low;
  double high = search.high;
  bool low_tried = false;
  bool high_tried = false;
  double at = std::clamp(search.start, low, high);
  double value = gap(at);
  double slope = search.slope;
  for (int step = 0; step < kMostSteps && std::abs(value) > search.tolerance; ++step) {
    (value < 0.0 ? low : high) = at;
    (value < 0.0 ? low_tried : high_tried) = true;
    if (low == high) break;
    double next = at - value / slope;
    if (!(next > low && next < high)) {
      next = low_tried && high_tried ? 0.5 * (low + high) : (low_tried ? high : low);
    }
    const double next_value = gap(next);
    slope = (next_value - value) / (next - at);
    at = next;
    value = next_value;
  }
  return {at, std::abs(value) <= search.tolerance, slope > 0.0 ? at - value / slope : at};
}

}  // namespace fertilis

#endif
