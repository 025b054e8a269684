#ifndef FERTILIS_CORE_PROJECTION_PROJECTION_H
#define FERTILIS_CORE_PROJECTION_PROJECTION_H

#include <algorithm>
#include <array>
#include <vector>

#include "core/projection/vital_rates.h"

// The cohort-component method, as in chapter 6 of Preston, Heuveline and Guillot (2001).
namespace fertilis {

// Net migrants a year of each sex: one value for each group, a single total, or none.
struct Migration {
  std::array<Values, 2> migrants;
  double share = 1.0;  // Of these, the part that belongs to the sex.
  bool even = true;    // Half move at the start of the step and half at its end, or all at its end.
  Values age_pattern;  // The rates that spread a total.
};

// In the order of R's `target_measures`.
enum class Measure : int { none = 0, nrr = 1, tfr = 2, growth_rate = 3 };

// What fertility is scaled to reach: `progress` of the way to `value` from what the given rates
// yield in the first step.
struct Target {
  Measure measure = Measure::none;
  double value = 0.0;
  double progress = 1.0;
  bool active = false;
};

// Flows are totals over the step.
struct StepOutcome {
  double births = 0.0;
  double deaths = 0.0;
  double migration = 0.0;
  double tfr = 0.0;
  double nrr = 0.0;
  bool emigration_limited = false;
  bool target_missed = false;

  // Scales fertility. A negative or undefined factor misses the target, and leaves no births.
  void scale(double factor);
};

struct Headcount {
  double under_15 = 0.0;
  double from_15_to_64 = 0.0;
  double from_65 = 0.0;

  double total() const { return under_15 + from_15_to_64 + from_65; }
};

class Projection {
 public:
  // `women` and `men` have a cell for each group; `men` is empty in a projection of women alone.
  Projection(Values women, Values men, int step);

  StepOutcome advance(const VitalRates& rates, const Migration& migration, const Target& target);

  int sexes() const { return sexes_; }
  Values people(int sex) const { return people_[sex]; }
  const Headcount& headcount() const { return headcount_; }

 private:
  // The children of one sex alive at the end of the step: per birth of either sex, and migrants.
  struct Newborn {
    double per_birth = 0.0;
    double migrants = 0.0;

    double alive(double births) const { return std::max(0.0, births * per_birth + migrants); }
  };
  using Newborns = std::array<Newborn, 2>;

  void spread_migrants(int sex, const VitalRates& rates, const Migration& migration);
  double births_at(const VitalRates& rates) const;
  double fertility_scale(const Target& target, const StepOutcome& given, const Newborns& newborns);
  void count_heads();

  int step_;
  int sexes_;
  std::array<std::vector<double>, 2> people_;
  std::array<std::vector<double>, 2> next_;
  std::array<std::vector<double>, 2> migrants_;
  Headcount headcount_;
  double first_value_ = 0.0;
  bool started_ = false;
};

}  // namespace fertilis

#endif
