#ifndef FERTILIS_CORE_ESTIMATION_STANDARD_SCHEDULE_H
#define FERTILIS_CORE_ESTIMATION_STANDARD_SCHEDULE_H

#include <vector>

#include "core/estimation/birth_counts.h"
#include "core/fertility/calibrated_prior.h"
#include "core/fertility/schedule.h"

namespace fertilis {

// A profile's value at the nearest age that it has.
double profile_at(const AgeProfile& profile, int age);

// The schedule that small areas are compared with. It has a positive rate at every age.
class StandardSchedule {
 public:
  // The world's mean schedule.
  StandardSchedule();

  // From single years, of which some must be positive. Where they are zero or have ended, the
  // nearest positive rate is carried on along the world's schedule.
  explicit StandardSchedule(const Schedule& single_years);

  double rate(int age) const;
  double mean_rate(double age, double width) const;

  // Those that these women would have at its rates.
  double births(const BirthCounts& counts) const;

 private:
  std::vector<double> rates_;  // From age 0.
};

// Jeffreys' prior for a Poisson mean is worth half a birth.
inline constexpr double kJeffreysBirths = 0.5;

// The births of each group, with that half shared among them as the standard's births are. Half a
// birth at every age would add more to the TFR than a small area's own births do.
std::vector<double> births_with_prior(const BirthCounts& counts, const StandardSchedule& standard);

}  // namespace fertilis

#endif
