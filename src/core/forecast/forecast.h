#ifndef FERTILIS_CORE_FORECAST_FORECAST_H
#define FERTILIS_CORE_FORECAST_FORECAST_H

#include <vector>

#include "core/fertility/schedule.h"
#include "core/forecast/damped_trend.h"
#include "core/numeric/status.h"

namespace fertilis {

// A population's level of fertility and the leading components of its log age pattern, each a
// damped trend.
class FertilityForecast {
 public:
  FertilityForecast() = default;

  // Two or more schedules, oldest first, all with the same ages and with some births.
  FertilityForecast(Values years, const std::vector<Schedule>& history);

  // Fills `rates` with one future: a schedule every `step` years. The status is `adjusted` if a
  // rate had to be held at 1.
  Status draw(int step, RandomStream random, Output rates) const;

 private:
  struct Component {
    std::vector<double> effect;  // On each log rate, of a unit of the score.
    double last_score;
    DampedTrend trend;
  };

  void fit_level(Values years, const std::vector<Schedule>& history);
  void fit_pattern(Values years, const std::vector<Schedule>& history);

  Values width_;
  std::vector<double> start_;
  double highest_tfr_ = 0.0;
  double lowest_seen_ = 0.0;
  DampedTrend level_;
  std::vector<Component> components_;
};

}  // namespace fertilis

#endif
