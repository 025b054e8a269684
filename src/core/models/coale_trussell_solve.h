#ifndef FERTILIS_CORE_MODELS_COALE_TRUSSELL_SOLVE_H
#define FERTILIS_CORE_MODELS_COALE_TRUSSELL_SOLVE_H

#include "core/fertility/schedule_summary.h"
#include "core/models/model_fit.h"

// The Coale-Trussell schedules that have given summary measures. Where several do, the one nearest
// to the paper's ranges is chosen; where none does, the nearest miss is marked not_converged.
namespace fertilis {

struct CoaleTrussellSolution {
  Status status = Status::infeasible;
  double a0 = kUndefined;
  double k = kUndefined;
  double m = kUndefined;
  double tfr = kUndefined;
  ScheduleSummary summary{};
};

CoaleTrussellSolution solve_moments(double mean_age, double sd_age, double r1);

// For the tables, which hold k fixed.
CoaleTrussellSolution solve_mean_and_sd(double mean_age, double sd_age, double k);

// From mean parities at 15-19, 20-24 and 25-29, and either m or, if that is undefined, mean_age.
CoaleTrussellSolution solve_parities(const std::array<double, 3>& parities, double m,
                                     double mean_age);

// Matches the total, mean, SD and R1 of a schedule with those of the model in the same groups.
// Of several solutions it takes the one nearest to the rates.
ModelFit fit_moments(const Schedule& schedule);

}  // namespace fertilis

#endif
