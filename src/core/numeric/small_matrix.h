#ifndef FERTILIS_CORE_NUMERIC_SMALL_MATRIX_H
#define FERTILIS_CORE_NUMERIC_SMALL_MATRIX_H

#include <cstddef>
#include <vector>

#include "core/numeric/span.h"
#include "core/numeric/vector_math.h"

namespace fertilis {

// A matrix of a few dozen columns, stored row by row. Unlike Eigen's, it is cheap to have in a
// header.
class SmallMatrix {
 public:
  SmallMatrix() = default;
  SmallMatrix(int rows, int columns)
      : rows_(rows), columns_(columns), cells_(static_cast<std::size_t>(rows) * columns) {}

  int rows() const { return rows_; }
  int columns() const { return columns_; }
  Output operator[](int row) { return cells().slice(row * columns_, columns_); }
  Values operator[](int row) const { return cells().slice(row * columns_, columns_); }
  Output cells() { return cells_; }
  Values cells() const { return cells_; }

  SmallMatrix transposed() const;

  // Adds `factor` times a matrix of the same shape.
  void add(const SmallMatrix& other, double factor = 1.0);

 private:
  int rows_ = 0;
  int columns_ = 0;
  std::vector<double> cells_;
};

// Writes the sum of the matrix's rows, each times its weight.
void combine_rows(Values weights, const SmallMatrix& matrix, Output sums);

SmallMatrix operator*(const SmallMatrix& left, const SmallMatrix& right);
std::vector<double> operator*(const SmallMatrix& matrix, Values vector);

// Of a positive definite matrix.
SmallMatrix inverse(SmallMatrix matrix);

// The lower triangle L for which L L' is this covariance matrix.
SmallMatrix cholesky_root(const SmallMatrix& covariance);

// Inverts a positive definite matrix in place, by Gauss-Jordan elimination. A size given as a
// std::integral_constant has its loops unrolled.
template <typename Size>
void invert(double* cells, Size size) {
  for (std::ptrdiff_t k = 0; k < size; ++k) {
    double* pivot_row = cells + k * size;
    const double scale = 1.0 / pivot_row[k];
    for (std::ptrdiff_t i = 0; i < size; ++i) {
      if (i == k) continue;
      double* row = cells + i * size;
      const double factor = row[k] * scale;
      FERTILIS_SIMD
      for (int j = 0; j < static_cast<int>(size); ++j) row[j] -= factor * pivot_row[j];
      row[k] = -factor;
    }
    for (int j = 0; j < size; ++j) pivot_row[j] *= scale;
    pivot_row[k] = scale;
  }
}

}  // namespace fertilis

#endif
