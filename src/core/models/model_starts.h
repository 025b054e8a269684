#ifndef FERTILIS_CORE_MODELS_MODEL_STARTS_H
#define FERTILIS_CORE_MODELS_MODEL_STARTS_H

#include <vector>

#include "core/models/model.h"

namespace fertilis {

// The curves at the points of a search's grid. They are kept cumulated, so that one table serves
// every grouping of ages, and year by year in single precision, which is quicker for single years.
class StartGrid {
 public:
  StartGrid(const Model& model, const Search& search);

  // The point whose curve, at its best level, is nearest to the rates.
  const Parameters& nearest(const Schedule& schedule) const;

 private:
  // For each point, the sums over ages of its curve times the rates and times itself.
  struct Sums {
    std::vector<double> products;
    std::vector<double> squares;
  };
  Sums over_groups(const Schedule& schedule) const;
  Sums over_single_years(const Schedule& schedule) const;
  std::size_t row_of(double exact_age) const;

  AgeRange ages_;
  std::vector<Parameters> points_;
  // Each by age, then by point.
  std::vector<float> yearly_;
  std::vector<double> cumulated_;
  std::vector<double> cumulated_squares_;
};

// One grid for each search of a registered model, computed on first use.
const std::vector<StartGrid>& start_grids(const Model& model);

}  // namespace fertilis

#endif
