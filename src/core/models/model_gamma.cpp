// The gamma density of Hoem and others (1981): (x - d)^(b - 1) * exp(-(x - d) / c) above d.
// Working parameters: the mode, the log of the spread at the mode, and a lean 1 / sqrt(b - 1).
// Unlike b, c and d, these stay finite as the curve nears the normal, which has no lean.
#include <cmath>

#include "core/models/model.h"

namespace fertilis {
namespace {

void trace(const Parameters& working, Curve& curve) {
  const double per_spread = std::exp(-working[1]);
  const double lean = working[2];
  const double power = 1.0 / (lean * lean);
  for (int i = 0; i < curve.years(); ++i) {
    const double z = (curve.midpoint(i) - working[0]) * per_spread;
    const bool inside = lean * z > -1.0;
    const double exponent = inside ? power * (std::log1p(lean * z) - lean * z) : 0.0;
    const double value = inside ? std::exp(exponent) : 0.0;
    const double fall = inside ? z / (1.0 + lean * z) : 0.0;
    curve.values()[i] = value;
    curve.slopes(0)[i] = value * fall * per_spread;
    curve.slopes(1)[i] = value * fall * z;
    curve.slopes(2)[i] = -value * (2.0 * exponent + fall * z) / lean;
  }
}

Parameters to_working(const Parameters& published) {
  const auto [b, c, d, unused] = published;
  return {d + (b - 1.0) * c, std::log(c * std::sqrt(b - 1.0)), 1.0 / std::sqrt(b - 1.0)};
}

Parameters to_published(const Parameters& working) {
  const double spread = std::exp(working[1]);
  const double lean = working[2];
  return {1.0 + 1.0 / (lean * lean), spread * lean, working[0] - spread / lean};
}

// Where the curve starts steeply, the error has a ridge as d passes the middle of each year.
std::vector<Parameters> neighbours(const Parameters& working) {
  const auto [b, c, d, unused] = to_published(working);
  if (b > 4.0) return {};
  std::vector<Parameters> starts;
  for (const double shift : {-1.3, -0.8, -0.3, 0.2, 0.7, 1.2}) {
    const double start = std::round(d) + shift;
    // The mean stays where it is.
    starts.push_back(to_working({std::max(1.05, b - (start - d) / c), c, start}));
  }
  return starts;
}

}  // namespace

Model gamma_model() {
  Model model;
  model.name = "gamma";
  model.parameters = {"b", "c", "d"};
  model.rule = "b > 1 and c > 0";
  model.allows = [](const Parameters& p) { return p[0] > 1.0 && p[1] > 0.0; };
  model.to_working = to_working;
  model.to_published = to_published;
  model.trace = trace;
  model.neighbours = neighbours;
  const Box box = {3, {5.0, std::log(0.3), 1e-4}, {60.0, std::log(50.0), 5.0}};
  const Axis mode = {17.0, 37.0, 11};
  const Axis log_spread = {1.0, 2.4, 5};
  for (const Axis& lean :
       {Axis{0.05, 0.2, 2}, Axis{0.35, 0.55, 2}, Axis{0.8, 1.2, 2}, Axis{1.8, 3.0, 2}}) {
    model.searches.push_back({box, {{mode, log_spread, lean}}});
  }
  return model;
}

}  // namespace fertilis
