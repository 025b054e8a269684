#ifndef FERTILIS_FORECAST_INPUTS_H
#define FERTILIS_FORECAST_INPUTS_H

#include <optional>
#include <string>
#include <vector>

#include "core/forecast/fertility_forecast.h"
#include "core/forecast/migration_forecast.h"
#include "core/forecast/mortality_forecast.h"
#include "mortality_blocks.h"

// The C++ side of R/forecast-series.R: a fitted forecast for each population of a "model". Make
// these objects on R's thread; any thread may then draw from them.
namespace fertilis {

// The years that each population has and will have, and its random numbers.
class ForecastPlan {
 public:
  explicit ForecastPlan(const Rcpp::List& model);

  int size() const { return years_.size(); }
  bool usable(int i) const { return status_[i] == 0; }
  Values years(int i) const { return years_[i]; }
  int step(int i) const { return step_[i]; }
  int steps(int i) const { return steps_[i]; }
  double year_ahead(int i, int ahead) const { return years_[i].back() + (ahead + 1.0) * step_[i]; }
  Streams streams(int i) const { return {own_[i], shared_}; }

  // The block, counted from 0, that holds population i's year t.
  int block(int i, int t) const { return static_cast<int>(blocks_[i][t]) - 1; }
  int last_block(int i) const { return block(i, years_[i].size() - 1); }

 private:
  BlockColumn years_;
  BlockColumn blocks_;
  std::vector<int> step_;
  std::vector<int> steps_;
  std::vector<int> status_;
  std::vector<RandomStream> own_;
  RandomStream shared_;
};

class FertilityForecasts {
 public:
  FertilityForecasts(const Rcpp::List& model, int threads);

  const ForecastPlan& plan() const { return plan_; }
  Schedule last(int i) const { return schedules_[plan_.last_block(i)]; }

  // Fills `rates` with a schedule for each step.
  Status draw(int i, int draw, Output rates) const;

 private:
  ForecastPlan plan_;
  Schedules schedules_;
  std::vector<std::optional<FertilityForecast>> forecasts_;
};

class MortalityForecasts {
 public:
  MortalityForecasts(const Rcpp::List& model, int threads);

  const ForecastPlan& plan() const { return plan_; }

  // The last table of a sex, which has no ages if the population lacks that sex.
  Mortality last(int i, int sex) const;

  // Fills the vector of each sex with a schedule for each step.
  Status draw(int i, int draw, BySex<std::vector<double>>& rates) const;

 private:
  ForecastPlan plan_;
  MortalityBlocks tables_;
  BySex<BlockColumn> blocks_;
  std::vector<std::optional<MortalityForecast>> forecasts_;
};

class MigrationForecasts {
 public:
  MigrationForecasts(const Rcpp::List& model, int threads);

  const ForecastPlan& plan() const { return plan_; }

  // Fills `rates` with a value for each step.
  Status draw(int i, int draw, Output rates) const;

 private:
  ForecastPlan plan_;
  std::vector<std::optional<MigrationForecast>> forecasts_;
};

}  // namespace fertilis

#endif
