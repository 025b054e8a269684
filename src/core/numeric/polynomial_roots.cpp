#include "core/numeric/polynomial_roots.h"

#include <algorithm>
#include <cmath>

namespace fertilis {
namespace {

using Complex = std::complex<double>;

// Spelled out because the library's division guards against infinities at several times the cost.
Complex inverse(Complex z) { return std::conj(z) / (z.real() * z.real() + z.imag() * z.imag()); }

// p(z) / p'(z). Outside the unit circle it goes by the reversed polynomial, which cannot overflow.
Complex newton_step(Values coefficients, Complex z) {
  const int degree = coefficients.size() - 1;
  const bool outside = std::norm(z) > 1.0;
  const Complex at = outside ? inverse(z) : z;
  Complex value = 0.0;
  Complex slope = 0.0;
  for (int i = 0; i <= degree; ++i) {
    slope = slope * at + value;
    value = value * at + coefficients[outside ? i : degree - i];
  }
  return outside ? z * value / (static_cast<double>(degree) * value - at * slope) : value / slope;
}

}  // namespace

std::vector<Complex> polynomial_roots(Values coefficients) {
  int degree = coefficients.size() - 1;
  while (degree > 0 && std::abs(coefficients[degree]) < 1e-30 * std::abs(coefficients[0])) --degree;
  const Values kept = coefficients.slice(0, degree + 1);

  // The start is a circle, turned so that it is not symmetric about the real axis.
  std::vector<Complex> roots(degree);
  const double full_turn = 2.0 * std::acos(-1.0);
  const double radius = std::pow(std::abs(kept[0] / kept[degree]), 1.0 / std::max(degree, 1));
  for (int i = 0; i < degree; ++i) roots[i] = std::polar(radius, full_turn * (i + 0.3) / degree);

  constexpr int kMostPasses = 500;
  std::vector<bool> settled(degree, false);
  for (int pass = 0, left = degree; pass < kMostPasses && left > 0; ++pass) {
    for (int i = 0; i < degree; ++i) {
      if (settled[i]) continue;
      Complex repulsion = 0.0;
      for (int j = 0; j < degree; ++j) {
        if (j != i) repulsion += inverse(roots[i] - roots[j]);
      }
      const Complex newton = newton_step(kept, roots[i]);
      roots[i] -= newton / (1.0 - newton * repulsion);
      settled[i] = std::norm(newton) < 1e-22 * std::norm(roots[i]);
      left -= static_cast<int>(settled[i]);
    }
  }
  std::vector<Complex> found;
  for (int i = 0; i < degree; ++i) {
    if (settled[i]) found.push_back(roots[i]);
  }
  return found;
}

}  // namespace fertilis
