#ifndef FERTILIS_CORE_FORECAST_SHOCKS_H
#define FERTILIS_CORE_FORECAST_SHOCKS_H

#include <cmath>
#include <cstdint>

#include "core/numeric/random.h"

namespace fertilis {

// A population's own random numbers, and those that all populations share. The shared ones come
// from the seed alone, so a population's draws do not depend on which others are in the call.
struct Streams {
  RandomStream own;
  RandomStream shared;

  Streams branch(std::uint64_t number) const { return {own.branch(number), shared.branch(number)}; }
};

// Standard normal numbers whose correlation between any two populations is `shared`.
class Shocks {
 public:
  Shocks(const Streams& streams, double shared)
      : streams_(streams),
        of_year_(streams.shared),
        own_weight_(std::sqrt(1.0 - shared)),
        shared_weight_(std::sqrt(shared)) {}

  // Shared shocks belong to a calendar year, since series may end in different years.
  void enter(double year) { of_year_ = streams_.shared.branch(std::llround(year)); }

  double normal() {
    const double own = streams_.own.normal();
    return shared_weight_ > 0.0 ? own_weight_ * own + shared_weight_ * of_year_.normal() : own;
  }

  double own_uniform() { return streams_.own.uniform(); }

 private:
  Streams streams_;
  RandomStream of_year_;
  double own_weight_;
  double shared_weight_;
};

}  // namespace fertilis

#endif
