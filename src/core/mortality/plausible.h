#ifndef FERTILIS_CORE_MORTALITY_PLAUSIBLE_H
#define FERTILIS_CORE_MORTALITY_PLAUSIBLE_H

#include "core/mortality/mortality.h"

namespace fertilis {

// What is wrong with the length of life in a table. R/mortality-checks.R explains each.
enum class Doubt : int {
  none = 0,
  too_long = 1,       // than any population lives
  too_short = 2,      // likewise
  open_too_long = 3,  // than the rates of the closed groups allow
  open_too_short = 4,
  unlike_stated = 5,  // the table's own ex at its first age says otherwise
};

struct Verdict {
  Doubt doubt = Doubt::none;
  double age = kUndefined;
  double expectancy = kUndefined;  // at that age
  double expected = kUndefined;    // what the curve or the table's own ex has there
};

// A table that cannot be completed raises no doubt here: fill_life_table() reports it.
Verdict judge_life_expectancy(const Mortality& given);

// The years of life expectancy at the first age that come of taking the last group as open, if its
// rate is more like that of one more closed group than that of all the later ages. Otherwise zero.
double years_gained_by_opening(const Mortality& given);

}  // namespace fertilis

#endif
