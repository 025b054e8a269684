#ifndef FERTILIS_CORE_MORTALITY_LOG_QUADRATIC_H
#define FERTILIS_CORE_MORTALITY_LOG_QUADRATIC_H

#include "core/mortality/mortality.h"

// The model life table of Wilmoth, Zureick, Canudas-Romo, Inoue and Sawyer (2012):
// log mx = a + b h + c h^2 + v k, where h is the log of the chance of dying before age 5.
namespace fertilis {

inline constexpr int kModelGroups = 24;  // 0, 1-4, 5-9, ..., 105-109 and 110+

// What is known of a population's mortality. The rest is undefined.
struct MortalityLevels {
  double e0 = kUndefined;
  double q5 = kUndefined;
  double q15_45 = kUndefined;
};

// The ages and widths of the model's groups, with no rates.
Mortality model_groups(Sex sex);

// Rates that meet the first two that are known of q5, q15_45 and e0. With only one, k is zero.
// The status is
//   infeasible  if the model has no such table
//   on_bound    if it has one, but far from all those that the model was fitted to
Status log_quadratic_rates(Sex sex, const MortalityLevels& levels, Output mx);

}  // namespace fertilis

#endif
