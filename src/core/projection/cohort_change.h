#ifndef FERTILIS_CORE_PROJECTION_COHORT_CHANGE_H
#define FERTILIS_CORE_PROJECTION_COHORT_CHANGE_H

#include <vector>

#include "core/numeric/span.h"

// The method of Hamilton and Perry (1962): cohorts go on changing as they did between two counts.
namespace fertilis {

// A count holds the `groups` of the women and then those of the men, if there are two `sexes`. The
// last group is open, and a step moves a cohort up by `shift` groups.
struct CountShape {
  int sexes;
  int groups;
  int width;
  int shift;

  int cells() const { return sexes * groups; }
};

using Count = std::vector<double>;

// What became of the people that each cell of `later` came from. Undefined where there were none.
Count change_ratios(const CountShape& shape, const Count& earlier, const Count& later);

// Moves each ratio towards the `pooled` one, by the share `damping` of the distance in logs. An
// undefined ratio takes the pooled one, or failing that 1; returns whether there was any.
bool damp_ratios(Count& ratios, const Count& pooled, double damping);

Count after_one_step(const CountShape& shape, const Count& now, const Count& ratios);

// Scales the `parts` so that, for the given sexes together, they add up to the `control`, whose
// groups start at `ages`. Returns the sum of the parts before.
double scale_counts(const CountShape& shape, std::vector<Count>& parts, int first_sex, int end_sex,
                    Values ages, Values control);

}  // namespace fertilis

#endif
