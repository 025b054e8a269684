#ifndef FERTILIS_CORE_NUMERIC_SYMMETRIC_H
#define FERTILIS_CORE_NUMERIC_SYMMETRIC_H

#include <vector>

#include "core/numeric/span.h"

// Symmetric matrices with no negative eigenvalue, such as covariances, stored column by column.
namespace fertilis {

struct Spectrum {
  std::vector<double> values;   // Largest first.
  std::vector<double> vectors;  // Of unit length, one after another.

  int size() const { return static_cast<int>(values.size()); }
  Output vector(int k) { return Output(vectors).slice(k * size(), size()); }
};

Spectrum decompose_symmetric(Values matrix, int size);

// Subtracts its mean from each variable of `rows`, which holds one observation after another, and
// returns the variables' covariance matrix.
std::vector<double> centre_and_covary(Output rows, Output means);

}  // namespace fertilis

#endif
