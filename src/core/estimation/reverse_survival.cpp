#include "core/estimation/reverse_survival.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "core/fertility/graduate.h"

namespace fertilis {
namespace {

constexpr double kLongestPeriod = 5.0;
constexpr int kYoungestMother = 10;

// The mean patterns of the countries in World Population Prospects 2024, 1950 to 2020, whose total
// fertility was near these two levels. inst/validation/measuring-errors.R prints them.
constexpr double kLowFertility = 2.0;
constexpr double kHighFertility = 6.0;
using FiveYearShares = std::array<double, 7>;
constexpr FiveYearShares kLowPattern = {0.084, 0.267, 0.301, 0.215, 0.104, 0.027, 0.002};
constexpr FiveYearShares kHighPattern = {0.095, 0.221, 0.235, 0.202, 0.151, 0.078, 0.020};

ByAge pattern_of_shares(const FiveYearShares& shares) {
  constexpr FiveYearShares kAges = {15, 20, 25, 30, 35, 40, 45};
  constexpr FiveYearShares kWidths = {5, 5, 5, 5, 5, 5, 5};
  return fertility_pattern({kAges, kWidths, shares});
}

// The births that the women would have if total fertility were 1.
double births_per_child(const ByAge& women, const ByAge& pattern) {
  return std::inner_product(women.begin(), women.end(), pattern.begin(), 0.0);
}

// The level hardly moves the pattern, so a few rounds settle both.
double tfr_with_usual_pattern(double births, const ByAge& women) {
  static const ByAge low_pattern = pattern_of_shares(kLowPattern);
  static const ByAge high_pattern = pattern_of_shares(kHighPattern);
  const double low = births_per_child(women, low_pattern);
  const double high = births_per_child(women, high_pattern);
  double tfr = ratio(births, low);
  for (int round = 0; round < 8; ++round) {
    const double along =
        std::clamp((tfr - kLowFertility) / (kHighFertility - kLowFertility), 0.0, 1.0);
    tfr = ratio(births, low + along * (high - low));
  }
  return tfr;
}

ByAge survival_in_year(const DatedValues& survival, double census_year, int years_back) {
  ByAge shares;
  shares.fill(1.0);
  return survival.empty() ? shares : survival.at(census_year - years_back - 0.5);
}

// The births of each step, the latest first.
void add_births(const Census& census, const Children& children, Output births) {
  const int years = births.size() * census.step;
  std::vector<double> surviving(years, 1.0);
  for (int back = 0; back < years; ++back) {
    const ByAge survival = survival_in_year(children.survival, census.year, back);
    for (int age = back; age < years; ++age) surviving[age] *= survival[age - back];
  }
  const Schedule& counts = children.counts;
  for (int i = 0; i < counts.size() && counts.age[i] < years; ++i) {
    const auto first = static_cast<int>(counts.age[i]);
    const int end = std::isinf(counts.width[i]) ? years : first + static_cast<int>(counts.width[i]);
    const double mean_survival =
        std::accumulate(surviving.begin() + first, surviving.begin() + end, 0.0) / (end - first);
    births[first / census.step] += children.factor * ratio(counts.rate[i], mean_survival);
  }
}

// Groups are spread evenly, here and in the pattern. A rate of five ages is their births over their
// women, so it already holds the slope of both; smoothing them makes the result worse.
ByAge women_by_single_age(const Census& census) {
  const Schedule& counts = census.women;
  const int known_to = std::min(census.women_known_to, kReverseAges);
  ByAge women{};
  std::fill_n(women.begin(), counts.first_age(), counts.rate[0] / counts.width[0]);
  for (int i = 0; i < counts.size() && counts.age[i] < known_to; ++i) {
    const double end = std::min<double>(counts.age[i] + counts.width[i], census.women_known_to);
    for (auto x = static_cast<int>(counts.age[i]); x < end && x < known_to; ++x) {
      women[x] = x < kYoungestMother ? 0.0 : counts.rate[i] / (end - counts.age[i]);
    }
  }
  const ByAge survival = survival_in_year(census.survival_of_women, census.year, 0);
  for (int x = known_to; x < kReverseAges; ++x) women[x] = women[x - 1] * survival[x];
  return women;
}

// Takes the women a year back, and returns the years that they lived in it at each age.
ByAge step_back(ByAge& women, const ByAge& survival) {
  ByAge lived{};
  for (int x = 0; x + 1 < kReverseAges; ++x) {
    const double before = women[x + 1] / survival[x + 1];
    lived[x] = 0.5 * (women[x] + before);
    women[x] = before;
  }
  return lived;
}

}  // namespace

ByAge DatedValues::at(double time) const {
  const auto next =
      static_cast<int>(std::upper_bound(years.begin(), years.end(), time) - years.begin());
  ByAge values = table[entries[std::max(next - 1, 0)]];
  if (next == 0 || next == years.size()) return values;
  const double gap = years[next] - years[next - 1];
  if (gap > kLongestPeriod + 1e-6) {
    const double along = std::max(time - 0.5 - years[next - 1], 0.0) / gap;
    const ByAge& later = table[entries[next]];
    for (int x = 0; x < kReverseAges; ++x) values[x] += along * (later[x] - values[x]);
  }
  return values;
}

ByAge yearly_survival(Values person_years) {
  ByAge shares;
  shares.fill(kUndefined);
  for (int x = 0; x < std::min(person_years.size(), kReverseAges); ++x) {
    shares[x] = x == 0 ? person_years[0] : ratio(person_years[x], person_years[x - 1]);
  }
  for (int x = 1; x < kReverseAges; ++x) {
    if (std::isnan(shares[x])) shares[x] = shares[x - 1];
  }
  for (int x = kReverseAges - 2; x >= 0; --x) {
    if (std::isnan(shares[x])) shares[x] = shares[x + 1];
  }
  return shares;
}

ByAge fertility_pattern(const Schedule& schedule) {
  std::vector<double> single(schedule.years(), kUndefined);
  graduate(schedule, Graduation::uniform, single);
  const double total = std::accumulate(single.begin(), single.end(), 0.0);
  ByAge shares{};
  for (int x = schedule.first_age(); x < std::min(schedule.end_age(), kReverseAges); ++x) {
    shares[x] = ratio(single[x - schedule.first_age()], total);
  }
  return shares;
}

Status reverse_survive(const Census& census, Output tfr) {
  std::vector<double> births(tfr.size(), 0.0);
  for (const Children& children : census.children) add_births(census, children, births);
  ByAge women = women_by_single_age(census);
  Status status = Status::ok;
  for (int step = 0; step < tfr.size(); ++step) {
    ByAge exposure{};
    double expected = 0.0;
    for (int back = step * census.step; back < (step + 1) * census.step; ++back) {
      const ByAge lived =
          step_back(women, survival_in_year(census.survival_of_women, census.year, back));
      for (int x = 0; x < kReverseAges; ++x) exposure[x] += lived[x];
      if (!census.pattern.empty()) {
        expected += births_per_child(lived, census.pattern.at(census.year - back - 0.5));
      }
    }
    double& result = tfr[tfr.size() - 1 - step];
    result = census.pattern.empty() ? tfr_with_usual_pattern(births[step], exposure)
                                    : ratio(births[step], expected);
    if (!std::isfinite(result)) status = Status::adjusted;
  }
  return status;
}

}  // namespace fertilis
