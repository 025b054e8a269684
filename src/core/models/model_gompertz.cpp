// Brass's relational Gompertz model on Booth's (1984) standard, in which all births are over by 50.
// Working parameters: alpha, log(beta).
#include <algorithm>
#include <cmath>

#include "core/models/gompertz_standard.h"
#include "core/models/model.h"

namespace fertilis {
namespace {

constexpr int kEndAge = 50;

// The share of fertility reached by an exact age, and its slopes.
std::array<double, 3> reached_by(int age, double alpha, double beta) {
  if (age >= kEndAge) return {1.0, 0.0, 0.0};
  const double stretched = beta * standard_gompit(age);
  const double minus_log = std::exp(-alpha - stretched);
  const double share = std::exp(-minus_log);
  const double slope = share > 0.0 ? share * minus_log : 0.0;
  return {share, slope, slope * stretched};
}

void trace(const Parameters& working, Curve& curve) {
  const double beta = std::exp(working[1]);
  std::array<double, 3> start = reached_by(curve.ages().first, working[0], beta);
  for (int i = 0; i < curve.years(); ++i) {
    const std::array<double, 3> end = reached_by(curve.ages().first + i + 1, working[0], beta);
    curve.values()[i] = end[0] - start[0];
    for (int j = 0; j < 2; ++j) curve.slopes(j)[i] = end[j + 1] - start[j + 1];
    start = end;
  }
}

}  // namespace

Model gompertz_model() {
  Model model;
  model.name = "gompertz";
  model.parameters = {"alpha", "beta"};
  model.rule = "beta > 0";
  model.allows = [](const Parameters& p) { return p[1] > 0.0; };
  model.to_working = [](const Parameters& p) { return Parameters{p[0], std::log(p[1])}; };
  model.to_published = [](const Parameters& w) { return Parameters{w[0], std::exp(w[1])}; };
  model.trace = trace;
  const Box box = {2, {-10.0, std::log(0.1)}, {10.0, std::log(10.0)}};
  model.searches = {{box, {{{-2.5, 2.0, 16}, {-0.6, 1.0, 6}}}},
                    {box, {{{-6.0, 4.0, 21}, {1.3, 1.9, 2}}}}};
  return model;
}

}  // namespace fertilis
