#ifndef FERTILIS_CORE_MORTALITY_MORTALITY_AT_E0_H
#define FERTILIS_CORE_MORTALITY_MORTALITY_AT_E0_H

#include <array>
#include <vector>

#include "core/mortality/mortality.h"
#include "core/mortality/world_pattern.h"
#include "core/numeric/find_root.h"

namespace fertilis {

inline constexpr double kLowestE0 = 10.0;
inline constexpr double kHighestE0 = 110.0;

// One population's death rates, which move as the world's do when life expectancy changes. It views
// its arguments: age groups from 0, the last of them open, with a rate above zero in that one.
class MortalityAtE0 {
 public:
  MortalityAtE0(Sex sex, Values age, Values width, Values mx);

  double e0() const { return e0_; }

  // The rates whose life table has this life expectancy. Infeasible if it is out of reach.
  Status move_to(double e0, Output mx) const;

 private:
  // A rate, and the two ages of the pattern that it lies between.
  struct PlacedRate {
    double mx;
    double log_mx;
    int below;
    double weight_above;
  };

  static PlacedRate placed(double mx, double age);
  void split_open_rate();
  RootSearch search_for(double e0) const;

  // The rates, and their logs, after the change that adds `gain` years to the world's life
  // expectancy at e0(). The population's own changes by about as much.
  void move_by(double gain, Output mx, Output log_mx) const;

  static constexpr std::array<double, 6> kTriedGains{-15.0, 0.0, 5.0, 10.0, 20.0, 35.0};

  Mortality base_;
  double e0_;
  std::array<double, kPatternAges> world_logs_{};            // at e0_
  std::array<double, kTriedGains.size()> e0_after_gains_{};  // where move_to() starts its search
  std::vector<PlacedRate> rates_;

  // An open group's rate is 1 / ex, which changes less than the rates inside the group do. These
  // are those rates, in five-year groups; empty if the pattern's own open group is as wide.
  std::vector<PlacedRate> inside_open_;
};

}  // namespace fertilis

#endif
