#ifndef FERTILIS_CORE_PROJECTION_VITAL_RATES_H
#define FERTILIS_CORE_PROJECTION_VITAL_RATES_H

#include <algorithm>
#include <array>

#include "core/numeric/vector_math.h"

namespace fertilis {

// Fertility and mortality in the groups of core/projection/age_grid.h. Women come first; the men's
// columns are empty where there are women alone.
struct VitalRates {
  int step = 1;
  Values fertility;  // Up to the last group that has any.
  std::array<Values, 2> survival;
  std::array<Values, 2> person_years;
  double srb = 0.0;
  bool fertility_by_age_reached = false;

  int groups() const { return survival[0].size(); }
  int sexes() const { return survival[1].empty() ? 1 : 2; }
  double share_of_births(int sex) const { return (sex == 0 ? 1.0 : srb) / (1.0 + srb); }
  double tfr() const { return step * sum(fertility); }

  double fertility_at(int group) const { return group < fertility.size() ? fertility[group] : 0.0; }

  // Daughters born in a group per girl born. Only the first years of the open group bear children.
  double net_maternity(int group) const {
    const Values lived = person_years[0];
    const double rate = fertility_at(group);
    if (rate == 0.0) return 0.0;
    double years = group + 1 < groups() ? lived[group] : std::min(lived[group], lived[group - 1]);
    if (fertility_by_age_reached) years = 0.5 * (years + lived[group - 1]);
    return share_of_births(0) * rate * years;
  }

  // Person-years must be defined from age 0.
  double nrr() const {
    if (fertility_by_age_reached) {
      return sum_terms(fertility.size(), [this](int group) { return net_maternity(group); });
    }
    const int closed = std::min(fertility.size(), groups() - 1);
    const double in_closed = dot(fertility.slice(0, closed), person_years[0]);
    return share_of_births(0) * in_closed + net_maternity(groups() - 1);
  }
};

}  // namespace fertilis

#endif
