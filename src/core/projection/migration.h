#ifndef FERTILIS_CORE_PROJECTION_MIGRATION_H
#define FERTILIS_CORE_PROJECTION_MIGRATION_H

#include "core/projection/assumptions.h"
#include "core/projection/population.h"

// Migration as it is stated, brought to counts and rates by age; and the counts applied.
namespace fertilis {

// Whether anyone moves at a rate by age, or with a probability.
bool has_rates(const Assumptions& assumed);

// Sets the `mobility` of each sex. If any population of a projection has rates, all need `rates`.
void plan_migration(Population& population, const Assumptions& assumed, const Method& method,
                    bool rates);

// Adds `part` of the step's counts of migrants. No more can leave a cohort than it holds.
void migrate_by_count(Population& population, Ages ages, double part);

// A net rate for all ages is per person-year, and the person-years depend on the migrants. This
// says whether a step ended with the totals that its migrants were reckoned on, and if it did not,
// corrects those for another try.
bool settle_crude_rate(Population& population, const Assumptions& assumed, int step);

}  // namespace fertilis

#endif
