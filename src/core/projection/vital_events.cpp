#include "core/projection/vital_events.h"

#include <algorithm>

#include "core/projection/moves.h"

namespace fertilis {
namespace {

// The offices' step spares a part of the net migrants from the year's risk.
double exposed_to_death(const Cohorts& cohorts, const Method& method, int i) {
  if (!method.by_age_reached) return cohorts.now[i];
  const Accounts& accounts = cohorts.accounts;
  const double net = accounts.immigration[i] - accounts.emigration[i] + accounts.moves_in[i] -
                     accounts.moves_out[i];
  return cohorts.now[i] - (1.0 - migrants_exposure(method, i)) * net;
}

// Preston, Heuveline and Guillot count early migrants among the women at the start, which gives
// them more than their time. So that gross counts do not multiply the excess, migration by rates
// and probabilities offsets them, down to none.
double early_migrant_women(const Cohorts& women, int i) {
  const Mobility& mobility = women.mobility;
  const double all = women.accounts.immigration[i + 1] - women.accounts.emigration[i + 1];
  const double counted = 0.5 * (mobility.arriving[i] - mobility.leaving[i]);
  const double in_half_step = all + 0.5 * mobility.emigration_probability[i] * women.start[i];
  return std::clamp(in_half_step, std::min(counted, 0.0), std::max(counted, 0.0));
}

void forget_newborn(Cohorts& cohorts) {
  cohorts.births = cohorts.now[0] = cohorts.newborn_emigrants_lacking = 0.0;
  if (!cohorts.accounts.kept()) return;
  for (std::vector<double>* column : cohorts.accounts.columns()) column->front() = 0.0;
}

}  // namespace

void die(Population& population, const VitalRates& rates, const Method& method, Ages ages) {
  for (int sex = 0; sex < population.sexes(); ++sex) {
    Cohorts& cohorts = population.by_sex[sex];
    const Values survival = rates.survival[sex];
    const Output people = cohorts.now;
    if (!cohorts.accounts.kept()) {
      FERTILIS_SIMD
      for (int i = ages.first; i < ages.end; ++i) people[i] *= survival[i];
      continue;
    }
    for (int i = ages.first; i < ages.end; ++i) {
      const double expected = (1.0 - survival[i]) * exposed_to_death(cohorts, method, i);
      const double dead = std::min(expected, people[i]);
      cohorts.accounts.deaths[i] += dead;
      people[i] -= dead;
    }
  }
}

void survive(Population& population, const VitalRates& rates) {
  const int open = population.groups() - 1;
  for (int sex = 0; sex < population.sexes(); ++sex) {
    const Values survival = rates.survival[sex];
    const Values before = population.by_sex[sex].start;
    const Output after = population.by_sex[sex].now;
    after[0] = 0.0;
    FERTILIS_SIMD
    for (int i = 1; i < open; ++i) after[i] = before[i - 1] * survival[i];
    after[open] = (before[open - 1] + before[open]) * survival[open];
  }
}

void count_women_at_start(Population& population, const VitalRates& rates, const Method& method) {
  const Cohorts& women = population.by_sex[0];
  const Values at_start = rates.fertility_by_age_reached ? women.at_end() : women.at_start();
  population.woman_years.assign(at_start.begin(), at_start.begin() + rates.fertility.size());
  if (method.by_age_reached || method.migrants_at_end || !women.mobility.has_counts()) return;
  if (!women.mobility.has_rates()) {
    std::copy_n(women.now.begin() + 1, rates.fertility.size(), population.woman_years.begin());
    return;
  }
  for (int i = 0; i < rates.fertility.size(); ++i) {
    const double counted = at_start[i] + early_migrant_women(women, i);
    population.woman_years[i] = std::max(counted, 0.0);
  }
}

void count_women_at_end(Population& population, const VitalRates& rates) {
  const Values at_end = population.by_sex[0].at_end();
  const Output years = population.woman_years;
  const double half_step = 0.5 * rates.step;
  FERTILIS_SIMD
  for (int i = 0; i < years.size(); ++i) years[i] = half_step * (years[i] + at_end[i]);
  population.unscaled_births = dot(rates.fertility, years);
}

void bear_children(Span<Population> populations, Span<const Assumptions> assumed) {
  for (Population& population : populations) {
    for (Cohorts& cohorts : population.by_sex) forget_newborn(cohorts);
  }
  for (int origin = 0; origin < populations.size(); ++origin) {
    const double births = populations[origin].fertility_scale * populations[origin].unscaled_births;
    const auto give = [&](Population& population, double share) {
      for (int sex = 0; sex < population.sexes(); ++sex) {
        Cohorts& cohorts = population.by_sex[sex];
        cohorts.births += share * births * assumed[origin].rates.share_of_births(sex);
        cohorts.now[0] = cohorts.births;
      }
    };
    double kept = 1.0;
    for (const Move& move : assumed[origin].moves) {
      give(populations[move.destination], move.newborn_share);
      kept -= move.newborn_share;
    }
    give(populations[origin], std::max(kept, 0.0));
  }
}

}  // namespace fertilis
