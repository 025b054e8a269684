#ifndef FERTILIS_CORE_NUMERIC_RANDOM_GAMMA_H
#define FERTILIS_CORE_NUMERIC_RANDOM_GAMMA_H

#include <cmath>

#include "core/numeric/random.h"

namespace fertilis {

// A gamma variable with a scale of 1, by the method of Marsaglia and Tsang (2000).
inline double draw_gamma(double shape, RandomStream& random) {
  if (shape < 1.0) {
    const double shrinkage = std::pow(random.uniform(), 1.0 / shape);
    return shrinkage * draw_gamma(shape + 1.0, random);
  }
  const double d = shape - 1.0 / 3.0;
  while (true) {
    const double normal = random.normal();
    const double root = 1.0 + normal / std::sqrt(9.0 * d);
    const double cube = root * root * root;
    if (cube > 0.0 &&
        std::log(random.uniform()) < 0.5 * normal * normal + d * (1.0 - cube + std::log(cube))) {
      return d * cube;
    }
  }
}

}  // namespace fertilis

#endif
