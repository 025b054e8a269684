#include "core/projection/moves.h"

#include <algorithm>
#include <cmath>

#include "core/numeric/vector_math.h"

namespace fertilis {
namespace {

// Adds shares of `people` to those who enter a destination.
void send(Values shares, Values people, Ages ages, Output entering) {
  if (shares.empty()) return;
  FERTILIS_SIMD
  for (int i = ages.first; i < ages.end; ++i) entering[i] += shares[i] * people[i];
}

// Sets those who enter each population, from the person-years of all.
void send_by_rate(Span<Population> populations, Span<const Assumptions> assumed, int sex,
                  Ages ages) {
  for (Population& population : populations) zero(population.by_sex[sex].entering, ages.end);
  for (int origin = 0; origin < populations.size(); ++origin) {
    for (const Move& move : assumed[origin].moves) {
      send(move.rate[sex], populations[origin].by_sex[sex].person_years, ages,
           populations[move.destination].by_sex[sex].entering);
    }
  }
}

void send_by_probability(Span<Population> populations, Span<const Assumptions> assumed, int sex,
                         Ages ages) {
  for (int origin = 0; origin < populations.size(); ++origin) {
    const Values people = cohorts_at(populations[origin].by_sex[sex].now, ages);
    for (const Move& move : assumed[origin].moves) {
      send(move.probability[sex], people, ages, populations[move.destination].by_sex[sex].entering);
    }
  }
}

// Enters one age group's flows in the accounts, and returns their balance. The probabilities apply
// to `people`.
double book_flows(Cohorts& cohorts, int i, int cohort, double people) {
  const Mobility& mobility = cohorts.mobility;
  const double years = cohorts.person_years[i];
  const double immigrants = mobility.immigration_rate[i] * years;
  const double emigrants =
      mobility.emigration_rate[i] * years + mobility.emigration_probability[i] * people;
  const double movers = mobility.move_rate[i] * years + mobility.move_probability[i] * people;
  cohorts.accounts.immigration[cohort] += immigrants;
  cohorts.accounts.emigration[cohort] += emigrants;
  cohorts.accounts.moves_in[cohort] += cohorts.entering[i];
  cohorts.accounts.moves_out[cohort] += movers;
  return immigrants - emigrants + cohorts.entering[i] - movers;
}

// Of those who come or go at the end of a step, the share that the offices' step counts as dead.
double dying_share(const Method& method, Values survival, int cohort) {
  return method.by_age_reached ? (1.0 - survival[cohort]) * migrants_exposure(method, cohort) : 0.0;
}

// The late person-years of a population that those now `entering` join. Returns whether they are
// the same as before.
bool set_late_person_years(Cohorts& cohorts, const Method& method, Values survival, Ages ages) {
  constexpr double kCloseEnough = 1e-12;
  const Mobility& mobility = cohorts.mobility;
  bool same = true;
  for (int i = ages.first; i < ages.end; ++i) {
    const double alive = 1.0 - dying_share(method, survival, i);
    const double late = mobility.late_years[i];
    const double years = late * (cohorts.now[i] + alive * cohorts.entering[i]) /
                         (1.0 + alive * late * mobility.net_rate_out(i));
    same = same && !(std::abs(years - cohorts.person_years[i]) > kCloseEnough * years);
    cohorts.person_years[i] = years;
  }
  return same;
}

// Jacobi's method. It rises to the solution, so that stopping short leaves no cohort below zero.
void solve_late_person_years(Span<Population> populations, Span<const Assumptions> assumed,
                             const Method& method, int sex, Ages ages) {
  constexpr int kMostPasses = 1000;
  for (Population& population : populations) {
    zero(population.by_sex[sex].person_years, ages.end);
    zero(population.by_sex[sex].entering, ages.end);
  }
  bool solved = false;
  for (int pass = 0; pass < kMostPasses && !solved; ++pass) {
    solved = true;
    for (int at = 0; at < populations.size(); ++at) {
      const Values survival = assumed[at].rates.survival[sex];
      solved = set_late_person_years(populations[at].by_sex[sex], method, survival, ages) && solved;
    }
    send_by_rate(populations, assumed, sex, ages);
  }
}

}  // namespace

void move_at_start(Span<Population> populations, Span<const Assumptions> assumed, Ages ages) {
  for (int sex = 0; sex < populations[0].sexes(); ++sex) {
    for (Population& population : populations) {
      Cohorts& cohorts = population.by_sex[sex];
      cohorts.person_years.resize(ages.end);
      for (int i = ages.first; i < ages.end; ++i) {
        cohorts.person_years[i] = cohorts.mobility.early_years[i] * cohorts.now[i + ages.shift];
      }
    }
    send_by_rate(populations, assumed, sex, ages);
    send_by_probability(populations, assumed, sex, ages);
    for (Population& population : populations) {
      Cohorts& cohorts = population.by_sex[sex];
      for (int i = ages.first; i < ages.end; ++i) {
        double& people = cohorts.now[i + ages.shift];
        // Where everyone leaves, rounding may take a little more.
        people = std::max(people + book_flows(cohorts, i, i + ages.shift, people), 0.0);
      }
    }
  }
}

void move_at_end(Span<Population> populations, Span<const Assumptions> assumed,
                 const Method& method, Ages ages) {
  for (int sex = 0; sex < populations[0].sexes(); ++sex) {
    solve_late_person_years(populations, assumed, method, sex, ages);
    for (int at = 0; at < populations.size(); ++at) {
      Cohorts& cohorts = populations[at].by_sex[sex];
      for (int i = ages.first; i < ages.end; ++i) {
        const double net = book_flows(cohorts, i, i, 0.0);
        const double dead = net * dying_share(method, assumed[at].rates.survival[sex], i);
        cohorts.accounts.deaths[i] += dead;
        cohorts.now[i] += net - dead;
      }
    }
  }
}

}  // namespace fertilis
