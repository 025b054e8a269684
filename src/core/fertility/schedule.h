#ifndef FERTILIS_CORE_FERTILITY_SCHEDULE_H
#define FERTILIS_CORE_FERTILITY_SCHEDULE_H

#include "core/numeric/span.h"

namespace fertilis {

struct AgeRange {
  int first;
  int end;
  int years() const { return end - first; }
};

// Fertility rates in age groups that are sorted, closed, whole years wide and without gaps.
struct Schedule {
  Values age;
  Values width;
  Values rate;

  int size() const { return rate.size(); }
  int first_age() const { return static_cast<int>(age.front()); }
  int end_age() const { return static_cast<int>(age.back() + width.back()); }
  int years() const { return end_age() - first_age(); }
  double midpoint(int group) const { return age[group] + 0.5 * width[group]; }
};

bool has_missing(Values values);

double total_fertility(const Schedule& schedule);

// Births per woman before an exact age, with each rate constant within its group.
double cumulative_fertility(const Schedule& schedule, double exact_age);

// The mean of the midpoints of single years from first_age, weighted by counts.
double mean_age(int first_age, Values counts);

}  // namespace fertilis

#endif
