#include "core/numeric/quantiles.h"

#include <algorithm>
#include <cmath>

namespace fertilis {

void sample_quantiles(Output sample, Values probs, Output quantiles) {
  double* unsorted = sample.begin();
  for (int k = 0; k < probs.size(); ++k) {
    // Counted from 1, so that it rounds as R's quantile() does.
    const double rank = 1.0 + (sample.size() - 1) * probs[k];
    const double beyond = rank - std::floor(rank);
    double* const lower = sample.begin() + static_cast<int>(rank) - 1;
    std::nth_element(unsorted, lower, sample.end());
    unsorted = lower;
    const double upper = beyond > 0.0 ? *std::min_element(lower + 1, sample.end()) : *lower;
    quantiles[k] = upper == *lower ? upper : (1.0 - beyond) * *lower + beyond * upper;
  }
}

double median(Output sample) {
  constexpr double kHalf = 0.5;
  double middle = 0.0;
  sample_quantiles(sample, {&kHalf, 1}, {&middle, 1});
  return middle;
}

}  // namespace fertilis
