#include "core/estimation/pf_ratio.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/fertility/schedule.h"

namespace fertilis {
namespace {

// Multipliers of a group's own rate, of the next group's, and of total fertility.
struct Multipliers {
  ByGroup own;
  ByGroup next;
  ByGroup total;
};

// The constants are from United Nations (1983), Manual X, chapter II.
constexpr Multipliers kAgeAtSurvey = {{2.531, 3.321, 3.265, 3.442, 3.518, 3.862, 3.828},
                                      {-0.188, -0.754, -0.627, -0.563, -0.763, -2.481, 0.016},
                                      {0.0024, 0.0161, 0.0145, 0.0029, 0.0006, -0.0001, -0.0002}};
constexpr Multipliers kAgeAtBirth = {{2.147, 2.838, 2.760, 2.949, 3.029, 3.419, 3.535},
                                     {-0.244, -0.758, -0.594, -0.566, -0.823, -2.966, -0.007},
                                     {0.0034, 0.0162, 0.0133, 0.0025, 0.0006, -0.0001, -0.0002}};
constexpr Multipliers kHalfYearShift = {{2.287, 0.999, 1.219, 1.139, 1.739, 3.454, 0.0},
                                        {0.114, -0.233, -0.977, -1.531, -3.592, -21.497, 0.0},
                                        {0.031, 0.068, 0.094, 0.120, 0.162, 0.270, 0.0}};

// The last group has no next one, and takes the group before.
double combine(const Multipliers& multipliers, Values rate, double tfr, int group) {
  const int next = group + 1 < kCensusGroups ? group + 1 : group - 1;
  return multipliers.own[group] * rate[group] + multipliers.next[group] * rate[next] +
         multipliers.total[group] * tfr;
}

}  // namespace

Status compare_with_parities(Values parity, const std::vector<int>& trusted, PfEstimate& estimate) {
  for (int group = 0; group < kCensusGroups; ++group) {
    estimate.pf_ratio[group] = ratio(parity[group], estimate.parity_equivalent[group]);
  }
  double sum = 0.0;
  for (const int group : trusted) {
    if (std::isnan(parity[group])) return Status::missing;
    if (!(estimate.pf_ratio[group] > 0.0)) return Status::infeasible;
    sum += estimate.pf_ratio[group];
  }
  estimate.factor = sum / static_cast<double>(trusted.size());
  return has_missing(estimate.pf_ratio) ? Status::adjusted : Status::ok;
}

Status brass_pf(const CensusReports& reports, bool age_at_survey, const std::vector<int>& trusted,
                PfEstimate& estimate) {
  const Values rate = reports.rate;
  if (has_missing(rate)) return Status::missing;
  const double tfr = 5.0 * std::accumulate(rate.begin(), rate.end(), 0.0);
  if (tfr == 0.0) return Status::infeasible;
  std::copy(rate.begin(), rate.end(), estimate.rate.begin());
  double before = 0.0;
  for (int group = 0; group < kCensusGroups; ++group) {
    estimate.parity_equivalent[group] =
        before + combine(age_at_survey ? kAgeAtSurvey : kAgeAtBirth, rate, tfr, group);
    before += 5.0 * rate[group];
    if (age_at_survey && group + 1 < kCensusGroups) {
      const double moved = rate[group + 1] * combine(kHalfYearShift, rate, tfr, group) / tfr;
      estimate.rate[group] += moved;
      estimate.rate[group + 1] -= moved;
    }
  }
  if (*std::min_element(estimate.rate.begin(), estimate.rate.end()) < 0.0) {
    return Status::infeasible;
  }
  return compare_with_parities(reports.parity, trusted, estimate);
}

}  // namespace fertilis
