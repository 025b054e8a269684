#ifndef FERTILIS_CORE_FERTILITY_PCA_H
#define FERTILIS_CORE_FERTILITY_PCA_H

#include <vector>

#include "core/numeric/span.h"

namespace fertilis {

// Each age's mean, standard deviation and range, and the correlations between ages.
struct AgeStatistics {
  std::vector<double> mean;
  std::vector<double> sd;
  std::vector<double> min;
  std::vector<double> max;
  std::vector<double> correlation;
};

// `schedules` holds two or more, one after another.
AgeStatistics describe_ages(std::vector<double> schedules, int ages);

struct Components {
  std::vector<double> eigenvalues;
  std::vector<double> loadings;  // Component by component, scaled by the root of the eigenvalue.
};

// The first component raises fertility, the second delays it and the third concentrates it.
Components principal_components(Values correlation, Values age);

// The score, in standard deviations, of a standardised schedule on one component.
double component_score(Values standardised, Values loadings);

}  // namespace fertilis

#endif
