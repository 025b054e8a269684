#ifndef FERTILIS_CORE_MORTALITY_MORTALITY_H
#define FERTILIS_CORE_MORTALITY_MORTALITY_H

#include <algorithm>
#include <cmath>

#include "core/numeric/span.h"
#include "core/numeric/status.h"

namespace fertilis {

// In the order of R's `sexes`.
enum class Sex : int { female = 0, male = 1, total = 2 };

// No table has more age groups: R refuses ages above 150.
inline constexpr int kMostGroups = 160;

// What is known of one life table. Age groups are sorted and without gaps, and the last is open.
// A column that was not given is empty.
struct Mortality {
  Sex sex = Sex::total;
  Values age;
  Values width;
  Values mx;
  Values qx;
  Values ax;
  Values lx;
  Values Lx;
  Values ex;
  Values Tx = {};
  Values deaths = {};
  Values exposure = {};

  int size() const { return age.size(); }
};

inline Mortality rates_alone(Sex sex, Values age, Values width, Values mx) {
  return {sex, age, width, mx, {}, {}, {}, {}, {}};
}

inline double cell(Values column, int i) { return column.empty() ? kUndefined : column[i]; }
inline bool known(double value) { return !std::isnan(value); }
inline bool given_at_all(Values column) { return std::any_of(column.begin(), column.end(), known); }

// The years lived in a closed group by those who die in it, by the UN's conventions, from the death
// rates of all groups. It never implies a chance of dying above 1.
double conventional_ax(const Mortality& groups, Values mx, int group);

double constant_hazard_ax(double mx, double width);

// Life expectancy at the first age, as fill_life_table() gives it from `mx` alone.
double life_expectancy(const Mortality& groups, Values mx);

// The same, and quicker, where the logs of the rates are at hand.
double life_expectancy(const Mortality& groups, Values mx, Values log_mx);

}  // namespace fertilis

#endif
