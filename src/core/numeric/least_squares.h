#ifndef FERTILIS_CORE_NUMERIC_LEAST_SQUARES_H
#define FERTILIS_CORE_NUMERIC_LEAST_SQUARES_H

#include <array>
#include <functional>
#include <limits>

// Levenberg and Marquardt's method for a few parameters within bounds. Eigen's version has no
// bounds, and allocates more than these problems compute.
namespace fertilis {

inline constexpr int kMostParameters = 4;
using Parameters = std::array<double, kMostParameters>;
using ParameterMatrix = std::array<Parameters, kMostParameters>;

// Bounds on the first `size` parameters. Equal bounds hold a parameter fixed.
struct Box {
  int size;
  Parameters lower;
  Parameters upper;
};

// A sum of squares near a point: cost - 2 descent'step + step' curvature step.
struct Quadratic {
  double cost = std::numeric_limits<double>::infinity();
  Parameters descent{};
  ParameterMatrix curvature{};
};

struct Minimum {
  Parameters at{};
  double cost = std::numeric_limits<double>::infinity();
  bool converged = false;
};

using Objective = std::function<Quadratic(const Parameters&)>;

// Stops when no step promises to lower the cost by more than the share `tolerance` of it.
Minimum minimise(const Objective& objective, const Box& box, const Parameters& start,
                 double tolerance);

// Brings residuals as near to zero as the box allows, with slopes from differences.
Minimum solve_equations(const std::function<Parameters(const Parameters&)>& residuals,
                        const Box& box, const Parameters& start);

// Replaces `vector` by the solution of a positive definite system. False if it is not one.
bool solve_symmetric(ParameterMatrix matrix, int size, Parameters& vector);

// A step for differences in parameter j that stays within the box.
double difference_step(const Box& box, const Parameters& at, int j);

}  // namespace fertilis

#endif
