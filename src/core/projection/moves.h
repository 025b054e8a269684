#ifndef FERTILIS_CORE_PROJECTION_MOVES_H
#define FERTILIS_CORE_PROJECTION_MOVES_H

#include "core/projection/assumptions.h"
#include "core/projection/population.h"

// People who leave at a rate or with a probability, for abroad or for another population. A rate
// applies to the mean of the people at the two ends of the step. With M the matrix of rates and z
// the step, that is Rogers' (1975) linear method, (I + M z/2)^-1 (I - M z/2), without the matrix.
namespace fertilis {

// Applies the probabilities, and the rates for the first part of the step.
void move_at_start(Span<Population> populations, Span<const Assumptions> assumed, Ages ages);

// Applies the rates for the rest of it. They apply to the people who are there afterwards.
void move_at_end(Span<Population> populations, Span<const Assumptions> assumed,
                 const Method& method, Ages ages);

// In the offices' step, the part of a cohort's net migrants that is exposed to death.
inline double migrants_exposure(const Method& method, int cohort) {
  return cohort == 0 ? method.newborn_exposure : 0.5;
}

}  // namespace fertilis

#endif
