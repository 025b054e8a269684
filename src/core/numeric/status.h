#ifndef FERTILIS_CORE_NUMERIC_STATUS_H
#define FERTILIS_CORE_NUMERIC_STATUS_H

#include <limits>

namespace fertilis {

// What became of one schedule. R/conditions.R holds the same codes and does the explaining.
enum class Status : int {
  ok = 0,
  missing = 1,
  infeasible = 2,
  not_converged = 3,
  on_bound = 4,
  adjusted = 5,
};

// Whether there is no result at all.
inline bool failed(Status status) {
  return status == Status::missing || status == Status::infeasible;
}

// The status of a result that rests on two parts.
inline Status worse(Status a, Status b) { return failed(a) || b == Status::ok ? a : b; }

// A quantity that has no value, such as the mean age of no births. R receives it as NA.
inline constexpr double kUndefined = std::numeric_limits<double>::quiet_NaN();

inline double ratio(double numerator, double denominator) {
  return denominator > 0.0 ? numerator / denominator : kUndefined;
}

}  // namespace fertilis

#endif
