#ifndef FERTILIS_CORE_PROJECTION_OPEN_GROUP_H
#define FERTILIS_CORE_PROJECTION_OPEN_GROUP_H

#include "core/numeric/span.h"

// A projection follows people to the last age that has a death rate, even where the population, and
// so the result, is open earlier.
namespace fertilis {

// Spreads everyone from age group `open` on over those groups, as in a stable population with these
// person-years. Its growth rate is the one that gives the open group its size, against the ten
// years before it; in a stationary population that is the life table's own split.
void split_oldest_people(Output people, int open, Values person_years, int step);

// Copies `cells` to the shorter `shown`, whose last cell takes all the rest.
void fold_open_group(Values cells, Output shown);

}  // namespace fertilis

#endif
