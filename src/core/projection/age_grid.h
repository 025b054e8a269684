#ifndef FERTILIS_CORE_PROJECTION_AGE_GRID_H
#define FERTILIS_CORE_PROJECTION_AGE_GRID_H

#include "core/fertility/graduate.h"
#include "core/mortality/mortality.h"

// Inputs in any age groups, brought to those of a projection: groups `step` years wide from age 0,
// as many as the output has cells, the last of them open. Each function adds to a zeroed output.
namespace fertilis {

// Counts are added up, or spread evenly over the years of a group that is wider than the step. An
// open group that starts below the grid's is as wide as its neighbour.
Status counts_on_grid(Values age, Values width, Values counts, int step, Output cells);

// Mean rates. Here the last cell is closed, and later ages are left out.
Status fertility_on_grid(const Schedule& schedule, Graduation method, int step, Output rates);

// Person-years lived per birth. The life table's open group may not start below the grid's. Cells
// below its first age are undefined.
Status person_years_on_grid(const Mortality& mortality, int step, Output person_years);

// ratios[0] is the share of a step's births alive at its end, and ratios[i] the share of group
// i - 1 that reaches group i. The last is that of the last two groups together.
void survival_ratios(Values person_years, int step, Output ratios);

// Rogers and Castro's (1981) standard rates of migration, for each group.
void rogers_castro_rates(int step, Output rates);

}  // namespace fertilis

#endif
