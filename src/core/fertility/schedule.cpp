#include "core/fertility/schedule.h"

#include <algorithm>
#include <cmath>

#include "core/numeric/status.h"

namespace fertilis {

bool has_missing(Values values) {
  return std::any_of(values.begin(), values.end(), [](double value) { return std::isnan(value); });
}

double total_fertility(const Schedule& schedule) {
  return cumulative_fertility(schedule, schedule.end_age());
}

double cumulative_fertility(const Schedule& schedule, double exact_age) {
  double births = 0.0;
  for (int i = 0; i < schedule.size() && schedule.age[i] < exact_age; ++i) {
    births += schedule.rate[i] * std::min(schedule.width[i], exact_age - schedule.age[i]);
  }
  return births;
}

double mean_age(int first_age, Values counts) {
  double total = 0.0;
  double weighted = 0.0;
  for (int i = 0; i < counts.size(); ++i) {
    total += counts[i];
    weighted += counts[i] * (first_age + i + 0.5);
  }
  return ratio(weighted, total);
}

}  // namespace fertilis
