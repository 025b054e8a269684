#include "core/forecast/mortality_history.h"

#include <algorithm>
#include <cmath>

namespace fertilis {
namespace {

constexpr double kRecentYears = 5.0;
constexpr double kEnoughDeaths = 20.0;

// An age at which nobody has ever died takes the lower rate of its nearest neighbours.
void fill_zeros(Output rates) {
  const auto positive = [](double rate) { return rate > 0.0; };
  double before = HUGE_VAL;
  for (double* rate = rates.begin(); rate != rates.end(); before = *rate++) {
    const double* after = std::find_if(rate, rates.end(), positive);
    if (after != rate) *rate = after == rates.end() ? before : std::min(before, *after);
  }
}

}  // namespace

std::vector<double> MortalityHistory::recent_rates() const {
  int last = years.size() - 1;
  while (std::isnan(e0[last])) --last;
  std::vector<double> rates(ages());
  for (int i = 0; i < ages(); ++i) {
    int used = 0;
    double deaths = 0.0;
    bool few = false;
    for (int t = last; t >= 0; --t) {
      if (years[last] - years[t] >= kRecentYears && (!few || deaths >= kEnoughDeaths)) break;
      if (std::isnan(e0[t])) continue;
      const double rate = tables[t].mx[i];
      const double counted = cell(tables[t].deaths, i);
      // Without counts, a zero shows that deaths are few, and any other rate that there was one.
      few = few || known(counted) || rate == 0.0;
      deaths += known(counted) ? counted : static_cast<double>(rate > 0.0);
      rates[i] += rate;
      ++used;
    }
    rates[i] /= used;
  }
  fill_zeros(rates);
  return rates;
}

std::vector<double> MortalityHistory::log_rates() const {
  std::vector<double> lowest(ages(), 0.0);
  for (const Mortality& table : tables) {
    for (int i = 0; i < ages(); ++i) {
      const double rate = table.mx[i];
      if (rate > 0.0 && (lowest[i] == 0.0 || rate < lowest[i])) lowest[i] = rate;
    }
  }
  fill_zeros(lowest);
  std::vector<double> logs;
  for (const Mortality& table : tables) {
    for (int i = 0; i < ages(); ++i) {
      logs.push_back(std::log(table.mx[i] > 0.0 ? table.mx[i] : 0.5 * lowest[i]));
    }
  }
  return logs;
}

}  // namespace fertilis
