#ifndef FERTILIS_CORE_FERTILITY_COHORTS_H
#define FERTILIS_CORE_FERTILITY_COHORTS_H

#include <map>
#include <vector>

#include "core/fertility/schedule.h"

namespace fertilis {

// One population's rates in the squares of a Lexis diagram, `step` years on a side. Rates by the
// age reached during the year lie in parallelograms instead, each of which holds one cohort.
class LexisSquares {
 public:
  LexisSquares(int first_age, int step, bool by_age_reached)
      : first_age_(first_age), step_(step), by_age_reached_(by_age_reached) {}

  // The groups must be `step` wide, unless that is 1: they are then split into single years.
  void add_period(int year, const Schedule& schedule);

  // The rates of the women born in the `step` years from `cohort`. At each completed age they live
  // half in one square and half in the next. A rate is undefined unless both squares are known.
  void follow(int cohort, Output rates) const;

 private:
  double rate(int year, int group) const;

  int first_age_;
  int step_;
  bool by_age_reached_;
  std::map<int, std::vector<double>> periods_;
};

}  // namespace fertilis

#endif
