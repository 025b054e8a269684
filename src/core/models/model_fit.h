#ifndef FERTILIS_CORE_MODELS_MODEL_FIT_H
#define FERTILIS_CORE_MODELS_MODEL_FIT_H

#include "core/models/model.h"

namespace fertilis {

struct ModelFit {
  Status status = Status::infeasible;
  Parameters working{};
  double tfr = kUndefined;
};

struct FitErrors {
  double error;       // The area between the curves, over the area under the observed one.
  double chi_square;  // Of rates per 1,000, over the groups with a fitted rate above zero.
  double unfitted;    // The share of births in groups where the curve has next to none.
};

// Ok if the schedule has births, no missing rate, and a group for each parameter and the level.
Status can_fit(const Model& model, const Schedule& schedule);

// The status of a search that ended at `working`.
Status fit_status(const Model& model, const Parameters& working, bool converged);

// Minimises the squared errors of the groups' rates, each weighted by its width.
ModelFit fit_least_squares(const Model& model, const Schedule& schedule);

// Compares on the groups of `observed`. Fitted rates are even within a group and zero outside.
FitErrors fit_errors(const Schedule& observed, const Schedule& fitted);

}  // namespace fertilis

#endif
