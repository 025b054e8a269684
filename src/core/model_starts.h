#ifndef FERTILIS_CORE_MODEL_STARTS_H
#define FERTILIS_CORE_MODEL_STARTS_H

#include <vector>

#include "core/model.h"

namespace fertilis {

// The curves at the points of a search's grid. They are kept cumulated, so that one table serves
// every grouping of ages.
class StartGrid {
 public:
  StartGrid(const Model& model, const Search& search);

  // The point whose curve, at its best level, is nearest to the rates.
  const Parameters& nearest(const Schedule& schedule) const;

 private:
  const double* before_age(double exact_age) const;

  AgeRange ages_;
  std::vector<Parameters> points_;
  std::vector<double> cumulated_;  // By exact age, then by point.
};

// One grid for each search of a registered model, computed on first use.
const std::vector<StartGrid>& start_grids(const Model& model);

}  // namespace fertilis

#endif
