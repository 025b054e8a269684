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

// The rate whose log lies a normal `error` above the middle. Where the log is not normal, a high
// error is shortened as the third derivative of the Poisson likelihood requires.
inline double rate_with_error(const AreaEstimate& estimate, int group, double error) {
  const double variance = estimate.log_variance[group];
  const double expected_births = estimate.mean[group] * estimate.exposure[group];
  const double skew = (variance - kLargestNormalVariance) * expected_births / 3.0;
  if (skew > 0.0 && error > 0.0) error = std::log1p(skew * error) / skew;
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
