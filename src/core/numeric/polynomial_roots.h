#ifndef FERTILIS_CORE_NUMERIC_POLYNOMIAL_ROOTS_H
#define FERTILIS_CORE_NUMERIC_POLYNOMIAL_ROOTS_H

#include <complex>
#include <vector>

#include "core/numeric/span.h"

namespace fertilis {

// All roots, by the method of Aberth (1973). Coefficients run from the constant, which is not zero,
// upwards. Leading ones too small to move the roots near the unit circle are left out, and so is a
// root that does not settle.
std::vector<std::complex<double>> polynomial_roots(Values coefficients);

}  // namespace fertilis

#endif
