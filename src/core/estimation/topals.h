#ifndef FERTILIS_CORE_ESTIMATION_TOPALS_H
#define FERTILIS_CORE_ESTIMATION_TOPALS_H

#include "core/estimation/area_estimate.h"
#include "core/estimation/birth_counts.h"
#include "core/estimation/standard_schedule.h"
#include "core/numeric/status.h"

namespace fertilis {

// De Beer's TOPALS, fitted as by Gonzaga and Schmertmann (2016): the logs of single-year rates are
// the standard's plus a broken line, whose values at the knots maximise a penalised likelihood.
struct TopalsFit {
  Status status = Status::ok;
  AreaEstimate estimate;
  SmallMatrix root;  // Of the covariance of the log rates.
};

// There must be some births and some exposure.
TopalsFit fit_topals(const BirthCounts& counts, const StandardSchedule& standard);

}  // namespace fertilis

#endif
