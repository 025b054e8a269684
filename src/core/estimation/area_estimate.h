#ifndef FERTILIS_CORE_ESTIMATION_AREA_ESTIMATE_H
#define FERTILIS_CORE_ESTIMATION_AREA_ESTIMATE_H

#include <algorithm>
#include <cmath>
#include <vector>

#include "core/numeric/random.h"
#include "core/numeric/small_matrix.h"

namespace fertilis {

// A log rate with a larger variance than this rests on no births. It is then far from normal: it
// may be very low, but a high value would have shown itself.
inline constexpr double kLargestNormalVariance = 1.0;

// How far the log of the mean rate lies above the middle of the log rates.
inline double mean_above_middle(double log_variance) {
  return 0.5 * std::min(log_variance, kLargestNormalVariance);
}

// Rates whose logs are nearly normal.
struct AreaEstimate {
  std::vector<double> mean;
  std::vector<double> log_variance;
  Values exposure;
};

// The error in a log rate that is as improbable as a normal `error` of this variance, when a part
// of its precision comes from a Poisson likelihood that expects these `births`. Newton's method
// falls to it from an upper bound.
inline double poisson_error(double error, double variance, double births) {
  const double cost = 0.5 * error * error / variance;
  const double precision = std::max(0.0, 1.0 / variance - births);
  double found = std::min(error, std::log1p(error + cost / births));
  for (int step = 0; step < 4; ++step) {
    const double extra = births * std::expm1(found);
    found -= (0.5 * precision * found * found + extra - births * found - cost) /
             (precision * found + extra);
  }
  return found;
}

// The rate whose log lies a normal `error` above the middle, allowing for logs that are not normal.
inline double rate_with_error(const AreaEstimate& estimate, int group, double error) {
  const double variance = estimate.log_variance[group];
  const double births = estimate.mean[group] * estimate.exposure[group];
  if (variance > kLargestNormalVariance && error > 0.01 && births > 0.0) {
    error = poisson_error(error, variance, births * (1.0 - kLargestNormalVariance / variance));
  }
  return estimate.mean[group] * std::exp(error - mean_above_middle(variance));
}

// A normal vector whose covariance has this root.
inline std::vector<double> draw_errors(const SmallMatrix& root, RandomStream& random) {
  std::vector<double> normals(root.columns());
  for (double& normal : normals) normal = random.normal();
  return root * normals;
}

}  // namespace fertilis

#endif
