// Schmertmann (2003): five parabolas that rise from zero at alpha to a peak at p, are at half of
// it at h, and end level at an age that follows from p and h. Working parameters: p - alpha, p and
// (h - p) / (50 - p). The model's rules change at fixed values of the first and the last.
#include <algorithm>
#include <cmath>

#include "core/models/model.h"

namespace fertilis {
namespace {

constexpr double kUsualEnd = 50.0;

double square(double value) { return value * value; }

void trace(const Parameters& working, Curve& curve) {
  const double rise = working[0];
  const double peak = working[1];
  const double to_half = working[2] * (kUsualEnd - peak);
  const double tail = std::clamp(kUsualEnd - peak - to_half, to_half / 3.0, 3.0 * to_half);
  const double end = peak + to_half + tail;
  const double convex_share = std::min(0.75, 0.25 + 0.025 * rise);
  const std::array<double, 5> knots = {peak - rise, peak - (1.0 - convex_share) * rise, peak,
                                       peak + 0.5 * to_half, end - 0.5 * tail};

  // The rate of decline is linear between knots, and takes away one half on each side of h.
  const double at_half = (square(to_half) + square(tail)) / (1.5 * to_half * tail * (end - peak));
  const double early = 1.0 / to_half - 0.5 * at_half;
  const double late = 1.0 / tail - 0.5 * at_half;
  const std::array<double, 5> bends = {
      1.0 / (convex_share * square(rise)), -1.0 / ((1.0 - convex_share) * square(rise)),
      -early / to_half, (early - late) / (end - peak), late / tail};

  const auto height = [&](double x) {
    if (x <= knots[0] || x >= end) return 0.0;
    if (x < knots[1]) return bends[0] * square(x - knots[0]);
    if (x < knots[2]) return 1.0 + bends[1] * square(x - peak);
    if (x < knots[3]) return 1.0 + bends[2] * square(x - peak);
    if (x >= knots[4]) return bends[4] * square(end - x);
    return 1.0 + bends[2] * square(x - peak) + (bends[3] - bends[2]) * square(x - knots[3]);
  };
  for (int i = 0; i < curve.years(); ++i) curve.values()[i] = height(curve.midpoint(i));
}

// Across the nearest change of rule, and a year to each side for a rise too steep to be smooth.
std::vector<Parameters> neighbours(const Parameters& working) {
  const auto [rise, peak, fall, unused] = working;
  std::vector<Parameters> starts = {{rise, peak, 0.9 * fall}, {rise, peak, 1.1 * fall}};
  for (const double shift : {-1.0, 0.0, 1.0}) {
    starts.push_back({rise, std::round(peak) + shift, fall});
    if (rise < 3.0) starts.push_back({1.0, std::round(peak) + shift, fall});
  }
  return starts;
}

}  // namespace

Model quadratic_spline_model() {
  Model model;
  model.name = "quadratic_spline";
  model.parameters = {"alpha", "p", "h"};
  model.rule = "alpha < p < h and p < 50";
  model.allows = [](const Parameters& p) { return p[0] < p[1] && p[1] < p[2] && p[1] < kUsualEnd; };
  model.to_working = [](const Parameters& p) {
    return Parameters{p[1] - p[0], p[1], (p[2] - p[1]) / (kUsualEnd - p[1])};
  };
  model.to_published = [](const Parameters& w) {
    return Parameters{w[1] - w[0], w[1], w[1] + w[2] * (kUsualEnd - w[1])};
  };
  model.trace = trace;
  model.neighbours = neighbours;
  model.traces_slopes = false;
  // Grouped rates may be met about as well by a cliff as by a slope, so each has its own search.
  const std::array<double, 5> rises = {0.5, 6.0, 20.0, 40.0, 200.0};
  const std::array<Axis, 4> rise_axes = {
      {{1.0, 5.0, 3}, {7.0, 19.0, 5}, {22.0, 30.0, 2}, {60.0, 60.0, 1}}};
  const std::array<double, 4> falls = {0.02, 0.25, 0.75, 5.0};
  const std::array<Axis, 3> fall_axes = {{{0.15, 0.23, 2}, {0.3, 0.7, 5}, {0.8, 0.9, 2}}};
  for (int i = 0; i < 4; ++i) {
    for (int j = 0; j < 3; ++j) {
      const Box box = {3, {rises[i], 10.0, falls[j]}, {rises[i + 1], 49.0, falls[j + 1]}};
      model.searches.push_back({box, {{rise_axes[i], {17.0, 37.0, 21}, fall_axes[j]}}});
    }
  }
  return model;
}

}  // namespace fertilis
