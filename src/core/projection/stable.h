#ifndef FERTILIS_CORE_PROJECTION_STABLE_H
#define FERTILIS_CORE_PROJECTION_STABLE_H

#include <complex>
#include <vector>

#include "core/numeric/status.h"
#include "core/projection/vital_rates.h"

// What constant rates lead to, as in chapter 7 of Preston, Heuveline and Guillot (2001).
namespace fertilis {

struct StableSummary {
  double tfr;
  double grr;
  double nrr;
  double growth_rate;
  double generation_time;
  double birth_rate;
  double death_rate;
  double replacement_tfr;
  double mean_age;
};

// From Lotka's equation, with each group's births at its midpoint.
StableSummary summarise_stable(const VitalRates& rates);

// The roots of that equation whose period is at least two steps: the real one, then one of each
// conjugate pair, the slowest to die away first.
std::vector<std::complex<double>> lotka_roots(const VitalRates& rates);

// The shares by sex and group on which a projection settles. Infeasible if there are none.
Status stable_shares(const VitalRates& rates, Output shares);

// The ultimate size of a population at replacement fertility, over its present size.
double momentum(const VitalRates& rates, Values women, Values men);

// The matrix that projects women by one step, column by column.
void fill_leslie_matrix(const VitalRates& rates, Output cells);

}  // namespace fertilis

#endif
