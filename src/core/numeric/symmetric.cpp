#include "core/numeric/symmetric.h"

#include <Eigen/SVD>
#include <cstddef>

namespace fertilis {

Spectrum decompose_symmetric(Values matrix, int size) {
  // With no negative eigenvalue, the singular values and vectors are the eigenvalues and vectors.
  const Eigen::JacobiSVD<Eigen::MatrixXd, Eigen::NoQRPreconditioner> solver(
      Eigen::Map<const Eigen::MatrixXd>(matrix.data(), size, size), Eigen::ComputeFullV);
  const double* values = solver.singularValues().data();
  const double* vectors = solver.matrixV().data();
  return {{values, values + size}, {vectors, vectors + matrix.size()}};
}

std::vector<double> centre_and_covary(Output rows, Output means) {
  const int size = means.size();
  const int count = rows.size() / size;
  for (int i = 0; i < size; ++i) {
    double total = 0.0;
    for (int row = 0; row < count; ++row) total += rows[row * size + i];
    means[i] = total / count;
    for (int row = 0; row < count; ++row) rows[row * size + i] -= means[i];
  }
  std::vector<double> covariance(static_cast<std::size_t>(size) * size);
  for (int row = 0; row < count; ++row) {
    const Values deviation = rows.slice(row * size, size);
    for (int j = 0; j < size; ++j) {
      for (int i = 0; i < size; ++i) covariance[j * size + i] += deviation[i] * deviation[j];
    }
  }
  for (double& cell : covariance) cell /= count - 1;
  return covariance;
}

}  // namespace fertilis
