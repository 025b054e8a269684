#include "core/projection/projection.h"

#include <algorithm>
#include <utility>

#include "core/projection/control.h"
#include "core/projection/migration.h"
#include "core/projection/moves.h"
#include "core/projection/vital_events.h"

namespace fertilis {
namespace {

constexpr Ages kNewborn{0, 1, 0};

}  // namespace

void Projection::add_population(Values women, Values men) {
  populations_.emplace_back(women, men, method_.step);
}

void Projection::add_target(std::vector<int> parts) { targets_.emplace_back(std::move(parts)); }

void Projection::add_control(std::vector<int> parts) { controls_.push_back(std::move(parts)); }

void Projection::advance(Span<const Assumptions> assumed) {
  constexpr int kMostTries = 50;
  int tries = 0;
  do {
    begin_step(assumed);
    if (method_.by_age_reached) {
      take_offices_step(assumed);
    } else if (open_ || keeps_accounts_) {
      take_life_table_step(assumed);
    } else {
      take_closed_step(assumed);
    }
  } while (open_ && ++tries < kMostTries && !settle_crude_rates(assumed));
  for (const std::vector<int>& parts : controls_) {
    scale_to_control(populations_, parts, assumed[parts[0]].control);
  }
  end_step();
}

// The life table's step where nobody migrates, with the same result in fewer passes.
inline void Projection::take_closed_step(Span<const Assumptions> assumed) {
  count_women_at_start(assumed);
  for (int at = 0; at < assumed.size(); ++at) survive(populations_[at], assumed[at].rates);
  count_women_at_end(assumed);
  add_births(assumed);
}

// Migration is by age group, so it befalls one cohort at the start and the next at the end.
inline void Projection::take_life_table_step(Span<const Assumptions> assumed) {
  const int groups = populations_[0].groups();
  const Ages at_start{0, groups, 1};
  const Ages at_end{1, groups, 0};
  const bool halves = !method_.migrants_at_end;

  form_cohorts();
  move_at_start(assumed, at_start);
  if (halves) migrate_by_count(at_start, 0.5);
  count_women_at_start(assumed);
  grow_older();
  die(assumed, at_end);
  if (halves) migrate_by_count(at_end, 0.5);
  move_at_end(assumed, at_end);
  count_women_at_end(assumed);
  if (!halves) migrate_by_count(at_end, 1.0);
  add_births(assumed);
}

// Everything is by the age reached, so by cohort.
inline void Projection::take_offices_step(Span<const Assumptions> assumed) {
  const Ages reached{1, populations_[0].groups(), 0};

  form_cohorts();
  grow_older();
  count_women_at_start(assumed);
  move_at_start(assumed, reached);
  migrate_by_count(reached, 1.0);
  die(assumed, reached);
  move_at_end(assumed, reached);
  count_women_at_end(assumed);
  add_births(assumed);
}

// A target for growth depends on what becomes of the newborn, so it may take several tries.
inline void Projection::add_births(Span<const Assumptions> assumed) {
  for (FertilityTarget& target : targets_) target.scale_rates(populations_, assumed, first_step_);
  bool settled = false;
  for (int tries = 1; !settled; ++tries) {
    bear_children(populations_, assumed);
    follow_newborn(assumed);
    settled = true;
    for (FertilityTarget& target : targets_) {
      settled = target.settle_growth(populations_, assumed, first_step_, tries) && settled;
    }
  }
}

inline void Projection::follow_newborn(Span<const Assumptions> assumed) {
  if (method_.by_age_reached) {
    move_at_start(assumed, kNewborn);
    migrate_by_count(kNewborn, 1.0);
    die(assumed, kNewborn);
  } else {
    die(assumed, kNewborn);
    migrate_by_count(kNewborn, method_.migrants_at_end ? 1.0 : 0.5);
  }
  move_at_end(assumed, kNewborn);
}

inline void Projection::begin_step(Span<const Assumptions> assumed) {
  const auto migrates = [](const Assumptions& own) {
    return !own.migration.empty() || !own.moves.empty();
  };
  open_ = open_ || std::any_of(assumed.begin(), assumed.end(), migrates);
  has_rates_ = open_ && std::any_of(assumed.begin(), assumed.end(), has_rates);
  keeps_accounts_ =
      has_rates_ || method_.by_age_reached || method_.components || !controls_.empty();
  for (int at = 0; at < assumed.size(); ++at) {
    Population& population = populations_[at];
    population.outcome = {};
    if (!assumed[at].same_rates) {
      population.unscaled_tfr = assumed[at].rates.tfr();
      population.unscaled_nrr = assumed[at].rates.nrr();
    }
    population.fertility_scale = 1.0;
    for (Cohorts& cohorts : population.by_sex) cohorts.begin_step(keeps_accounts_);
    if (open_) plan_migration(population, assumed[at], method_, has_rates_);
  }
}

inline bool Projection::settle_crude_rates(Span<const Assumptions> assumed) {
  bool settled = true;
  for (int at = 0; at < assumed.size(); ++at) {
    settled = settle_crude_rate(populations_[at], assumed[at], method_.step) && settled;
  }
  return settled;
}

inline void Projection::end_step() {
  for (Population& population : populations_) {
    population.end_step(method_.step);
  }
  first_step_ = false;
}

inline void Projection::form_cohorts() {
  for (Population& population : populations_) {
    for (Cohorts& cohorts : population.by_sex) cohorts.form_cohorts();
  }
}

inline void Projection::move_at_start(Span<const Assumptions> assumed, Ages ages) {
  if (has_rates_) fertilis::move_at_start(populations_, assumed, ages);
}

inline void Projection::move_at_end(Span<const Assumptions> assumed, Ages ages) {
  if (has_rates_) fertilis::move_at_end(populations_, assumed, method_, ages);
}

inline void Projection::migrate_by_count(Ages ages, double part) {
  if (!open_) return;
  for (Population& population : populations_) fertilis::migrate_by_count(population, ages, part);
}

inline void Projection::grow_older() {
  for (Population& population : populations_) {
    for (Cohorts& cohorts : population.by_sex) cohorts.join_oldest();
  }
}

inline void Projection::die(Span<const Assumptions> assumed, Ages ages) {
  for (int at = 0; at < assumed.size(); ++at) {
    fertilis::die(populations_[at], assumed[at].rates, method_, ages);
  }
}

inline void Projection::count_women_at_start(Span<const Assumptions> assumed) {
  for (int at = 0; at < assumed.size(); ++at) {
    fertilis::count_women_at_start(populations_[at], assumed[at].rates, method_);
  }
}

inline void Projection::count_women_at_end(Span<const Assumptions> assumed) {
  for (int at = 0; at < assumed.size(); ++at) {
    fertilis::count_women_at_end(populations_[at], assumed[at].rates);
  }
}

}  // namespace fertilis
