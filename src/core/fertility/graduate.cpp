#include "core/fertility/graduate.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "core/fertility/calibrated.h"
#include "core/fertility/monotone_spline.h"

namespace fertilis {
namespace {

void graduate_uniform(const Schedule& schedule, Output single_years) {
  double* next = single_years.begin();
  for (int i = 0; i < schedule.size(); ++i) {
    next = std::fill_n(next, static_cast<int>(schedule.width[i]), schedule.rate[i]);
  }
}

// Sivamurthy's rule: each rate holds at its group's midpoint, and fertility is zero at both ends
// of the schedule. Zero has no logarithm, so a stretch that touches it is always straight.
void interpolate_midpoints(const Schedule& schedule, bool in_logs, Output single_years) {
  const double first_midpoint = schedule.first_age() + 0.5;
  double from_age = schedule.first_age();
  double from_rate = 0.0;
  int year = 0;
  for (int i = 0; i <= schedule.size(); ++i) {
    const bool inside = i < schedule.size();
    const double to_age = inside ? schedule.midpoint(i) : schedule.end_age();
    const double to_rate = inside ? schedule.rate[i] : 0.0;
    const bool geometric = in_logs && from_rate > 0.0 && to_rate > 0.0;
    const double per_year = 1.0 / (to_age - from_age);
    for (; first_midpoint + year < to_age; ++year) {
      const double along = (first_midpoint + year - from_age) * per_year;
      single_years[year] = geometric ? from_rate * std::pow(to_rate / from_rate, along)
                                     : from_rate + (to_rate - from_rate) * along;
    }
    from_age = to_age;
    from_rate = to_rate;
  }
}

}  // namespace

Graduation graduation_named(std::string_view name) {
  if (name == "calibrated") return Graduation::calibrated;
  if (name == "monotone") return Graduation::monotone;
  if (name == "linear") return Graduation::linear;
  if (name == "loglinear") return Graduation::loglinear;
  if (name == "uniform") return Graduation::uniform;
  throw std::invalid_argument("unknown method of graduation");
}

Status graduate(const Schedule& schedule, Graduation method, Output single_years) {
  if (has_missing(schedule.rate)) return Status::missing;
  if (schedule.years() == schedule.size()) {
    std::copy(schedule.rate.begin(), schedule.rate.end(), single_years.begin());
    return Status::ok;
  }
  switch (method) {
    case Graduation::calibrated:
      graduate_calibrated(schedule, single_years);
      break;
    case Graduation::monotone:
      graduate_monotone(schedule, single_years);
      break;
    case Graduation::linear:
    case Graduation::loglinear:
      interpolate_midpoints(schedule, method == Graduation::loglinear, single_years);
      break;
    case Graduation::uniform:
      graduate_uniform(schedule, single_years);
      break;
  }
  return Status::ok;
}

}  // namespace fertilis
