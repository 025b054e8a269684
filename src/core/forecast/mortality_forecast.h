#ifndef FERTILIS_CORE_FORECAST_MORTALITY_FORECAST_H
#define FERTILIS_CORE_FORECAST_MORTALITY_FORECAST_H

#include <optional>
#include <vector>

#include "core/forecast/e0_forecast.h"
#include "core/forecast/lee_carter.h"

namespace fertilis {

// In the order of R's `mortality_methods`.
enum class MortalityMethod : unsigned char { blend, lee_carter, lee_miller };

// One sex's death rates at life expectancies two years apart. Reading between these rungs is much
// faster than solving a life table for each draw, and misses the e0 by less than 0.1 years.
class MortalityLadder {
 public:
  MortalityLadder() = default;
  explicit MortalityLadder(const MortalityHistory& history);

  int ages() const { return ages_; }
  void rates_at(double e0, Output mx) const;

 private:
  int ages_ = 0;
  std::vector<double> e0_;
  std::vector<double> rates_;
};

// The death rates of a population's sexes, whose histories have the same years.
class MortalityForecast {
 public:
  MortalityForecast(const BySex<MortalityHistory>& history, MortalityMethod method,
                    const MortalityExperience& world);

  // Fills the entry of each sex with future number `draw`: a schedule every `step` years.
  void draw(int step, const Streams& streams, int draw, const BySex<Output>& rates) const;

 private:
  double shared_;
  std::optional<E0Forecast> e0_;
  BySex<MortalityLadder> ladders_;
  BySex<std::optional<LeeCarter>> lee_carter_;
};

}  // namespace fertilis

#endif
