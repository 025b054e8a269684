#ifndef FERTILIS_CORE_MORTALITY_MORTALITY_H
#define FERTILIS_CORE_MORTALITY_MORTALITY_H

#include "core/numeric/span.h"

namespace fertilis {

// In the order of R's `sexes`.
enum class Sex : int { female = 0, male = 1, total = 2 };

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

  int size() const { return age.size(); }
};

// The years lived in a closed group by those who die in it, by the UN's conventions, from the death
// rates of all groups. It never implies a chance of dying above 1.
double conventional_ax(const Mortality& groups, Values mx, int group);

double constant_hazard_ax(double mx, double width);

// The death rate of an open group, from the mean hazard of the group before it.
double extrapolated_open_rate(double hazard, double width);

}  // namespace fertilis

#endif
