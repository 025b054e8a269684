#include "core/fertility/pca.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/numeric/symmetric.h"
#include "core/numeric/vector_math.h"

namespace fertilis {
namespace {

// Differences smaller than this could come from the order of the rows, and decide no sign.
constexpr double kTie = 1e-8;

void centre(Output values) {
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / values.size();
  for (double& value : values) value -= mean;
}

// What component k should agree with: a rising line for the second, a hump for the third, and else
// a constant.
std::vector<double> reference_shape(int k, Values age) {
  std::vector<double> shape(age.size(), 1.0);
  if (k == 1 || k == 2) {
    std::copy(age.begin(), age.end(), shape.begin());
    centre(shape);
  }
  if (k == 2) {
    for (double& value : shape) value *= -value;
    centre(shape);
  }
  return shape;
}

double orientation(int k, Values direction, Values age) {
  const std::vector<double> shape = reference_shape(k, age);
  const double agreement = dot(direction, shape);
  if (std::abs(agreement) > kTie) return std::copysign(1.0, agreement);
  double largest = 0.0;
  for (const double value : direction) {
    if (std::abs(value) > std::abs(largest) + kTie) largest = value;
  }
  return std::copysign(1.0, largest);
}

}  // namespace

AgeStatistics describe_ages(std::vector<double> schedules, int ages) {
  const std::vector<double> first(schedules.begin(), schedules.begin() + ages);
  AgeStatistics found{first, first, first, first, {}};
  const Output cells(schedules);
  for (int start = 0; start < cells.size(); start += ages) {
    for (int i = 0; i < ages; ++i) {
      found.min[i] = std::min(found.min[i], cells[start + i]);
      found.max[i] = std::max(found.max[i], cells[start + i]);
    }
  }
  found.correlation = centre_and_covary(cells, found.mean);
  for (int i = 0; i < ages; ++i) found.sd[i] = std::sqrt(found.correlation[i * ages + i]);
  for (int j = 0; j < ages; ++j) {
    for (int i = 0; i < ages; ++i) {
      double& cell = found.correlation[j * ages + i];
      cell = i == j ? 1.0 : cell / (found.sd[i] * found.sd[j]);
    }
  }
  return found;
}

Components principal_components(Values correlation, Values age) {
  Spectrum spectrum = decompose_symmetric(correlation, age.size());
  for (int k = 0; k < spectrum.size(); ++k) {
    const double scale = orientation(k, spectrum.vector(k), age) * std::sqrt(spectrum.values[k]);
    for (double& value : spectrum.vector(k)) value *= scale;
  }
  return {std::move(spectrum.values), std::move(spectrum.vectors)};
}

double component_score(Values standardised, Values loadings) {
  return dot(standardised, loadings) / dot(loadings, loadings);
}

}  // namespace fertilis
