#ifndef FERTILIS_CORE_PROJECTION_FERTILITY_TARGET_H
#define FERTILIS_CORE_PROJECTION_FERTILITY_TARGET_H

#include <utility>
#include <vector>

#include "core/projection/assumptions.h"
#include "core/projection/population.h"

namespace fertilis {

// Scales the fertility of one population, or of several by one factor, so that they meet a target
// together. The target is that of the first.
class FertilityTarget {
 public:
  explicit FertilityTarget(std::vector<int> parts) : parts_(std::move(parts)) {}

  // Before the births: meets a target for the TFR or NRR.
  void scale_rates(Span<Population> populations, Span<const Assumptions> assumed, bool first_step);

  // After them: says whether a target for growth is settled, and if not, corrects the scale for
  // another try.
  bool settle_growth(Span<Population> populations, Span<const Assumptions> assumed, bool first_step,
                     int tries);

  // Growth that is not settled after this many tries has missed its target.
  static constexpr int kMostTries = 500;

 private:
  double wanted(const Target& target) const;
  double unscaled_rate(Span<Population> populations, Span<const Assumptions> assumed) const;
  void set_scale(Span<Population> populations, double scale, bool missed) const;

  std::vector<int> parts_;
  double first_value_ = 0.0;
};

}  // namespace fertilis

#endif
