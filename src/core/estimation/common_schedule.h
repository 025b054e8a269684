#ifndef FERTILIS_CORE_ESTIMATION_COMMON_SCHEDULE_H
#define FERTILIS_CORE_ESTIMATION_COMMON_SCHEDULE_H

#include <array>
#include <vector>

#include "core/estimation/pool_ages.h"

namespace fertilis {

// What the areas of a pool have in common: the log of their rates over the standard's, in each age
// group. It is a sum of terms of four kinds: a level, the world's shapes, swellings and roughness.
// The size of each kind is learnt, so that a pool far from the standard is not held back by it.
class CommonSchedule {
 public:
  CommonSchedule() = default;

  // A standard that the user chose is expected to be nearer than the world's. `start` is a first
  // guess at the log ratios, and `start_level` at their level.
  CommonSchedule(const PoolAges& ages, bool chosen_standard, std::vector<double> start,
                 double start_level);

  // One step of Newton's method, from the slope of the log likelihood and its information.
  // `stride` is the share of it to take; with 0 only the covariance changes.
  void improve(Values slope, const SmallMatrix& information, double stride);

  Values log_ratios() const { return log_ratios_; }
  Values last_change() const { return last_change_; }
  const SmallMatrix& covariance() const { return covariance_; }

 private:
  static constexpr int kKinds = 4;

  void learn_sizes(Values coefficients, const SmallMatrix& covariance);

  SmallMatrix terms_;  // A row for each.
  std::vector<int> kinds_;
  std::array<double, kKinds> expected_variances_{};
  std::array<double, kKinds> variances_{};
  std::vector<double> log_ratios_;
  std::vector<double> last_change_;
  SmallMatrix covariance_;
};

}  // namespace fertilis

#endif
