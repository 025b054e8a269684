#ifndef FERTILIS_CORE_ESTIMATION_PF_RATIO_H
#define FERTILIS_CORE_ESTIMATION_PF_RATIO_H

#include <array>
#include <vector>

#include "core/numeric/span.h"
#include "core/numeric/status.h"

// Fertility from a census: the age pattern of recent births, at the level of lifetime parities.
namespace fertilis {

// The groups are 15-19 to 45-49, numbered from 0.
inline constexpr int kCensusGroups = 7;
using ByGroup = std::array<double, kCensusGroups>;

struct CensusReports {
  Values parity;
  Values rate;
};

struct PfEstimate {
  ByGroup rate{};               // By age at the birth, at the reported level.
  ByGroup parity_equivalent{};  // The parities that those rates would build up.
  ByGroup pf_ratio{};
  double factor = kUndefined;  // Raises the rates to the level of the parities.
};

// Completes an estimate with its ratios, and their mean over the trusted groups as the factor.
// Status::adjusted means that some other group has no ratio.
Status compare_with_parities(Values parity, const std::vector<int>& trusted, PfEstimate& estimate);

// Brass's method as in the United Nations' Manual X. With age_at_survey, mothers were on average
// half a year younger at the birth than their group says.
Status brass_pf(const CensusReports& reports, bool age_at_survey, const std::vector<int>& trusted,
                PfEstimate& estimate);

}  // namespace fertilis

#endif
