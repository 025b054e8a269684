#ifndef FERTILIS_CORE_MORTALITY_KANNISTO_H
#define FERTILIS_CORE_MORTALITY_KANNISTO_H

#include "core/mortality/mortality.h"
#include "core/numeric/status.h"

namespace fertilis {

// What becomes of one person who enters an age group.
struct Passage {
  double survival = 1.0;
  double years = 0.0;

  double rate() const { return (1.0 - survival) / years; }
};

// Kannisto's curve of old-age mortality: the logit of the death rate is a straight line in age.
struct Kannisto {
  double age = kUndefined;
  double logit = kUndefined;  // at that age
  double slope = kUndefined;
  double factor = 1.0;  // multiplies the rates, where no slope gives a required life expectancy

  double rate(double exact_age) const;

  // Each year of age has the rate of its middle. In an open group, whose width is infinite, the
  // rate stops rising at age 110.
  Passage pass(double from, double width) const;
  double expectancy(double from) const;

  // The curve turned about its rate at age `from`, so that people of that age live `years` more.
  Kannisto with_expectancy(double from, double years) const;
};

// The curve that the death rates of the first groups of a table lead to. `rates` has one for each
// of those groups, and may have gaps. An open group counts only by its deaths and exposure. The
// curve is undefined where nobody dies.
Kannisto fit_kannisto(const Mortality& groups, Values rates);

}  // namespace fertilis

#endif
