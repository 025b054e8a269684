#include "core/estimation/common_schedule.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace fertilis {
namespace {

// The variances expected of the coefficients of the level, shapes, swellings and roughness.
constexpr std::array kFromWorld{0.5 * 0.5, 1.0, 1.0, 0.25};
constexpr std::array kFromChosenStandard{0.1 * 0.1, 0.05, 0.25, 0.25};
// Each of those counts as much as this many coefficients that are known exactly.
constexpr double kPriorCoefficients = 3.0;

}  // namespace

CommonSchedule::CommonSchedule(const PoolAges& ages, bool chosen_standard,
                               std::vector<double> start, double start_level)
    : expected_variances_(chosen_standard ? kFromChosenStandard : kFromWorld),
      variances_(expected_variances_),
      log_ratios_(std::move(start)),
      covariance_(ages.size(), ages.size()) {
  SmallMatrix level(ages.size(), 1);
  SmallMatrix roughness(ages.size(), ages.size());
  const std::vector<double> roughness_variances = ages.roughness();
  for (int group = 0; group < ages.size(); ++group) {
    level[group][0] = 1.0;
    roughness[group][group] = std::sqrt(roughness_variances[group]);
  }
  const std::array parts{level, ages.shapes(), ages.swellings(), roughness};
  for (int kind = 0; kind < kKinds; ++kind)
    kinds_.insert(kinds_.end(), parts[kind].columns(), kind);
  terms_ = SmallMatrix(static_cast<int>(kinds_.size()), ages.size());
  double* next = terms_.cells().begin();
  for (const SmallMatrix& part : parts) {
    const SmallMatrix rows = part.transposed();
    next = std::copy(rows.cells().begin(), rows.cells().end(), next);
  }
  variances_[0] += start_level * start_level;
}

void CommonSchedule::improve(Values slope, const SmallMatrix& information, double stride) {
  std::vector<double> pull = information * log_ratios_;
  for (int group = 0; group < slope.size(); ++group) pull[group] += slope[group];
  const SmallMatrix columns = terms_.transposed();
  SmallMatrix precision = terms_ * (terms_ * information).transposed();
  for (int term = 0; term < terms_.rows(); ++term) {
    precision[term][term] += 1.0 / variances_[kinds_[term]];
  }
  const SmallMatrix covariance = inverse(precision);
  const std::vector<double> term_pull = terms_ * pull;
  const std::vector<double> coefficients = covariance * term_pull;
  last_change_ = columns * coefficients;
  for (int group = 0; group < slope.size(); ++group) {
    last_change_[group] = stride * (last_change_[group] - log_ratios_[group]);
    log_ratios_[group] += last_change_[group];
  }
  covariance_ = columns * (columns * covariance).transposed();
  learn_sizes(coefficients, covariance);
}

// MacKay's rule: the sum of squares over the number of coefficients that the data determine.
void CommonSchedule::learn_sizes(Values coefficients, const SmallMatrix& covariance) {
  for (int kind = 0; kind < kKinds; ++kind) {
    double squares = kPriorCoefficients * expected_variances_[kind];
    double determined = kPriorCoefficients;
    for (int term = 0; term < terms_.rows(); ++term) {
      if (kinds_[term] != kind) continue;
      squares += coefficients[term] * coefficients[term];
      determined += 1.0 - covariance[term][term] / variances_[kind];
    }
    variances_[kind] = squares / determined;
  }
}

}  // namespace fertilis
