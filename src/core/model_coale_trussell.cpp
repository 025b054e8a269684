// Coale and Trussell (1974): the proportion ever married times marital fertility.
// Working parameters: a0, log(k), m.
#include <algorithm>
#include <cmath>

#include "core/coale_mcneil.h"
#include "core/marital_fertility.h"
#include "core/model.h"

namespace fertilis {
namespace {

constexpr double kReshapedFrom = 15.0;
constexpr double kNaturalAt20 = 0.476;

// Ages 15-19 become a power curve that keeps their births and the rate at exact age 20.
void reshape_teens(double a0, double k, Curve& curve) {
  const auto teens = [](Output all) { return all.slice(15 - kFirstMaritalAge, 5); };
  const Output rates = teens(curve.values());
  const std::array<Output, 2> slopes = {teens(curve.slopes(0)), teens(curve.slopes(1))};
  double births = 0.0;
  std::array<double, 2> births_slopes{};
  for (int i = 0; i < 5; ++i) {
    births += rates[i];
    for (int j = 0; j < 2; ++j) births_slopes[j] += slopes[j][i];
  }
  if (!(births > 0.0)) return;

  const double x = (20.0 - a0) / k;
  const Nuptiality at_20 = tabulated_nuptiality(x);
  const std::array<double, 2> married_slopes = {-at_20.first_marriages / k,
                                                -at_20.first_marriages * x};
  const double power = 5.0 * kNaturalAt20 * at_20.ever_married / births;
  double before = 0.0;
  std::array<double, 2> slopes_before{};
  for (int i = 0; i < 5; ++i) {
    const double log_span = std::log((i + 1) / 5.0);
    const double share = std::exp(power * log_span);
    rates[i] = births * share - before;
    before = births * share;
    for (int j = 0; j < 2; ++j) {
      const double steepening = 5.0 * kNaturalAt20 * married_slopes[j] - power * births_slopes[j];
      const double slope = share * (births_slopes[j] + log_span * steepening);
      slopes[j][i] = slope - slopes_before[j];
      slopes_before[j] = slope;
    }
  }
}

void trace(const Parameters& working, Curve& curve) {
  const double a0 = working[0];
  const double k = std::exp(working[1]);
  const double m = working[2];
  const double pace = 1.0 / k;
  double x0 = (kFirstMaritalAge - a0) * pace;
  Nuptiality start = tabulated_nuptiality(x0);
  for (int i = 0; i < kMaritalYears; ++i) {
    const double x1 = (kFirstMaritalAge + i + 1 - a0) * pace;
    const Nuptiality end = tabulated_nuptiality(x1);
    const double married = k * (end.years_married - start.years_married);
    const double marital = kNaturalFertility[i] * std::exp(m * kControlPattern[i]);
    curve.values()[i] = marital * married;
    curve.slopes(0)[i] = marital * (start.ever_married - end.ever_married);
    curve.slopes(1)[i] =
        marital * (married - k * (x1 * end.ever_married - x0 * start.ever_married));
    curve.slopes(2)[i] = marital * married * kControlPattern[i];
    x0 = x1;
    start = end;
  }
  if (a0 >= kReshapedFrom) reshape_teens(a0, k, curve);
}

// The error has shallow ridges where a0 is a whole age, and its valley may have a second minimum
// at a later start and a slower pace.
std::vector<Parameters> neighbours(const Parameters& working) {
  const auto [a0, log_k, m, unused] = working;
  return {{a0 - 0.6, log_k, m}, {a0 + 0.6, log_k, m}, {a0 + 2.5, log_k + 1.0, m + 0.9}};
}

}  // namespace

Model coale_trussell_model() {
  Model model;
  model.name = "coale_trussell";
  model.parameters = {"a0", "k", "m"};
  model.rule = "0 <= a0 < 50 and k > 0";
  model.allows = [](const Parameters& p) { return p[0] >= 0.0 && p[0] < 50.0 && p[1] > 0.0; };
  model.to_working = [](const Parameters& p) { return Parameters{p[0], std::log(p[1]), p[2]}; };
  model.to_published = [](const Parameters& w) { return Parameters{w[0], std::exp(w[1]), w[2]}; };
  model.trace = trace;
  model.neighbours = neighbours;
  model.own_ages = AgeRange{kFirstMaritalAge, kFirstMaritalAge + kMaritalYears};
  // The gap below the jump is wide enough to survive being written to a file.
  const Box early = {3, {0.0, std::log(0.02), -5.0}, {kReshapedFrom - 1e-9, std::log(1e5), 20.0}};
  const Box late = {3, {kReshapedFrom, early.lower[1], -5.0}, {40.0, early.upper[1], 20.0}};
  // Slow marriage with strong control looks much like fast marriage with little, and each of them
  // can be a minimum.
  const std::array<Axis, 4> paces = {
      {{-2.0, -0.8, 4}, {-0.6, 0.0, 4}, {0.2, 0.8, 4}, {1.2, 3.0, 3}}};
  const Axis m = {-0.3, 5.7, 16};
  for (const Axis& log_k : paces) {
    model.searches.push_back({early, {{{9.0, 14.5, 5}, log_k, m}}});
    model.searches.push_back({late, {{{15.5, 21.5, 5}, log_k, m}}});
  }
  model.searches.push_back({late, {{{15.5, 23.5, 9}, {4.0, 4.0, 1}, m}}});
  model.searches.push_back({late, {{{23.0, 32.0, 7}, {-1.5, 1.5, 4}, {0.0, 9.0, 10}}}});
  return model;
}

}  // namespace fertilis
