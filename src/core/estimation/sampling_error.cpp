#include "core/estimation/sampling_error.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "core/numeric/status.h"

namespace fertilis {

double pull_of_cluster(ErrorMethod method, const Tally& cluster, const Tally& whole) {
  const double excess = cluster.births - ratio(whole.births, whole.exposure) * cluster.exposure;
  const double left_out = method == ErrorMethod::jackknife ? cluster.exposure : 0.0;
  return ratio(excess, whole.exposure - left_out);
}

SamplingErrors::SamplingErrors(ErrorMethod method, Span<const int> clusters_in_stratum,
                               int estimates)
    : method_(method),
      clusters_in_stratum_(clusters_in_stratum),
      sums_(estimates),
      squares_(estimates),
      variances_(estimates) {}

void SamplingErrors::add_cluster(int stratum, Values pulls) {
  if (method_ == ErrorMethod::linearised && stratum != stratum_) {
    close_stratum();
    stratum_ = stratum;
  }
  ++clusters_;
  for (int i = 0; i < pulls.size(); ++i) {
    sums_[i] += pulls[i];
    squares_[i] += pulls[i] * pulls[i];
  }
}

// A stratum of one cluster has no mean of its own to vary about, and is centred on zero.
void SamplingErrors::close_stratum() {
  const double n = clusters_in_stratum_[stratum_];
  for (std::size_t i = 0; i < sums_.size(); ++i) {
    variances_[i] += n > 1.0 ? (n * squares_[i] - sums_[i] * sums_[i]) / (n - 1.0) : squares_[i];
    sums_[i] = squares_[i] = 0.0;
  }
}

std::vector<double> SamplingErrors::standard_errors() {
  if (method_ == ErrorMethod::linearised) close_stratum();
  std::vector<double> errors(sums_.size(), kUndefined);
  if (clusters_ < 2) return errors;
  for (std::size_t i = 0; i < errors.size(); ++i) {
    const double variance = method_ == ErrorMethod::linearised
                                ? variances_[i]
                                : squares_[i] * (clusters_ - 1.0) / clusters_;
    if (!std::isnan(variance)) errors[i] = std::sqrt(std::max(variance, 0.0));
  }
  return errors;
}

}  // namespace fertilis
