#ifndef FERTILIS_CORE_FERTILITY_NRLT_H
#define FERTILIS_CORE_FERTILITY_NRLT_H

#include <vector>

#include "core/fertility/graduate.h"

// The non-reproductive life table of Sivamurthy and Sivamurthy (2009). A single-year rate is read
// as the chance of a birth in that year of age, whatever a woman's parity.
namespace fertilis {

// Single-year rates from the schedule's first age to end_age - 1, where later births count too.
// Infeasible if one of them is above 1, and so cannot be a chance.
Status birth_chances(const Schedule& schedule, Graduation method, int end_age,
                     std::vector<double>& chances);

struct NrltColumns {
  Output childless;
  Output first_births;
  Output last_births;
  Output years_childless;
  Output years_mother;
};

void fill_nrlt(Values chances, double radix, const NrltColumns& table);

struct NrltSummary {
  double tfr;
  double icb;
  double upwnr;
  double mean_age;
  double years_mother;
  double afb;
  double alb;
  double mean_cbi;
};

NrltSummary summarise_nrlt(int first_age, Values chances);

}  // namespace fertilis

#endif
