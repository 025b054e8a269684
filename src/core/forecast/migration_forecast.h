#ifndef FERTILIS_CORE_FORECAST_MIGRATION_FORECAST_H
#define FERTILIS_CORE_FORECAST_MIGRATION_FORECAST_H

#include "core/forecast/damped_trend.h"

namespace fertilis {

// What other populations have shown: the share of a median rate that lasts, the usual size of the
// swings about it, and the share of their variance that all have in common.
struct MigrationExperience {
  double lasting;
  double swing;
  double shared;
};

// A population's rate of net migration: swings that pass, about a level that slowly fades.
class MigrationForecast {
 public:
  MigrationForecast(Values years, Values rates, const MigrationExperience& world);

  // Fills `rates` with one future: a value every `step` years.
  void draw(int step, const Streams& streams, Output rates) const;

 private:
  MigrationExperience world_;
  double level_;
  double swing_;
  DampedTrend swings_;  // In units of `swing_`.
};

}  // namespace fertilis

#endif
