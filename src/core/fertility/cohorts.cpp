#include "core/fertility/cohorts.h"

#include "core/fertility/graduate.h"

namespace fertilis {

void LexisSquares::add_period(int year, const Schedule& schedule) {
  std::vector<double>& rates = periods_[year];
  if (schedule.years() == step_ * schedule.size()) {
    rates.assign(schedule.rate.begin(), schedule.rate.end());
    return;
  }
  rates.assign(schedule.years(), kUndefined);
  if (!has_missing(schedule.rate)) graduate(schedule, Graduation::calibrated, rates);
}

double LexisSquares::rate(int year, int group) const {
  const auto period = periods_.find(year);
  if (period == periods_.end()) return kUndefined;
  return group < static_cast<int>(period->second.size()) ? period->second[group] : 0.0;
}

void LexisSquares::follow(int cohort, Output rates) const {
  for (int group = 0; group < rates.size(); ++group) {
    const int year = cohort + first_age_ + group * step_;
    rates[group] =
        0.5 * (rate(year, group) + rate(year + step_, by_age_reached_ ? group + 1 : group));
  }
}

}  // namespace fertilis
