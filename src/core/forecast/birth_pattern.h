#ifndef FERTILIS_CORE_FORECAST_BIRTH_PATTERN_H
#define FERTILIS_CORE_FORECAST_BIRTH_PATTERN_H

#include <vector>

#include "core/fertility/schedule.h"
#include "core/forecast/damped_trend.h"

namespace fertilis {

// Two or more schedules, oldest first, all with the same ages. Where they come from counts, each
// has its `exposures`, and some may have no births.
struct FertilityHistory {
  Values years;
  std::vector<Schedule> schedules;
  std::vector<Values> exposures;

  bool counted() const { return !exposures.empty(); }

  // Each group's share of the TFR in the years around year `t`.
  std::vector<double> shares_around(int t) const;

  // How much one more birth in year `t` would add to the TFR, on average over its ages.
  double worth_of_a_birth(int t) const;
};

// The age pattern of fertility: the leading components of its logarithm, each a damped trend.
class BirthPattern {
 public:
  BirthPattern() = default;
  explicit BirthPattern(const FertilityHistory& history);

  // Fills `rates` with one future: a schedule every `step` years, each on a scale of its own.
  void draw(int step, const Streams& streams, Output rates) const;

 private:
  struct Component {
    std::vector<double> effect;  // On each log rate, of a unit of the score.
    double last_score;
    DampedTrend trend;
  };

  std::vector<double> start_;
  std::vector<Component> components_;
};

}  // namespace fertilis

#endif
