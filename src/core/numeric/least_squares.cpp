#include "core/numeric/least_squares.h"

#include <algorithm>
#include <cmath>

namespace fertilis {
namespace {

constexpr int kMostSteps = 500;
constexpr double kFirstDamping = 1e-4;
constexpr double kLeastDamping = 1e-12;
constexpr double kNegligibleCost = 1e-24;

using Held = std::array<bool, kMostParameters>;

// Fills in the parameters of `step` that are not held, given those that are.
bool solve_free(const Quadratic& local, int size, double damping, const Held& held,
                Parameters& step) {
  ParameterMatrix matrix{};
  Parameters target{};
  for (int i = 0; i < size; ++i) {
    target[i] = held[i] ? step[i] : local.descent[i];
    for (int j = 0; j < size && !held[i]; ++j) {
      if (held[j]) {
        target[i] -= local.curvature[i][j] * step[j];
      } else {
        matrix[i][j] = local.curvature[i][j];
      }
    }
    matrix[i][i] = held[i] ? 1.0 : matrix[i][i] * (1.0 + damping);
  }
  if (!solve_symmetric(matrix, size, target)) return false;
  step = target;
  return true;
}

// The end of a damped step. A parameter that would leave the box stops on its bound, and the
// others are solved for again.
bool step_within(const Quadratic& local, const Box& box, double damping, Parameters& at) {
  Held held{};
  Parameters step{};
  Parameters end = at;
  for (int j = 0; j < box.size; ++j) {
    const bool blocked = local.descent[j] > 0.0 ? at[j] >= box.upper[j] : at[j] <= box.lower[j];
    held[j] = blocked || !(local.curvature[j][j] > kNegligibleCost);
  }
  while (solve_free(local, box.size, damping, held, step)) {
    int first_out = -1;
    double least_share = 1.0;
    for (int j = 0; j < box.size; ++j) {
      if (held[j]) continue;
      end[j] = std::clamp(at[j] + step[j], box.lower[j], box.upper[j]);
      if (end[j] != at[j] + step[j] && (end[j] - at[j]) / step[j] < least_share) {
        least_share = (end[j] - at[j]) / step[j];
        first_out = j;
      }
    }
    if (first_out < 0) {
      at = end;
      return true;
    }
    held[first_out] = true;
    step[first_out] = end[first_out] - at[first_out];
  }
  return false;
}

double promised_fall(const Quadratic& local, int size, const Parameters& from,
                     const Parameters& to) {
  double fall = 0.0;
  for (int i = 0; i < size; ++i) {
    double bend = 0.0;
    for (int j = 0; j < size; ++j) bend += local.curvature[i][j] * (to[j] - from[j]);
    fall += (to[i] - from[i]) * (2.0 * local.descent[i] - bend);
  }
  return fall;
}

}  // namespace

bool solve_symmetric(ParameterMatrix matrix, int size, Parameters& vector) {
  for (int i = 0; i < size; ++i) {
    if (!(matrix[i][i] > 0.0)) return false;
    for (int row = i + 1; row < size; ++row) {
      const double factor = matrix[row][i] / matrix[i][i];
      for (int j = i + 1; j < size; ++j) matrix[row][j] -= factor * matrix[i][j];
      vector[row] -= factor * vector[i];
    }
  }
  for (int i = size - 1; i >= 0; --i) {
    for (int j = i + 1; j < size; ++j) vector[i] -= matrix[i][j] * vector[j];
    vector[i] /= matrix[i][i];
    if (!std::isfinite(vector[i])) return false;
  }
  return true;
}

Minimum minimise(const Objective& objective, const Box& box, const Parameters& start,
                 double tolerance) {
  Parameters at = start;
  for (int j = 0; j < box.size; ++j) at[j] = std::clamp(at[j], box.lower[j], box.upper[j]);
  Quadratic local = objective(at);
  if (!std::isfinite(local.cost)) return {at};
  double damping = kFirstDamping;
  double growth = 4.0;
  for (int count = 0; count < kMostSteps; ++count) {
    Parameters next = at;
    const bool stepped = step_within(local, box, damping, next);
    const double promised = stepped ? promised_fall(local, box.size, at, next) : -1.0;
    if (stepped && std::abs(promised) <= tolerance * local.cost + kNegligibleCost) {
      return {at, local.cost, true};
    }
    const Quadratic trial = promised > 0.0 ? objective(next) : Quadratic{};
    if (trial.cost < local.cost) {
      // Nielsen's rule: the better the promise was kept, the less the next step is damped.
      const double kept = 2.0 * (local.cost - trial.cost) / promised - 1.0;
      damping = std::max(kLeastDamping, damping * std::max(0.1, 1.0 - kept * kept * kept));
      growth = 4.0;
      at = next;
      local = trial;
    } else {
      damping *= growth;
      growth *= 2.0;
    }
  }
  return {at, local.cost, false};
}

double difference_step(const Box& box, const Parameters& at, int j) {
  constexpr double kStep = 1e-7;
  return at[j] + kStep > box.upper[j] ? -kStep : kStep;
}

Minimum solve_equations(const std::function<Parameters(const Parameters&)>& residuals,
                        const Box& box, const Parameters& start) {
  const auto dot = [](const Parameters& a, const Parameters& b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
  };
  const auto objective = [&](const Parameters& at) {
    const Parameters here = residuals(at);
    ParameterMatrix slopes{};
    Quadratic local;
    local.cost = dot(here, here);
    for (int j = 0; j < box.size; ++j) {
      if (box.lower[j] == box.upper[j]) continue;
      Parameters moved = at;
      const double step = difference_step(box, at, j);
      moved[j] += step;
      const Parameters there = residuals(moved);
      for (int i = 0; i < kMostParameters; ++i) slopes[j][i] = (there[i] - here[i]) / step;
      local.descent[j] = -dot(slopes[j], here);
      for (int i = 0; i <= j; ++i) {
        local.curvature[i][j] = local.curvature[j][i] = dot(slopes[i], slopes[j]);
      }
    }
    return local;
  };
  return minimise(objective, box, start, 1e-9);
}

}  // namespace fertilis
