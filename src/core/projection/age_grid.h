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

// Adds one age group's rate to the mean rate of each cell. The open cell has that of its first
// step.
void add_rate_on_grid(double age, double width, double rate, int step, Output rates);

// Mean rates. Here the last cell is closed, and later ages are left out.
Status fertility_on_grid(const Schedule& schedule, Graduation method, int step, Output rates);

// Person-years lived per birth. An open group that starts below the grid's is split. Cells below
// the life table's first age are undefined.
Status person_years_on_grid(const Mortality& mortality, int step, Output person_years);

// ratios[0] is the share of a step's births alive at its end, and ratios[i] the share of group
// i - 1 that reaches group i. The last is that of the last two groups together.
void survival_ratios(Values person_years, int step, Output ratios);

// Survival ratios and person-years from the offices' qx, which is by the age reached from 0 on.
Status cohort_survival_on_grid(Values qx, Output ratios, Output person_years);

}  // namespace fertilis

#endif
