#include "core/mortality/plausible.h"

#include <algorithm>
#include <cmath>

#include "core/mortality/old_ages.h"

namespace fertilis {
namespace {

// Between these ages an open group matters, and the closed groups say what it should be like.
constexpr double kOpenJudgedFrom = 50.0;
constexpr double kOpenJudgedBelow = 95.0;

// The UN's highest for 2100 are 97 years at birth, 37 at age 60, 18 at 80 and 6 at 100.
double longest_expectancy(double age) {
  return std::max({110.0 - 1.05 * age, 82.0 - 0.7 * age, 8.0});
}

// The UN's lowest, in Rwanda and Cambodia, are 12 years at birth and 1 year at ages 80 to 90.
double shortest_expectancy(double age) {
  return age < 5.0 ? 8.0 : age < kOpenJudgedBelow ? 0.5 : 0.0;
}

bool open_group_is_judged(const Mortality& given) {
  return given.age.back() >= kOpenJudgedFrom && given.age.back() < kOpenJudgedBelow;
}

// With everyone who dies doing so in the middle of a group, at a small part of a life table's cost.
double rough_expectancy(Values width, Values mx) {
  double later = 1.0 / mx.back();
  for (int i = mx.size() - 2; i >= 0; --i) {
    const double years = width[i] / (1.0 + 0.5 * width[i] * mx[i]);
    later = years + std::max(1.0 - mx[i] * years, 0.0) * later;
  }
  return later;
}

Verdict judge_by_limits(const Mortality& given, int group, double expectancy) {
  const double age = given.age[group];
  if (expectancy > longest_expectancy(age)) return {Doubt::too_long, age, expectancy};
  // A table that ends in youth is an exercise, or a part of one that is judged as a whole.
  const bool too_short =
      given.age.back() >= kOpenJudgedFrom && expectancy < shortest_expectancy(age);
  return too_short ? Verdict{Doubt::too_short, age, expectancy} : Verdict{};
}

Verdict judge_by_curve(const Mortality& given, Values mx) {
  constexpr double kLargestLogRatio = 0.3;
  constexpr double kLargestGap = 2.0;
  const int open = given.size() - 1;
  // One or two wide groups say too little of the ages after them.
  if (!open_group_is_judged(given) || open < 2 || given.width[open - 1] > 10.0) return {};
  const double age = given.age[open];
  const double expectancy = 1.0 / mx[open];
  const double expected = fit_kannisto(given, mx.slice(0, open)).expectancy(age);
  const double deaths = cell(given.deaths, open);
  const double chance = deaths > 0.0 ? 3.0 / std::sqrt(deaths) : 0.0;
  // The curve is less sure of the later ages, the earlier it starts.
  const double leeway = 0.01 * std::max(80.0 - age, 0.0);
  const bool far = std::abs(std::log(expectancy / expected)) > kLargestLogRatio + chance + leeway;
  if (!far || std::abs(expectancy - expected) <= kLargestGap) return {};
  if (expectancy > expected) return {Doubt::open_too_long, age, expectancy, expected};
  // A table that was cut short has too low a rate in its last group, but too few person-years.
  const bool cut = known(cell(given.Lx, open)) && expectancy <= given.width[open - 1];
  return cut ? Verdict{Doubt::open_too_short, age, expectancy, expected} : Verdict{};
}

Verdict judge_by_stated(const Mortality& given, double first_expectancy) {
  constexpr double kLargestGap = 0.5;
  const double stated = cell(given.ex, 0);
  if (!(std::abs(first_expectancy - stated) > kLargestGap)) return {};
  return {Doubt::unlike_stated, given.age[0], first_expectancy, stated};
}

Verdict judge(const Mortality& given, Values mx, double first_expectancy) {
  if (!std::isfinite(first_expectancy)) return {};
  for (const Verdict& verdict :
       {judge_by_limits(given, given.size() - 1, 1.0 / mx.back()),
        judge_by_limits(given, 0, first_expectancy), judge_by_stated(given, first_expectancy)}) {
    if (verdict.doubt != Doubt::none) return verdict;
  }
  return judge_by_curve(given, mx);
}

}  // namespace

Verdict judge_life_expectancy(const Mortality& given) {
  if (given.qx.empty() && given.lx.empty() && given.Lx.empty() && given.ex.empty()) {
    return judge(given, given.mx, rough_expectancy(given.width, given.mx));
  }
  OwnedLifeTable storage(given.size());
  const LifeTable table = storage.columns();
  if (failed(fill_life_table(given, 1.0, table))) return {};
  return judge(given, table.mx, table.ex[0]);
}

double years_gained_by_opening(const Mortality& given) {
  const int last = given.size() - 1;
  if (last < 2 || given.age[last] >= kOpenJudgedBelow) return 0.0;
  const Kannisto curve = fit_old_ages(given, last);
  const double if_closed = curve.pass(given.age[last], given.width[last - 1]).rate();
  const double expected = curve.expectancy(given.age[last]);
  const double rate = cell(given.mx, last);
  if (!(rate > 0.0 && rate < std::sqrt(if_closed / expected))) return 0.0;
  return (1.0 / rate - expected) * rough_survival(given, 0, last);
}

}  // namespace fertilis
