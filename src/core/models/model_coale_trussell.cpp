// Coale and Trussell (1974): the proportion ever married times marital fertility.
// Working parameters: a0, log(k), m.
#include <algorithm>
#include <cmath>

#include "core/models/coale_mcneil.h"
#include "core/models/marital_fertility.h"
#include "core/models/model.h"
#include "core/numeric/vector_math.h"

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

// From age 21, v is in hundredths and falls by at most eight of them a year.
constexpr int kFirstInHundredths = 21 - kFirstMaritalAge;
constexpr std::array<int, kMaritalYears> kFalls = [] {
  std::array<int, kMaritalYears> falls{};
  for (int i = kFirstInHundredths, before = 0; i < kMaritalYears; before += falls[i++]) {
    while (100.0 * kControlPattern[i] + before + falls[i] < -0.5) ++falls[i];
  }
  return falls;
}();

// n exp(m v), by products, which cost far less than an exponential for each age.
std::array<double, kMaritalYears> marital_rates(double m) {
  std::array<double, 9> powers = {1.0, std::exp(-0.01 * m)};
  for (std::size_t i = 2; i < powers.size(); ++i) powers[i] = powers[i - 1] * powers[1];
  std::array<double, kMaritalYears> rates = kNaturalFertility;
  rates[kFirstInHundredths - 1] *= std::exp(m * kControlPattern[kFirstInHundredths - 1]);
  double control = 1.0;
  for (int i = kFirstInHundredths; i < kMaritalYears; ++i) {
    control *= powers[kFalls[i]];
    rates[i] *= control;
  }
  return rates;
}

void trace(const Parameters& working, Curve& curve) {
  const double a0 = working[0];
  const double k = std::exp(working[1]);
  const std::array<double, kMaritalYears> marital = marital_rates(working[2]);
  std::array<double, kMaritalYears + 1> ever{};
  std::array<double, kMaritalYears + 1> years{};
  const double first = kFirstMaritalAge - a0;
  tabulated_nuptiality(first, 1.0 / k, ever, years);
  const Output values = curve.values();
  const Output by_start = curve.slopes(0);
  const Output by_pace = curve.slopes(1);
  const Output by_control = curve.slopes(2);
  FERTILIS_SIMD
  for (int i = 0; i < kMaritalYears; ++i) {
    const double married = k * (years[i + 1] - years[i]);
    const double marrying = ever[i + 1] - ever[i];
    values[i] = marital[i] * married;
    by_start[i] = -marital[i] * marrying;
    by_pace[i] = marital[i] * (married - (first + i) * marrying - ever[i + 1]);
    by_control[i] = marital[i] * married * kControlPattern[i];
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
  // Grouped rates with next to no births before 20 can be met by all marrying at one age.
  model.searches.push_back({late, {{{19.2, 24.2, 11}, {-3.0, -3.0, 1}, m}}});
  return model;
}

}  // namespace fertilis
