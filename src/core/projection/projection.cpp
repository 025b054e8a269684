#include "core/projection/projection.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/numeric/status.h"

namespace fertilis {
namespace {

Output from_second(Output cells) { return cells.slice(1, cells.size() - 1); }

// Moves each group up by one. The first is left empty for the births.
void survive(Values people, Values survival, Output next) {
  const int open = people.size() - 1;
  next[0] = 0.0;
  FERTILIS_SIMD
  for (int i = 1; i <= open; ++i) next[i] = people[i - 1] * survival[i];
  next[open] += people[open] * survival[open];
}

// Adds `part` of the migrants. No more can leave a group than it holds.
void migrate(Output people, Values migrants, double part, StepOutcome& outcome) {
  FERTILIS_SIMD
  for (int i = 0; i < people.size(); ++i) people[i] += part * migrants[i];
  outcome.migration += part * sum(migrants);
  for (double& group : people) {
    if (group >= 0.0) continue;
    outcome.migration -= group;
    outcome.emigration_limited = true;
    group = 0.0;
  }
}

}  // namespace

Projection::Projection(Values women, Values men, int step)
    : step_(step), sexes_(men.empty() ? 1 : 2) {
  people_[0].assign(women.begin(), women.end());
  people_[1].assign(men.begin(), men.end());
  next_ = people_;
  count_heads();
}

// A total arrives with the ages that the standard rates give in the life table's population. It
// leaves with those that they give among the people there both at the start and at the end of the
// step, so that empty groups are not asked for emigrants.
void Projection::spread_migrants(int sex, const VitalRates& rates, const Migration& migration) {
  const Values given = migration.migrants[sex];
  const Values people = people_[sex];
  migrants_[sex].resize(people.size());
  const Output migrants = migrants_[sex];
  double scale = migration.share * step_;
  if (given.size() > 1) {
    FERTILIS_SIMD
    for (int i = 0; i < migrants.size(); ++i) migrants[i] = scale * given[i];
    return;
  }
  Values source = rates.person_years[sex];
  if (given[0] < 0.0) {
    survive(people, rates.survival[sex], migrants);
    migrants[0] = people[0];
    for (int i = 1; i < people.size(); ++i) migrants[i] = std::min(migrants[i], people[i]);
    if (sum(migrants) > 0.0) source = migrants;
  }
  scale *= given[0] / dot(source, migration.age_pattern);
  FERTILIS_SIMD
  for (int i = 0; i < migrants.size(); ++i) {
    migrants[i] = scale * source[i] * migration.age_pattern[i];
  }
}

double Projection::births_at(const VitalRates& rates) const {
  const Values fertility = rates.fertility;
  const Values at_start = people_[0];
  const Values at_end = next_[0];
  const auto births = [&](int i) { return fertility[i] * (at_start[i] + at_end[i]); };
  return 0.5 * step_ * sum_terms(fertility.size(), births);
}

// The factor on the given fertility that meets the target: negative or undefined if none does.
double Projection::fertility_scale(const Target& target, const StepOutcome& given,
                                   const Newborns& newborns) {
  const bool growth = target.measure == Measure::growth_rate;
  const double older = growth ? sum(next_[0]) + sum(next_[1]) : 0.0;
  const double unscaled = target.measure == Measure::nrr ? given.nrr : given.tfr;
  if (!started_) {
    const double total = older + newborns[0].alive(given.births) + newborns[1].alive(given.births);
    first_value_ = growth ? std::log(total / headcount_.total()) / step_ : unscaled;
  }
  if (!target.active) return 1.0;
  const double wanted = target.progress >= 1.0
                            ? target.value
                            : first_value_ + target.progress * (target.value - first_value_);
  if (!growth) return wanted == 0.0 ? 0.0 : ratio(wanted, unscaled);

  // Emigration can empty the first group of either sex, so the children alive are the largest of
  // three lines in the births, and the births needed are the least of three solutions.
  const double children = headcount_.total() * std::exp(wanted * step_) - older;
  if (children < 0.0) return kUndefined;
  const Newborn both{newborns[0].per_birth + newborns[1].per_birth,
                     newborns[0].migrants + newborns[1].migrants};
  double births = std::numeric_limits<double>::infinity();
  for (const Newborn& line : {both, newborns[0], newborns[1]}) {
    if (line.per_birth > 0.0)
      births = std::min(births, (children - line.migrants) / line.per_birth);
  }
  return births == 0.0 ? 0.0 : ratio(births, given.births);
}

StepOutcome Projection::advance(const VitalRates& rates, const Migration& migration,
                                const Target& target) {
  StepOutcome outcome;
  const bool migrating = !migration.migrants[0].empty();
  const double late_part = migration.even ? 0.5 : 1.0;
  const auto migrate_late = [&](int sex) {
    migrate(from_second(next_[sex]), from_second(migrants_[sex]), late_part, outcome);
  };

  Newborns newborns;
  for (int sex = 0; sex < sexes_; ++sex) {
    if (migrating) spread_migrants(sex, rates, migration);
    if (migrating && migration.even) migrate(people_[sex], migrants_[sex], 0.5, outcome);
    survive(people_[sex], rates.survival[sex], next_[sex]);
    if (migrating && migration.even) migrate_late(sex);
    newborns[sex] = {rates.share_of_births(sex) * rates.survival[sex][0],
                     migrating ? late_part * migrants_[sex][0] : 0.0};
  }
  outcome.births = births_at(rates);
  outcome.tfr = rates.tfr();
  outcome.nrr = rates.nrr();
  for (int sex = 0; sex < sexes_ && migrating && !migration.even; ++sex) migrate_late(sex);

  if (target.measure != Measure::none) outcome.scale(fertility_scale(target, outcome, newborns));
  for (int sex = 0; sex < sexes_; ++sex) {
    next_[sex][0] = outcome.births * newborns[sex].per_birth;
    if (migrating) {
      migrate(Output(next_[sex]).slice(0, 1), Values(migrants_[sex]).slice(0, 1), late_part,
              outcome);
    }
  }
  if (sexes_ == 1) outcome.births *= rates.share_of_births(0);

  const double before = headcount_.total();
  people_.swap(next_);
  count_heads();
  outcome.deaths = before + outcome.births + outcome.migration - headcount_.total();
  started_ = true;
  return outcome;
}

void StepOutcome::scale(double factor) {
  target_missed = !(factor >= 0.0 && std::isfinite(factor));
  if (target_missed) factor = 0.0;
  births *= factor;
  tfr *= factor;
  nrr *= factor;
}

void Projection::count_heads() {
  headcount_ = {};
  for (int sex = 0; sex < sexes_; ++sex) {
    const Values people = people_[sex];
    const int adult = std::min(15 / step_, people.size());
    const int old = std::min(65 / step_, people.size());
    headcount_.under_15 += sum(people.slice(0, adult));
    headcount_.from_15_to_64 += sum(people.slice(adult, old - adult));
    headcount_.from_65 += sum(people.slice(old, people.size() - old));
  }
}

}  // namespace fertilis
