#ifndef FERTILIS_CORE_MODELS_STANDARD_ERRORS_H
#define FERTILIS_CORE_MODELS_STANDARD_ERRORS_H

#include "core/models/model_fit.h"

namespace fertilis {

struct StandardErrors {
  Parameters published;
  double tfr;
};

// The sampling error of a least-squares fit to rates with independent errors `rate_se`. It is
// undefined for the parameters of a fit on a bound, and for any parameter that does not respond
// evenly to chance of that size, as beside a jump in the model or a rival minimum.
StandardErrors standard_errors(const Model& model, const Schedule& schedule, Values rate_se,
                               const ModelFit& fit);

}  // namespace fertilis

#endif
