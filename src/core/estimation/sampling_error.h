#ifndef FERTILIS_CORE_ESTIMATION_SAMPLING_ERROR_H
#define FERTILIS_CORE_ESTIMATION_SAMPLING_ERROR_H

#include <vector>

#include "core/numeric/span.h"

// Standard errors of rates, and of sums of rates, in a stratified sample of clusters.
namespace fertilis {

// In the order of R's `error_methods`.
enum class ErrorMethod : int { linearised = 0, jackknife = 1, none = 2 };

struct Tally {
  double births = 0.0;
  double exposure = 0.0;
};

// How far one cluster pulls the rate of the whole sample. For the jackknife this is exactly the
// fall in the rate when the cluster is left out, and is undefined if no exposure is then left.
double pull_of_cluster(ErrorMethod method, const Tally& cluster, const Tally& whole);

// Gathers the pulls of clusters on several estimates. Clusters must come stratum by stratum. Those
// that hold nobody of a subgroup pull nothing, and need not be added.
class SamplingErrors {
 public:
  SamplingErrors(ErrorMethod method, Span<const int> clusters_in_stratum, int estimates);
  void add_cluster(int stratum, Values pulls);
  std::vector<double> standard_errors();

 private:
  void close_stratum();

  ErrorMethod method_;
  Span<const int> clusters_in_stratum_;
  int stratum_ = 0;
  int clusters_ = 0;
  std::vector<double> sums_;
  std::vector<double> squares_;
  std::vector<double> variances_;
};

}  // namespace fertilis

#endif
