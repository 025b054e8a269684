#ifndef FERTILIS_FORECAST_DRAWS_H
#define FERTILIS_FORECAST_DRAWS_H

#include <array>
#include <functional>
#include <optional>

#include "core/fertility/graduate.h"
#include "core/projection/population.h"
#include "forecast_inputs.h"
#include "projection_inputs.h"

namespace fertilis {

// Projections whose rates are drawn when they are needed, as R/forecast-population.R prepares them.
// Make it on R's thread; any thread may then project.
class PopulationDraws {
 public:
  // Gets the steps done, the population then, and the rates of the next step (none after the last).
  using Record = std::function<void(int done, const Population& now, const VitalRates* next)>;

  PopulationDraws(const Rcpp::List& inputs, int threads);
  const Projections& projections() const { return projections_; }

  // The status is `adjusted` if a fertility rate was held at 1, and else `on_bound` if emigration
  // was limited.
  Status project(int projection, int draw, const Record& record) const;

 private:
  Status draw_fertility(int projection, int draw, RatePath& path) const;
  Status draw_mortality(int projection, int draw, std::array<RatePath, 2>& paths) const;
  Status draw_migration(int projection, int draw, RatePath& path) const;

  Projections projections_;
  BasePopulations base_;
  InputPaths srb_;
  Graduation graduation_;
  FertilityForecasts fertility_;
  MortalityForecasts mortality_;
  std::optional<MigrationForecasts> migration_;

  // For each projection, the series of each forecast that it follows, numbered from 1.
  Span<const int> fertility_of_;
  Span<const int> mortality_of_;
  Span<const int> migration_of_;
};

}  // namespace fertilis

#endif
