#ifndef FERTILIS_CORE_FORECAST_MORTALITY_HISTORY_H
#define FERTILIS_CORE_FORECAST_MORTALITY_HISTORY_H

#include <vector>

#include "core/mortality/mortality.h"

namespace fertilis {

// The death rates of one sex, oldest first, all with the same ages from 0 to an open group. Rates
// are known, and may be zero. `e0` is undefined in a year that is to be passed over.
struct MortalityHistory {
  Values years;
  Values e0;
  std::vector<Mortality> tables;

  bool empty() const { return tables.empty(); }
  int ages() const { return tables.back().size(); }

  // The mean rates of the latest years, and of more years at an age with few deaths. None is zero.
  std::vector<double> recent_rates() const;

  // The logs of all rates, year after year. A zero counts as half the lowest rate seen at its age,
  // which is about half a death.
  std::vector<double> log_rates() const;
};

}  // namespace fertilis

#endif
