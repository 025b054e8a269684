#include "core/numeric/age_groups.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

namespace fertilis {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// The commonest distance between lower bounds, the smaller on a tie. Infants' groups are left out
// because abridged life tables split them.
double usual_step(Values lower) {
  std::map<double, int> counts;
  for (int i = 1; i < lower.size(); ++i) {
    const bool abridged = lower[i - 1] == 1.0 && lower[i] == 5.0;
    if (std::isfinite(lower[i - 1]) && lower[i] != 1.0) {
      ++counts[abridged ? 5.0 : lower[i] - lower[i - 1]];
    }
  }
  const auto rarer = [](const auto& a, const auto& b) { return a.second < b.second; };
  return counts.empty() ? 1.0 : std::max_element(counts.begin(), counts.end(), rarer)->first;
}

// The most years that a bare age can stand for. Beside stated ranges it is a single year.
double widest_unstated(Values lower, Values upper) {
  bool even = true;
  for (int i = 0; i < lower.size(); ++i) {
    if (std::isfinite(upper[i] - lower[i])) return 1.0;
    even = even && (i < 2 || lower[i] - lower[i - 1] == lower[1] - lower[0]);
  }
  return even ? kInfinity : usual_step(lower);
}

void infer_upper_bounds(Values lower, Output upper) {
  const auto unstated = [](double bound) { return std::isnan(bound); };
  if (std::none_of(upper.begin(), upper.end(), unstated)) return;
  const double widest = widest_unstated(lower, upper);
  for (int i = 0; i + 1 < lower.size(); ++i) {
    if (unstated(upper[i])) upper[i] = std::min(lower[i + 1], lower[i] + widest);
  }
  if (unstated(upper.back())) upper.back() = kInfinity;
}

AgeCheck close_open_groups(Output lower, Output upper) {
  const int last = lower.size() - 1;
  const bool open_below = std::isinf(lower[0]);
  const bool open_above = std::isinf(upper[last]);
  if (lower.size() <= int{open_below} + int{open_above}) return {AgeFault::no_width, 0};
  if (open_below) lower[0] = std::max(0.0, upper[0] - (upper[1] - lower[1]));
  // "Under 25" takes in the teenagers too.
  if (open_below && upper[0] > 20.0) lower[0] = std::min(lower[0], 15.0);
  if (open_above) upper[last] = lower[last] + (upper[last - 1] - lower[last - 1]);
  return {};
}

}  // namespace

AgeCheck settle_age_groups(Output lower, Output upper, bool close_ends) {
  for (int i = 1; i < lower.size(); ++i) {
    if (lower[i] != lower[i - 1]) continue;
    const bool differ = upper[i] < upper[i - 1] || upper[i] > upper[i - 1];
    return {differ ? AgeFault::overlap : AgeFault::duplicate, i};
  }
  infer_upper_bounds(lower, upper);
  for (int i = 1; i < lower.size(); ++i) {
    if (lower[i] > upper[i - 1]) return {AgeFault::gap, i};
    if (lower[i] < upper[i - 1]) return {AgeFault::overlap, i};
  }
  if (close_ends) return close_open_groups(lower, upper);
  lower[0] = std::max(lower[0], 0.0);
  return {};
}

}  // namespace fertilis
