#ifndef FERTILIS_CORE_FERTILITY_PARITY_H
#define FERTILIS_CORE_FERTILITY_PARITY_H

#include "core/numeric/span.h"

// The supplementary table of Sivamurthy and Sivamurthy (2009): a cohort climbs through the
// parities, one birth a year at most, with the same chance at every parity.
namespace fertilis {

// Women at each parity from 0 at the start of each age, and their births during it. Both hold one
// run of chances.size() values for each order.
void fill_parity_table(Values chances, double radix, Output women, Output births);

struct Progression {
  double births;
  double ppr;
  double mean_age;
  double cbi;
};

// Fills one Progression for each order from 1.
void progress_through_parities(int first_age, Values chances, double radix,
                               Span<Progression> orders);

}  // namespace fertilis

#endif
