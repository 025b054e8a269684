// The beta density of Hoem and others (1981): (x - alpha)^(a - 1) * (beta - x)^(b - 1) between
// alpha and beta. Working parameters: the mode, the log of the spread at the mode, and the spread
// over the distance from the mode to each end. These stay finite as either end moves far away.
#include <cmath>

#include "core/model.h"

namespace fertilis {
namespace {

void trace(const Parameters& working, Curve& curve) {
  const double per_spread = std::exp(-working[1]);
  const double left = working[2];
  const double right = working[3];
  const double per_both = 1.0 / (left + right);
  for (int i = 0; i < curve.years(); ++i) {
    const double z = (curve.midpoint(i) - working[0]) * per_spread;
    const double from_start = 1.0 + left * z;
    const double to_end = 1.0 - right * z;
    if (from_start <= 0.0 || to_end <= 0.0) {
      curve.values()[i] = 0.0;
      for (int j = 0; j < 4; ++j) curve.slopes(j)[i] = 0.0;
      continue;
    }
    const double rising = std::log1p(left * z) / left;
    const double falling = std::log1p(-right * z) / right;
    const double exponent = (rising + falling) * per_both;
    const double value = std::exp(exponent);
    const double fall = z / (from_start * to_end);
    curve.values()[i] = value;
    curve.slopes(0)[i] = value * fall * per_spread;
    curve.slopes(1)[i] = value * fall * z;
    curve.slopes(2)[i] = value * per_both * ((z / from_start - rising) / left - exponent);
    curve.slopes(3)[i] = value * per_both * ((-z / to_end - falling) / right - exponent);
  }
}

Parameters to_working(const Parameters& published) {
  const auto [a, b, alpha, beta] = published;
  const double powers = a + b - 2.0;
  const double before = (beta - alpha) * (a - 1.0) / powers;
  const double after = (beta - alpha) * (b - 1.0) / powers;
  const double spread = std::sqrt(before * after / powers);
  return {alpha + before, std::log(spread), spread / before, spread / after};
}

Parameters to_published(const Parameters& working) {
  const auto [mode, log_spread, left, right] = working;
  const double spread = std::exp(log_spread);
  return {1.0 + 1.0 / (left * (left + right)), 1.0 + 1.0 / (right * (left + right)),
          mode - spread / left, mode + spread / right};
}

}  // namespace

Model beta_model() {
  Model model;
  model.name = "beta";
  model.parameters = {"a", "b", "alpha", "beta"};
  model.rule = "a > 1, b > 1 and alpha < beta";
  model.allows = [](const Parameters& p) { return p[0] > 1.0 && p[1] > 1.0 && p[2] < p[3]; };
  model.to_working = to_working;
  model.to_published = to_published;
  model.trace = trace;
  const Box box = {4, {5.0, std::log(0.3), 1e-4, 1e-4}, {60.0, std::log(100.0), 20.0, 20.0}};
  const Axis mode = {17.0, 37.0, 11};
  const Axis log_spread = {1.0, 2.8, 7};
  const Axis right = {0.05, 0.65, 4};
  model.searches = {{box, {{mode, log_spread, {0.1, 0.5, 3}, right}}},
                    {box, {{mode, log_spread, {0.8, 1.6, 3}, right}}}};
  return model;
}

}  // namespace fertilis
