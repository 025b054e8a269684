#include "core/projection/open_group.h"

#include <algorithm>
#include <cmath>

#include "core/numeric/vector_math.h"

namespace fertilis {
namespace {

constexpr int kYearsCompared = 10;

// Beyond these yearly rates, the sizes of two groups tell of migration or chance, not of growth.
constexpr double kSlowestGrowth = -0.02;
constexpr double kFastestGrowth = 0.06;

// The stable population of some groups, in which each was born `shrink` times as large as the one
// before.
double stable_size(Values person_years, double shrink) {
  double size = 0.0;
  for (int i = person_years.size() - 1; i >= 0; --i) size = size * shrink + person_years[i];
  return size;
}

double fitted_shrink(Values people, int open, Values person_years, int step) {
  const int compared = std::min(open, kYearsCompared / step);
  const int first = open - compared;
  const int count = people.size() - first;
  const double younger = sum(people.slice(first, compared));
  if (!(younger > 0.0)) return 1.0;
  const double wanted = sum(people.slice(first, count)) / younger;
  double low = std::exp(-kFastestGrowth * step);
  double high = std::exp(-kSlowestGrowth * step);
  for (int pass = 0; pass < 40; ++pass) {
    const double middle = 0.5 * (low + high);
    const bool too_few = stable_size(person_years.slice(first, count), middle) <
                         wanted * stable_size(person_years.slice(first, compared), middle);
    (too_few ? low : high) = middle;
  }
  return low;
}

}  // namespace

void split_oldest_people(Output people, int open, Values person_years, int step) {
  const int count = people.size() - open;
  if (count < 2) return;
  const double shrink = fitted_shrink(people, open, person_years, step);
  const double size = stable_size(person_years.slice(open, count), shrink);
  if (!(size > 0.0)) return;
  double born = sum(people.slice(open, count)) / size;
  for (int i = open; i < people.size(); ++i, born *= shrink) people[i] = born * person_years[i];
}

void fold_open_group(Values cells, Output shown) {
  const int open = shown.size() - 1;
  std::copy_n(cells.begin(), open, shown.begin());
  shown[open] = sum(cells.slice(open, cells.size() - open));
}

}  // namespace fertilis
