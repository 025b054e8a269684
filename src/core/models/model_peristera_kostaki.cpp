// Model 1 of Peristera and Kostaki (2007): exp(-((x - mu) / sigma)^2), where sigma is sigma1 up to
// the peak at mu and sigma2 after it. Working parameters: mu, log(sigma1), log(sigma2).
#include <cmath>
#include <utility>

#include "core/models/model.h"

namespace fertilis {
namespace {

void trace(const Parameters& working, Curve& curve) {
  const double per_sigma1 = std::exp(-working[1]);
  const double per_sigma2 = std::exp(-working[2]);
  for (int i = 0; i < curve.years(); ++i) {
    const bool rising = curve.midpoint(i) <= working[0];
    const double per_sigma = rising ? per_sigma1 : per_sigma2;
    const double z = (curve.midpoint(i) - working[0]) * per_sigma;
    const double value = std::exp(-z * z);
    curve.values()[i] = value;
    curve.slopes(0)[i] = 2.0 * value * z * per_sigma;
    curve.slopes(1)[i] = rising ? 2.0 * value * z * z : 0.0;
    curve.slopes(2)[i] = rising ? 0.0 : 2.0 * value * z * z;
  }
}

// A side that is nearly a cliff gives the error no slope to follow. These starts put the middle of
// each nearby year part of the way up it.
std::vector<Parameters> neighbours(const Parameters& working) {
  std::vector<Parameters> starts;
  for (int side = 1; side <= 2; ++side) {
    if (working[side] > 1.0) continue;
    for (const double shift : {-1.5, -0.5, 0.5, 1.5}) {
      for (const auto& [sigma, z] : {std::pair{0.002, 0.25}, {0.002, 0.9}, {0.3, 0.6}}) {
        Parameters moved = working;
        moved[0] = std::round(working[0]) + shift + (side == 1 ? z : -z) * sigma;
        moved[side] = std::log(sigma);
        starts.push_back(moved);
      }
    }
  }
  return starts;
}

}  // namespace

Model peristera_kostaki_model() {
  Model model;
  model.name = "peristera_kostaki";
  model.parameters = {"mu", "sigma1", "sigma2"};
  model.rule = "sigma1 > 0 and sigma2 > 0";
  model.allows = [](const Parameters& p) { return p[1] > 0.0 && p[2] > 0.0; };
  model.to_working = [](const Parameters& p) {
    return Parameters{p[0], std::log(p[1]), std::log(p[2])};
  };
  model.to_published = [](const Parameters& w) {
    return Parameters{w[0], std::exp(w[1]), std::exp(w[2])};
  };
  model.trace = trace;
  model.neighbours = neighbours;
  const Box box = {
      3, {5.0, std::log(1e-3), std::log(1e-3)}, {60.0, std::log(1000.0), std::log(1000.0)}};
  const Axis log_sigma2 = {1.4, 3.0, 6};
  // The second search is for a cliff before the peak, which can suit grouped rates.
  model.searches = {{box, {{{16.0, 38.0, 12}, {0.6, 2.7, 7}, log_sigma2}}},
                    {box, {{{15.8, 28.8, 14}, {-0.7, -0.7, 1}, log_sigma2}}}};
  return model;
}

}  // namespace fertilis
