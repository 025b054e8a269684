#ifndef FERTILIS_CORE_PROJECTION_ASSUMPTIONS_H
#define FERTILIS_CORE_PROJECTION_ASSUMPTIONS_H

#include <array>
#include <vector>

#include "core/projection/vital_rates.h"

// What is assumed of one population in one step. Arrays hold the women, then the men.
namespace fertilis {

// In the order of R's `migration_counts` and `migration_rates`.
enum class MigrationKind : unsigned char {
  net,
  immigration,
  emigration,
  net_rate,
  emigration_rate,
  emigration_probability,
};

// Counts are per year, rates per person-year, and probabilities per step.
struct Migration {
  MigrationKind kind = MigrationKind::net;
  std::array<Values, 2> values;  // By age group, or one for all. Counts may be open earlier.
  double share = 1.0;            // The part of a count that belongs to each sex.
};

// The way to another population of the same projection. A measure that was not given is empty.
struct Move {
  int destination = 0;
  std::array<Values, 2> rate;
  std::array<Values, 2> probability;
  double newborn_share = 0.0;
};

// In the order of R's `target_measures`.
enum class Measure : unsigned char { none, nrr, tfr, growth_rate };

// What fertility is scaled to reach: `progress` of the way to `value` from what the given rates
// yield in the first step.
struct Target {
  Measure measure = Measure::none;
  double value = 0.0;
  double progress = 1.0;
  bool active = false;
};

struct Assumptions {
  VitalRates rates;
  bool same_rates = false;  // As in the step before, which saves summing them.
  std::vector<Migration> migration;
  std::vector<Move> moves;
  Target target;

  // The people that the parts add up to at the end of the step. A group that is undefined belongs
  // with the one before it. Where the men's are empty, the women's are for both sexes.
  std::array<Values, 2> control;
};

// How a step is taken.
struct Method {
  int step = 1;
  bool by_age_reached = false;    // The offices' step. 1 - survival is then their qx.
  double newborn_exposure = 0.5;  // In that step, the part of newborn migrants exposed to death.
  bool migrants_at_end = false;   // Counts of migrants all move at the end, not half at each end.
  bool components = false;        // Keep the accounts even of a closed population.
};

}  // namespace fertilis

#endif
