#ifndef FERTILIS_CORE_NUMERIC_AGE_GROUPS_H
#define FERTILIS_CORE_NUMERIC_AGE_GROUPS_H

#include "core/numeric/span.h"

namespace fertilis {

// R/table-blocks.R words the error for each of these, in this order.
enum class AgeFault : int { none = 0, duplicate, gap, overlap, no_width };

struct AgeCheck {
  AgeFault fault = AgeFault::none;
  int position = 0;  // The later of the two groups that do not meet.
};

// Completes the age groups of one schedule, sorted by lower bound, and checks that they meet.
// A lower bound may be -Inf, and an upper bound Inf or NaN (not stated). With close_ends, as for
// fertility, an open group is made as wide as its neighbour; without, it runs from 0 or to Inf.
AgeCheck settle_age_groups(Output lower, Output upper, bool close_ends);

}  // namespace fertilis

#endif
