#include "core/projection/age_structure.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>

#include "core/numeric/status.h"

namespace fertilis {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// How far the mean age of an open group lies above its start: the median among the countries of
// World Population Prospects 2024 in 1990-2050, as inst/validation/population-summary.R finds it.
double years_above(double open_age) {
  constexpr std::array kAges{50.0, 65.0, 80.0, 90.0, 100.0};
  constexpr std::array kYears{13.2, 8.8, 5.1, 3.4, 2.0};
  if (open_age < kAges.front()) return kUndefined;
  for (std::size_t i = 1; i < kAges.size(); ++i) {
    if (open_age > kAges[i]) continue;
    const double share = (open_age - kAges[i - 1]) / (kAges[i] - kAges[i - 1]);
    return kYears[i - 1] + share * (kYears[i] - kYears[i - 1]);
  }
  return kYears.back();
}

}  // namespace

double head_count(const PeopleByAge& people) {
  return std::accumulate(people.count.begin(), people.count.end(), 0.0);
}

double people_below(Sexes sexes, double exact_age) {
  double below = 0.0;
  for (const PeopleByAge& people : sexes) {
    for (int i = 0; i < people.age.size() && people.age[i] < exact_age; ++i) {
      if (std::isinf(people.width[i]) && people.count[i] > 0.0) return kUndefined;
      below += people.count[i] * std::min(1.0, (exact_age - people.age[i]) / people.width[i]);
    }
  }
  return below;
}

// Walks up the ages, from one bound of either sex's groups to the next.
double median_age_of(Sexes sexes, double total) {
  std::array<int, 2> group{};
  double wanted = total / 2.0;
  for (double age = 0.0; wanted > 0.0;) {
    double next = kInfinity;
    double density = 0.0;
    for (int sex = 0; sex < sexes.size(); ++sex) {
      const PeopleByAge& people = sexes[sex];
      int& i = group[sex];
      if (i < people.age.size() && people.age[i] + people.width[i] <= age) ++i;
      if (i == people.age.size()) continue;
      if (std::isinf(people.width[i]) && people.count[i] > 0.0) return kUndefined;
      next = std::min(next, people.age[i] + people.width[i]);
      density += people.count[i] / people.width[i];
    }
    if (std::isinf(next)) break;
    if (density * (next - age) >= wanted) return age + wanted / density;
    wanted -= density * (next - age);
    age = next;
  }
  return kUndefined;
}

double mean_age_of(Sexes sexes, double total) {
  double years = 0.0;
  for (const PeopleByAge& people : sexes) {
    for (int i = 0; i < people.age.size(); ++i) {
      if (people.count[i] == 0.0) continue;
      const bool open = std::isinf(people.width[i]);
      years += people.count[i] *
               (people.age[i] + (open ? years_above(people.age[i]) : 0.5 * people.width[i]));
    }
  }
  return ratio(years, total);
}

}  // namespace fertilis
