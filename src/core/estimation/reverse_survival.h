#ifndef FERTILIS_CORE_ESTIMATION_REVERSE_SURVIVAL_H
#define FERTILIS_CORE_ESTIMATION_REVERSE_SURVIVAL_H

#include <array>

#include "core/fertility/schedule.h"
#include "core/numeric/status.h"

// Total fertility before a census, from the children whom it counted (Timaeus and Moultrie 2013).
namespace fertilis {

// Single ages from 0: enough for women who were under 55 fifteen years before.
inline constexpr int kReverseAges = 70;
using ByAge = std::array<double, kReverseAges>;

// Values by age that change over time. An entry holds from its year until the next, if that is at
// most five years later. Across a longer gap, values move in a straight line.
struct DatedValues {
  Values years;
  Span<const int> entries;
  Span<const ByAge> table;

  bool empty() const { return entries.empty(); }
  ByAge at(double time) const;
};

// At age 0, the share of a year's births alive at its end; later, the share of those a year younger
// who reach the age. Ages outside `person_years`, or undefined in it, take the nearest known share.
ByAge yearly_survival(Values person_years);

// Each single age's share of total fertility.
ByAge fertility_pattern(const Schedule& schedule);

struct Children {
  Schedule counts;
  double factor = 1.0;  // Of the counts: a sex's share of a total, or the boys for each girl.
  DatedValues survival;
};

// Without survival, nobody dies. Without a pattern, that usual at the level of fertility is taken.
struct Census {
  double year = 0.0;
  int step = 1;
  std::array<Children, 2> children;
  Schedule women;
  int women_known_to = 0;  // Older women are taken to be from cohorts as large as the oldest known.
  DatedValues survival_of_women;
  DatedValues pattern;
};

// Writes the total fertility rate of each step, the earliest first.
Status reverse_survive(const Census& census, Output tfr);

}  // namespace fertilis

#endif
