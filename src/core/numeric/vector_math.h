#ifndef FERTILIS_CORE_NUMERIC_VECTOR_MATH_H
#define FERTILIS_CORE_NUMERIC_VECTOR_MATH_H

#include "core/numeric/span.h"

// Asks for vector instructions in the loop that follows, which -O2 alone may not give. Not for
// sums: the compiler would choose their order, and so their last digits.
#ifdef _OPENMP
#define FERTILIS_SIMD _Pragma("omp simd")
#else
#define FERTILIS_SIMD
#endif

namespace fertilis {

// Adds term(0) to term(count - 1) in four lanes that do not wait for one another.
template <typename Term>
double sum_terms(int count, const Term& term) {
  double lanes[4] = {0.0, 0.0, 0.0, 0.0};
  int i = 0;
  for (; i + 4 <= count; i += 4) {
    lanes[0] += term(i);
    lanes[1] += term(i + 1);
    lanes[2] += term(i + 2);
    lanes[3] += term(i + 3);
  }
  double total = (lanes[0] + lanes[2]) + (lanes[1] + lanes[3]);
  for (; i < count; ++i) total += term(i);
  return total;
}

inline double sum(Values values) {
  return sum_terms(values.size(), [values](int i) { return values[i]; });
}

// Over the length of `a`.
inline double dot(Values a, Values b) {
  return sum_terms(a.size(), [a, b](int i) { return a[i] * b[i]; });
}

}  // namespace fertilis

#endif
