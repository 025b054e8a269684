#ifndef FERTILIS_CORE_FORECAST_POPULATION_SUM_H
#define FERTILIS_CORE_FORECAST_POPULATION_SUM_H

#include <array>
#include <vector>

#include "core/projection/population.h"
#include "core/projection/vital_rates.h"

namespace fertilis {

// Several populations with the same ages at one date, taken as one. Its rates in the step just
// ended are those of the parts, each weighted by the people whom it applied to.
class PopulationSum {
 public:
  PopulationSum(int sexes, int groups, int step);

  // Before a step: the `people` who start it, and its `rates`.
  void add_rates(const Population& people, const VitalRates& rates);

  // After a step, or at the very start.
  void add_people(const Population& people);

  Population population() const;
  double life_expectancy(int sex) const;

 private:
  // The mean of values of which some or all may have no weight.
  class Mean {
   public:
    void add(double value, double weight) {
      constexpr double kLeastWeight = 1e-100;
      sum_ += value * (weight + kLeastWeight);
      weight_ += weight + kLeastWeight;
    }
    double value() const { return sum_ / weight_; }

   private:
    double sum_ = 0.0;
    double weight_ = 0.0;
  };

  std::vector<double> person_years(int sex) const;

  int step_;
  std::array<std::vector<double>, 2> people_;
  std::array<std::vector<Mean>, 2> survival_;
  std::vector<Mean> fertility_;
  Mean srb_;
  StepOutcome flows_;
};

}  // namespace fertilis

#endif
