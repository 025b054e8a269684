#ifndef FERTILIS_CORE_FORECAST_FERTILITY_FORECAST_H
#define FERTILIS_CORE_FORECAST_FERTILITY_FORECAST_H

#include "core/forecast/birth_pattern.h"
#include "core/forecast/curve.h"
#include "core/numeric/status.h"

namespace fertilis {

// What other populations have shown: usual yearly changes at each TFR, and shares of variance.
struct FertilityExperience {
  BrokenLine log_tfr_change;
  BrokenLine mean_age_change;
  double tfr_shared;
  double mean_age_shared;
};

// A population's level, timing and age pattern of fertility.
class FertilityForecast {
 public:
  // `long_run` is the median of the TFR that low fertility tends to.
  FertilityForecast(const FertilityHistory& history, const FertilityExperience& world,
                    double long_run);

  // Fills `rates` with one future: a schedule every `step` years. The status is `adjusted` if a
  // rate had to be held at 1.
  Status draw(int step, const Streams& streams, Output rates) const;

 private:
  void fit_level(const FertilityHistory& history);
  void fit_timing(const FertilityHistory& history);
  Tendency level_tendency(double tfr, double long_run, bool rebounding) const;
  Tendency timing_tendency(double mean_age, double tfr) const;

  FertilityExperience world_;
  double long_run_;
  Schedule last_;
  Values exposure_;
  Bounds tfr_bounds_;
  Bounds age_bounds_;
  double lowest_tfr_ = 0.0;
  DampedTrend level_;
  DampedTrend timing_;
  BirthPattern pattern_;
};

}  // namespace fertilis

#endif
