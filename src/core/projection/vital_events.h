#ifndef FERTILIS_CORE_PROJECTION_VITAL_EVENTS_H
#define FERTILIS_CORE_PROJECTION_VITAL_EVENTS_H

#include "core/projection/assumptions.h"
#include "core/projection/population.h"

// Deaths and births.
namespace fertilis {

void die(Population& population, const VitalRates& rates, const Method& method, Ages ages);

// For a population without migrants or accounts: forms the cohorts, joins the oldest and applies
// death to all but the newborn, in one pass.
void survive(Population& population, const VitalRates& rates);

// The first half of the woman-years. In the life table's step, call it when the early migrants have
// moved; in the offices' step, before any have.
void count_women_at_start(Population& population, const VitalRates& rates, const Method& method);

// The second half, and the births that the given rates then yield.
void count_women_at_end(Population& population, const VitalRates& rates);

// Makes cohort 0 anew, from each population's births at its fertility scale.
void bear_children(Span<Population> populations, Span<const Assumptions> assumed);

}  // namespace fertilis

#endif
