#ifndef FERTILIS_CORE_ESTIMATION_GOMPERTZ_PF_H
#define FERTILIS_CORE_ESTIMATION_GOMPERTZ_PF_H

#include <vector>

#include "core/estimation/pf_ratio.h"

namespace fertilis {

// The groups to rely on, in rising order.
struct TrustedGroups {
  std::vector<int> parity;
  std::vector<int> rate;
};

struct GompertzShape {
  double alpha = 0.0;
  double beta = 1.0;
};

// Zaba's ratio method for the relational Gompertz model. The shape is fitted to the gompits of the
// ratios of successive cumulated rates and of successive parities, which no level affects.
Status gompertz_pf(const CensusReports& reports, bool age_at_survey, const TrustedGroups& trusted,
                   GompertzShape& shape, PfEstimate& estimate);

}  // namespace fertilis

#endif
