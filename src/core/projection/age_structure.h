#ifndef FERTILIS_CORE_PROJECTION_AGE_STRUCTURE_H
#define FERTILIS_CORE_PROJECTION_AGE_STRUCTURE_H

#include "core/numeric/span.h"

// Measures of a population by age. Each takes one part for each sex, in any age groups, spreads
// people evenly within a closed group, and is undefined where it would have to split an open one.
namespace fertilis {

struct PeopleByAge {
  Values age;
  Values width;
  Values count;
};

using Sexes = Span<const PeopleByAge>;

double head_count(const PeopleByAge& people);

double people_below(Sexes sexes, double exact_age);

double median_age_of(Sexes sexes, double total);

double mean_age_of(Sexes sexes, double total);

}  // namespace fertilis

#endif
