#include "core/fertility/monotone_spline.h"

#include <algorithm>
#include <vector>

namespace fertilis {
namespace {

// The third divided difference of cumulative fertility over groups first to first + 2.
double third_difference(const Schedule& schedule, int first) {
  const Values h = schedule.width.slice(first, 3);
  const Values f = schedule.rate.slice(first, 3);
  return ((f[2] - f[1]) / (h[1] + h[2]) - (f[1] - f[0]) / (h[0] + h[1])) / (h[0] + h[1] + h[2]);
}

// The spline's slope at each group boundary. A cubic piece with end slopes a and b has the
// leading coefficient (a + b - 2 f) / h^2, which in the outer groups is set to that of the cubic
// through the four nearest points; inside, second derivatives are continuous.
std::vector<double> boundary_slopes(const Schedule& schedule) {
  const int n = schedule.size();
  const Values h = schedule.width;
  const Values f = schedule.rate;
  std::vector<double> slope(n + 1, f[0]);
  if (n == 1) return slope;
  const double leading_first = n > 2 ? third_difference(schedule, 0) : 0.0;
  const double leading_last = n > 2 ? third_difference(schedule, n - 3) : 0.0;

  std::vector<double> above(n, 1.0);
  slope[0] = 2.0 * f[0] + leading_first * h[0] * h[0];
  for (int i = 1; i < n; ++i) {
    const double pivot = 2.0 * (h[i - 1] + h[i]) - h[i] * above[i - 1];
    above[i] = h[i - 1] / pivot;
    slope[i] = (3.0 * (h[i] * f[i - 1] + h[i - 1] * f[i]) - h[i] * slope[i - 1]) / pivot;
  }
  const double last_sum = 2.0 * f[n - 1] + leading_last * h[n - 1] * h[n - 1];
  slope[n] = (last_sum - slope[n - 1]) / (1.0 - above[n - 1]);
  for (int i = n - 1; i >= 0; --i) slope[i] -= above[i] * slope[i + 1];
  return slope;
}

}  // namespace

void graduate_monotone(const Schedule& schedule, Output single_years) {
  const int n = schedule.size();
  const Values f = schedule.rate;
  std::vector<double> slope = boundary_slopes(schedule);
  for (int i = 0; i <= n; ++i) {
    const double limit = 3.0 * std::min(f[std::max(i - 1, 0)], f[std::min(i, n - 1)]);
    slope[i] = std::clamp(slope[i], 0.0, limit);
  }
  int year = 0;
  for (int i = 0; i < n; ++i) {
    const double h = schedule.width[i];
    const double square = 3.0 * f[i] - 2.0 * slope[i] - slope[i + 1];
    const double cube = slope[i] + slope[i + 1] - 2.0 * f[i];
    for (int j = 0; j < static_cast<int>(h); ++j) {
      const double from = j / h;
      const double to = (j + 1) / h;
      single_years[year++] =
          slope[i] + square * (from + to) + cube * (from * from + from * to + to * to);
    }
  }
}

}  // namespace fertilis
