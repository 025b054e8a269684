#include "core/numeric/small_matrix.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace fertilis {

SmallMatrix SmallMatrix::transposed() const {
  SmallMatrix result(columns_, rows_);
  for (int i = 0; i < rows_; ++i) {
    for (int j = 0; j < columns_; ++j) result[j][i] = (*this)[i][j];
  }
  return result;
}

void SmallMatrix::add(const SmallMatrix& other, double factor) {
  for (std::size_t i = 0; i < cells_.size(); ++i) cells_[i] += factor * other.cells_[i];
}

// Four rows at a time, so that each sum goes to memory less often.
void combine_rows(Values weights, const SmallMatrix& matrix, Output sums) {
  const std::ptrdiff_t columns = matrix.columns();
  double* out = sums.data();
  std::fill_n(out, columns, 0.0);
  int row = 0;
  for (; row + 4 <= matrix.rows(); row += 4) {
    const double* cells = matrix[row].data();
    const std::array w{weights[row], weights[row + 1], weights[row + 2], weights[row + 3]};
    FERTILIS_SIMD
    for (std::ptrdiff_t j = 0; j < columns; ++j) {
      out[j] += (w[0] * cells[j] + w[1] * cells[columns + j]) +
                (w[2] * cells[2 * columns + j] + w[3] * cells[3 * columns + j]);
    }
  }
  for (; row < matrix.rows(); ++row) {
    const double* cells = matrix[row].data();
    const double weight = weights[row];
    FERTILIS_SIMD
    for (std::ptrdiff_t j = 0; j < columns; ++j) out[j] += weight * cells[j];
  }
}

SmallMatrix operator*(const SmallMatrix& left, const SmallMatrix& right) {
  SmallMatrix product(left.rows(), right.columns());
  for (int i = 0; i < left.rows(); ++i) combine_rows(left[i], right, product[i]);
  return product;
}

std::vector<double> operator*(const SmallMatrix& matrix, Values vector) {
  std::vector<double> product(matrix.rows());
  for (int i = 0; i < matrix.rows(); ++i) product[i] = dot(matrix[i], vector);
  return product;
}

SmallMatrix inverse(SmallMatrix matrix) {
  invert(matrix.cells().data(), matrix.rows());
  return matrix;
}

SmallMatrix cholesky_root(const SmallMatrix& covariance) {
  SmallMatrix root(covariance.rows(), covariance.rows());
  for (int j = 0; j < root.rows(); ++j) {
    const Values done = root[j].slice(0, j);
    const double pivot = covariance[j][j] - dot(done, done);
    // Rounding can leave nothing of a direction that has almost no variance.
    if (pivot <= 1e-12 * covariance[j][j]) continue;
    root[j][j] = std::sqrt(pivot);
    for (int i = j + 1; i < root.rows(); ++i) {
      root[i][j] = (covariance[i][j] - dot(done, root[i])) / root[j][j];
    }
  }
  return root;
}

}  // namespace fertilis
