#ifndef FERTILIS_CORE_ESTIMATION_BIRTH_COUNTS_H
#define FERTILIS_CORE_ESTIMATION_BIRTH_COUNTS_H

#include "core/numeric/span.h"

namespace fertilis {

// Births and the years lived by women, in age groups like those of a Schedule.
struct BirthCounts {
  Values age;
  Values width;
  Values births;
  Values exposure;

  int size() const { return births.size(); }
};

struct BirthSummary {
  double births = 0.0;
  double tfr = 0.0;
  double tfr_variance = 0.0;  // For Poisson births.
  double largest_step = 0.0;  // The most that one more birth could add to the TFR.
  double gfr = 0.0;
};

// The TFR is undefined if an age of childbearing has no women.
BirthSummary summarise_births(const BirthCounts& counts);

struct BirthChange {
  double rate_effect;
  double women_effect;
};

// Kitagawa's split of the change in one age group's births. The two effects add up to it.
BirthChange decompose_change(const BirthCounts& before, const BirthCounts& after, int group);

}  // namespace fertilis

#endif
