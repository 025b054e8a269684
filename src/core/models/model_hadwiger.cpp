// Hadwiger (1940): (c / x)^1.5 * exp(-b^2 * (c / x + x / c - 2)), the inverse Gaussian density.
// Working parameters: log(b), log(c).
#include <cmath>

#include "core/models/model.h"

namespace fertilis {
namespace {

void trace(const Parameters& working, Curve& curve) {
  const double b_squared = std::exp(2.0 * working[0]);
  const double c = std::exp(working[1]);
  const double per_c = 1.0 / c;
  for (int i = 0; i < curve.years(); ++i) {
    const double below = c / curve.midpoint(i);
    const double above = curve.midpoint(i) * per_c;
    const double exponent = -b_squared * (below + above - 2.0);
    const double value = below * std::sqrt(below) * std::exp(exponent);
    curve.values()[i] = value;
    curve.slopes(0)[i] = value * 2.0 * exponent;
    curve.slopes(1)[i] = value * (1.5 - b_squared * (below - above));
  }
}

}  // namespace

Model hadwiger_model() {
  Model model;
  model.name = "hadwiger";
  model.parameters = {"b", "c"};
  model.rule = "b > 0 and c > 0";
  model.allows = [](const Parameters& p) { return p[0] > 0.0 && p[1] > 0.0; };
  model.to_working = [](const Parameters& p) { return Parameters{std::log(p[0]), std::log(p[1])}; };
  model.to_published = [](const Parameters& w) {
    return Parameters{std::exp(w[0]), std::exp(w[1])};
  };
  model.trace = trace;
  const Box box = {2, {std::log(0.2), std::log(5.0)}, {std::log(50.0), std::log(100.0)}};
  model.searches = {{box, {{{0.6, 2.1, 6}, {std::log(17.0), std::log(42.0), 14}}}}};
  return model;
}

}  // namespace fertilis
